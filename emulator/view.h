/* A web page, on loopback only, with the live screen, the traffic and the findings. */
#ifndef PNL_EMULATOR_VIEW_H
#define PNL_EMULATOR_VIEW_H

#include "conformance/links/link.h"
#include "emulator/state.h"

struct pnl_view;

/* Puts the port that it got into `address`. */
struct pnl_view *pnl_view_open(struct pnl_address *address, struct pnl_error *error);
/* Answers what has been asked, without waiting. */
void pnl_view_serve(struct pnl_view *view, struct pnl_emulator_state *state, int64_t now_us);
/* Takes NULL. */
void pnl_view_close(struct pnl_view *view);

#endif
