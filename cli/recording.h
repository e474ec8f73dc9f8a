/* This header declares what is shared by the subcommands that read or print a capture. */
#ifndef PNL_CLI_RECORDING_H
#define PNL_CLI_RECORDING_H

#include "captures/detection.h"
#include "cli/cli.h"
#include "conformance/links/traffic.h"

/* The options that say where a capture is and how to decode it. */
#define TAKES_RECORDING                                                                            \
    TAKES(PROTOCOL), TAKES(SET), TAKES(PROFILE), TAKES(FROM), TAKES(SWAP), TAKES(HEX), TAKES(RAW), \
        TAKES(BAUD), TAKES(FRAMING), TAKES(CHANNELS), TAKES(I2C_CHANNELS), TAKES(INVERT),          \
        TAKES(USB), TAKES(ADAPTER)

/* recording.c. The caller closes the recording and frees the project, even on failure. */
bool open_recording(const struct arguments *arguments, struct pnl_recording *recording,
                    struct pnl_error *error);
bool choose_reading(const struct arguments *arguments, struct pnl_recording *recording,
                    struct pnl_project *project, struct pnl_reading *reading,
                    struct pnl_error *error);
/* Warns and returns true if other options would decode the capture better. */
bool suggest_better_reading(const struct arguments *arguments, struct pnl_recording *recording,
                            struct pnl_reading reading);

/* printer.c. A printer writes a line for each message, or for each chunk if it has no codec. */
struct printer {
    FILE *stream;
    bool is_json;
    bool is_timed;
    bool has_marks;
    bool has_addresses;
    bool is_prompt; /* flush after each line */
    size_t faults;
    int cause; /* the errno of a failed write, or 0 */
    struct pnl_traffic traffic;
    struct pnl_chunk starts[2]; /* for each sender, where its current message began */
    struct pnl_chunk chunk;
    struct pnl_buffer text;
};
/* `settings` may be NULL. */
void printer_init(struct printer *printer, FILE *stream, const struct pnl_settings *settings);
/* Takes the next chunk of traffic. `context` is the printer. */
void printer_take(void *context, const struct pnl_chunk *chunk);
/* Returns false if anything could not be written. */
bool printer_finish(struct printer *printer, struct pnl_error *error);

#endif
