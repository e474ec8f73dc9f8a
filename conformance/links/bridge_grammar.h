/* Cuts what a host sends to a UART-to-I2C bridge into the things that it asks for. */
#ifndef PNL_CONFORMANCE_LINKS_BRIDGE_GRAMMAR_H
#define PNL_CONFORMANCE_LINKS_BRIDGE_GRAMMAR_H

#include "conformance/links/bridge.h"
#include "oracles/i2c.h"

enum { PNL_BRIDGE_COUNT_AT = 2, PNL_BRIDGE_DATA_AT = 3 };

/* All zero at the start. */
struct pnl_bridge_command {
    uint8_t bytes[PNL_BRIDGE_DATA_AT + PNL_LONGEST_TRANSACTION];
    size_t length; /* 0 between commands; the last one's bytes stay */
};

struct pnl_bridge_action {
    enum {
        PNL_BRIDGE_NOTHING_YET,
        PNL_BRIDGE_BUS_READ,
        PNL_BRIDGE_BUS_WRITE,
        PNL_BRIDGE_GET_REGISTER, /* the pins count as one */
        PNL_BRIDGE_SET_REGISTER,
    } kind;
    uint8_t address; /* on the bus, or of the register */
    uint8_t *data;   /* inside the command; for a read, there is room for it */
    size_t count;
};

struct pnl_bridge_action pnl_bridge_take(struct pnl_bridge_command *command, uint8_t byte);

#endif
