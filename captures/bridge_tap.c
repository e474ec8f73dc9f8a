#include "captures/bridge_tap.h"

static void owe(struct pnl_bridge_tap *tap, uint8_t source, size_t count)
{
    for (; count > 0 && tap->owed < PNL_MOST_BRIDGE_ANSWERS; count--) {
        tap->sources[tap->owed++] = source;
    }
}

static void follow(struct pnl_bridge_tap *tap, struct pnl_bridge_action action,
                   struct pnl_chunk chunk, struct pnl_chunk_sink bus)
{
    if (action.kind == PNL_BRIDGE_BUS_READ || action.kind == PNL_BRIDGE_GET_REGISTER) {
        owe(tap, action.kind == PNL_BRIDGE_BUS_READ ? action.address : 0, action.count);
    } else if (action.kind == PNL_BRIDGE_BUS_WRITE && action.count > 0) {
        chunk.address = action.address;
        chunk.bytes = action.data;
        chunk.length = action.count;
        bus.take(bus.context, &chunk);
    }
}

static void hand_over_reads(struct pnl_bridge_tap *tap, struct pnl_chunk chunk,
                            struct pnl_chunk_sink bus)
{
    for (size_t i = 0; i < tap->given; i++) {
        chunk.address = tap->sources[i];
        chunk.bytes = tap->answers + i;
        chunk.length = 1;
        if (chunk.address != 0) {
            bus.take(bus.context, &chunk);
        }
    }
    tap->owed = tap->given = 0;
}

void pnl_bridge_tap_take(struct pnl_bridge_tap *tap, const struct pnl_chunk *chunk,
                         struct pnl_chunk_sink bus)
{
    /* A refused read returns fewer bytes, and nothing shows which are missing, so drop them all. */
    if (chunk->sender == PNL_HOST && tap->given > 0) {
        tap->owed = tap->given = 0;
    }
    for (size_t i = 0; i < chunk->length; i++) {
        if (chunk->sender == PNL_HOST) {
            follow(tap, pnl_bridge_take(&tap->command, chunk->bytes[i]), *chunk, bus);
        } else if (tap->given < tap->owed) {
            tap->answers[tap->given++] = chunk->bytes[i];
            if (tap->given == tap->owed) {
                hand_over_reads(tap, *chunk, bus);
            }
        }
    }
}
