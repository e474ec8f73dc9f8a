/* Finds the bytes of a panel's replies that depend on the time. */
#ifndef PNL_CHARACTERISE_DIFF_CLOCKS_H
#define PNL_CHARACTERISE_DIFF_CLOCKS_H

#include "characterise/diff/conversation.h"
#include "oracles/panel.h"

struct pnl_twin {
    struct pnl_panel *panel;
    int64_t now_us;
};

/* Twins that have heard all of a run up to some case. All but `report` is zero at the start. */
struct pnl_run_twins {
    const struct pnl_report *report;
    const struct pnl_protocol *protocol;
    struct pnl_twin twins[2];
    size_t next_case;
};

/* Both set `is_clock` in the result's conversation, and return false if memory runs out. */
bool pnl_mark_clocks(struct pnl_conversation *conversation, const struct pnl_settings *settings,
                     const struct pnl_result *result);
/* For a timer that an earlier case left running. It costs more, and wants the cases in order. */
bool pnl_mark_inherited_clocks(struct pnl_conversation *conversation, struct pnl_run_twins *twins,
                               const struct pnl_result *result);
void pnl_run_twins_free(struct pnl_run_twins *twins);

#endif
