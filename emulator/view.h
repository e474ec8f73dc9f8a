/*
 * The view is a web page that shows the live screen, the traffic and the findings. It is served on
 * loopback only.
 */
#ifndef PNL_EMULATOR_VIEW_H
#define PNL_EMULATOR_VIEW_H

#include "conformance/links/link.h"
#include "emulator/state.h"

struct pnl_view;

/* Starts listening, and stores the port that was bound in `address`. */
struct pnl_view *pnl_view_open(struct pnl_address *address, struct pnl_error *error);
/* Answers pending HTTP requests, without waiting. */
void pnl_view_serve(struct pnl_view *view, struct pnl_emulator_state *state, int64_t now_us);
/* Accepts NULL. */
void pnl_view_close(struct pnl_view *view);

#endif
