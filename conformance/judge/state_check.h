/* These functions run the `state`, `show` and `set` steps on a simulated panel in this process. */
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

/* Whether the state matches the step's values. If not, appends how it differs to `text`. */
bool pnl_state_holds(const struct pnl_inquiry *inquiry, struct pnl_bindings *bindings,
                     struct pnl_buffer *text);
/* Appends the values as a `state` line would give them. On failure it appends the reason. */
bool pnl_print_state(const struct pnl_inquiry *inquiry, struct pnl_buffer *text);
void pnl_set_state(const struct pnl_inquiry *inquiry);

#endif
