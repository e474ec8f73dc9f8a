/*
 * Plays each trial to a sound oracle first, in simulated time. That shows what the hazard guard
 * would stop, how long the trial would wait, and whether it reaches anything new. None of it
 * depends on the panel or on a clock, so a seed repeats the trials.
 */
#ifndef PNL_FUZZ_DRY_RUN_H
#define PNL_FUZZ_DRY_RUN_H

#include "fuzz/generator.h"
#include "fuzz/rig.h"

enum { PNL_BEHAVIOUR_BITS = 1 << 20 };

#define PNL_LONG_WAIT_US (70 * PNL_MS)

/* Each has its own ration of time, so that none starves the others. */
enum { PNL_SHORT_WAITS, PNL_LONG_WAITS, PNL_SURPRISES, PNL_WAIT_KINDS };

struct pnl_dry_run {
    struct pnl_generator generator;
    struct pnl_rig *rig;
    struct pnl_rig *estimator; /* gets each move first, even one that is then left out */
    struct pnl_sequence proposal;
    struct pnl_result *result; /* of the trial in hand */

    bool is_time_free; /* on the real target */
    int64_t byte_us;
    int64_t gap_us;  /* a pause up to this is part of any exchange */
    int64_t look_us; /* what a look at the screen costs there; PNL_NEVER if it cannot be had */
    int64_t credit_us[PNL_WAIT_KINDS];
    int64_t allowance_us; /* of long waits, for the trial in hand */

    uint8_t reached[PNL_BEHAVIOUR_BITS / 8];
    size_t behaviours;
};

/* `real` is open. */
struct pnl_dry_run *pnl_dry_run_create(const struct pnl_rig *real, uint64_t seed,
                                       struct pnl_error *error);
void pnl_dry_run_destroy(struct pnl_dry_run *dry_run);
/* Replaces `sequence` with the next one, which may be empty. */
void pnl_dry_run_next(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence);

/* ration.c */
void pnl_budget_start_sequence(struct pnl_dry_run *dry_run);
void pnl_budget_earn(struct pnl_dry_run *dry_run, size_t bytes);
bool pnl_budget_affords(const struct pnl_dry_run *dry_run, int64_t wait_us);
void pnl_budget_spend(struct pnl_dry_run *dry_run, int64_t wait_us);
/* `message` is the move, rendered. False if it would wait too long, or the guard stops it. */
bool pnl_send_if_affordable(struct pnl_dry_run *dry_run, struct pnl_fuzz_step *step,
                            const struct pnl_message *message);

/* answers.c: a trial for a panel that asks. */
void pnl_dry_run_answers(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence);
void pnl_note_behaviour(struct pnl_dry_run *dry_run, uint64_t behaviour);

#endif
