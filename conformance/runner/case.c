/* This file runs one case: its steps, then getting back in sync, then putting things back. */
#include "conformance/runner/steps.h"

#include <string.h>

struct progress {
    struct pnl_session *session;
    struct pnl_buffer undos;
    size_t next_step;
    bool has_just_sent; /* and not waited since */
};

static enum pnl_outcome outcome_of(bool went_well)
{
    return went_well ? PNL_STEP_DONE : PNL_STEP_HALTED;
}

static enum pnl_outcome send_step(struct pnl_session *session, const struct pnl_step *step)
{
    struct pnl_buffer bytes = {0};
    enum pnl_outcome outcome = PNL_STEP_HALTED;
    if (pnl_session_await_return(session) && pnl_session_render(session, step, &bytes)) {
        outcome = session->result->test->is_judged && !pnl_session_serves(session)
                      ? pnl_send_judged(session, bytes.data, bytes.length, step)
                      : outcome_of(pnl_session_send(session, bytes.data, bytes.length, step));
        session->sent_count += session->unmet.text[0] == '\0';
    }
    pnl_buffer_free(&bytes);
    return outcome;
}

/* Without the fence, a slow link could deliver the commands around the wait back to back. */
static bool wait_for(struct pnl_session *session, int64_t time_us)
{
    if (!pnl_session_settle(session)) {
        return false;
    }
    int64_t start_us = pnl_later(pnl_session_now(session), session->line_free_us);
    double scale = session->options->settings.time_scale;
    return pnl_session_sleep(session, start_us + pnl_scaled(time_us, scale));
}

/* A firmware may answer the fence first, and show a command's effect at its next refresh. */
static bool await_effect(struct progress *progress, const struct pnl_step *step)
{
    struct pnl_session *session = progress->session;
    unsigned needed = step->kind == PNL_STEP_SCREEN  ? PNL_CAN_PIXELS
                      : step->kind == PNL_STEP_STATE ? PNL_CAN_SHOW
                                                     : pnl_step_control_lines(step);
    bool is_due = progress->has_just_sent && needed != 0 && pnl_session_can(session, needed) &&
                  session->protocol->effect_us > 0 &&
                  !pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS);
    progress->has_just_sent = step->kind == PNL_STEP_SEND ||
                              (progress->has_just_sent && !is_due && step->kind != PNL_STEP_WAIT);
    return !is_due || wait_for(session, session->protocol->effect_us);
}

static enum pnl_outcome check_screen(struct progress *progress, const struct pnl_step *first)
{
    const struct pnl_case *test = progress->session->result->test;
    size_t count = 1;
    for (; progress->next_step < test->step_count && first[count].kind == PNL_STEP_SCREEN;
         count++) {
        progress->next_step++;
    }
    return pnl_expect_screen(progress->session, first, count);
}

static enum pnl_outcome run_next_step(struct progress *progress)
{
    struct pnl_session *session = progress->session;
    const struct pnl_case *test = session->result->test;
    const struct pnl_step *step = &test->steps[progress->next_step++];
    bool is_expectation = step->kind == PNL_STEP_EXPECT || step->kind == PNL_STEP_GIVEN;
    if (!is_expectation && pnl_expect_all_claimed(session) != PNL_STEP_DONE) {
        return PNL_STEP_FAILED;
    }
    session->line = step->line;
    if (pnl_session_serves(session) && pnl_is_served_step(step)) {
        return pnl_serve_step(session, step, test->step_count - progress->next_step);
    }
    if (!await_effect(progress, step)) {
        return PNL_STEP_HALTED;
    }
    switch (step->kind) {
    case PNL_STEP_SEND:
        return send_step(session, step);
    case PNL_STEP_EXPECT:
    case PNL_STEP_GIVEN:
        session->has_seen |= step->kind == PNL_STEP_EXPECT;
        return pnl_expect_reply(session, step);
    case PNL_STEP_SILENCE:
        session->has_seen |= step->counts_events && pnl_case_needs_touch_input(test);
        return pnl_session_await_return(session) ? pnl_expect_silence(session, step)
                                                 : PNL_STEP_HALTED;
    case PNL_STEP_WAIT:
        return outcome_of(wait_for(session, step->time_us));
    case PNL_STEP_RESYNC:
        return outcome_of(pnl_session_resync(session));
    case PNL_STEP_KEEP:
        return outcome_of(pnl_keep(session, &progress->undos, step));
    case PNL_STEP_UNDO:
        return outcome_of(pnl_defer(&progress->undos, step));
    case PNL_STEP_STATE:
        return pnl_state_step(session, step);
    case PNL_STEP_KNOWN_STATE:
        return pnl_known_state_step(session);
    case PNL_STEP_SET:
        return pnl_set_step(session, step);
    case PNL_STEP_OBJECT:
        return pnl_object_step(session, step);
    case PNL_STEP_POWER:
        return pnl_power_step(session);
    case PNL_STEP_SCREEN:
        return check_screen(progress, step);
    case PNL_STEP_TELL:
        return outcome_of(pnl_tell_step(session, step));
    case PNL_STEP_ASK:
        return pnl_ask_step(session, step);
    default:
        return pnl_touch_input_step(session, step);
    }
}

static void check_misuses_were_seen(struct pnl_session *session)
{
    const struct pnl_case *test = session->result->test;
    pnl_rule_set unseen = pnl_bits_and(test->misuses, pnl_bits_not(session->rules_noted));
    if (pnl_bits_any(unseen)) {
        struct pnl_error text;
        pnl_error_set(&text, "the oracle did not report %s",
                      test->protocol->rules[pnl_bits_next(unseen, 0)].id);
        struct pnl_rule rule = {"", PNL_PANEL, PNL_DOCUMENTED, test->section, test->says};
        session->line = test->line;
        pnl_session_add_finding(session,
                                (struct pnl_stored_finding){PNL_MISSING, rule, .text = text.text,
                                                            .offset = PNL_NO_OFFSET});
    }
}

/* An unfinished calibration would take the touches of later cases. If there is an operator, they
 * finish it instead. */
static bool leaves_calibration_open(const struct pnl_session *session)
{
    return pnl_judge_panel_calibrates(session->judge) && pnl_session_can(session, PNL_CAN_POWER) &&
           !pnl_session_can(session, PNL_IS_DISPOSABLE) && !session->options->person &&
           !pnl_session_is_halted(session);
}

/* Returns why the steps stopped through no fault of the panel, or NULL if there is no such reason.
 */
static const char *reason_to_skip(struct pnl_session *session)
{
    if (pnl_session_is_interrupted(session)) {
        return "interrupted";
    }
    return *session->unmet.text ? pnl_arena_text(&session->report->arena, session->unmet.text)
                                : NULL;
}

static void decide(struct pnl_session *session, const char *skip_reason)
{
    struct pnl_result *result = session->result;
    result->verdict = pnl_result_verdict_for(result, PNL_PANEL);
    if (result->verdict != PNL_PASS) {
        return;
    }
    if (!session->has_seen &&
        !(pnl_session_can(session, PNL_CAN_REPORT_MISUSE) && pnl_bits_any(result->test->misuses))) {
        pnl_session_unseen(session, "no reply shows the effect");
    }
    if (pnl_session_control_error(session)) {
        result->verdict = PNL_SKIP;
        result->reason = "the control channel failed";
    } else if (skip_reason) {
        result->verdict = PNL_SKIP;
        result->reason = skip_reason;
    } else if (*session->unseen.text) {
        const char *copy = pnl_arena_text(&session->report->arena, session->unseen.text);
        result->verdict = PNL_UNVERIFIED;
        result->reason = copy ? copy : "";
    }
}

void pnl_begin_case(struct pnl_session *session, struct pnl_result *result)
{
    session->result = result;
    session->line = result->test->line;
    session->rules_noted = (struct pnl_bit_set){0};
    session->has_seen = false;
    session->is_settled = false;
    session->guard.facts = 0;
    session->asked_header = pnl_judge_link_settings(session->judge)->header;
    session->unseen.text[0] = '\0';
    session->unmet.text[0] = '\0';
    memset(session->bindings.is_set, 0, sizeof session->bindings.is_set);
    pnl_buffer_clear(&session->inbox);
    pnl_buffer_clear(&session->unclaimed);
    /* A verdict must not depend on which cases ran before. */
    pnl_judge_forget(session->judge);
}

void pnl_end_case(struct pnl_session *session)
{
    session->is_cleaning_up = false;
    session->result = NULL;
}

void pnl_run_case(struct pnl_session *session, struct pnl_result *result)
{
    const struct pnl_case *test = result->test;
    struct progress progress = {.session = session};
    const struct pnl_body *prologue = &session->protocol->screen_prologue;
    pnl_begin_case(session, result);
    enum pnl_outcome outcome =
        outcome_of(prologue->length == 0 || !pnl_case_has_step(test, PNL_STEP_SCREEN) ||
                   pnl_session_send(session, prologue->bytes, prologue->length, NULL));
    while (progress.next_step < test->step_count && outcome == PNL_STEP_DONE) {
        outcome = run_next_step(&progress);
    }
    outcome = outcome == PNL_STEP_DONE ? pnl_expect_all_claimed(session) : outcome;
    if (leaves_calibration_open(session)) {
        enum pnl_outcome cut = pnl_power_step(session);
        outcome = outcome == PNL_STEP_DONE ? cut : outcome;
    }
    outcome = outcome == PNL_STEP_DONE ? outcome_of(pnl_session_close_exchange(session)) : outcome;
    const char *skip_reason = outcome == PNL_STEP_DONE ? NULL : reason_to_skip(session);
    if (outcome == PNL_STEP_DONE && pnl_session_can(session, PNL_CAN_REPORT_MISUSE)) {
        check_misuses_were_seen(session);
    } else if (outcome == PNL_STEP_HALTED && !skip_reason && !session->link->is_lost &&
               pnl_result_verdict_for(result, PNL_PANEL) == PNL_PASS) {
        pnl_case_fails(session, (struct pnl_stored_finding){.kind = PNL_MISSING,
                                                            .text = "the panel did not answer",
                                                            .offset = PNL_NO_OFFSET});
    }

    if (outcome == PNL_STEP_DONE || pnl_session_can(session, PNL_CAN_PIXELS)) {
        pnl_save_screenshot(session);
    }
    session->is_cleaning_up = true;
    pnl_end_touch_input(session);
    pnl_put_back(session, &progress.undos,
                 outcome == PNL_STEP_DONE || pnl_session_recover(session));
    decide(session, skip_reason);
    if (pnl_session_control_error(session)) {
        pnl_error_set(&session->report->stop, "during %s, %.900s", test->id,
                      pnl_session_control_error(session));
    }
    result->duration_us = pnl_session_now(session) - result->start_us;
    pnl_end_case(session);
    pnl_buffer_free(&progress.undos);
}
