/* A bridge in software, with a panel on its bus and that panel's INT on its GPIO0. */
#ifndef PNL_EMULATOR_BRIDGE_CHIP_H
#define PNL_EMULATOR_BRIDGE_CHIP_H

#include "conformance/links/bridge_grammar.h"
#include "conformance/links/transcript.h"

struct pnl_bridge_chip {
    struct pnl_i2c_port port;
    struct pnl_transcript *transcript; /* gets what passes on the bus */
    struct pnl_buffer output;          /* its user drops what it takes, and frees it */
    struct pnl_link_settings link_settings;
    uint8_t registers[PNL_BRIDGE_STATUS + 1];
    struct pnl_bridge_command command;
    bool awaits_stop;
    bool is_in_noise;
    struct pnl_span arrival; /* of the last byte */
};

void pnl_bridge_chip_init(struct pnl_bridge_chip *chip, struct pnl_i2c_port port,
                          struct pnl_transcript *transcript);
void pnl_bridge_chip_receive(struct pnl_bridge_chip *chip, struct pnl_input input,
                             struct pnl_span arrival);

#endif
