/* A listener is where the emulator waits for a host: a pty, TCP, stdio or a serial port. */
#ifndef PNL_CONFORMANCE_LINKS_LISTENER_H
#define PNL_CONFORMANCE_LINKS_LISTENER_H

#include "conformance/links/link.h"

#include <limits.h>

enum pnl_listener_kind { PNL_LISTEN_PTY, PNL_LISTEN_TCP, PNL_LISTEN_STDIO, PNL_LISTEN_DEVICE };

struct pnl_listener {
    enum pnl_listener_kind kind;
    const char *path; /* of the device or symlink; "" for a pty without one */
    struct pnl_address address;
    struct pnl_line line;

    char name[PATH_MAX]; /* what a host would give as its target */
    char pty_path[64];
    int fd;                /* the listening socket, or the pty's host side; else -1 */
    struct pnl_link *link; /* NULL while no host is connected */
};

bool pnl_listener_parse(struct pnl_listener *listener, const char *text, struct pnl_line line,
                        struct pnl_error *error);
bool pnl_listener_open(struct pnl_listener *listener, struct pnl_error *error);
void pnl_listener_close(struct pnl_listener *listener);

#endif
