#include "captures/wiretap.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"

#include <poll.h>

enum { TICK_MS = 20 };
/* Once the host has ended, the wiretap waits this long for the panel's last replies. */
#define LINGER_US (250 * PNL_MS)
#define LONGEST_LINGER_US (5 * PNL_SECOND)

/*
 * Reads from one side, and relays to the other. Like a wire, it does not stop for a side that never
 * reads. Returns whether anything came.
 */
static bool pass(const struct pnl_wiretap *wiretap, enum pnl_side sender, struct pnl_link *from,
                 struct pnl_link *to)
{
    uint8_t bytes[4096];
    size_t length = from->ops->read(from, bytes, sizeof bytes, 0);
    int64_t now_us = pnl_monotonic_us();
    if (length > 0 && wiretap->relays && to) {
        bool was_lost = to->is_lost;
        to->is_lost = false;
        to->ops->write(to, bytes, length, now_us + LONGEST_LINGER_US);
        to->is_lost |= was_lost;
    }
    wiretap->tap.hear(wiretap->tap.context, sender, now_us, bytes, length);
    return length > 0;
}

static int input_of(const struct pnl_link *link)
{
    return link && !link->is_lost ? ((const struct pnl_fd_link *)link)->input : -1;
}

static bool listen_once(const struct pnl_wiretap *wiretap)
{
    struct pnl_listener *host = wiretap->host;
    struct pollfd inputs[] = {{host->link ? input_of(host->link) : host->fd, POLLIN, 0},
                              {input_of(wiretap->panel), POLLIN, 0}};
    bool has_heard = false;
    if (poll(inputs, PNL_COUNT(inputs), TICK_MS) == 0) {
        wiretap->idle(wiretap->tap.context);
    }
    if (inputs[PNL_HOST].revents && !host->link) {
        host->link = pnl_tcp_accept(host->fd, 0);
    } else if (inputs[PNL_HOST].revents) {
        has_heard = pass(wiretap, PNL_HOST, host->link, wiretap->panel);
    }
    if (inputs[PNL_PANEL].revents) {
        has_heard |= pass(wiretap, PNL_PANEL, wiretap->panel, host->link);
    }
    if (host->kind == PNL_LISTEN_TCP && host->link && host->link->is_lost) {
        pnl_link_close(host->link);
        host->link = NULL;
    }
    return has_heard;
}

bool pnl_wiretap_listen(const struct pnl_wiretap *wiretap, struct pnl_error *error)
{
    const struct pnl_listener *host = wiretap->host;
    int64_t now_us = pnl_monotonic_us();
    int64_t end_us = now_us + wiretap->longest_us;
    for (int64_t quiet_us = PNL_NEVER;
         *wiretap->interrupts == 0 && now_us < pnl_earlier(end_us, quiet_us);) {
        bool has_heard = listen_once(wiretap);
        bool is_host_lost = host->link && host->link->is_lost;
        now_us = pnl_monotonic_us();
        if (wiretap->panel->is_lost) {
            return PNL_FAIL(error, "%.200s: %.400s", wiretap->panel_name,
                            wiretap->panel->loss.text);
        }
        if (is_host_lost && host->kind != PNL_LISTEN_STDIO) {
            return PNL_FAIL(error, "%.200s: %.400s", host->name, host->link->loss.text);
        }
        if ((is_host_lost || (wiretap->program && pnl_child_wait(wiretap->program, 0))) &&
            (has_heard || quiet_us == PNL_NEVER)) {
            end_us = pnl_earlier(end_us, now_us + LONGEST_LINGER_US);
            quiet_us = now_us + LINGER_US;
        }
    }
    return true;
}
