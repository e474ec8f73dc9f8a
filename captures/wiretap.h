/*
 * A wiretap records a host and a panel. It either relays the bytes between them, or listens on a
 * receive-only serial port for each.
 */
#ifndef PNL_CAPTURES_WIRETAP_H
#define PNL_CAPTURES_WIRETAP_H

#include "conformance/links/child.h"
#include "conformance/links/listener.h"
#include "conformance/links/transcript.h"

#include <signal.h>

struct pnl_wiretap {
    struct pnl_listener *host; /* must be open already */
    struct pnl_link *panel;
    const char *panel_name;
    bool relays;               /* if false, nothing is ever written to either side */
    struct pnl_child *program; /* if not NULL, listening ends when this program does */
    const volatile sig_atomic_t *interrupts;
    int64_t longest_us;
    struct pnl_tap tap;
    /* Called with the tap's context when nothing has come for a while. */
    void (*idle)(void *context);
};

/*
 * Returns false if a port is lost. The end of the host's input or program does not count as that.
 */
bool pnl_wiretap_listen(const struct pnl_wiretap *wiretap, struct pnl_error *error);

#endif
