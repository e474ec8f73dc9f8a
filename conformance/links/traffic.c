#include "conformance/links/traffic.h"

enum { PENDING_LIMIT = 1024 };

static const struct pnl_message *awaited(const struct pnl_traffic *traffic, size_t skipped)
{
    size_t index = traffic->answered + skipped;
    return index < PNL_BUFFER_COUNT(&traffic->requests, struct pnl_message)
               ? (const struct pnl_message *)traffic->requests.data + index
               : NULL;
}

/* Tracks which request is awaited. Without framing, only that tells where a reply ends. */
static void pair(struct pnl_traffic *traffic, const struct pnl_message *message)
{
    if (!pnl_codec_is_unframed(traffic->codec) || message->damage != PNL_INTACT ||
        message->owed > 0) {
        return;
    }
    if (message->command->reply && !awaited(traffic, PENDING_LIMIT)) {
        pnl_buffer_add(&traffic->requests, message, sizeof *message);
    }
    for (size_t i = 0; message->sender == PNL_PANEL && awaited(traffic, i); i++) {
        if (traffic->codec->answers(awaited(traffic, i), message)) {
            traffic->answered += i + 1;
            break;
        }
    }
    if (!awaited(traffic, 0)) {
        pnl_buffer_clear(&traffic->requests);
        traffic->answered = 0;
    }
}

void pnl_traffic_feed(struct pnl_traffic *traffic, enum pnl_side sender, struct pnl_input input)
{
    struct pnl_decoder *decoder = &traffic->decoders[sender];
    struct pnl_message message;
    decoder->codec = traffic->codec;
    decoder->sender = sender;
    decoder->restarts_inside_damage = true;
    if (traffic->codec->medium == PNL_I2C && sender == PNL_HOST) {
        input.ending = PNL_END_OF_INPUT;
    }
    for (;;) {
        decoder->awaited = awaited(traffic, 0);
        if (!pnl_decoder_follow(decoder, &traffic->link_settings, &input, &message)) {
            return;
        }
        traffic->take(traffic->context, &message);
        pair(traffic, &message);
    }
}

void pnl_traffic_finish(struct pnl_traffic *traffic)
{
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL; side++) {
        pnl_traffic_feed(traffic, side, (struct pnl_input){.ending = PNL_END_OF_INPUT});
    }
    pnl_traffic_free(traffic);
}

void pnl_traffic_free(struct pnl_traffic *traffic)
{
    pnl_buffer_free(&traffic->requests);
}
