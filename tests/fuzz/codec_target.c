/*
 * This target checks the codecs. A decoder must lose no byte, find the same messages however the
 * stream is split, and be the inverse of the encoder.
 */
#include "tests/fuzz/inputs.h"

#include "fuzz/draft.h"

#include <string.h>

enum { LONGEST_STREAM = PNL_MAX_SEQUENCE_STEPS * PNL_MAX_MESSAGE, MOST_ITEMS = 16 };

struct cut {
    uint16_t length;
    uint8_t damage;
    const struct pnl_command *command;
};

/* One direction of a conversation. */
struct stream {
    struct pnl_decoder decoder;
    struct pnl_link_settings link_settings;
    uint8_t bytes[LONGEST_STREAM];
    size_t length;
    struct pnl_message
        requests[PNL_MAX_SEQUENCE_STEPS]; /* those that the panel's bytes may answer */
    size_t request_count;
    struct cut cuts[LONGEST_STREAM];
    size_t cut_count;
};

static void append(struct stream *stream, const struct pnl_message *message)
{
    memcpy(stream->bytes + stream->length, message->bytes, message->length);
    stream->length += message->length;
}

static const struct pnl_command *panel_row(const struct pnl_codec *codec, size_t choice)
{
    while (codec->commands[choice % codec->command_count].sender != PNL_PANEL) {
        choice++;
    }
    return &codec->commands[choice % codec->command_count];
}

/*
 * Fields take their values from `source` in order, so a reply echoes the fields that it shares with
 * its request.
 */
static void append_from_panel(struct stream *stream, const struct pnl_command *row,
                              struct fuzz_input source)
{
    const struct pnl_codec *codec = stream->decoder.codec;
    struct pnl_draft draft;
    struct pnl_fuzz_step step;
    struct pnl_message message;
    draft.command = row;
    draft.item_count = 0;
    for (size_t i = 0; i < PNL_MAX_FIELDS && row->fields[i].name; i++) {
        const struct pnl_field *field = &row->fields[i];
        draft.values[i] = fuzz_value(&source, field->width);
        if (draft.item_count == 0 && field->kind != PNL_FIELD_SCALAR &&
            field->kind != PNL_FIELD_FIXED) {
            draft.item_count = draft.values[i] % MOST_ITEMS;
        }
    }
    for (size_t i = 0; i < draft.item_count; i++) {
        draft.items[i] = (uint32_t)i + 1 + fuzz_byte(&source);
    }
    if (pnl_draft_finish(&draft, codec, &step) &&
        pnl_codec_encode(codec, &stream->link_settings, PNL_PANEL, step.bytes, step.length,
                         &message)) {
        append(stream, &message);
    }
}

static void add_host_steps(struct stream *stream, const struct pnl_sequence *sequence)
{
    struct pnl_link_settings link_settings = stream->link_settings;
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        struct pnl_message message;
        if (pnl_fuzz_step_render(pnl_sequence_step(sequence, i), stream->decoder.codec,
                                 &link_settings, &message)) {
            append(stream, &message);
            pnl_codec_follow(stream->decoder.codec, &message, &link_settings);
        }
    }
}

/*
 * Makes the panel's side of the stream. A command becomes its reply, unless raw bytes follow it.
 * Any other step becomes some message from the panel.
 */
static void add_panel_steps(struct stream *stream, const struct pnl_sequence *sequence)
{
    const struct pnl_codec *codec = stream->decoder.codec;
    size_t count = pnl_sequence_count(sequence);
    for (size_t i = 0; i < count; i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(sequence, i);
        struct pnl_message *message = &stream->requests[stream->request_count];
        struct fuzz_input source = {step->bytes, step->length};
        bool has_reply = step->kind == PNL_FUZZ_COMMAND && codec->commands[step->detail].reply;
        if ((!has_reply && step->kind != PNL_FUZZ_BYTES) ||
            !pnl_fuzz_step_render(step, codec, &stream->link_settings, message)) {
            append_from_panel(stream, panel_row(codec, step->detail), source);
        } else if (!has_reply) {
            append(stream, message);
        } else {
            stream->request_count++;
            fuzz_byte(&source);
            if (i + 1 == count || pnl_sequence_step(sequence, i + 1)->kind != PNL_FUZZ_BYTES) {
                append_from_panel(stream, codec->commands[step->detail].reply, source);
            }
        }
    }
}

static void check_round_trip(const struct pnl_codec *codec, struct pnl_link_settings link_settings,
                             const struct pnl_message *message)
{
    struct pnl_message again;
    link_settings.mode = message->mode;
    link_settings.header =
        (uint16_t)(codec->medium == PNL_RTU ? message->bytes[0] << 8 : link_settings.header);
    fuzz_require(pnl_codec_encode(codec, &link_settings, message->sender, pnl_message_body(message),
                                  message->body_length, &again),
                 "a decoded body can be encoded");
    /* A reply with no opcode, or with a shared one, can be identified only from its request. */
    bool needs_context = message->command->opcode_kind == PNL_NO_OPCODE ||
                         (pnl_codec_is_unframed(codec) && message->sender == PNL_PANEL);
    fuzz_require(
        (needs_context || (again.damage == PNL_INTACT && again.command == message->command)) &&
            again.length == message->length &&
            memcmp(again.bytes, message->bytes, again.length) == 0,
        "encoding gives the same frame");
}

static void note_cut(struct stream *stream, const struct pnl_message *message)
{
    stream->cuts[stream->cut_count++] =
        (struct cut){(uint16_t)message->length, (uint8_t)message->damage, message->command};
    if (message->damage == PNL_INTACT && !message->is_continuation && message->owed == 0) {
        check_round_trip(stream->decoder.codec, stream->link_settings, message);
    }
}

static void compare_cut(const struct cut *cut, const struct pnl_message *message)
{
    fuzz_require(cut->length == message->length && cut->damage == message->damage &&
                     cut->command == message->command,
                 "chunking does not matter");
}

/* The first pass records the messages, and the second compares with them. */
static void decode(struct stream *stream, size_t chunk, bool is_first_pass)
{
    struct pnl_decoder decoder = stream->decoder;
    struct pnl_link_settings link_settings = stream->link_settings;
    size_t decoded = 0;
    size_t count = 0;
    size_t answered = 0;
    decoder.awaited = stream->request_count > 0 ? stream->requests : NULL;
    for (size_t fed = 0; fed < stream->length; fed += chunk) {
        bool is_last = stream->length - fed <= chunk;
        struct pnl_input input = {stream->bytes + fed, is_last ? stream->length - fed : chunk,
                                  is_last ? PNL_END_OF_INPUT : PNL_MORE_MAY_COME};
        struct pnl_message message;
        while (pnl_decoder_follow(&decoder, &link_settings, &input, &message)) {
            fuzz_require(message.length > 0 && decoded + message.length <= stream->length &&
                             memcmp(message.bytes, stream->bytes + decoded, message.length) == 0,
                         "a message is the next bytes of the stream");
            decoded += message.length;
            if (is_first_pass) {
                note_cut(stream, &message);
            } else {
                compare_cut(&stream->cuts[count++], &message);
            }
            if (decoder.awaited && message.owed == 0 &&
                decoder.codec->answers(decoder.awaited, &message)) {
                decoder.awaited = ++answered < stream->request_count ? decoder.awaited + 1 : NULL;
            }
        }
        fuzz_require(input.length == 0, "the decoder takes all input");
    }
    fuzz_require(decoded == stream->length, "no byte is lost");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct stream stream;
    static struct pnl_sequence sequence;
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    fuzz_settings(&input, &settings);
    uint8_t flags = fuzz_byte(&input);
    size_t chunk = 1U + fuzz_byte(&input);
    stream.link_settings = settings.protocol->link_settings(&settings);
    stream.decoder.codec = settings.protocol->codec;
    stream.decoder.sender = flags & FUZZ_FROM_PANEL ? PNL_PANEL : PNL_HOST;
    stream.decoder.restarts_inside_damage = flags & FUZZ_AS_MONITOR;
    stream.length = 0;
    stream.request_count = 0;
    stream.cut_count = 0;
    pnl_sequence_unpack(&sequence, settings.protocol->codec, input.bytes, input.length);
    (flags & FUZZ_FROM_PANEL ? add_panel_steps : add_host_steps)(&stream, &sequence);
    decode(&stream, stream.length, true);
    decode(&stream, chunk, false);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    return fuzz_mutate_sequence(data, size, capacity, seed, FUZZ_CODEC_HEAD);
}
