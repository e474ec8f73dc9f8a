/* A conversation with one panel. Every byte passes the hazard guard, the transcript and the judge.
 */
#ifndef PNL_CONFORMANCE_RUNNER_SESSION_H
#define PNL_CONFORMANCE_RUNNER_SESSION_H

#include "conformance/judge/judge.h"
#include "conformance/notation/pattern.h"
#include "conformance/runner/run.h"

struct pnl_comparison;

struct pnl_heard {
    struct pnl_message message;
    enum pnl_role role;
};

struct pnl_session {
    const struct pnl_run_options *options;
    const struct pnl_protocol *protocol;
    struct pnl_report *report;
    struct pnl_link *link;
    struct pnl_judge *judge;
    int64_t byte_us;
    struct pnl_line serial_line;  /* as the link is set now */
    struct pnl_link_fault fault;  /* the latest */
    int64_t heard_us;             /* when the last bytes came */
    int64_t listened_us;          /* when the link was last read */
    int64_t line_free_us;         /* when the last byte written will have left the wire */
    struct pnl_error no_captures; /* why, once one has failed */
    bool is_hurried; /* it keeps no RTU gap after a reply, which a panel need not put up with */
    size_t unconfirmed_bytes; /* that a judged case has sent since the last reply */
    size_t sent_count;        /* of the cases' messages */
    size_t heard_count;       /* of replies, or of a panel's requests */

    /* The case in hand. */
    struct pnl_result *result; /* NULL between cases */
    unsigned line;
    bool is_cleaning_up;
    bool is_capturing;       /* the descriptor is trusted, and what it reads is not kept */
    bool has_seen;           /* something has shown the behaviour under test */
    struct pnl_error unseen; /* the first thing that could not be checked, or empty */
    pnl_rule_set rules_noted;
    struct pnl_guard guard;

    struct pnl_error unmet; /* why the case cannot go on, though nothing is wrong */
    struct pnl_bindings bindings;

    /* What the panel sent, other than answers to the runner's own queries. */
    struct pnl_buffer inbox;
    struct pnl_buffer unclaimed; /* the rest of a message that a '<' line took only part of */
    bool skips_rest;             /* of a long reply, whose start a line has taken with ... */

    /* What came after the case's last '>' line, but for touch events and the answers to fences. */
    struct pnl_buffer answer_bytes;
    struct pnl_message first_answer;

    struct pnl_message last_request;
    uint16_t asked_header; /* of the wire, when the case last sent something */
    uint32_t query_tag;
    bool is_query_answered;
    struct pnl_message query_reply; /* or its last piece */
    struct pnl_buffer query_bytes;  /* of all its pieces */
};

/* session.c */
bool pnl_session_open(struct pnl_session *session, struct pnl_error *error);
/* Makes a judge that follows the settings as they are now. */
bool pnl_session_renew_judge(struct pnl_session *session, struct pnl_error *error);
void pnl_session_close(struct pnl_session *session);
int64_t pnl_session_now(const struct pnl_session *session);
int64_t pnl_session_reply_us(const struct pnl_session *session);
/* How long a silent panel is given. */
int64_t pnl_session_patience_us(const struct pnl_session *session);
bool pnl_session_is_interrupted(const struct pnl_session *session);
/* Interrupted, or the link is lost. */
bool pnl_session_is_halted(const struct pnl_session *session);
void pnl_session_unseen(struct pnl_session *session, const char *format, ...) PNL_PRINTF(2, 3);
void pnl_session_add_finding(struct pnl_session *session, struct pnl_stored_finding finding);
void pnl_session_use_link_settings(struct pnl_session *session,
                                   const struct pnl_link_settings *link_settings);
/* When the silence will have passed that must come before a frame. */
int64_t pnl_session_gap_end_us(const struct pnl_session *session);
/* These two keep the transcript, and leave the judge out. */
bool pnl_session_write(struct pnl_session *session, const uint8_t *bytes, size_t length);
size_t pnl_session_read(struct pnl_session *session, uint8_t *bytes, size_t capacity,
                        int64_t deadline_us);
/* Lets the judge have one read's worth. False once the deadline has passed or the run halts. */
bool pnl_session_listen(struct pnl_session *session, int64_t deadline_us);
bool pnl_session_sleep(struct pnl_session *session, int64_t until_us);

/* send.c. Sends after the waits that the manual demands. `step` may ask for pieces, or be NULL. */
bool pnl_session_send(struct pnl_session *session, const uint8_t *bytes, size_t length,
                      const struct pnl_step *step);

/* If so, the guard takes them as sent. If not, `unmet` says why. */
bool pnl_session_passes_guard(struct pnl_session *session,
                              const struct pnl_link_settings *link_settings, const uint8_t *bytes,
                              size_t length);
/* Appends the step's bytes, framed as the panel now expects. */
bool pnl_session_render(struct pnl_session *session, const struct pnl_step *step,
                        struct pnl_buffer *bytes);

/* query.c */
bool pnl_session_frame(const struct pnl_session *session,
                       const struct pnl_link_settings *link_settings, const struct pnl_body *body,
                       struct pnl_message *request);
/* When the waits that the manual demands will allow a fence. */
int64_t pnl_session_fence_ready_us(const struct pnl_session *session);
bool pnl_session_ask_fence(struct pnl_session *session);
/* Asks and waits. True if the reply, in `query_reply`, has the form of the answer. */
bool pnl_session_query(struct pnl_session *session, const struct pnl_message *request);
bool pnl_session_fence(struct pnl_session *session);
/* Makes sure that the panel has had all commands, unless a fence would disturb the case now. */
bool pnl_session_settle(struct pnl_session *session);

/* search.c */
/*
 * Finds the panel and gets in step, whatever came before. While cleaning up, it also tries the
 * wire that the run began with. `heard` may be NULL.
 */
bool pnl_session_find_panel(struct pnl_session *session, int64_t patience_us,
                            struct pnl_buffer *heard);

/* power_cycle.c. The second finds the panel afterwards too. */
bool pnl_run_reset_command(struct pnl_session *session, struct pnl_error *error);
bool pnl_session_power_cycle(struct pnl_session *session, struct pnl_error *error);

/* recover.c */
bool pnl_session_resync(struct pnl_session *session);
/* Resynchronises only if the panel may be away. */
bool pnl_session_await_return(struct pnl_session *session);
bool pnl_session_close_exchange(struct pnl_session *session);
/* After a failure. If even a power cycle does not help, it stops the run. */
bool pnl_session_recover(struct pnl_session *session);

/* undo.c. The first two add to the list that the third works off. */
bool pnl_keep(struct pnl_session *session, struct pnl_buffer *undos, const struct pnl_step *step);
bool pnl_defer(struct pnl_buffer *undos, const struct pnl_step *step);
void pnl_put_back(struct pnl_session *session, const struct pnl_buffer *pending, bool is_in_step);
void pnl_note_unrestored(struct pnl_session *session, const char *text);

/* greet.c */
/* Says why `heard`, which may be nothing, is no answer to a poll, and what to check. */
void pnl_session_diagnose(const struct pnl_session *session, const struct pnl_buffer *heard,
                          struct pnl_error *error);
bool pnl_session_hears_itself(const struct pnl_session *session, const struct pnl_buffer *heard);
bool pnl_session_greet(struct pnl_session *session, struct pnl_error *error);

/* expect.c */
enum pnl_outcome { PNL_STEP_DONE, PNL_STEP_FAILED, PNL_STEP_UNMET, PNL_STEP_HALTED };
enum pnl_outcome pnl_expect_reply(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_expect_silence(struct pnl_session *session, const struct pnl_step *step);
/* How many leading bytes of the message suit the step, or SIZE_MAX if it is the one expected. */
size_t pnl_step_agreement(struct pnl_session *session, const struct pnl_step *step,
                          const struct pnl_message *message);
/* `nearest` is what came closest, or is empty. */
enum pnl_outcome pnl_step_is_missing(struct pnl_session *session, const struct pnl_step *step,
                                     const char *cause, const struct pnl_message *nearest);
enum pnl_outcome pnl_expect_all_claimed(struct pnl_session *session);
enum pnl_outcome pnl_expect_state(struct pnl_session *session, const struct pnl_step *step);
struct pnl_rule pnl_case_rule(const struct pnl_case *test);
/* Remarks that the case's own rule is broken. */
enum pnl_outcome pnl_case_fails(struct pnl_session *session, struct pnl_stored_finding finding);
enum pnl_outcome pnl_case_hears_too_much(struct pnl_session *session, const char *text,
                                         const uint8_t *bytes, size_t length);

/* judged.c. Sends, and awaits the reply; where the manual leaves that open, gets back in step. */
enum pnl_outcome pnl_send_judged(struct pnl_session *session, const uint8_t *bytes, size_t length,
                                 const struct pnl_step *step);

/* serve.c, for a panel that sends the requests. */
bool pnl_session_serves(const struct pnl_session *session);
bool pnl_is_served_step(const struct pnl_step *step);
enum pnl_outcome pnl_serve_step(struct pnl_session *session, const struct pnl_step *step,
                                size_t steps_after);
/* Answers `skipped` requests, and gives the next one, unanswered. */
bool pnl_serve_next(struct pnl_session *session, size_t skipped, struct pnl_message *request);
/* As pnl_session_find_panel: waits for a sound request. */
bool pnl_serve_until_heard(struct pnl_session *session, int64_t patience_us,
                           struct pnl_buffer *heard);

/* screen.c. Takes neighbouring screen steps together, as one look serves them all. */
enum pnl_outcome pnl_expect_screen(struct pnl_session *session, const struct pnl_step *steps,
                                   size_t count);

/* view.c. Where the screen cannot be had, leaves it empty and says why. */
enum pnl_outcome pnl_session_view(struct pnl_session *session, struct pnl_image *screen,
                                  struct pnl_error *why);

/* pictures.c. The first returns the start of its paths and the second its path; NULL if unsaved. */
const char *pnl_save_comparison(struct pnl_session *session,
                                const struct pnl_comparison *comparison);
const char *pnl_save_expected(struct pnl_session *session, const struct pnl_image *image);
void pnl_save_screenshot(struct pnl_session *session);

/* hands.c */
bool pnl_touch_input_step(struct pnl_session *session, const struct pnl_step *step);
bool pnl_tell_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_ask_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_ask_operator(struct pnl_session *session, const char *question,
                                  const struct pnl_image *picture);

/* precheck.c */
/* The settings, but with the one that decides the mode changed to what `link_settings`, if any,
 * has. */
struct pnl_settings pnl_settings_as_measured(const struct pnl_settings *settings,
                                             const struct pnl_link_settings *link_settings);
/* All of them for the oracle, which nothing can harm. */
unsigned pnl_run_permits(const struct pnl_run_options *options);
void pnl_describe_hazard(struct pnl_error *text, struct pnl_hazard hazard, unsigned line);
/* Says why the case cannot run, if so. `link_settings` is the one in force, or NULL for the
 * settings'. */
bool pnl_case_can_run(const struct pnl_case *test, const struct pnl_run_options *options,
                      const struct pnl_link_settings *link_settings, struct pnl_buffer *reason);

/* case.c */
void pnl_begin_case(struct pnl_session *session, struct pnl_result *result);
void pnl_run_case(struct pnl_session *session, struct pnl_result *result);

#endif
