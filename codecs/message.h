/*
 * One decoded piece of a byte stream: a good frame, a damaged one, or noise. A command too long for
 * one message comes as several: the first has its head, and each has whole items of its tail.
 */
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
    uint8_t mode;                      /* of the wire that it was on */
    bool is_continuation;              /* its body is only items */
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

/* Fills in all but the sender and bytes of a message with no body. False if `length` is 0. */
bool pnl_message_set_aside(struct pnl_message *message, enum pnl_damage damage, size_t length);

/*
 * These need an intact message, and of a continuation only its tail. `offset` counts from the start
 * of `bytes`.
 */
size_t pnl_message_items(const struct pnl_message *message, size_t field);
size_t pnl_message_offset(const struct pnl_message *message, size_t field, size_t item);
uint32_t pnl_message_value(const struct pnl_message *message, size_t field, size_t item);
/* With its sign, if the field has one. */
int64_t pnl_message_number(const struct pnl_message *message, size_t field, size_t item);

/* The strongest evidence that anything can have once a host has sent this. */
enum pnl_evidence pnl_message_evidence_limit(const struct pnl_message *message);

const char *pnl_damage_name(enum pnl_damage damage);

#endif
