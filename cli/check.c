/* The `check` subcommand judges a capture, and says which side broke which rule. */
#include "cli/recording.h"

#include "captures/checker.h"
#include "captures/readers/stamp.h"
#include "captures/snapshot.h"
#include "reports/reports.h"

static void print_finding(void *stream, const struct pnl_result *result,
                          const struct pnl_stored_finding *finding)
{
    struct pnl_buffer text = {0};
    pnl_explain_finding(&text, result, finding, "");
    fputs(pnl_buffer_text(&text), stream);
    pnl_buffer_free(&text);
}

static void sum_up(const struct pnl_report *report, FILE *stream)
{
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        size_t count = pnl_finding_count(result) + result->findings_dropped;
        struct pnl_buffer text = {0};
        pnl_buffer_printf(&text, "%-6s %s", result->test->id, pnl_verdict_name(result->verdict));
        if (count > 0) {
            pnl_buffer_printf(&text, ": %zu finding%s", count, count == 1 ? "" : "s");
        }
        if (result->findings_dropped > 0) {
            pnl_buffer_printf(&text, " (%zu not shown)", result->findings_dropped);
        }
        print_to(stream, "%s%s%s", pnl_buffer_text(&text), *result->reason ? ": " : "",
                 result->reason);
        pnl_buffer_free(&text);
    }
}

static bool prepare_snapshot(const struct arguments *arguments,
                             const struct pnl_recording *recording,
                             const struct pnl_settings *settings, struct pnl_snapshot **snapshot,
                             struct pnl_error *error)
{
    const char *time = arguments->values[OPTION_AT];
    struct pnl_stamp stamp = {.time_us = PNL_NEVER};
    if (!arguments->values[OPTION_SCREENSHOT]) {
        return !time || PNL_FAIL(error, "--at is the time of a --screenshot");
    }
    if (time && (!*time || time[pnl_parse_stamp(time, &stamp)] != '\0' ||
                 stamp.kind > PNL_STAMP_SPAN || stamp.time_us < 0)) {
        return PNL_FAIL(error,
                        "--at takes a time from the capture's first byte, such as 1.5 or 200ms, "
                        "not '%.40s'",
                        time);
    }
    if (time && !recording->is_timed) {
        return PNL_FAIL(error, "%s: it has no times, so leave out --at", recording->name);
    }
    if (settings->protocol->codec->asker == PNL_PANEL) {
        return PNL_FAIL(error, "--screenshot is not for %s, whose own requests cannot be replayed",
                        settings->protocol->name);
    }
    *snapshot = pnl_snapshot_create(settings, recording->is_timed, stamp.time_us);
    return *snapshot || PNL_NO_MEMORY(error);
}

static bool save_snapshot(const struct arguments *arguments, struct pnl_snapshot *snapshot)
{
    struct pnl_image screen = {0};
    struct pnl_buffer png = {.failed = !pnl_snapshot_screen(snapshot, &screen)};
    if (!png.failed) {
        pnl_encode_png(&png, &screen);
    }
    pnl_image_free(&screen);
    return save_output(arguments, OPTION_SCREENSHOT, &png);
}

static int judge(const struct arguments *arguments, struct pnl_recording *recording,
                 const struct pnl_reading *reading, struct pnl_snapshot *snapshot,
                 struct pnl_error *error)
{
    const struct pnl_protocol *protocol = reading->settings.protocol;
    const struct pnl_case cases[] = {
        {protocol, "host", recording->name, .section = "", .says = "The host keeps to the manual."},
        {protocol, "panel", recording->name, .section = "",
         .says = "The panel keeps to the manual."}};
    struct pnl_report report = {.target = recording->name,
                                .is_strict = arguments->values[OPTION_STRICT] != NULL};
    FILE *stream = outputs_use_stdout(arguments) ? stderr : stdout;
    struct pnl_capture_check setup = {recording,
                                      reading,
                                      arguments->values[OPTION_TOUCHED] != NULL,
                                      suggest_better_reading(arguments, recording, *reading),
                                      &report,
                                      cases,
                                      print_finding,
                                      stream,
                                      pnl_snapshot_sink(snapshot)};
    int code = EXIT_USAGE;
    if (!pnl_check_capture(&setup)) {
        *error = recording->error;
    } else if (pnl_report_tally(&report, PNL_UNVERIFIED) == PNL_COUNT(cases)) {
        pnl_error_set(error, "%s: it holds nothing of %s that can be judged", recording->name,
                      protocol->name);
    } else {
        sum_up(&report, stream);
        bool is_saved = write_reports(arguments, &report);
        is_saved &= !snapshot || save_snapshot(arguments, snapshot);
        code = exit_code_of(&report, is_saved, error);
    }
    pnl_report_free(&report);
    return code;
}

static int check(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_recording recording = {0};
    struct pnl_project project = {0};
    struct pnl_reading reading;
    struct pnl_snapshot *snapshot = NULL;
    if (arguments->operand_count == 0 && !arguments->values[OPTION_HEX]) {
        return check_project(arguments, error);
    }
    bool is_ready = check_outputs(arguments, error) && check_screenshot(arguments, error) &&
                    open_recording(arguments, &recording, error) &&
                    choose_reading(arguments, &recording, &project, &reading, error) &&
                    prepare_snapshot(arguments, &recording, &reading.settings, &snapshot, error);
    int code = is_ready ? judge(arguments, &recording, &reading, snapshot, error) : EXIT_USAGE;
    pnl_snapshot_destroy(snapshot);
    pnl_recording_close(&recording);
    pnl_project_free(&project);
    return code;
}

const struct subcommand check_subcommand = {
    .name = "check",
    .summary = "Say which side of a capture broke which rule; or find mistakes in a project",
    .usage = "[-p PROTO] [OPTION].. (FILE | - | --hex BYTES | --project DIR)",
    .example = "field.pcap --project DWIN_SET --screenshot screen.png --at 12.5",
    .takes = {TAKES_RECORDING, TAKES(PROJECT), TAKES(STRICT), TAKES(JUNIT), TAKES(JSON), TAKES(TAP),
              TAKES(HTML), TAKES(TOUCHED), TAKES(SCREENSHOT), TAKES(AT)},
    .run = check,
};
