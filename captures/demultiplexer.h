/*
 * The demultiplexer sorts a recording's chunks into the host's and the panel's side of one
 * conversation. It drops everything else on the line, such as traffic for other I2C devices.
 */
#ifndef PNL_CAPTURES_DEMULTIPLEXER_H
#define PNL_CAPTURES_DEMULTIPLEXER_H

#include "captures/bridge_tap.h"

/* A reading is one way to interpret a recording: a protocol, its settings, and who sent what. */
struct pnl_reading {
    struct pnl_settings settings;
    bool is_swapped;    /* each chunk is from the opposite side to the one recorded */
    bool is_mixed;      /* both sides share a line, so only a message's shape shows its sender */
    bool is_bridged;    /* the bytes are those of an I2C bridge */
    bool has_addresses; /* each chunk has the address of an I2C device */
};

/* Set the first two members, and start with the rest zero. */
struct pnl_demultiplexer {
    const struct pnl_reading *reading;
    struct pnl_chunk_sink sink;

    struct pnl_bridge_tap bridge;
    struct pnl_decoder fetched; /* decodes what the host has read from a panel on I2C */
    struct pnl_chunk latest;
    uint8_t held[2 * PNL_MAX_MESSAGE]; /* bytes of a shared line whose sender is not yet known */
    size_t held_length;
    struct pnl_message last_message;
};

/* This is the function of a pnl_chunk_sink whose context is a demultiplexer. */
void pnl_demultiplexer_take(void *context, const struct pnl_chunk *given);
void pnl_demultiplexer_finish(struct pnl_demultiplexer *demultiplexer);
/*
 * Passes the rest of the recording to `sink`. On failure, returns false with the recording's
 * `error` set.
 */
bool pnl_demultiplex_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                               struct pnl_chunk_sink sink);

#endif
