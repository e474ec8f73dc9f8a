/* What the parts of the page share. */
#ifndef PNL_REPORTS_HTML_PAGE_H
#define PNL_REPORTS_HTML_PAGE_H

#include "characterise/diff/conversation.h"
#include "reports/html/html.h"

/* Verdicts as a reader weighs them. A baseline does not change what a panel did. */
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
    struct pnl_buffer latencies_us; /* of int64_t, in order of size */
    const struct pnl_result *last;  /* that was counted */
};

/* One run. */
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
    const struct pnl_case **rows; /* every case once, by protocol and then as a part needs */
    size_t row_count;
    size_t picture_bytes; /* embedded so far */
    size_t pictures_read;
};

/* markup.c. Knows %s, whose text is made printable and escaped, and %zu. */
void pnl_html(struct pnl_page *page, const char *format, ...) PNL_PRINTF(2, 3);
/* Adds a buffer's text likewise, and frees it. */
void pnl_html_take(struct pnl_page *page, struct pnl_buffer *text);
/* Marks each byte that differs from `other`, if that is not empty, and the one at `offset`. */
void pnl_html_bytes(struct pnl_page *page, const char *hex, const char *other, size_t offset);
void pnl_html_duration(struct pnl_page *page, int64_t time_us);
void pnl_html_column_name(struct pnl_page *page, const struct pnl_column *column);
/* A <th> for each column that has the protocol. */
void pnl_html_column_heads(struct pnl_page *page, const struct pnl_protocol *protocol);
/* The id of a result's entry among the findings. */
void pnl_html_anchor(struct pnl_page *page, const struct pnl_column *column,
                     const struct pnl_result *result);

/* grades.c */
enum pnl_grade pnl_grade_of(const struct pnl_result *result);
const char *pnl_grade_name(enum pnl_grade grade);
/* Of the rows from `first` up to `end`. */
struct pnl_grades pnl_grade_rows(const struct pnl_page *page, const struct pnl_column *column,
                                 size_t first, size_t end);
void pnl_html_bar(struct pnl_page *page, const struct pnl_grades *grades);
/* A bar, and "3 of 5 verified". */
void pnl_html_share(struct pnl_page *page, const struct pnl_grades *grades);
void pnl_html_verdict(struct pnl_page *page, const struct pnl_result *result);

/* usage.c. The first is false if memory runs out; the second may return NULL. */
bool pnl_column_survey(struct pnl_column *column);
const struct pnl_command_use *pnl_column_use(const struct pnl_column *column,
                                             const struct pnl_command *command);
void pnl_column_free(struct pnl_column *column);

/* Each of these is a file. */
void pnl_html_summary(struct pnl_page *page);
void pnl_html_coverage(struct pnl_page *page); /* takes the rows by section */
void pnl_html_latency(struct pnl_page *page);
void pnl_html_profile(struct pnl_page *page, const struct pnl_profile *profile);
void pnl_html_transcript(struct pnl_page *page, const struct pnl_column *column,
                         const struct pnl_result *result);
void pnl_html_pictures(struct pnl_page *page, const struct pnl_column *column,
                       const struct pnl_stored_finding *finding);

/* matrix.c. It takes the rows in this order: by the start of their ids, up to a slash. */
int pnl_order_groups(const struct pnl_case *one, const struct pnl_case *other);
void pnl_html_matrix(struct pnl_page *page);

/* findings.c */
enum { PNL_FINDINGS_SHOWN = 40 }; /* of one case */
bool pnl_has_entry(const struct pnl_result *result);
void pnl_html_findings(struct pnl_page *page);
void pnl_html_quirks(struct pnl_page *page);

#endif
