/* This is a random number generator (SplitMix64). A seed gives the same numbers on any machine. */
#ifndef PNL_SUPPORT_RANDOM_H
#define PNL_SUPPORT_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

struct pnl_random {
    uint64_t state; /* any seed */
};

/* Also serves as a hash: pnl_mix(hash + value). */
static inline uint64_t pnl_mix(uint64_t value)
{
    value = (value ^ value >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * UINT64_C(0x94D049BB133111EB);
    return value ^ value >> 31;
}

static inline uint64_t pnl_random_next(struct pnl_random *random)
{
    random->state += UINT64_C(0x9E3779B97F4A7C15);
    return pnl_mix(random->state);
}

/* Returns a number from 0 to `limit` - 1. `limit` must be from 1 to 2^32. */
static inline uint32_t pnl_random_below(struct pnl_random *random, uint64_t limit)
{
    return (uint32_t)((pnl_random_next(random) >> 32) * limit >> 32);
}

static inline bool pnl_one_in(struct pnl_random *random, uint32_t odds)
{
    return pnl_random_below(random, odds) == 0;
}

#endif
