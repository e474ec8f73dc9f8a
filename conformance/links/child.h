/* A child is a program that we start: an exec: target, a reset command or a host under test. */
#ifndef PNL_CONFORMANCE_LINKS_CHILD_H
#define PNL_CONFORMANCE_LINKS_CHILD_H

#include "conformance/links/link.h"

#include <sys/types.h>

#define PNL_CONTROL_FD_VARIABLE "PANELCHECK_CONTROL_FD"

struct pnl_child {
    pid_t pid;
    /* In a process group of its own, it misses Ctrl-C, so the panel can still be restored. */
    bool has_own_group;
    int control_fd; /* If above 0, the child inherits it, and finds it in PANELCHECK_CONTROL_FD. */
    bool has_ended;
    int status;
};

/* `input` and `output` become its standard input and output. With -1 it inherits ours. */
bool pnl_child_start(struct pnl_child *child, char *const *arguments, int input, int output,
                     struct pnl_error *error);
/* Starts it on two pipes, and returns a link to them. */
struct pnl_link *pnl_child_start_piped(struct pnl_child *child, char *const *arguments,
                                       struct pnl_error *error);
bool pnl_child_wait(struct pnl_child *child, int64_t deadline_us);
/* Sends SIGTERM, and then SIGKILL if the child does not end soon. */
void pnl_child_stop(struct pnl_child *child);
bool pnl_child_succeeded(const struct pnl_child *child);
/* Says how it ended, such as "exited with status 1". */
void pnl_child_describe_end(const struct pnl_child *child, struct pnl_error *text);

struct pnl_link *pnl_exec_link_open(const char *command, int control_fd, struct pnl_error *error);
/* In such a child, takes the socket of the control channel. Returns -1 if there is none. */
int pnl_inherited_control_fd(struct pnl_error *error);

#endif
