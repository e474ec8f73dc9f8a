/* One decoded piece of a byte stream: a good frame, a damaged one, or noise. */
#ifndef PNL_CODECS_MESSAGE_H
#define PNL_CODECS_MESSAGE_H

#include "codecs/command.h"

enum { PNL_MAX_MESSAGE = 260 };

enum pnl_damage {
    PNL_INTACT,
    PNL_NOISE, /* bytes outside any frame */
    PNL_CUT_SHORT,
    PNL_BAD_CHECKSUM,
    PNL_UNKNOWN_COMMAND,
    PNL_BAD_SHAPE, /* the data does not fit the command's fields */
};

struct pnl_message {
    enum pnl_side sender;
    enum pnl_damage damage;
    const struct pnl_command *command; /* set when intact; may be set when damaged */
    size_t length;
    size_t body_offset; /* the body is the opcode and fields, without framing */
    size_t body_length;
    uint8_t bytes[PNL_MAX_MESSAGE];
};

bool pnl_message_is(const struct pnl_message *message, const struct pnl_command *command);
const uint8_t *pnl_message_body(const struct pnl_message *message);

/* These need an intact message. `offset` counts from the start of `bytes`. */
size_t pnl_message_items(const struct pnl_message *message, size_t field);
size_t pnl_message_offset(const struct pnl_message *message, size_t field, size_t item);
uint32_t pnl_message_value(const struct pnl_message *message, size_t field, size_t item);

const char *pnl_damage_name(enum pnl_damage damage);

#endif
