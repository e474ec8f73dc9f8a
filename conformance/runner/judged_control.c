/*
 * These are the steps of a judged case that use the control. The case states no result, so the
 * judge is told exactly what was done and when, and it decides what must follow.
 */
#include "conformance/runner/steps.h"

#include "conformance/notation/state_values.h"

#include <string.h>

/* A firmware samples its touch screen and redraws in its main loop, so it gets at least this. */
#define LEAST_SETTLING_US (50 * PNL_MS)

static const struct pnl_rule state_rule = {
    "state/follows", PNL_PANEL, PNL_DOCUMENTED, "",
    "The state that the panel shows is what the commands and touches have set"};

static const struct pnl_predictor *predictor(const struct pnl_session *session)
{
    return session->protocol->oracle->predictor;
}

static bool pass_time(struct pnl_session *session, int64_t time_us)
{
    if (pnl_session_serves(session)) {
        struct pnl_step wait = {PNL_STEP_WAIT, .time_us = time_us};
        return pnl_serve_step(session, &wait, 0) == PNL_STEP_DONE;
    }
    return pnl_session_sleep(session,
                             pnl_session_now(session) +
                                 pnl_scaled(time_us, session->options->settings.time_scale));
}

/* The fence also shows that whatever the panel sent earlier has come. */
static bool fence(struct pnl_session *session)
{
    return pnl_session_serves(session) || pnl_judge_panel_may_be_deaf(session->judge) ||
           pnl_session_close_exchange(session);
}

static bool report_settled(struct pnl_session *session, bool is_overdue)
{
    return predictor(session)->settle(pnl_judge_model(session->judge), is_overdue,
                                      pnl_session_now(session));
}

/* An effect may just miss one refresh of the screen, so it gets two. */
static bool settle(struct pnl_session *session)
{
    if (!pass_time(session, LEAST_SETTLING_US + session->protocol->refresh_ms * (2 * PNL_MS)) ||
        !fence(session)) {
        return false;
    }
    if (!report_settled(session, false)) {
        if (!pnl_session_sleep(session,
                               pnl_session_now(session) + pnl_session_patience_us(session)) ||
            !fence(session)) {
            return false;
        }
        report_settled(session, true);
    }
    session->settled_count = session->sent_count;
    session->is_settled = !pnl_session_serves(session);
    return true;
}

bool pnl_settle_judged(struct pnl_session *session)
{
    if (session->is_settled && session->settled_count == session->sent_count &&
        !pnl_judge_panel_is_rebooting(session->judge)) {
        return true;
    }
    return pnl_session_catch_up(session) &&
           (pnl_judge_all_is_confirmed(session->judge) || fence(session)) && settle(session);
}

static enum pnl_outcome inject(struct pnl_session *session, enum pnl_touch_kind kind,
                               const struct pnl_step *step)
{
    struct pnl_control *control = session->link->control;
    struct pnl_touch_event event = {kind, (uint16_t)step->point.x, (uint16_t)step->point.y,
                                    step->key};
    predictor(session)->expect(pnl_judge_model(session->judge), event, pnl_session_now(session));
    session->is_pressed = kind == PNL_KEY ? session->is_pressed : kind == PNL_PRESS;
    return pnl_control_outcome(session, kind == PNL_PRESS
                                            ? control->ops->press(control, step->point)
                                        : kind == PNL_KEY ? control->ops->key(control, step->key)
                                                          : control->ops->release(control));
}

enum pnl_outcome pnl_judged_touch_step(struct pnl_session *session, const struct pnl_step *step)
{
    if (!pnl_settle_judged(session)) {
        return PNL_STEP_HALTED;
    }
    enum pnl_outcome outcome = inject(session,
                                      step->kind == PNL_STEP_KEY       ? PNL_KEY
                                      : step->kind == PNL_STEP_RELEASE ? PNL_RELEASE
                                                                       : PNL_PRESS,
                                      step);
    if (outcome == PNL_STEP_DONE && step->kind == PNL_STEP_TOUCH) {
        outcome =
            pass_time(session, PNL_TAP_US) ? inject(session, PNL_RELEASE, step) : PNL_STEP_HALTED;
    }
    if (outcome != PNL_STEP_DONE) {
        return outcome;
    }
    size_t uploads = session->result->uploads;
    if (!settle(session)) {
        return PNL_STEP_HALTED;
    }
    session->has_seen |= session->result->uploads > uploads;
    return pnl_result_verdict_for(session->result, PNL_PANEL) == PNL_FAILED ? PNL_STEP_FAILED
                                                                            : PNL_STEP_DONE;
}

/* `found` is NULL if the page has nothing for the key. */
static void report_difference(struct pnl_session *session, struct pnl_query query,
                              const struct pnl_buffer *found, const struct pnl_buffer *expected)
{
    const struct pnl_state_key *key = &session->protocol->state_keys[query.key];
    struct pnl_buffer text = {0};
    pnl_print_state_key(&text, session->protocol, query);
    pnl_buffer_add_text(&text, found ? " is " : " is not on the page shown");
    if (found) {
        pnl_print_state_values(&text, key, found);
    }
    pnl_buffer_add_text(&text, ", expected ");
    pnl_print_state_values(&text, key, expected);
    pnl_session_add_finding(
        session, (struct pnl_stored_finding){PNL_WRONG, state_rule, .text = pnl_buffer_text(&text),
                                             .field = key->name, .offset = PNL_NO_OFFSET});
    pnl_buffer_free(&text);
}

/* A firmware need not show every key, so one that it refuses is passed over. */
static enum pnl_outcome compare_key(struct pnl_session *session, struct pnl_query query,
                                    int64_t known_us, size_t *compared)
{
    struct pnl_control *control = session->link->control;
    struct pnl_buffer found = {0};
    struct pnl_buffer expected = {0};
    enum pnl_outcome outcome = PNL_STEP_DONE;
    enum pnl_control_result result = control->ops->show(control, query, &found);
    if (result == PNL_CONTROL_LOST) {
        outcome = pnl_control_outcome(session, result);
    } else if (result != PNL_CONTROL_REFUSED &&
               session->protocol->oracle->state(pnl_judge_model(session->judge), query, known_us,
                                                &expected)) {
        ++*compared;
        if (found.failed || expected.failed) {
            session->report->arena.failed = true;
        } else if (result != PNL_CONTROL_OK || found.length != expected.length ||
                   memcmp(pnl_buffer_text(&found), pnl_buffer_text(&expected), found.length) != 0) {
            report_difference(session, query, result == PNL_CONTROL_OK ? &found : NULL, &expected);
            outcome = PNL_STEP_FAILED;
        }
    }
    pnl_buffer_free(&found);
    pnl_buffer_free(&expected);
    return outcome;
}

enum pnl_outcome pnl_known_state_step(struct pnl_session *session)
{
    if (!pnl_session_can(session, PNL_CAN_SHOW)) {
        pnl_session_unseen(session, "this link cannot see the state; 'show' on a control channel "
                                    "reads it");
        return PNL_STEP_DONE;
    }
    if (!pnl_settle_judged(session)) {
        return PNL_STEP_HALTED;
    }
    /* In real time, the answer to `show` may be from any later moment. */
    struct pnl_span when = {pnl_session_now(session), pnl_session_can(session, PNL_CAN_ADVANCE)
                                                          ? pnl_session_now(session)
                                                          : PNL_NEVER};
    struct pnl_buffer queries = {0};
    size_t compared = 0;
    enum pnl_outcome outcome = PNL_STEP_DONE;
    predictor(session)->known_state(pnl_judge_model(session->judge), when, &queries);
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&queries, struct pnl_query) && outcome == PNL_STEP_DONE;
         i++) {
        outcome = compare_key(session, ((const struct pnl_query *)queries.data)[i], when.least_us,
                              &compared);
    }
    pnl_buffer_free(&queries);
    session->has_seen |= compared > 0;
    if (compared == 0) {
        pnl_session_unseen(session, "line %u: the judge knows no state that the panel shows",
                           session->line);
    }
    return outcome;
}
