/* A codec turns one protocol's bytes into messages and back. This is the interface that every codec
 * provides. Codecs use no heap, no I/O and no C library. */
#ifndef PNL_CODECS_CODEC_H
#define PNL_CODECS_CODEC_H

#include "codecs/message.h"
#include "codecs/outline.h"

enum pnl_framing { PNL_FRAMING_AS_GIVEN, PNL_8N1, PNL_8E1, PNL_8O1, PNL_8N2 };

/* Link settings say how messages are encoded on the line. A command can change them. */
struct pnl_link_settings {
    uint32_t baud;
    enum pnl_framing framing;
    uint16_t header;      /* on PNL_RTU, its high byte is the slave id */
    bool has_checksum[2]; /* by sender */
    uint8_t mode;         /* PNL_MODE_WIDE and so on */
    uint8_t start_mode;   /* the mode after a reset */
};

/* What comes after the bytes being scanned. */
enum pnl_ending {
    PNL_MORE_MAY_COME,
    PNL_LINE_IDLE, /* report any noise, but keep waiting for the rest of a frame */
    PNL_END_OF_INPUT,
};

/* A long command whose first pieces have been decoded, and whose rest is still to come. */
struct pnl_open_command {
    const struct pnl_command *command; /* NULL if there is none */
    uint64_t owed;
};

struct pnl_scan {
    const struct pnl_link_settings *link_settings;
    enum pnl_side sender;
    enum pnl_ending ending;
    /* A panel trusts a frame's length field. If this is set, as it is for a monitor, decoding
     * instead restarts at any header inside a damaged frame. */
    bool restarts_inside_damage;
    /* The oldest unanswered request, or NULL. Without framing, a reply's length depends on it. */
    const struct pnl_message *awaited;
    struct pnl_open_command open;
};

/* Padding is a run of bytes that ends any unfinished message, and has no effect otherwise. */
struct pnl_padding {
    uint8_t bytes[4];
    size_t length;
    size_t repeats;
};

enum pnl_medium {
    PNL_STREAM, /* either side may send at any time */
    /* On the next two, a request must wait until the previous one has been answered. */
    PNL_I2C, /* each write is one message, and the host fetches those of the panel */
    PNL_RTU, /* a frame starts with a slave id, and silence comes before it */
};

/* Threads share the opcode index. A core such as the Cortex-M0 would need a library for atomics,
 * but it stores a halfword in one step, so volatile is enough there. */
#if __GCC_ATOMIC_SHORT_LOCK_FREE == 2
typedef _Atomic uint16_t pnl_shared_place;
#else
typedef volatile uint16_t pnl_shared_place;
#endif

/* Caches the first row of each opcode, by sender. It starts zeroed, and lookups fill it in. */
struct pnl_opcode_index {
    pnl_shared_place places[2][256]; /* the row's index plus one, or 0 if not yet looked up */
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

    /* Finds the first message, and fills in its damage, command, length and body. For a piece of a
     * long command, it also fills in the piece's place in the whole. Returns false if it needs more
     * bytes, which it never does when given PNL_MAX_MESSAGE bytes or at the end of input. */
    bool (*scan)(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                 struct pnl_message *message);
    /* Frames a body, and fills in the message's bytes, length and body position. Returns false if
     * the body is too long. This is NULL if the protocol has no framing. */
    bool (*wrap)(const struct pnl_link_settings *link_settings, const uint8_t *body, size_t length,
                 struct pnl_message *message);
    /* Whether `reply` has the form of the answer to `request`, whatever its values. */
    bool (*answers)(const struct pnl_message *request, const struct pnl_message *reply);
    /* Optional. Updates the mode in the link settings if this intact request changes it. */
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
/* Calls the codec's scan, and fills in the rest of `message`. */
bool pnl_codec_scan(const struct pnl_codec *codec, const struct pnl_scan *scan,
                    const uint8_t *bytes, size_t length, struct pnl_message *message);
void pnl_codec_follow(const struct pnl_codec *codec, const struct pnl_message *message,
                      struct pnl_link_settings *link_settings);
/* Returns true for a stream with no framing. There, the length of a reply depends on its request,
 * and the length of a request depends on the mode. */
bool pnl_codec_is_unframed(const struct pnl_codec *codec);
/* Returns true if the bytes start with a complete, undamaged message. */
bool pnl_codec_starts_intact(const struct pnl_codec *codec,
                             const struct pnl_link_settings *link_settings, enum pnl_side sender,
                             const uint8_t *bytes, size_t length);
/* This is the `answers` function for a codec whose table alone pairs replies with requests. */
bool pnl_answers_by_table(const struct pnl_message *request, const struct pnl_message *reply);
/* Decodes the first message, assuming that no more bytes follow. Returns false if `length` is 0. */
bool pnl_codec_decode(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const uint8_t *bytes, size_t length,
                      struct pnl_message *message);

#endif
