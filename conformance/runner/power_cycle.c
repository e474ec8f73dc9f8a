/* A power cycle runs the user's reset command or sends `power`, and finds the panel afterwards. */
#include "conformance/runner/session_state.h"

#include "conformance/links/child.h"
#include "conformance/links/fd_link.h"

#include <fcntl.h>
#include <unistd.h>

#define RETRY_US (100 * PNL_MS)
#define RESET_COMMAND_LIMIT_US (120 * PNL_SECOND)

static bool run_reset_command(struct pnl_session *session, struct pnl_error *error)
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

enum pnl_control_result pnl_session_send_power(struct pnl_session *session)
{
    struct pnl_control *control = session->link->control;
    /* What the panel sent before the cut must be judged by what held then. */
    pnl_session_listen(session, pnl_session_now(session));
    int64_t start_us = pnl_session_now(session);
    enum pnl_control_result result = control->ops->power(control);
    if (result == PNL_CONTROL_OK) {
        pnl_judge_power_cycle(session->judge,
                              (struct pnl_span){start_us, pnl_session_now(session)});
        session->guard = (struct pnl_guard){.facts = session->guard.facts};
        session->is_pressed = false;
        session->is_settled = false;
    }
    return result;
}

bool pnl_session_can_power_cycle(const struct pnl_session *session)
{
    const struct pnl_target *target = &session->options->target;
    unsigned abilities = session->options->abilities;
    bool can_start_again = target->kind == PNL_TARGET_EXEC &&
                           target->control.kind != PNL_NO_CONTROL && session->link &&
                           session->link->is_lost;
    /* A disposable target is replaced instead. */
    return session->options->reset_command || can_start_again ||
           (abilities & PNL_CAN_POWER && !(abilities & PNL_IS_DISPOSABLE));
}

bool pnl_session_cut_power(struct pnl_session *session, struct pnl_error *error)
{
    if (session->options->reset_command) {
        return run_reset_command(session, error);
    }
    /* A program that has died cannot be told, but opening it again restarts it just as well. */
    if (!session->link->is_lost && pnl_session_send_power(session) == PNL_CONTROL_REFUSED) {
        return PNL_FAIL(error, "%s", session->link->control->why.text);
    }
    return !pnl_session_control_error(session) ||
           PNL_FAIL(error, "%s", pnl_session_control_error(session));
}

/* A USB port or a TCP server may vanish with the power, and take a while to come back. */
static bool reopen(struct pnl_session *session, int64_t deadline_us, struct pnl_error *error)
{
    struct pnl_run_options *options = session->options;
    options->target.start_us = pnl_session_now(session);
    pnl_link_hang_up(&session->link);
    for (;;) {
        struct pnl_finding_sink unused = {0};
        struct pnl_link *link =
            pnl_target_open(&options->target, &options->settings, unused, error);
        if (link) {
            pnl_session_use_link(session, link);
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
    const char *means = session->options->reset_command ? "the reset command" : "a power cycle";
    if (!pnl_session_cut_power(session, error)) {
        return false;
    }
    int64_t ready_us = pnl_settings_time_us(&session->options->settings, PNL_SET_READY_MS);
    int64_t deadline_us = pnl_monotonic_us() + ready_us;
    bool is_found = !session->link->is_lost && pnl_session_find_panel(session, ready_us, NULL);
    while (!is_found && session->link->is_lost && !pnl_session_control_error(session) &&
           pnl_monotonic_us() < deadline_us) {
        if (!reopen(session, deadline_us, error)) {
            pnl_error_prefix(error, "after %s: ", means);
            return false;
        }
        is_found = pnl_session_find_panel(session, ready_us, NULL);
        usleep(is_found ? 0 : (useconds_t)RETRY_US);
    }
    pnl_judge_forget(session->judge);
    if (pnl_session_control_error(session)) {
        return PNL_FAIL(error, "%s", pnl_session_control_error(session));
    }
    return is_found || PNL_FAIL(error, "the panel did not answer after %s", means);
}
