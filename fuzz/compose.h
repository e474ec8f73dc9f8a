/*
 * These functions make single steps for the generator. One that returns false leaves `step` as it
 * was.
 */
#ifndef PNL_FUZZ_COMPOSE_H
#define PNL_FUZZ_COMPOSE_H

#include "fuzz/draft.h"
#include "fuzz/generator.h"

/*
 * Makes a command. It often reuses values from `sequence`, so that commands touch the same
 * addresses.
 */
bool pnl_compose(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                 const struct pnl_command *command, struct pnl_fuzz_step *step);
/* Changes one field of a command. */
bool pnl_vary(struct pnl_generator *generator, const struct pnl_sequence *sequence,
              struct pnl_fuzz_step *step);
/* Makes a query that may show the effect of the command `written`, and the addresses around it. */
bool pnl_compose_read_back(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                           const struct pnl_fuzz_step *written, struct pnl_fuzz_step *step);

/* Changes a step so that it sends something that the manual does not allow. */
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
