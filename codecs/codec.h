/* What every protocol's codec provides. Codecs use no heap, no I/O and no C library. */
#ifndef PNL_CODECS_CODEC_H
#define PNL_CODECS_CODEC_H

#include "codecs/message.h"

/* How messages are put on the line. A command can change it. */
struct pnl_wire {
    uint32_t baud;
    uint16_t header;
    bool has_checksum[2]; /* by sender */
};

/* What comes after the bytes being scanned. */
enum pnl_ending {
    PNL_MORE_MAY_COME,
    PNL_LINE_IDLE, /* hand over noise, but keep waiting for the rest of a frame */
    PNL_END_OF_INPUT,
};

struct pnl_scan {
    const struct pnl_wire *wire;
    enum pnl_side sender;
    enum pnl_ending ending;
    /* A panel trusts the length field. An onlooker restarts at a header inside a bad frame. */
    bool restarts_inside_damage;
};

struct pnl_codec {
    const struct pnl_command *commands;
    size_t command_count;
    /* Names for the framing bytes before the body, and for those after it. */
    const char *const *prefix_names;
    const char *suffix_name;
    /* Enough of this byte ends any open frame. */
    uint8_t padding;

    /*
     * Finds the first message and fills in all of `message` but its bytes, or returns false to ask
     * for more. It never asks when given PNL_MAX_MESSAGE bytes, nor at the end of input.
     */
    bool (*scan)(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                 struct pnl_message *message);
    /* Frames a body, filling in bytes, length and the body's place. False if it is too long. */
    bool (*wrap)(const struct pnl_wire *wire, const uint8_t *body, size_t length,
                 struct pnl_message *message);
    /* Whether `reply` has the form of the answer to `request`, whatever its values. */
    bool (*answers)(const struct pnl_message *request, const struct pnl_message *reply);
};

const struct pnl_command *pnl_codec_command(const struct pnl_codec *codec, enum pnl_side sender,
                                            uint8_t opcode);
/* Sets `command` and `damage` from the body. */
void pnl_codec_classify(const struct pnl_codec *codec, const uint8_t *body,
                        struct pnl_message *message);
bool pnl_codec_encode(const struct pnl_codec *codec, const struct pnl_wire *wire,
                      enum pnl_side sender, const uint8_t *body, size_t length,
                      struct pnl_message *message);
/* Decodes the first message of bytes that nothing follows. False if there are none. */
bool pnl_codec_decode(const struct pnl_codec *codec, const struct pnl_wire *wire,
                      enum pnl_side sender, const uint8_t *bytes, size_t length,
                      struct pnl_message *message);

#endif
