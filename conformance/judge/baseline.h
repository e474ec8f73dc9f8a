/* A baseline is a file that lists the cases known to fail. The format is in docs/reports.md. */
#ifndef PNL_CONFORMANCE_JUDGE_BASELINE_H
#define PNL_CONFORMANCE_JUDGE_BASELINE_H

#include "conformance/judge/result.h"

struct pnl_baseline_entry {
    const char *protocol; /* "" for any */
    const char *id;
    const char *comment;
    unsigned line;
};

/* All zero is an empty baseline. */
struct pnl_baseline {
    struct pnl_buffer text; /* the file's text, which the entries point into */
    struct pnl_buffer entries;
};

bool pnl_baseline_read(struct pnl_baseline *baseline, const char *path, struct pnl_error *error);
size_t pnl_baseline_count(const struct pnl_baseline *baseline);
const struct pnl_baseline_entry *pnl_baseline_entry(const struct pnl_baseline *baseline,
                                                    size_t index);
bool pnl_baseline_entry_is(const struct pnl_baseline_entry *entry, const struct pnl_case *test);
/* Turns the verdict of a listed case into xfail or xpass. */
void pnl_baseline_apply(const struct pnl_baseline *baseline, const struct pnl_report *report,
                        struct pnl_result *result);
/*
 * Writes a new baseline with the cases that fail in `report`. An entry of `earlier` is kept if this
 * run did not show whether its case passes.
 */
void pnl_baseline_write(struct pnl_buffer *out, const struct pnl_report *report,
                        const struct pnl_baseline *earlier);
void pnl_baseline_free(struct pnl_baseline *baseline);

#endif
