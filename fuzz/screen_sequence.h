/*
 * A screen sequence uses the target's control. It starts the panel afresh, makes its screen known,
 * draws on it and touches it, and compares the screen and the state.
 */
#ifndef PNL_FUZZ_SCREEN_SEQUENCE_H
#define PNL_FUZZ_SCREEN_SEQUENCE_H

#include "fuzz/generator.h"

/*
 * Replaces `sequence` with a new one. For a panel that sends the requests, `answers` is an ordinary
 * sequence to include. Otherwise it is NULL.
 */
void pnl_generate_screen_sequence(struct pnl_generator *generator, struct pnl_sequence *sequence,
                                  const struct pnl_sequence *answers);

/*
 * Makes any sequence fit the target, by dropping the steps that its control lacks. From a screen
 * sequence it also drops hazardous commands, because they can change the project's files.
 */
void pnl_fit_sequence(const struct pnl_generator *generator, struct pnl_sequence *sequence);

/* Moves a touch or changes a key. */
void pnl_vary_touch_input(struct pnl_generator *generator, struct pnl_fuzz_step *step);

#endif
