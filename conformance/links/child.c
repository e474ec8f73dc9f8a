#include "conformance/links/child.h"

#include "conformance/links/fd_link.h"
#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define GRACE_US (500 * PNL_MS)

/* A shell script can redirect only descriptors of one digit, and mostly uses the low ones itself.
 */
enum { CHILD_CONTROL_FD = 9 };

bool pnl_child_start(struct pnl_child *child, char *const *arguments, int input, int output,
                     struct pnl_error *error)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    if (input >= 0) {
        posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    }
    if (output >= 0) {
        posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    }
    if (child->control_fd > 0) {
        posix_spawn_file_actions_adddup2(&actions, child->control_fd, CHILD_CONTROL_FD);
        setenv(PNL_CONTROL_FD_VARIABLE, (char[]){'0' + CHILD_CONTROL_FD, '\0'}, 1);
    }
    sigset_t ignored_here;
    sigemptyset(&ignored_here);
    sigaddset(&ignored_here, SIGPIPE);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    posix_spawnattr_setflags(
        &attributes,
        (short)(POSIX_SPAWN_SETSIGDEF | (child->has_own_group ? POSIX_SPAWN_SETPGROUP : 0)));
    int cause = posix_spawnp(&child->pid, arguments[0], &actions, &attributes, arguments, environ);
    if (child->control_fd > 0) {
        unsetenv(PNL_CONTROL_FD_VARIABLE);
    }
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    child->has_ended = cause != 0;
    return cause == 0 || PNL_FAIL(error, "cannot start %s: %s", arguments[0], strerror(cause));
}

static void *start_on_pipes(size_t size, const struct pnl_link_ops *ops, struct pnl_child *child,
                            char *const *arguments, struct pnl_error *error)
{
    int to_child[2] = {-1, -1};
    int from_child[2] = {-1, -1};
    bool ok = (pipe2(to_child, O_CLOEXEC) == 0 && pipe2(from_child, O_CLOEXEC) == 0) ||
              PNL_FAIL(error, "cannot make a pipe: %s", strerror(errno));
    ok = ok && pnl_child_start(child, arguments, to_child[0], from_child[1], error);
    close(to_child[0]);
    close(from_child[1]);
    if (!ok) {
        close(to_child[1]);
        close(from_child[0]);
        return NULL;
    }
    void *link = pnl_fd_link_create(size, ops, from_child[0], to_child[1], error);
    if (!link) {
        pnl_child_stop(child);
    }
    return link;
}

struct pnl_link *pnl_child_start_piped(struct pnl_child *child, char *const *arguments,
                                       struct pnl_error *error)
{
    return start_on_pipes(sizeof(struct pnl_fd_link), NULL, child, arguments, error);
}

bool pnl_child_wait(struct pnl_child *child, int64_t deadline_us)
{
    while (!child->has_ended) {
        child->has_ended = waitpid(child->pid, &child->status, WNOHANG) != 0;
        if (child->has_ended || pnl_monotonic_us() >= deadline_us) {
            break;
        }
        usleep(1000);
    }
    return child->has_ended;
}

void pnl_child_stop(struct pnl_child *child)
{
    /* A group can outlive its leader. */
    if (child->pid <= 0 || (child->has_ended && !child->has_own_group)) {
        return;
    }
    pid_t whom = child->has_own_group ? -child->pid : child->pid;
    kill(whom, SIGTERM);
    if (!pnl_child_wait(child, pnl_monotonic_us() + GRACE_US)) {
        kill(whom, SIGKILL);
        pnl_child_wait(child, pnl_monotonic_us() + GRACE_US);
    }
}

bool pnl_child_succeeded(const struct pnl_child *child)
{
    return child->has_ended && WIFEXITED(child->status) && WEXITSTATUS(child->status) == 0;
}

void pnl_child_describe_end(const struct pnl_child *child, struct pnl_error *text)
{
    if (WIFSIGNALED(child->status)) {
        pnl_error_set(text, "was killed by signal %d (%s)", WTERMSIG(child->status),
                      strsignal(WTERMSIG(child->status)));
    } else {
        pnl_error_set(text, "exited with status %d", WEXITSTATUS(child->status));
    }
}

struct exec_link {
    struct pnl_fd_link fds;
    struct pnl_child child;
};

static void explain_loss(struct pnl_link *link)
{
    struct pnl_child *child = &((struct exec_link *)link)->child;
    if (link->is_lost && pnl_child_wait(child, pnl_monotonic_us() + GRACE_US)) {
        pnl_child_describe_end(child, &link->loss);
        pnl_error_prefix(&link->loss, "the program ");
    }
}

static size_t read_exec(struct pnl_link *link, uint8_t *bytes, size_t capacity, int64_t deadline_us)
{
    size_t length = pnl_fd_read(link, bytes, capacity, deadline_us);
    explain_loss(link);
    return length;
}

static bool write_exec(struct pnl_link *link, const uint8_t *bytes, size_t length,
                       int64_t deadline_us)
{
    bool ok = pnl_fd_write(link, bytes, length, deadline_us);
    explain_loss(link);
    return ok;
}

static void close_exec(struct pnl_link *link)
{
    struct pnl_child child = ((struct exec_link *)link)->child;
    pnl_fd_close(link);
    pnl_child_wait(&child, pnl_monotonic_us() + GRACE_US);
    pnl_child_stop(&child);
}

struct pnl_link *pnl_exec_link_open(const char *command, int control_fd, struct pnl_error *error)
{
    static const struct pnl_link_ops ops = {pnl_fd_now_us, read_exec, write_exec, NULL, close_exec};
    char *const arguments[] = {"/bin/sh", "-c", (char *)command, NULL};
    struct pnl_child child = {.has_own_group = true, .control_fd = control_fd};
    struct exec_link *link = start_on_pipes(sizeof *link, &ops, &child, arguments, error);
    if (!link) {
        return NULL;
    }
    link->child = child;
    return &link->fds.link;
}

int pnl_inherited_control_fd(struct pnl_error *error)
{
    const char *text = getenv(PNL_CONTROL_FD_VARIABLE);
    uint32_t fd = 0;
    if (!text) {
        pnl_error_set(error, PNL_CONTROL_FD_VARIABLE " is not set; 'panelcheck run --control fd' "
                                                     "sets it for its exec: target");
        return -1;
    }
    if (!pnl_parse_number(text, &fd) || fd > INT32_MAX ||
        fcntl((int)fd, F_SETFD, FD_CLOEXEC) != 0) {
        pnl_error_set(error, PNL_CONTROL_FD_VARIABLE " is '%.40s', which is no open descriptor",
                      text);
        return -1;
    }
    unsetenv(PNL_CONTROL_FD_VARIABLE);
    return (int)fd;
}
