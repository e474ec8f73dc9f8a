/* The precheck decides, before a byte is sent, whether a case can run on a target. */
#ifndef PNL_CONFORMANCE_RUNNER_PRECHECK_H
#define PNL_CONFORMANCE_RUNNER_PRECHECK_H

#include "conformance/runner/run.h"

/*
 * If the case cannot run, appends the reason. `link_settings` are those in force, or NULL for those
 * that the options name.
 */
bool pnl_case_can_run(const struct pnl_case *test, const struct pnl_run_options *options,
                      const struct pnl_link_settings *link_settings, struct pnl_buffer *reason);

/* Returns the settings, with the one that names the coordinate mode changed to the mode in force.
 */
struct pnl_settings pnl_settings_as_measured(const struct pnl_settings *settings,
                                             const struct pnl_link_settings *link_settings);

/* Returns the pnl_permit flags in force. The oracle has them all, since nothing can harm it. */
unsigned pnl_run_permits(const struct pnl_run_options *options);
void pnl_describe_hazard(struct pnl_error *text, struct pnl_hazard hazard, unsigned line);

#endif
