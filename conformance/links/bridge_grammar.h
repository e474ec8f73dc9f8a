/* This parser splits the bytes that a host sends to a UART-to-I2C bridge into actions. */
#ifndef PNL_CONFORMANCE_LINKS_BRIDGE_GRAMMAR_H
#define PNL_CONFORMANCE_LINKS_BRIDGE_GRAMMAR_H

#include "conformance/links/bridge.h"
#include "oracles/i2c.h"

enum { PNL_BRIDGE_COUNT_AT = 2, PNL_BRIDGE_DATA_AT = 3 };

/* The command that is being received. Start with it all zero. */
struct pnl_bridge_command {
    uint8_t bytes[PNL_BRIDGE_DATA_AT + PNL_LONGEST_TRANSACTION];
    size_t length; /* 0 between commands, when `bytes` still holds the last one */
};

struct pnl_bridge_action {
    enum {
        PNL_BRIDGE_NOTHING_YET,
        PNL_BRIDGE_BUS_READ,
        PNL_BRIDGE_BUS_WRITE,
        PNL_BRIDGE_GET_REGISTER, /* reading the GPIO pins counts as this too */
        PNL_BRIDGE_SET_REGISTER,
    } kind;
    uint8_t address; /* the I2C address, or the register's number */
    uint8_t *data;   /* points into the command; a read may store its result here */
    size_t count;
};

struct pnl_bridge_action pnl_bridge_take(struct pnl_bridge_command *command, uint8_t byte);

#endif
