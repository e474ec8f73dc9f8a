/* This file sends a message: it waits as the manual demands, asks the guard, and tells the judge.
 */
#include "conformance/runner/session_state.h"

enum { FRESH_READ_US = 100 };

bool pnl_session_passes_guard(struct pnl_session *session,
                              const struct pnl_link_settings *link_settings, const uint8_t *bytes,
                              size_t length)
{
    unsigned allowed =
        pnl_run_permits(session->options) | (session->is_capturing ? PNL_ALLOW_HAZARDOUS : 0);
    struct pnl_guard after = session->guard;
    struct pnl_hazard hazard =
        session->protocol->hazard(&after, link_settings, allowed, bytes, length);
    if (hazard.text) {
        pnl_describe_hazard(&session->unmet, hazard, session->line);
    } else {
        session->guard = after;
    }
    return !hazard.text;
}

/* On a bus, a second request could collide with the first one's reply, or replace it unread. */
static bool await_turn(struct pnl_session *session)
{
    struct pnl_judge *judge = session->judge;
    if (session->protocol->codec->medium == PNL_STREAM || pnl_session_serves(session)) {
        return true;
    }
    while (pnl_judge_awaits_reply(judge) &&
           pnl_session_listen(session, pnl_judge_deadline_us(judge))) {
    }
    if (pnl_judge_awaits_reply(judge) && !pnl_session_is_halted(session)) {
        pnl_judge_give_up(judge, pnl_session_now(session));
    }
    return !pnl_judge_is_mid_message(judge) ||
           pnl_session_sleep(session, session->line_free_us +
                                          pnl_rtu_turnaround_us(&session->options->settings));
}

/* Bytes that are waiting must be judged before the request. A read just made has taken them all. */
static bool await_time(struct pnl_session *session, int64_t until_us)
{
    int64_t now_us = pnl_session_now(session);
    bool is_current = !pnl_target_is_in_process(&session->options->target) &&
                      !session->link->sends_at_once &&
                      session->protocol->codec->medium == PNL_STREAM &&
                      now_us - session->listened_us < FRESH_READ_US && until_us <= now_us;
    return is_current ? !pnl_session_is_halted(session) : pnl_session_sleep(session, until_us);
}

bool pnl_session_send(struct pnl_session *session, const uint8_t *bytes, size_t length,
                      const struct pnl_step *step)
{
    const struct pnl_settings *settings = &session->options->settings;
    pnl_rule_set waived =
        step && !session->is_cleaning_up ? session->result->test->misuses : (pnl_rule_set){0};
    if (!await_turn(session) ||
        !await_time(session,
                    pnl_later(pnl_session_gap_end_us(session),
                              pnl_judge_ready_us(session->judge, bytes, length, waived)))) {
        return false;
    }
    struct pnl_link_settings link_settings = pnl_judge_host_link_settings(session->judge);
    if (!pnl_session_passes_guard(session, &link_settings, bytes, length)) {
        return false;
    }
    pnl_session_use_link_settings(session, &link_settings);
    if (step && !session->is_cleaning_up) {
        pnl_buffer_clear(&session->answer_bytes);
    }
    session->asked_header = step ? link_settings.header : session->asked_header;

    pnl_codec_decode(session->protocol->codec, &link_settings, PNL_HOST, bytes, length,
                     &session->last_request);
    size_t piece = step && step->piece_length > 0 ? step->piece_length : length;
    for (size_t done = 0; done < length; done += piece) {
        piece = piece < length - done ? piece : length - done;
        if (done > 0 &&
            !pnl_session_sleep(session, session->line_free_us +
                                            pnl_scaled(step->time_us, settings->time_scale))) {
            return false;
        }
        int64_t before_us = pnl_session_now(session);
        if (!pnl_session_write(session, bytes + done, piece)) {
            return false;
        }
        pnl_judge_host(session->judge, bytes + done, piece,
                       (struct pnl_span){before_us, session->line_free_us},
                       step ? 0 : session->query_tag);
    }
    if (step && pnl_judge_evidence_limit(session->judge) > session->result->evidence_limit) {
        session->result->evidence_limit = pnl_judge_evidence_limit(session->judge);
    }
    return true;
}

bool pnl_session_render(struct pnl_session *session, const struct pnl_step *step,
                        struct pnl_buffer *bytes)
{
    struct pnl_link_settings link_settings = pnl_judge_host_link_settings(session->judge);
    if (pnl_template_render(bytes, step->message, session->protocol->codec, &link_settings,
                            PNL_HOST, &session->bindings, &session->unmet)) {
        return true;
    }
    pnl_error_prefix(&session->unmet, "line %u: ", step->line);
    return false;
}
