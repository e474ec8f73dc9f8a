/*
 * A template is a parsed message of a vector. It is written by name or as bytes, and may have
 * wildcards and variables.
 */
#ifndef PNL_CONFORMANCE_NOTATION_TEMPLATE_H
#define PNL_CONFORMANCE_NOTATION_TEMPLATE_H

#include "codecs/codec.h"
#include "support/arena.h"

enum { PNL_MAX_TEMPLATE = 4096, PNL_MAX_SLOTS = 4096, PNL_MAX_VARIABLES = 256, PNL_USUAL_ID = -1 };

struct pnl_range {
    uint32_t least;
    uint32_t most;
};

/* A cell is one byte of a message written as bytes, or one item of a field. */
struct pnl_cell {
    uint8_t width;
    uint8_t flags; /* the flags of its field */
    uint16_t slot; /* where a variable's value is kept, counting from 1; 0 if it is no variable */
    uint16_t range_count;
    uint32_t mask; /* the bits that must be as in `value` */
    uint32_t value;
    const struct pnl_range *ranges; /* if any, the value must be in one */
};

struct pnl_template {
    const struct pnl_cell *cells;
    size_t count;
    bool is_body;                      /* framing is added when it is used */
    bool is_open_ended;                /* it matches any message that starts with these cells */
    const struct pnl_command *command; /* if it was given by name */
    int slave_id;                      /* the id in its frame on PNL_RTU, or PNL_USUAL_ID */
    unsigned line;
    struct pnl_template *next; /* more bytes to send, or an alternative to expect */
};

struct pnl_variable {
    const char *name;
    uint8_t width;
    uint16_t first_slot;
    uint16_t count;
};

struct pnl_variables {
    struct pnl_variable list[PNL_MAX_VARIABLES];
    size_t count;
    size_t slots;
};

struct pnl_notation {
    const struct pnl_codec *codec;
    struct pnl_arena *arena;
    struct pnl_variables *variables; /* NULL where variables are not allowed */
    bool may_be_open;                /* wildcards and new variables are allowed */
};

/* These three parsers modify `text`, and expect it as pnl_unquote leaves it. */
struct pnl_template *pnl_parse_message(const struct pnl_notation *notation, enum pnl_side sender,
                                       char *text, struct pnl_error *error);
/* Parses a comma-separated list of values, or "none". */
struct pnl_template *pnl_parse_values(const struct pnl_notation *notation, uint8_t width,
                                      char *text, struct pnl_error *error);
/* Appends the cells of one item. A `width` of 0 means that the message is written as bytes. */
bool pnl_parse_item(const struct pnl_notation *notation, uint8_t width, char *text,
                    struct pnl_buffer *cells, struct pnl_error *error);

/*
 * Splits "a=1 b=2" in place, and stores each value in `values` at the index of its name. `hint`
 * goes into the error for an unknown name.
 */
bool pnl_sort_fields(const char *const *names, size_t count, const char *hint, char *text,
                     char **values, struct pnl_error *error);

const struct pnl_command *pnl_command_named(const struct pnl_codec *codec, const char *name);
/* If the template is exactly one frame on `link_settings`, keeps only its body. */
void pnl_template_unframe(struct pnl_template *template, const struct pnl_codec *codec,
                          const struct pnl_link_settings *link_settings, enum pnl_side sender);

static inline uint32_t pnl_width_mask(size_t width)
{
    return (uint32_t)((UINT64_C(1) << 8 * width) - 1);
}

#endif
