/*
 * These functions turn a sequence into a case for the runner, or into the lines of a vector that
 * means the same.
 */
#ifndef PNL_FUZZ_SEQUENCE_CASE_H
#define PNL_FUZZ_SEQUENCE_CASE_H

#include "fuzz/sequence.h"

/*
 * Each step's `line` is its position in the sequence, from 1. The steps are allocated in `arena`.
 */
struct pnl_case pnl_sequence_case(const struct pnl_sequence *sequence,
                                  const struct pnl_protocol *protocol, struct pnl_arena *arena);
void pnl_print_sequence(struct pnl_buffer *out, const struct pnl_sequence *sequence,
                        const struct pnl_settings *settings);

#endif
