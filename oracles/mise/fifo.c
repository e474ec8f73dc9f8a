/* This file models the 24-frame FIFO (2.3). A frame is drawn as soon as it arrives, and the FIFO
 * keeps only the time at which it would be finished. Those times decide BUSY, which frames are
 * lost, and when a handshake is answered. */
#include "oracles/mise/model.h"

#include <string.h>

enum { BITS_A_BYTE = 11 };

static size_t finished_by(const struct mise_fifo *fifo, int64_t clock_us)
{
    size_t count = 0;
    while (count < fifo->count && fifo->done_us[count] <= clock_us) {
        count++;
    }
    return count;
}

size_t pnl_mise_fifo_length(const struct mise_model *model)
{
    const struct mise_fifo *fifo = &model->fifo;
    return fifo->count - finished_by(fifo, fifo->clock_us + PNL_NOW(model) - fifo->real_us);
}

bool pnl_mise_fifo_admit(struct mise_model *model)
{
    struct mise_fifo *fifo = &model->fifo;
    int64_t wire_us = (int64_t)model->core.message->length * BITS_A_BYTE * PNL_SECOND /
                      model->core.link_settings.baud;
    fifo->clock_us += pnl_later(wire_us, PNL_NOW(model) - fifo->real_us);
    fifo->real_us = PNL_NOW(model);
    size_t finished = finished_by(fifo, fifo->clock_us);
    fifo->count -= finished;
    memmove(fifo->done_us, fifo->done_us + finished, fifo->count * sizeof *fifo->done_us);
    if (fifo->count == MISE_FIFO_FRAMES) {
        fifo->lost++;
        PNL_REPORT(model, MISE_HOST_OVERRUN, PNL_NO_OFFSET,
                   "the FIFO holds %d frames, so this one is lost; watch BUSY, or wait for a "
                   "handshake's answer every %d frames",
                   MISE_FIFO_FRAMES, MISE_BUSY_FRAMES - 1);
        return false;
    }
    if (fifo->count >= MISE_BUSY_FRAMES && !fifo->has_warned) {
        PNL_REPORT(model, MISE_HOST_BUSY, PNL_NO_OFFSET,
                   "BUSY is low, as the FIFO has room for only two more frames");
    }
    fifo->has_warned = fifo->count >= MISE_BUSY_FRAMES;
    return true;
}

void pnl_mise_fifo_add(struct mise_model *model)
{
    struct mise_fifo *fifo = &model->fifo;
    int64_t start_us = fifo->count > 0 ? fifo->done_us[fifo->count - 1] : fifo->clock_us;
    fifo->done_us[fifo->count++] =
        start_us + PNL_SETTING(model, MISE_SET_FRAME_US) +
        model->pixels_drawn * PNL_SETTING(model, MISE_SET_PIXEL_NS) / 1000;
    if (model->core.message->command == &pnl_mise_commands[MISE_HANDSHAKE]) {
        int64_t due_us = PNL_NOW(model) + start_us - fifo->clock_us;
        pnl_buffer_add(&fifo->answers_due_us, &due_us, sizeof due_us);
    }
}

static void send_version(struct mise_model *model)
{
    uint8_t body[] = {0x00, 'O', 'K', (uint8_t)PNL_SETTING(model, MISE_SET_VERSION)};
    size_t skipped =
        model->core.link_settings.mode & MISE_MODE_FRAMED_VERSION ? 0 : sizeof body - 1;
    pnl_core_send(&model->core, body + skipped, sizeof body - skipped);
}

int64_t pnl_mise_advance(void *opaque, int64_t now_us)
{
    struct mise_model *model = opaque;
    struct pnl_buffer *answers = &model->fifo.answers_due_us;
    const int64_t *due_us = answers->data;
    size_t sent = 0;
    for (; sent < PNL_BUFFER_COUNT(answers, int64_t) && due_us[sent] <= now_us; sent++) {
        send_version(model);
    }
    pnl_buffer_drop_front(answers, sent * sizeof *due_us);
    return answers->length > 0 ? due_us[0] : PNL_NEVER;
}

void pnl_mise_finish(void *opaque)
{
    pnl_mise_advance(opaque, PNL_NEVER);
}
