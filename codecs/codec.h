/* What every protocol's codec provides. Codecs use no heap, no I/O and no C library. */
#ifndef PNL_CODECS_CODEC_H
#define PNL_CODECS_CODEC_H

#include "codecs/message.h"
#include "codecs/outline.h"

enum pnl_framing { PNL_FRAMING_AS_GIVEN, PNL_8N1, PNL_8E1, PNL_8O1, PNL_8N2 };

/* How messages are put on the line. A command can change it. */
struct pnl_link_settings {
    uint32_t baud;
    enum pnl_framing framing;
    uint16_t header;      /* on PNL_RTU, its high byte is the slave id */
    bool has_checksum[2]; /* by sender */
    uint8_t mode;         /* PNL_MODE_WIDE and so on */
    uint8_t start_mode;   /* what a reset brings back */
};

/* What comes after the bytes being scanned. */
enum pnl_ending {
    PNL_MORE_MAY_COME,
    PNL_LINE_IDLE, /* hand over noise, but keep waiting for the rest of a frame */
    PNL_END_OF_INPUT,
};

/* A long command, of which some pieces have been handed over. */
struct pnl_open_command {
    const struct pnl_command *command; /* NULL if there is none */
    uint64_t owed;
};

struct pnl_scan {
    const struct pnl_link_settings *link_settings;
    enum pnl_side sender;
    enum pnl_ending ending;
    /* A panel trusts the length field. An onlooker restarts at a header inside a bad frame. */
    bool restarts_inside_damage;
    /* The oldest unanswered request, or NULL. Without framing, a reply's length depends on it. */
    const struct pnl_message *awaited;
    struct pnl_open_command open;
};

/* Bytes that end whatever message is open, and do nothing if none is. */
struct pnl_padding {
    uint8_t bytes[4];
    size_t length;
    size_t repeats;
};

enum pnl_medium {
    PNL_STREAM, /* either side may send at any time */
    /* On these two, a request waits until the one before has been answered. */
    PNL_I2C, /* each write is one message, and the host fetches those of the panel */
    PNL_RTU, /* a frame starts with a slave id, and silence comes before it */
};

/* A core such as the Cortex-M0 would need a library for atomics, and stores a halfword whole. */
#if __GCC_ATOMIC_SHORT_LOCK_FREE == 2
typedef _Atomic uint16_t pnl_shared_place;
#else
typedef volatile uint16_t pnl_shared_place;
#endif

/* Where each opcode's first row is, by sender. All zero at the start; lookups fill it in. */
struct pnl_opcode_index {
    pnl_shared_place places[2][256]; /* one too large */
};

struct pnl_codec {
    enum pnl_medium medium;
    enum pnl_side asker; /* who sends the requests */
    const struct pnl_command *commands;
    size_t command_count;
    struct pnl_opcode_index *index;
    /* Names for the framing bytes before the body, and for those after it. */
    const char *const *prefix_names;
    const char *suffix_name;
    struct pnl_outline outline;
    struct pnl_padding padding;
    const char *charset; /* of text fields, as iconv names it; NULL for ASCII */

    /*
     * Finds the first message and fills in its damage, command, length and body, and for a piece
     * its place in the whole; or returns false to ask for more. It never asks when given
     * PNL_MAX_MESSAGE bytes, nor at the end of input.
     */
    bool (*scan)(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                 struct pnl_message *message);
    /*
     * Frames a body, filling in bytes, length and the body's place. False if it is too long. NULL
     * if the protocol has no framing.
     */
    bool (*wrap)(const struct pnl_link_settings *link_settings, const uint8_t *body, size_t length,
                 struct pnl_message *message);
    /* Whether `reply` has the form of the answer to `request`, whatever its values. */
    bool (*answers)(const struct pnl_message *request, const struct pnl_message *reply);
    /* Optional. Applies to the wire's mode what an intact request changes. */
    void (*follow)(const struct pnl_message *request, struct pnl_link_settings *link_settings);
};

const struct pnl_command *pnl_codec_command(const struct pnl_codec *codec, enum pnl_side sender,
                                            uint8_t opcode);
/* Sets `command` and `damage` from the body. */
void pnl_codec_classify(const struct pnl_codec *codec, const uint8_t *body,
                        struct pnl_message *message);
bool pnl_codec_encode(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const uint8_t *body, size_t length,
                      struct pnl_message *message);
/* The codec's scan, which also fills in the rest of `message`. */
bool pnl_codec_scan(const struct pnl_codec *codec, const struct pnl_scan *scan,
                    const uint8_t *bytes, size_t length, struct pnl_message *message);
void pnl_codec_follow(const struct pnl_codec *codec, const struct pnl_message *message,
                      struct pnl_link_settings *link_settings);
/* Whether only the request before it tells where a reply ends, and only the mode a request. */
bool pnl_codec_is_unframed(const struct pnl_codec *codec);
/* Whether the bytes start with a whole, sound message. */
bool pnl_codec_starts_intact(const struct pnl_codec *codec,
                             const struct pnl_link_settings *link_settings, enum pnl_side sender,
                             const uint8_t *bytes, size_t length);
/* For a codec whose table alone says what answers what. */
bool pnl_answers_by_table(const struct pnl_message *request, const struct pnl_message *reply);
/* Decodes the first message of bytes that nothing follows. False if there are none. */
bool pnl_codec_decode(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const uint8_t *bytes, size_t length,
                      struct pnl_message *message);

#endif
