/* These functions open the capture that a command line names, and decide how to decode it. */
#include "cli/recording.h"

#include <stdlib.h>

enum { MOST_PROTOCOLS = 16 };

static void warn(const char *text)
{
    say("warning: %s", text);
}

static bool read_options(const struct arguments *arguments, struct pnl_capture_options *options,
                         struct pnl_error *error)
{
    const char *const *values = arguments->values;
    struct pnl_line line;
    if (!read_line_options(arguments, pnl_protocol_at(0), &line, error)) {
        return false;
    }
    *options = (struct pnl_capture_options){
        .is_raw = values[OPTION_RAW] != NULL,
        .channels = values[OPTION_CHANNELS],
        .i2c_channels = values[OPTION_I2C_CHANNELS],
        .usb = values[OPTION_USB],
        .adapter = values[OPTION_ADAPTER],
        .baud = values[OPTION_BAUD] ? line.baud : 0,
        .parity = line.parity,
        .is_inverted = values[OPTION_INVERT] != NULL,
        .warn = warn,
    };
    return read_sender(arguments, &options->sender, error);
}

bool open_recording(const struct arguments *arguments, struct pnl_recording *recording,
                    struct pnl_error *error)
{
    const char *hex = arguments->values[OPTION_HEX];
    char **paths = operands(arguments);
    if (arguments->operand_count > 2 || (arguments->operand_count > 0) == (hex != NULL)) {
        return PNL_FAIL(error, "give one input: a file, - or --hex 'BYTES' in quotes");
    }
    if (!read_options(arguments, &recording->options, error)) {
        return false;
    }
    bool ok = hex ? pnl_recording_open_hex(recording, "--hex", hex)
                  : pnl_recording_open(recording, paths[0], paths[1]);
    if (ok && arguments->values[OPTION_INVERT] && recording->format != PNL_SAMPLES) {
        return PNL_FAIL(error,
                        "%s: --invert is for a sigrok session; bytes that were read from an "
                        "inverted line cannot be put right",
                        recording->name);
    }
    return ok || PNL_FAIL(error, "%s", recording->error.text);
}

static bool detect(const struct arguments *arguments, struct pnl_recording *recording,
                   struct pnl_directions directions, struct pnl_reading *reading,
                   struct pnl_error *error)
{
    struct pnl_settings candidates[MOST_PROTOCOLS];
    size_t count = 0;
    /* A protocol is a candidate only if it has every setting that was given. */
    for (size_t i = 0; pnl_protocol_at(i) && count < MOST_PROTOCOLS; i++) {
        count += read_settings(arguments, pnl_protocol_at(i), &candidates[count], error);
    }
    if (count == 0) {
        return false;
    }
    *error->text = '\0';
    return pnl_detect_reading(recording, candidates, count, directions, reading, error);
}

static void tell(const char *lead, const struct pnl_recording *recording,
                 const struct pnl_reading *reading)
{
    struct pnl_buffer options = {0};
    pnl_print_reading(&options, recording, reading);
    say("%s %s", lead, pnl_buffer_text(&options));
    pnl_buffer_free(&options);
}

static struct pnl_directions directions_of(const struct arguments *arguments)
{
    return (struct pnl_directions){arguments->values[OPTION_FROM] != NULL,
                                   arguments->values[OPTION_SWAP] != NULL};
}

/* Any file can be read as raw bytes. So unless --raw or --from is given, a file of no known format
 * counts as a capture only if it holds frames. */
static bool is_capture(const struct arguments *arguments, struct pnl_recording *recording,
                       const struct pnl_reading *reading, struct pnl_error *error)
{
    if (recording->format != PNL_RAW_BYTES || arguments->values[OPTION_FROM] ||
        arguments->values[OPTION_RAW]) {
        return true;
    }
    if (reading && reading->settings.protocol->codec->wrap) {
        struct pnl_survey survey = pnl_survey_recording(recording, reading, NULL);
        if (pnl_survey_fit(&survey) >= 50) {
            return true;
        }
    }
    return PNL_FAIL(error,
                    "%s: this is no capture that panelcheck reads. If it is raw bytes, give -p "
                    "and --from host or panel",
                    recording->name);
}

bool choose_reading(const struct arguments *arguments, struct pnl_recording *recording,
                    struct pnl_project *project, struct pnl_reading *reading,
                    struct pnl_error *error)
{
    struct pnl_directions directions = directions_of(arguments);
    struct pnl_settings settings;
    bool is_named = arguments->values[OPTION_PROTOCOL];
    bool ok = is_named ? read_protocol_settings(arguments, &settings, error) &&
                             read_project(arguments, &settings, project, error) &&
                             pnl_read_as(recording, &settings, directions, reading, error)
                       : detect(arguments, recording, directions, reading, error);
    if (*recording->error.text && !ok) {
        return PNL_FAIL(error, "%s", recording->error.text);
    }
    if ((ok || !is_named) && !is_capture(arguments, recording, ok ? reading : NULL, error)) {
        return false;
    }
    if (ok &&
        (!is_named || (recording->sides == PNL_SIDES_TWO_LINES && !directions.is_sender_given))) {
        tell("reading it as", recording, reading);
    }
    if (ok && recording->format == PNL_RAW_BYTES && !reading->is_bridged &&
        reading->settings.protocol->codec->medium == PNL_I2C &&
        recording->options.sender == PNL_HOST) {
        warn("raw bytes count as one transaction; in hex, each line is one");
    }
    return ok && (is_named || read_project(arguments, &reading->settings, project, error));
}

bool suggest_better_reading(const struct arguments *arguments, struct pnl_recording *recording,
                            struct pnl_reading reading)
{
    bool is_found = arguments->values[OPTION_PROTOCOL] &&
                    pnl_improve_reading(recording, directions_of(arguments), &reading);
    if (is_found) {
        tell("warning: it reads better as", recording, &reading);
    }
    return is_found;
}
