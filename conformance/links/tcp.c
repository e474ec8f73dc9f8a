#include "conformance/links/tcp.h"

#include "conformance/links/fd_link.h"
#include "support/text.h"

#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define CONNECT_TIMEOUT_US (5 * PNL_SECOND)

bool pnl_address_parse(struct pnl_address *address, const char *text, bool is_listener,
                       struct pnl_error *error)
{
    const char *colon = strrchr(text, ':');
    size_t host_length = colon ? (size_t)(colon - text) : 0;
    uint32_t port = 0;
    if (!pnl_parse_number(colon ? colon + 1 : text, &port) || port > UINT16_MAX ||
        host_length >= sizeof address->host || (!is_listener && (port == 0 || host_length == 0))) {
        return PNL_FAIL(error, "'tcp:%.80s' is not %s", text,
                        is_listener ? "tcp:PORT or tcp:ADDRESS:PORT" : "tcp:HOST:PORT");
    }
    size_t brackets = host_length > 2 && text[0] == '[' && colon[-1] == ']' ? 1 : 0;
    if (host_length == 0) {
        snprintf(address->host, sizeof address->host, "127.0.0.1");
    } else {
        snprintf(address->host, sizeof address->host, "%.*s", (int)(host_length - 2 * brackets),
                 text + brackets);
    }
    snprintf(address->port, sizeof address->port, "%u", (uint16_t)port);
    return true;
}

void pnl_address_print(const struct pnl_address *address, char *text, size_t size)
{
    snprintf(text, size, strchr(address->host, ':') ? "tcp:[%s]:%s" : "tcp:%s:%s", address->host,
             address->port);
}

/* These two return 0 or an errno value. */
static int connect_socket(int fd, const struct addrinfo *to)
{
    if (connect(fd, to->ai_addr, to->ai_addrlen) != 0 && errno != EINPROGRESS) {
        return errno;
    }
    int64_t deadline_us = pnl_monotonic_us() + CONNECT_TIMEOUT_US;
    while (!pnl_wait_for_fd(fd, POLLOUT, deadline_us)) {
        if (pnl_monotonic_us() >= deadline_us) {
            return ETIMEDOUT;
        }
    }
    int cause = 0;
    socklen_t size = sizeof cause;
    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &cause, &size) == 0 ? cause : errno;
}

static int bind_socket(int fd, const struct addrinfo *to)
{
    int on = 1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    return bind(fd, to->ai_addr, to->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0 ? 0 : errno;
}

static int open_socket(const struct pnl_address *address, const char *verb,
                       int (*attach)(int, const struct addrinfo *), struct pnl_error *error)
{
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *found = NULL;
    int lookup = getaddrinfo(address->host, address->port, &hints, &found);
    if (lookup != 0) {
        pnl_error_set(error, "cannot find %s: %s", address->host, gai_strerror(lookup));
        return -1;
    }
    int fd = -1;
    for (const struct addrinfo *to = found; to && fd < 0; to = to->ai_next) {
        fd = socket(to->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
        int cause = fd < 0 ? errno : attach(fd, to);
        if (cause != 0) {
            pnl_error_set(error, "cannot %s %s port %s: %s", verb, address->host, address->port,
                          strerror(cause));
            close(fd);
            fd = -1;
        }
    }
    freeaddrinfo(found);
    return fd;
}

static struct pnl_link *link_to(int fd, struct pnl_error *error)
{
    int on = 1;
    if (fd < 0) {
        return NULL;
    }
    /* Otherwise a fence would wait for the acknowledgement of the write before it. */
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return pnl_fd_link_create(sizeof(struct pnl_fd_link), NULL, fd, fd, error);
}

struct pnl_link *pnl_tcp_connect(const struct pnl_address *address, struct pnl_error *error)
{
    return link_to(open_socket(address, "connect to", connect_socket, error), error);
}

int pnl_tcp_listen(struct pnl_address *address, struct pnl_error *error)
{
    int fd = open_socket(address, "listen on", bind_socket, error);
    struct sockaddr_storage bound = {0};
    socklen_t size = sizeof bound;
    if (fd >= 0 && getsockname(fd, (struct sockaddr *)&bound, &size) == 0) {
        getnameinfo((struct sockaddr *)&bound, size, NULL, 0, address->port, sizeof address->port,
                    NI_NUMERICSERV);
    }
    return fd;
}

struct pnl_link *pnl_tcp_accept(int listener, int64_t deadline_us)
{
    struct pnl_error ignored;
    if (!pnl_wait_for_fd(listener, POLLIN, deadline_us)) {
        return NULL;
    }
    return link_to(accept4(listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC), &ignored);
}
