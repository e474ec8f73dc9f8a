#include "characterise/diff/case_index.h"

#include <stdlib.h>

struct row {
    const struct pnl_case *test;
    const struct pnl_result *result;
};

static int order(const void *left, const void *right)
{
    const struct pnl_case *one = ((const struct row *)left)->test;
    const struct pnl_case *other = ((const struct row *)right)->test;
    return one->protocol == other->protocol ? strcmp(one->id, other->id)
                                            : strcmp(one->protocol->name, other->protocol->name);
}

struct pnl_buffer pnl_index_cases(const struct pnl_report *report)
{
    struct pnl_buffer index = {0};
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        pnl_buffer_add(&index, &(struct row){result->test, result}, sizeof(struct row));
    }
    if (index.data) {
        qsort(index.data, PNL_BUFFER_COUNT(&index, struct row), sizeof(struct row), order);
    }
    return index;
}

const struct pnl_result *pnl_index_find(const struct pnl_buffer *index, const struct pnl_case *test)
{
    struct row key = {test, NULL};
    const struct row *found =
        index->data ? bsearch(&key, index->data, PNL_BUFFER_COUNT(index, key), sizeof key, order)
                    : NULL;
    return found ? found->result : NULL;
}

const struct pnl_result *pnl_index_duplicate(const struct pnl_buffer *index)
{
    const struct row *rows = index->data;
    for (size_t i = 1; i < PNL_BUFFER_COUNT(index, *rows); i++) {
        if (order(&rows[i - 1], &rows[i]) == 0) {
            return rows[i].result;
        }
    }
    return NULL;
}
