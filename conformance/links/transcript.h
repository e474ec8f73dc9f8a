/* A transcript records the bytes that each side sent, and when. All zero is an empty one. */
#ifndef PNL_CONFORMANCE_LINKS_TRANSCRIPT_H
#define PNL_CONFORMANCE_LINKS_TRANSCRIPT_H

#include "codecs/command.h"
#include "support/buffer.h"

struct pnl_event {
    enum pnl_side sender;
    int64_t time_us;
    size_t offset;
    size_t length;
};

/* A tap is called for each event as it is added, even once the transcript is past its limit. */
struct pnl_tap {
    void (*hear)(void *context, enum pnl_side sender, int64_t time_us, const uint8_t *bytes,
                 size_t length);
    void *context;
};

/* Does nothing if the tap is empty. */
static inline void pnl_tap_hear(struct pnl_tap tap, enum pnl_side sender, int64_t time_us,
                                const uint8_t *bytes, size_t length)
{
    if (tap.hear) {
        tap.hear(tap.context, sender, time_us, bytes, length);
    }
}

struct pnl_transcript {
    struct pnl_tap tap; /* may be empty */
    struct pnl_buffer events;
    struct pnl_buffer bytes;
    size_t limit;   /* if not 0, events past this many bytes are counted and dropped */
    size_t dropped; /* in bytes */
};

void pnl_transcript_add(struct pnl_transcript *transcript, enum pnl_side sender, int64_t time_us,
                        const uint8_t *bytes, size_t length);
size_t pnl_transcript_count(const struct pnl_transcript *transcript);
const struct pnl_event *pnl_transcript_event(const struct pnl_transcript *transcript, size_t index);
const uint8_t *pnl_transcript_bytes(const struct pnl_transcript *transcript,
                                    const struct pnl_event *event);
/* Whether memory ran out, so that some events are missing. */
bool pnl_transcript_failed(const struct pnl_transcript *transcript);
void pnl_transcript_free(struct pnl_transcript *transcript);

#endif
