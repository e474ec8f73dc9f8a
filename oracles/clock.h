/* A span is a time that is known only to lie in an interval. A monitor needs spans because it never
 * knows exactly when a panel did something. */
#ifndef PNL_ORACLES_CLOCK_H
#define PNL_ORACLES_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#define PNL_MS INT64_C(1000)
#define PNL_SECOND INT64_C(1000000)
/* This is far enough below INT64_MAX that adding to it cannot overflow. */
#define PNL_NEVER (INT64_MAX / 4)

struct pnl_span {
    int64_t least_us;
    int64_t most_us;
};

/* A clock counts upwards in real time, and showed `reading` at some time within `at`. */
struct pnl_clock {
    bool is_known;
    struct pnl_span reading;
    struct pnl_span at; /* ends at PNL_NEVER until a reply shows that the command was done */
};

static inline int64_t pnl_earlier(int64_t left, int64_t right)
{
    return left < right ? left : right;
}

static inline int64_t pnl_later(int64_t left, int64_t right)
{
    return left > right ? left : right;
}

static inline struct pnl_span pnl_instant(int64_t time_us)
{
    return (struct pnl_span){time_us, time_us};
}

int64_t pnl_scaled(int64_t time_us, double time_scale);
/* Returns how much time may have passed for a panel that runs at any speed from real time to
 * `time_scale` times slower. */
struct pnl_span pnl_elapsed(struct pnl_span from, struct pnl_span to, double time_scale);

/* Returns the reading of a clock that was set at an exactly known time. */
int64_t pnl_clock_now(const struct pnl_clock *clock, int64_t now_us);
/* Returns the range that the clock can show during `when`, widened on each side by drift_percent
 * and `slack_us`. */
struct pnl_settings;
struct pnl_span pnl_clock_bounds(const struct pnl_clock *clock, struct pnl_span when,
                                 const struct pnl_settings *settings, int64_t slack_us);

#endif
