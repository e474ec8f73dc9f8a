/*
 * This is a link in virtual time. The target's clock stands still, and moves only by the `advance`
 * lines that a read sends while it waits. So the load on the machine cannot change what is seen.
 */
#include "conformance/links/channel.h"

#include "conformance/links/fd_link.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

/* One step must end well within the channel's time limit, even on a slow target. */
#define LONGEST_STEP_US (10 * PNL_SECOND)
/* A panel that asks counts its timeout from the request, so that must be seen promptly. */
#define LONGEST_SERVING_STEP_US (5 * PNL_MS)

/* A target may read only during `advance`. A pipe and a pty both hold this much until then. */
enum { WRITE_LIMIT = 2048 };

struct virtual_link {
    struct pnl_link link;
    struct pnl_channel *channel;
    struct pnl_link *main;
    int64_t now_us;
    int64_t active_us; /* When something was last sent or heard. */
    size_t taken;      /* How much of the channel's `main_input` was read. */
};

static int64_t now_us(const struct pnl_link *link)
{
    return ((const struct virtual_link *)link)->now_us;
}

static bool advance(struct virtual_link *link, int64_t step_us)
{
    const struct pnl_control *control = &link->channel->control;
    link->now_us += step_us;
    if (!link->link.is_lost && !pnl_channel_advance(link->channel, step_us)) {
        link->link.is_lost = true;
        link->link.loss = control->is_broken ? control->why : link->main->loss;
    }
    return !link->link.is_lost;
}

static bool catch_up(struct virtual_link *link)
{
    if (!link->channel->has_unseen_effects) {
        return !link->link.is_lost;
    }
    link->active_us = link->now_us;
    return advance(link, 0);
}

/*
 * A byte's time is known only to the step in which it came. Steps are whole milliseconds, and at
 * most a quarter of the silence so far, so a quick reply is timed closely and a long wait is cheap.
 */
static int64_t next_step_us(const struct virtual_link *link, int64_t deadline_us)
{
    bool serves = link->channel->protocol->codec->asker == PNL_PANEL;
    int64_t step_us = pnl_later(PNL_MS, (link->now_us - link->active_us) / 4 / PNL_MS * PNL_MS);
    step_us = pnl_earlier(step_us, serves ? LONGEST_SERVING_STEP_US : LONGEST_STEP_US);
    return pnl_earlier(step_us, deadline_us - link->now_us);
}

static size_t read_bytes(struct pnl_link *self, uint8_t *bytes, size_t capacity,
                         int64_t deadline_us)
{
    struct virtual_link *link = (struct virtual_link *)self;
    struct pnl_buffer *input = &link->channel->main_input;
    if (input->length == 0 && catch_up(link) && input->length == 0 && link->now_us < deadline_us) {
        advance(link, next_step_us(link, deadline_us));
    }
    size_t length = input->length - link->taken < capacity ? input->length - link->taken : capacity;
    if (length > 0) {
        memcpy(bytes, (const uint8_t *)input->data + link->taken, length);
        link->taken += length;
        link->active_us = link->now_us;
    }
    if (link->taken == input->length) {
        pnl_buffer_clear(input);
        link->taken = 0;
    }
    return length;
}

/* The target takes in each write before the next, so it sees the same pieces on every run. */
static bool write_bytes(struct pnl_link *self, const uint8_t *bytes, size_t length,
                        int64_t deadline_us)
{
    struct virtual_link *link = (struct virtual_link *)self;
    struct pnl_channel *channel = link->channel;
    (void)deadline_us;
    while (length > 0 && catch_up(link)) {
        size_t piece = length < WRITE_LIMIT ? length : WRITE_LIMIT;
        if (!link->main->ops->write(link->main, bytes, piece,
                                    pnl_monotonic_us() + channel->timeout_us)) {
            self->is_lost = link->main->is_lost;
            self->loss = link->main->loss;
            return false;
        }
        channel->sent += piece;
        channel->has_unseen_effects = true;
        bytes += piece;
        length -= piece;
    }
    return length == 0;
}

static bool set_line(struct pnl_link *self, const struct pnl_line *line, struct pnl_error *error)
{
    struct virtual_link *link = (struct virtual_link *)self;
    catch_up(link);
    return link->main->ops->set_line(link->main, line, error);
}

static void close_link(struct pnl_link *self)
{
    pnl_link_close(((struct virtual_link *)self)->main);
    free(self);
}

struct pnl_link *pnl_virtual_time_open(struct pnl_channel *channel, int64_t start_us,
                                       struct pnl_error *error)
{
    static const struct pnl_link_ops plain = {now_us, read_bytes, write_bytes, NULL, close_link};
    static const struct pnl_link_ops serial = {now_us, read_bytes, write_bytes, set_line,
                                               close_link};
    struct virtual_link *link = pnl_allocate(sizeof *link);
    if (!link) {
        pnl_link_close(channel->main);
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    link->link.ops = channel->main->ops->set_line ? &serial : &plain;
    link->link.has_timing = true;
    link->link.sends_at_once = true;
    link->channel = channel;
    link->main = channel->main;
    link->now_us = link->active_us = start_us;
    return &link->link;
}
