/*
 * The control channel lets another program drive the emulator. A client sends scenario lines, and
 * gets one line back for each.
 */
#ifndef PNL_EMULATOR_CONTROL_H
#define PNL_EMULATOR_CONTROL_H

#include "conformance/links/link.h"
#include "emulator/state.h"

/* Each answer starts with one of these. */
#define PNL_CONTROL_DONE "ok"
#define PNL_CONTROL_UNMET "unmet: "
#define PNL_CONTROL_ERROR "error: "

struct pnl_control;

/* Starts listening, and stores the port that was bound in `address`. */
struct pnl_control *pnl_control_open(struct pnl_address *address, struct pnl_error *error);
/* Does what can be done now, without waiting. */
void pnl_control_serve(struct pnl_control *control, struct pnl_emulator_state *state,
                       int64_t now_us);
/* Accepts NULL. */
void pnl_control_close(struct pnl_control *control);

#endif
