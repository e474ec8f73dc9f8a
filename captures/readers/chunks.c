/* This is the queue of chunks between a format's reader and the code that uses the recording. */
#include "captures/readers/readers.h"

#include <stdarg.h>

enum { PREVIEW_BYTES = 16 << 10, PREVIEW_CHUNKS = 8192 };
/* Thirty years, so that no sum of times can overflow. */
#define LONGEST_US INT64_C(1000000000000000)

static size_t chunk_count(const struct pnl_recording *recording)
{
    return PNL_BUFFER_COUNT(&recording->chunks, struct pnl_chunk);
}

static int64_t between(int64_t least, int64_t value, int64_t most)
{
    return value < least ? least : value > most ? most : value;
}

void pnl_recording_add(struct pnl_recording *recording, struct pnl_chunk chunk)
{
    if (chunk.length == 0 && chunk.trouble == PNL_NO_TROUBLE) {
        return;
    }
    recording->first_us = recording->has_begun ? recording->first_us : chunk.time_us;
    recording->has_begun = true;
    int64_t duration_us = chunk.end_us > chunk.time_us ? chunk.end_us - chunk.time_us : 0;
    chunk.time_us = between(recording->latest_us, chunk.time_us - recording->first_us, LONGEST_US);
    chunk.end_us = chunk.time_us + between(0, duration_us, LONGEST_US);
    recording->latest_us = chunk.time_us;
    if (!pnl_buffer_add(&recording->bytes, chunk.bytes, chunk.length) ||
        !pnl_buffer_add(&recording->chunks, &chunk, sizeof chunk)) {
        pnl_error_set(&recording->error, "out of memory");
    }
}

void pnl_recording_lasts(struct pnl_recording *recording, int64_t time_us)
{
    if (recording->has_begun) {
        recording->end_us = between(recording->end_us, time_us - recording->first_us, LONGEST_US);
    }
}

void pnl_recording_extend(struct pnl_recording *recording, const uint8_t *bytes, size_t length)
{
    if (pnl_buffer_add(&recording->bytes, bytes, length)) {
        ((struct pnl_chunk *)recording->chunks.data)[chunk_count(recording) - 1].length += length;
    } else {
        pnl_error_set(&recording->error, "out of memory");
    }
}

void pnl_recording_warn(const struct pnl_recording *recording, const char *format, ...)
{
    struct pnl_error text;
    va_list values;
    va_start(values, format);
    vsnprintf(text.text, sizeof text.text, format, values);
    va_end(values);
    if (recording->options.warn) {
        recording->options.warn(text.text);
    }
}

bool pnl_recording_read_more(struct pnl_recording *recording)
{
    struct pnl_capture_source *source = recording->source;
    if (source && (!source->read(source, recording) || *recording->error.text)) {
        source->close(source);
        recording->source = NULL;
    }
    return source != NULL;
}

bool pnl_recording_next(struct pnl_recording *recording, struct pnl_chunk *chunk)
{
    while (recording->next_chunk == chunk_count(recording)) {
        pnl_buffer_clear(&recording->chunks);
        pnl_buffer_clear(&recording->bytes);
        recording->next_chunk = 0;
        recording->next_byte = 0;
        if (!pnl_recording_read_more(recording)) {
            return false;
        }
    }
    *chunk = ((const struct pnl_chunk *)recording->chunks.data)[recording->next_chunk++];
    chunk->bytes = (const uint8_t *)recording->bytes.data + recording->next_byte;
    recording->next_byte += chunk->length;
    return true;
}

void pnl_recording_preview(struct pnl_recording *recording, struct pnl_chunk_sink sink)
{
    size_t shown = 0;
    for (size_t i = 0; i < PREVIEW_CHUNKS && shown < PREVIEW_BYTES; i++) {
        while (recording->next_chunk + i == chunk_count(recording)) {
            if (!pnl_recording_read_more(recording)) {
                return;
            }
        }
        struct pnl_chunk chunk =
            ((const struct pnl_chunk *)recording->chunks.data)[recording->next_chunk + i];
        chunk.bytes = (const uint8_t *)recording->bytes.data + recording->next_byte + shown;
        chunk.length = chunk.length < PREVIEW_BYTES ? chunk.length : PREVIEW_BYTES;
        shown += chunk.length;
        sink.take(sink.context, &chunk);
    }
}

void pnl_recording_close(struct pnl_recording *recording)
{
    if (recording->source) {
        recording->source->close(recording->source);
        recording->source = NULL;
    }
    pnl_buffer_free(&recording->chunks);
    pnl_buffer_free(&recording->bytes);
}

const char *pnl_trouble_name(enum pnl_trouble trouble)
{
    static const char *const names[] = {"none", "framing error", "parity error",
                                        "bytes lost by the recorder", "not acknowledged"};
    return names[trouble];
}
