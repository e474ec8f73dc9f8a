/* Runs cases against a target. How it keeps in step is described in docs/live.md. */
#ifndef PNL_CONFORMANCE_RUNNER_RUN_H
#define PNL_CONFORMANCE_RUNNER_RUN_H

#include "conformance/baseline.h"
#include "conformance/links/link.h"

#include <signal.h>

struct pnl_run_observer {
    void (*starting)(void *context, const struct pnl_case *test);
    void (*finished)(void *context, const struct pnl_result *result);
    void *context;
};

struct pnl_run_options {
    struct pnl_settings settings;
    struct pnl_target target;
    bool allows_hazardous;
    uint32_t assets;
    const char *reset_command; /* may be NULL, like all below */
    const struct pnl_baseline *baseline;
    const volatile sig_atomic_t
        *interrupts; /* one ends the run; a second cuts its clean-up short */
    const struct pnl_run_observer *observer;
};

/* Adds a result for each case of the settings' protocol, even if the run has to stop. */
void pnl_run(const struct pnl_suite *suite, const struct pnl_run_options *options,
             struct pnl_report *report);

#endif
