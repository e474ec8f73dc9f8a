/* A decoder loses no byte, cuts a stream the same at any chunking, and inverts the encoder. */
#include "fuzz/targets/target.h"

#include "codecs/decoder.h"
#include "conformance/notation/print.h"

#include <string.h>

static void check_round_trip(const struct pnl_codec *codec, const struct pnl_wire *wire,
                             const struct pnl_message *message)
{
    struct pnl_message again;
    struct pnl_wire own = *wire;
    own.header = codec->medium == PNL_RTU ? (uint16_t)(message->bytes[0] << 8) : own.header;
    fuzz_require(pnl_codec_encode(codec, &own, message->sender, pnl_message_body(message),
                                  message->body_length, &again),
                 "a decoded body can be encoded");
    /* A reply with no opcode, or with one that others share, shows its row only in a stream. */
    bool needs_context = message->command->opcode_kind == PNL_NO_OPCODE ||
                         (pnl_codec_is_unframed(codec) && message->sender == PNL_PANEL);
    fuzz_require(
        (needs_context || (again.damage == PNL_INTACT && again.command == message->command)) &&
            again.length == message->length &&
            memcmp(again.bytes, message->bytes, again.length) == 0,
        "encoding gives the same frame");
}

/* Appends the length and damage of each message. */
static void cut(struct pnl_decoder decoder, const struct pnl_wire *wire, struct fuzz_input stream,
                size_t chunk, struct pnl_buffer *cuts)
{
    size_t decoded = 0;
    for (size_t fed = 0; fed < stream.length; fed += chunk) {
        bool is_last = stream.length - fed <= chunk;
        struct pnl_input input = {stream.bytes + fed, is_last ? stream.length - fed : chunk,
                                  is_last ? PNL_END_OF_INPUT : PNL_MORE_MAY_COME};
        struct pnl_message message;
        while (pnl_decoder_next(&decoder, wire, &input, &message)) {
            fuzz_require(message.length > 0 && decoded + message.length <= stream.length &&
                             memcmp(message.bytes, stream.bytes + decoded, message.length) == 0,
                         "a message is the next bytes of the stream");
            decoded += message.length;
            size_t summary[] = {message.length, message.damage};
            pnl_buffer_add(cuts, summary, sizeof summary);
            if (message.damage == PNL_INTACT && !message.is_continuation) {
                struct pnl_buffer text = {0};
                pnl_print_message(&text, decoder.codec, &message);
                pnl_buffer_free(&text);
            }
            if (message.damage == PNL_INTACT && !message.is_continuation && message.owed == 0) {
                check_round_trip(decoder.codec, wire, &message);
            }
        }
        fuzz_require(input.length == 0, "the decoder takes all input");
    }
    fuzz_require(decoded == stream.length, "no byte is lost");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    fuzz_settings(&input, &settings);
    struct pnl_wire wire = settings.protocol->wire(&settings);
    uint8_t mode = fuzz_byte(&input);
    size_t chunk = 1U + fuzz_byte(&input);
    struct pnl_decoder decoder = {.codec = settings.protocol->codec,
                                  .sender = mode & 1 ? PNL_PANEL : PNL_HOST,
                                  .restarts_inside_damage = mode & 2};
    struct pnl_message request;
    if (mode & 4 &&
        pnl_codec_decode(decoder.codec, &wire, PNL_HOST, input.bytes, input.length, &request)) {
        decoder.awaited = &request;
        input = (struct fuzz_input){input.bytes + request.length, input.length - request.length};
    }
    struct pnl_buffer whole = {0};
    struct pnl_buffer chunked = {0};
    cut(decoder, &wire, input, input.length, &whole);
    cut(decoder, &wire, input, chunk, &chunked);
    fuzz_require(whole.length == chunked.length &&
                     memcmp(pnl_buffer_text(&whole), pnl_buffer_text(&chunked), whole.length) == 0,
                 "chunking does not matter");
    pnl_buffer_free(&whole);
    pnl_buffer_free(&chunked);
    return 0;
}
