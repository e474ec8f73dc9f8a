/* Makes a recording's chunks the two sides of one conversation, with nothing else on the line. */
#ifndef PNL_CAPTURES_DEMULTIPLEXER_H
#define PNL_CAPTURES_DEMULTIPLEXER_H

#include "captures/bridge_tap.h"

/* How a recording is to be read. */
struct pnl_reading {
    struct pnl_settings settings;
    bool is_swapped;    /* each chunk is of the other side */
    bool is_mixed;      /* only its shape shows whose a message is */
    bool is_bridged;    /* the bytes are those of an I2C bridge */
    bool has_addresses; /* of I2C devices */
};

/* All zero but for its first two members at the start. */
struct pnl_demultiplexer {
    const struct pnl_reading *reading;
    struct pnl_chunk_sink sink;

    struct pnl_bridge_tap bridge;
    struct pnl_decoder fetched; /* what the host has read of a panel on I2C */
    struct pnl_chunk latest;
    uint8_t held[2 * PNL_MAX_MESSAGE]; /* mixed bytes that are nobody's yet */
    size_t held_length;
    struct pnl_message last_message;
};

/* A chunk sink, for a sorter. */
void pnl_demultiplexer_take(void *context, const struct pnl_chunk *given);
void pnl_demultiplexer_finish(struct pnl_demultiplexer *demultiplexer);
/* Sorts all that is left of the recording. False on an error, which the recording has. */
bool pnl_demultiplex_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                               struct pnl_chunk_sink sink);

#endif
