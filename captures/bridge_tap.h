/*
 * A bridge tap turns the recorded serial bytes of a UART-to-I2C bridge into the transactions on its
 * I2C bus.
 */
#ifndef PNL_CAPTURES_BRIDGE_TAP_H
#define PNL_CAPTURES_BRIDGE_TAP_H

#include "captures/readers/capture.h"
#include "conformance/links/bridge_grammar.h"

enum { PNL_MOST_BRIDGE_ANSWERS = 1024 };

/* Start with it all zero. */
struct pnl_bridge_tap {
    struct pnl_bridge_command command;
    /*
     * For each byte that the bridge has yet to send: the I2C address that it is read from, or 0 if
     * it is from one of the bridge's registers.
     */
    uint8_t sources[PNL_MOST_BRIDGE_ANSWERS];
    uint8_t answers[PNL_MOST_BRIDGE_ANSWERS];
    size_t owed;
    size_t given;
};

void pnl_bridge_tap_take(struct pnl_bridge_tap *tap, const struct pnl_chunk *chunk,
                         struct pnl_chunk_sink bus);

#endif
