/*
 * The project check finds out whether a panel holds the test project, as --have says that it does.
 * It runs the cases of corpus/PROTOCOL/project-check.txt, whose form is in docs/architecture.md.
 */
#ifndef PNL_CONFORMANCE_RUNNER_PROJECT_CHECK_H
#define PNL_CONFORMANCE_RUNNER_PROJECT_CHECK_H

#include "conformance/runner/session.h"

/*
 * Call it after the greeting, even one that failed, since a Modbus master without a project is
 * silent. `stop` has the greeting's error or is empty, and is left saying why the work cannot go
 * on.
 *
 * Returns true only if the test project is plainly absent. `message` then says what was looked for
 * and how to load it, and the session goes on without the project.
 */
bool pnl_test_project_is_absent(struct pnl_session *session, struct pnl_error *stop,
                                struct pnl_error *message);

#endif
