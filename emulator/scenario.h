/*
 * A scenario is a script that tests a host. This runs one from its first line to its last, and
 * reports an unmet expectation as a finding against the host.
 */
#ifndef PNL_EMULATOR_SCENARIO_H
#define PNL_EMULATOR_SCENARIO_H

#include "emulator/emulator.h"
#include "emulator/scenario_runner.h"

/* These functions do nothing if the emulation has no scenario. */
struct pnl_scenario {
    struct pnl_emulation *emulation;
    struct pnl_scenario_runner runner;
    size_t next_step;
};

void pnl_scenario_begin(struct pnl_scenario *scenario, struct pnl_emulation *emulation,
                        struct pnl_emulator_state *state);
bool pnl_scenario_has_steps(const struct pnl_scenario *scenario);
/* Runs steps until one has to wait. */
void pnl_scenario_follow(struct pnl_scenario *scenario, int64_t now_us);
/* Reports the line that was left unfinished, if any, and frees the scenario's memory. */
void pnl_scenario_end(struct pnl_scenario *scenario);

#endif
