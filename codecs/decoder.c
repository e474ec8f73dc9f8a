#include "codecs/decoder.h"

bool pnl_decoder_next(struct pnl_decoder *decoder, const struct pnl_link_settings *link_settings,
                      struct pnl_input *input, struct pnl_message *message)
{
    size_t room = PNL_MAX_MESSAGE - decoder->held;
    size_t taken = input->length < room ? input->length : room;
    if (taken > 0) {
        pnl_copy(decoder->bytes + decoder->held, input->bytes, taken);
        decoder->held += taken;
        input->bytes += taken;
        input->length -= taken;
    } else if (decoder->held == 0) {
        return false;
    }
    struct pnl_scan scan = {
        .link_settings = link_settings,
        .sender = decoder->sender,
        .ending = input->length > 0 ? PNL_MORE_MAY_COME : input->ending,
        .restarts_inside_damage = decoder->restarts_inside_damage,
        .awaited = decoder->awaited,
        .open = decoder->open,
    };
    if (!pnl_codec_scan(decoder->codec, &scan, decoder->bytes, decoder->held, message)) {
        return false;
    }
    decoder->open =
        (struct pnl_open_command){message->owed > 0 ? message->command : NULL, message->owed};
    decoder->held -= message->length;
    if (decoder->held > 0) {
        __builtin_memmove(decoder->bytes, decoder->bytes + message->length, decoder->held);
    }
    return true;
}

bool pnl_decoder_follow(struct pnl_decoder *decoder, struct pnl_link_settings *link_settings,
                        struct pnl_input *input, struct pnl_message *message)
{
    if (!pnl_decoder_next(decoder, link_settings, input, message)) {
        return false;
    }
    pnl_codec_follow(decoder->codec, message, link_settings);
    return true;
}
