/* This file reads a sigrok session by running sigrok-cli and its protocol decoders. */
#include "captures/readers/readers.h"

#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

struct session {
    struct pnl_recording *recording;
    struct pnl_samples *samples;
    int file; /* a copy of the input in memory, since a pipe can be read only once */
    double samples_per_us;
    struct pnl_buffer channels; /* the channels' names, each preceded by ", " */
    uint8_t channel;            /* the one being decoded */
    bool follows_address;
};

/* Runs sigrok-cli with these options, and passes each line that it prints to `take`. */
static bool ask(struct session *session, const char *const options[5],
                void (*take)(struct session *session, char *line))
{
    const char *words[9] = {"sigrok-cli", "-i", "/dev/stdin"};
    memcpy(words + 3, options, 5 * sizeof *options);
    struct pnl_recording *recording = session->recording;
    int ends[2] = {-1, -1};
    pid_t child = 0;
    int cause = pipe2(ends, O_CLOEXEC) == 0 ? 0 : errno;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, session->file, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    cause = cause ? cause : posix_spawnp(&child, words[0], &actions, NULL, (char **)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    FILE *output = cause ? NULL : fdopen(ends[0], "r");
    for (char line[256]; output && fgets(line, sizeof line, output);) {
        line[strcspn(line, "\n")] = '\0';
        take(session, line);
    }
    if (output) {
        fclose(output);
    } else {
        close(ends[0]);
    }
    int status = 0;
    if (cause) {
        return PNL_FAIL(&recording->error,
                        "%s: a sigrok session needs sigrok-cli, which cannot be started: %s",
                        recording->name, strerror(cause));
    }
    return (waitpid(child, &status, 0) == child && status == 0 && output) ||
           PNL_FAIL(&recording->error,
                    "%s: sigrok-cli cannot read this archive. It is cut off, or no sigrok session; "
                    "from Saleae Logic, export the analyser's data as CSV",
                    recording->name);
}

static void take_description(struct session *session, char *line)
{
    static const char count[] = "Logic sample count: ";
    char *kind = strstr(line, ": logic");
    if (strncmp(line, "Samplerate: ", strlen("Samplerate: ")) == 0) {
        session->samples_per_us = strtod(line + strlen("Samplerate: "), NULL) / 1e6;
    } else if (strncmp(line, count, strlen(count)) == 0 && session->samples_per_us >= 1e-6) {
        session->samples->end_us =
            (int64_t)((double)strtoull(line + strlen(count), NULL, 10) / session->samples_per_us);
    } else if (kind && strncmp(line, "- ", 2) == 0) {
        pnl_buffer_printf(&session->channels, ", %.*s", (int)(kind - line - 2), line + 2);
    }
}

/* Ignores letter case, and rewrites `name` as the session spells it. */
static bool has_channel(const struct session *session, char *name)
{
    size_t length = strlen(name);
    for (const char *at = pnl_buffer_text(&session->channels); (at = strstr(at, ", ")); at++) {
        if (strncasecmp(at + 2, name, length) == 0 && strcspn(at + 2, ",:") == length) {
            memcpy(name, at + 2, length);
            return true;
        }
    }
    return false;
}

/*
 * Parses a line such as "253-269 i2c-1: Start" into its time and "Start". NULL for any other line.
 */
static const char *annotation_of(const struct session *session, const char *line, int64_t *time_us)
{
    char *end = NULL;
    double sample = (double)strtoull(line, &end, 10);
    const char *text = strstr(line, ": ");
    *time_us = (int64_t)(sample / session->samples_per_us);
    return end > line && *end == '-' && text ? text + 2 : NULL;
}

static void take_uart(struct session *session, char *line)
{
    struct pnl_sample sample = {.channel = session->channel};
    const char *text = annotation_of(session, line, &sample.time_us);
    if (text && strlen(text) == 2) {
        sample.value = (uint8_t)strtoul(text, NULL, 16);
    } else if (text) {
        sample.trouble = *text == 'P' ? PNL_PARITY_ERROR : PNL_FRAMING_ERROR;
    }
    if (text) {
        pnl_samples_add(session->samples, sample);
    }
}

static void take_i2c(struct session *session, char *line)
{
    struct pnl_samples *samples = session->samples;
    struct pnl_chunk next = {0};
    const char *text = annotation_of(session, line, &next.time_us);
    if (!text) {
        return;
    }
    const char *colon = strchr(text, ':');
    uint8_t value = colon ? (uint8_t)strtoul(colon + 1, NULL, 16) : 0;
    bool is_address = strncmp(text, "Address ", strlen("Address ")) == 0;
    if (is_address) {
        next.address = value;
        next.sender = strstr(text, "read") ? PNL_PANEL : PNL_HOST;
        pnl_samples_transact(samples, session->recording, &next);
    } else if (colon) {
        pnl_buffer_add(&samples->data, &value, 1);
        samples->transaction.end_us = next.time_us;
    } else if (session->follows_address && strcmp(text, "NACK") == 0) {
        samples->transaction.trouble = PNL_NOT_ACKNOWLEDGED;
    }
    session->follows_address = is_address;
}

static bool decode_uart(struct session *session, char names[2][PNL_CHANNEL_NAME], size_t count)
{
    const struct pnl_capture_options *options = &session->recording->options;
    bool ok =
        options->baud > 0 ||
        PNL_FAIL(&session->recording->error,
                 "%s: give the line's rate as --baud N, and if need be --framing and --invert",
                 session->recording->name);
    session->samples->channel_count = count;
    /* Decode one channel at a time, because an annotation does not say which channel it is from. */
    for (; ok && session->channel < count; session->channel++) {
        char decoder[2 * PNL_CHANNEL_NAME + 64];
        snprintf(decoder, sizeof decoder, "uart:rx=%s:baudrate=%u:parity=%s:invert_rx=%s",
                 names[session->channel], options->baud,
                 options->parity == 'E'   ? "even"
                 : options->parity == 'O' ? "odd"
                                          : "none",
                 options->is_inverted ? "yes" : "no");
        ok = ask(session,
                 (const char *[]){"-P", decoder, "-A", "uart=rx-data:rx-warnings:rx-parity-err",
                                  "--protocol-decoder-samplenum"},
                 take_uart);
    }
    return ok;
}

static bool decode(struct session *session)
{
    struct pnl_recording *recording = session->recording;
    const char *given = recording->options.i2c_channels ? recording->options.i2c_channels
                                                        : recording->options.channels;
    char names[2][PNL_CHANNEL_NAME] = {"SCL", "SDA"};
    bool is_i2c = given ? recording->options.i2c_channels != NULL
                        : has_channel(session, names[0]) && has_channel(session, names[1]);
    size_t count = pnl_split_channels(given ? given : is_i2c ? "SCL,SDA" : "TX,RX", names);
    bool is_found = count > (is_i2c ? 1 : 0);
    for (size_t i = 0; i < count; i++) {
        is_found &= has_channel(session, names[i]);
    }
    /* Given a name that it does not know, sigrok-cli would go on with another channel. */
    if (!is_found) {
        return PNL_FAIL(&recording->error,
                        "%s: name the lines, as --channels A[,B] for a UART or --i2c-channels "
                        "SCL,SDA; it has %.600s",
                        recording->name, pnl_buffer_text(&session->channels) + 2);
    }
    char decoder[2 * PNL_CHANNEL_NAME + 16];
    snprintf(decoder, sizeof decoder, "i2c:scl=%s:sda=%s", names[0], names[1]);
    return is_i2c ? ask(session,
                        (const char *[]){"-P", decoder, "-A", "i2c=addr-data",
                                         "--protocol-decoder-samplenum"},
                        take_i2c)
                  : decode_uart(session, names, count);
}

bool pnl_read_sigrok(struct pnl_recording *recording, const struct pnl_buffer *contents,
                     struct pnl_samples *samples)
{
    struct session session = {recording, samples, .file = memfd_create("session", MFD_CLOEXEC)};
    bool ok = ((session.file >= 0 && write(session.file, contents->data, contents->length) ==
                                         (ssize_t)contents->length) ||
               PNL_NO_MEMORY(&recording->error)) &&
              ask(&session, (const char *[5]){"--show"}, take_description) &&
              ((session.samples_per_us >= 1e-6 && session.channels.length > 0) ||
               PNL_FAIL(&recording->error, "%s: it has no sample rate or no logic channel",
                        recording->name)) &&
              decode(&session);
    close(session.file);
    pnl_buffer_free(&session.channels);
    return ok;
}
