/* This header declares the helpers that the unit tests share. */
#ifndef PNL_TESTS_UNIT_HELPERS_H
#define PNL_TESTS_UNIT_HELPERS_H

#include "conformance/runner/run.h"

#include <check.h>

#define SLAVE "unicview-modbus-slave"
#define MASTER "unicview-modbus-master"

/* Each test program defines this. */
void add_tests(TCase *tests);

#define ADD_TABLE_TEST(tests, test, table) tcase_add_loop_test(tests, test, 0, PNL_COUNT(table))

/* Parses an optional protocol name (by default UnicView), and then KEY=VALUE words. The word
 * "project" loads the protocol's built-in test project. */
struct pnl_settings settings_with(const char *assignments);
/* Encodes a message that is written in vector notation. */
struct pnl_buffer bytes_in(const struct pnl_codec *codec,
                           const struct pnl_link_settings *link_settings, enum pnl_side sender,
                           const char *text);
/* The same for UnicView. */
struct pnl_buffer bytes_of(const struct pnl_link_settings *link_settings, enum pnl_side sender,
                           const char *text);
struct pnl_buffer bytes_under(const struct pnl_settings *settings, enum pnl_side sender,
                              const char *text);
bool can_run(const struct pnl_case *test, const char *assignments, enum pnl_target_kind kind);
struct pnl_report run_on_oracle(const struct pnl_suite *suite, const char *assignments);
/* Fails the test, with the case's findings, unless it passed with none. */
void assert_clean_pass(const struct pnl_report *report, const struct pnl_result *result);

#endif
