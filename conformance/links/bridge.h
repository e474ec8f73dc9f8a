/*
 * A bridge is a chip that puts an I2C bus behind a UART: NXP's SC18IM700 or SC18IM704. This header
 * has its command set, and opens a link to a panel through one.
 */
#ifndef PNL_CONFORMANCE_LINKS_BRIDGE_H
#define PNL_CONFORMANCE_LINKS_BRIDGE_H

#include "conformance/links/link.h"

enum {
    /* The address with its read bit follows, then a count, and for a write the data. */
    PNL_BRIDGE_START = 'S',
    PNL_BRIDGE_STOP = 'P',
    PNL_BRIDGE_READ_REGISTERS = 'R',
    PNL_BRIDGE_WRITE_REGISTERS = 'W',
    PNL_BRIDGE_READ_GPIO = 'I',
    PNL_BRIDGE_WRITE_GPIO = 'O',
    PNL_BRIDGE_POWER_DOWN = 'Z',
};

enum { PNL_BRIDGE_PINS = 0x04, PNL_BRIDGE_STATUS = 0x0A }; /* registers */
enum {
    PNL_BRIDGE_OK = 0xF0,
    PNL_BRIDGE_ADDRESS_REFUSED = 0xF1,
    PNL_BRIDGE_DATA_REFUSED = 0xF2,
    PNL_BRIDGE_TIMED_OUT = 0xF8,
};

enum { PNL_BRIDGE_INT_BIT = 0x01 };
/* A bridge drops a command that pauses for this long. */
#define PNL_BRIDGE_TIMEOUT_US (655 * PNL_MS)

/* Takes ownership of `serial`, whose settings are `line`. Closes it if no bridge answers. */
struct pnl_link *pnl_bridge_open(struct pnl_link *serial, const struct pnl_line *line,
                                 const struct pnl_settings *settings, struct pnl_error *error);

#endif
