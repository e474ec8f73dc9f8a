#include "conformance/links/diagnosis.h"

#include "conformance/links/inversion.h"
#include "conformance/links/traffic.h"

#include <string.h>

enum { BYTES_LOOKED_AT = 4096, MESSAGES_LOOKED_AT = 8, BURSTS_LOOKED_AT = 8, BYTES_SHOWN = 12 };
enum { LEAST_ECHO = 3 };

struct examination {
    const struct pnl_settings *settings;
    enum pnl_side side;
    struct pnl_traffic traffic;
    struct pnl_buffer heard; /* the bytes that came from `side` */
    size_t bursts[BURSTS_LOOKED_AT + 1];
    size_t burst_count;
    int64_t first_us;
    size_t framed_bytes; /* bytes in messages with a known command, even damaged ones */
    size_t intact_bytes;
    /* The other side's first messages, except those that `side` could have sent as well. */
    struct pnl_message others[MESSAGES_LOOKED_AT];
    size_t other_count;
};

static void take_message(void *context, const struct pnl_message *message)
{
    struct examination *examination = context;
    const struct pnl_codec *codec = examination->traffic.codec;
    struct pnl_message twin;
    if (message->sender == examination->side) {
        examination->framed_bytes += message->command ? message->length : 0;
        examination->intact_bytes += message->damage == PNL_INTACT ? message->length : 0;
    } else if (message->damage == PNL_INTACT && examination->other_count < MESSAGES_LOOKED_AT) {
        pnl_codec_decode(codec, &examination->traffic.link_settings, examination->side,
                         message->bytes, message->length, &twin);
        bool is_valid = twin.damage == PNL_INTACT && twin.length == message->length;
        if (!is_valid ||
            (codec->wrap ? codec->medium != PNL_RTU : !codec->answers(message, &twin))) {
            examination->others[examination->other_count++] = *message;
        }
    }
}

static void examine(struct examination *examination, const struct pnl_transcript *transcript)
{
    enum pnl_side last = examination->side == PNL_HOST ? PNL_PANEL : PNL_HOST;
    for (size_t i = 0;
         i < pnl_transcript_count(transcript) && examination->heard.length < BYTES_LOOKED_AT; i++) {
        const struct pnl_event *event = pnl_transcript_event(transcript, i);
        struct pnl_input input = {pnl_transcript_bytes(transcript, event), event->length,
                                  PNL_MORE_MAY_COME};
        if (event->sender == examination->side) {
            examination->first_us =
                examination->heard.length == 0 ? event->time_us : examination->first_us;
            if ((last != event->sender || event->length > 1) &&
                examination->burst_count <= BURSTS_LOOKED_AT) {
                examination->bursts[examination->burst_count++] = examination->heard.length;
            }
            pnl_buffer_add(&examination->heard, input.bytes, input.length);
        }
        last = event->sender;
        pnl_traffic_feed(&examination->traffic, event->sender, input);
    }
    pnl_traffic_finish(&examination->traffic);
}

/* Without framing, a few bytes may match by chance, so nothing may come before or between them. */
static bool is_echo(const struct examination *examination)
{
    const uint8_t *at = examination->heard.data;
    const uint8_t *end = at + examination->heard.length;
    bool is_framed = examination->traffic.codec->wrap;
    size_t matched = 0;
    for (size_t i = 0; i < examination->other_count && at < end; i++) {
        const struct pnl_message *sent = &examination->others[i];
        const uint8_t *found = memmem(at, (size_t)(end - at), sent->bytes, sent->length);
        if (!found || (!is_framed && found != at)) {
            return false;
        }
        at = found + sent->length;
        matched += sent->length;
    }
    return matched >= LEAST_ECHO || (matched > 0 && at == end);
}

static bool find_inversion(const struct examination *examination, struct pnl_diagnosis *diagnosis)
{
    const uint8_t *heard = examination->heard.data;
    for (size_t i = 0; i < examination->burst_count && i < BURSTS_LOOKED_AT; i++) {
        size_t start = examination->bursts[i];
        size_t end = i + 1 < examination->burst_count ? examination->bursts[i + 1]
                                                      : examination->heard.length;
        struct pnl_message meant;
        if (!pnl_undo_inversion(examination->settings, examination->side, heard + start,
                                examination->heard.length - start, &meant) &&
            (end == examination->heard.length ||
             !pnl_undo_inversion(examination->settings, examination->side, heard + start,
                                 end - start, &meant))) {
            continue;
        }
        struct pnl_buffer text = {0};
        pnl_buffer_hex(&text, heard + start, end - start < BYTES_SHOWN ? end - start : BYTES_SHOWN);
        pnl_buffer_printf(&text, " is how ");
        pnl_buffer_hex(&text, meant.bytes, meant.length < 4 ? meant.length : 4);
        pnl_error_set(
            &diagnosis->text,
            "%s%s reads on an inverted line: RS-232 is wired to TTL, or RS-485's A and B are "
            "swapped. Put a level converter between them, or set the panel's jumper",
            pnl_buffer_text(&text), meant.length > 4 ? " .." : "");
        diagnosis->rule = (struct pnl_rule){"line/inverted", examination->side, PNL_DOCUMENTED, "",
                                            "Both ends use the same levels"};
        pnl_buffer_free(&text);
        return true;
    }
    return false;
}

static void describe_garble(const struct examination *examination, struct pnl_diagnosis *diagnosis)
{
    diagnosis->rule = (struct pnl_rule){"line/garbled", examination->side, PNL_ASSUMED, "",
                                        "Both ends use the same rate, framing and protocol"};
    pnl_error_set(&diagnosis->text,
                  "next to nothing that first came from the %s is a message. Check the baud rate, "
                  "the framing, the protocol and its settings, and that RS-232 is not wired to TTL",
                  pnl_side_name(examination->side));
}

bool pnl_diagnose_line(const struct pnl_settings *settings, const struct pnl_transcript *transcript,
                       enum pnl_side side, struct pnl_diagnosis *diagnosis)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct examination examination = {settings, side,
                                      .traffic = {codec,
                                                  settings->protocol->link_settings(settings),
                                                  take_message, .context = &examination}};
    if (codec->medium == PNL_I2C) {
        return false;
    }
    examine(&examination, transcript);
    size_t length = examination.heard.length;
    /* An echo comes after what it repeats. */
    bool is_second = length > 0 && pnl_transcript_event(transcript, 0)->sender != side;
    bool is_found = (is_second || codec->wrap) && length > 0 && is_echo(&examination) &&
                    (is_second || 2 * examination.intact_bytes < length);
    diagnosis->time_us = examination.first_us;
    if (is_found) {
        pnl_describe_echo(side, diagnosis);
    } else if (length > 0 && 4 * examination.intact_bytes < length) {
        is_found = codec->wrap && find_inversion(&examination, diagnosis);
        if (!is_found && 4 * examination.framed_bytes < length) {
            describe_garble(&examination, diagnosis);
            is_found = true;
        }
    }
    pnl_buffer_free(&examination.heard);
    return is_found;
}

void pnl_describe_echo(enum pnl_side side, struct pnl_diagnosis *diagnosis)
{
    diagnosis->rule = (struct pnl_rule){"line/echo", side, PNL_DOCUMENTED, "",
                                        "Neither side hears its own bytes"};
    pnl_error_set(&diagnosis->text,
                  "what is sent comes straight back: TX is looped to RX, or an RS-485 adapter or a "
                  "terminal echoes. Remove the loop, or turn the echo off");
}

void pnl_add_silence_advice(struct pnl_buffer *text, const struct pnl_protocol *protocol,
                            const struct pnl_line *line)
{
    if (protocol->codec->medium != PNL_I2C) {
        pnl_buffer_printf(text, ". Check the port, the power, that TX goes to RX, the baud rate");
        if (line) {
            pnl_buffer_printf(text, " (%u) and the framing (8%c%d)", line->baud, line->parity,
                              line->stop_bits);
        } else {
            pnl_buffer_printf(text, " and the framing");
        }
    }
    pnl_buffer_printf(text, "; %s", protocol->silence_advice);
}

void pnl_describe_silence(const struct pnl_protocol *protocol, struct pnl_diagnosis *diagnosis)
{
    struct pnl_buffer advice = {0};
    pnl_add_silence_advice(&advice, protocol, NULL);
    diagnosis->rule =
        (struct pnl_rule){"line/silent", PNL_PANEL, PNL_DOCUMENTED, "", "The panel answers"};
    pnl_error_set(&diagnosis->text, "nothing came back, or the capture lacks that line%s",
                  pnl_buffer_text(&advice));
    pnl_buffer_free(&advice);
}
