/* This file finds frames in the bytes from the host (2.2), and queues them in the FIFO (2.3). */
#include "internal.h"

#include <stdatomic.h>

enum { MAX_DATA = 250, TAIL_SIZE = 4, FIFO_FRAMES = 24, BUSY_MARGIN = 2 };
#define TAIL UINT32_C(0xCC33C33C)

typedef struct {
    uint8_t bytes[1 + MAX_DATA + TAIL_SIZE]; /* from the command on */
    size_t length;
} Frame;

/* The spare slot takes the frame that is arriving. Only the interrupt moves `newest`. */
enum { SLOTS = FIFO_FRAMES + 1 };
static Frame fifo[SLOTS];
static atomic_uint oldest;
static atomic_uint newest;

static bool in_frame;
static bool too_long;
static uint32_t last_four;

void link_reset(void)
{
    oldest = 0;
    newest = 0;
    in_frame = false;
}

static unsigned frames_waiting(void)
{
    return (newest + SLOTS - oldest) % SLOTS;
}

bool panel_is_idle(void)
{
    return frames_waiting() == 0;
}

bool panel_is_busy(void)
{
    return frames_waiting() >= FIFO_FRAMES - BUSY_MARGIN;
}

bool panel_fifo_is_full(void)
{
    return frames_waiting() == FIFO_FRAMES;
}

/* A frame has no length field, so the first tail ends it. */
void panel_receive(uint8_t byte)
{
    Frame *frame = &fifo[newest];
    if (!in_frame) {
        in_frame = byte == FRAME_HEAD;
        too_long = false;
        last_four = 0;
        frame->length = 0;
        return;
    }
    if (frame->length < sizeof frame->bytes) {
        frame->bytes[frame->length++] = byte;
    } else {
        too_long = true;
    }
    last_four = last_four << 8 | byte;
    if (last_four == TAIL) {
        in_frame = false;
        if (frame->length > TAIL_SIZE && !too_long && !panel_fifo_is_full()) {
            newest = (newest + 1) % SLOTS;
        }
    }
}

bool panel_run_frame(void)
{
    if (panel_is_idle()) {
        return false;
    }
    const Frame *frame = &fifo[oldest];
    command_run(frame->bytes[0], &frame->bytes[1], frame->length - 1 - TAIL_SIZE);
    oldest = (oldest + 1) % SLOTS;
    return true;
}

void link_send_frame(uint8_t command, const uint8_t *data, size_t length)
{
    static const uint8_t tail[TAIL_SIZE] = {0xCC, 0x33, 0xC3, 0x3C};
    const uint8_t head[] = {FRAME_HEAD, command};
    board_transmit(head, sizeof head);
    board_transmit(data, length);
    board_transmit(tail, sizeof tail);
}
