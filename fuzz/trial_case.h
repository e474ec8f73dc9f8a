/* A trial as a case that the runner takes, and as the lines of a vector that mean the same. */
#ifndef PNL_FUZZ_TRIAL_CASE_H
#define PNL_FUZZ_TRIAL_CASE_H

#include "fuzz/trial.h"

/* A step's line is the number of its move, from 1. The steps live in the arena. */
struct pnl_case pnl_trial_case(const struct pnl_trial *trial, const struct pnl_protocol *protocol,
                               struct pnl_arena *arena);
void pnl_print_trial(struct pnl_buffer *out, const struct pnl_trial *trial,
                     const struct pnl_settings *settings);

#endif
