#ifndef PNL_TESTS_UNIT_HELPERS_H
#define PNL_TESTS_UNIT_HELPERS_H

#include "conformance/runner/run.h"

#include <check.h>

/* Each test program defines this. */
void add_tests(TCase *tests);

#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, PNL_COUNT(table))

/* UnicView's defaults, changed by space-separated KEY=VALUE words. */
struct pnl_settings settings_with(const char *assignments);
/* The bytes of a message in vector notation. */
struct pnl_buffer bytes_of(const struct pnl_wire *wire, enum pnl_side sender, const char *text);
struct pnl_report run_on_oracle(const struct pnl_suite *suite, const char *assignments);
/* Fails the test, with the case's findings, unless it passed with none. */
void assert_clean_pass(const struct pnl_report *report, const struct pnl_result *result);

#endif
