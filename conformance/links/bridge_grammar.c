#include "conformance/links/bridge_grammar.h"

static struct pnl_bridge_action take_transaction(struct pnl_bridge_command *command)
{
    uint8_t *bytes = command->bytes;
    bool is_read = bytes[1] & 1;
    if (command->length < PNL_BRIDGE_DATA_AT + (is_read ? 0U : bytes[PNL_BRIDGE_COUNT_AT])) {
        return (struct pnl_bridge_action){0};
    }
    command->length = 0;
    return (struct pnl_bridge_action){is_read ? PNL_BRIDGE_BUS_READ : PNL_BRIDGE_BUS_WRITE,
                                      bytes[1] >> 1, bytes + PNL_BRIDGE_DATA_AT,
                                      bytes[PNL_BRIDGE_COUNT_AT]};
}

/* Parses a list of register numbers that ends with a stop. In a write, each has a value. */
static struct pnl_bridge_action take_registers(struct pnl_bridge_command *command)
{
    uint8_t *bytes = command->bytes;
    bool writes = bytes[0] == PNL_BRIDGE_WRITE_REGISTERS;
    if (command->length == 2 && bytes[1] == PNL_BRIDGE_STOP) {
        command->length = 0;
    } else if (command->length == 2U + writes) {
        command->length = 1;
        return (struct pnl_bridge_action){
            writes ? PNL_BRIDGE_SET_REGISTER : PNL_BRIDGE_GET_REGISTER, bytes[1], bytes + 2, 1};
    }
    return (struct pnl_bridge_action){0};
}

struct pnl_bridge_action pnl_bridge_take(struct pnl_bridge_command *command, uint8_t byte)
{
    command->bytes[command->length++] = byte;
    switch (command->bytes[0]) {
    case PNL_BRIDGE_START:
        return take_transaction(command);
    case PNL_BRIDGE_READ_REGISTERS:
    case PNL_BRIDGE_WRITE_REGISTERS:
        return take_registers(command);
    case PNL_BRIDGE_READ_GPIO:
        command->length = 0;
        return (struct pnl_bridge_action){PNL_BRIDGE_GET_REGISTER, PNL_BRIDGE_PINS, NULL, 1};
    case PNL_BRIDGE_WRITE_GPIO:
        command->length %= 2;
        return (struct pnl_bridge_action){command->length == 0 ? PNL_BRIDGE_SET_REGISTER
                                                               : PNL_BRIDGE_NOTHING_YET,
                                          PNL_BRIDGE_PINS, command->bytes + 1, 1};
    default:
        command->length %= command->bytes[0] == PNL_BRIDGE_POWER_DOWN ? 3U : 1U;
        return (struct pnl_bridge_action){0};
    }
}
