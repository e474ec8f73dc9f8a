/* The `control` subcommand is a client of the emulator's control channel, for shell scripts. */
#include "cli/cli.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "emulator/control_server.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* This must be longer than the longest `wait` or `within` that a scenario line can ask for. */
#define ANSWER_LIMIT_US (3660 * PNL_SECOND)

enum { ANSWER_LIMIT = 1 << 20 };

static bool exchange(struct pnl_link *link, const char *line, struct pnl_buffer *answer)
{
    int64_t deadline_us = pnl_monotonic_us() + ANSWER_LIMIT_US;
    pnl_buffer_clear(answer);
    pnl_buffer_printf(answer, "%s\n", line);
    link->ops->write(link, answer->data, answer->length, deadline_us);
    pnl_buffer_clear(answer);
    while (!strchr(pnl_buffer_text(answer), '\n')) {
        uint8_t bytes[4096];
        if (link->is_lost || pnl_monotonic_us() > deadline_us || answer->length > ANSWER_LIMIT ||
            !pnl_buffer_add(answer, bytes,
                            link->ops->read(link, bytes, sizeof bytes, deadline_us))) {
            return false;
        }
    }
    *strchr(answer->data, '\n') = '\0';
    return true;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static int send_line(struct pnl_link *link, const char *line, struct pnl_error *error)
{
    struct pnl_buffer answer = {0};
    bool is_answered = exchange(link, line, &answer);
    const char *text = pnl_buffer_text(&answer);
    int code = !is_answered                           ? EXIT_UNREACHABLE
               : starts_with(text, PNL_CONTROL_DONE)  ? EXIT_CLEAN
               : starts_with(text, PNL_CONTROL_UNMET) ? EXIT_FINDINGS
               : starts_with(text, PNL_CONTROL_ERROR) ? EXIT_USAGE
                                                      : EXIT_UNREACHABLE;
    if (code != EXIT_CLEAN) {
        pnl_error_set(error, "%.200s: %.800s", line,
                      code == EXIT_UNREACHABLE ? "no emulator answered" : strchr(text, ' ') + 1);
    } else if (strchr(text, ' ')) {
        print_to(stdout, "%s", strchr(text, ' ') + 1);
    }
    pnl_buffer_free(&answer);
    return code;
}

static bool prepare(const struct arguments *arguments, struct pnl_address *address,
                    struct pnl_error *error)
{
    const char *given = arguments->values[OPTION_CONTROL];
    const char *place = given ? given : getenv("PANELCHECK_CONTROL");
    for (char **line = operands(arguments); *line; line++) {
        if (strpbrk(*line, "\r\n")) {
            return PNL_FAIL(error, "give each line as an argument of its own");
        }
    }
    return (arguments->operand_count > 0 ||
            PNL_FAIL(error, "give a line, such as 'touch 10 20'")) &&
           (place || PNL_FAIL(error, "give --control, or run under 'emulate --control', which sets "
                                     "PANELCHECK_CONTROL")) &&
           read_control_address(place, address, error);
}

static int control(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_address address;
    if (!prepare(arguments, &address, error)) {
        return EXIT_USAGE;
    }
    signal(SIGPIPE, SIG_IGN);
    struct pnl_link *link = pnl_tcp_connect(&address, error);
    int code = link ? EXIT_CLEAN : EXIT_UNREACHABLE;
    for (char **line = operands(arguments); *line && code == EXIT_CLEAN; line++) {
        code = send_line(link, *line, error);
    }
    pnl_link_close(link);
    return code;
}

const struct subcommand control_subcommand = {
    .name = "control",
    .summary = "Touch a running emulator, and check what it shows",
    .usage = "[--control tcp:PORT] LINE..",
    .example = "'touch 400 160' 'state picture=20' 'screenshot after.png'",
    .takes = {TAKES(CONTROL)},
    .run = control,
};
