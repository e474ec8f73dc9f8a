/*
 * The evidence rules decide how much each of the judge's findings counts for in a recording, which
 * proves less than a live run. This header also has the capture checker's state, which they read.
 */
#ifndef PNL_CAPTURES_EVIDENCE_RULES_H
#define PNL_CAPTURES_EVIDENCE_RULES_H

#include "captures/checker.h"
#include "captures/survey.h"
#include "conformance/judge/judge.h"

struct side {
    struct pnl_result result;
    struct pnl_chunk last; /* its latest chunk, without the bytes */
    size_t bytes;
    size_t messages; /* how many were judged; counted only for the panel */
    bool is_in_step; /* it is past any message that the recording started inside */
    bool is_garbled; /* a wiring fault garbled its bytes, so nothing else counts against it */
    bool has_trouble[PNL_NOT_ACKNOWLEDGED + 1];
};

struct checker {
    const struct pnl_capture_check *setup;
    const struct pnl_settings *settings;
    const struct pnl_oracle *oracle;
    struct pnl_survey survey;
    struct pnl_judge *judge;
    /*
     * A second judge, which assumes that someone may have touched the screen before each reply. If
     * it accepts a reply, a touch could explain that reply.
     */
    struct pnl_judge *lenient;
    bool lenient_objects;
    bool is_touched;
    struct side sides[2];
    bool has_both_sides;
    bool is_timed;
    int64_t slack_us;
    int64_t byte_us;
    int64_t line_free_us;
    int64_t now_us;         /* the latest time at which the current chunk can have come */
    struct pnl_chunk chunk; /* the current chunk, without its bytes */
    const char *doubt;   /* why a missing reply or a cut frame proves nothing just now; or NULL */
    bool has_unanswered; /* a request went unanswered, and the panel has sent nothing at all */
    struct pnl_chunk first_unanswered;
};

/* Keeps, weakens or drops a finding. It is a finding sink whose context is a struct checker. */
void pnl_apply_evidence_rules(void *context, const struct pnl_finding *given);
/* Adds a finding that comes from the capture checker itself, and not from the judge. */
void pnl_checker_report(struct checker *checker, const struct pnl_chunk *place,
                        const struct pnl_rule *rule, const char *text);

#endif
