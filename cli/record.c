/* The `record` subcommand captures and decodes the traffic between a host and a panel. */
#include "cli/recording.h"

#include "captures/wiretap.h"
#include "conformance/links/fd_link.h"

#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

struct job {
    const struct arguments *arguments;
    struct pnl_reading reading; /* its protocol is NULL if none was named */
    struct pnl_listener host;
    struct pnl_target target;
    struct pnl_wiretap wiretap;
    struct pnl_tap file;
    struct pnl_demultiplexer demultiplexer;
    struct printer printer;
    int64_t start_us; /* when the first bytes arrived; 0 until then */
    int64_t end_us;
};

static void hear(void *context, enum pnl_side sender, int64_t time_us, const uint8_t *bytes,
                 size_t length)
{
    struct job *job = context;
    if (length == 0) {
        return;
    }
    job->start_us = job->start_us == 0 ? time_us : job->start_us;
    struct pnl_chunk chunk = {bytes, length, time_us - job->start_us, .sender = sender};
    pnl_tap_hear(job->file, sender, time_us, bytes, length);
    if (job->reading.settings.protocol) {
        pnl_demultiplexer_take(&job->demultiplexer, &chunk);
    } else {
        printer_take(&job->printer, &chunk);
    }
}

static void idle(void *context)
{
    struct pnl_traffic *traffic = &((struct job *)context)->printer.traffic;
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL && traffic->codec; side++) {
        pnl_traffic_feed(traffic, side, (struct pnl_input){.ending = PNL_LINE_IDLE});
    }
}

static bool read_places(struct job *job, struct pnl_line line, struct pnl_error *error)
{
    const char *const *values = job->arguments->values;
    bool has_program = job->arguments->operand_count > 0;
    bool relays = values[OPTION_TARGET] && (values[OPTION_LISTEN] || has_program);
    bool listens = values[OPTION_HOST_PORT] && values[OPTION_PANEL_PORT];
    if (!(relays ? !values[OPTION_HOST_PORT] && !values[OPTION_PANEL_PORT]
                 : listens && !values[OPTION_TARGET] && !values[OPTION_LISTEN] && !has_program)) {
        return PNL_FAIL(error, "give --target, with --listen or a host program after --; or give "
                               "--host-port and --panel-port");
    }
    const char *host = values[relays ? OPTION_LISTEN : OPTION_HOST_PORT];
    job->wiretap.relays = relays;
    job->wiretap.panel_name = values[relays ? OPTION_TARGET : OPTION_PANEL_PORT];
    return pnl_listener_parse(&job->host, host ? host : "pty", line, error) &&
           pnl_target_parse(&job->target, job->wiretap.panel_name, line, error) &&
           ((!pnl_target_is_in_process(&job->target) && job->target.kind != PNL_TARGET_I2C) ||
            PNL_FAIL(
                error,
                "record needs a port, tcp: or exec: for the panel; emulate takes --pcap too")) &&
           (job->host.kind != PNL_LISTEN_STDIO ||
            (!has_program && !outputs_use_stdout(job->arguments)) ||
            PNL_FAIL(error, "with --listen stdio, standard input and output are the host's line"));
}

static bool prepare(struct job *job, struct pnl_error *error)
{
    const struct arguments *arguments = job->arguments;
    const struct pnl_protocol *protocol = NULL;
    struct pnl_line line;
    uint32_t seconds = 0;
    if (!choose_protocol(arguments, arguments->values[OPTION_SET] != NULL, &protocol, error) ||
        (protocol && !read_settings(arguments, protocol, &job->reading.settings, error)) ||
        !read_line_options(arguments, protocol ? protocol : pnl_protocol_at(0), &line, error) ||
        !read_count(arguments, OPTION_SECONDS, 1, &seconds, error)) {
        return false;
    }
    job->reading.is_bridged = protocol && protocol->codec->medium == PNL_I2C;
    job->wiretap.longest_us = seconds > 0 ? seconds * PNL_SECOND : PNL_NEVER;
    return read_places(job, line, error) && check_outputs(arguments, error);
}

static int listen_in(struct job *job, struct pnl_error *error)
{
    const struct arguments *arguments = job->arguments;
    bool is_stdout_taken = outputs_use_stdout(arguments) || job->host.kind == PNL_LISTEN_STDIO;
    struct pnl_child program = {0};
    struct pnl_error unwritten;
    if (arguments->operand_count > 0) {
        setenv("PANELCHECK_PORT", job->host.name, 1);
        if (!pnl_child_start(&program, operands(arguments), -1,
                             is_stdout_taken ? STDERR_FILENO : -1, error)) {
            return EXIT_USAGE;
        }
        job->wiretap.program = &program;
    } else {
        say("record is listening on %s", job->host.name);
    }
    printer_init(&job->printer, is_stdout_taken ? stderr : stdout,
                 job->reading.settings.protocol ? &job->reading.settings : NULL);
    job->printer.is_timed = true;
    job->printer.is_prompt = true;
    job->demultiplexer =
        (struct pnl_demultiplexer){&job->reading, .sink = {printer_take, &job->printer}};
    bool is_sound = pnl_wiretap_listen(&job->wiretap, error);
    job->end_us = pnl_monotonic_us();
    bool has_failed = program.has_ended && !pnl_child_succeeded(&program);
    pnl_child_stop(&program);
    job->wiretap.program = NULL;
    if (!printer_finish(&job->printer, &unwritten)) {
        say("%s", unwritten.text);
    }
    if (is_sound && has_failed) {
        pnl_child_describe_end(&program, error);
        pnl_error_prefix(error, "the host program ");
    } else if (is_sound && job->start_us == 0) {
        say("warning: nothing came on either line");
    }
    return !is_sound ? EXIT_UNREACHABLE : has_failed ? EXIT_FINDINGS : EXIT_CLEAN;
}

static int record(const struct arguments *arguments, struct pnl_error *error)
{
    struct job job = {arguments, .host = {.fd = -1},
                      .wiretap = {&job.host, .tap = {hear, &job}, .idle = idle}};
    struct pnl_pcap_writer *writer = NULL;
    int code = EXIT_USAGE;
    if (prepare(&job, error)) {
        job.wiretap.interrupts = catch_interrupts();
        job.wiretap.panel = pnl_byte_link_open(&job.target, error);
        code = job.wiretap.panel && pnl_listener_open(&job.host, error) ? EXIT_CLEAN
                                                                        : EXIT_UNREACHABLE;
    }
    if (code == EXIT_CLEAN) {
        code = open_pcap(arguments, NULL, &writer, error) ? EXIT_CLEAN : EXIT_USAGE;
        job.file = pnl_pcap_writer_tap(writer);
    }
    if (code == EXIT_CLEAN) {
        code = listen_in(&job, error);
        pnl_pcap_writer_end(writer, job.end_us);
        code = close_pcap(writer, code);
    }
    pnl_listener_close(&job.host);
    pnl_link_close(job.wiretap.panel);
    return code;
}

const struct subcommand record_subcommand = {
    .name = "record",
    .summary = "Capture and decode what a host and a panel say to each other",
    .usage =
        "[-p PROTO] [--pcap FILE] [OPTION]..\n"
        "         (--target T (--listen L | -- HOST-PROGRAM..) | --host-port P --panel-port P)",
    .example = "-p unicview --listen pty:panel --target /dev/ttyUSB0 --pcap field.pcap",
    .takes = {TAKES(PROTOCOL), TAKES(SET), TAKES(TARGET), TAKES(LISTEN), TAKES(HOST_PORT),
              TAKES(PANEL_PORT), TAKES(BAUD), TAKES(FRAMING), TAKES(PCAP), TAKES(SECONDS),
              TAKES(PROFILE)},
    .ends_in_program = true,
    .run = record,
};
