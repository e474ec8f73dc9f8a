#include "conformance/recordings/sorter.h"

#include <string.h>

static const struct pnl_codec *codec_of(const struct pnl_sorter *sorter)
{
    return sorter->reading->settings.protocol->codec;
}

static struct pnl_wire wire_of(const struct pnl_sorter *sorter)
{
    return sorter->reading->settings.protocol->wire(&sorter->reading->settings);
}

/* A host that polls reads one filler byte after another, between the panel's messages. */
static void pass_fetched(struct pnl_sorter *sorter, struct pnl_chunk chunk)
{
    struct pnl_wire wire = wire_of(sorter);
    const uint8_t *end = chunk.bytes + chunk.length;
    sorter->fetched.codec = codec_of(sorter);
    sorter->fetched.sender = PNL_PANEL;
    for (chunk.length = 1; chunk.bytes < end; chunk.bytes++) {
        struct pnl_input input = {chunk.bytes, 1, PNL_MORE_MAY_COME};
        struct pnl_message message;
        if (sorter->fetched.held == 0 &&
            *chunk.bytes == sorter->reading->settings.values[PNL_SET_EMPTY_READ]) {
            continue;
        }
        while (pnl_decoder_next(&sorter->fetched, &wire, &input, &message)) {
        }
        sorter->sink.take(sorter->sink.context, &chunk);
    }
}

static void pass_on(struct pnl_sorter *sorter, const struct pnl_chunk *chunk)
{
    if (codec_of(sorter)->medium == PNL_I2C && chunk->sender == PNL_PANEL && chunk->length > 0) {
        pass_fetched(sorter, *chunk);
    } else {
        sorter->sink.take(sorter->sink.context, chunk);
    }
}

static void take_transaction(void *context, const struct pnl_chunk *chunk)
{
    struct pnl_sorter *sorter = context;
    if (chunk->address == sorter->reading->settings.values[PNL_SET_ADDRESS]) {
        pass_on(sorter, chunk);
    }
}

static bool is_reply(const struct pnl_sorter *sorter, const struct pnl_message *request,
                     const struct pnl_message *reply)
{
    const struct pnl_codec *codec = codec_of(sorter);
    bool answers = sorter->last_message.length > 0 && codec->answers(&sorter->last_message, reply);
    if (codec->medium != PNL_RTU) {
        return request->damage != PNL_INTACT && reply->damage == PNL_INTACT &&
               (answers || reply->length == request->length);
    }
    return reply->damage == PNL_INTACT
               ? request->damage != PNL_INTACT || answers
               : request->damage != PNL_INTACT && reply->damage <= PNL_CUT_SHORT &&
                     reply->length < request->length;
}

/* False if it takes more bytes to say whose the first message is. */
static bool pass_first_message(struct pnl_sorter *sorter, bool is_last)
{
    const struct pnl_codec *codec = codec_of(sorter);
    struct pnl_wire wire = wire_of(sorter);
    struct pnl_scan scan = {&wire, codec->asker, PNL_END_OF_INPUT, .restarts_inside_damage = true};
    struct pnl_message request;
    struct pnl_message reply;
    if (!pnl_codec_scan(codec, &scan, sorter->held, sorter->held_length, &request)) {
        return false;
    }
    scan.sender = codec->asker == PNL_HOST ? PNL_PANEL : PNL_HOST;
    pnl_codec_scan(codec, &scan, sorter->held, sorter->held_length, &reply);
    const struct pnl_message *message = is_reply(sorter, &request, &reply) ? &reply : &request;
    bool is_certain =
        message->damage == PNL_INTACT &&
        (message == &request || request.damage != PNL_CUT_SHORT || codec->medium == PNL_RTU);
    if (!is_certain && !is_last && sorter->held_length < PNL_MAX_MESSAGE) {
        return false;
    }
    struct pnl_chunk chunk = sorter->latest;
    chunk.bytes = message->bytes;
    chunk.length = message->length;
    chunk.sender = message->sender;
    pass_on(sorter, &chunk);
    sorter->last_message = *message;
    sorter->held_length -= message->length;
    memmove(sorter->held, sorter->held + message->length, sorter->held_length);
    return true;
}

static void take_mixed(struct pnl_sorter *sorter, struct pnl_chunk chunk)
{
    while (chunk.length > 0) {
        size_t room = sizeof sorter->held - sorter->held_length;
        size_t taken = chunk.length < room ? chunk.length : room;
        memcpy(sorter->held + sorter->held_length, chunk.bytes, taken);
        sorter->held_length += taken;
        sorter->latest = chunk;
        chunk.bytes += taken;
        chunk.length -= taken;
        while (pass_first_message(sorter, codec_of(sorter)->medium == PNL_I2C)) {
        }
    }
}

void pnl_sorter_take(void *context, const struct pnl_chunk *given)
{
    struct pnl_sorter *sorter = context;
    const struct pnl_reading *reading = sorter->reading;
    struct pnl_chunk chunk = *given;
    if (reading->is_swapped) {
        chunk.sender = chunk.sender == PNL_HOST ? PNL_PANEL : PNL_HOST;
    }
    if (reading->has_addresses) {
        take_transaction(sorter, &chunk);
    } else if (chunk.length > 0 && reading->is_bridged) {
        pnl_bridge_tap_take(&sorter->bridge, &chunk,
                            (struct pnl_chunk_sink){take_transaction, sorter});
    } else if (chunk.length > 0 && reading->is_mixed) {
        take_mixed(sorter, chunk);
    } else {
        pass_on(sorter, &chunk);
    }
}

void pnl_sorter_finish(struct pnl_sorter *sorter)
{
    while (sorter->held_length > 0 && pass_first_message(sorter, true)) {
    }
}

bool pnl_sort_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                        struct pnl_chunk_sink sink)
{
    struct pnl_sorter sorter = {reading, .sink = sink};
    for (struct pnl_chunk chunk; pnl_recording_next(recording, &chunk);) {
        pnl_sorter_take(&sorter, &chunk);
    }
    pnl_sorter_finish(&sorter);
    return *recording->error.text == '\0';
}
