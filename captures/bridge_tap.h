/* Turns the bytes to and from a UART-to-I2C bridge into the transactions on its bus. */
#ifndef PNL_CAPTURES_BRIDGE_TAP_H
#define PNL_CAPTURES_BRIDGE_TAP_H

#include "captures/readers/capture.h"
#include "conformance/links/bridge_grammar.h"

enum { PNL_MOST_BRIDGE_ANSWERS = 1024 };

/* All zero at the start. */
struct pnl_bridge_tap {
    struct pnl_bridge_command command;
    /* For each byte that the bridge owes: the address that it is read from, or 0 for its own. */
    uint8_t sources[PNL_MOST_BRIDGE_ANSWERS];
    uint8_t answers[PNL_MOST_BRIDGE_ANSWERS];
    size_t owed;
    size_t given;
};

void pnl_bridge_tap_take(struct pnl_bridge_tap *tap, const struct pnl_chunk *chunk,
                         struct pnl_chunk_sink bus);

#endif
