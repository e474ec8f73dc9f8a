/* The event log is the JSON that brings the view's page up to date with messages and findings. */
#ifndef PNL_EMULATOR_EVENT_LOG_H
#define PNL_EMULATOR_EVENT_LOG_H

#include "emulator/state.h"

struct pnl_event_log_position {
    uint32_t screen;   /* the current version of the screen */
    uint32_t messages; /* how many messages and findings the page already has */
    uint32_t findings;
};

void pnl_write_event_log(struct pnl_buffer *out, const struct pnl_emulator_state *state,
                         struct pnl_event_log_position mark);

#endif
