/* Listens to a host and a panel: between them, or on a receive-only port for each. */
#ifndef PNL_CAPTURES_WIRETAP_H
#define PNL_CAPTURES_WIRETAP_H

#include "conformance/links/child.h"
#include "conformance/links/listener.h"
#include "conformance/links/transcript.h"

#include <signal.h>

struct pnl_wiretap {
    struct pnl_listener *host; /* open */
    struct pnl_link *panel;
    const char *panel_name;
    bool relays;               /* otherwise nothing is ever written to either */
    struct pnl_child *program; /* if not NULL, listening ends when it does */
    const volatile sig_atomic_t *interrupts;
    int64_t longest_us;
    struct pnl_tap tap;
    void (*idle)(void *context); /* gets the tap's context, when nothing has come for a while */
};

/* False if a port is lost. The end of the host's standard input, or of its program, is no loss. */
bool pnl_wiretap_listen(const struct pnl_wiretap *wiretap, struct pnl_error *error);

#endif
