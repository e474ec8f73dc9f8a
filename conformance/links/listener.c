#include "conformance/links/listener.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/serial.h"
#include "conformance/links/tcp.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

bool pnl_listener_parse(struct pnl_listener *listener, const char *text, struct pnl_line line,
                        struct pnl_error *error)
{
    *listener = (struct pnl_listener){PNL_LISTEN_DEVICE, .path = text, .line = line, .fd = -1};
    if (strcasecmp(text, "stdio") == 0) {
        listener->kind = PNL_LISTEN_STDIO;
    } else if (strcasecmp(text, "pty") == 0 || strncasecmp(text, "pty:", 4) == 0) {
        listener->kind = PNL_LISTEN_PTY;
        listener->path = text[3] == ':' ? text + 4 : "";
    } else if (strncasecmp(text, "tcp:", 4) == 0) {
        listener->kind = PNL_LISTEN_TCP;
        return pnl_address_parse(&listener->address, text + 4, true, error);
    }
    return *text != '\0' ||
           PNL_FAIL(error, "--listen takes pty:PATH, tcp:PORT, stdio or a port's path");
}

static bool links_to(const char *path, const char *prefix, bool must_be_whole)
{
    char destination[PATH_MAX] = "";
    ssize_t length = readlink(path, destination, sizeof destination - 1);
    return length > 0 && strncmp(destination, prefix, strlen(prefix) + must_be_whole) == 0;
}

/* An existing file is replaced only if it is a symlink to a pty, as a killed emulator leaves. */
static bool make_symlink(const struct pnl_listener *listener, struct pnl_error *error)
{
    if (links_to(listener->path, "/dev/pts/", false)) {
        unlink(listener->path);
    }
    return symlink(listener->pty_path, listener->path) == 0 ||
           PNL_FAIL(error, "%s: cannot make a link there: %s", listener->path, strerror(errno));
}

static bool open_pty(struct pnl_listener *listener, struct pnl_error *error)
{
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (master >= 0 && grantpt(master) == 0 && unlockpt(master) == 0 &&
        ptsname_r(master, listener->pty_path, sizeof listener->pty_path) == 0) {
        /* Holding it open keeps the pty alive and in raw mode between one host and the next. */
        listener->fd = open(listener->pty_path, O_RDWR | O_NOCTTY | O_CLOEXEC);
    }
    if (listener->fd < 0 || !pnl_make_raw(listener->fd, &listener->line)) {
        pnl_error_set(error, "cannot make a pty: %s", strerror(errno));
        close(master);
        return false;
    }
    listener->link = pnl_fd_link_create(sizeof(struct pnl_fd_link), NULL, master, master, error);
    snprintf(listener->name, sizeof listener->name, "%s",
             *listener->path ? listener->path : listener->pty_path);
    return listener->link && (!*listener->path || make_symlink(listener, error));
}

bool pnl_listener_open(struct pnl_listener *listener, struct pnl_error *error)
{
    snprintf(listener->name, sizeof listener->name, "%s", listener->path);
    switch (listener->kind) {
    case PNL_LISTEN_PTY:
        return open_pty(listener, error);
    case PNL_LISTEN_TCP:
        listener->fd = pnl_tcp_listen(&listener->address, error);
        pnl_address_print(&listener->address, listener->name, sizeof listener->name);
        return listener->fd >= 0;
    case PNL_LISTEN_STDIO:
        listener->link = pnl_fd_link_create(sizeof(struct pnl_fd_link), NULL,
                                            fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3),
                                            fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3), error);
        return listener->link != NULL;
    default:
        listener->link = pnl_device_open(listener->path, &listener->line, error);
        return listener->link != NULL;
    }
}

void pnl_listener_close(struct pnl_listener *listener)
{
    if (*listener->pty_path && links_to(listener->path, listener->pty_path, true)) {
        unlink(listener->path);
    }
    pnl_link_close(listener->link);
    listener->link = NULL;
    if (listener->fd >= 0) {
        close(listener->fd);
        listener->fd = -1;
    }
}
