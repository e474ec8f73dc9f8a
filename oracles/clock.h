/* Time as intervals: an onlooker knows only bounds for when a panel did something. */
#ifndef PNL_ORACLES_CLOCK_H
#define PNL_ORACLES_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

#define PNL_MS INT64_C(1000)
#define PNL_SECOND INT64_C(1000000)
/* Far enough from the type's limit to be added to. */
#define PNL_NEVER (INT64_MAX / 4)

struct pnl_span {
    int64_t least_us;
    int64_t most_us;
};

/* A counter that showed `reading` at some time in `at`, and runs upwards in real time. */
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
/* The time that passed for a panel whose pace is between real time and `time_scale` as slow. */
struct pnl_span pnl_elapsed(struct pnl_span from, struct pnl_span to, double time_scale);

/* For a clock that was set at an exact time. */
int64_t pnl_clock_now(const struct pnl_clock *clock, int64_t now_us);
/* What it can show during `when`, with drift_percent and `slack_us` on each side. */
struct pnl_settings;
struct pnl_span pnl_clock_bounds(const struct pnl_clock *clock, struct pnl_span when,
                                 const struct pnl_settings *settings, int64_t slack_us);

#endif
