/* These are the helpers that the unit tests share, and their main function. */
#include "tests/unit/helpers.h"

#include "conformance/notation/pattern.h"
#include "conformance/notation/quotes.h"
#include "conformance/runner/precheck.h"
#include "conformance/vectors/projects.h"
#include "reports/reports.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

struct pnl_settings settings_with(const char *assignments)
{
    struct pnl_error error;
    struct pnl_settings settings;
    char copy[256];
    char *cursor = copy;
    snprintf(copy, sizeof copy, "%s", assignments);
    bool names_protocol = strcspn(copy, "=") >= strcspn(copy, " ") && copy[0] != '\0';
    pnl_settings_init(
        &settings, pnl_protocol_find(names_protocol ? pnl_next_word(&cursor) : "unicview", &error));
    for (const char *word = NULL; (word = pnl_next_word(&cursor));) {
        static struct pnl_project project;
        if (strcmp(word, "project") == 0) {
            pnl_project_free(&project);
            project = (struct pnl_project){0};
            settings.project = &project;
        }
        ck_assert_msg(strcmp(word, "project") == 0
                          ? pnl_project_built_in(&project, settings.protocol, &error)
                          : pnl_settings_assign(&settings, word, &error),
                      "%s", error.text);
    }
    return settings;
}

struct pnl_buffer bytes_in(const struct pnl_codec *codec,
                           const struct pnl_link_settings *link_settings, enum pnl_side sender,
                           const char *text)
{
    struct pnl_error error = {""};
    struct pnl_arena arena = {0};
    struct pnl_buffer bytes = {0};
    struct pnl_buffer plain = {0};
    struct pnl_notation notation = {.codec = codec, .arena = &arena};
    ck_assert_msg(pnl_unquote(&plain, text, codec->charset, &error), "%s: %s", text, error.text);
    const struct pnl_template *template = pnl_parse_message(&notation, sender, plain.data, &error);
    ck_assert_msg(template && pnl_template_render(&bytes, template, codec, link_settings, sender,
                                                  NULL, &error),
                  "%s: %s", text, error.text);
    pnl_buffer_free(&plain);
    pnl_arena_free(&arena);
    return bytes;
}

struct pnl_buffer bytes_of(const struct pnl_link_settings *link_settings, enum pnl_side sender,
                           const char *text)
{
    return bytes_in(settings_with("").protocol->codec, link_settings, sender, text);
}

struct pnl_buffer bytes_under(const struct pnl_settings *settings, enum pnl_side sender,
                              const char *text)
{
    struct pnl_link_settings link_settings = settings->protocol->link_settings(settings);
    return bytes_in(settings->protocol->codec, &link_settings, sender, text);
}

bool can_run(const struct pnl_case *test, const char *assignments, enum pnl_target_kind kind)
{
    struct pnl_run_options options = {.settings = settings_with(assignments), .target.kind = kind};
    struct pnl_buffer reason = {0};
    bool can = pnl_case_can_run(test, &options, NULL, &reason);
    pnl_buffer_free(&reason);
    return can;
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
