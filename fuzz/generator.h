/* Makes trials, and variations on them, from a protocol's command table and its built-in cases. */
#ifndef PNL_FUZZ_GENERATOR_H
#define PNL_FUZZ_GENERATOR_H

#include "fuzz/sequence.h"
#include "support/random.h"

struct pnl_generator {
    struct pnl_settings settings;
    struct pnl_random random; /* its owner may seed it again at any time */
    struct pnl_buffer pool;   /* of pnl_sequence: first those of the built-in cases */
    size_t built_in_count;
    struct pnl_sequence *examples; /* for each row of the table, its uses in the built-in cases */
    size_t most_steps;             /* in a trial; PNL_MAX_SEQUENCE_STEPS at first */
    bool makes_own_steps;          /* PNL_FUZZ_OWN, with random contents */
    /* Lifted for a few trials only, since a verdict is no stronger than the commands before it. */
    bool keeps_to_documented;
};

bool pnl_generator_init(struct pnl_generator *generator, const struct pnl_settings *settings,
                        uint64_t seed, struct pnl_error *error);
void pnl_generator_free(struct pnl_generator *generator);
/* Replaces `sequence` with a new one, or a variation on one from the pool. */
void pnl_generate(struct pnl_generator *generator, struct pnl_sequence *sequence);
void pnl_mutate(struct pnl_generator *generator, struct pnl_sequence *sequence);
/* For LLVMFuzzerCustomMutator, on what pnl_sequence_pack makes. */
size_t pnl_mutate_packed(struct pnl_generator *generator, uint8_t *data, size_t size,
                         size_t capacity, unsigned seed);
bool pnl_generator_may_use(const struct pnl_generator *generator,
                           const struct pnl_command *command);
/* Adds a copy to the pool. */
void pnl_generator_keep(struct pnl_generator *generator, const struct pnl_sequence *sequence);

#endif
