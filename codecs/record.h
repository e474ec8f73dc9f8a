/* Records of fixed layout, which describe the objects on a panel's screens. */
#ifndef PNL_CODECS_RECORD_H
#define PNL_CODECS_RECORD_H

#include "codecs/command.h"

enum { PNL_MAX_RECORD = 64, PNL_MAX_MARKS = 4, PNL_MAX_RECORD_FIELDS = 24 };

enum pnl_record_flag {
    /* PNL_HEX, PNL_TEXT and PNL_SIGNED apply too. */
    PNL_REQUIRED = 16,
    PNL_COUNTS_NEXT = 32, /* unless it is given, it is the length of the text after it */
};

/* Values go high byte first. */
struct pnl_record_field {
    uint8_t id;
    uint8_t offset;
    uint8_t width; /* 0 past the last field */
    uint8_t count;
    uint8_t flags;
    uint8_t gap; /* between its items */
    uint16_t initial;
    /* If any is set, a value must be the initial one, or in one of these. */
    struct {
        uint16_t least;
        uint16_t most;
    } ranges[3];
};

struct pnl_record {
    const char *name;
    const char *section;
    const char *summary;
    uint8_t length; /* in its file; a field beyond it says where in the file it goes */
    struct pnl_mark {
        uint8_t offset;
        uint8_t value;
    } marks[PNL_MAX_MARKS]; /* fixed bytes, up to one that is all zero */
    struct pnl_record_field fields[PNL_MAX_RECORD_FIELDS];
};

struct pnl_record_table {
    const struct pnl_record *records;
    size_t count;
    const char *const *field_names; /* by id */
};

struct pnl_object {
    const struct pnl_record *kind;
    uint32_t place; /* its offset in its file */
    uint8_t bytes[PNL_MAX_RECORD];
};

/* Sets the marks, and each field's initial value. */
void pnl_object_init(struct pnl_object *object, const struct pnl_record *kind);
/* The first mark that these bytes, a whole record's worth, lack; or NULL. */
const struct pnl_mark *pnl_record_missing_mark(const struct pnl_record *kind, const uint8_t *bytes);
/* NULL if it has none with this id. */
const struct pnl_record_field *pnl_record_field(const struct pnl_record *kind, unsigned id);
size_t pnl_record_item_offset(const struct pnl_record_field *field, size_t item);
uint32_t pnl_object_load(const struct pnl_object *object, const struct pnl_record_field *field,
                         size_t item);
void pnl_object_store(struct pnl_object *object, const struct pnl_record_field *field, size_t item,
                      uint32_t value);
/* The first field with a value outside its ranges, or NULL. */
const struct pnl_record_field *pnl_object_outlier(const struct pnl_object *object);

#endif
