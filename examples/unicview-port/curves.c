/* The trend curve buffers (4.4.6, 7.4). */
#include "firmware.h"

/* Each channel is a ring that keeps its newest samples. Assumed: its size. */
enum { CAPACITY = 2048 };

static struct {
    uint16_t samples[CAPACITY];
    size_t next;
    size_t count;
} channels[CHANNEL_COUNT];

static bool is_selected(uint8_t mask, size_t channel)
{
    return (mask >> channel & 1) != 0;
}

void curves_clear(uint8_t mask)
{
    for (size_t channel = 0; channel < CHANNEL_COUNT; channel++) {
        if (is_selected(mask, channel)) {
            channels[channel].count = 0;
        }
    }
    display_invalidate();
}

/* The words go to the selected channels in turn, starting with the lowest. */
void curves_write(uint8_t mask, const uint8_t *bytes, size_t words)
{
    for (size_t channel = 0; mask != 0 && words > 0; channel = (channel + 1) % CHANNEL_COUNT) {
        if (is_selected(mask, channel)) {
            channels[channel].samples[channels[channel].next] = word_at(bytes);
            channels[channel].next = (channels[channel].next + 1) % CAPACITY;
            channels[channel].count += channels[channel].count < CAPACITY;
            bytes += 2;
            words--;
        }
    }
    display_invalidate();
}

size_t curve_length(size_t channel)
{
    return channel < CHANNEL_COUNT ? channels[channel].count : 0;
}

uint16_t curve_sample(size_t channel, size_t index)
{
    size_t oldest = channels[channel].next + CAPACITY - channels[channel].count;
    return channels[channel].samples[(oldest + index) % CAPACITY];
}
