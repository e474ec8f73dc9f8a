/*
 * A pnl_traffic splits both directions of a conversation into messages. It uses only the codec, and
 * no oracle.
 */
#ifndef PNL_CONFORMANCE_LINKS_TRAFFIC_H
#define PNL_CONFORMANCE_LINKS_TRAFFIC_H

#include "codecs/decoder.h"
#include "support/buffer.h"

struct pnl_traffic {
    const struct pnl_codec *codec;
    struct pnl_link_settings link_settings;
    void (*take)(void *context, const struct pnl_message *message);
    void *context;

    /* The members below start as zero. */
    struct pnl_decoder decoders[2]; /* indexed by sender */
    struct pnl_buffer requests;     /* the requests that call for a reply */
    size_t answered;                /* how many of those are no longer awaited */
};

/* On I2C, bytes from the host are one whole transaction. */
void pnl_traffic_feed(struct pnl_traffic *traffic, enum pnl_side sender, struct pnl_input input);
/* Passes any unfinished message to `take`, and then frees the traffic. */
void pnl_traffic_finish(struct pnl_traffic *traffic);
void pnl_traffic_free(struct pnl_traffic *traffic);

#endif
