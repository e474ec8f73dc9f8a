/* These functions compare a panel's state with a `state` step, and run `show` and `set` steps. */
#ifndef PNL_CONFORMANCE_JUDGE_STATE_CHECK_H
#define PNL_CONFORMANCE_JUDGE_STATE_CHECK_H

#include "conformance/notation/pattern.h"
#include "conformance/vectors/suite.h"
#include "oracles/panel.h"

/*
 * Whether `found`, which holds uint32_t, matches the step's values. If not, appends how it differs
 * to `text`. NULL means that the page has nothing for the step's key.
 */
bool pnl_state_matches(const struct pnl_protocol *protocol, const struct pnl_step *step,
                       const struct pnl_buffer *found, struct pnl_bindings *bindings,
                       struct pnl_buffer *text);

/* The other functions ask a simulated panel in this process. */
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
