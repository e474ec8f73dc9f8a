/* What the subcommands that read or print a capture share. */
#ifndef PNL_CLI_RECORDING_H
#define PNL_CLI_RECORDING_H

#include "captures/detection.h"
#include "cli/cli.h"
#include "conformance/links/traffic.h"

#define TAKES_RECORDING                                                                            \
    (TAKES(PROTOCOL) | TAKES(SET) | TAKES(PROFILE) | TAKES(FROM) | TAKES(SWAP) | TAKES(HEX) |      \
     TAKES(RAW) | TAKES(BAUD) | TAKES(FRAMING) | TAKES(CHANNELS) | TAKES(I2C_CHANNELS) |           \
     TAKES(INVERT) | TAKES(USB) | TAKES(ADAPTER))

/* recording.c. The caller closes the recording and frees the project in any case. */
bool open_recording(const struct arguments *arguments, struct pnl_recording *recording,
                    struct pnl_error *error);
bool choose_reading(const struct arguments *arguments, struct pnl_recording *recording,
                    struct pnl_project *project, struct pnl_reading *reading,
                    struct pnl_error *error);
/* Warns, and returns true, if there is one. */
bool suggest_better_reading(const struct arguments *arguments, struct pnl_recording *recording,
                            struct pnl_reading reading);

/* printer.c. Prints a line for each message, or with no codec for each chunk. */
struct printer {
    FILE *stream;
    bool is_json;
    bool is_timed;
    bool has_marks;
    bool has_addresses;
    bool is_prompt; /* each line goes out at once */
    size_t faults;
    int cause; /* why a line could not be written, or 0 */
    struct pnl_traffic traffic;
    struct pnl_chunk starts[2]; /* by sender: where the message in hand began */
    struct pnl_chunk chunk;
    struct pnl_buffer text;
};
/* `settings` may be NULL. */
void printer_init(struct printer *printer, FILE *stream, const struct pnl_settings *settings);
/* A chunk sink, for a printer. */
void printer_take(void *context, const struct pnl_chunk *chunk);
/* False if anything could not be written. */
bool printer_finish(struct printer *printer, struct pnl_error *error);

#endif
