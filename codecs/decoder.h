/* Cuts one direction of a byte stream into messages, the same at any chunking. */
#ifndef PNL_CODECS_DECODER_H
#define PNL_CODECS_DECODER_H

#include "codecs/codec.h"

struct pnl_decoder {
    const struct pnl_codec *codec;
    enum pnl_side sender;
    bool restarts_inside_damage;
    const struct pnl_message *awaited; /* as in pnl_scan; its owner keeps it current */
    struct pnl_open_command open;
    size_t held; /* bytes that are not yet part of a message; never 0 while a command is open */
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
bool pnl_decoder_next(struct pnl_decoder *decoder, const struct pnl_link_settings *link_settings,
                      struct pnl_input *input, struct pnl_message *message);
/* The same where no oracle keeps the wire: applies to it what the message changes. */
bool pnl_decoder_follow(struct pnl_decoder *decoder, struct pnl_link_settings *link_settings,
                        struct pnl_input *input, struct pnl_message *message);

#endif
