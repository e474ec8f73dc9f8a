/* The `fuzz` subcommand searches for commands that a panel gets wrong. */
#include "cli/cli.h"

#include "conformance/vectors/projects.h"
#include "fuzz/campaign.h"
#include "reports/reports.h"
#include "support/file.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { USUAL_SECONDS = 60, STEPS_SHOWN = 12 };

struct job {
    const struct arguments *arguments;
    struct pnl_campaign campaign;
    struct pnl_project project;
    struct pnl_report report;
    struct pnl_buffer command;
    struct pnl_buffer origin;
    FILE *stream;
    bool is_terminal;
    int64_t next_status_us;
};

static void print_tally(FILE *stream, const struct pnl_fuzz_tally *tally)
{
    fprintf(stream, "%.1f s: %llu commands, %llu replies judged, ",
            (double)tally->elapsed_us / PNL_SECOND, (unsigned long long)tally->commands,
            (unsigned long long)tally->exchanges);
    if (tally->touches > 0 || tally->screens > 0) {
        fprintf(stream, "%llu touches, %llu screens, ", (unsigned long long)tally->touches,
                (unsigned long long)tally->screens);
    }
    fprintf(stream, "%zu behaviours, %zu finding%s", tally->behaviours, tally->findings,
            tally->findings == 1 ? "" : "s");
}

static void clear_status(const struct job *job)
{
    fputs(job->is_terminal ? "\r\033[K" : "", stderr);
}

static void show_progress(void *context, const struct pnl_fuzz_tally *tally)
{
    struct job *job = context;
    if (tally->elapsed_us < job->next_status_us && !(tally->is_shrinking && job->is_terminal)) {
        return;
    }
    job->next_status_us = tally->elapsed_us + (job->is_terminal ? 200 * PNL_MS : 10 * PNL_SECOND);
    clear_status(job);
    print_tally(stderr, tally);
    fprintf(stderr, "%s%s", tally->is_shrinking ? "; shrinking" : "", job->is_terminal ? "" : "\n");
}

static void show_finding(void *context, const struct pnl_result *result, const char *text)
{
    struct job *job = context;
    struct pnl_buffer lines = {0};
    clear_status(job);
    if (!result) {
        print_to(job->stream, "quirk  %s", text);
        return;
    }
    const char *steps = strstr(text, "  judged\n");
    pnl_buffer_printf(&lines, "%s  %s\n", pnl_verdict_name(result->verdict), result->test->id);
    if (result->test->step_count <= STEPS_SHOWN && steps) {
        pnl_buffer_printf(&lines, "%s", strchr(steps, '\n') + 1);
    }
    pnl_explain_result(&lines, &job->report, result, "  ");
    fprintf(job->stream, "%s\n", pnl_buffer_text(&lines));
    fflush(job->stream);
    pnl_buffer_free(&lines);
}

static void show_note(void *context, const char *text)
{
    print_to(((const struct job *)context)->stream, "note: %s", text);
}

static bool prepare_folder(const char *folder, struct pnl_error *error)
{
    struct stat status;
    if (!folder) {
        return PNL_FAIL(error, "give --out DIR, where the findings are to go");
    }
    bool ok = (mkdir(folder, 0777) == 0 || errno == EEXIST) && stat(folder, &status) == 0 &&
              (S_ISDIR(status.st_mode) || (errno = ENOTDIR, false)) && access(folder, W_OK) == 0;
    return ok || PNL_FAIL(error, "%.400s: %s", folder, strerror(errno));
}

static bool read_limits(struct job *job, struct pnl_error *error)
{
    const struct arguments *arguments = job->arguments;
    uint32_t runs = 0;
    uint32_t findings = 0;
    uint32_t seconds = arguments->values[OPTION_RUNS] ? 0 : USUAL_SECONDS;
    bool ok = read_count(arguments, OPTION_RUNS, 1, &runs, error) &&
              read_count(arguments, OPTION_SECONDS, 1, &seconds, error) &&
              read_count(arguments, OPTION_FINDINGS, 1, &findings, error) &&
              read_seed(arguments, &job->campaign.seed, error);
    job->campaign.most_commands = runs;
    job->campaign.most_findings = findings;
    job->campaign.longest_us = seconds * PNL_SECOND;
    return ok;
}

/* In some protocols the panel sends the requests. The fuzzer can only answer them if it has the
 * project that says what they are. */
static bool read_requests(struct job *job, struct pnl_error *error)
{
    struct pnl_run_options *options = &job->campaign.options;
    const struct pnl_protocol *protocol = options->settings.protocol;
    bool asks = protocol->codec->asker == PNL_PANEL;
    /* The fuzzer gives the oracle the test project itself, and its findings then ask for it. */
    if (asks && options->target.kind == PNL_TARGET_ORACLE) {
        return true;
    }
    if (options->settings.project || !(pnl_has_test_project(protocol, options->assets) ||
                                       (asks && pnl_target_is_in_process(&options->target)))) {
        bool may_load = options->target.control.kind != PNL_NO_CONTROL &&
                        options->allowed & PNL_ALLOW_HAZARDOUS;
        return options->settings.project || !asks || may_load ||
               PNL_FAIL(error,
                        "%s needs --project or --have test-project, to say what the panel asks; "
                        "or 'project' on a control channel, and --allow hazardous",
                        protocol->name);
    }
    options->settings.project = &job->project;
    return pnl_project_built_in(&job->project, protocol, error);
}

static bool prepare(struct job *job, struct pnl_error *error)
{
    const struct arguments *arguments = job->arguments;
    static const bool fuzz_only[OPTION_COUNT] = {TAKES(SEED), TAKES(SECONDS), TAKES(RUNS),
                                                 TAKES(FINDINGS), TAKES(OUT)};
    const struct pnl_protocol *protocol = NULL;
    if (arguments->operand_count > 0) {
        return PNL_FAIL(error, "fuzz takes no '%.60s'; --help has its options",
                        operands(arguments)[0]);
    }
    if (!choose_protocol(arguments, true, &protocol, error) ||
        !read_plan(arguments, &(struct pnl_suite){0}, protocol, &job->project,
                   &job->campaign.options, error) ||
        !read_requests(job, error) || !read_limits(job, error) ||
        !check_outputs(arguments, error) || !prepare_folder(arguments->values[OPTION_OUT], error)) {
        return false;
    }
    job->campaign.options.image_folder = NULL;
    job->report.command = repeat_command(arguments, "run", fuzz_only, &job->command);
    repeat_command(arguments, "fuzz", fuzz_only, &job->origin);
    pnl_buffer_printf(&job->origin, " -p %s --seed %u", protocol->name, job->campaign.seed);
    return !job->origin.failed || PNL_NO_MEMORY(error);
}

static int carry_out(struct job *job, struct pnl_error *error)
{
    struct pnl_campaign *campaign = &job->campaign;
    const struct pnl_fuzz_tally *tally = &campaign->tally;
    campaign->folder = job->arguments->values[OPTION_OUT];
    campaign->origin = pnl_buffer_text(&job->origin) + 1;
    campaign->options.interrupts = catch_interrupts();
    fprintf(job->stream, "fuzzing %s with --seed %u\n", campaign->options.settings.protocol->name,
            campaign->seed);
    fflush(job->stream);
    pnl_fuzz(campaign, &job->report);
    clear_status(job);
    print_tally(job->stream, tally);
    if (tally->duplicates > 0) {
        fprintf(job->stream, " and %llu duplicate%s", (unsigned long long)tally->duplicates,
                tally->duplicates == 1 ? "" : "s");
    }
    if (tally->quirks > 0) {
        fprintf(job->stream, "; sequences with a quirk, which --strict would shrink: %llu",
                (unsigned long long)tally->quirks);
    }
    fputs("\n", job->stream);
    return exit_code_of(&job->report, write_reports(job->arguments, &job->report), error);
}

static int fuzz(const struct arguments *arguments, struct pnl_error *error)
{
    const char *target = arguments->values[OPTION_TARGET];
    struct job job = {
        .arguments = arguments,
        .campaign = {.progress = show_progress,
                     .found = show_finding,
                     .note = show_note,
                     .context = &job},
        .report = {.target = target ? target : "oracle",
                   .is_strict = arguments->values[OPTION_STRICT] != NULL},
        .stream = outputs_use_stdout(arguments) ? stderr : stdout,
        .is_terminal = isatty(STDERR_FILENO),
    };
    job.next_status_us = job.is_terminal ? 0 : 10 * PNL_SECOND;
    struct pnl_pcap_writer *pcap = NULL;
    int code = EXIT_USAGE;
    if (prepare(&job, error) &&
        open_pcap(arguments, &job.campaign.options.settings, &pcap, error)) {
        job.campaign.options.tap = pnl_pcap_writer_tap(pcap);
        code = close_pcap(pcap, carry_out(&job, error));
    }
    pnl_report_free(&job.report);
    pnl_suite_free(&job.campaign.findings);
    pnl_project_free(&job.project);
    pnl_buffer_free(&job.command);
    pnl_buffer_free(&job.origin);
    return code;
}

const struct subcommand fuzz_subcommand = {
    .name = "fuzz",
    .summary = "Search for commands that a panel gets wrong, and write each as a short vector",
    .usage = "-p PROTO [--target T] --out DIR [OPTION]..",
    .example = "-p unicview --target /dev/ttyUSB0 --seconds 600 --out findings",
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
              TAKES(JUNIT),
              TAKES(JSON),
              TAKES(TAP),
              TAKES(HTML),
              TAKES(PROJECT),
              TAKES(NO_CAPTURE),
              TAKES(FAULT),
              TAKES(SEED),
              TAKES(SECONDS),
              TAKES(RUNS),
              TAKES(FINDINGS),
              TAKES(OUT),
              TAKES(PCAP),
              TAKES(PROFILE)},
    .run = fuzz,
};
