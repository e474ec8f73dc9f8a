/*
 * This is the inside of a session, and the exchanges that only the runner makes. The files are
 * named in the order of their calls: each calls only those before it.
 */
#ifndef PNL_CONFORMANCE_RUNNER_SESSION_STATE_H
#define PNL_CONFORMANCE_RUNNER_SESSION_STATE_H

#include "conformance/runner/exchange.h"
#include "conformance/runner/precheck.h"

struct pnl_session {
    struct pnl_run_options *options;
    const struct pnl_protocol *protocol;
    struct pnl_report *report;
    struct pnl_link *link;
    struct pnl_judge *judge;
    struct pnl_guard guard;
    struct pnl_line serial_line;  /* How the link is set now. */
    struct pnl_link_fault fault;  /* The latest one. */
    struct pnl_error no_captures; /* Why the screen cannot be captured, once that has failed. */
    int64_t byte_us;              /* These three are described in pnl_line_times. */
    int64_t heard_us;
    int64_t line_free_us;
    int64_t controlled_us;    /* When the control last changed the panel. */
    int64_t restarted_us;     /* When it last loaded a project or cut the power. */
    int64_t listened_us;      /* When the link was last read. */
    size_t unconfirmed_bytes; /* What a judged case has sent since the last reply. */
    size_t openings;    /* How often the target was opened. Each time, it may have started anew. */
    bool is_programmed; /* The panel holds a project that was made for one case. */
    size_t sent_count;
    size_t heard_count;

    /* The case that is running. */
    struct pnl_result *result; /* NULL between cases. */
    unsigned line;
    bool is_cleaning_up;
    bool is_capturing;    /* A capture's commands pass the guard, and stay out of the transcript. */
    bool is_pressed;      /* The control is holding a touch. */
    bool is_settled;      /* A judged case has let the panel act on all that it had sent by then. */
    size_t settled_count; /* The `sent_count` of that moment. */
    bool has_seen;        /* Something has shown the behaviour under test. */
    struct pnl_error unseen; /* The first thing that could not be checked, or empty. */
    struct pnl_error unmet;  /* Why the case cannot go on, though nothing is wrong. */
    pnl_rule_set rules_noted;
    struct pnl_bindings bindings;

    /* What the panel sent, other than answers to the runner's own queries. */
    struct pnl_buffer inbox;     /* Holds pnl_heard. */
    struct pnl_buffer unclaimed; /* The rest of a message that a '<' line took only part of. */
    bool skips_rest;             /* A line that ends in ... has taken the start of a long reply. */
    struct pnl_buffer answer_bytes;
    struct pnl_message first_answer;

    struct pnl_message last_request;
    uint16_t asked_header; /* The header or slave id with which the case last sent something. */

    /* The runner's own latest query. */
    uint32_t query_tag;
    bool is_query_answered;
    struct pnl_message query_reply; /* Of a long reply, the last piece. */
    struct pnl_buffer query_bytes;  /* All the pieces. */
};

/* session.c */
bool pnl_session_can(const struct pnl_session *session, unsigned abilities);
/* Takes over a link that has just been opened. */
void pnl_session_use_link(struct pnl_session *session, struct pnl_link *link);
/* Notes that something could not be checked. The case is then unverified at best. */
void pnl_session_unseen(struct pnl_session *session, const char *format, ...) PNL_PRINTF(2, 3);
void pnl_session_add_finding(struct pnl_session *session, struct pnl_stored_finding finding);
/* Gives the judge what one read brings. False once the deadline has passed or the run halts. */
bool pnl_session_listen(struct pnl_session *session, int64_t deadline_us);

/* query.c, after send.c */
/* Returns when the waits that the manual demands will allow a fence. */
int64_t pnl_session_fence_ready_us(const struct pnl_session *session);
/* Sends a fence, and does not wait for its answer. */
bool pnl_session_ask_fence(struct pnl_session *session);
/* Asks and waits. True if the reply, in `query_reply`, has the form of the answer. */
bool pnl_session_query(struct pnl_session *session, const struct pnl_message *request);

/* serve.c, after expect.c */
/* Does what pnl_session_find_panel does, for a panel that asks: waits for an intact request. */
bool pnl_serve_until_heard(struct pnl_session *session, int64_t patience_us,
                           struct pnl_buffer *heard);
/* Takes in what a panel that asks has sent, and leaves it waiting for an answer if it can. */
void pnl_serve_before_restart(struct pnl_session *session);
/* Waits until a panel that asks has been heard since its restart, or has had its time to start. */
bool pnl_serve_await_start(struct pnl_session *session);

/* diagnose.c */
/* Says why `heard`, which may be empty, is no answer to a poll, and what to check. */
void pnl_session_diagnose(const struct pnl_session *session, const struct pnl_buffer *heard,
                          struct pnl_error *error);

/* power_cycle.c, after search.c */
/* Sends `power`, and tells the judge. */
enum pnl_control_result pnl_session_send_power(struct pnl_session *session);

/* recover.c */
/* Finds the panel after a failure. If even a power cycle does not help, it stops the run. */
bool pnl_session_recover(struct pnl_session *session);

#endif
