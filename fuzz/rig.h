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
    struct pnl_error stop;              /* why the panel is out of reach; empty while it is not */
    const struct pnl_sequence *running; /* NULL between sequences */

    /* These are for a target with a control. */
    unsigned abilities; /* the lines that screen sequences may use; 0 if none can be run */
    uint32_t assets;    /* the test project's bit, if the rig provides that */
    struct pnl_project_loader *loader;       /* NULL if the target takes no projects */
    const struct pnl_project *first_project; /* what the target holds when it is opened */
    struct pnl_project test_project;         /* for a disposable target */
    bool may_have_damaged_project;
    bool was_touched;      /* since the last restart */
    struct pnl_error note; /* what of the control is not used, and why; or empty */
};

/* The result of running one sequence. */
struct pnl_sequence_result {
    enum pnl_verdict verdict; /* PNL_FAILED, PNL_QUIRK, or else PNL_PASS */
    struct pnl_rule rule;
    enum pnl_finding_kind kind;
    size_t step; /* the index of the step that showed it */
    struct pnl_error text;
    size_t steps_run; /* whatever the verdict */
};

/* Returns NULL if memory runs out. If the panel cannot be reached, the rig starts out halted. */
struct pnl_rig *pnl_rig_create(const struct pnl_run_options *options, bool is_strict);
/* Gives the target the user's project back. If that fails, `report` says so. */
void pnl_rig_restore(struct pnl_rig *rig, struct pnl_report *report);
void pnl_rig_destroy(struct pnl_rig *rig);
/* Power-cycles the panel if there is a way, and otherwise only gets back in sync with it. */
bool pnl_rig_restart(struct pnl_rig *rig);
/* Whether `power` restarts the panel sooner than the above, which starts its program again. */
bool pnl_rig_has_quick_restart(const struct pnl_rig *rig);
/* Uses `power` if so, though that keeps what is non-volatile. Otherwise it is the above. */
bool pnl_rig_restart_quickly(struct pnl_rig *rig);
/*
 * Whether the link is a pty, a pipe or a socket with no baud rate given, and no gaps between
 * frames.
 */
bool pnl_rig_is_fast(const struct pnl_rig *rig);
/* Whether the target is in simulated or virtual time, so that waits cost nothing. */
bool pnl_rig_is_time_free(const struct pnl_rig *rig);
bool pnl_rig_is_halted(const struct pnl_rig *rig);

/* Returns the assets that a vector of the sequence must name. */
uint32_t pnl_rig_assets_for(const struct pnl_rig *rig, const struct pnl_sequence *sequence);
void pnl_rig_try(struct pnl_rig *rig, const struct pnl_sequence *sequence,
                 struct pnl_sequence_result *result);
/* Runs a case instead of a sequence, and adds its result to `report`. */
void pnl_rig_run(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_report *report,
                 struct pnl_sequence_result *result);
/* True for a failure, and for a quirk if the rig is strict. */
bool pnl_rig_counts_as_finding(const struct pnl_rig *rig, const struct pnl_sequence_result *result);

#endif
