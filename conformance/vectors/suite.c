#include "conformance/vectors/suite.h"

#include "support/embedded.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

size_t pnl_suite_count(const struct pnl_suite *suite)
{
    return PNL_BUFFER_COUNT(&suite->cases, struct pnl_case);
}

const struct pnl_case *pnl_suite_case(const struct pnl_suite *suite, size_t index)
{
    return (const struct pnl_case *)suite->cases.data + index;
}

bool pnl_case_has_step(const struct pnl_case *test, enum pnl_step_kind kind)
{
    for (size_t i = 0; i < test->step_count; i++) {
        if (test->steps[i].kind == kind) {
            return true;
        }
    }
    return false;
}

bool pnl_case_needs_touch_input(const struct pnl_case *test)
{
    return pnl_case_has_step(test, PNL_STEP_TOUCH) || pnl_case_has_step(test, PNL_STEP_PRESS) ||
           pnl_case_has_step(test, PNL_STEP_RELEASE) || pnl_case_has_step(test, PNL_STEP_KEY);
}

void pnl_suite_free(struct pnl_suite *suite)
{
    pnl_buffer_free(&suite->cases);
    pnl_arena_free(&suite->arena);
}

static int by_place(const struct pnl_case *left, const struct pnl_case *right)
{
    int order = strcmp(left->file, right->file);
    return order != 0 ? order : (left->line > right->line) - (left->line < right->line);
}

static int by_section(const void *first, const void *second)
{
    const struct pnl_case *left = first;
    const struct pnl_case *right = second;
    int order = strcmp(left->protocol->name, right->protocol->name);
    order = order != 0 ? order : strverscmp(left->section, right->section);
    return order != 0 ? order : by_place(left, right);
}

bool pnl_suite_add_built_in(struct pnl_suite *suite, const struct pnl_protocol *protocol,
                            struct pnl_error *error)
{
    size_t first = pnl_suite_count(suite);
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        if (fnmatch("*.vec", file->path, 0) == 0 &&
            (!protocol || strcmp(file->folder, protocol->name) == 0) &&
            !pnl_suite_parse(suite, file->path, file->bytes, file->length, protocol, error)) {
            return false;
        }
    }
    struct pnl_case *cases = suite->cases.data;
    size_t count = pnl_suite_count(suite);
    for (size_t i = first; i < count; i++) {
        cases[i].is_built_in = true;
    }
    if (count > first) {
        qsort(cases + first, count - first, sizeof *cases, by_section);
    }
    return true;
}

static int by_name(const struct pnl_case *left, const struct pnl_case *right)
{
    int order = strcmp(left->protocol->name, right->protocol->name);
    return order != 0 ? order : strcmp(left->id, right->id);
}

static int by_name_and_place(const void *left, const void *right)
{
    int order = by_name(left, right);
    return order != 0 ? order : by_place(left, right);
}

bool pnl_suite_check_ids(const struct pnl_suite *suite, struct pnl_error *error)
{
    struct pnl_buffer copy = {0};
    if (!pnl_buffer_add(&copy, suite->cases.data, suite->cases.length)) {
        return PNL_NO_MEMORY(error);
    }
    struct pnl_case *cases = copy.data;
    qsort(cases, pnl_suite_count(suite), sizeof *cases, by_name_and_place);
    bool ok = true;
    for (size_t i = 1; ok && i < pnl_suite_count(suite); i++) {
        ok = by_name(&cases[i - 1], &cases[i]) != 0 ||
             PNL_FAIL(error, "%s:%u: case %s is already at %s:%u", cases[i].file, cases[i].line,
                      cases[i].id, cases[i - 1].file, cases[i - 1].line);
    }
    pnl_buffer_free(&copy);
    return ok;
}

static bool matches(const char *glob, const struct pnl_case *test)
{
    return fnmatch(glob, test->id, FNM_CASEFOLD) == 0;
}

bool pnl_suite_select(struct pnl_suite *suite, char *const *globs, size_t count,
                      struct pnl_error *error)
{
    struct pnl_case *cases = suite->cases.data;
    size_t total = pnl_suite_count(suite);
    for (size_t glob = 0; glob < count; glob++) {
        size_t i = 0;
        while (i < total && !matches(globs[glob], &cases[i])) {
            i++;
        }
        if (i == total) {
            return PNL_FAIL(error, "no case matches '%.200s'; %s", globs[glob],
                            total > 0 && cases[0].is_from_disk
                                ? "with files given, a glob chooses among their cases"
                                : "'panelcheck list cases' has them");
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < total; i++) {
        bool is_wanted = count == 0;
        for (size_t glob = 0; glob < count && !is_wanted; glob++) {
            is_wanted = matches(globs[glob], &cases[i]);
        }
        if (is_wanted) {
            cases[kept++] = cases[i];
        }
    }
    suite->cases.length = kept * sizeof *cases;
    return true;
}
