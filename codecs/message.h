/* A message is one decoded piece of a byte stream: a good frame, a damaged one, or noise.
 *
 * A command that is too long for one message comes as several. The first holds its head, and each
 * holds whole items of its tail. */
#ifndef PNL_CODECS_MESSAGE_H
#define PNL_CODECS_MESSAGE_H

#include "codecs/command.h"

enum { PNL_MAX_MESSAGE = 260 };
#define PNL_UNTIL_ZERO UINT64_MAX

enum pnl_damage {
    PNL_INTACT,
    PNL_NOISE, /* bytes outside any frame */
    PNL_CUT_SHORT,
    PNL_BAD_CHECKSUM,
    PNL_UNKNOWN_COMMAND,
    PNL_BAD_SHAPE, /* the data does not fit the command's fields */
    PNL_TOO_LONG,
};

struct pnl_message {
    enum pnl_side sender;
    enum pnl_damage damage;
    const struct pnl_command *command; /* set when intact; may be set when damaged */
    uint8_t mode;                      /* the link's mode when it was sent */
    bool is_continuation;              /* a later piece, whose body holds only items */
    uint64_t owed;                     /* bytes that later pieces will bring, or PNL_UNTIL_ZERO */
    size_t length;
    size_t body_offset; /* the body is the opcode and fields, without framing */
    size_t body_length;
    uint8_t bytes[PNL_MAX_MESSAGE];
};

static inline bool pnl_message_is(const struct pnl_message *message,
                                  const struct pnl_command *command)
{
    return message->damage == PNL_INTACT && message->command == command;
}

static inline const uint8_t *pnl_message_body(const struct pnl_message *message)
{
    return message->bytes + message->body_offset;
}

/* Makes `message` a damaged one with no body, leaving its sender and bytes as they are. Returns
 * false if `length` is 0. */
bool pnl_message_set_aside(struct pnl_message *message, enum pnl_damage damage, size_t length);

/* These need an intact message. In a continuation, only the tail field can be read. An offset
 * counts from the start of `bytes`. */
size_t pnl_message_items(const struct pnl_message *message, size_t field);
size_t pnl_message_offset(const struct pnl_message *message, size_t field, size_t item);
uint32_t pnl_message_value(const struct pnl_message *message, size_t field, size_t item);
/* Returns the value, sign-extended if the field is signed. */
int64_t pnl_message_number(const struct pnl_message *message, size_t field, size_t item);

/* Returns the strongest evidence that any finding can have once a host has sent this message. */
enum pnl_evidence pnl_message_evidence_limit(const struct pnl_message *message);

const char *pnl_damage_name(enum pnl_damage damage);

#endif
