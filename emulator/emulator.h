/* The emulator serves a simulated panel to a host, and records the host's mistakes. */
#ifndef PNL_EMULATOR_EMULATOR_H
#define PNL_EMULATOR_EMULATOR_H

#include "conformance/judge/result.h"
#include "conformance/links/child.h"
#include "conformance/links/listener.h"
#include "emulator/control_server.h"
#include "emulator/disturber.h"
#include "emulator/view.h"

#include <signal.h>

struct pnl_emulation {
    struct pnl_settings settings;
    struct pnl_listener *listener; /* must be open already */
    struct pnl_child *host;        /* if not NULL, serving ends when this program does */
    const volatile sig_atomic_t *interrupts;
    struct pnl_report *report;
    struct pnl_result *result;
    struct pnl_image *last_screen; /* if not NULL, gets what is shown at the end */
    void (*on_finding)(const struct pnl_result *result, const struct pnl_stored_finding *finding);

    /* Each of these may be NULL. */
    struct pnl_disturbances *disturbances;
    const struct pnl_case *scenario;
    struct pnl_control_server *control;
    struct pnl_view *view;
    void (*shown)(const char *text); /* gets what a scenario's `show` lines find */

    bool has_quit; /* set if a scenario or the control channel has ended the serving */
};

/*
 * Serves until the scenario is over and the input or the host program has ended, or until an
 * interrupt or a quit. False if the port is lost.
 */
bool pnl_emulate(struct pnl_emulation *emulation, struct pnl_error *error);

#endif
