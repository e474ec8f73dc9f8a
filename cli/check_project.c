/* Given no capture, the `check` subcommand looks for mistakes in a project folder. */
#include "cli/cli.h"

#include "conformance/links/fd_link.h"

#include <stdio.h>

/* Limits the findings for each rule, as one repeated mistake could otherwise flood the output. */
enum { FINDINGS_A_RULE = 200 };

struct checking {
    struct pnl_report report;
    struct pnl_result result;
    FILE *stream;
    size_t counts[2]; /* errors, then warnings */
};

static void take_finding(void *context, const struct pnl_rule *rule, const char *text)
{
    struct checking *checking = context;
    struct pnl_result *result = &checking->result;
    size_t before = pnl_finding_count(result);
    bool is_warning = rule->evidence != PNL_DOCUMENTED;
    checking->counts[is_warning]++;
    pnl_result_add_finding(result, &checking->report.arena,
                           (struct pnl_stored_finding){PNL_MISUSE, *rule, .time_us = PNL_UNTIMED,
                                                       .text = text, .offset = PNL_NO_OFFSET});
    if (pnl_finding_count(result) > before) {
        print_to(checking->stream, "%s: %s (%s, section %s)", is_warning ? "warning" : "error",
                 text, rule->id, rule->section);
    }
}

static void summarise(const struct checking *checking, const struct pnl_settings *settings)
{
    const struct pnl_object_support *objects = settings->protocol->objects;
    struct pnl_buffer text = {0};
    size_t pictures = 0;
    for (uint32_t i = 0; i < PNL_MAX_PICTURES; i++) {
        pictures += pnl_project_has_picture(settings->project, i);
    }
    if (objects) {
        objects->describe(settings->project, &text);
        pnl_buffer_printf(&text, ", ");
    }
    pnl_buffer_printf(&text, "%zu picture%s; %zu error%s, %zu warning%s", pictures,
                      pictures == 1 ? "" : "s", checking->counts[0],
                      checking->counts[0] == 1 ? "" : "s", checking->counts[1],
                      checking->counts[1] == 1 ? "" : "s");
    if (checking->result.findings_dropped > 0) {
        pnl_buffer_printf(&text, " (%zu not shown)", checking->result.findings_dropped);
    }
    print_to(checking->stream, "%s: %s", settings->project->name, pnl_buffer_text(&text));
    pnl_buffer_free(&text);
}

static int lint(const struct arguments *arguments, const struct pnl_settings *settings,
                struct pnl_error *error)
{
    const struct pnl_object_support *objects = settings->protocol->objects;
    struct pnl_case test = {.protocol = settings->protocol,
                            .id = "project",
                            .file = "",
                            .section = "",
                            .says = "The project keeps to the manual."};
    struct checking checking = {
        {.target = settings->project->name, .is_strict = arguments->values[OPTION_STRICT] != NULL},
        .stream = outputs_use_stdout(arguments) ? stderr : stdout};
    struct pnl_report *report = &checking.report;
    pnl_result_init(&checking.result, &test, pnl_monotonic_us());
    checking.result.finding_limit = FINDINGS_A_RULE;
    report->arena.failed |=
        objects && !objects->lint(settings, (struct pnl_lint_sink){take_finding, &checking});
    summarise(&checking, settings);
    pnl_report_conclude(report, &checking.result, settings, pnl_monotonic_us());
    int code = exit_code_of(report, write_reports(arguments, report), error);
    pnl_report_free(report);
    return code;
}

int check_project(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_settings settings;
    struct pnl_project project = {0};
    bool is_ready = (arguments->values[OPTION_PROJECT] ||
                     PNL_FAIL(error, "give a capture, or the project to check as --project DIR")) &&
                    (!arguments->values[OPTION_SCREENSHOT] ||
                     PNL_FAIL(error, "--screenshot needs a capture")) &&
                    read_protocol_settings(arguments, &settings, error) &&
                    check_outputs(arguments, error) &&
                    read_project(arguments, &settings, &project, error);
    int code = is_ready ? lint(arguments, &settings, error) : EXIT_USAGE;
    pnl_project_free(&project);
    return code;
}
