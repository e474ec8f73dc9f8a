/*
 * A rig is the connection to a target that is being fuzzed. It runs sequences on the target, and
 * can restart it.
 */
#ifndef PNL_FUZZ_RIG_H
#define PNL_FUZZ_RIG_H

#include "conformance/runner/exchange.h"
#include "fuzz/sequence.h"

struct pnl_rig {
    struct pnl_run_options options;
    struct pnl_session *session;
    struct pnl_report scratch; /* of the latest sequence */
    bool is_strict;
    struct pnl_error stop; /* why the panel is out of reach; empty while it is not */
};

/* The result of running one sequence. */
struct pnl_sequence_result {
    enum pnl_verdict verdict; /* PNL_FAILED, PNL_QUIRK, or else PNL_PASS */
    struct pnl_rule rule;
    enum pnl_finding_kind kind;
    size_t step; /* the index of the step that showed it */
    struct pnl_error text;
};

/* Returns NULL if memory runs out. If the panel cannot be reached, the rig starts out halted. */
struct pnl_rig *pnl_rig_create(const struct pnl_run_options *options, bool is_strict);
void pnl_rig_destroy(struct pnl_rig *rig);
/* Power-cycles the panel if there is a way, and otherwise only gets back in sync with it. */
bool pnl_rig_restart(struct pnl_rig *rig);
/*
 * Whether the link is a pty, a pipe or a socket with no baud rate given, and no gaps between
 * frames.
 */
bool pnl_rig_is_fast(const struct pnl_rig *rig);
bool pnl_rig_can_power_cycle(const struct pnl_rig *rig);
bool pnl_rig_is_halted(const struct pnl_rig *rig);

void pnl_rig_try(struct pnl_rig *rig, const struct pnl_sequence *sequence,
                 struct pnl_sequence_result *result);
/* Runs a case instead of a sequence, and adds its result to `report`. */
void pnl_rig_run(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_report *report,
                 struct pnl_sequence_result *result);
/* True for a failure, and for a quirk if the rig is strict. */
bool pnl_rig_counts_as_finding(const struct pnl_rig *rig, const struct pnl_sequence_result *result);

#endif
