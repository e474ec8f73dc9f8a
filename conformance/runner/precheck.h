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

/* Returns the pnl_ability flags of the target, as far as they are known. */
unsigned pnl_run_abilities(const struct pnl_run_options *options);
/* Returns the lines of the control channel that carry out a touch, key or power step; else 0. */
unsigned pnl_step_control_lines(const struct pnl_step *step);
/* Loading a project replaces what the panel holds, so it takes --allow hazardous too. */
bool pnl_run_can_load_projects(const struct pnl_run_options *options);
/* Whether this target is given a project made of the case's `object` and `set` lines. */
bool pnl_case_gets_own_project(const struct pnl_case *test, const struct pnl_run_options *options);
/* The `set` lines among this many steps at the start of the case are a part of that project. */
size_t pnl_case_preset_steps(const struct pnl_case *test, const struct pnl_run_options *options);

/* Returns the pnl_permit flags in force. A disposable target has them all. */
unsigned pnl_run_permits(const struct pnl_run_options *options);
void pnl_describe_hazard(struct pnl_error *text, struct pnl_hazard hazard, unsigned line);

#endif
