/* The rows of a protocol's command table. */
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
    PNL_RELATED,    /* a sibling's manual or the vendor's driver */
    PNL_ASSUMED,
};

enum pnl_field_kind {
    PNL_FIELD_SCALAR,
    PNL_FIELD_COUNT, /* the number of items in the list that follows */
    PNL_FIELD_LIST,  /* one or more items, to the end of the body */
};

/* Values go high byte first. */
struct pnl_field {
    const char *name;
    enum pnl_field_kind kind;
    uint8_t width;
    bool prints_as_hex;
    uint32_t least;
    uint32_t most;
};

enum { PNL_MAX_FIELDS = 4 };

struct pnl_command {
    const char *name;
    enum pnl_side sender;
    uint8_t opcode;
    struct pnl_field fields[PNL_MAX_FIELDS]; /* those in use have a name */
    const struct pnl_command *reply;
    /* For a read: the command that writes its reply's fields back. */
    const struct pnl_command *restored_by;
    const char *section;
    enum pnl_evidence evidence;
    const char *summary;
};

size_t pnl_command_field_count(const struct pnl_command *command);
/* The length of the body up to field `index`, opcode included. */
size_t pnl_command_field_offset(const struct pnl_command *command, size_t index);
bool pnl_command_fits(const struct pnl_command *command, const uint8_t *body, size_t length);

uint32_t pnl_load(const uint8_t *bytes, size_t width);
void pnl_store(uint8_t *bytes, size_t width, uint32_t value);

const char *pnl_side_name(enum pnl_side side);
const char *pnl_evidence_name(enum pnl_evidence evidence);

#endif
