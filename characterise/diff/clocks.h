/*
 * This finds the bytes of a panel's replies that depend on the time, by replaying the host's side
 * to simulated panels, called twins.
 */
#ifndef PNL_CHARACTERISE_DIFF_CLOCKS_H
#define PNL_CHARACTERISE_DIFF_CLOCKS_H

#include "characterise/diff/conversation.h"
#include "oracles/panel.h"

struct pnl_twin {
    struct pnl_panel *panel;
    int64_t now_us;
};

/* Twins that have been sent a whole run up to some case. Set `report`, and start the rest zero. */
struct pnl_run_twins {
    const struct pnl_report *report;
    const struct pnl_protocol *protocol;
    struct pnl_twin twins[2];
    size_t next_case;
};

/* This and the next set `is_clock` in the conversation, and return false if memory runs out. */
bool pnl_mark_clocks(struct pnl_conversation *conversation, const struct pnl_settings *settings,
                     const struct pnl_result *result);
/*
 * Also finds a timer that an earlier case left running. It is slower, and needs the cases in order.
 */
bool pnl_mark_inherited_clocks(struct pnl_conversation *conversation, struct pnl_run_twins *twins,
                               const struct pnl_result *result);
void pnl_run_twins_free(struct pnl_run_twins *twins);

#endif
