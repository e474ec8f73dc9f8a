/* These are the steps that touch the panel or press its keys, and those for an operator. */
#include "conformance/runner/steps.h"

/* A firmware samples its touch screen, so it gets this long to notice each change. */
#define SAMPLING_US (50 * PNL_MS)

static enum pnl_answer consult(struct pnl_session *session, const char *text,
                               const struct pnl_image *picture, bool is_question)
{
    const struct pnl_operator *person = session->options->person;
    struct pnl_prompt prompt = {session->result->test, text, is_question, picture,
                                picture ? pnl_save_expected(session, picture) : NULL};
    int64_t start_us = pnl_session_now(session);
    struct pnl_exchange exchange = {session->line, pnl_arena_text(&session->report->arena, text),
                                    person->ask(person->context, &prompt)};
    session->result->waited_us += pnl_session_now(session) - start_us;
    session->report->arena.failed |=
        !exchange.prompt || !pnl_buffer_add(&session->result->answers, &exchange, sizeof exchange);
    return exchange.answer;
}

enum pnl_outcome pnl_ask_operator(struct pnl_session *session, const char *question,
                                  const struct pnl_image *picture)
{
    enum pnl_answer answer = consult(session, question, picture, true);
    if (pnl_session_is_interrupted(session)) {
        return PNL_STEP_HALTED;
    }
    if (answer == PNL_ANSWER_NO) {
        struct pnl_error text;
        pnl_error_set(&text, "the operator answered no to: %.600s", question);
        return pnl_case_fails(session, (struct pnl_stored_finding){.kind = PNL_WRONG,
                                                                   .text = text.text,
                                                                   .offset = PNL_NO_OFFSET});
    }
    if (answer == PNL_ANSWER_NONE) {
        pnl_session_unseen(session, "the operator did not say");
    }
    session->has_seen |= answer == PNL_ANSWER_YES;
    return PNL_STEP_DONE;
}

enum pnl_outcome pnl_ask_step(struct pnl_session *session, const struct pnl_step *step)
{
    /* The question stands in for the case's `state` lines, which the control can check. */
    bool is_shown = pnl_session_can(session, PNL_CAN_SHOW) &&
                    pnl_case_has_step(session->result->test, PNL_STEP_STATE);
    if (pnl_session_can(session, PNL_IS_DISPOSABLE) || (is_shown && !session->options->person)) {
        return PNL_STEP_DONE;
    }
    if (!session->options->person) {
        pnl_session_unseen(session, "this link cannot see the effect; --operator asks you");
        return PNL_STEP_DONE;
    }
    return pnl_session_settle(session) ? pnl_ask_operator(session, step->text, NULL)
                                       : PNL_STEP_HALTED;
}

static bool instruct(struct pnl_session *session, const char *text, const struct pnl_image *picture)
{
    return consult(session, text, picture, false) == PNL_ANSWER_YES ||
           PNL_FAIL(&session->unmet, "line %u: the operator left this out", session->line);
}

bool pnl_tell_step(struct pnl_session *session, const struct pnl_step *step)
{
    return pnl_session_can(session, PNL_IS_DISPOSABLE) || !session->options->person ||
           instruct(session, step->text, NULL);
}

static void mark(struct pnl_image *picture, struct pnl_point point)
{
    static const struct pnl_brush brushes[] = {{0xFFFFFF, PNL_OPAQUE, PNL_EXACT},
                                               {0xFF00FF, PNL_OPAQUE, PNL_EXACT}};
    for (int ring = 0; ring < 4; ring++) {
        struct pnl_round round = {point, 20 - 5 * ring, true, 0, PNL_FULL_TURN};
        pnl_round(picture, &round, &brushes[ring % 2]);
    }
}

static bool ask_for_touch_input(struct pnl_session *session, const struct pnl_step *step)
{
    struct pnl_image picture = {0};
    struct pnl_error text = {"Lift your finger."};
    if (step->kind == PNL_STEP_KEY && session->protocol->keys_are_ascii) {
        const char name[] = {'\'', (char)step->key, '\'', '\0'};
        pnl_error_set(&text, "Press %s on the panel's keyboard.",
                      step->key == '\r'   ? "Enter"
                      : step->key == '\b' ? "Backspace"
                                          : name);
    } else if (step->kind == PNL_STEP_KEY) {
        pnl_error_set(&text, "Press key %u, counting from 0 along the rows.", step->key);
    } else if (step->kind != PNL_STEP_RELEASE && pnl_judge_panel_calibrates(session->judge)) {
        /* A touch anywhere else would spoil the calibration. */
        pnl_error_set(&text, "Touch each cross that the panel shows, if it still shows one.");
    } else if (step->kind != PNL_STEP_RELEASE) {
        pnl_error_set(&text, "%s the screen at %d %d.",
                      step->kind == PNL_STEP_TOUCH ? "Tap" : "Press and go on holding",
                      step->point.x, step->point.y);
        if (pnl_judge_screen(session->judge, pnl_session_now(session), &picture)) {
            mark(&picture, step->point);
        }
    }
    bool is_done = instruct(session, text.text, picture.pixels ? &picture : NULL);
    pnl_judge_touched(session->judge, step->kind == PNL_STEP_PRESS, pnl_session_now(session));
    pnl_image_free(&picture);
    /* What came meanwhile belongs before the next request. */
    return is_done && pnl_session_sleep(session, pnl_session_now(session) + PNL_TAP_US);
}

static enum pnl_outcome await_sampling(struct pnl_session *session, enum pnl_control_result result)
{
    enum pnl_outcome outcome = pnl_control_outcome(session, result);
    if (outcome != PNL_STEP_DONE || pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS)) {
        return outcome;
    }
    int64_t wait_us = pnl_scaled(SAMPLING_US, session->options->settings.time_scale);
    return pnl_session_sleep(session, pnl_session_now(session) + wait_us) ? PNL_STEP_DONE
                                                                          : PNL_STEP_HALTED;
}

static enum pnl_control_result press(struct pnl_session *session, struct pnl_point point)
{
    pnl_judge_touched(session->judge, true, pnl_session_now(session));
    session->is_pressed = true;
    return session->link->control->ops->press(session->link->control, point);
}

static enum pnl_outcome release(struct pnl_session *session)
{
    session->is_pressed = false;
    enum pnl_control_result result = session->link->control->ops->release(session->link->control);
    pnl_judge_touched(session->judge, false, pnl_session_now(session));
    return await_sampling(session, result);
}

static enum pnl_outcome tap(struct pnl_session *session, struct pnl_point point)
{
    enum pnl_outcome outcome = pnl_control_outcome(session, press(session, point));
    if (outcome != PNL_STEP_DONE) {
        return outcome;
    }
    pnl_session_sleep(session, pnl_session_now(session) +
                                   pnl_scaled(PNL_TAP_US, session->options->settings.time_scale));
    return release(session);
}

enum pnl_outcome pnl_touch_input_step(struct pnl_session *session, const struct pnl_step *step)
{
    const uint32_t *values = session->options->settings.values;
    struct pnl_control *control = session->link->control;
    struct pnl_point point = step->point;
    if (point.x >= (int)values[PNL_SET_WIDTH] || point.y >= (int)values[PNL_SET_HEIGHT]) {
        pnl_error_set(&session->unmet, "line %u: %d %d is outside a screen of width=%u height=%u",
                      step->line, point.x, point.y, values[PNL_SET_WIDTH], values[PNL_SET_HEIGHT]);
        return PNL_STEP_UNMET;
    }
    if (!pnl_session_catch_up(session)) {
        return PNL_STEP_HALTED;
    }
    bool is_by_hand =
        session->result->test->needs_operator && !pnl_session_can(session, PNL_IS_DISPOSABLE);
    if (is_by_hand || !pnl_session_can(session, pnl_step_control_lines(step))) {
        return ask_for_touch_input(session, step) ? PNL_STEP_DONE : PNL_STEP_HALTED;
    }
    if (session->result->test->is_judged) {
        return pnl_judged_touch_step(session, step);
    }
    switch (step->kind) {
    case PNL_STEP_KEY:
        return await_sampling(session, control->ops->key(control, step->key));
    case PNL_STEP_PRESS:
        return await_sampling(session, press(session, point));
    case PNL_STEP_RELEASE:
        return release(session);
    default:
        return tap(session, point);
    }
}

void pnl_end_touch_input(struct pnl_session *session)
{
    if (session->is_pressed && !pnl_session_can(session, PNL_IS_DISPOSABLE)) {
        release(session);
    } else if (pnl_case_has_step(session->result->test, PNL_STEP_PRESS)) {
        pnl_judge_touched(session->judge, false, pnl_session_now(session));
    }
    session->is_pressed = false;
}
