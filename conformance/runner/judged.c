/* A judged case names no replies, and leaves them to the judge. This file sends its messages. */
#include "conformance/runner/session_state.h"

/* No manual gives the size of a panel's buffer, so little more than this is ever under way. */
enum { UNCONFIRMED_LIMIT = 128 };

static bool await_replies(struct pnl_session *session)
{
    while (pnl_judge_awaits_reply(session->judge) && !pnl_session_is_halted(session)) {
        if (pnl_session_now(session) >= pnl_judge_deadline_us(session->judge)) {
            pnl_judge_give_up(session->judge, pnl_session_now(session));
            return false;
        }
        pnl_session_listen(session, pnl_judge_deadline_us(session->judge));
    }
    return !pnl_session_is_halted(session);
}

enum pnl_outcome pnl_send_judged(struct pnl_session *session, const uint8_t *bytes, size_t length,
                                 const struct pnl_step *step)
{
    struct pnl_judge *judge = session->judge;
    session->unconfirmed_bytes = pnl_judge_all_is_confirmed(judge) ? 0 : session->unconfirmed_bytes;
    if (session->unconfirmed_bytes >= UNCONFIRMED_LIMIT && !pnl_session_settle(session)) {
        return PNL_STEP_HALTED;
    }
    pnl_buffer_clear(&session->inbox);
    if (!pnl_session_send(session, bytes, length, step)) {
        return PNL_STEP_HALTED;
    }
    session->unconfirmed_bytes += length;
    bool is_open = pnl_judge_is_mid_message(judge) || pnl_judge_expects_anything(judge);
    bool is_asked = !is_open && pnl_judge_awaits_reply(judge);
    bool is_in_step = !is_open && await_replies(session);
    session->has_seen |= is_asked && is_in_step;
    if (pnl_result_verdict_for(session->result, PNL_PANEL) == PNL_FAILED) {
        return PNL_STEP_FAILED;
    }
    /* The judge will not see how this ends. */
    if (pnl_judge_is_mid_message(judge) || pnl_judge_awaits_reply(judge)) {
        pnl_judge_excuse_replies(judge);
        pnl_judge_forget(judge);
    }
    return is_in_step || pnl_session_resync(session) ? PNL_STEP_DONE : PNL_STEP_HALTED;
}
