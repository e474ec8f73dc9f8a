#include "codecs/codec.h"

const struct pnl_command *pnl_codec_command(const struct pnl_codec *codec, enum pnl_side sender,
                                            uint8_t opcode)
{
    for (size_t i = 0; i < codec->command_count; i++) {
        if (codec->commands[i].sender == sender && codec->commands[i].opcode == opcode) {
            return &codec->commands[i];
        }
    }
    return NULL;
}

void pnl_codec_classify(const struct pnl_codec *codec, const uint8_t *body,
                        struct pnl_message *message)
{
    if (message->body_length == 0) {
        message->command = NULL;
        message->damage = PNL_BAD_SHAPE;
        return;
    }
    message->command = pnl_codec_command(codec, message->sender, body[0]);
    if (!message->command) {
        message->damage = PNL_UNKNOWN_COMMAND;
    } else if (pnl_command_fits(message->command, body, message->body_length)) {
        message->damage = PNL_INTACT;
    } else {
        message->damage = PNL_BAD_SHAPE;
    }
}

bool pnl_codec_encode(const struct pnl_codec *codec, const struct pnl_wire *wire,
                      enum pnl_side sender, const uint8_t *body, size_t length,
                      struct pnl_message *message)
{
    message->sender = sender;
    if (!codec->wrap(wire, body, length, message)) {
        return false;
    }
    pnl_codec_classify(codec, body, message);
    return true;
}

bool pnl_codec_decode(const struct pnl_codec *codec, const struct pnl_wire *wire,
                      enum pnl_side sender, const uint8_t *bytes, size_t length,
                      struct pnl_message *message)
{
    struct pnl_scan scan = {.wire = wire, .sender = sender, .ending = PNL_END_OF_INPUT};
    size_t scanned = length < PNL_MAX_MESSAGE ? length : PNL_MAX_MESSAGE;
    if (length == 0 || !codec->scan(&scan, bytes, scanned, message)) {
        return false;
    }
    for (size_t i = 0; i < message->length; i++) {
        message->bytes[i] = bytes[i];
    }
    return true;
}
