/*
 * The scenario runner carries out one step at a time. It never blocks, so the emulator can keep
 * answering the host.
 */
#ifndef PNL_EMULATOR_SCENARIO_RUNNER_H
#define PNL_EMULATOR_SCENARIO_RUNNER_H

#include "conformance/notation/pattern.h"
#include "emulator/state.h"

#define PNL_USUAL_PATIENCE_US (2 * PNL_SECOND)

enum pnl_progress {
    PNL_UNDER_WAY,
    PNL_DONE,
    PNL_UNMET,      /* what the step expects did not happen in time */
    PNL_IMPOSSIBLE, /* the step cannot be run, through no fault of the host */
};

struct pnl_scenario_runner {
    struct pnl_emulator_state *state;
    int64_t patience_us;

    /* The members below start as zero. */
    struct pnl_bindings bindings;
    bool has_begun;
    int64_t begun_us;
    int64_t looked_us;
    uint64_t searched;        /* the first logged message that this step has not tried */
    struct pnl_buffer answer; /* the last step's result: a value, or what went wrong */
};

/* Call it again with the same step for as long as it returns PNL_UNDER_WAY. */
enum pnl_progress pnl_scenario_runner_step(struct pnl_scenario_runner *runner,
                                           const struct pnl_step *step, int64_t now_us);
/* Checks that the step's coordinates are on the screen. */
bool pnl_step_fits(const struct pnl_step *step, const struct pnl_settings *settings,
                   struct pnl_error *error);

#endif
