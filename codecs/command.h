/* A command is one row of a protocol's table. It describes a request, a reply or an upload. */
#ifndef PNL_CODECS_COMMAND_H
#define PNL_CODECS_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PNL_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Who sends a message, or who is at fault. */
enum pnl_side { PNL_HOST, PNL_PANEL };

enum pnl_evidence {
    PNL_DOCUMENTED, /* this panel's manual; only this can fail a panel */
    PNL_RELATED,    /* the manual of a related panel, or the vendor's driver */
    PNL_ASSUMED,
};

/* The modes that change a field's layout. A codec may use the bits from PNL_MODE_OWN up. */
enum { PNL_MODE_WIDE = 1, PNL_MODE_SWAPPED = 2, PNL_MODE_OWN = 4 };

enum pnl_field_kind {
    PNL_FIELD_SCALAR,
    PNL_FIELD_FIXED,  /* always `least`; tells apart rows that share an opcode */
    PNL_FIELD_COUNT,  /* the number of items in the list that follows */
    PNL_FIELD_SIZE,   /* the number of bytes in that list */
    PNL_FIELD_FACTOR, /* the list that follows has the product of these as its number of items */
    PNL_FIELD_LIST,   /* items, to the end of the body */
    PNL_FIELD_STRING, /* bytes, ended by a zero that is no item */
};

enum pnl_field_flag {
    PNL_DECIMAL = 0,
    PNL_HEX = 1,
    PNL_TEXT = 2,
    PNL_SIGNED = 4,
    PNL_LOW_FIRST = 8,
    PNL_WIDENS = 16, /* one unsigned byte, except in PNL_MODE_WIDE */
    PNL_SWAPS = 32,  /* low byte first in PNL_MODE_SWAPPED */
    PNL_MAY_BE_EMPTY = 64,
    PNL_OPTIONAL = 128, /* defaults to `least` */
};

/* Values go high byte first unless a flag says otherwise. */
struct pnl_field {
    const char *name;
    enum pnl_field_kind kind;
    uint8_t width;
    uint8_t flags;
    uint32_t least;
    uint32_t most;
    uint8_t group;      /* if set, a list's items come this many at a time */
    uint8_t most_items; /* if set */
};

#define PNL_FIELD(name_, kind_, width_, flags_, least_, most_)                                     \
    {                                                                                              \
        .name = (name_), .kind = PNL_FIELD_##kind_, .width = (width_), .flags = (flags_),          \
        .least = (least_), .most = (most_)                                                         \
    }

/* A form says how one value is encoded in bytes. */
struct pnl_form {
    uint8_t width;
    bool is_low_first;
};

enum pnl_opcode_kind {
    PNL_HAS_OPCODE,
    PNL_NO_OPCODE,      /* the body starts with the first field */
    PNL_UNKNOWN_OPCODE, /* the manual names the command and gives no more */
};

enum { PNL_MAX_FIELDS = 9, PNL_MAX_REFUSALS = 4 };

struct pnl_command {
    const char *name;
    enum pnl_side sender;
    enum pnl_opcode_kind opcode_kind;
    uint8_t opcode;
    bool is_unsupported;
    bool is_upload;                          /* when sent unasked, it reports a touch or a key */
    uint32_t extra_ms;                       /* how much longer than others it may take to answer */
    struct pnl_field fields[PNL_MAX_FIELDS]; /* those in use have a name */
    const struct pnl_command *reply;
    const struct pnl_command *refusals[PNL_MAX_REFUSALS]; /* error replies, in place of `reply` */
    /* For a read, this is the command that writes the fields of its reply back. */
    const struct pnl_command *restored_by;
    const char *section;
    enum pnl_evidence evidence;
    const char *summary;
};

static inline struct pnl_form pnl_form_of(uint8_t width, uint8_t flags, uint8_t mode)
{
    bool is_narrow = flags & PNL_WIDENS && !(mode & PNL_MODE_WIDE);
    bool is_swapped = flags & PNL_SWAPS && mode & PNL_MODE_SWAPPED;
    return (struct pnl_form){is_narrow ? 1 : width, flags & PNL_LOW_FIRST || is_swapped};
}

static inline struct pnl_form pnl_field_form(const struct pnl_field *field, uint8_t mode)
{
    return pnl_form_of(field->width, field->flags, mode);
}

static inline bool pnl_field_has_items(const struct pnl_field *field)
{
    return field->kind == PNL_FIELD_LIST || field->kind == PNL_FIELD_STRING;
}

size_t pnl_command_field_count(const struct pnl_command *command);
/* The head of a body is its opcode and fixed-length fields, and the tail is its list or string.
 * This returns the offset of field `index` in the body, counting the opcode. */
size_t pnl_command_field_offset(const struct pnl_command *command, size_t index, uint8_t mode);
/* Returns the length of the head. */
size_t pnl_command_head_length(const struct pnl_command *command, uint8_t mode);
bool pnl_command_depends_on_mode(const struct pnl_command *command);
/* Returns the command's list or string field, or NULL. */
const struct pnl_field *pnl_command_tail(const struct pnl_command *command);
/* Returns how many items the count fields of a complete head announce, or UINT64_MAX if the command
 * has no count field. */
uint64_t pnl_command_announced(const struct pnl_command *command, const uint8_t *body,
                               uint8_t mode);
bool pnl_command_fits(const struct pnl_command *command, const uint8_t *body, size_t length,
                      uint8_t mode);
/* Returns the first field whose value is out of range, or NULL. The head must be complete. */
const struct pnl_field *pnl_command_outlier(const struct pnl_command *command, const uint8_t *body,
                                            size_t length, uint8_t mode, size_t *offset);
bool pnl_command_answers(const struct pnl_command *request, const struct pnl_command *reply);

/* These may use memcpy and memmove, which even a freestanding compiler needs for its own copies. */
static inline void pnl_copy(uint8_t *to, const uint8_t *from, size_t length)
{
    if (length > 0) {
        __builtin_memcpy(to, from, length);
    }
}

static inline uint32_t pnl_load_as(const uint8_t *bytes, struct pnl_form form)
{
    uint32_t value = 0;
    for (size_t i = 0; i < form.width; i++) {
        value = value << 8 | bytes[form.is_low_first ? form.width - 1 - i : i];
    }
    return value;
}

static inline void pnl_store_as(uint8_t *bytes, struct pnl_form form, uint32_t value)
{
    for (size_t i = 0; i < form.width; i++, value >>= 8) {
        bytes[form.is_low_first ? i : form.width - 1 - i] = (uint8_t)value;
    }
}

static inline uint32_t pnl_load(const uint8_t *bytes, size_t width)
{
    return pnl_load_as(bytes, (struct pnl_form){(uint8_t)width, false});
}

static inline void pnl_store(uint8_t *bytes, size_t width, uint32_t value)
{
    pnl_store_as(bytes, (struct pnl_form){(uint8_t)width, false}, value);
}

/* Reads a value of `width` bytes as two's complement. */
int32_t pnl_signed(uint32_t value, size_t width);

const char *pnl_side_name(enum pnl_side side);
const char *pnl_evidence_name(enum pnl_evidence evidence);

#endif
