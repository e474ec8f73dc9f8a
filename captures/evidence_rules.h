/* The referee's state, and what it makes of each of the judge's findings. */
#ifndef PNL_CAPTURES_EVIDENCE_RULES_H
#define PNL_CAPTURES_EVIDENCE_RULES_H

#include "captures/checker.h"
#include "captures/survey.h"
#include "conformance/judge/judge.h"

struct side {
    struct pnl_result result;
    struct pnl_chunk last; /* without its bytes */
    size_t bytes;
    size_t messages; /* of the panel's that were judged */
    bool is_in_step; /* it is past whatever the recording started inside */
    bool is_garbled; /* by the wiring, so that nothing else is held against it */
    bool has_trouble[PNL_NOT_ACKNOWLEDGED + 1];
};

struct checker {
    const struct pnl_capture_check *setup;
    const struct pnl_settings *settings;
    const struct pnl_oracle *oracle;
    struct pnl_survey survey;
    struct pnl_judge *judge;
    /* Takes the screen for touched before each reply; what it accepts, a touch could explain. */
    struct pnl_judge *lenient;
    bool lenient_objects;
    bool is_touched;
    struct side sides[2];
    bool has_both_sides;
    bool is_timed;
    int64_t slack_us;
    int64_t byte_us;
    int64_t line_free_us;
    int64_t now_us;         /* the latest that the chunk in hand can have come */
    struct pnl_chunk chunk; /* without its bytes */
    const char *doubt;      /* why a missing reply or a cut frame proves nothing just now */
    bool has_unanswered;    /* while the panel has sent nothing */
    struct pnl_chunk first_unanswered;
};

/* A finding sink, for a referee. Keeps a finding, weakens it, or drops it. */
void pnl_apply_evidence_rules(void *context, const struct pnl_finding *given);
/* For a finding of the referee's own. */
void pnl_checker_report(struct checker *checker, const struct pnl_chunk *place,
                        const struct pnl_rule *rule, const char *text);

#endif
