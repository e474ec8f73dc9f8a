/* The steps that ask a panel in this process about its state, or set it. */
#ifndef PNL_CONFORMANCE_JUDGE_STATE_CHECK_H
#define PNL_CONFORMANCE_JUDGE_STATE_CHECK_H

#include "conformance/notation/pattern.h"
#include "conformance/vectors/suite.h"
#include "oracles/panel.h"

struct pnl_inquiry {
    const struct pnl_protocol *protocol;
    struct pnl_panel *panel;
    const struct pnl_step *step;
    int64_t now_us;
};

/* If not, appends how it differs. */
bool pnl_state_holds(const struct pnl_inquiry *inquiry, struct pnl_bindings *bindings,
                     struct pnl_buffer *text);
/* Appends the values as a `state` line would give them; or returns false, and says why not. */
bool pnl_print_state(const struct pnl_inquiry *inquiry, struct pnl_buffer *text);
void pnl_set_state(const struct pnl_inquiry *inquiry);

#endif
