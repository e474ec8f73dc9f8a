/* The `run` subcommand drives a panel with test cases, and judges its replies. */
#include "cli/cli.h"

#include "characterise/diff/contrast.h"
#include "cli/pair.h"
#include "conformance/links/fd_link.h"
#include "reports/reports.h"
#include "reports/terminal.h"
#include "support/file.h"

#include <string.h>
#include <sys/stat.h>

struct job {
    const struct arguments *arguments;
    struct pnl_suite suite;
    struct pnl_baseline baseline;
    struct pnl_baseline earlier; /* the baseline that --write-baseline replaces */
    struct pnl_buffer plans;     /* a pnl_run_options for each protocol with a case */
    struct pnl_project project;
    struct pnl_buffer command;
    struct pnl_report report;
    struct pnl_pcap_writer *pcap;
    struct pnl_terminal terminal;
};

static void warn_of_stale_entries(const struct job *job)
{
    for (size_t i = 0; i < pnl_baseline_count(&job->baseline); i++) {
        const struct pnl_baseline_entry *entry = pnl_baseline_entry(&job->baseline, i);
        bool exists = false;
        for (size_t j = 0; j < pnl_suite_count(&job->suite) && !exists; j++) {
            exists = pnl_baseline_entry_is(entry, pnl_suite_case(&job->suite, j));
        }
        if (!exists) {
            say("%s:%u: warning: there is no case %s", job->arguments->values[OPTION_BASELINE],
                entry->line, entry->id);
        }
    }
}

static bool load_cases(struct job *job, struct pnl_error *error)
{
    const struct pnl_protocol *protocol = NULL;
    struct pnl_buffer globs = {0};
    bool ok = choose_protocol(job->arguments, false, &protocol, error);
    for (char **word = operands(job->arguments); ok && *word; word++) {
        if (has_vector_suffix(*word) || strcmp(*word, "-") == 0 || pnl_is_file(*word)) {
            ok = pnl_suite_add_file(&job->suite, *word, protocol, error);
        } else {
            ok = pnl_buffer_add(&globs, word, sizeof *word) || PNL_NO_MEMORY(error);
        }
    }
    if (ok && pnl_suite_count(&job->suite) == 0) {
        ok = pnl_suite_add_built_in(&job->suite, protocol, error);
    }
    if (ok) {
        warn_of_stale_entries(job);
    }
    ok = ok && pnl_suite_check_ids(&job->suite, error) &&
         pnl_suite_select(&job->suite, globs.data, PNL_BUFFER_COUNT(&globs, char *), error);
    pnl_buffer_free(&globs);
    return ok;
}

static bool load_baselines(struct job *job, struct pnl_error *error)
{
    const char *path = job->arguments->values[OPTION_BASELINE];
    const char *replaced = job->arguments->values[OPTION_WRITE_BASELINE];
    struct stat status;
    bool replaces_file = replaced && stat(replaced, &status) == 0 && S_ISREG(status.st_mode) &&
                         strcmp(replaced, "/dev/stdout") != 0;
    return (!path || pnl_baseline_read(&job->baseline, path, error)) &&
           (!replaces_file || pnl_baseline_read(&job->earlier, replaced, error));
}

static bool add_plan(struct job *job, const struct pnl_protocol *protocol, struct pnl_error *error)
{
    const struct arguments *arguments = job->arguments;
    struct pnl_run_options plan;
    if (!read_plan(arguments, &job->suite, protocol, &job->project, &plan, error)) {
        return false;
    }
    bool is_live = plan.target.kind != PNL_TARGET_ORACLE;
    bool is_open = job->plans.length > 0 || (is_live && !arguments->values[OPTION_PROTOCOL] &&
                                             !pnl_suite_case(&job->suite, 0)->is_from_disk);
    if (is_open && is_live) {
        return PNL_FAIL(error, "name the panel's protocol, as in -p %s", protocol->name);
    }
    plan.baseline = &job->baseline;
    return pnl_buffer_add(&job->plans, &plan, sizeof plan) || PNL_NO_MEMORY(error);
}

static bool make_plans(struct job *job, struct pnl_error *error)
{
    for (size_t i = 0; i < pnl_suite_count(&job->suite) && job->arguments->values[OPTION_PROJECT];
         i++) {
        if (pnl_suite_case(&job->suite, i)->protocol != pnl_suite_case(&job->suite, 0)->protocol) {
            return PNL_FAIL(error, "name the panel's protocol, as in -p %s",
                            pnl_protocol_at(0)->name);
        }
    }
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        if (has_case_for(&job->suite, pnl_protocol_at(i)) &&
            !add_plan(job, pnl_protocol_at(i), error)) {
            return false;
        }
    }
    job->report.command = repeat_command(job->arguments, "run", NULL, &job->command);
    const struct pnl_run_options *plans = job->plans.data;
    size_t count = PNL_BUFFER_COUNT(&job->plans, *plans);
    return (count > 0 || PNL_FAIL(error, "no case was selected")) &&
           (count == 1 || !job->arguments->values[OPTION_PCAP] ||
            PNL_FAIL(error, "--pcap takes one protocol; name it with -p")) &&
           open_pcap(job->arguments, &plans->settings, &job->pcap, error);
}

static bool prepare(struct job *job, struct pnl_error *error)
{
    return check_outputs(job->arguments, error) && load_baselines(job, error) &&
           load_cases(job, error) && make_plans(job, error);
}

static bool write_baseline(const struct job *job)
{
    struct pnl_buffer contents = {0};
    if (!job->arguments->values[OPTION_WRITE_BASELINE]) {
        return true;
    }
    if (!pnl_report_is_complete(&job->report)) {
        say("the baseline is not written, as the run did not finish");
        return true;
    }
    pnl_baseline_write(&contents, &job->report,
                       job->earlier.text.data ? &job->earlier : &job->baseline);
    return save_output(job->arguments, OPTION_WRITE_BASELINE, &contents);
}

static void drive(struct job *job, const volatile sig_atomic_t *interrupts)
{
    struct pnl_report *report = &job->report;
    struct pnl_run_options *plans = job->plans.data;
    pnl_terminal_init(&job->terminal, outputs_use_stdout(job->arguments) ? stderr : stdout, report,
                      pnl_suite_count(&job->suite));
    struct pnl_operator person = {ask_operator, (void *)interrupts};
    int64_t start_us = pnl_monotonic_us();
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&job->plans, struct pnl_run_options); i++) {
        struct pnl_run_options plan = plans[i];
        plan.interrupts = interrupts;
        plan.person = job->arguments->values[OPTION_OPERATOR] ? &person : NULL;
        plan.tap = pnl_pcap_writer_tap(job->pcap);
        plan.observer = &job->terminal.observer;
        pnl_run(&job->suite, &plan, report);
    }
    report->duration_us = pnl_monotonic_us() - start_us;
    if (job->terminal.previous) {
        pnl_terminal_summary(&job->terminal);
    }
}

static int conclude(struct job *job, struct pnl_error *error)
{
    point_to_cited_vectors(&job->report);
    bool is_saved = write_reports(job->arguments, &job->report);
    is_saved &= pnl_report_had_memory(&job->report) && write_baseline(job);
    int code = exit_code_of(&job->report, is_saved, error);
    if (code == EXIT_CLEAN && job->report.is_strict &&
        pnl_report_tally(&job->report, PNL_SKIP) == pnl_report_count(&job->report)) {
        pnl_error_set(error, "--strict needs a case that can run");
        return EXIT_USAGE;
    }
    return code;
}

static struct job job_for(const struct arguments *arguments)
{
    const char *target = arguments->values[OPTION_TARGET];
    return (struct job){
        .arguments = arguments,
        .report = {.target = target ? target : "oracle",
                   .is_strict = arguments->values[OPTION_STRICT] != NULL},
    };
}

static void free_job(struct job *job)
{
    pnl_report_free(&job->report);
    pnl_buffer_free(&job->command);
    pnl_buffer_free(&job->plans);
    pnl_project_free(&job->project);
    pnl_baseline_free(&job->baseline);
    pnl_baseline_free(&job->earlier);
    pnl_suite_free(&job->suite);
}

static int run_one(const struct arguments *arguments, struct pnl_error *error)
{
    struct job job = job_for(arguments);
    int code = EXIT_USAGE;
    if (prepare(&job, error)) {
        drive(&job, catch_interrupts());
        code = close_pcap(job.pcap, conclude(&job, error));
    }
    free_job(&job);
    return code;
}

/* Runs one target after the other, so that neither disturbs the other's timing. */
static int drive_both(struct job *reference, struct job *port, struct pnl_error *error)
{
    const volatile sig_atomic_t *interrupts = catch_interrupts();
    struct pnl_contrast contrast = {0};
    drive(reference, interrupts);
    if (pnl_report_is_complete(&reference->report)) {
        fputc('\n', reference->terminal.stream);
    } else {
        pnl_error_set(&port->report.stop, "the reference: %.900s", reference->report.stop.text);
        port->report.was_interrupted = reference->report.was_interrupted;
        port->report.lacks_test_project = reference->report.lacks_test_project;
    }
    drive(port, interrupts);
    pnl_report_compare(&port->report, &reference->report, &contrast);
    if (port->terminal.previous) {
        pnl_terminal_divergences(&port->terminal, pnl_buffer_text(&contrast.notes));
    }
    if (!*port->report.unsaved.text) {
        port->report.unsaved = reference->report.unsaved;
    }
    int code = conclude(port, error);
    pnl_contrast_free(&contrast);
    return code;
}

static int run_two(const struct arguments *arguments, struct pnl_error *error)
{
    struct target_pair pair = {0};
    int code = EXIT_USAGE;
    if (split_targets(arguments, &pair, error)) {
        struct job reference = job_for(&pair.reference);
        struct job port = job_for(&pair.port);
        /* Both targets share one suite, because standard input can be read only once. */
        if (prepare(&port, error)) {
            reference.suite = port.suite;
            reference.baseline = port.baseline;
            code =
                make_plans(&reference, error) ? drive_both(&reference, &port, error) : EXIT_USAGE;
            reference.suite = (struct pnl_suite){0};
            reference.baseline = (struct pnl_baseline){0};
        }
        free_job(&reference);
        free_job(&port);
    }
    free_target_pair(&pair);
    return code;
}

static int run(const struct arguments *arguments, struct pnl_error *error)
{
    return target_count(arguments) > 1 ? run_two(arguments, error) : run_one(arguments, error);
}

const struct subcommand run_subcommand = {
    .name = "run",
    .summary = "Drive a panel with test cases, and judge its replies",
    .usage = "[-p PROTO] [--target T | --target REFERENCE --target PORT] [OPTION].. [FILE.vec | "
             "CASE-GLOB]..",
    .example = "-p unicview --target /dev/ttyUSB0 --junit report.xml 'vp/*'",
    .takes = {TAKES(PROTOCOL),
              TAKES(SET),
              TAKES(TARGET),
              TAKES(INT_GPIO),
              TAKES(BAUD),
              TAKES(FRAMING),
              TAKES(TIME_SCALE),
              TAKES(RESET_COMMAND),
              TAKES(CONTROL),
              TAKES(FRAMEBUFFER),
              TAKES(ALLOW),
              TAKES(HAVE),
              TAKES(NO_PROJECT_CHECK),
              TAKES(STRICT),
              TAKES(BASELINE),
              TAKES(WRITE_BASELINE),
              TAKES(JUNIT),
              TAKES(JSON),
              TAKES(TAP),
              TAKES(HTML),
              TAKES(PROJECT),
              TAKES(OPERATOR),
              TAKES(NO_CAPTURE),
              TAKES(SCREENSHOT),
              TAKES(IMAGES),
              TAKES(FAULT),
              TAKES(PCAP),
              TAKES(PROFILE)},
    .run = run,
};
