/*
 * The generator makes and mutates sequences, from a protocol's command table and its built-in
 * cases.
 */
#ifndef PNL_FUZZ_GENERATOR_H
#define PNL_FUZZ_GENERATOR_H

#include "conformance/notation/abilities.h"
#include "fuzz/sequence.h"
#include "support/random.h"

struct pnl_generator {
    struct pnl_settings settings;
    struct pnl_random random; /* its owner may seed it again at any time */
    struct pnl_buffer pool;   /* of pnl_sequence; the built-in cases come first */
    size_t built_in_count;
    struct pnl_sequence *examples; /* for each row of the table, its uses in the built-in cases */
    size_t most_steps;             /* in a sequence */
    bool makes_custom_steps;       /* adds PNL_FUZZ_CUSTOM steps with random contents */
    /*
     * This is true for most sequences, because a failure after an undocumented command is only a
     * quirk.
     */
    bool keeps_to_documented;

    /* These are for screen sequences. Without `abilities`, none is made. */
    bool keeps_on_screen;          /* most coordinates are inside the screen */
    unsigned abilities;            /* the lines of the control that they may use */
    struct pnl_buffer object_sets; /* of pnl_sequence: the objects of each built-in case */
};

bool pnl_generator_init(struct pnl_generator *generator, const struct pnl_settings *settings,
                        uint64_t seed, struct pnl_error *error);
/* Lets it make screen sequences, with these lines of a control. */
bool pnl_generator_use_control(struct pnl_generator *generator, unsigned abilities,
                               struct pnl_error *error);
void pnl_generator_free(struct pnl_generator *generator);
/* Replaces `sequence` with a new one, or a variation on one from the pool. */
void pnl_generate(struct pnl_generator *generator, struct pnl_sequence *sequence);
void pnl_mutate(struct pnl_generator *generator, struct pnl_sequence *sequence);
/* Mutates the output of pnl_sequence_pack in place, for LLVMFuzzerCustomMutator. */
size_t pnl_mutate_packed(struct pnl_generator *generator, uint8_t *data, size_t size,
                         size_t capacity, unsigned seed);
bool pnl_generator_may_use(const struct pnl_generator *generator,
                           const struct pnl_command *command);
/* Adds a copy to the pool. */
void pnl_generator_keep(struct pnl_generator *generator, const struct pnl_sequence *sequence);

#endif
