#include "captures/demultiplexer.h"

#include <string.h>

static const struct pnl_codec *codec_of(const struct pnl_demultiplexer *demultiplexer)
{
    return demultiplexer->reading->settings.protocol->codec;
}

static struct pnl_link_settings link_settings_of(const struct pnl_demultiplexer *demultiplexer)
{
    return demultiplexer->reading->settings.protocol->link_settings(
        &demultiplexer->reading->settings);
}

/* Drops the filler bytes that a polling host reads between the panel's messages. */
static void pass_fetched(struct pnl_demultiplexer *demultiplexer, struct pnl_chunk chunk)
{
    struct pnl_link_settings link_settings = link_settings_of(demultiplexer);
    const uint8_t *end = chunk.bytes + chunk.length;
    demultiplexer->fetched.codec = codec_of(demultiplexer);
    demultiplexer->fetched.sender = PNL_PANEL;
    for (chunk.length = 1; chunk.bytes < end; chunk.bytes++) {
        struct pnl_input input = {chunk.bytes, 1, PNL_MORE_MAY_COME};
        struct pnl_message message;
        if (demultiplexer->fetched.held == 0 &&
            *chunk.bytes == demultiplexer->reading->settings.values[PNL_SET_EMPTY_READ]) {
            continue;
        }
        while (pnl_decoder_next(&demultiplexer->fetched, &link_settings, &input, &message)) {
        }
        demultiplexer->sink.take(demultiplexer->sink.context, &chunk);
    }
}

static void pass_on(struct pnl_demultiplexer *demultiplexer, const struct pnl_chunk *chunk)
{
    if (codec_of(demultiplexer)->medium == PNL_I2C && chunk->sender == PNL_PANEL &&
        chunk->length > 0) {
        pass_fetched(demultiplexer, *chunk);
    } else {
        demultiplexer->sink.take(demultiplexer->sink.context, chunk);
    }
}

static void take_transaction(void *context, const struct pnl_chunk *chunk)
{
    struct pnl_demultiplexer *demultiplexer = context;
    if (chunk->address == demultiplexer->reading->settings.values[PNL_SET_ADDRESS]) {
        pass_on(demultiplexer, chunk);
    }
}

static bool is_reply(const struct pnl_demultiplexer *demultiplexer,
                     const struct pnl_message *request, const struct pnl_message *reply)
{
    const struct pnl_codec *codec = codec_of(demultiplexer);
    bool answers = demultiplexer->last_message.length > 0 &&
                   codec->answers(&demultiplexer->last_message, reply);
    if (codec->medium != PNL_RTU) {
        return request->damage != PNL_INTACT && reply->damage == PNL_INTACT &&
               (answers || reply->length == request->length);
    }
    return reply->damage == PNL_INTACT
               ? request->damage != PNL_INTACT || answers
               : request->damage != PNL_INTACT && reply->damage <= PNL_CUT_SHORT &&
                     reply->length < request->length;
}

/* Returns false if more bytes are needed to tell who sent the first message. */
static bool pass_first_message(struct pnl_demultiplexer *demultiplexer, bool is_last)
{
    const struct pnl_codec *codec = codec_of(demultiplexer);
    struct pnl_link_settings link_settings = link_settings_of(demultiplexer);
    struct pnl_scan scan = {&link_settings, codec->asker, PNL_END_OF_INPUT,
                            .restarts_inside_damage = true};
    struct pnl_message request;
    struct pnl_message reply;
    if (!pnl_codec_scan(codec, &scan, demultiplexer->held, demultiplexer->held_length, &request)) {
        return false;
    }
    scan.sender = codec->asker == PNL_HOST ? PNL_PANEL : PNL_HOST;
    pnl_codec_scan(codec, &scan, demultiplexer->held, demultiplexer->held_length, &reply);
    const struct pnl_message *message =
        is_reply(demultiplexer, &request, &reply) ? &reply : &request;
    bool is_certain =
        message->damage == PNL_INTACT &&
        (message == &request || request.damage != PNL_CUT_SHORT || codec->medium == PNL_RTU);
    if (!is_certain && !is_last && demultiplexer->held_length < PNL_MAX_MESSAGE) {
        return false;
    }
    struct pnl_chunk chunk = demultiplexer->latest;
    chunk.bytes = message->bytes;
    chunk.length = message->length;
    chunk.sender = message->sender;
    pass_on(demultiplexer, &chunk);
    demultiplexer->last_message = *message;
    demultiplexer->held_length -= message->length;
    memmove(demultiplexer->held, demultiplexer->held + message->length, demultiplexer->held_length);
    return true;
}

static void take_mixed(struct pnl_demultiplexer *demultiplexer, struct pnl_chunk chunk)
{
    while (chunk.length > 0) {
        size_t room = sizeof demultiplexer->held - demultiplexer->held_length;
        size_t taken = chunk.length < room ? chunk.length : room;
        memcpy(demultiplexer->held + demultiplexer->held_length, chunk.bytes, taken);
        demultiplexer->held_length += taken;
        demultiplexer->latest = chunk;
        chunk.bytes += taken;
        chunk.length -= taken;
        while (pass_first_message(demultiplexer, codec_of(demultiplexer)->medium == PNL_I2C)) {
        }
    }
}

void pnl_demultiplexer_take(void *context, const struct pnl_chunk *given)
{
    struct pnl_demultiplexer *demultiplexer = context;
    const struct pnl_reading *reading = demultiplexer->reading;
    struct pnl_chunk chunk = *given;
    if (reading->is_swapped) {
        chunk.sender = chunk.sender == PNL_HOST ? PNL_PANEL : PNL_HOST;
    }
    if (reading->has_addresses) {
        take_transaction(demultiplexer, &chunk);
    } else if (chunk.length > 0 && reading->is_bridged) {
        pnl_bridge_tap_take(&demultiplexer->bridge, &chunk,
                            (struct pnl_chunk_sink){take_transaction, demultiplexer});
    } else if (chunk.length > 0 && reading->is_mixed) {
        take_mixed(demultiplexer, chunk);
    } else {
        pass_on(demultiplexer, &chunk);
    }
}

void pnl_demultiplexer_finish(struct pnl_demultiplexer *demultiplexer)
{
    while (demultiplexer->held_length > 0 && pass_first_message(demultiplexer, true)) {
    }
}

bool pnl_demultiplex_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                               struct pnl_chunk_sink sink)
{
    struct pnl_demultiplexer demultiplexer = {reading, .sink = sink};
    for (struct pnl_chunk chunk; pnl_recording_next(recording, &chunk);) {
        pnl_demultiplexer_take(&demultiplexer, &chunk);
    }
    pnl_demultiplexer_finish(&demultiplexer);
    return *recording->error.text == '\0';
}
