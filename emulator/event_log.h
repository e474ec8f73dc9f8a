/* What the view's page has not seen yet, as JSON. */
#ifndef PNL_EMULATOR_EVENT_LOG_H
#define PNL_EMULATOR_EVENT_LOG_H

#include "emulator/state.h"

struct pnl_event_log_position {
    uint32_t screen;   /* its version now */
    uint32_t messages; /* how many of each the page has had */
    uint32_t findings;
};

void pnl_write_event_log(struct pnl_buffer *out, const struct pnl_emulator_state *state,
                         struct pnl_event_log_position mark);

#endif
