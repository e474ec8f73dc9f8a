/* The `probe` subcommand measures what a panel does where its manual is silent, and writes the
 * panel's profile. */
#include "cli/cli.h"

#include "characterise/probe/probe.h"
#include "conformance/links/fd_link.h"
#include "support/file.h"

#include <time.h>
#include <unistd.h>

enum { USUAL_REPEATS = 3 };

struct display {
    FILE *stream;
    bool is_interactive;
    int64_t shown_us;
};

static void clear_progress(const struct display *display)
{
    fputs(display->is_interactive ? "\r\033[K" : "", stderr);
}

static void starting(void *context, const char *what, size_t done, size_t total)
{
    struct display *display = context;
    clear_progress(display);
    if (display->is_interactive && total > 0) {
        fprintf(stderr, "[%zu/%zu] %.60s", done + 1, total, what);
    } else if (display->is_interactive) {
        fprintf(stderr, "%.70s", what);
    } else if (pnl_monotonic_us() - display->shown_us > 10 * PNL_SECOND) {
        display->shown_us = pnl_monotonic_us();
        say("%s%s", total > 0 ? "trying " : "", what);
    }
}

static void answered(void *context, const struct pnl_profile_entry *entry)
{
    struct display *display = context;
    clear_progress(display);
    print_to(display->stream, "%-10s %s = %.200s", pnl_profile_part_name(entry->part), entry->key,
             entry->value);
    fflush(display->stream);
    display->shown_us = pnl_monotonic_us();
}

static void warned(void *context, const char *text)
{
    clear_progress(context);
    say("%s", text);
}

static bool prepare(const struct arguments *arguments, struct pnl_probe *probe,
                    struct pnl_project *project, struct pnl_error *error)
{
    static const struct pnl_suite no_cases = {0};
    const struct pnl_protocol *protocol = NULL;
    const char *output = arguments->values[OPTION_OUTPUT];
    const char *pcap = arguments->values[OPTION_PCAP];
    if (!choose_protocol(arguments, true, &protocol, error)) {
        return false;
    }
    if (arguments->operand_count > 0 || !arguments->values[OPTION_TARGET] || !output) {
        return PNL_FAIL(error, "give --target for the panel, and -o for its profile");
    }
    bool ok = read_plan(arguments, &no_cases, protocol, project, &probe->options, error) &&
              read_count(arguments, OPTION_REPEAT, 1, &probe->repeats, error) &&
              (probe->repeats <= PNL_MOST_REPEATS ||
               PNL_FAIL(error, "--repeat takes 1 to %d", PNL_MOST_REPEATS)) &&
              (!pcap || !pnl_same_file(pcap, output) ||
               PNL_FAIL(error, "--pcap and --output would write to the same place")) &&
              (!has_vector_suffix(output) ||
               PNL_FAIL(error, "a profile is no vector; end its name in .ini")) &&
              check_outputs(arguments, error) &&
              check_destination(arguments, OPTION_OUTPUT, output, error);
    /* A probe may use only the bytes on the link, never the oracle's internal state. */
    if (probe->options.target.kind == PNL_TARGET_ORACLE) {
        probe->options.target.kind = PNL_TARGET_SIMULATED;
    }
    probe->options.image_folder = NULL;
    return ok;
}

static void put_heading(struct pnl_profile *profile, const char *key, const char *value)
{
    pnl_profile_put(profile, (struct pnl_profile_entry){PNL_PART_PROFILE, key, value, "", 0});
}

static void start_profile(const struct arguments *arguments, const struct pnl_probe *probe,
                          struct pnl_profile *profile)
{
    char date[32] = "";
    struct tm today;
    time_t now = time(NULL);
    strftime(date, sizeof date, "%Y-%m-%d", gmtime_r(&now, &today));
    put_heading(profile, "format", "1");
    put_heading(profile, "protocol", probe->options.settings.protocol->name);
    put_heading(profile, "measured",
                pnl_target_is_in_process(&probe->options.target) ? "no" : date);
    put_heading(profile, "target", arguments->values[OPTION_TARGET]);
}

static void sum_up(const struct display *display, const struct pnl_probe *probe,
                   const struct pnl_profile *profile)
{
    size_t counts[PNL_PART_COUNT] = {0};
    size_t unstable = 0;
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        const struct pnl_profile_entry *entry = pnl_profile_entry(profile, i);
        counts[entry->part]++;
        unstable += entry->part == PNL_PART_OPEN && strncmp(entry->value, "unstable", 8) == 0;
    }
    print_to(display->stream,
             "%zu settings, %zu observations, %zu broken rules, %zu of %zu cases differ; %zu open, "
             "of which %zu unstable",
             counts[PNL_PART_SETTINGS], counts[PNL_PART_OBSERVED], counts[PNL_PART_RULES],
             counts[PNL_PART_CASES], probe->cases_tried, counts[PNL_PART_OPEN], unstable);
}

/* If the probe stopped early, writes PATH.partial, so that a complete profile is not replaced. */
static bool save(const char *path, struct pnl_profile *profile, const struct pnl_error *stop)
{
    struct pnl_buffer name = {0};
    struct pnl_buffer contents = {0};
    struct pnl_error error = {"out of memory"};
    bool is_aside = stop && strcmp(path, "-") != 0;
    pnl_buffer_printf(&name, "%s%s", path, is_aside ? ".partial" : "");
    if (stop) {
        pnl_error_set(&error, "not complete: %.900s", stop->text);
        put_heading(profile, "about", error.text);
    }
    pnl_profile_write(&contents, profile);
    bool ok = !name.failed && pnl_write_file(name.data, &contents, &error);
    if (!ok) {
        say("%s", error.text);
    } else if (is_aside) {
        say("what was found so far is in %s", pnl_buffer_text(&name));
    }
    pnl_buffer_free(&name);
    pnl_buffer_free(&contents);
    return ok;
}

static int carry_out(const struct arguments *arguments, struct pnl_probe *probe,
                     struct pnl_error *error)
{
    const char *path = arguments->values[OPTION_OUTPUT];
    struct display display = {strcmp(path, "-") == 0 || outputs_use_stdout(arguments) ? stderr
                                                                                      : stdout,
                              isatty(STDERR_FILENO) != 0, pnl_monotonic_us()};
    struct pnl_profile profile = {0};
    probe->observer = (struct pnl_probe_observer){starting, answered, warned, &display};
    probe->options.interrupts = catch_interrupts();
    start_profile(arguments, probe, &profile);
    bool is_complete = pnl_probe(probe, &profile, error);
    clear_progress(&display);
    if (is_complete && probe->has_found_panel) {
        sum_up(&display, probe, &profile);
    }
    bool is_saved = probe->has_found_panel && save(path, &profile, is_complete ? NULL : error);
    pnl_profile_free(&profile);
    if (!is_complete) {
        return probe->was_interrupted ? EXIT_INTERRUPTED : EXIT_UNREACHABLE;
    }
    *error = probe->no_test_project;
    return is_saved && !*error->text ? EXIT_CLEAN : EXIT_USAGE;
}

static int probe_panel(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_probe probe = {.repeats = USUAL_REPEATS,
                              .is_thorough = arguments->values[OPTION_THOROUGH] != NULL};
    struct pnl_project project = {0};
    struct pnl_pcap_writer *pcap = NULL;
    int code = EXIT_USAGE;
    if (prepare(arguments, &probe, &project, error) &&
        open_pcap(arguments, &probe.options.settings, &pcap, error)) {
        probe.options.tap = pnl_pcap_writer_tap(pcap);
        code = close_pcap(pcap, carry_out(arguments, &probe, error));
    }
    pnl_project_free(&project);
    return code;
}

const struct subcommand probe_subcommand = {
    .name = "probe",
    .summary = "Measure what a panel does where its manual is silent, and write its profile",
    .usage = "-p PROTO --target T -o FILE.ini [OPTION]..",
    .example = "-p unicview --target /dev/ttyUSB0 -o panel.ini",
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
              TAKES(PROJECT),
              TAKES(NO_CAPTURE),
              TAKES(FAULT),
              TAKES(PCAP),
              TAKES(OUTPUT),
              TAKES(REPEAT),
              TAKES(THOROUGH)},
    .run = probe_panel,
};
