/* Other programs: a panel behind exec:, a reset command, a host under test. */
#ifndef PNL_CONFORMANCE_LINKS_CHILD_H
#define PNL_CONFORMANCE_LINKS_CHILD_H

#include "conformance/links/link.h"

#include <sys/types.h>

struct pnl_child {
    pid_t pid;
    /* Its own group keeps Ctrl-C from it, so that the panel can still be put back. */
    bool has_own_group;
    bool has_ended;
    int status;
};

/* `input` and `output` become its standard streams; -1 leaves ours. */
bool pnl_child_start(struct pnl_child *child, char *const *arguments, int input, int output,
                     struct pnl_error *error);
/* Starts it on two pipes, and returns a link to them. */
struct pnl_link *pnl_child_start_piped(struct pnl_child *child, char *const *arguments,
                                       struct pnl_error *error);
bool pnl_child_wait(struct pnl_child *child, int64_t deadline_us);
/* Asks, then forces. */
void pnl_child_stop(struct pnl_child *child);
bool pnl_child_succeeded(const struct pnl_child *child);
/* "exited with status 1" */
void pnl_child_describe_end(const struct pnl_child *child, struct pnl_error *text);

struct pnl_link *pnl_exec_link_open(const char *command, struct pnl_error *error);

#endif
