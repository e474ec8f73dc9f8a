/*
 * This is the base of the links that run in real time. It reads and writes file descriptors, and
 * uses the monotonic clock.
 */
#ifndef PNL_CONFORMANCE_LINKS_FD_LINK_H
#define PNL_CONFORMANCE_LINKS_FD_LINK_H

#include "conformance/links/link.h"

/* Each kind of link embeds this as its first member. */
struct pnl_fd_link {
    struct pnl_link link;
    int input;
    int output;
    bool is_nonblocking; /* a write never blocks */
};

int64_t pnl_monotonic_us(void);
/*
 * Returns true if `events` occur on `fd` by the deadline. It may return false sooner, so that the
 * caller notices signals.
 */
bool pnl_wait_for_fd(int fd, short events, int64_t deadline_us);

int64_t pnl_fd_now_us(const struct pnl_link *link);
size_t pnl_fd_read(struct pnl_link *link, uint8_t *bytes, size_t capacity, int64_t deadline_us);
bool pnl_fd_write(struct pnl_link *link, const uint8_t *bytes, size_t length, int64_t deadline_us);
/* Closes the descriptors and frees the link. */
void pnl_fd_close(struct pnl_link *link);

/*
 * Allocates `size` zeroed bytes that start with a pnl_fd_link. If `ops` is NULL, the link uses the
 * functions above.
 */
void *pnl_fd_link_create(size_t size, const struct pnl_link_ops *ops, int input, int output,
                         struct pnl_error *error);

#endif
