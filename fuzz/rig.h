/* A target that trials are tried on, and that can be started afresh. */
#ifndef PNL_FUZZ_RIG_H
#define PNL_FUZZ_RIG_H

#include "conformance/runner/exchange.h"
#include "fuzz/sequence.h"

struct pnl_rig {
    struct pnl_run_options options;
    struct pnl_session *session;
    struct pnl_report scratch; /* of the latest trial */
    bool is_strict;
    struct pnl_error stop; /* why the panel is out of reach; empty while it is not */
};

/* What a trial showed. */
struct pnl_sequence_result {
    enum pnl_verdict verdict; /* PNL_FAILED, PNL_QUIRK, or else PNL_PASS */
    struct pnl_rule rule;
    enum pnl_finding_kind kind;
    size_t step; /* the last that was made */
    struct pnl_error text;
};

/* The rig is on the heap, as a session is large. It may be out of reach from the start. */
struct pnl_rig *pnl_rig_create(const struct pnl_run_options *options, bool is_strict);
void pnl_rig_destroy(struct pnl_rig *rig);
/* Power-cycles the panel if there is a way, and else only gets in step with it. */
bool pnl_rig_restart(struct pnl_rig *rig);
/* Whether its link is a pty, a pipe or a socket that nobody has given a rate. */
bool pnl_rig_is_fast(const struct pnl_rig *rig);
bool pnl_rig_can_power_cycle(const struct pnl_rig *rig);
bool pnl_rig_is_halted(const struct pnl_rig *rig);

void pnl_rig_try(struct pnl_rig *rig, const struct pnl_sequence *sequence,
                 struct pnl_sequence_result *result);
/* Adds the result to `report`. */
void pnl_rig_run(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_report *report,
                 struct pnl_sequence_result *result);
bool pnl_rig_objects_to(const struct pnl_rig *rig, const struct pnl_sequence_result *result);

#endif
