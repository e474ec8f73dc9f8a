/*
 * A result holds the verdict and findings of one case, and a report holds the results of a run.
 * Every report format is written from these.
 */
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
    PNL_MISUSE, /* a mistake by the host */
    PNL_UNRESTORED,
};

#define PNL_UNTIMED (-PNL_NEVER)

/* A finding with its own copies of the texts. A text that does not apply is empty, never NULL. */
struct pnl_stored_finding {
    enum pnl_finding_kind kind;
    struct pnl_rule rule; /* its id is empty if what was broken is a line of the vector */
    unsigned line;
    int64_t time_us;
    const char *text;
    const char *field;
    const char *expected; /* hex, with ? for a digit that is not fixed */
    const char *actual;   /* hex */
    size_t offset;        /* of the byte that differs, or PNL_NO_OFFSET */
    const char *images;   /* a path prefix; adding each of pnl_image_endings gives a picture */
};

/* A failed screen check has three pictures: expected, actual and their difference. */
enum { PNL_IMAGE_KINDS = 3 };
extern const char *const pnl_image_endings[PNL_IMAGE_KINDS];

enum pnl_answer { PNL_ANSWER_YES, PNL_ANSWER_NO, PNL_ANSWER_NONE };

/* A question that was put to the operator, and the answer. */
struct pnl_exchange {
    unsigned line;
    const char *prompt;
    enum pnl_answer answer;
};

/* One way in which two panels differ. Texts are printable, and empty where they do not apply. */
struct pnl_divergence {
    const char *subject; /* such as "verdict" or "reply to read_reg reg=0x00 count=1" */
    const char *field;
    const char *texts[2];
    const char *bytes[2]; /* hex, with ?? for a byte that depends on a clock */
};

struct pnl_result {
    const struct pnl_case *test;
    enum pnl_verdict verdict;
    const char *reason; /* why it is skipped or unverified */
    bool is_accepted;   /* it is a quirk that the profile lists */
    struct pnl_buffer findings;
    size_t finding_limit; /* per rule, so that a flood of one cannot crowd out another */
    size_t findings_dropped;
    /*
     * No finding against the panel gets stronger evidence than this. It comes from the commands
     * sent.
     */
    enum pnl_evidence evidence_limit;
    struct pnl_buffer answers; /* of pnl_exchange */
    struct pnl_transcript transcript;
    int64_t start_us;
    int64_t duration_us;
    int64_t waited_us; /* time spent in waits that the vector or the manual asks for */
    size_t uploads;
    /* If so, each finding is printed with its side, and its time as well as its line. */
    bool is_of_capture;
    bool ignores_fence[2]; /* set only if read from a file; see pnl_result_ignores_fence */
    /* Differences from the report's reference, which is side 0 in each. */
    struct pnl_buffer divergences;
};

struct pnl_report {
    const char *target;
    const char *command; /* the run's command line, without its cases and reports */
    bool is_strict;
    bool was_simulated; /* set only if read from a file; see pnl_report_is_simulated */
    /* When two targets are compared, the first one's report; or NULL. */
    const struct pnl_report *reference;
    struct pnl_buffer settings; /* a pnl_settings for each protocol */
    struct pnl_buffer results;
    struct pnl_arena arena;
    struct pnl_error stop;    /* why the run ended early; empty if it did not */
    struct pnl_error unsaved; /* why a picture could not be written, or empty */
    bool was_interrupted;
    bool lacks_test_project; /* `stop` says so, and the cases that do not need it did run */
    int64_t duration_us;
};

const char *pnl_verdict_name(enum pnl_verdict verdict);
const char *pnl_finding_kind_name(enum pnl_finding_kind kind);
const char *pnl_answer_name(enum pnl_answer answer);

size_t pnl_finding_count(const struct pnl_result *result);
const struct pnl_stored_finding *pnl_finding_at(const struct pnl_result *result, size_t index);
/* Adds a finding, and copies its texts into `arena`. Any of the texts may be NULL. */
void pnl_result_add_finding(struct pnl_result *result, struct pnl_arena *arena,
                            struct pnl_stored_finding finding);
void pnl_result_add_oracle_finding(struct pnl_result *result, struct pnl_arena *arena,
                                   const struct pnl_finding *finding, unsigned line);
/* Returns PNL_FAILED, PNL_QUIRK or PNL_PASS, going by the findings against one side. */
enum pnl_verdict pnl_result_verdict_for(const struct pnl_result *result, enum pnl_side side);
/* Returns the finding that a one-line summary should give, or NULL. */
const struct pnl_stored_finding *pnl_result_headline(const struct pnl_result *result);
bool pnl_result_is_lost(const struct pnl_result *result);
size_t pnl_divergence_count(const struct pnl_result *result);
const struct pnl_divergence *pnl_divergence_at(const struct pnl_result *result, size_t index);

void pnl_result_init(struct pnl_result *result, const struct pnl_case *test, int64_t now_us);
void pnl_result_free(struct pnl_result *result);
/* Takes ownership of the result. */
void pnl_report_add(struct pnl_report *report, struct pnl_result *result);
/*
 * Finishes a report whose only result judges the host: sets its verdict and duration, and adds it.
 */
void pnl_report_conclude(struct pnl_report *report, struct pnl_result *result,
                         const struct pnl_settings *settings, int64_t now_us);
size_t pnl_report_count(const struct pnl_report *report);
const struct pnl_result *pnl_report_result(const struct pnl_report *report, size_t index);
size_t pnl_report_tally(const struct pnl_report *report, enum pnl_verdict verdict);
/* Returns NULL if the report has no settings for that protocol. */
const struct pnl_settings *pnl_report_settings(const struct pnl_report *report,
                                               const struct pnl_protocol *protocol);
/* How many cases differ from the reference. */
size_t pnl_report_diverging(const struct pnl_report *report);
/*
 * Whether a result makes the run fail. The first goes by the verdict alone. The second also counts
 * a difference from the reference.
 */
bool pnl_report_objects_to_verdict(const struct pnl_report *report,
                                   const struct pnl_result *result);
bool pnl_report_objects_to(const struct pnl_report *report, const struct pnl_result *result);
size_t pnl_report_objections(const struct pnl_report *report);
/* Whether the target was the built-in simulator, whose times are not real. */
bool pnl_report_is_simulated(const struct pnl_report *report);
bool pnl_report_is_complete(const struct pnl_report *report);
bool pnl_report_had_memory(const struct pnl_report *report);
void pnl_report_free(struct pnl_report *report);

#endif
