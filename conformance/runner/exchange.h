/*
 * An exchange is one message to the panel and what comes back. The runner builds its steps from
 * these functions, and the fuzzer and the probe use them for what a case cannot express.
 */
#ifndef PNL_CONFORMANCE_RUNNER_EXCHANGE_H
#define PNL_CONFORMANCE_RUNNER_EXCHANGE_H

#include "conformance/notation/pattern.h"
#include "conformance/runner/session.h"

enum pnl_outcome {
    PNL_STEP_DONE,
    PNL_STEP_FAILED,
    PNL_STEP_UNMET,  /* The case cannot go on, though the panel did nothing wrong. */
    PNL_STEP_HALTED, /* The panel did not answer, the link is lost, or the user interrupted. */
};

/* A message from the panel. */
struct pnl_heard {
    struct pnl_message message;
    enum pnl_role role;
};

struct pnl_line_times {
    int64_t byte_us;      /* How long a byte takes on the line. */
    int64_t heard_us;     /* When the last bytes came. */
    int64_t line_free_us; /* When the last byte written will have left the line. */
};

/* What the latest exchanges left behind. The pointers hold until the session is next used. */
struct pnl_exchange_log {
    const char *unmet;        /* Why the case cannot go on. Empty if it can. */
    pnl_rule_set rules_noted; /* The rules for the host that the case broke. */
    const struct pnl_bindings *bindings;
    const struct pnl_heard *unread; /* The oldest message that no step has taken, or NULL. */
    /* What came after the last '>' line, except touch events and the answers to fences. */
    const struct pnl_buffer *answer_bytes;
    const struct pnl_message *first_answer;
    const struct pnl_message *last_request;
    const struct pnl_message *query_reply;
    unsigned line; /* Of the last step that was begun. */
    /* These two count from the start of the session. */
    size_t sent_count;  /* Messages that cases sent. */
    size_t heard_count; /* Replies, or requests from a panel that asks. */
};

struct pnl_line_times pnl_session_times(const struct pnl_session *session);
struct pnl_exchange_log pnl_session_log(const struct pnl_session *session);
/* Empties the log's `unmet` and `rules_noted`. */
void pnl_session_clear_log(struct pnl_session *session);

int64_t pnl_session_reply_us(const struct pnl_session *session);
/* Returns how long a silent panel is given. */
int64_t pnl_session_patience_us(const struct pnl_session *session);
/* Returns when the silence will have passed that must come before a Modbus RTU frame. */
int64_t pnl_session_gap_end_us(const struct pnl_session *session);

/* Between these two calls, what is sent and found belongs to `result`. */
void pnl_begin_case(struct pnl_session *session, struct pnl_result *result);
void pnl_end_case(struct pnl_session *session);

/* The judge sees the following exchanges. */

/* Appends the step's bytes, framed as the panel now expects them. */
bool pnl_session_render(struct pnl_session *session, const struct pnl_step *step,
                        struct pnl_buffer *bytes);
bool pnl_session_frame(const struct pnl_session *session,
                       const struct pnl_link_settings *link_settings, const struct pnl_body *body,
                       struct pnl_message *request);
/* Sends after the waits that the manual demands. `step` may ask for pieces, or be NULL. */
bool pnl_session_send(struct pnl_session *session, const uint8_t *bytes, size_t length,
                      const struct pnl_step *step);
/* Sends, and awaits the reply. Where the manual leaves the reply open, gets back in sync. */
enum pnl_outcome pnl_send_judged(struct pnl_session *session, const uint8_t *bytes, size_t length,
                                 const struct pnl_step *step);
/* Listens until the given time. Returns false if the session halts. */
bool pnl_session_sleep(struct pnl_session *session, int64_t until_us);
/* Sends a fence, and returns whether it was answered. */
bool pnl_session_fence(struct pnl_session *session);
/* Makes sure that the panel has had all commands, unless a fence would disturb the case now. */
bool pnl_session_settle(struct pnl_session *session);
/* Waits for the panel if it may be rebooting. */
bool pnl_session_await_return(struct pnl_session *session);
/* Proves that nothing more is coming, and that the panel is still there. */
bool pnl_session_close_exchange(struct pnl_session *session);
/* For a panel that asks: answers `skipped` requests, and hands over the next one unanswered. */
bool pnl_serve_next(struct pnl_session *session, size_t skipped, struct pnl_message *request);

/* The following go past the judge, but into the transcript. */

bool pnl_session_write(struct pnl_session *session, const uint8_t *bytes, size_t length);
size_t pnl_session_read(struct pnl_session *session, uint8_t *bytes, size_t capacity,
                        int64_t deadline_us);
/* A reply has come, so whatever was written has left the line, however slow its nominal rate. */
void pnl_session_note_line_free(struct pnl_session *session);
/*
 * Finds the panel and gets in sync, whatever came before. While a case cleans up, it also tries the
 * link settings that the run began with. `heard` collects what came, and may be NULL.
 */
bool pnl_session_find_panel(struct pnl_session *session, int64_t patience_us,
                            struct pnl_buffer *heard);
/* Whether `heard` is an echo of the polls. */
bool pnl_session_hears_itself(const struct pnl_session *session, const struct pnl_buffer *heard);
/* Runs the reset command or sends `power`, and does not wait for the panel. */
bool pnl_session_cut_power(struct pnl_session *session, struct pnl_error *error);

/* If the bytes are harmless, the guard takes them as sent. If not, the log's `unmet` says why. */
bool pnl_session_passes_guard(struct pnl_session *session,
                              const struct pnl_link_settings *link_settings, const uint8_t *bytes,
                              size_t length);
/* The guard remembers what was sent, because a command can be spread over several writes. */
struct pnl_guard *pnl_session_guard(struct pnl_session *session);

/* Sets a serial port's rate and framing. The first call loses the link if the port refuses. */
void pnl_session_use_link_settings(struct pnl_session *session,
                                   const struct pnl_link_settings *link_settings);
bool pnl_session_try_line(struct pnl_session *session, const struct pnl_line *line);

#endif
