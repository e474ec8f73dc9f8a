#include "conformance/recordings/bridge_tap.h"

#include "conformance/links/bridge.h"

enum { ADDRESS_AT = 1, COUNT_AT, DATA_AT };

static void owe(struct pnl_bridge_tap *tap, uint8_t source, size_t count)
{
    for (; count > 0 && tap->owed < PNL_MOST_BRIDGE_ANSWERS; count--) {
        tap->sources[tap->owed++] = source;
    }
}

static bool transact(struct pnl_bridge_tap *tap, struct pnl_chunk chunk, struct pnl_chunk_sink bus)
{
    bool is_read = tap->command[ADDRESS_AT] & 1;
    chunk.address = tap->command[ADDRESS_AT] >> 1;
    chunk.bytes = tap->command + DATA_AT;
    chunk.length = tap->command[COUNT_AT];
    if (tap->length < DATA_AT + (is_read ? 0 : chunk.length)) {
        return false;
    }
    if (is_read) {
        owe(tap, chunk.address, chunk.length);
    } else if (chunk.length > 0) {
        bus.take(bus.context, &chunk);
    }
    return true;
}

/* True once the command is complete. */
static bool follow_command(struct pnl_bridge_tap *tap, const struct pnl_chunk *chunk,
                           struct pnl_chunk_sink bus)
{
    bool is_stop = tap->length == 2 && tap->command[1] == PNL_BRIDGE_STOP;
    switch (tap->command[0]) {
    case PNL_BRIDGE_START:
        return transact(tap, *chunk, bus);
    case PNL_BRIDGE_READ_REGISTERS:
        owe(tap, 0, tap->length == 2 && !is_stop);
        tap->length = 1;
        return is_stop;
    case PNL_BRIDGE_WRITE_REGISTERS:
        tap->length = tap->length == 3 ? 1 : tap->length;
        return is_stop;
    case PNL_BRIDGE_READ_GPIO:
        owe(tap, 0, 1);
        return true;
    case PNL_BRIDGE_WRITE_GPIO:
        return tap->length == 2;
    case PNL_BRIDGE_POWER_DOWN:
        return tap->length == 3;
    default:
        return true;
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
    /* A read that is refused brings fewer bytes, and nothing shows which of them are missing. */
    if (chunk->sender == PNL_HOST && tap->given > 0) {
        tap->owed = tap->given = 0;
    }
    for (size_t i = 0; i < chunk->length; i++) {
        if (chunk->sender == PNL_HOST) {
            tap->command[tap->length++] = chunk->bytes[i];
            tap->length = follow_command(tap, chunk, bus) ? 0 : tap->length;
        } else if (tap->given < tap->owed) {
            tap->answers[tap->given++] = chunk->bytes[i];
            if (tap->given == tap->owed) {
                hand_over_reads(tap, *chunk, bus);
            }
        }
    }
}
