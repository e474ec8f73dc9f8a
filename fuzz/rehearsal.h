/*
 * Plays each trial to a sound oracle first, in simulated time. That shows what the hazard guard
 * would stop, how long the trial would wait, and whether it reaches anything new. None of it
 * depends on the panel or on a clock, so a seed repeats the trials.
 */
#ifndef PNL_FUZZ_REHEARSAL_H
#define PNL_FUZZ_REHEARSAL_H

#include "fuzz/generator.h"
#include "fuzz/rig.h"

enum { PNL_BEHAVIOUR_BITS = 1 << 20 };

#define PNL_LONG_WAIT_US (70 * PNL_MS)

/* Each has its own ration of time, so that none starves the others. */
enum { PNL_SHORT_WAITS, PNL_LONG_WAITS, PNL_SURPRISES, PNL_WAIT_KINDS };

struct pnl_rehearsal {
    struct pnl_generator generator;
    struct pnl_rig *rig;
    struct pnl_rig *scout; /* gets each move first, even one that is then left out */
    struct pnl_trial proposal;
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
struct pnl_rehearsal *pnl_rehearsal_create(const struct pnl_rig *real, uint64_t seed,
                                           struct pnl_error *error);
void pnl_rehearsal_destroy(struct pnl_rehearsal *rehearsal);
/* Replaces `trial` with the next one, which may be empty. */
void pnl_rehearse(struct pnl_rehearsal *rehearsal, struct pnl_trial *trial);

/* ration.c */
void pnl_allot_trial(struct pnl_rehearsal *rehearsal);
void pnl_earn(struct pnl_rehearsal *rehearsal, size_t bytes);
bool pnl_affords(const struct pnl_rehearsal *rehearsal, int64_t wait_us);
void pnl_spend(struct pnl_rehearsal *rehearsal, int64_t wait_us);
/* `message` is the move, rendered. False if it would wait too long, or the guard stops it. */
bool pnl_send_if_affordable(struct pnl_rehearsal *rehearsal, struct pnl_move *move,
                            const struct pnl_message *message);

/* answers.c: a trial for a panel that asks. */
void pnl_rehearse_answers(struct pnl_rehearsal *rehearsal, struct pnl_trial *trial);
void pnl_note_behaviour(struct pnl_rehearsal *rehearsal, uint64_t behaviour);

#endif
