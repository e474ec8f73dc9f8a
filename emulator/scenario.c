#include "emulator/scenario.h"

#include "conformance/links/fd_link.h"

void pnl_scenario_begin(struct pnl_scenario *scenario, struct pnl_emulation *emulation,
                        struct pnl_emulator_state *state)
{
    *scenario = (struct pnl_scenario){
        .emulation = emulation,
        .runner = {.state = state, .patience_us = PNL_USUAL_PATIENCE_US},
    };
}

/* Returns NULL after the last step. */
static const struct pnl_step *next_step(const struct pnl_scenario *scenario)
{
    const struct pnl_case *lines = scenario->emulation->scenario;
    return lines && scenario->next_step < lines->step_count ? &lines->steps[scenario->next_step]
                                                            : NULL;
}

bool pnl_scenario_has_steps(const struct pnl_scenario *scenario)
{
    return next_step(scenario) && !scenario->runner.state->is_quitting;
}

static void fail(struct pnl_emulation *emulation, const struct pnl_step *step, const char *text)
{
    static const struct pnl_rule rule = {"scenario/met", PNL_HOST, PNL_DOCUMENTED, "",
                                         "What the scenario expects comes about"};
    struct pnl_result *result = emulation->result;
    size_t before = pnl_finding_count(result);
    pnl_result_add_finding(result, &emulation->report->arena,
                           (struct pnl_stored_finding){PNL_WRONG, rule, step->line,
                                                       pnl_monotonic_us(), text,
                                                       .offset = PNL_NO_OFFSET});
    if (pnl_finding_count(result) > before) {
        emulation->on_finding(result, pnl_finding_at(result, before));
    }
}

void pnl_scenario_follow(struct pnl_scenario *scenario, int64_t now_us)
{
    struct pnl_emulation *emulation = scenario->emulation;
    for (; pnl_scenario_has_steps(scenario); scenario->next_step++) {
        const struct pnl_step *step = next_step(scenario);
        enum pnl_progress progress = pnl_scenario_runner_step(&scenario->runner, step, now_us);
        const char *answer = pnl_buffer_text(&scenario->runner.answer);
        if (progress == PNL_UNDER_WAY) {
            return;
        }
        if (progress == PNL_UNMET) {
            fail(emulation, step, answer);
        } else if (progress == PNL_IMPOSSIBLE) {
            pnl_error_set(&emulation->report->unsaved, "%.400s:%u: %.600s",
                          emulation->scenario->file, step->line, answer);
        } else if (*answer) {
            emulation->shown(answer);
        }
        scenario->runner.state->is_quitting |= progress != PNL_DONE;
    }
}

void pnl_scenario_end(struct pnl_scenario *scenario)
{
    const struct pnl_step *step = next_step(scenario);
    bool has_stopped_itself =
        scenario->next_step > 0 && scenario->emulation->has_quit && !scenario->runner.has_begun;
    if (step && !has_stopped_itself) {
        fail(scenario->emulation, step, "the emulator was stopped before this line was done");
    }
    pnl_buffer_free(&scenario->runner.answer);
}
