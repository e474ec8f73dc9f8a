/* This link leads to a simulated panel in this process. Time passes only when the caller waits. */
#include "conformance/links/link.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

struct oracle_link {
    struct pnl_link link;
    struct pnl_panel *panel; /* a copy of link.panel, which a `simulated` target clears */
    int64_t now_us;
    size_t taken; /* how much of the output has been read; it is cleared once all has been */
};

static struct pnl_panel *panel_of(const struct pnl_link *link)
{
    return ((const struct oracle_link *)link)->panel;
}

static int64_t now_us(const struct pnl_link *link)
{
    return ((const struct oracle_link *)link)->now_us;
}

static size_t read_bytes(struct pnl_link *link, uint8_t *bytes, size_t capacity,
                         int64_t deadline_us)
{
    struct pnl_buffer *output = pnl_panel_output(panel_of(link));
    int64_t *clock_us = &((struct oracle_link *)link)->now_us;
    int64_t due_us = pnl_panel_advance(panel_of(link), *clock_us);
    if (output->length == 0) {
        *clock_us = pnl_later(*clock_us, pnl_earlier(due_us, deadline_us));
        pnl_panel_advance(panel_of(link), *clock_us);
    }
    size_t *taken = &((struct oracle_link *)link)->taken;
    size_t length = output->length - *taken < capacity ? output->length - *taken : capacity;
    if (length == 0) {
        return 0;
    }
    memcpy(bytes, (const uint8_t *)output->data + *taken, length);
    *taken += length;
    if (*taken == output->length) {
        pnl_buffer_clear(output);
        *taken = 0;
    }
    return length;
}

static bool write_bytes(struct pnl_link *link, const uint8_t *bytes, size_t length,
                        int64_t deadline_us)
{
    (void)deadline_us;
    pnl_panel_receive(panel_of(link), (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                      pnl_instant(now_us(link)));
    return true;
}

static void close_link(struct pnl_link *link)
{
    pnl_panel_destroy(panel_of(link));
    free(link);
}

struct pnl_link *pnl_oracle_link_open(const struct pnl_settings *settings,
                                      struct pnl_finding_sink findings, struct pnl_error *error)
{
    static const struct pnl_link_ops ops = {now_us, read_bytes, write_bytes, NULL, close_link};
    struct oracle_link *link = pnl_allocate(sizeof *link);
    struct pnl_settings timed = *settings;
    timed.has_timing = true;
    struct pnl_panel *panel = link ? pnl_panel_create(&timed, findings, 0) : NULL;
    if (!panel) {
        free(link);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    link->link.ops = &ops;
    link->panel = panel;
    link->link.panel = panel;
    link->link.has_timing = true;
    return &link->link;
}
