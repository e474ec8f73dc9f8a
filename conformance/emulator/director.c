#include "conformance/emulator/director.h"

#include "conformance/comparison.h"
#include "conformance/notation/print.h"
#include "conformance/states.h"

/* Drawing at every tick would take the time that the host's bytes need. */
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

static struct pnl_inquiry inquiry_for(const struct pnl_director *director,
                                      const struct pnl_step *step, int64_t now_us)
{
    return (struct pnl_inquiry){director->stage->settings->protocol, director->stage->panel, step,
                                now_us};
}

static enum pnl_progress impossible(struct pnl_director *director, const char *text)
{
    pnl_buffer_printf(&director->answer, "%s", text);
    return PNL_IMPOSSIBLE;
}

/* A message given by name is compared without its framing, whose length an open end leaves open. */
static bool is_sent(struct pnl_director *director, const struct pnl_pattern *pattern,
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
           pnl_pattern_match(pattern, bytes, length, &director->bindings, &ignored) == PNL_MATCH;
}

static void describe_silence(struct pnl_director *director)
{
    const struct pnl_stage *stage = director->stage;
    for (uint64_t end = stage->logged; end > pnl_stage_oldest(stage, stage->unclaimed); end--) {
        const struct pnl_message *message = &pnl_stage_logged(stage, end - 1)->message;
        if (message->sender == PNL_HOST) {
            pnl_buffer_printf(&director->answer, "the host has not sent this; its last was ");
            pnl_print_line(&director->answer, stage->traffic.codec, message);
            return;
        }
    }
    pnl_buffer_printf(&director->answer, "the host has sent nothing");
}

static enum pnl_progress await_message(struct pnl_director *director, const struct pnl_step *step)
{
    struct pnl_stage *stage = director->stage;
    struct pnl_pattern pattern;
    struct pnl_error error;
    struct pnl_codec unframed = *stage->traffic.codec;
    unframed.wrap = NULL;
    if (!pnl_pattern_make(&pattern, step->message, &unframed, &stage->traffic.wire, PNL_HOST,
                          &director->bindings, &error)) {
        return impossible(director, error.text);
    }
    for (director->searched = pnl_stage_oldest(stage, director->searched);
         director->searched < stage->logged; director->searched++) {
        if (is_sent(director, &pattern, &pnl_stage_logged(stage, director->searched)->message)) {
            stage->unclaimed = director->searched + 1;
            return PNL_DONE;
        }
    }
    describe_silence(director);
    return PNL_UNMET;
}

static enum pnl_progress look_at_screen(struct pnl_director *director, const struct pnl_step *step,
                                        int64_t now_us)
{
    struct pnl_image screen = {0};
    struct pnl_comparison comparison = {.actual = &screen, .expected = &screen};
    struct pnl_error text = {"out of memory"};
    enum pnl_progress progress = PNL_IMPOSSIBLE;
    bool is_drawn = pnl_panel_screen(director->stage->panel, now_us, &screen);
    if (is_drawn && step->claim) {
        struct pnl_tally tally = pnl_compare_claim(&comparison, step->claim);
        pnl_describe_tally(&tally, step->claim, &text);
        progress = tally.wrong == 0 ? PNL_DONE : PNL_UNMET;
    } else if (is_drawn && pnl_save_png(step->text, &screen, &text)) {
        progress = PNL_DONE;
    }
    pnl_buffer_printf(&director->answer, "%s", progress == PNL_DONE ? "" : text.text);
    pnl_image_free(&screen);
    return progress;
}

static enum pnl_progress check(struct pnl_director *director, const struct pnl_step *step,
                               int64_t now_us)
{
    struct pnl_inquiry inquiry = inquiry_for(director, step, now_us);
    if (step->kind == PNL_STEP_AWAIT) {
        return await_message(director, step);
    }
    if (step->kind == PNL_STEP_SCREEN) {
        return look_at_screen(director, step, now_us);
    }
    return pnl_state_holds(&inquiry, &director->bindings, &director->answer) ? PNL_DONE : PNL_UNMET;
}

static enum pnl_progress expect(struct pnl_director *director, const struct pnl_step *step,
                                int64_t now_us)
{
    if (now_us - director->looked_us < LOOK_US) {
        return PNL_UNDER_WAY;
    }
    director->looked_us = now_us;
    enum pnl_progress progress = check(director, step, now_us);
    if (progress != PNL_UNMET) {
        return progress;
    }
    pnl_buffer_printf(&director->answer, " (after %g s)",
                      (double)director->patience_us / PNL_SECOND);
    return now_us - director->begun_us < director->patience_us ? PNL_UNDER_WAY : PNL_UNMET;
}

/* What the host has just sent must get through the line, and onto the screen. */
static enum pnl_progress report(struct pnl_director *director, const struct pnl_step *step,
                                int64_t now_us)
{
    struct pnl_inquiry inquiry = inquiry_for(director, step, now_us);
    if (now_us - director->begun_us < LOOK_US + inquiry.protocol->refresh_ms * PNL_MS) {
        return PNL_UNDER_WAY;
    }
    if (step->kind == PNL_STEP_SCREENSHOT) {
        return look_at_screen(director, step, now_us);
    }
    return pnl_print_state(&inquiry, &director->answer) ? PNL_DONE : PNL_UNMET;
}

static enum pnl_progress use_hand(struct pnl_director *director, const struct pnl_step *step,
                                  int64_t now_us)
{
    struct pnl_stage *stage = director->stage;
    if (!director->has_begun) {
        stage->unclaimed = stage->logged;
    }
    if (step->kind == PNL_STEP_KEY) {
        pnl_panel_key(stage->panel, step->key, now_us);
    } else if (step->kind != PNL_STEP_RELEASE && !director->has_begun) {
        pnl_panel_press(stage->panel, (uint16_t)step->point.x, (uint16_t)step->point.y, now_us);
    }
    if (step->kind == PNL_STEP_TOUCH && now_us - director->begun_us < PNL_TAP_US) {
        return PNL_UNDER_WAY;
    }
    if (step->kind == PNL_STEP_TOUCH || step->kind == PNL_STEP_RELEASE) {
        pnl_panel_release(stage->panel, now_us);
    }
    return PNL_DONE;
}

static enum pnl_progress carry_out(struct pnl_director *director, const struct pnl_step *step,
                                   int64_t now_us)
{
    struct pnl_inquiry inquiry = inquiry_for(director, step, now_us);
    struct pnl_error error;
    switch (step->kind) {
    case PNL_STEP_AWAIT:
    case PNL_STEP_STATE:
    case PNL_STEP_SCREEN:
        return expect(director, step, now_us);
    case PNL_STEP_SHOW:
    case PNL_STEP_SCREENSHOT:
        return report(director, step, now_us);
    case PNL_STEP_WAIT:
        return now_us - director->begun_us < step->time_us ? PNL_UNDER_WAY : PNL_DONE;
    case PNL_STEP_WITHIN:
        director->patience_us = step->time_us;
        return PNL_DONE;
    case PNL_STEP_SET:
        pnl_set_state(&inquiry);
        return PNL_DONE;
    case PNL_STEP_OBJECT:
        return pnl_panel_declare(inquiry.panel, step->object, now_us, &error)
                   ? PNL_DONE
                   : impossible(director, error.text);
    case PNL_STEP_QUIT:
        director->stage->is_quitting = true;
        return PNL_DONE;
    default:
        return use_hand(director, step, now_us);
    }
}

enum pnl_progress pnl_direct(struct pnl_director *director, const struct pnl_step *step,
                             int64_t now_us)
{
    if (!director->has_begun) {
        director->begun_us = now_us;
        director->looked_us = -PNL_NEVER;
        director->searched = director->stage->unclaimed;
    }
    pnl_buffer_clear(&director->answer);
    enum pnl_progress progress = carry_out(director, step, now_us);
    director->has_begun = progress == PNL_UNDER_WAY;
    return progress;
}
