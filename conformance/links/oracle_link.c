/* This link leads to a simulated panel in this process. Time passes only when the caller waits. */
#include "conformance/links/link.h"

#include "support/memory.h"

#include <stddef.h>
#include <stdlib.h>
#include <string.h>

struct oracle_link {
    struct pnl_link link;
    struct pnl_control control;
    struct pnl_panel *panel;
    int64_t now_us;
    size_t taken; /* how much of the output has been read; it is cleared once all has been */
};

struct pnl_panel *pnl_oracle_link_panel(const struct pnl_link *link)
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
    struct pnl_buffer *output = pnl_panel_output(pnl_oracle_link_panel(link));
    int64_t *clock_us = &((struct oracle_link *)link)->now_us;
    int64_t due_us = pnl_panel_advance(pnl_oracle_link_panel(link), *clock_us);
    if (output->length == 0) {
        *clock_us = pnl_later(*clock_us, pnl_earlier(due_us, deadline_us));
        pnl_panel_advance(pnl_oracle_link_panel(link), *clock_us);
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
    pnl_panel_receive(pnl_oracle_link_panel(link),
                      (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                      pnl_instant(now_us(link)));
    return true;
}

static void close_link(struct pnl_link *link)
{
    pnl_panel_destroy(pnl_oracle_link_panel(link));
    free(link);
}

static struct oracle_link *link_of(struct pnl_control *control)
{
    return (struct oracle_link *)(void *)((char *)control - offsetof(struct oracle_link, control));
}

static enum pnl_control_result pixels(struct pnl_control *control, struct pnl_image *screen)
{
    struct oracle_link *link = link_of(control);
    control->is_broken =
        !pnl_panel_screen(link->panel, link->now_us, screen) && !PNL_NO_MEMORY(&control->why);
    return control->is_broken ? PNL_CONTROL_LOST : PNL_CONTROL_OK;
}

static enum pnl_control_result press(struct pnl_control *control, struct pnl_point point)
{
    struct oracle_link *link = link_of(control);
    pnl_panel_press(link->panel, (uint16_t)point.x, (uint16_t)point.y, link->now_us);
    return PNL_CONTROL_OK;
}

static enum pnl_control_result release(struct pnl_control *control)
{
    pnl_panel_release(link_of(control)->panel, link_of(control)->now_us);
    return PNL_CONTROL_OK;
}

static enum pnl_control_result key(struct pnl_control *control, uint8_t number)
{
    pnl_panel_key(link_of(control)->panel, number, link_of(control)->now_us);
    return PNL_CONTROL_OK;
}

static enum pnl_control_result power(struct pnl_control *control)
{
    pnl_panel_power_cycle(link_of(control)->panel, link_of(control)->now_us);
    return PNL_CONTROL_OK;
}

static enum pnl_control_result show(struct pnl_control *control, struct pnl_query query,
                                    struct pnl_buffer *values)
{
    struct oracle_link *link = link_of(control);
    return pnl_panel_state(link->panel, query, link->now_us, values) ? PNL_CONTROL_OK
                                                                     : PNL_CONTROL_ABSENT;
}

static enum pnl_control_result set(struct pnl_control *control, struct pnl_query query,
                                   const uint32_t *values)
{
    struct oracle_link *link = link_of(control);
    for (uint32_t i = 0; i < query.count; i++) {
        pnl_panel_set(link->panel, query.key, query.index + i, values[i], link->now_us);
    }
    return PNL_CONTROL_OK;
}

static enum pnl_control_result declare(struct pnl_control *control, const struct pnl_object *object)
{
    struct oracle_link *link = link_of(control);
    return pnl_panel_declare(link->panel, object, link->now_us, &control->why)
               ? PNL_CONTROL_OK
               : PNL_CONTROL_REFUSED;
}

struct pnl_link *pnl_oracle_link_open(const struct pnl_settings *settings,
                                      struct pnl_finding_sink findings, struct pnl_error *error)
{
    static const struct pnl_link_ops ops = {now_us, read_bytes, write_bytes, NULL, close_link};
    static const struct pnl_control_ops control_ops = {pixels, press, release, key,  power,
                                                       show,   set,   declare, NULL, NULL};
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
    link->control.ops = &control_ops;
    link->control.abilities = PNL_ORACLE_ABILITIES;
    link->link.control = &link->control;
    link->link.sends_at_once = true;
    link->link.has_timing = true;
    return &link->link;
}
