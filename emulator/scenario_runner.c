#include "emulator/scenario_runner.h"

#include "conformance/judge/screen_comparison.h"
#include "conformance/judge/state_check.h"
#include "conformance/notation/print.h"

/* How often an expectation is checked. Drawing at every tick would delay reading the host. */
#define LOOK_US (25 * PNL_MS)

bool pnl_step_fits(const struct pnl_step *step, const struct pnl_settings *settings,
                   struct pnl_error *error)
{
    int width = (int)settings->values[PNL_SET_WIDTH];
    int height = (int)settings->values[PNL_SET_HEIGHT];
    struct pnl_point far = step->claim
                               ? (struct pnl_point){step->claim->box.right, step->claim->box.bottom}
                               : step->point;
    return (far.x < width && far.y < height) ||
           PNL_FAIL(error, "%d %d is outside the screen of %dx%d", far.x, far.y, width, height);
}

static struct pnl_inquiry inquiry_for(const struct pnl_scenario_runner *runner,
                                      const struct pnl_step *step, int64_t now_us)
{
    return (struct pnl_inquiry){runner->state->settings->protocol, runner->state->panel, step,
                                now_us};
}

static enum pnl_progress impossible(struct pnl_scenario_runner *runner, const char *text)
{
    pnl_buffer_printf(&runner->answer, "%s", text);
    return PNL_IMPOSSIBLE;
}

/*
 * A message that is given by name is compared without its framing, because an open-ended pattern
 * does not fix the length field.
 */
static bool is_sent(struct pnl_scenario_runner *runner, const struct pnl_pattern *pattern,
                    const struct pnl_message *message)
{
    const struct pnl_template *template = pattern->template;
    const uint8_t *bytes = template->is_body ? pnl_message_body(message) : message->bytes;
    size_t length = template->is_body ? message->body_length : message->length;
    struct pnl_difference ignored;
    return message->sender == PNL_HOST &&
           (!template->is_body || (message->damage == PNL_INTACT && !message->is_continuation)) &&
           (template->slave_id == PNL_USUAL_ID || template->slave_id == message->bytes[0]) &&
           (template->is_open_ended || pattern->length == length) &&
           pnl_pattern_match(pattern, bytes, length, &runner->bindings, &ignored) == PNL_MATCH;
}

static void describe_silence(struct pnl_scenario_runner *runner)
{
    const struct pnl_emulator_state *state = runner->state;
    for (uint64_t end = state->logged; end > pnl_emulator_state_oldest(state, state->unclaimed);
         end--) {
        const struct pnl_message *message = &pnl_emulator_state_logged(state, end - 1)->message;
        if (message->sender == PNL_HOST) {
            pnl_buffer_printf(&runner->answer, "the host has not sent this; its last was ");
            pnl_print_line(&runner->answer, state->traffic.codec, message);
            return;
        }
    }
    pnl_buffer_printf(&runner->answer, "the host has sent nothing");
}

static enum pnl_progress await_message(struct pnl_scenario_runner *runner,
                                       const struct pnl_step *step)
{
    struct pnl_emulator_state *state = runner->state;
    struct pnl_pattern pattern;
    struct pnl_error error;
    struct pnl_codec unframed = *state->traffic.codec;
    unframed.wrap = NULL;
    if (!pnl_pattern_make(&pattern, step->message, &unframed, &state->traffic.link_settings,
                          PNL_HOST, &runner->bindings, &error)) {
        return impossible(runner, error.text);
    }
    for (runner->searched = pnl_emulator_state_oldest(state, runner->searched);
         runner->searched < state->logged; runner->searched++) {
        if (is_sent(runner, &pattern,
                    &pnl_emulator_state_logged(state, runner->searched)->message)) {
            state->unclaimed = runner->searched + 1;
            return PNL_DONE;
        }
    }
    describe_silence(runner);
    return PNL_UNMET;
}

static enum pnl_progress look_at_screen(struct pnl_scenario_runner *runner,
                                        const struct pnl_step *step, int64_t now_us)
{
    struct pnl_image screen = {0};
    struct pnl_comparison comparison = {.actual = &screen, .expected = &screen};
    struct pnl_error text = {"out of memory"};
    enum pnl_progress progress = PNL_IMPOSSIBLE;
    bool is_drawn = pnl_panel_screen(runner->state->panel, now_us, &screen);
    if (is_drawn && step->claim) {
        struct pnl_tally tally = pnl_compare_claim(&comparison, step->claim);
        pnl_describe_tally(&tally, step->claim, &text);
        progress = tally.wrong == 0 ? PNL_DONE : PNL_UNMET;
    } else if (is_drawn && pnl_save_png(step->text, &screen, &text)) {
        progress = PNL_DONE;
    }
    pnl_buffer_printf(&runner->answer, "%s", progress == PNL_DONE ? "" : text.text);
    pnl_image_free(&screen);
    return progress;
}

static enum pnl_progress check(struct pnl_scenario_runner *runner, const struct pnl_step *step,
                               int64_t now_us)
{
    struct pnl_inquiry inquiry = inquiry_for(runner, step, now_us);
    if (step->kind == PNL_STEP_AWAIT) {
        return await_message(runner, step);
    }
    if (step->kind == PNL_STEP_SCREEN) {
        return look_at_screen(runner, step, now_us);
    }
    return pnl_state_holds(&inquiry, &runner->bindings, &runner->answer) ? PNL_DONE : PNL_UNMET;
}

static enum pnl_progress expect(struct pnl_scenario_runner *runner, const struct pnl_step *step,
                                int64_t now_us)
{
    if (now_us - runner->looked_us < LOOK_US) {
        return PNL_UNDER_WAY;
    }
    runner->looked_us = now_us;
    enum pnl_progress progress = check(runner, step, now_us);
    if (progress != PNL_UNMET) {
        return progress;
    }
    pnl_buffer_printf(&runner->answer, " (after %g s)", (double)runner->patience_us / PNL_SECOND);
    return now_us - runner->begun_us < runner->patience_us ? PNL_UNDER_WAY : PNL_UNMET;
}

/* Runs `show` or `screenshot`, after a wait for the host's last bytes to arrive and be drawn. */
static enum pnl_progress report(struct pnl_scenario_runner *runner, const struct pnl_step *step,
                                int64_t now_us)
{
    struct pnl_inquiry inquiry = inquiry_for(runner, step, now_us);
    if (!runner->state->is_virtual &&
        now_us - runner->begun_us < LOOK_US + inquiry.protocol->refresh_ms * PNL_MS) {
        return PNL_UNDER_WAY;
    }
    if (step->kind == PNL_STEP_SCREENSHOT) {
        return look_at_screen(runner, step, now_us);
    }
    return pnl_print_state(&inquiry, &runner->answer) ? PNL_DONE : PNL_UNMET;
}

static enum pnl_progress apply_touch_input(struct pnl_scenario_runner *runner,
                                           const struct pnl_step *step, int64_t now_us)
{
    struct pnl_emulator_state *state = runner->state;
    if (!runner->has_begun) {
        state->unclaimed = state->logged;
    }
    if (step->kind == PNL_STEP_KEY) {
        pnl_panel_key(state->panel, step->key, now_us);
    } else if (step->kind != PNL_STEP_RELEASE && !runner->has_begun) {
        pnl_panel_press(state->panel, (uint16_t)step->point.x, (uint16_t)step->point.y, now_us);
    }
    if (step->kind == PNL_STEP_TOUCH && now_us - runner->begun_us < PNL_TAP_US) {
        return PNL_UNDER_WAY;
    }
    if (step->kind == PNL_STEP_TOUCH || step->kind == PNL_STEP_RELEASE) {
        pnl_panel_release(state->panel, now_us);
    }
    return PNL_DONE;
}

static enum pnl_progress carry_out(struct pnl_scenario_runner *runner, const struct pnl_step *step,
                                   int64_t now_us)
{
    struct pnl_inquiry inquiry = inquiry_for(runner, step, now_us);
    struct pnl_error error;
    switch (step->kind) {
    case PNL_STEP_AWAIT:
    case PNL_STEP_STATE:
    case PNL_STEP_SCREEN:
        return expect(runner, step, now_us);
    case PNL_STEP_SHOW:
    case PNL_STEP_SCREENSHOT:
        return report(runner, step, now_us);
    case PNL_STEP_WAIT:
        return now_us - runner->begun_us < step->time_us ? PNL_UNDER_WAY : PNL_DONE;
    case PNL_STEP_WITHIN:
        runner->patience_us = step->time_us;
        return PNL_DONE;
    case PNL_STEP_SET:
        pnl_set_state(&inquiry);
        return PNL_DONE;
    case PNL_STEP_OBJECT:
        return pnl_panel_declare(inquiry.panel, step->object, now_us, &error)
                   ? PNL_DONE
                   : impossible(runner, error.text);
    case PNL_STEP_POWER:
        pnl_emulator_state_power_cycle(runner->state, now_us);
        return PNL_DONE;
    case PNL_STEP_QUIT:
        runner->state->is_quitting = true;
        return PNL_DONE;
    default:
        return apply_touch_input(runner, step, now_us);
    }
}

enum pnl_progress pnl_scenario_runner_step(struct pnl_scenario_runner *runner,
                                           const struct pnl_step *step, int64_t now_us)
{
    if (!runner->has_begun) {
        runner->begun_us = now_us;
        runner->looked_us = -PNL_NEVER;
        runner->searched = runner->state->unclaimed;
    }
    pnl_buffer_clear(&runner->answer);
    enum pnl_progress progress = carry_out(runner, step, now_us);
    runner->has_begun = progress == PNL_UNDER_WAY;
    return progress;
}
