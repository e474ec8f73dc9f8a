#include "conformance/emulator/stage.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

#define IDLE_US (100 * PNL_MS)

static void log_message(void *context, const struct pnl_message *message)
{
    struct pnl_stage *stage = context;
    stage->log[stage->logged++ % PNL_STAGE_MEMORY] = (struct pnl_logged){stage->heard_us, *message};
}

static void hear(void *context, enum pnl_side sender, int64_t time_us, const uint8_t *bytes,
                 size_t length)
{
    struct pnl_stage *stage = context;
    const struct pnl_wire *wire = pnl_panel_wire(stage->panel);
    /* The traffic follows the mode by itself; only the oracle knows of a saved configuration. */
    stage->traffic.wire.header = wire->header;
    memcpy(stage->traffic.wire.has_checksum, wire->has_checksum, sizeof wire->has_checksum);
    stage->heard_us = time_us;
    pnl_tap_hear(stage->earlier_tap, sender, time_us, bytes, length);
    pnl_traffic_feed(&stage->traffic, sender, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME});
}

struct pnl_stage *pnl_stage_create(const struct pnl_settings *settings, struct pnl_panel *panel,
                                   struct pnl_result *result)
{
    struct pnl_stage *stage = pnl_allocate(sizeof *stage);
    if (stage) {
        stage->settings = settings;
        stage->panel = panel;
        stage->result = result;
        stage->traffic.codec = settings->protocol->codec;
        stage->traffic.wire = *pnl_panel_wire(panel);
        stage->traffic.take = log_message;
        stage->traffic.context = stage;
        stage->earlier_tap = result->transcript.tap;
        result->transcript.tap = (struct pnl_tap){hear, stage};
    }
    return stage;
}

void pnl_stage_destroy(struct pnl_stage *stage, struct pnl_result *result)
{
    if (stage) {
        result->transcript.tap = stage->earlier_tap;
        pnl_traffic_free(&stage->traffic);
        free(stage);
    }
}

void pnl_stage_idle(struct pnl_stage *stage, int64_t now_us)
{
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL && now_us - stage->heard_us > IDLE_US;
         side++) {
        pnl_traffic_feed(&stage->traffic, side, (struct pnl_input){.ending = PNL_LINE_IDLE});
    }
}

uint64_t pnl_stage_oldest(const struct pnl_stage *stage, uint64_t number)
{
    return number < stage->logged && stage->logged - number > PNL_STAGE_MEMORY
               ? stage->logged - PNL_STAGE_MEMORY
               : number;
}

const struct pnl_logged *pnl_stage_logged(const struct pnl_stage *stage, uint64_t number)
{
    return &stage->log[number % PNL_STAGE_MEMORY];
}
