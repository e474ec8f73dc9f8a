/* Cuts one direction of a byte stream into messages, the same at any chunking. */
#ifndef PNL_CODECS_DECODER_H
#define PNL_CODECS_DECODER_H

#include "codecs/codec.h"

struct pnl_decoder {
    const struct pnl_codec *codec;
    enum pnl_side sender;
    bool restarts_inside_damage;
    size_t held; /* bytes that are not yet part of a message */
    uint8_t bytes[PNL_MAX_MESSAGE];
};

struct pnl_input {
    const uint8_t *bytes;
    size_t length;
    enum pnl_ending ending;
};

/*
 * Takes from `input` until it has a message; false once the input is used up. The wire is given
 * each time because the previous message may have changed it.
 */
bool pnl_decoder_next(struct pnl_decoder *decoder, const struct pnl_wire *wire,
                      struct pnl_input *input, struct pnl_message *message);

#endif
