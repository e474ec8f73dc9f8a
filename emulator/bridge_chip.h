/*
 * This emulates a UART-to-I2C bridge chip. A simulated panel is on its bus, and that panel's INT
 * pin is wired to its GPIO0.
 */
#ifndef PNL_EMULATOR_BRIDGE_CHIP_H
#define PNL_EMULATOR_BRIDGE_CHIP_H

#include "conformance/links/bridge_grammar.h"
#include "conformance/links/transcript.h"

struct pnl_bridge_chip {
    struct pnl_i2c_port port;
    struct pnl_transcript *transcript; /* records the traffic on the I2C bus */
    struct pnl_buffer output; /* for the host; the caller removes what it takes, and frees it */
    struct pnl_link_settings link_settings;
    uint8_t registers[PNL_BRIDGE_STATUS + 1];
    struct pnl_bridge_command command;
    bool awaits_stop;
    bool is_in_noise;
    struct pnl_span arrival; /* when the last byte came */
};

void pnl_bridge_chip_init(struct pnl_bridge_chip *chip, struct pnl_i2c_port port,
                          struct pnl_transcript *transcript);
void pnl_bridge_chip_receive(struct pnl_bridge_chip *chip, struct pnl_input input,
                             struct pnl_span arrival);

#endif
