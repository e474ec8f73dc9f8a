/* Finds a report's result by protocol and case id. */
#ifndef PNL_CHARACTERISE_DIFF_CASE_INDEX_H
#define PNL_CHARACTERISE_DIFF_CASE_INDEX_H

#include "conformance/judge/result.h"

/* The caller frees it; it has `failed` if memory ran out. */
struct pnl_buffer pnl_index_cases(const struct pnl_report *report);
/* Both may return NULL. */
const struct pnl_result *pnl_index_find(const struct pnl_buffer *index,
                                        const struct pnl_case *test);
const struct pnl_result *pnl_index_duplicate(const struct pnl_buffer *index);

#endif
