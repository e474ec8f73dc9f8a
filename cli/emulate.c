/* The `emulate` subcommand acts as a panel for a host, and reports the host's mistakes. */
#include "cli/cli.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "conformance/vectors/projects.h"
#include "emulator/emulator.h"
#include "emulator/scenario_runner.h"
#include "reports/reports.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

static void print_finding(const struct pnl_result *result, const struct pnl_stored_finding *finding)
{
    struct pnl_buffer text = {0};
    pnl_explain_finding(&text, result, finding, "");
    fputs(pnl_buffer_text(&text), stderr);
    pnl_buffer_free(&text);
}

static void print_shown(const char *text)
{
    print_to(stderr, "%s", text);
}

static bool wants_view(const struct arguments *arguments)
{
    return arguments->values[OPTION_VIEW] || arguments->values[OPTION_VIEW_PORT];
}

static bool prepare(const struct arguments *arguments, struct pnl_emulation *emulation,
                    struct pnl_project *project, struct pnl_error *error)
{
    const char *place = arguments->values[OPTION_LISTEN];
    struct pnl_settings *settings = &emulation->settings;
    struct pnl_line line;
    if (!read_protocol_settings(arguments, settings, error)) {
        return false;
    }
    if (!place && arguments->operand_count == 0 && !wants_view(arguments) &&
        !arguments->values[OPTION_SCENARIO] && !arguments->values[OPTION_CONTROL]) {
        return PNL_FAIL(error, "give --listen, or a host program after --");
    }
    const struct pnl_protocol *protocol = settings->protocol;
    if (protocol->codec->asker == PNL_PANEL && !arguments->values[OPTION_PROJECT] &&
        !arguments->values[OPTION_CONTROL]) {
        pnl_advise_export(error, protocol);
        pnl_error_prefix(error, "%s needs --project, which says what the panel asks; ",
                         protocol->name);
        return false;
    }
    if (!read_line_options(arguments, protocol, &line, error) || !check_outputs(arguments, error) ||
        !check_screenshot(arguments, error) || !read_project(arguments, settings, project, error)) {
        return false;
    }
    pnl_line_adopt(&line, settings->baud, settings->framing);
    return pnl_listener_parse(emulation->listener, place ? place : "pty", line, error) &&
           (emulation->listener->kind != PNL_LISTEN_STDIO || !outputs_use_stdout(arguments) ||
            PNL_FAIL(error, "with --listen stdio, standard output is the panel's"));
}

static bool read_scenario(const struct arguments *arguments, struct pnl_emulation *emulation,
                          struct pnl_suite *suite, struct pnl_error *error)
{
    const char *path = arguments->values[OPTION_SCENARIO];
    if (!path || !pnl_suite_add_scenario(suite, path, emulation->settings.protocol, error)) {
        return !path;
    }
    emulation->scenario = pnl_suite_case(suite, 0);
    for (size_t i = 0; i < emulation->scenario->step_count; i++) {
        const struct pnl_step *step = &emulation->scenario->steps[i];
        if (!pnl_step_fits(step, &emulation->settings, error) ||
            !(step->kind != PNL_STEP_QUIT || i + 1 == emulation->scenario->step_count ||
              PNL_FAIL(error, "lines follow this quit, and would never be checked"))) {
            pnl_error_prefix(error, "%s:%u: ", path, step->line);
            return false;
        }
    }
    return true;
}

/* Returns the exit code for a failure. */
static int open_channels(const struct arguments *arguments, struct pnl_emulation *emulation,
                         struct pnl_error *error)
{
    const char *control = arguments->values[OPTION_CONTROL];
    const char *port = arguments->values[OPTION_VIEW_PORT];
    struct pnl_address addresses[2];
    char name[sizeof addresses];
    uint32_t number = 0;
    bool inherits = control && strcasecmp(control, "fd") == 0;
    control = inherits ? NULL : control;
    if ((inherits && !(emulation->control = pnl_control_server_inherit(error))) ||
        (control && !read_control_address(control, &addresses[0], error)) ||
        !(!port || (pnl_parse_number(port, &number) && number <= UINT16_MAX) ||
          PNL_FAIL(error, "--view-port takes 0 to 65535, not '%.40s'", port)) ||
        !pnl_address_parse(&addresses[1], port ? port : "0", true, error)) {
        return EXIT_USAGE;
    }
    if ((control && !(emulation->control = pnl_control_server_listen(&addresses[0], error))) ||
        (wants_view(arguments) && !(emulation->view = pnl_view_open(&addresses[1], error)))) {
        return EXIT_UNREACHABLE;
    }
    if (control) {
        pnl_address_print(&addresses[0], name, sizeof name);
        setenv("PANELCHECK_CONTROL", name, 1);
        say("the control channel is %s", name);
    }
    if (emulation->view) {
        say("the view is at http://%s:%s/", addresses[1].host, addresses[1].port);
    }
    return EXIT_CLEAN;
}

static bool start_host(const struct arguments *arguments, struct pnl_emulation *emulation,
                       struct pnl_error *error)
{
    struct pnl_listener *listener = emulation->listener;
    char **command = operands(arguments);
    setenv("PANELCHECK_PORT", listener->name, 1);
    if (listener->kind != PNL_LISTEN_STDIO) {
        /* The host program's output must not end up inside a report on standard output. */
        int output = outputs_use_stdout(arguments) ? STDERR_FILENO : -1;
        return pnl_child_start(emulation->host, command, -1, output, error);
    }
    pnl_link_close(listener->link);
    listener->link = pnl_child_start_piped(emulation->host, command, error);
    return listener->link != NULL;
}

static void report_host(struct pnl_emulation *emulation, const struct pnl_rule *rule,
                        const char *text)
{
    struct pnl_stored_finding finding = {PNL_MISUSE, *rule, .time_us = pnl_monotonic_us(),
                                         .text = text, .offset = PNL_NO_OFFSET};
    pnl_result_add_finding(emulation->result, &emulation->report->arena, finding);
    say("%s", text);
}

static bool has_host_spoken(const struct pnl_transcript *transcript)
{
    for (size_t i = 0; i < pnl_transcript_count(transcript); i++) {
        if (pnl_transcript_event(transcript, i)->sender == PNL_HOST) {
            return true;
        }
    }
    return transcript->dropped > 0;
}

static void finish_host(struct pnl_emulation *emulation, bool is_port_sound)
{
    static const struct pnl_rule succeeds = {"host/succeeds", PNL_HOST, PNL_DOCUMENTED, "",
                                             "The host program exits with status 0"};
    static const struct pnl_rule speaks = {"host/speaks", PNL_HOST, PNL_ASSUMED, "",
                                           "The host program sends something"};
    struct pnl_child *host = emulation->host;
    bool is_dismissed = emulation->has_quit && !pnl_child_wait(host, 0);
    while (is_port_sound && !is_dismissed && *emulation->interrupts == 0 &&
           !pnl_child_wait(host, pnl_monotonic_us() + 100 * PNL_MS)) {
    }
    pnl_child_stop(host);
    if (*emulation->interrupts != 0) {
        emulation->report->was_interrupted = true;
        pnl_error_set(&emulation->report->stop, "interrupted");
    } else if (is_port_sound && !is_dismissed && !pnl_child_succeeded(host)) {
        struct pnl_error text;
        pnl_child_describe_end(host, &text);
        pnl_error_prefix(&text, "the host program ");
        report_host(emulation, &succeeds, text.text);
    } else if (!has_host_spoken(&emulation->result->transcript) &&
               pnl_finding_count(emulation->result) == 0) {
        report_host(emulation, &speaks, "the host program sent nothing to PANELCHECK_PORT");
    }
}

static int conclude(const struct arguments *arguments, struct pnl_emulation *emulation,
                    struct pnl_error *error)
{
    struct pnl_report *report = emulation->report;
    struct pnl_result *result = emulation->result;
    size_t findings = pnl_finding_count(result) + result->findings_dropped;
    pnl_report_conclude(report, result, &emulation->settings, pnl_monotonic_us());
    if (emulation->disturbances) {
        sum_up_disturbances(emulation->disturbances);
    }
    if (findings > 0) {
        say("%zu finding%s against the host%s", findings, findings == 1 ? "" : "s",
            result->verdict == PNL_QUIRK ? ", none of a documented rule" : "");
    }

    bool is_saved = write_reports(arguments, report);
    if (emulation->last_screen && emulation->last_screen->pixels) {
        struct pnl_buffer png = {0};
        pnl_encode_png(&png, emulation->last_screen);
        is_saved &= save_output(arguments, OPTION_SCREENSHOT, &png);
    }
    return exit_code_of(report, is_saved, error);
}

static int serve(const struct arguments *arguments, struct pnl_emulation emulation,
                 struct pnl_error *error)
{
    struct pnl_listener *listener = emulation.listener;
    struct pnl_case session = {.protocol = emulation.settings.protocol,
                               .id = "host",
                               .file = emulation.scenario ? emulation.scenario->file : "",
                               .section = "",
                               .says = "The host keeps to the manual."};
    struct pnl_report report = {.target = listener->name,
                                .is_strict = arguments->values[OPTION_STRICT] != NULL};
    struct pnl_result result;
    struct pnl_child host = {0};
    struct pnl_image screen = {0};
    emulation.last_screen = arguments->values[OPTION_SCREENSHOT] ? &screen : NULL;
    pnl_result_init(&result, &session, pnl_monotonic_us());
    emulation.report = &report;
    emulation.result = &result;
    emulation.host = arguments->operand_count > 0 ? &host : NULL;
    struct pnl_pcap_writer *pcap = NULL;
    if (!open_pcap(arguments, &emulation.settings, &pcap, error) ||
        (emulation.host && !start_host(arguments, &emulation, error))) {
        return close_pcap(pcap, EXIT_USAGE);
    }
    result.transcript.tap = pnl_pcap_writer_tap(pcap);
    if (emulation.disturbances) {
        announce_disturbances(emulation.disturbances);
    }
    if (!emulation.host && listener->kind != PNL_LISTEN_STDIO) {
        say("%s is listening on %s", session.protocol->name, listener->name);
    }
    bool is_port_sound = pnl_emulate(&emulation, &report.stop);
    if (emulation.host) {
        pnl_listener_close(listener);
        finish_host(&emulation, is_port_sound);
    }
    int code = close_pcap(pcap, conclude(arguments, &emulation, error));
    pnl_image_free(&screen);
    pnl_report_free(&report);
    return code;
}

static int emulate(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_listener listener = {.fd = -1};
    struct pnl_emulation emulation = {
        .listener = &listener, .on_finding = print_finding, .shown = print_shown};
    struct pnl_project project = {0};
    struct pnl_suite scenario = {0};
    struct pnl_disturbances disturbances = {0};
    int code =
        prepare(arguments, &emulation, &project, error) &&
                read_disturbances(arguments, emulation.settings.protocol, &disturbances, error) &&
                read_scenario(arguments, &emulation, &scenario, error)
            ? open_channels(arguments, &emulation, error)
            : EXIT_USAGE;
    if (code == EXIT_CLEAN) {
        emulation.disturbances = disturbances.kinds != 0 ? &disturbances : NULL;
        emulation.interrupts = catch_interrupts();
        code = pnl_listener_open(&listener, error) ? serve(arguments, emulation, error)
                                                   : EXIT_UNREACHABLE;
    }
    pnl_listener_close(&listener);
    pnl_view_close(emulation.view);
    pnl_control_server_close(emulation.control);
    pnl_suite_free(&scenario);
    pnl_project_free(&project);
    return code;
}

const struct subcommand emulate_subcommand = {
    .name = "emulate",
    .summary = "Be a panel for a host, and report the host's mistakes",
    .usage = "-p PROTO [--listen L] [OPTION].. [-- HOST-PROGRAM..]",
    .example = "-p unicview --project DWIN_SET --scenario taps.txt -- ./my-firmware",
    .takes = {TAKES(PROTOCOL), TAKES(SET),     TAKES(LISTEN),       TAKES(BAUD),
              TAKES(FRAMING),  TAKES(STRICT),  TAKES(JUNIT),        TAKES(JSON),
              TAKES(TAP),      TAKES(HTML),    TAKES(PROJECT),      TAKES(SCREENSHOT),
              TAKES(SCENARIO), TAKES(CONTROL), TAKES(VIEW),         TAKES(VIEW_PORT),
              TAKES(FAULT),    TAKES(DISTURB), TAKES(DISTURB_WITH), TAKES(SEED),
              TAKES(PCAP),     TAKES(PROFILE)},
    .ends_in_program = true,
    .plays_panel = true,
    .run = emulate,
};
