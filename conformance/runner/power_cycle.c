/* A power cycle runs the user's reset command, and finds the panel afterwards. */
#include "conformance/runner/session_state.h"

#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"

#include <fcntl.h>
#include <unistd.h>

#define RETRY_US (100 * PNL_MS)
#define RESET_COMMAND_LIMIT_US (120 * PNL_SECOND)

bool pnl_session_cut_power(struct pnl_session *session, struct pnl_error *error)
{
    char *const arguments[] = {"/bin/sh", "-c", (char *)session->options->reset_command, NULL};
    struct pnl_child child = {.has_own_group = true};
    int nothing[2] = {-1, -1};
    bool has_pipe = pipe2(nothing, O_CLOEXEC) == 0;
    close(nothing[1]);
    /* Its output must not end up inside a report on ours. */
    bool ok = pnl_child_start(&child, arguments, has_pipe ? nothing[0] : -1, STDERR_FILENO, error);
    close(nothing[0]);
    int64_t deadline_us = pnl_monotonic_us() + RESET_COMMAND_LIMIT_US;
    while (ok && !pnl_child_wait(&child, pnl_monotonic_us() + RETRY_US)) {
        if (pnl_monotonic_us() > deadline_us || pnl_session_is_interrupted(session)) {
            pnl_child_stop(&child);
            return PNL_FAIL(error, "the reset command did not finish");
        }
    }
    if (ok && !pnl_child_succeeded(&child)) {
        pnl_child_describe_end(&child, error);
        pnl_error_prefix(error, "the reset command ");
        return false;
    }
    return ok;
}

/* A USB port or a TCP server may vanish with the power, and take a while to come back. */
static bool reopen(struct pnl_session *session, int64_t deadline_us, struct pnl_error *error)
{
    const struct pnl_run_options *options = session->options;
    pnl_link_hang_up(&session->link);
    for (;;) {
        struct pnl_finding_sink unused = {0};
        struct pnl_link *link =
            pnl_target_open(&options->target, &options->settings, unused, error);
        if (link) {
            pnl_link_close(session->link);
            session->link = link;
            session->serial_line = options->target.line;
            return true;
        }
        if (pnl_monotonic_us() >= deadline_us || pnl_session_is_interrupted(session)) {
            return false;
        }
        usleep((useconds_t)RETRY_US);
    }
}

bool pnl_session_power_cycle(struct pnl_session *session, struct pnl_error *error)
{
    if (!pnl_session_cut_power(session, error)) {
        return false;
    }
    int64_t ready_us = pnl_settings_time_us(&session->options->settings, PNL_SET_READY_MS);
    int64_t deadline_us = pnl_monotonic_us() + ready_us;
    bool is_found = !session->link->is_lost && pnl_session_find_panel(session, ready_us, NULL);
    while (!is_found && session->link->is_lost && pnl_monotonic_us() < deadline_us) {
        if (!reopen(session, deadline_us, error)) {
            pnl_error_prefix(error, "after the reset command: ");
            return false;
        }
        is_found = pnl_session_find_panel(session, ready_us, NULL);
        usleep(is_found ? 0 : (useconds_t)RETRY_US);
    }
    pnl_judge_forget(session->judge);
    return is_found || PNL_FAIL(error, "the panel did not answer after the reset command");
}
