/* The `decode` subcommand prints a capture, one line for each message. */
#include "cli/recording.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A pipe may be a capture that is still being made. */
static bool may_be_live(const struct pnl_recording *recording)
{
    struct stat status;
    return (strcmp(recording->name, "-") == 0 ? fstat(STDIN_FILENO, &status)
                                              : stat(recording->name, &status)) == 0 &&
           !S_ISREG(status.st_mode);
}

/* Prints only the bytes if `reading` is NULL. */
static int print_all(struct pnl_recording *recording, const struct pnl_reading *reading,
                     FILE *stream, bool is_json, struct pnl_error *error)
{
    struct printer printer;
    printer_init(&printer, stream, reading ? &reading->settings : NULL);
    printer.is_json = is_json;
    printer.is_timed = recording->is_timed;
    printer.is_prompt = recording->format == PNL_PACKETS && may_be_live(recording);
    printer.has_marks = recording->sides != PNL_SIDES_ONE_LINE;
    printer.has_addresses = recording->is_i2c;
    if (reading) {
        pnl_demultiplex_recording(recording, reading,
                                  (struct pnl_chunk_sink){printer_take, &printer});
    }
    for (struct pnl_chunk chunk; !reading && pnl_recording_next(recording, &chunk);) {
        printer_take(&printer, &chunk);
    }
    if (!printer_finish(&printer, error) ||
        !(*recording->error.text == '\0' || PNL_FAIL(error, "%s", recording->error.text))) {
        return EXIT_USAGE;
    }
    return printer.faults > 0 ? EXIT_FINDINGS : EXIT_CLEAN;
}

static int print_as_asked(const struct arguments *arguments, struct pnl_recording *recording,
                          const struct pnl_reading *reading, struct pnl_error *error)
{
    const char *path = arguments->values[OPTION_JSON];
    FILE *stream = path && !outputs_use_stdout(arguments) ? fopen(path, "we") : stdout;
    if (!stream) {
        pnl_error_set(error, "%s: cannot write: %s", path, strerror(errno));
        return EXIT_USAGE;
    }
    int code = print_all(recording, reading, stream, path != NULL, error);
    if (stream != stdout) {
        fclose(stream);
    }
    return code;
}

static int decode(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_recording recording = {0};
    struct pnl_reading reading;
    bool wants_bytes = arguments->values[OPTION_BYTES];
    bool is_ready = (!wants_bytes || !arguments->values[OPTION_JSON] ||
                     PNL_FAIL(error, "--bytes prints a hex log, and does not go with --json")) &&
                    check_outputs(arguments, error) &&
                    open_recording(arguments, &recording, error) &&
                    (wants_bytes || choose_reading(arguments, &recording, NULL, &reading, error));
    int code = is_ready
                   ? print_as_asked(arguments, &recording, wants_bytes ? NULL : &reading, error)
                   : EXIT_USAGE;
    pnl_recording_close(&recording);
    return code;
}

const struct subcommand decode_subcommand = {
    .name = "decode",
    .summary = "Print a capture, a line for each message",
    .usage = "[-p PROTO] [OPTION].. (FILE | - | --hex BYTES)",
    .example = "-p unicview --hex '5A A5 06 83 00 10 01 04 D2'",
    .takes = {TAKES_RECORDING, TAKES(JSON), TAKES(BYTES)},
    .run = decode,
};
