#include "oracles/delay_line.h"

/* A few requests can ask for megabytes. Beyond this limit, bytes are sent at once, not held. */
enum { MOST_HELD = 1 << 20 };

struct stop {
    int64_t until_us;
    size_t length; /* how many bytes lie between this stop and the next */
};

static struct stop *last_stop(const struct pnl_delay_line *line)
{
    size_t count = PNL_BUFFER_COUNT(&line->stops, struct stop);
    return count > 0 ? (struct stop *)line->stops.data + count - 1 : NULL;
}

void pnl_delay_line_add(struct pnl_delay_line *line, const uint8_t *bytes, size_t length)
{
    struct stop *stop = last_stop(line);
    if (stop && line->bytes.length < MOST_HELD && pnl_buffer_add(&line->bytes, bytes, length)) {
        stop->length += length;
        return;
    }
    pnl_delay_line_release(line, PNL_NEVER);
    line->outlet.send(line->outlet.context, bytes, length);
}

void pnl_delay_line_stop(struct pnl_delay_line *line, int64_t until_us)
{
    struct stop stop = {until_us, 0};
    pnl_buffer_add(&line->stops, &stop, sizeof stop);
}

int64_t pnl_delay_line_clear_us(const struct pnl_delay_line *line)
{
    const struct stop *stop = last_stop(line);
    return stop ? stop->until_us : -PNL_NEVER;
}

int64_t pnl_delay_line_release(struct pnl_delay_line *line, int64_t now_us)
{
    const struct stop *stops = line->stops.data;
    size_t passed = 0;
    size_t length = 0;
    if (!stops) {
        return PNL_NEVER;
    }
    for (; passed < PNL_BUFFER_COUNT(&line->stops, struct stop) && stops[passed].until_us <= now_us;
         passed++) {
        length += stops[passed].length;
    }
    if (length > 0) {
        line->outlet.send(line->outlet.context, line->bytes.data, length);
        pnl_buffer_drop_front(&line->bytes, length);
    }
    pnl_buffer_drop_front(&line->stops, passed * sizeof *stops);
    return line->stops.length > 0 ? stops[0].until_us : PNL_NEVER;
}

void pnl_delay_line_free(struct pnl_delay_line *line)
{
    pnl_buffer_free(&line->bytes);
    pnl_buffer_free(&line->stops);
}
