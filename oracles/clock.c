#include "oracles/clock.h"

#include "oracles/settings.h"

int64_t pnl_scaled(int64_t time_us, double time_scale)
{
    double scaled = (double)time_us * time_scale;
    return scaled < (double)PNL_NEVER ? (int64_t)scaled : PNL_NEVER;
}

struct pnl_span pnl_elapsed(struct pnl_span from, struct pnl_span to, double time_scale)
{
    int64_t least_us = pnl_later(0, to.least_us - from.most_us);
    int64_t most_us = pnl_later(0, to.most_us - from.least_us);
    return (struct pnl_span){pnl_earlier(least_us, pnl_scaled(least_us, 1 / time_scale)),
                             pnl_later(most_us, pnl_scaled(most_us, 1 / time_scale))};
}

int64_t pnl_clock_now(const struct pnl_clock *clock, int64_t now_us)
{
    return clock->reading.least_us + now_us - clock->at.least_us;
}

struct pnl_span pnl_clock_bounds(const struct pnl_clock *clock, struct pnl_span when,
                                 const struct pnl_settings *settings, int64_t slack_us)
{
    struct pnl_span elapsed = pnl_elapsed(clock->at, when, settings->time_scale);
    int64_t drift = settings->values[PNL_SET_DRIFT_PERCENT];
    return (struct pnl_span){
        clock->reading.least_us + elapsed.least_us - elapsed.least_us / 100 * drift - slack_us,
        clock->reading.most_us + elapsed.most_us + elapsed.most_us / 100 * drift + slack_us};
}
