/*
 * A session is a conversation with one panel. Every byte of it passes the hazard guard, the
 * transcript and the judge. This header runs whole cases; exchange.h sends single messages.
 */
#ifndef PNL_CONFORMANCE_RUNNER_SESSION_H
#define PNL_CONFORMANCE_RUNNER_SESSION_H

#include "conformance/judge/judge.h"
#include "conformance/runner/run.h"

struct pnl_session;

/*
 * The options and the report must outlive the session, which adjusts the options to what the target
 * says of itself. Returns NULL if memory runs out.
 */
struct pnl_session *pnl_session_create(struct pnl_run_options *options, struct pnl_report *report);
/* Closes the link too. Takes NULL. */
void pnl_session_destroy(struct pnl_session *session);

/* Opens the target, and only then closes the link that was open before. */
bool pnl_session_open(struct pnl_session *session, struct pnl_error *error);
void pnl_session_close(struct pnl_session *session);
/* Finds the panel on a link that is open. If there is none, `error` says what to check. */
bool pnl_session_greet(struct pnl_session *session, struct pnl_error *error);
/* Makes a new judge that follows the settings as they are now. */
bool pnl_session_renew_judge(struct pnl_session *session, struct pnl_error *error);

/* Runs the case of `result`, puts back what it changed, and gives the verdict. */
void pnl_run_case(struct pnl_session *session, struct pnl_result *result);
/* Later findings and errors go into this report. */
void pnl_session_use_report(struct pnl_session *session, struct pnl_report *report);
/* After a screen capture has failed, no other is tried until this is called. */
void pnl_session_retry_captures(struct pnl_session *session);

/* Gets back in sync with the panel, whatever was sent before. */
bool pnl_session_resync(struct pnl_session *session);
/* Whether there is a reset command, a control channel with `power`, or a dead program to restart.
 */
bool pnl_session_can_power_cycle(const struct pnl_session *session);
/* Uses one of those, and finds the panel afterwards. */
bool pnl_session_power_cycle(struct pnl_session *session, struct pnl_error *error);

/*
 * A project loader gives the target the project that a case needs, exactly as `run` would. It needs
 * pnl_run_can_load_projects. Create it while the target holds the project of the options.
 */
struct pnl_project_loader;
struct pnl_project_loader *pnl_project_loader_create(struct pnl_session *session);
/*
 * If the case cannot have its project, appends the reason and returns false. If the panel is lost
 * on the way, it also stops the run.
 */
bool pnl_load_project_for(struct pnl_project_loader *loader, const struct pnl_case *test,
                          struct pnl_buffer *reason);
/* The project on the target may be damaged, so the next case gets it anew. */
void pnl_project_loader_doubt(struct pnl_project_loader *loader);
/* The target was opened again, and is known to have kept its project. */
void pnl_project_loader_trust(struct pnl_project_loader *loader);
/* Gives the target the user's project back, if there is one. */
void pnl_project_loader_restore(struct pnl_project_loader *loader);
/* Removes the folder that the target was last given. */
void pnl_project_loader_remove_files(struct pnl_project_loader *loader);
/* Call it after the session is closed, since the judge uses the loader's projects. Takes NULL. */
void pnl_project_loader_destroy(struct pnl_project_loader *loader);

const struct pnl_run_options *pnl_session_options(const struct pnl_session *session);
const struct pnl_protocol *pnl_session_protocol(const struct pnl_session *session);
struct pnl_report *pnl_session_report(const struct pnl_session *session);
/* These two are NULL while the session is closed. */
struct pnl_link *pnl_session_link(const struct pnl_session *session);
struct pnl_judge *pnl_session_judge(const struct pnl_session *session);

/* Reads the link's clock. */
int64_t pnl_session_now(const struct pnl_session *session);
/* Whether the panel sends the requests, as a Modbus master does, and the session answers them. */
bool pnl_session_serves(const struct pnl_session *session);
bool pnl_session_is_interrupted(const struct pnl_session *session);
/* Returns why the control channel has failed, or NULL. That is never held against the panel. */
const char *pnl_session_control_error(const struct pnl_session *session);
/* Whether the user has interrupted the run, or the link or the control channel is lost. */
bool pnl_session_is_halted(const struct pnl_session *session);

#endif
