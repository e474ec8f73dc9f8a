/*
 * The board stands between a firmware and the main link of its test program. For a firmware on I2C
 * it also plays the bridge chip, so that the bus can run over a pipe.
 */
#ifndef PNL_LIBRARY_FIRMWARE_BOARD_H
#define PNL_LIBRARY_FIRMWARE_BOARD_H

#include "conformance/links/bridge_grammar.h"

/* Start with it all zero, except for the first two members. */
struct pnl_board {
    const struct pnl_settings *settings;
    struct pnl_link *link;
    uint64_t received; /* Bytes on the main link, for `advance`. */
    uint64_t emitted;

    struct pnl_bridge_command command;
    bool is_address_refused;
    struct pnl_buffer unread; /* What the firmware has queued for reads of the bus. */
};

/* Gives the firmware what has come on the link, or comes by the deadline. */
void pnl_board_read(struct pnl_board *board, int64_t deadline_us);
/* Runs the firmware for this long, and sends what it transmits. */
void pnl_board_advance(struct pnl_board *board, uint64_t time_us);
/* Drops what was waiting on the bus, because the firmware has restarted. */
void pnl_board_restart(struct pnl_board *board);

/*
 * From now on, the program aborts if the firmware is stuck in a loop. That shows as a crash of the
 * panel, where a hang would look like a fault of the control channel.
 */
void pnl_board_start_watchdog(void);

#endif
