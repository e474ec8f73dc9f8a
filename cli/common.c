/* These functions read the options that several subcommands share, and print messages. */
#include "cli/cli.h"

#include "conformance/links/fd_link.h"
#include "conformance/links/tcp.h"
#include "conformance/vectors/projects.h"
#include "emulator/faults/faults.h"
#include "support/random.h"
#include "support/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

bool choose_protocol(const struct arguments *arguments, bool is_required,
                     const struct pnl_protocol **protocol, struct pnl_error *error)
{
    const char *name = arguments->values[OPTION_PROTOCOL];
    *protocol = name ? pnl_protocol_find(name, error) : NULL;
    if (!name && is_required) {
        return PNL_FAIL(error, "name the protocol, as in -p %s", pnl_protocol_at(0)->name);
    }
    return !name || *protocol;
}

bool read_line_options(const struct arguments *arguments, const struct pnl_protocol *protocol,
                       struct pnl_line *line, struct pnl_error *error)
{
    const char *baud = arguments->values[OPTION_BAUD];
    const char *framing = arguments->values[OPTION_FRAMING];
    line->baud = protocol->baud > 0 ? protocol->baud : PNL_DEFAULT_BAUD;
    if (baud && (!pnl_parse_number(baud, &line->baud) || line->baud < PNL_LEAST_BAUD ||
                 line->baud > PNL_MOST_BAUD)) {
        return PNL_FAIL(error, "--baud takes %d to %d, not '%.40s'", PNL_LEAST_BAUD, PNL_MOST_BAUD,
                        baud);
    }
    const char *usual = protocol->stop_bits == 2 ? "8N2" : "8N1";
    return pnl_line_parse(line, framing ? framing : usual, error);
}

static bool read_time_scale(const char *text, double *scale, struct pnl_error *error)
{
    char *end = NULL;
    *scale = strtod(text, &end);
    return (*end == '\0' && *scale >= 0.01 && *scale <= 1000) ||
           PNL_FAIL(error, "--time-scale takes 0.01 to 1000, not '%.40s'", text);
}

static bool read_fault(const struct arguments *arguments, struct pnl_line line,
                       struct pnl_settings *settings, struct pnl_error *error)
{
    const char *name = arguments->values[OPTION_FAULT];
    const char *place = arguments->values[OPTION_TARGET];
    struct pnl_target target = {.kind = PNL_TARGET_ORACLE};
    if (!name) {
        return true;
    }
    if (place && !pnl_target_parse(&target, place, line, error)) {
        return false;
    }
    if (!pnl_target_is_in_process(&target)) {
        return PNL_FAIL(error, "--fault needs --target oracle or simulated; for a link, give it to "
                               "'panelcheck emulate' at the other end");
    }
    const struct pnl_fault *fault = pnl_fault_find(settings->protocol, name, error);
    settings->fault = fault ? &fault->hook : NULL;
    return fault != NULL;
}

bool read_settings(const struct arguments *arguments, const struct pnl_protocol *protocol,
                   struct pnl_settings *settings, struct pnl_error *error)
{
    struct pnl_line line;
    const char *scale = arguments->values[OPTION_TIME_SCALE];
    pnl_settings_init(settings, protocol);
    if (!read_line_options(arguments, protocol, &line, error) ||
        (scale && !read_time_scale(scale, &settings->time_scale, error))) {
        return false;
    }
    settings->baud = line.baud;
    settings->framing = pnl_line_framing(&line);
    settings->is_baud_given = arguments->values[OPTION_BAUD] != NULL;
    settings->is_framing_given = arguments->values[OPTION_FRAMING] != NULL;
    if (arguments->profile) {
        pnl_profile_apply(arguments->profile, arguments->profile_use, settings);
    }
    for (size_t i = 0; i < given_count(arguments); i++) {
        const struct given_option *given = given_at(arguments, i);
        if (given->id == OPTION_SET && !pnl_settings_assign(settings, given->value, error)) {
            pnl_error_prefix(error, "--set: ");
            return false;
        }
    }
    return read_fault(arguments, line, settings, error);
}

bool read_protocol_settings(const struct arguments *arguments, struct pnl_settings *settings,
                            struct pnl_error *error)
{
    const struct pnl_protocol *protocol = NULL;
    return choose_protocol(arguments, true, &protocol, error) &&
           read_settings(arguments, protocol, settings, error);
}

bool read_project(const struct arguments *arguments, struct pnl_settings *settings,
                  struct pnl_project *project, struct pnl_error *error)
{
    const char *folder = arguments->values[OPTION_PROJECT];
    return !folder || pnl_project_use(project, folder, settings, error);
}

bool read_control_address(const char *text, struct pnl_address *address, struct pnl_error *error)
{
    return strncasecmp(text, "tcp:", 4) == 0
               ? pnl_address_parse(address, text + 4, true, error)
               : PNL_FAIL(
                     error,
                     "the emulator's control channel is tcp:PORT, or fd for emulate, not '%.80s'",
                     text);
}

bool read_count(const struct arguments *arguments, enum option_id id, uint32_t least,
                uint32_t *value, struct pnl_error *error)
{
    const char *text = arguments->values[id];
    return !text || (pnl_parse_number(text, value) && *value >= least) ||
           PNL_FAIL(error, "--%s takes a whole number from %u to %u, not '%.40s'", option_name(id),
                    least, UINT32_MAX, text);
}

bool read_seed(const struct arguments *arguments, uint32_t *seed, struct pnl_error *error)
{
    *seed = (uint32_t)(pnl_mix((uint64_t)pnl_monotonic_us()) % 1000000);
    return read_count(arguments, OPTION_SEED, 0, seed, error);
}

bool read_sender(const struct arguments *arguments, enum pnl_side *sender, struct pnl_error *error)
{
    const char *name = arguments->values[OPTION_FROM];
    *sender = name && strcasecmp(name, "panel") == 0 ? PNL_PANEL : PNL_HOST;
    return !name || strcasecmp(name, pnl_side_name(*sender)) == 0 ||
           PNL_FAIL(error, "--from takes host or panel, not '%.40s'", name);
}

static volatile sig_atomic_t interrupts;

static void count_interrupt(int number)
{
    (void)number;
    interrupts = interrupts + 1;
}

const volatile sig_atomic_t *catch_interrupts(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    struct sigaction action = {.sa_handler = count_interrupt, .sa_flags = SA_RESTART};
    for (size_t i = 0; i < PNL_COUNT(numbers); i++) {
        struct sigaction before;
        /* Under nohup, a hang-up is meant to be ignored. */
        if (numbers[i] != SIGHUP ||
            (sigaction(SIGHUP, NULL, &before) == 0 && before.sa_handler != SIG_IGN)) {
            sigaction(numbers[i], &action, NULL);
        }
    }
    signal(SIGPIPE, SIG_IGN);
    return &interrupts;
}

static void print_safely(FILE *stream, const char *start, const char *format, va_list values)
    PNL_PRINTF(3, 0);

static void print_safely(FILE *stream, const char *start, const char *format, va_list values)
{
    char *text = NULL;
    struct pnl_buffer printable = {.failed = vasprintf(&text, format, values) < 0};
    if (!printable.failed) {
        pnl_add_printable(&printable, text);
        free(text);
    }
    fprintf(stream, "%s%s\n", start,
            printable.failed ? "out of memory" : pnl_buffer_text(&printable));
    pnl_buffer_free(&printable);
}

void print_to(FILE *stream, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_safely(stream, "", format, values);
    va_end(values);
}

void say(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_safely(stderr, "panelcheck: ", format, values);
    va_end(values);
}
