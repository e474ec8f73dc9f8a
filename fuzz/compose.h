/* How the generator makes single moves. Each may fail, and then leaves `step` as it was. */
#ifndef PNL_FUZZ_COMPOSE_H
#define PNL_FUZZ_COMPOSE_H

#include "fuzz/draft.h"
#include "fuzz/generator.h"

/* compose.c. Values tend to be those that `sequence` has already, so that commands meet. */
bool pnl_compose(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                 const struct pnl_command *command, struct pnl_fuzz_step *step);
/* Changes one field of a command. */
bool pnl_vary(struct pnl_generator *generator, const struct pnl_sequence *sequence,
              struct pnl_fuzz_step *step);
/* A query that may show what the command `written` did, and what lies around that. */
bool pnl_compose_read_back(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                           const struct pnl_fuzz_step *written, struct pnl_fuzz_step *step);

/* spoil.c. Makes what a move sends into something that the manual does not allow. */
bool pnl_malform(struct pnl_generator *generator, struct pnl_fuzz_step *step);

static inline const struct pnl_codec *pnl_generator_codec(const struct pnl_generator *generator)
{
    return generator->settings.protocol->codec;
}

static inline uint32_t pnl_pick(struct pnl_generator *generator, uint64_t limit)
{
    return pnl_random_below(&generator->random, limit);
}

static inline bool pnl_chance(struct pnl_generator *generator, uint32_t odds)
{
    return pnl_one_in(&generator->random, odds);
}

#endif
