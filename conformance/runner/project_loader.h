/*
 * The project loader gives a target the project that each case needs, with the control channel's
 * `project` line: the test project, one with the case's own objects and values, or the user's
 * again.
 */
#ifndef PNL_CONFORMANCE_RUNNER_PROJECT_LOADER_H
#define PNL_CONFORMANCE_RUNNER_PROJECT_LOADER_H

#include "conformance/runner/session_state.h"

#include <limits.h>

enum pnl_held_project {
    PNL_HOLDS_USERS_PROJECT, /* Without --project or --have test-project, that is an empty one. */
    PNL_HOLDS_TEST_PROJECT,
    PNL_HOLDS_CASES_PROJECT,
};

/* Start with it all zero, except for the first three members. */
struct pnl_project_loader {
    struct pnl_session *session;
    const struct pnl_project *users_project; /* What the target holds at the start, or NULL. */
    bool is_users_a_folder;                  /* It came from --project. */

    enum pnl_held_project held;
    uint32_t lost_assets; /* Those that went with the first project, and cannot be put back. */
    size_t opening;       /* The session's count of openings when `held` was set. */
    struct pnl_project test_project;
    struct pnl_project test_pictures; /* The test project without its objects. */
    struct pnl_project written;       /* The folder as it was read back, for the judge. */
    char folder[PATH_MAX];            /* Empty if there is none. */
};

/* A Modbus master without a project has nothing to ask, so its cases need the test project too. */
bool pnl_case_needs_test_project(const struct pnl_case *test);

/* session.h has the other functions. This is pnl_project_loader_destroy for one on the stack. */
void pnl_project_loader_free(struct pnl_project_loader *loader);

#endif
