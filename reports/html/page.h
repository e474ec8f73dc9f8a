/* This header has the state and the helpers that the sections of the HTML report share. */
#ifndef PNL_REPORTS_HTML_PAGE_H
#define PNL_REPORTS_HTML_PAGE_H

#include "characterise/diff/conversation.h"
#include "reports/html/html.h"

/* A grade is a verdict without regard to the baseline, which does not change what a panel did. */
enum pnl_grade {
    PNL_GRADE_VERIFIED,
    PNL_GRADE_FAILED,
    PNL_GRADE_QUIRK,
    PNL_GRADE_UNVERIFIED,
    PNL_GRADE_SKIPPED,
    PNL_GRADE_COUNT,
};

struct pnl_grades {
    size_t counts[PNL_GRADE_COUNT];
};

/* What one run did with one command. */
struct pnl_command_use {
    const struct pnl_command *command;
    struct pnl_grades cases;
    struct pnl_buffer latencies_us; /* of int64_t, sorted */
    const struct pnl_result *last;  /* the case that was last counted, so that none counts twice */
};

/* A column is one run. */
struct pnl_column {
    const struct pnl_report *report;
    const char *path;
    const char *role; /* "reference", "port" or "" */
    size_t number;    /* from 1 */
    struct pnl_buffer index;
    struct pnl_buffer uses; /* of pnl_command_use */
};

struct pnl_page {
    struct pnl_buffer *out;
    const struct pnl_exhibit *exhibits;
    size_t exhibit_count;
    struct pnl_column *columns;
    size_t column_count;
    /* Every case once, sorted by protocol and then as the current section needs. */
    const struct pnl_case **rows;
    size_t row_count;
    size_t picture_bytes; /* embedded so far */
    size_t pictures_read;
};

/*
 * These are in markup.c. This one is like printf, but takes only %s and %zu. The text for %s is
 * made printable and escaped.
 */
void pnl_html(struct pnl_page *page, const char *format, ...) PNL_PRINTF(2, 3);
/* Adds a buffer's text, escaped in the same way, and frees the buffer. */
void pnl_html_take(struct pnl_page *page, struct pnl_buffer *text);
/*
 * Writes hex, and highlights the byte at `offset` and, unless `other` is empty, each byte that
 * differs from it.
 */
void pnl_html_bytes(struct pnl_page *page, const char *hex, const char *other, size_t offset);
void pnl_html_duration(struct pnl_page *page, int64_t time_us);
void pnl_html_column_name(struct pnl_page *page, const struct pnl_column *column);
/* Writes a <th> for each column that has the protocol. */
void pnl_html_column_heads(struct pnl_page *page, const struct pnl_protocol *protocol);
/* Writes the HTML id of a result's entry among the findings. */
void pnl_html_anchor(struct pnl_page *page, const struct pnl_column *column,
                     const struct pnl_result *result);

/* These are in grades.c. */
enum pnl_grade pnl_grade_of(const struct pnl_result *result);
const char *pnl_grade_name(enum pnl_grade grade);
/* Counts a column's grades in the rows from `first` up to `end`. */
struct pnl_grades pnl_grade_rows(const struct pnl_page *page, const struct pnl_column *column,
                                 size_t first, size_t end);
void pnl_html_bar(struct pnl_page *page, const struct pnl_grades *grades);
/* Writes a bar, and a text such as "3 of 5 verified". */
void pnl_html_share(struct pnl_page *page, const struct pnl_grades *grades);
void pnl_html_verdict(struct pnl_page *page, const struct pnl_result *result);

/*
 * These are in usage.c. The first returns false if memory runs out. The second returns NULL for a
 * command that the run did not send.
 */
bool pnl_column_survey(struct pnl_column *column);
const struct pnl_command_use *pnl_column_use(const struct pnl_column *column,
                                             const struct pnl_command *command);
void pnl_column_free(struct pnl_column *column);

/* Each of these is in the file of the same name. */
void pnl_html_summary(struct pnl_page *page);
void pnl_html_coverage(struct pnl_page *page); /* needs the rows sorted by section */
void pnl_html_latency(struct pnl_page *page);
void pnl_html_profile(struct pnl_page *page, const struct pnl_profile *profile);
void pnl_html_transcript(struct pnl_page *page, const struct pnl_column *column,
                         const struct pnl_result *result);
void pnl_html_pictures(struct pnl_page *page, const struct pnl_column *column,
                       const struct pnl_stored_finding *finding);

/*
 * These are in matrix.c. The matrix needs the rows sorted by pnl_order_groups, which compares the
 * start of their ids, up to a slash.
 */
int pnl_order_groups(const struct pnl_case *one, const struct pnl_case *other);
void pnl_html_matrix(struct pnl_page *page);

/* These are in findings.c. */
enum { PNL_FINDINGS_SHOWN = 40 }; /* for each case */
bool pnl_has_entry(const struct pnl_result *result);
void pnl_html_findings(struct pnl_page *page);
void pnl_html_quirks(struct pnl_page *page);

#endif
