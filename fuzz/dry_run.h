/*
 * A dry run plays each sequence to a simulator before the real target gets it. That shows what the
 * hazard guard would stop, how long the sequence would wait, and whether it reaches new behaviour.
 * None of this depends on the real panel or on a clock, so a seed always gives the same sequences.
 */
#ifndef PNL_FUZZ_DRY_RUN_H
#define PNL_FUZZ_DRY_RUN_H

#include "fuzz/generator.h"
#include "fuzz/rig.h"

enum { PNL_BEHAVIOUR_BITS = 1 << 20 };

#define PNL_LONG_WAIT_US (70 * PNL_MS)

/* Each kind of wait has its own time budget, so that none uses up the time of the others. */
enum { PNL_SHORT_WAITS, PNL_LONG_WAITS, PNL_UNEXPECTED_WAITS, PNL_WAIT_KINDS };

struct pnl_dry_run {
    struct pnl_generator generator;
    struct pnl_rig *rig;
    struct pnl_rig *estimator; /* gets each step first, to estimate its cost */
    struct pnl_sequence proposal;
    struct pnl_result *result; /* of the current sequence */

    bool is_time_free; /* the real target runs in simulated or virtual time */
    int64_t byte_us;
    int64_t gap_us;          /* a pause up to this long is not charged to the budget */
    int64_t screen_check_us; /* the cost of a screen check, or PNL_NEVER if impossible */
    int64_t credit_us[PNL_WAIT_KINDS];
    int64_t allowance_us;     /* what the current sequence may spend on long waits */
    int64_t screen_credit_us; /* in real time, a screen sequence is due while this is positive */

    uint8_t reached[PNL_BEHAVIOUR_BITS / 8];
    size_t behaviours;
};

/* `real` is the rig of the real target, and must be open. */
struct pnl_dry_run *pnl_dry_run_create(const struct pnl_rig *real, uint64_t seed,
                                       struct pnl_error *error);
void pnl_dry_run_destroy(struct pnl_dry_run *dry_run);
/* Replaces `sequence` with the next one, which may be empty. */
void pnl_dry_run_next(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence);

/* These keep the time budget, in time_budget.c. Bytes on the wire earn time, and waits spend it. */
void pnl_budget_start_sequence(struct pnl_dry_run *dry_run);
/* Whether the next sequence should be a screen sequence. */
bool pnl_budget_wants_screen(struct pnl_dry_run *dry_run);
/* Charges a screen sequence, or credits an ordinary one, so that each kind gets half the time. */
void pnl_budget_share(struct pnl_dry_run *dry_run, const struct pnl_sequence *sequence);
void pnl_budget_earn(struct pnl_dry_run *dry_run, size_t bytes);
bool pnl_budget_affords(const struct pnl_dry_run *dry_run, int64_t wait_us);
void pnl_budget_spend(struct pnl_dry_run *dry_run, int64_t wait_us);
/*
 * Sends `message`, which is the encoded `step`. Returns false if it would wait too long, or the
 * hazard guard stops it.
 */
bool pnl_send_if_affordable(struct pnl_dry_run *dry_run, struct pnl_fuzz_step *step,
                            const struct pnl_message *message);

/* Makes a sequence for a panel that sends the requests, such as a Modbus master. */
void pnl_dry_run_answers(struct pnl_dry_run *dry_run, struct pnl_sequence *sequence);
void pnl_note_behaviour(struct pnl_dry_run *dry_run, uint64_t behaviour);

#endif
