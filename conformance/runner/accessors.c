/* These functions are how code outside the runner reads and adjusts a session. */
#include "conformance/runner/session_state.h"

const struct pnl_run_options *pnl_session_options(const struct pnl_session *session)
{
    return session->options;
}

const struct pnl_protocol *pnl_session_protocol(const struct pnl_session *session)
{
    return session->protocol;
}

struct pnl_report *pnl_session_report(const struct pnl_session *session)
{
    return session->report;
}

struct pnl_link *pnl_session_link(const struct pnl_session *session)
{
    return session->link;
}

struct pnl_judge *pnl_session_judge(const struct pnl_session *session)
{
    return session->judge;
}

struct pnl_guard *pnl_session_guard(struct pnl_session *session)
{
    return &session->guard;
}

struct pnl_line_times pnl_session_times(const struct pnl_session *session)
{
    return (struct pnl_line_times){session->byte_us, session->heard_us, session->line_free_us};
}

struct pnl_exchange_log pnl_session_log(const struct pnl_session *session)
{
    return (struct pnl_exchange_log){
        .unmet = session->unmet.text,
        .rules_noted = session->rules_noted,
        .bindings = &session->bindings,
        .unread = session->inbox.length > 0 ? session->inbox.data : NULL,
        .answer_bytes = &session->answer_bytes,
        .first_answer = &session->first_answer,
        .last_request = &session->last_request,
        .query_reply = &session->query_reply,
        .line = session->line,
        .sent_count = session->sent_count,
        .heard_count = session->heard_count,
    };
}

void pnl_session_clear_log(struct pnl_session *session)
{
    session->rules_noted = (pnl_rule_set){0};
    session->unmet.text[0] = '\0';
}

void pnl_session_use_report(struct pnl_session *session, struct pnl_report *report)
{
    session->report = report;
}

void pnl_session_retry_captures(struct pnl_session *session)
{
    session->no_captures.text[0] = '\0';
}
