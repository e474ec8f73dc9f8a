/* A web page, on loopback only, with the live screen, the traffic and the findings. */
#ifndef PNL_CONFORMANCE_EMULATOR_VIEW_H
#define PNL_CONFORMANCE_EMULATOR_VIEW_H

#include "conformance/emulator/stage.h"
#include "conformance/links/link.h"

struct pnl_view;

/* Puts the port that it got into `address`. */
struct pnl_view *pnl_view_open(struct pnl_address *address, struct pnl_error *error);
/* Answers what has been asked, without waiting. */
void pnl_view_serve(struct pnl_view *view, struct pnl_stage *stage, int64_t now_us);
/* Takes NULL. */
void pnl_view_close(struct pnl_view *view);

#endif
