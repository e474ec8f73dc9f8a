/* A record is a fixed layout of bytes that describes one object on a panel's screen. */
#ifndef PNL_CODECS_RECORD_H
#define PNL_CODECS_RECORD_H

#include "codecs/command.h"

enum { PNL_MAX_RECORD = 64, PNL_MAX_MARKS = 4, PNL_MAX_RECORD_FIELDS = 24 };

enum pnl_record_flag {
    /* PNL_HEX, PNL_TEXT and PNL_SIGNED apply too. */
    PNL_REQUIRED = 16,
    PNL_COUNTS_NEXT = 32, /* defaults to the length of the text field after it */
};

/* Values go high byte first. */
struct pnl_record_field {
    uint8_t id;
    uint8_t offset;
    uint8_t width; /* 0 marks the end of the fields */
    uint8_t count;
    uint8_t flags;
    uint8_t gap; /* bytes between its items */
    uint16_t initial;
    /* If any range is set, a value must be in one of them, or be the initial value. */
    struct {
        uint16_t least;
        uint16_t most;
    } ranges[3];
};

struct pnl_record {
    const char *name;
    const char *section;
    const char *summary;
    uint8_t length; /* bytes in its file; a field past them gives the record's place in the file */
    struct pnl_mark {
        uint8_t offset;
        uint8_t value;
    } marks[PNL_MAX_MARKS]; /* bytes with fixed values; a zeroed entry ends the list */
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
/* Returns the first mark that `bytes` lacks, or NULL. `bytes` must hold a whole record. */
const struct pnl_mark *pnl_record_missing_mark(const struct pnl_record *kind, const uint8_t *bytes);
/* Returns NULL if the record has no field with this id. */
const struct pnl_record_field *pnl_record_field(const struct pnl_record *kind, unsigned id);
size_t pnl_record_item_offset(const struct pnl_record_field *field, size_t item);
uint32_t pnl_object_load(const struct pnl_object *object, const struct pnl_record_field *field,
                         size_t item);
void pnl_object_store(struct pnl_object *object, const struct pnl_record_field *field, size_t item,
                      uint32_t value);
/* The first field with a value outside its ranges, or NULL. */
const struct pnl_record_field *pnl_object_outlier(const struct pnl_object *object);

#endif
