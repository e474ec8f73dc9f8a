/*
 * The shrinker makes a failing sequence as small as it can. It drops steps first, and then
 * simplifies their fields.
 */
#ifndef PNL_FUZZ_SHRINK_H
#define PNL_FUZZ_SHRINK_H

#include "fuzz/sequence.h"

enum pnl_attempt { PNL_STILL_FAILS, PNL_NO_LONGER_FAILS, PNL_NO_MORE_ATTEMPTS };

struct pnl_shrinker {
    const struct pnl_codec *codec;
    enum pnl_attempt (*attempt)(void *context, const struct pnl_sequence *sequence);
    void *context;
};

void pnl_shrink(const struct pnl_shrinker *shrinker, struct pnl_sequence *sequence);

#endif
