/* A trial as a case that the runner takes, and as the lines of a vector that mean the same. */
#ifndef PNL_FUZZ_SEQUENCE_CASE_H
#define PNL_FUZZ_SEQUENCE_CASE_H

#include "fuzz/sequence.h"

/* A step's line is the number of its move, from 1. The steps live in the arena. */
struct pnl_case pnl_sequence_case(const struct pnl_sequence *sequence,
                                  const struct pnl_protocol *protocol, struct pnl_arena *arena);
void pnl_print_sequence(struct pnl_buffer *out, const struct pnl_sequence *sequence,
                        const struct pnl_settings *settings);

#endif
