/* This file opens a recording, detects its format from its content, and calls the right reader. */
#include "captures/readers/readers.h"

#include "support/encoding.h"
#include "support/file.h"
#include "support/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The size limit is for the formats that are read into memory whole. */
enum { LIMIT_MIB = 256, MAGIC_LENGTH = 4 };

/*
 * A pipe cannot be rewound, so this stream replays the bytes that were read to detect the format.
 */
struct input {
    int fd;
    uint8_t magic[MAGIC_LENGTH];
    size_t length;
    size_t taken;
    char buffer[64 << 10];
};

static ssize_t read_input(void *cookie, char *bytes, size_t capacity)
{
    struct input *input = cookie;
    size_t held = input->length - input->taken;
    if (held == 0) {
        return read(input->fd, bytes, capacity);
    }
    held = held < capacity ? held : capacity;
    memcpy(bytes, input->magic + input->taken, held);
    input->taken += held;
    return (ssize_t)held;
}

static int close_input(void *cookie)
{
    close(((struct input *)cookie)->fd);
    free(cookie);
    return 0;
}

static FILE *open_input(const char *path, uint8_t magic[MAGIC_LENGTH], struct pnl_error *error)
{
    struct input *input = pnl_allocate(sizeof *input);
    if (!input) {
        pnl_error_set(error, "out of memory");
        return NULL;
    }
    input->fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                       : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    ssize_t got = input->fd;
    while (got >= 0 && input->length < MAGIC_LENGTH &&
           (got = read(input->fd, input->magic + input->length, MAGIC_LENGTH - input->length)) >
               0) {
        input->length += (size_t)got;
    }
    memcpy(magic, input->magic, MAGIC_LENGTH);
    cookie_io_functions_t functions = {.read = read_input, .close = close_input};
    FILE *file = got < 0 ? NULL : fopencookie(input, "r", functions);
    if (!file) {
        pnl_error_set(error, "%s: cannot read: %s", path, strerror(errno));
        close_input(input);
        return NULL;
    }
    __fsetlocking(file, FSETLOCKING_BYCALLER);
    setvbuf(file, input->buffer, _IOFBF, sizeof input->buffer);
    return file;
}

static bool is_pcap(const uint8_t magic[MAGIC_LENGTH])
{
    static const uint32_t magics[] = {0xA1B2C3D4, 0xA1B23C4D, 0x0A0D0D0A};
    for (size_t i = 0; i < PNL_COUNT(magics); i++) {
        if (pnl_load(magic, MAGIC_LENGTH) == magics[i] ||
            pnl_load_as(magic, (struct pnl_form){MAGIC_LENGTH, true}) == magics[i]) {
            return true;
        }
    }
    return false;
}

/*
 * Raw unframed commands can happen to be valid UTF-16 or GBK, but a real log is nearly all ASCII.
 */
static bool is_mostly_ascii(const struct pnl_buffer *text)
{
    size_t plain = 0;
    size_t others = 0;
    for (const char *at = pnl_buffer_text(text); *at; at++) {
        plain += (unsigned char)*at < 0x7F;
        others += (unsigned char)*at >= 0xC0;
    }
    return plain >= 2 * others;
}

/* A UTF-16 file may have been cut off inside a character, so an odd last byte is dropped. */
static bool decode_text(const struct pnl_buffer *contents, struct pnl_buffer *text)
{
    struct pnl_error ignored;
    const uint8_t *bytes = contents->data;
    bool is_cut_wide = contents->length % 2 == 1 && contents->length > 2 &&
                       (pnl_load(bytes, 2) == 0xFFFE || pnl_load(bytes, 2) == 0xFEFF);
    return pnl_decode_text_in("GBK", "", bytes, contents->length - is_cut_wide, text, &ignored) &&
           is_mostly_ascii(text);
}

static bool read_second(struct pnl_recording *recording, const char *path,
                        struct pnl_samples *samples)
{
    struct pnl_buffer contents = {0};
    struct pnl_buffer text = {0};
    bool ok = pnl_read_file(path, LIMIT_MIB, &contents, &recording->error) &&
              ((decode_text(&contents, &text) && pnl_is_saleae_export(pnl_buffer_text(&text))) ||
               PNL_FAIL(&recording->error, "%s: this is no export of an analyser", path)) &&
              pnl_read_saleae(recording, path, text.data, samples);
    pnl_buffer_free(&contents);
    pnl_buffer_free(&text);
    return ok;
}

static bool read_whole(struct pnl_recording *recording, struct pnl_buffer *contents,
                       const char *second)
{
    const char *start = pnl_buffer_text(contents);
    struct pnl_samples samples = {0};
    struct pnl_buffer text = {0};
    bool is_raw = recording->options.is_raw;
    bool ok = true;
    if (!is_raw && strncmp(start, "PK\3\4", MAGIC_LENGTH) == 0) {
        recording->format = PNL_SAMPLES;
        ok = pnl_read_sigrok(recording, contents, &samples);
    } else if (!is_raw && strncmp(start, "\x1F\x8B\x08", 3) == 0) {
        ok = PNL_FAIL(&recording->error, "%s: this is compressed; pipe it through zcat",
                      recording->name);
    } else if (is_raw || !decode_text(contents, &text)) {
        recording->format = PNL_RAW_BYTES;
        recording->sides = PNL_SIDES_ONE_LINE;
        pnl_recording_add(recording,
                          (struct pnl_chunk){contents->data, .length = contents->length});
    } else if (pnl_is_saleae_export(pnl_buffer_text(&text))) {
        recording->format = PNL_SAMPLES;
        pnl_buffer_free(contents);
        ok = pnl_read_saleae(recording, recording->name, text.data, &samples) &&
             (!second || read_second(recording, second, &samples));
        second = NULL;
    } else {
        pnl_buffer_free(contents);
        ok = pnl_read_hex_log(recording, text.data, true);
    }
    if (recording->format == PNL_SAMPLES) {
        pnl_samples_finish(&samples, recording);
    }
    ok = ok && (!text.failed || PNL_NO_MEMORY(&recording->error));
    pnl_buffer_free(&text);
    return ok && !second;
}

static bool holds_something(struct pnl_recording *recording)
{
    while (!recording->has_begun && pnl_recording_read_more(recording)) {
    }
    return !*recording->error.text &&
           (recording->has_begun ||
            PNL_FAIL(&recording->error, "%s: it holds no bytes of any traffic", recording->name));
}

bool pnl_recording_open(struct pnl_recording *recording, const char *path, const char *second)
{
    uint8_t magic[MAGIC_LENGTH];
    struct pnl_buffer contents = {0};
    recording->name = path;
    FILE *file = open_input(path, magic, &recording->error);
    bool ok = file != NULL;
    if (ok && is_pcap(magic) && !recording->options.is_raw) {
        recording->format = PNL_PACKETS;
        ok = pnl_read_pcap(recording, file) && !second;
    } else if (ok) {
        ok = pnl_read_stream(file, path, LIMIT_MIB, &contents, &recording->error) &&
             read_whole(recording, &contents, second);
        fclose(file);
    }
    pnl_buffer_free(&contents);
    if (!ok && !*recording->error.text) {
        pnl_error_set(&recording->error,
                      "give one input; only an analyser's CSV exports of two lines go together");
    }
    return ok && holds_something(recording);
}

bool pnl_recording_open_hex(struct pnl_recording *recording, const char *name, const char *text)
{
    struct pnl_buffer clean = {0};
    recording->name = name;
    bool ok = pnl_decode_text(name, text, strlen(text), &clean, &recording->error) &&
              pnl_read_hex_log(recording, clean.data, false);
    pnl_buffer_free(&clean);
    return ok && holds_something(recording);
}
