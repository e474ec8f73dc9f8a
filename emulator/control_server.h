/*
 * The control server lets another program drive the emulator. A client sends lines of the control
 * channel or of a scenario, and gets one line back for each.
 */
#ifndef PNL_EMULATOR_CONTROL_SERVER_H
#define PNL_EMULATOR_CONTROL_SERVER_H

#include "emulator/server.h"

/* Each answer starts with one of these. */
#define PNL_CONTROL_DONE "ok"
#define PNL_CONTROL_UNMET "unmet: "
#define PNL_CONTROL_ERROR "error: "

struct pnl_control_server;

/* Starts listening, and stores the port that was bound in `address`. */
struct pnl_control_server *pnl_control_server_listen(struct pnl_address *address,
                                                     struct pnl_error *error);
/* Serves the socket that PANELCHECK_CONTROL_FD names. The emulator then runs in virtual time. */
struct pnl_control_server *pnl_control_server_inherit(struct pnl_error *error);
/* Returns that socket, or -1 if there is none or it has closed. */
int pnl_control_server_fd(const struct pnl_control_server *control);
/* Does what can be done now. In real time it never waits. */
void pnl_control_server_serve(struct pnl_control_server *control, struct pnl_server *server);
/* Accepts NULL. */
void pnl_control_server_close(struct pnl_control_server *control);

#endif
