/* These are the steps that reach into the panel through its control: state, set, object, power. */
#include "conformance/runner/steps.h"

#include "conformance/judge/state_check.h"

enum pnl_outcome pnl_control_outcome(struct pnl_session *session, enum pnl_control_result result)
{
    if (result == PNL_CONTROL_REFUSED) {
        pnl_error_set(&session->unmet, "line %u: %.900s", session->line,
                      session->link->control->why.text);
        return PNL_STEP_UNMET;
    }
    if (result == PNL_CONTROL_LOST) {
        /* If the whole target has died, this read makes the link notice. */
        pnl_session_listen(session, pnl_session_now(session));
        return PNL_STEP_HALTED;
    }
    return PNL_STEP_DONE;
}

bool pnl_session_catch_up(struct pnl_session *session)
{
    if (pnl_session_serves(session)) {
        return pnl_serve_await_start(session);
    }
    /* On I2C, a panel may need the whole pause after a command to carry it out. */
    if (session->protocol->codec->medium == PNL_I2C &&
        !pnl_session_sleep(session, pnl_session_fence_ready_us(session))) {
        return false;
    }
    /* A panel that calibrates may be deaf until it is touched, so it cannot be waited for. */
    return (pnl_judge_panel_calibrates(session->judge) || pnl_session_await_return(session)) &&
           pnl_session_settle(session);
}

/* A panel that asks takes no fence, so it is given time to act on the last answer instead. */
static bool await_effects(struct pnl_session *session)
{
    if (pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS)) {
        return true;
    }
    if (!pnl_session_serves(session)) {
        return pnl_session_catch_up(session);
    }
    return pnl_serve_await_start(session) &&
           pnl_session_sleep(session,
                             pnl_later(session->line_free_us, session->controlled_us) +
                                 pnl_rtu_gap_us(pnl_judge_link_settings(session->judge)->baud) +
                                 pnl_link_slack_us(&session->options->settings));
}

static void note_unshown(struct pnl_session *session, const char *why)
{
    /* If the operator is asked, the answer replaces this check. */
    if (!session->options->person || !pnl_case_has_step(session->result->test, PNL_STEP_ASK)) {
        pnl_session_unseen(session, "%s", why);
    }
}

static enum pnl_outcome compare_state(struct pnl_session *session, const struct pnl_step *step,
                                      const struct pnl_buffer *found)
{
    struct pnl_buffer text = {0};
    enum pnl_outcome outcome = PNL_STEP_DONE;
    session->has_seen = true;
    if (!pnl_state_matches(session->protocol, step, found, &session->bindings, &text)) {
        const char *key = session->protocol->state_keys[step->query.key].name;
        outcome = pnl_case_fails(session, (struct pnl_stored_finding){.kind = PNL_WRONG,
                                                                      .text = text.data,
                                                                      .field = key,
                                                                      .offset = PNL_NO_OFFSET});
    }
    pnl_buffer_free(&text);
    return outcome;
}

enum pnl_outcome pnl_state_step(struct pnl_session *session, const struct pnl_step *step)
{
    struct pnl_control *control = session->link->control;
    if (!pnl_session_can(session, PNL_CAN_SHOW)) {
        note_unshown(session, pnl_case_has_step(session->result->test, PNL_STEP_ASK)
                                  ? "this link cannot see the effect; --operator asks you, and "
                                    "'show' on a control channel reads it"
                                  : "this link cannot see the effect; 'show' on a control channel "
                                    "reads it");
        return PNL_STEP_DONE;
    }
    if (!await_effects(session)) {
        return PNL_STEP_HALTED;
    }
    struct pnl_buffer found = {0};
    enum pnl_control_result result = control->ops->show(control, step->query, &found);
    enum pnl_outcome outcome = PNL_STEP_DONE;
    if (result == PNL_CONTROL_REFUSED) {
        note_unshown(session, control->why.text);
    } else if (result == PNL_CONTROL_LOST) {
        outcome = pnl_control_outcome(session, result);
    } else {
        outcome = compare_state(session, step, result == PNL_CONTROL_OK ? &found : NULL);
    }
    pnl_buffer_free(&found);
    return outcome;
}

/* Gives the judge the step's values under this key, and the panel too if `sets_panel`. */
static enum pnl_outcome set_key(struct pnl_session *session, const struct pnl_step *step,
                                size_t key, bool sets_panel)
{
    struct pnl_control *control = session->link->control;
    struct pnl_query query = {key, step->query.index, step->query.count};
    struct pnl_buffer values = {0};
    for (uint32_t i = 0; i < query.count; i++) {
        uint32_t value = step->message->cells[i].value;
        session->report->arena.failed |= !pnl_buffer_add(&values, &value, sizeof value);
        session->protocol->oracle->set(pnl_judge_model(session->judge), key, query.index + i, value,
                                       pnl_session_now(session));
    }
    enum pnl_control_result result = sets_panel && !values.failed
                                         ? control->ops->set(control, query, values.data)
                                         : PNL_CONTROL_OK;
    session->controlled_us = pnl_session_now(session);
    pnl_buffer_free(&values);
    return pnl_control_outcome(session, result);
}

/* A disposable target is given no project, so it is put in the state that one would leave. */
static enum pnl_outcome preset(struct pnl_session *session, const struct pnl_step *step)
{
    size_t image_key = session->protocol->state_keys[step->query.key].image_key;
    bool sets_panel = pnl_session_can(session, PNL_IS_DISPOSABLE);
    enum pnl_outcome outcome = set_key(session, step, step->query.key, sets_panel);
    return outcome == PNL_STEP_DONE && image_key != 0
               ? set_key(session, step, image_key, sets_panel)
               : outcome;
}

/* Without the `set` line, the precheck has made sure that the panel was loaded with these values.
 */
enum pnl_outcome pnl_set_step(struct pnl_session *session, const struct pnl_step *step)
{
    const struct pnl_case *test = session->result->test;
    if (step < test->steps + pnl_case_preset_steps(test, session->options)) {
        return preset(session, step);
    }
    bool sets_panel = pnl_session_can(session, PNL_CAN_SET);
    if (sets_panel &&
        !(pnl_session_serves(session) ? pnl_serve_await_start(session) : await_effects(session))) {
        return PNL_STEP_HALTED;
    }
    /* What the panel has sent so far must be judged by the old values. */
    if (sets_panel && !pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS)) {
        pnl_session_listen(session, pnl_session_now(session));
    }
    return set_key(session, step, step->query.key, sets_panel);
}

/* A target that cannot take an object now has had it in its project from the start of the case. */
enum pnl_outcome pnl_object_step(struct pnl_session *session, const struct pnl_step *step)
{
    struct pnl_control *control = session->link->control;
    if (!pnl_session_can(session, PNL_CAN_DECLARE)) {
        return PNL_STEP_DONE;
    }
    if (!session->protocol->oracle->declare(pnl_judge_model(session->judge), step->object,
                                            pnl_session_now(session), &session->unmet)) {
        pnl_error_prefix(&session->unmet, "line %u: ", step->line);
        return PNL_STEP_UNMET;
    }
    return pnl_control_outcome(session, control->ops->declare(control, step->object));
}

enum pnl_outcome pnl_power_step(struct pnl_session *session)
{
    if (!(pnl_session_serves(session) ? await_effects(session) : pnl_session_catch_up(session))) {
        return PNL_STEP_HALTED;
    }
    if (pnl_session_serves(session)) {
        pnl_serve_before_restart(session);
    }
    enum pnl_control_result result = pnl_session_send_power(session);
    session->controlled_us = pnl_session_now(session);
    session->restarted_us = session->controlled_us;
    /* A request from before the cut can no longer be answered. */
    if (pnl_session_serves(session)) {
        pnl_buffer_clear(&session->inbox);
    }
    return pnl_control_outcome(session, result);
}
