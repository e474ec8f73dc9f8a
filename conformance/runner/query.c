/* A query is a request that the runner makes for itself, such as a fence. No step sees its reply.
 */
#include "conformance/runner/session_state.h"

#include <string.h>

bool pnl_session_frame(const struct pnl_session *session,
                       const struct pnl_link_settings *link_settings, const struct pnl_body *body,
                       struct pnl_message *request)
{
    return pnl_codec_encode(session->protocol->codec, link_settings, PNL_HOST, body->bytes,
                            body->length, request);
}

int64_t pnl_session_fence_ready_us(const struct pnl_session *session)
{
    struct pnl_message fence;
    pnl_session_frame(session, pnl_judge_link_settings(session->judge),
                      &session->protocol->fences[0], &fence);
    return pnl_judge_ready_us(session->judge, fence.bytes, fence.length, (pnl_rule_set){0});
}

static bool ask(struct pnl_session *session, const struct pnl_message *request)
{
    session->query_tag++;
    session->is_query_answered = false;
    return pnl_session_send(session, request->bytes, request->length, NULL);
}

/* If the fence equalled the last request, a repeated reply could pass for the fence's answer. */
static void choose_fence(const struct pnl_session *session, struct pnl_message *fence)
{
    const struct pnl_message *last = &session->last_request;
    for (size_t i = 0; i < 2; i++) {
        pnl_session_frame(session, pnl_judge_link_settings(session->judge),
                          &session->protocol->fences[i], fence);
        if (fence->length != last->length || memcmp(fence->bytes, last->bytes, last->length) != 0) {
            return;
        }
    }
}

bool pnl_session_ask_fence(struct pnl_session *session)
{
    struct pnl_message fence;
    choose_fence(session, &fence);
    return ask(session, &fence);
}

bool pnl_session_query(struct pnl_session *session, const struct pnl_message *request)
{
    if (!ask(session, request)) {
        return false;
    }
    while (!session->is_query_answered && pnl_judge_awaits_reply(session->judge)) {
        if (!pnl_session_listen(session, pnl_judge_deadline_us(session->judge)) &&
            (pnl_session_is_halted(session) ||
             pnl_session_now(session) >= pnl_judge_deadline_us(session->judge))) {
            break;
        }
    }
    if (!session->is_query_answered && !pnl_session_is_halted(session)) {
        pnl_judge_give_up(session->judge, pnl_session_now(session));
    }
    return session->is_query_answered &&
           session->protocol->codec->answers(request, &session->query_reply);
}

bool pnl_session_fence(struct pnl_session *session)
{
    struct pnl_message fence;
    choose_fence(session, &fence);
    return pnl_session_query(session, &fence);
}

bool pnl_session_settle(struct pnl_session *session)
{
    const struct pnl_judge *judge = session->judge;
    bool can_fence = !pnl_session_serves(session) && !pnl_judge_is_mid_message(judge) &&
                     !pnl_judge_awaits_reply(judge) && !pnl_judge_panel_may_be_deaf(judge) &&
                     pnl_session_fence_ready_us(session) <= pnl_session_now(session);
    return !can_fence || pnl_judge_all_is_confirmed(judge) || pnl_session_fence(session);
}
