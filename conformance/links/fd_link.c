#include "conformance/links/fd_link.h"

#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define LONGEST_POLL_US (100 * PNL_MS)

int64_t pnl_monotonic_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * PNL_SECOND + now.tv_nsec / 1000;
}

bool pnl_wait_for_fd(int fd, short events, int64_t deadline_us)
{
    int64_t wait_us = pnl_earlier(pnl_later(deadline_us - pnl_monotonic_us(), 0), LONGEST_POLL_US);
    struct timespec timeout = {.tv_nsec = (long)(wait_us * 1000)};
    struct pollfd watched = {.fd = fd, .events = events};
    return ppoll(&watched, 1, &timeout, NULL) > 0;
}

int64_t pnl_fd_now_us(const struct pnl_link *link)
{
    (void)link;
    return pnl_monotonic_us();
}

/* Turns the result of read() or write() into a count. EOF or an error marks the link as lost. */
static size_t outcome(struct pnl_link *link, ssize_t moved)
{
    if (moved > 0) {
        return (size_t)moved;
    }
    if (moved == 0 || (errno != EAGAIN && errno != EINTR)) {
        link->is_lost = true;
        pnl_error_set(&link->loss, "%s",
                      moved == 0 ? "the other end closed it, or was unplugged" : strerror(errno));
    }
    return 0;
}

size_t pnl_fd_read(struct pnl_link *link, uint8_t *bytes, size_t capacity, int64_t deadline_us)
{
    int fd = ((struct pnl_fd_link *)link)->input;
    if (link->is_lost || !pnl_wait_for_fd(fd, POLLIN, deadline_us)) {
        return 0;
    }
    return outcome(link, read(fd, bytes, capacity));
}

bool pnl_fd_write(struct pnl_link *link, const uint8_t *bytes, size_t length, int64_t deadline_us)
{
    int fd = ((struct pnl_fd_link *)link)->output;
    for (bool is_ready = ((struct pnl_fd_link *)link)->is_nonblocking; length > 0 && !link->is_lost;
         is_ready = false) {
        if (is_ready || pnl_wait_for_fd(fd, POLLOUT, deadline_us)) {
            /* A pipe that polls writable takes this much without blocking. */
            size_t moved = outcome(link, write(fd, bytes, length < PIPE_BUF ? length : PIPE_BUF));
            bytes += moved;
            length -= moved;
        }
        if (pnl_monotonic_us() >= deadline_us) {
            break;
        }
    }
    return length == 0;
}

static void close_both(int input, int output)
{
    close(input);
    if (output != input) {
        close(output);
    }
}

void pnl_fd_close(struct pnl_link *link)
{
    close_both(((struct pnl_fd_link *)link)->input, ((struct pnl_fd_link *)link)->output);
    free(link);
}

void *pnl_fd_link_create(size_t size, const struct pnl_link_ops *ops, int input, int output,
                         struct pnl_error *error)
{
    static const struct pnl_link_ops plain = {pnl_fd_now_us, pnl_fd_read, pnl_fd_write, NULL,
                                              pnl_fd_close};
    struct pnl_fd_link *link = pnl_allocate(size);
    if (!link) {
        close_both(input, output);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    link->link.ops = ops ? ops : &plain;
    link->input = input;
    link->output = output;
    link->is_nonblocking = output >= 0 && fcntl(output, F_GETFL) & O_NONBLOCK;
    return link;
}
