#include "conformance/links/transcript.h"

void pnl_transcript_add(struct pnl_transcript *transcript, enum pnl_side sender, int64_t time_us,
                        const uint8_t *bytes, size_t length)
{
    struct pnl_event event = {sender, time_us, transcript->bytes.length, length};
    pnl_tap_hear(transcript->tap, sender, time_us, bytes, length);
    if (transcript->limit > 0 && transcript->bytes.length >= transcript->limit) {
        transcript->dropped += length;
    } else if (length > 0 && pnl_buffer_add(&transcript->bytes, bytes, length)) {
        pnl_buffer_add(&transcript->events, &event, sizeof event);
    }
}

size_t pnl_transcript_count(const struct pnl_transcript *transcript)
{
    return PNL_BUFFER_COUNT(&transcript->events, struct pnl_event);
}

const struct pnl_event *pnl_transcript_event(const struct pnl_transcript *transcript, size_t index)
{
    return (const struct pnl_event *)transcript->events.data + index;
}

const uint8_t *pnl_transcript_bytes(const struct pnl_transcript *transcript,
                                    const struct pnl_event *event)
{
    return (const uint8_t *)transcript->bytes.data + event->offset;
}

bool pnl_transcript_failed(const struct pnl_transcript *transcript)
{
    return transcript->events.failed || transcript->bytes.failed;
}

void pnl_transcript_free(struct pnl_transcript *transcript)
{
    pnl_buffer_free(&transcript->events);
    pnl_buffer_free(&transcript->bytes);
}
