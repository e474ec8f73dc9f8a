/* What a UART makes of a line whose levels are the wrong way up. */
#ifndef PNL_CONFORMANCE_LINKS_INVERSION_H
#define PNL_CONFORMANCE_LINKS_INVERSION_H

#include "oracles/protocol.h"

/* Finds a sound message, or the start of one, that would be heard as these bytes, or as their
 * start. */
bool pnl_undo_inversion(const struct pnl_settings *settings, enum pnl_side sender,
                        const uint8_t *heard, size_t length, struct pnl_message *message);

#endif
