#include "tests/unit/helpers.h"

#include "conformance/notation/pattern.h"
#include "conformance/reports/reports.h"
#include "support/text.h"

#include <stdio.h>

struct pnl_settings settings_with(const char *assignments)
{
    struct pnl_error error;
    struct pnl_settings settings;
    char copy[256];
    char *cursor = copy;
    snprintf(copy, sizeof copy, "%s", assignments);
    pnl_settings_init(&settings, pnl_protocol_find("unicview", &error));
    for (const char *word = NULL; (word = pnl_next_word(&cursor));) {
        ck_assert_msg(pnl_settings_assign(&settings, word, &error), "%s", error.text);
    }
    return settings;
}

struct pnl_buffer bytes_of(const struct pnl_wire *wire, enum pnl_side sender, const char *text)
{
    struct pnl_error error = {""};
    struct pnl_arena arena = {0};
    struct pnl_buffer bytes = {0};
    struct pnl_notation notation = {.codec = settings_with("").protocol->codec, .arena = &arena};
    char *copy = pnl_arena_text(&arena, text);
    pnl_lowercase(copy);
    const struct pnl_template *template = pnl_parse_message(&notation, sender, copy, &error);
    ck_assert_msg(template && pnl_template_render(&bytes, template, notation.codec, wire, sender,
                                                  NULL, &error),
                  "%s: %s", text, error.text);
    pnl_arena_free(&arena);
    return bytes;
}

struct pnl_report run_on_oracle(const struct pnl_suite *suite, const char *assignments)
{
    struct pnl_run_options options = {.settings = settings_with(assignments),
                                      .target.line = {PNL_DEFAULT_BAUD, 8, 'N', 1}};
    struct pnl_report report = {.target = "oracle"};
    pnl_run(suite, &options, &report);
    ck_assert_str_eq(report.stop.text, "");
    ck_assert_uint_eq(pnl_report_count(&report), pnl_suite_count(suite));
    return report;
}

void assert_clean_pass(const struct pnl_report *report, const struct pnl_result *result)
{
    struct pnl_buffer text = {0};
    pnl_explain_result(&text, report, result, "");
    ck_assert_msg(result->verdict == PNL_PASS && text.length == 0, "%s: %s %s\n%.1500s",
                  result->test->id, pnl_verdict_name(result->verdict), result->reason,
                  pnl_buffer_text(&text));
    pnl_buffer_free(&text);
}

int main(int count, char **words)
{
    (void)count;
    Suite *suite = suite_create(words[0]);
    TCase *tests = tcase_create("tests");
    tcase_set_timeout(tests, 300);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_NORMAL);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
