/* A step is one line of a case. These functions carry out each kind, for case.c. */
#ifndef PNL_CONFORMANCE_RUNNER_STEPS_H
#define PNL_CONFORMANCE_RUNNER_STEPS_H

#include "conformance/runner/session_state.h"

struct pnl_comparison;

/* expect.c */
/* Returns what the case says as a rule, under which its own checks are reported. */
struct pnl_rule pnl_case_rule(const struct pnl_case *test);
/* These two record that the panel broke that rule, and return PNL_STEP_FAILED. */
enum pnl_outcome pnl_case_fails(struct pnl_session *session, struct pnl_stored_finding finding);
enum pnl_outcome pnl_case_hears_too_much(struct pnl_session *session, const char *text,
                                         const uint8_t *bytes, size_t length);
enum pnl_outcome pnl_expect_reply(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_expect_silence(struct pnl_session *session, const struct pnl_step *step);
/* Fails the case if a reply went on past what its '<' lines expected. */
enum pnl_outcome pnl_expect_all_claimed(struct pnl_session *session);
/* Returns how many leading bytes of the message suit the step, or SIZE_MAX if all of it does. */
size_t pnl_step_agreement(struct pnl_session *session, const struct pnl_step *step,
                          const struct pnl_message *message);
/* Reports that the step's message did not come. `nearest` is what came closest, or is empty. */
enum pnl_outcome pnl_step_is_missing(struct pnl_session *session, const struct pnl_step *step,
                                     const char *cause, const struct pnl_message *nearest);

/* serve.c, for a panel that sends the requests */
bool pnl_is_served_step(const struct pnl_step *step);
enum pnl_outcome pnl_serve_step(struct pnl_session *session, const struct pnl_step *step,
                                size_t steps_after);

/* undo.c. A `keep` line and an `undo` line each add to the list that pnl_put_back works off. */
bool pnl_keep(struct pnl_session *session, struct pnl_buffer *undos, const struct pnl_step *step);
bool pnl_defer(struct pnl_buffer *undos, const struct pnl_step *step);
void pnl_put_back(struct pnl_session *session, const struct pnl_buffer *pending, bool is_in_step);
void pnl_note_unrestored(struct pnl_session *session, const char *text);

/* control_steps.c */
/* Returns the outcome of a step that the control has answered so. A refusal skips the case. */
enum pnl_outcome pnl_control_outcome(struct pnl_session *session, enum pnl_control_result result);
/* Makes sure that the panel is up and has had all commands, since the control bypasses the link. */
bool pnl_session_catch_up(struct pnl_session *session);
enum pnl_outcome pnl_state_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_set_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_object_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_power_step(struct pnl_session *session);

/* judged_control.c */
/* Gives the panel time to act on everything so far, and tells the judge that it has. */
bool pnl_settle_judged(struct pnl_session *session);
/* The control must have the lines for the step. */
enum pnl_outcome pnl_judged_touch_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_known_state_step(struct pnl_session *session);

/* view.c. If the screen cannot be read, it leaves `screen` empty and says why. */
enum pnl_outcome pnl_session_view(struct pnl_session *session, struct pnl_image *screen,
                                  struct pnl_error *why);

/* pictures.c */
/* Returns what the paths of the three pictures start with, or NULL if they were not saved. */
const char *pnl_save_comparison(struct pnl_session *session,
                                const struct pnl_comparison *comparison);
/* Returns the picture's path, or NULL if it was not saved. */
const char *pnl_save_expected(struct pnl_session *session, const struct pnl_image *image);
void pnl_save_screenshot(struct pnl_session *session);

/* touch_input.c */
enum pnl_outcome pnl_touch_input_step(struct pnl_session *session, const struct pnl_step *step);
/* Ends a touch that the case has left open. */
void pnl_end_touch_input(struct pnl_session *session);
bool pnl_tell_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_ask_step(struct pnl_session *session, const struct pnl_step *step);
enum pnl_outcome pnl_ask_operator(struct pnl_session *session, const char *question,
                                  const struct pnl_image *picture);

/* screen.c. It takes neighbouring steps together, so that the screen is read only once. */
enum pnl_outcome pnl_expect_screen(struct pnl_session *session, const struct pnl_step *steps,
                                   size_t count);

#endif
