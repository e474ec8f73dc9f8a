/*
 * This target checks scenarios. A file must be refused with its line and a cause, or else the
 * control channel must accept each of its lines too. Every step must end in time and give a cause
 * if it fails, and `show` must print the true state.
 */
#include "tests/fuzz/target.h"

#include "conformance/judge/state_check.h"
#include "emulator/scenario_runner.h"
#include "support/encoding.h"
#include "support/text.h"

#include <string.h>

enum { LONGEST_SHOWN = 256 };

/* An `image` line would read whatever file it names. */
static bool may_name_a_picture(const char *text)
{
    for (const char *at = text; (at = strcasestr(at, "image")); at++) {
        if (at[strlen("image")] != '_') {
            return true;
        }
    }
    return false;
}

static void check_shown(const struct pnl_scenario_runner *runner, int64_t now_us)
{
    const struct pnl_protocol *protocol = runner->state->settings->protocol;
    static struct pnl_bindings none;
    struct pnl_buffer text = {0};
    struct pnl_suite line = {0};
    struct pnl_error error;
    pnl_buffer_printf(&text, "state %s", pnl_buffer_text(&runner->answer));
    fuzz_require(pnl_suite_add_scenario_line(&line, text.data, text.length, protocol, &error),
                 error.text);
    struct pnl_inquiry inquiry = {protocol, runner->state->panel, pnl_suite_case(&line, 0)->steps,
                                  now_us};
    bool holds = pnl_state_holds(&inquiry, &none, &text);
    fuzz_require(holds, text.data);
    pnl_suite_free(&line);
    pnl_buffer_free(&text);
}

static void run_step(struct pnl_scenario_runner *runner, const struct pnl_step *step,
                     int64_t *now_us)
{
    enum pnl_progress progress = pnl_scenario_runner_step(runner, step, *now_us);
    if (progress == PNL_UNDER_WAY) {
        *now_us += step->kind == PNL_STEP_WAIT ? step->time_us
                                               : pnl_later(runner->patience_us, PNL_SECOND);
        progress = pnl_scenario_runner_step(runner, step, *now_us);
    }
    fuzz_require(progress != PNL_UNDER_WAY, "a step ends in its time");
    fuzz_require(progress == PNL_DONE || runner->answer.length > 0, "a failure has a cause");
    if (progress == PNL_DONE && step->kind == PNL_STEP_SHOW && step->query.count <= LONGEST_SHOWN) {
        check_shown(runner, *now_us);
    }
}

/* Puts a fence in the transcript, so that a '>' line has a message to match. */
static void send_fence(const struct pnl_emulator_state *state, struct pnl_result *result)
{
    const struct pnl_protocol *protocol = state->settings->protocol;
    struct pnl_message fence;
    if (pnl_codec_encode(protocol->codec, pnl_panel_link_settings(state->panel), PNL_HOST,
                         protocol->fences[0].bytes, protocol->fences[0].length, &fence)) {
        pnl_transcript_add(&result->transcript, PNL_HOST, 0, fence.bytes, fence.length);
    }
}

static void play(const struct pnl_settings *settings, const struct pnl_case *scenario)
{
    struct pnl_result result = {0};
    struct pnl_panel *panel = pnl_panel_create(settings, (struct pnl_finding_sink){0}, 0);
    struct pnl_scenario_runner runner = {
        .state = panel ? pnl_emulator_state_create(settings, panel, &result) : NULL,
        .patience_us = PNL_USUAL_PATIENCE_US};
    int64_t now_us = 0;
    fuzz_require(runner.state != NULL, "there is memory for the emulator state");
    for (size_t i = 0; i < scenario->step_count; i++) {
        const struct pnl_step *step = &scenario->steps[i];
        struct pnl_error ignored;
        if (step->kind != PNL_STEP_SCREENSHOT && pnl_step_fits(step, settings, &ignored)) {
            send_fence(runner.state, &result);
            run_step(&runner, step, &now_us);
        }
    }
    pnl_buffer_free(&runner.answer);
    pnl_emulator_state_destroy(runner.state, &result);
    pnl_transcript_free(&result.transcript);
    pnl_panel_destroy(panel);
}

/* `scenario` is NULL if the file was refused, or its lines depend on each other's variables. */
static void check_lines(const struct pnl_protocol *protocol, char *text,
                        const struct pnl_case *scenario)
{
    size_t steps = 0;
    for (char *line = NULL; (line = pnl_next_line(&text));) {
        struct pnl_suite suite = {0};
        struct pnl_error error = {""};
        if (!pnl_suite_add_scenario_line(&suite, line, strlen(line), protocol, &error)) {
            fuzz_require(error.text[0] != '\0', "a refusal has a cause");
            fuzz_require(!scenario, error.text);
        } else if (scenario && pnl_suite_count(&suite) > 0) {
            fuzz_require(steps < scenario->step_count && scenario->steps[steps++].kind ==
                                                             pnl_suite_case(&suite, 0)->steps->kind,
                         "a line means the same alone");
        }
        pnl_suite_free(&suite);
    }
    fuzz_require(!scenario || steps == scenario->step_count, "each step has a line");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    struct pnl_buffer text = {0};
    struct pnl_suite suite = {0};
    struct pnl_error error;
    fuzz_settings(&input, &settings);
    const struct pnl_protocol *protocol = settings.protocol;
    if (pnl_decode_text_in(protocol->codec->charset, "", input.bytes, input.length, &text,
                           &error) &&
        !may_name_a_picture(text.data)) {
        const char *path = fuzz_file_of(input.bytes, input.length);
        bool is_read = pnl_suite_add_scenario(&suite, path, protocol, &error);
        if (is_read) {
            play(&settings, pnl_suite_case(&suite, 0));
        } else {
            fuzz_require_place(&error, path, input);
        }
        check_lines(protocol, text.data,
                    is_read && !strchr(text.data, '$') ? pnl_suite_case(&suite, 0) : NULL);
    }
    pnl_suite_free(&suite);
    pnl_buffer_free(&text);
    return 0;
}
