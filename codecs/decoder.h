/* A decoder splits one direction of a byte stream into messages. The result does not depend on how
 * the bytes are chunked. */
#ifndef PNL_CODECS_DECODER_H
#define PNL_CODECS_DECODER_H

#include "codecs/codec.h"

struct pnl_decoder {
    const struct pnl_codec *codec;
    enum pnl_side sender;
    bool restarts_inside_damage;
    const struct pnl_message *awaited; /* as in pnl_scan; the caller keeps it up to date */
    struct pnl_open_command open;
    size_t held; /* bytes that are not yet part of a message; never 0 while a command is open */
    uint8_t bytes[PNL_MAX_MESSAGE];
};

struct pnl_input {
    const uint8_t *bytes;
    size_t length;
    enum pnl_ending ending;
};

/* Consumes `input` until it has a message. Returns false once the input is used up. The link
 * settings are passed each time, because the previous message may have changed them. */
bool pnl_decoder_next(struct pnl_decoder *decoder, const struct pnl_link_settings *link_settings,
                      struct pnl_input *input, struct pnl_message *message);
/* The same, but also applies to the link settings what the message changes. Use it where no oracle
 * does that. */
bool pnl_decoder_follow(struct pnl_decoder *decoder, struct pnl_link_settings *link_settings,
                        struct pnl_input *input, struct pnl_message *message);

#endif
