#include "library/firmware/firmware_link.h"

#include "library/firmware/firmware_control.h"
#include "support/memory.h"

#include <panelcheck/firmware.h>
#include <stdlib.h>

struct firmware_link {
    struct pnl_link link;
    struct pnl_firmware_control control;
    int64_t now_us;
};

static int64_t now_us(const struct pnl_link *link)
{
    return ((const struct firmware_link *)link)->now_us;
}

/*
 * The clock's steps start short, so that a reply is seen soon, and grow, so that a wait is cheap.
 */
static size_t read_bytes(struct pnl_link *link, uint8_t *bytes, size_t capacity,
                         int64_t deadline_us)
{
    int64_t *clock_us = &((struct firmware_link *)link)->now_us;
    size_t length = pnl_firmware_transmit(bytes, capacity);
    for (int64_t step_us = PNL_MS / 4; length == 0 && *clock_us < deadline_us;
         step_us = pnl_earlier(2 * step_us, PNL_LONGEST_FIRMWARE_STEP_US)) {
        step_us = pnl_earlier(step_us, deadline_us - *clock_us);
        *clock_us += step_us;
        pnl_firmware_advance((uint32_t)step_us);
        length = pnl_firmware_transmit(bytes, capacity);
    }
    /* Without this tick, a firmware that never stops sending would stop the clock. */
    if (length > 0) {
        ++*clock_us;
        pnl_firmware_advance(1);
    }
    return length < capacity ? length : capacity;
}

static bool write_bytes(struct pnl_link *link, const uint8_t *bytes, size_t length,
                        int64_t deadline_us)
{
    (void)link, (void)deadline_us;
    pnl_firmware_receive(bytes, length);
    return true;
}

static void close_link(struct pnl_link *link)
{
    free(link);
}

struct pnl_link *pnl_firmware_link_open(const struct pnl_settings *settings,
                                        struct pnl_error *error)
{
    static const struct pnl_link_ops ops = {now_us, read_bytes, write_bytes, NULL, close_link};
    pnl_firmware_reset();
    if (!pnl_firmware_restore_project(error)) {
        return NULL;
    }
    struct firmware_link *link = pnl_allocate(sizeof *link);
    if (!link) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    link->link.ops = &ops;
    link->link.has_timing = true;
    pnl_firmware_control_init(&link->control, settings->protocol);
    link->link.control = &link->control.control;
    return &link->link;
}
