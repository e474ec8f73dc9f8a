/* A case index finds a report's results by protocol and case id. */
#ifndef PNL_CHARACTERISE_DIFF_CASE_INDEX_H
#define PNL_CHARACTERISE_DIFF_CASE_INDEX_H

#include "conformance/judge/result.h"

/* The caller frees the index. Its `failed` is set if memory ran out. */
struct pnl_buffer pnl_index_cases(const struct pnl_report *report);
/* These find a case's result, and a result whose case occurs twice. NULL if there is none. */
const struct pnl_result *pnl_index_find(const struct pnl_buffer *index,
                                        const struct pnl_case *test);
const struct pnl_result *pnl_index_duplicate(const struct pnl_buffer *index);

#endif
