/* What a run found: everything that the reports are written from. */
#ifndef PNL_CONFORMANCE_JUDGE_RESULT_H
#define PNL_CONFORMANCE_JUDGE_RESULT_H

#include "conformance/links/transcript.h"
#include "conformance/vectors/suite.h"

enum pnl_verdict {
    PNL_PASS,
    PNL_FAILED,
    PNL_QUIRK,
    PNL_UNVERIFIED,
    PNL_SKIP,
    PNL_XFAIL,
    PNL_XPASS,
    PNL_VERDICT_COUNT,
};

enum pnl_finding_kind {
    PNL_WRONG,
    PNL_MISSING,
    PNL_LATE,
    PNL_LOST,   /* the panel or the link went away */
    PNL_MISUSE, /* by the host */
    PNL_UNRESTORED,
};

#define PNL_UNTIMED (-PNL_NEVER)

/* A finding, kept. Texts are never NULL, and are empty where they do not apply. */
struct pnl_stored_finding {
    enum pnl_finding_kind kind;
    struct pnl_rule rule; /* its id is empty when a line of the vector is the rule */
    unsigned line;
    int64_t time_us;
    const char *text;
    const char *field;
    const char *expected; /* hex, with ? */
    const char *actual;   /* hex */
    size_t offset;        /* of the byte that differs, or PNL_NO_OFFSET */
    const char *images;   /* the start of the paths that end in pnl_image_endings */
};

/* Expected, actual and difference. */
enum { PNL_IMAGE_KINDS = 3 };
extern const char *const pnl_image_endings[PNL_IMAGE_KINDS];

enum pnl_answer { PNL_ANSWER_YES, PNL_ANSWER_NO, PNL_ANSWER_NONE };

/* What an operator was asked, and said. */
struct pnl_exchange {
    unsigned line;
    const char *prompt;
    enum pnl_answer answer;
};

/* One way in which two panels differ. Texts are printable, and empty where they do not apply. */
struct pnl_divergence {
    const char *subject; /* "verdict", "reply to read_reg reg=0x00 count=1" */
    const char *field;
    const char *texts[2];
    const char *bytes[2]; /* hex, with ?? for a clock's */
};

struct pnl_result {
    const struct pnl_case *test;
    enum pnl_verdict verdict;
    const char *reason; /* why it is skipped or unverified */
    bool is_accepted;   /* a quirk that the profile has */
    struct pnl_buffer findings;
    size_t finding_limit; /* for each rule, so that a flood of one cannot crowd out another */
    size_t findings_dropped;
    enum pnl_evidence
        evidence_limit;        /* of the commands sent; no remark against the panel has better */
    struct pnl_buffer answers; /* of pnl_exchange */
    struct pnl_transcript transcript;
    int64_t start_us;
    int64_t duration_us;
    int64_t waited_us; /* in waits that the vector or the manual asks for */
    size_t uploads;
    bool is_of_capture;            /* so a remark says its side, and its time as well as its line */
    bool ignores_fence[2];         /* if read from a file; see pnl_result_ignores_fence */
    struct pnl_buffer divergences; /* from the report's reference, whose side comes first */
};

struct pnl_report {
    const char *target;
    const char *command; /* the run's command line, without its cases and reports */
    bool is_strict;
    bool was_simulated;                 /* if read from a file; see pnl_report_is_simulated */
    const struct pnl_report *reference; /* the first of two targets, or NULL */
    struct pnl_buffer settings;         /* a pnl_settings for each protocol */
    struct pnl_buffer results;
    struct pnl_arena arena;
    struct pnl_error stop;    /* why the run ended early; empty if it did not */
    struct pnl_error unsaved; /* why a picture could not be written, or empty */
    bool was_interrupted;
    int64_t duration_us;
};

const char *pnl_verdict_name(enum pnl_verdict verdict);
const char *pnl_finding_kind_name(enum pnl_finding_kind kind);
const char *pnl_answer_name(enum pnl_answer answer);

size_t pnl_finding_count(const struct pnl_result *result);
const struct pnl_stored_finding *pnl_finding_at(const struct pnl_result *result, size_t index);
/* Copies the remark's texts, any of which may be NULL. */
void pnl_result_add_finding(struct pnl_result *result, struct pnl_arena *arena,
                            struct pnl_stored_finding finding);
void pnl_result_add_oracle_finding(struct pnl_result *result, struct pnl_arena *arena,
                                   const struct pnl_finding *finding, unsigned line);
/* PNL_FAILED, PNL_QUIRK or PNL_PASS, from the remarks against one side. */
enum pnl_verdict pnl_result_verdict_for(const struct pnl_result *result, enum pnl_side side);
/* The remark that a one-line summary should give, or NULL. */
const struct pnl_stored_finding *pnl_result_headline(const struct pnl_result *result);
bool pnl_result_is_lost(const struct pnl_result *result);
size_t pnl_divergence_count(const struct pnl_result *result);
const struct pnl_divergence *pnl_divergence_at(const struct pnl_result *result, size_t index);

void pnl_result_init(struct pnl_result *result, const struct pnl_case *test, int64_t now_us);
void pnl_result_free(struct pnl_result *result);
/* Takes the result over. */
void pnl_report_add(struct pnl_report *report, struct pnl_result *result);
/* Makes a result that judges the host's side the report's only one. */
void pnl_report_conclude(struct pnl_report *report, struct pnl_result *result,
                         const struct pnl_settings *settings, int64_t now_us);
size_t pnl_report_count(const struct pnl_report *report);
const struct pnl_result *pnl_report_result(const struct pnl_report *report, size_t index);
size_t pnl_report_tally(const struct pnl_report *report, enum pnl_verdict verdict);
/* NULL unless the report has that protocol. */
const struct pnl_settings *pnl_report_settings(const struct pnl_report *report,
                                               const struct pnl_protocol *protocol);
/* How many cases differ from the reference. */
size_t pnl_report_diverging(const struct pnl_report *report);
/* The first goes by the verdict alone; the second counts a difference from the reference too. */
bool pnl_report_objects_to_verdict(const struct pnl_report *report,
                                   const struct pnl_result *result);
bool pnl_report_objects_to(const struct pnl_report *report, const struct pnl_result *result);
size_t pnl_report_objections(const struct pnl_report *report);
/* Whether the target was the built-in model, whose times are not real. */
bool pnl_report_is_simulated(const struct pnl_report *report);
bool pnl_report_is_complete(const struct pnl_report *report);
bool pnl_report_had_memory(const struct pnl_report *report);
void pnl_report_free(struct pnl_report *report);

#endif
