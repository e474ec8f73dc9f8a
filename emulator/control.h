/* The control channel: a client sends the lines of a scenario, and each gets a line back. */
#ifndef PNL_EMULATOR_CONTROL_H
#define PNL_EMULATOR_CONTROL_H

#include "conformance/links/link.h"
#include "emulator/state.h"

/* How an answer starts. */
#define PNL_CONTROL_DONE "ok"
#define PNL_CONTROL_UNMET "unmet: "
#define PNL_CONTROL_ERROR "error: "

struct pnl_control;

/* Puts the port that it got into `address`. */
struct pnl_control *pnl_control_open(struct pnl_address *address, struct pnl_error *error);
/* Does what can be done now, without waiting. */
void pnl_control_serve(struct pnl_control *control, struct pnl_emulator_state *state,
                       int64_t now_us);
/* Takes NULL. */
void pnl_control_close(struct pnl_control *control);

#endif
