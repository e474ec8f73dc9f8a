/*
 * This file plays the slave to a panel that sends the requests. Their order and pace are the
 * panel's own, so a step waits for the one that it names, and the rest get an answer that changes
 * nothing.
 */
#include "conformance/runner/steps.h"

/* A request counts as missing once the panel has had time for this many rounds of all of them. */
enum { ROUNDS = 3, HEARD_LIMIT = 1024 };

/* A panel that polls at all sends its next request within about this time. */
#define NEXT_REQUEST_US (250 * PNL_MS)

struct watch {
    struct pnl_session *session;
    int64_t patience_us;
    int64_t start_us;
    int64_t last_us;
    size_t heard;
    struct pnl_message request; /* The latest one. */
    bool is_unanswered;
};

static const struct pnl_serving *serving(const struct pnl_session *session)
{
    return session->protocol->oracle->serving;
}

/* A panel that the cases program has no requests of its own, so its silence is no sign of a hang.
 */
static bool may_have_nothing_to_ask(const struct pnl_session *session)
{
    return pnl_session_can(session, PNL_IS_DISPOSABLE) ||
           (pnl_run_can_load_projects(session->options) &&
            (!session->options->settings.project || session->is_programmed));
}

bool pnl_is_served_step(const struct pnl_step *step)
{
    return step->kind == PNL_STEP_EXPECT || step->kind == PNL_STEP_SILENCE ||
           step->kind == PNL_STEP_WAIT || step->kind == PNL_STEP_IGNORE ||
           step->kind == PNL_STEP_NEVER || step->kind == PNL_STEP_ROUND;
}

static struct watch start_watch(struct pnl_session *session, int64_t patience_us)
{
    int64_t now_us = pnl_session_now(session);
    return (struct watch){session, patience_us, now_us, now_us, .heard = 0};
}

/* A request with another behind it has timed out already. False if the guard objects. */
static bool answer(struct watch *watch)
{
    struct pnl_session *session = watch->session;
    struct pnl_message reply;
    bool is_due = watch->is_unanswered && session->inbox.length == 0;
    watch->is_unanswered = false;
    return !is_due || !serving(session)->answer(pnl_judge_model(session->judge), &reply) ||
           pnl_session_send(session, reply.bytes, reply.length, NULL);
}

/* Listens until the inbox holds more than `held` bytes. The slices tell the judge when nothing
 * came. */
static bool await_request(struct pnl_session *session, size_t held, int64_t deadline_us)
{
    int64_t slack_us = pnl_link_slack_us(&session->options->settings);
    for (int64_t slice_us = 0; session->inbox.length == held; slice_us = slack_us) {
        int64_t before_us = pnl_session_now(session);
        if (before_us >= deadline_us || pnl_session_is_halted(session)) {
            return false;
        }
        pnl_session_listen(session, pnl_earlier(deadline_us, before_us + slice_us));
        if (session->heard_us < before_us && session->inbox.length == held) {
            serving(session)->quiet(pnl_judge_model(session->judge), before_us);
        }
        if (before_us - session->heard_us > 2 * slack_us) {
            pnl_judge_idle(session->judge, before_us);
        }
    }
    return true;
}

bool pnl_serve_await_start(struct pnl_session *session)
{
    int64_t ready_us = pnl_settings_time_us(&session->options->settings, PNL_SET_READY_MS);
    if (!pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS)) {
        await_request(session, 0, session->restarted_us + ready_us);
    }
    session->restarted_us = -PNL_NEVER;
    return !pnl_session_is_halted(session);
}

/*
 * In real time, a request that crossed the restart would be taken for the first one after it. A
 * panel that waits for an answer sends none.
 */
void pnl_serve_before_restart(struct pnl_session *session)
{
    struct pnl_message reply;
    pnl_session_listen(session, pnl_session_now(session));
    if (!pnl_session_can(session, PNL_CAN_ADVANCE) &&
        !serving(session)->answer(pnl_judge_model(session->judge), &reply)) {
        await_request(session, session->inbox.length, pnl_session_now(session) + NEXT_REQUEST_US);
    }
    pnl_buffer_clear(&session->inbox);
}

/* Answers the last request, and takes the next thing that the panel sends. */
static bool hear_next(struct watch *watch, int64_t deadline_us)
{
    struct pnl_session *session = watch->session;
    if (!answer(watch) || !await_request(session, 0, deadline_us)) {
        return false;
    }
    session->restarted_us = -PNL_NEVER;
    watch->request = ((const struct pnl_heard *)session->inbox.data)->message;
    pnl_buffer_drop_front(&session->inbox, sizeof(struct pnl_heard));
    watch->is_unanswered = true;
    watch->last_us = pnl_session_now(session);
    watch->heard++;
    return true;
}

/* False once whatever the panel means to send must have come. */
static bool hear_within_rounds(struct watch *watch)
{
    struct pnl_session *session = watch->session;
    const struct pnl_settings *settings = &session->options->settings;
    struct pnl_pace pace = serving(session)->pace(pnl_judge_model(session->judge));
    int64_t wait_us = watch->patience_us + pnl_scaled(pace.longest_wait_us, settings->time_scale);
    if (pace.requests == 0) {
        wait_us = pnl_later(wait_us, pnl_settings_time_us(settings, PNL_SET_READY_MS));
    }
    bool has_gone_round = watch->heard >= ROUNDS * pace.requests;
    int64_t deadline_us = (has_gone_round ? watch->start_us : watch->last_us) + wait_us;
    return answer(watch) && pnl_session_now(session) < deadline_us && hear_next(watch, deadline_us);
}

static bool was_cut_short(const struct pnl_session *session)
{
    return pnl_session_is_halted(session) || session->unmet.text[0] != '\0';
}

static enum pnl_outcome finish(struct watch *watch)
{
    return answer(watch) && !was_cut_short(watch->session) ? PNL_STEP_DONE : PNL_STEP_HALTED;
}

static bool is_answered_by_case(const struct pnl_step *step, size_t steps_after)
{
    size_t next = steps_after > 0 && step[1].kind == PNL_STEP_WAIT ? 2 : 1;
    return next <= steps_after &&
           (step[next].kind == PNL_STEP_SEND || step[next].kind == PNL_STEP_IGNORE);
}

static enum pnl_outcome expect(struct pnl_session *session, const struct pnl_step *step, bool holds)
{
    struct watch watch = start_watch(session, pnl_session_patience_us(session));
    struct pnl_message nearest = {0};
    size_t best = 0;
    session->has_seen = true;
    while (hear_within_rounds(&watch)) {
        size_t agreement = pnl_step_agreement(session, step, &watch.request);
        if (agreement == SIZE_MAX && (!holds || session->inbox.length == 0)) {
            return holds ? PNL_STEP_DONE : finish(&watch);
        }
        if (agreement >= best) {
            best = agreement;
            nearest = watch.request;
        }
    }
    if (was_cut_short(session)) {
        return PNL_STEP_HALTED;
    }
    if (session->result->test->is_judged) {
        pnl_error_set(&session->unmet, "line %u: the panel did not send this request", step->line);
        return PNL_STEP_UNMET;
    }
    return pnl_step_is_missing(session, step,
                               watch.heard > 0
                                   ? "this request did not come; in the nearest, "
                                   : "no request came in time; --time-scale allows more",
                               &nearest);
}

/* A `never` line forbids its message, and a `silence` line forbids every message. */
static enum pnl_outcome forbid(struct pnl_session *session, const struct pnl_step *step)
{
    struct watch watch = start_watch(session, pnl_session_reply_us(session));
    while (hear_within_rounds(&watch)) {
        if (!step->message || pnl_step_agreement(session, step, &watch.request) == SIZE_MAX) {
            return pnl_case_hears_too_much(session, "the panel should not have sent this",
                                           watch.request.bytes, watch.request.length);
        }
    }
    session->has_seen = true;
    /* No fence can be sent here, so other requests must show that the panel is still alive. */
    if (watch.heard == 0 && !may_have_nothing_to_ask(session)) {
        pnl_session_unseen(
            session, "line %u: no request came at all, as from a panel that has hung", step->line);
    }
    return finish(&watch);
}

static enum pnl_outcome await_round(struct pnl_session *session)
{
    struct watch watch = start_watch(session, pnl_session_patience_us(session));
    struct pnl_error unheard;
    size_t count = 0;
    do {
        count = serving(session)->steady_requests(pnl_judge_model(session->judge), &unheard);
    } while (*unheard.text && hear_within_rounds(&watch));
    session->has_seen |= count > 0;
    if (count == 0) {
        pnl_session_unseen(session, "no request is known to be sent all the time; give --project");
    }
    if (!*unheard.text || was_cut_short(session)) {
        return finish(&watch);
    }
    struct pnl_error text;
    pnl_error_set(&text, "%.500s; --time-scale allows a slower pace", unheard.text);
    return pnl_case_fails(session, (struct pnl_stored_finding){.kind = PNL_MISSING,
                                                               .text = text.text,
                                                               .offset = PNL_NO_OFFSET});
}

/* The requests that come meanwhile are judged, and then left to time out. */
static enum pnl_outcome ignore_for(struct pnl_session *session, int64_t time_us)
{
    int64_t end_us = pnl_session_now(session) + time_us;
    session->result->waited_us += time_us;
    do {
        pnl_buffer_clear(&session->inbox);
    } while (await_request(session, 0, end_us));
    return pnl_session_is_halted(session) ? PNL_STEP_HALTED : PNL_STEP_DONE;
}

enum pnl_outcome pnl_serve_step(struct pnl_session *session, const struct pnl_step *step,
                                size_t steps_after)
{
    if (!pnl_serve_await_start(session)) {
        return PNL_STEP_HALTED;
    }
    struct watch watch = start_watch(session, 0);
    /* A panel may keep real time under any scale, so an answer that is in time must stay so. */
    bool delays_answer = steps_after > 0 && step[1].kind == PNL_STEP_SEND;
    int64_t wait_us = pnl_scaled(step->time_us, session->options->settings.time_scale);
    int64_t end_us =
        watch.start_us + (delays_answer ? pnl_earlier(wait_us, step->time_us) : wait_us);
    switch (step->kind) {
    case PNL_STEP_EXPECT:
        return expect(session, step, is_answered_by_case(step, steps_after));
    case PNL_STEP_ROUND:
        return await_round(session);
    case PNL_STEP_WAIT:
        session->result->waited_us += end_us - watch.start_us;
        while (pnl_session_now(session) < end_us && hear_next(&watch, end_us)) {
        }
        return finish(&watch);
    case PNL_STEP_IGNORE:
        return wait_us > 0 ? ignore_for(session, wait_us) : PNL_STEP_DONE;
    default:
        return forbid(session, step);
    }
}

bool pnl_serve_next(struct pnl_session *session, size_t skipped, struct pnl_message *request)
{
    struct watch watch = start_watch(session, pnl_session_patience_us(session));
    while (hear_within_rounds(&watch)) {
        if (watch.heard > skipped && session->inbox.length == 0) {
            *request = watch.request;
            return true;
        }
    }
    return false;
}

bool pnl_serve_until_heard(struct pnl_session *session, int64_t patience_us,
                           struct pnl_buffer *heard)
{
    struct pnl_pace pace = serving(session)->pace(pnl_judge_model(session->judge));
    struct watch watch = start_watch(session, 0);
    int64_t deadline_us = watch.start_us + patience_us + pace.longest_wait_us;
    pnl_session_use_link_settings(session, pnl_judge_link_settings(session->judge));
    if (may_have_nothing_to_ask(session)) {
        return !pnl_session_is_halted(session);
    }
    bool is_found = false;
    while ((!is_found || session->inbox.length > 0) && pnl_session_now(session) < deadline_us &&
           hear_next(&watch, deadline_us)) {
        is_found |= watch.request.damage == PNL_INTACT;
        if (heard && heard->length < HEARD_LIMIT) {
            pnl_buffer_add(heard, watch.request.bytes, watch.request.length);
        }
    }
    answer(&watch);
    return is_found && !pnl_session_is_halted(session);
}
