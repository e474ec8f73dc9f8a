/*
 * A bit set holds positions in a table, such as a protocol's rules or settings. It is small enough
 * to pass by value, and all zero is empty. Each table asserts that it fits PNL_BIT_SET_SIZE, which
 * may be raised to any multiple of 64.
 */
#ifndef PNL_SUPPORT_BIT_SET_H
#define PNL_SUPPORT_BIT_SET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PNL_BIT_SET_SIZE = 128, PNL_BIT_SET_WORDS = PNL_BIT_SET_SIZE / 64 };

struct pnl_bit_set {
    uint64_t words[PNL_BIT_SET_WORDS];
};

static inline bool pnl_bits_has(struct pnl_bit_set set, size_t index)
{
    return set.words[index / 64] >> index % 64 & 1;
}

static inline void pnl_bits_add(struct pnl_bit_set *set, size_t index)
{
    set->words[index / 64] |= UINT64_C(1) << index % 64;
}

static inline struct pnl_bit_set pnl_bits_or(struct pnl_bit_set one, struct pnl_bit_set other)
{
    for (size_t i = 0; i < PNL_BIT_SET_WORDS; i++) {
        one.words[i] |= other.words[i];
    }
    return one;
}

static inline struct pnl_bit_set pnl_bits_and(struct pnl_bit_set one, struct pnl_bit_set other)
{
    for (size_t i = 0; i < PNL_BIT_SET_WORDS; i++) {
        one.words[i] &= other.words[i];
    }
    return one;
}

static inline struct pnl_bit_set pnl_bits_not(struct pnl_bit_set set)
{
    for (size_t i = 0; i < PNL_BIT_SET_WORDS; i++) {
        set.words[i] = ~set.words[i];
    }
    return set;
}

/* Returns the lowest member that is at least `from`, or PNL_BIT_SET_SIZE if there is none. */
static inline size_t pnl_bits_next(struct pnl_bit_set set, size_t from)
{
    for (; from < PNL_BIT_SET_SIZE; from += 64 - from % 64) {
        uint64_t rest = set.words[from / 64] >> from % 64;
        if (rest != 0) {
            return from + (size_t)__builtin_ctzll(rest);
        }
    }
    return PNL_BIT_SET_SIZE;
}

static inline bool pnl_bits_any(struct pnl_bit_set set)
{
    return pnl_bits_next(set, 0) < PNL_BIT_SET_SIZE;
}

/* Folds the set into one number, for a hash. */
static inline uint64_t pnl_bits_hash(struct pnl_bit_set set)
{
    uint64_t hash = 0;
    for (size_t i = PNL_BIT_SET_WORDS; i-- > 0;) {
        hash = hash * UINT64_C(0x9E3779B97F4A7C15) + set.words[i];
    }
    return hash;
}

#endif
