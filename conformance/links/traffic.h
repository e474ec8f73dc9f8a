/* Cuts both directions of a conversation into messages, as an onlooker with no oracle does. */
#ifndef PNL_CONFORMANCE_LINKS_TRAFFIC_H
#define PNL_CONFORMANCE_LINKS_TRAFFIC_H

#include "codecs/decoder.h"
#include "support/buffer.h"

struct pnl_traffic {
    const struct pnl_codec *codec;
    struct pnl_link_settings link_settings;
    void (*take)(void *context, const struct pnl_message *message);
    void *context;

    /* All zero at the start. */
    struct pnl_decoder decoders[2]; /* by sender */
    struct pnl_buffer requests;     /* those that have a reply */
    size_t answered;                /* how many of them are done with */
};

/* On I2C, bytes from the host are one whole transaction. */
void pnl_traffic_feed(struct pnl_traffic *traffic, enum pnl_side sender, struct pnl_input input);
/* Hands over what is still held, and frees it. */
void pnl_traffic_finish(struct pnl_traffic *traffic);
void pnl_traffic_free(struct pnl_traffic *traffic);

#endif
