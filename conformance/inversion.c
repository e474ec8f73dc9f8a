/*
 * The receiver takes some data bit for a start bit, so the bytes cannot simply be flipped back.
 * This searches, a byte at a time, for a frame whose inverted bits would give what was heard.
 */
#include "conformance/inversion.h"

enum { MOST_TRIES = 100000, TELLING_LENGTH = 5, DATA_BITS = 8, WAITING = -1 };

struct receiver {
    size_t heard; /* how many bytes it has given */
    int bit;      /* of the byte in hand, or WAITING */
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
static bool is_telling(struct receiver receiver, size_t sent, const uint8_t *heard, size_t length)
{
    for (int bit = 0; bit <= DATA_BITS; bit++) {
        hear_bit(&receiver, false, heard, length);
    }
    return sent >= TELLING_LENGTH ||
           (!receiver.has_differed && receiver.heard == length && length > 1);
}

static bool search(const struct pnl_settings *settings, enum pnl_side sender, int stop_bits,
                   const uint8_t *heard, size_t length, struct pnl_message *message)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_wire wire = settings->protocol->wire(settings);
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
        bytes[depth] = (uint8_t)next[depth]++;
        receivers[depth + 1] = receivers[depth];
        hear_byte(&receivers[depth + 1], bytes[depth], stop_bits, heard, length);
        if (receivers[depth + 1].has_differed) {
            continue;
        }
        pnl_codec_decode(codec, &wire, sender, bytes, depth + 1, message);
        if (message->damage == PNL_INTACT && message->length == depth + 1 &&
            is_telling(receivers[depth + 1], depth + 1, heard, length)) {
            return true;
        }
        if ((message->damage == PNL_CUT_SHORT || depth == 0) && depth + 1 < PNL_MAX_MESSAGE) {
            next[++depth] = 0;
        }
    }
    return false;
}

bool pnl_undo_inversion(const struct pnl_settings *settings, enum pnl_side sender,
                        const uint8_t *heard, size_t length, struct pnl_message *message)
{
    return search(settings, sender, 1, heard, length, message) ||
           search(settings, sender, 2, heard, length, message);
}
