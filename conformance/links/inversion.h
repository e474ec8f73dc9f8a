/* This recognises the bytes that a UART receives from a line whose levels are inverted. */
#ifndef PNL_CONFORMANCE_LINKS_INVERSION_H
#define PNL_CONFORMANCE_LINKS_INVERSION_H

#include "oracles/protocol.h"

/*
 * Looks for a valid message, or the start of one, that an inverted line would turn into `heard` or
 * into its first bytes.
 */
bool pnl_undo_inversion(const struct pnl_settings *settings, enum pnl_side sender,
                        const uint8_t *heard, size_t length, struct pnl_message *message);

#endif
