#include "cli/cli.h"

#include "captures/hex_log.h"
#include "conformance/links/bridge.h"
#include "conformance/notation/print.h"
#include "conformance/traffic.h"
#include "oracles/i2c.h"
#include "support/encoding.h"
#include "support/file.h"

#include <stdio.h>
#include <string.h>

enum { FILE_LIMIT_MIB = 64 };

struct decoding {
    struct pnl_traffic traffic;
    bool guesses_sender;
    size_t damaged;
    struct pnl_buffer line;
};

static void print(struct decoding *decoding, const struct pnl_message *message)
{
    pnl_buffer_clear(&decoding->line);
    pnl_print_line(&decoding->line, decoding->traffic.codec, message);
    decoding->damaged += message->damage != PNL_INTACT;
    puts(pnl_buffer_text(&decoding->line));
}

static void take(void *context, const struct pnl_message *message)
{
    struct decoding *decoding = context;
    const struct pnl_traffic *traffic = &decoding->traffic;
    struct pnl_message reply;
    bool is_reply = decoding->guesses_sender && !pnl_codec_is_unframed(traffic->codec) &&
                    message->damage != PNL_INTACT &&
                    pnl_codec_decode(traffic->codec, &traffic->wire, PNL_PANEL, message->bytes,
                                     message->length, &reply) &&
                    reply.damage == PNL_INTACT && reply.length == message->length;
    print(decoding, is_reply ? &reply : message);
}

/* On a shared pair of wires the two sides take turns, and only its shape shows whose a frame is. */
static void print_turns(struct decoding *decoding, const uint8_t *bytes, size_t length)
{
    const struct pnl_codec *codec = decoding->traffic.codec;
    enum pnl_side answerer = codec->asker == PNL_HOST ? PNL_PANEL : PNL_HOST;
    struct pnl_message last = {.damage = PNL_NOISE};
    struct pnl_message request;
    struct pnl_message reply;
    for (size_t at = 0; at < length; at += last.length) {
        pnl_codec_decode(codec, &decoding->traffic.wire, codec->asker, bytes + at, length - at,
                         &request);
        pnl_codec_decode(codec, &decoding->traffic.wire, answerer, bytes + at, length - at, &reply);
        bool is_reply = reply.damage == PNL_INTACT
                            ? request.damage != PNL_INTACT || codec->answers(&last, &reply)
                            : request.damage != PNL_INTACT && reply.damage <= PNL_CUT_SHORT &&
                                  reply.length < request.length;
        last = is_reply ? reply : request;
        print(decoding, &last);
    }
}

static int print_all(const struct pnl_settings *settings, const struct pnl_transcript *transcript,
                     bool guesses_sender)
{
    struct decoding decoding = {
        {settings->protocol->codec, settings->protocol->wire(settings), take, .context = &decoding},
        .guesses_sender = guesses_sender};
    bool takes_turns = guesses_sender && settings->protocol->codec->medium == PNL_RTU;
    if (takes_turns) {
        print_turns(&decoding, transcript->bytes.data, transcript->bytes.length);
    }
    for (size_t i = 0; i < pnl_transcript_count(transcript) && !takes_turns; i++) {
        const struct pnl_event *event = pnl_transcript_event(transcript, i);
        pnl_traffic_feed(&decoding.traffic, event->sender,
                         (struct pnl_input){pnl_transcript_bytes(transcript, event), event->length,
                                            PNL_MORE_MAY_COME});
    }
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL; side++) {
        pnl_traffic_feed(&decoding.traffic, side, (struct pnl_input){.ending = PNL_END_OF_INPUT});
    }
    pnl_buffer_free(&decoding.line);
    pnl_traffic_free(&decoding.traffic);
    return decoding.damaged > 0 ? EXIT_FINDINGS : EXIT_CLEAN;
}

static bool starts_with_frame(const struct pnl_settings *settings, const struct pnl_buffer *bytes)
{
    struct pnl_wire wire = settings->protocol->wire(settings);
    struct pnl_message first;
    return settings->protocol->codec->wrap &&
           pnl_codec_decode(settings->protocol->codec, &wire, PNL_HOST, bytes->data, bytes->length,
                            &first) &&
           first.command &&
           (settings->protocol->codec->medium != PNL_RTU || first.damage == PNL_INTACT);
}

/* Unframed commands can pass for UTF-16 or for a code page, but a hex log is nearly all ASCII. */
static bool is_mostly_ascii(const struct pnl_buffer *text)
{
    size_t plain = 0;
    for (const char *at = pnl_buffer_text(text); *at; at++) {
        plain += (unsigned char)*at < 0x7F;
    }
    return 2 * plain > text->length;
}

/* Text is a hex log, so that a typo in one is an error rather than noise; the rest is raw bytes. */
static bool load(const struct arguments *arguments, const struct pnl_settings *settings,
                 struct pnl_hex_log *log, struct pnl_transcript *transcript,
                 struct pnl_error *error)
{
    const char *hex = arguments->values[OPTION_HEX];
    struct pnl_buffer contents = {0};
    struct pnl_buffer text = {0};
    struct pnl_error not_text;
    log->name = hex ? "--hex" : operands(arguments)[0];
    bool ok = hex ? pnl_buffer_add(&contents, hex, strlen(hex)) || PNL_NO_MEMORY(error)
                  : pnl_read_file(log->name, FILE_LIMIT_MIB, &contents, error);
    if (ok && (hex || !(arguments->values[OPTION_RAW] || starts_with_frame(settings, &contents))) &&
        pnl_decode_text(log->name, contents.data, contents.length, &text, &not_text) &&
        (hex || settings->protocol->codec->wrap || is_mostly_ascii(&text))) {
        ok = pnl_read_hex_log(log, text.data, transcript, error);
    } else if (ok) {
        if (settings->protocol->codec->medium == PNL_I2C && log->sender == PNL_HOST) {
            say("warning: raw bytes count as one transaction; in hex, each line is one");
        }
        pnl_transcript_add(transcript, log->sender, 0, contents.data, contents.length);
    }
    pnl_buffer_free(&contents);
    pnl_buffer_free(&text);
    return ok && (!pnl_transcript_failed(transcript) || PNL_NO_MEMORY(error)) &&
           (pnl_transcript_count(transcript) > 0 ||
            PNL_FAIL(error, "%s: there are no bytes to decode", log->name));
}

/* A bridge's start of a transaction may also be a panel's opcode. */
static bool is_for_panel(const struct pnl_settings *settings,
                         const struct pnl_transcript *transcript, const char *name,
                         struct pnl_error *error)
{
    const uint8_t *bytes = transcript->bytes.data;
    return settings->protocol->codec->medium != PNL_I2C || transcript->bytes.length < 2 ||
           bytes[0] != PNL_BRIDGE_START || bytes[1] >> 1 != settings->values[PNL_SET_ADDRESS] ||
           PNL_FAIL(error,
                    "%s: these are commands for a bridge; give only the data of each "
                    "transaction, a line each",
                    name);
}

static int decode(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_settings settings;
    struct pnl_hex_log log = {0};
    struct pnl_transcript transcript = {0};
    size_t inputs = arguments->operand_count + (arguments->values[OPTION_HEX] != NULL);
    int code = EXIT_USAGE;
    if (read_protocol_settings(arguments, &settings, error) &&
        read_sender(arguments, &log.sender, error) &&
        (inputs == 1 || PNL_FAIL(error, "give one input: --hex 'BYTES' in quotes, a file, or -")) &&
        load(arguments, &settings, &log, &transcript, error) &&
        is_for_panel(&settings, &transcript, log.name, error)) {
        code = print_all(&settings, &transcript, !arguments->values[OPTION_FROM] && !log.has_marks);
    }
    pnl_transcript_free(&transcript);
    return code;
}

const struct subcommand decode_subcommand = {
    .name = "decode",
    .summary = "Turn bytes into messages",
    .usage = "-p PROTO [OPTION].. (--hex BYTES | FILE | -)",
    .example = "-p unicview --hex '5A A5 06 83 00 10 01 04 D2'",
    .options = TAKES(PROTOCOL) | TAKES(SET) | TAKES(FROM) | TAKES(HEX) | TAKES(RAW),
    .run = decode,
};
