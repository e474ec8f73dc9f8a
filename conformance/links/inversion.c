/*
 * On an inverted line the receiver mistakes a data bit for the start bit, so the bytes cannot
 * simply be flipped back. This searches, a byte at a time, for a frame whose inverted bits would
 * give the bytes that were received.
 */
#include "conformance/links/inversion.h"

#include <string.h>

enum {
    MOST_TRIES = 100000,
    CONVINCING_LENGTH = 5,
    CONVINCING_START = 8,
    DATA_BITS = 8,
    WAITING = -1
};

struct receiver {
    size_t heard; /* how many bytes this simulated UART has received */
    int bit;      /* the next bit of the current byte, or WAITING for a start bit */
    bool level;
    bool has_differed;
};

static void hear_bit(struct receiver *receiver, bool level, const uint8_t *heard, size_t length)
{
    if (receiver->bit == WAITING) {
        receiver->bit = receiver->level && !level ? 0 : WAITING;
    } else if (receiver->bit == DATA_BITS) {
        receiver->bit = WAITING;
        receiver->heard++;
    } else {
        receiver->has_differed |=
            receiver->heard >= length || (heard[receiver->heard] >> receiver->bit & 1) != level;
        receiver->bit++;
    }
    receiver->level = level;
}

static void hear_byte(struct receiver *receiver, unsigned byte, int stop_bits, const uint8_t *heard,
                      size_t length)
{
    unsigned frame = (byte | ~0U << DATA_BITS) << 1;
    for (int bit = 0; bit < 1 + DATA_BITS + stop_bits; bit++) {
        hear_bit(receiver, !(frame >> bit & 1), heard, length);
    }
}

/* A short message proves little, unless it accounts for every byte. */
static bool is_convincing(struct receiver receiver, size_t sent, const uint8_t *heard,
                          size_t length)
{
    for (int bit = 0; bit <= DATA_BITS; bit++) {
        hear_bit(&receiver, false, heard, length);
    }
    return sent >= CONVINCING_LENGTH ||
           (!receiver.has_differed && receiver.heard == length && length > 1);
}

struct search {
    const struct pnl_codec *codec;
    struct pnl_link_settings link_settings;
    enum pnl_side sender;
    const uint8_t *heard;
    size_t length;
    int stop_bits;
    bool wants_whole;
};

/* Whether the bytes, padded to full length, have a valid header or id and a known command. */
static bool starts_a_command(const struct search *search, const uint8_t *bytes, size_t length,
                             struct pnl_message *message)
{
    const struct pnl_padding *padding = &search->codec->padding;
    uint8_t padded[PNL_MAX_MESSAGE] = {0};
    memcpy(padded, bytes, length);
    memcpy(padded + length, padding->bytes, padding->length);
    pnl_codec_decode(search->codec, &search->link_settings, search->sender, padded, sizeof padded,
                     message);
    return message->command && message->length >= length && message->body_offset > 0;
}

static bool find(const struct search *search, struct pnl_message *message)
{
    struct receiver receivers[PNL_MAX_MESSAGE + 1] = {{.bit = WAITING}};
    unsigned next[PNL_MAX_MESSAGE] = {0};
    uint8_t bytes[PNL_MAX_MESSAGE];
    for (size_t depth = 0, tries = 0; tries < MOST_TRIES; tries++) {
        if (next[depth] > UINT8_MAX) {
            if (depth-- == 0) {
                return false;
            }
            continue;
        }
        size_t length = depth + 1;
        bytes[depth] = (uint8_t)next[depth]++;
        receivers[length] = receivers[depth];
        hear_byte(&receivers[length], bytes[depth], search->stop_bits, search->heard,
                  search->length);
        if (receivers[length].has_differed) {
            continue;
        }
        pnl_codec_decode(search->codec, &search->link_settings, search->sender, bytes, length,
                         message);
        bool may_go_on =
            (message->damage == PNL_CUT_SHORT || depth == 0) && length < PNL_MAX_MESSAGE;
        if (message->damage == PNL_INTACT && message->length == length &&
            is_convincing(receivers[length], length, search->heard, search->length)) {
            return true;
        }
        if (may_go_on && !search->wants_whole && length >= CONVINCING_LENGTH) {
            may_go_on = starts_a_command(search, bytes, length, message);
            if (may_go_on && length == CONVINCING_START) {
                return true;
            }
        }
        if (may_go_on) {
            next[++depth] = 0;
        }
    }
    return false;
}

bool pnl_undo_inversion(const struct pnl_settings *settings, enum pnl_side sender,
                        const uint8_t *heard, size_t length, struct pnl_message *message)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct search search = {codec,  settings->protocol->link_settings(settings),
                            sender, heard,
                            length, .wants_whole = true};
    /*
     * Inversion loses some bits, so a long frame has too many candidates, and the last two passes
     * accept its start alone. They are skipped where the panel is the master, since its slave ids
     * prove nothing.
     */
    for (int pass = 0; pass < (codec->asker == PNL_HOST ? 4 : 2); pass++) {
        search.stop_bits = 1 + pass % 2;
        search.wants_whole = pass < 2;
        if (find(&search, message)) {
            return true;
        }
    }
    return false;
}
