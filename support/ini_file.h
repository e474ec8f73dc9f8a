/* These functions read and write INI files. Reading uses inih, and also gives each value's line
 * number and comment. */
#ifndef PNL_SUPPORT_INI_FILE_H
#define PNL_SUPPORT_INI_FILE_H

#include "support/buffer.h"

/* This is inih's default limit. Comment lines may be longer. */
enum { PNL_LONGEST_INI_LINE = 196 };

struct pnl_ini_value {
    const char *section; /* in lower case, like the key; "" before the first */
    const char *key;     /* NULL for the heading of a section */
    const char *value;
    const char *notes; /* the comment lines straight above it, each ending in \n */
    unsigned line;
};

struct pnl_ini_sink {
    bool (*take)(void *context, const struct pnl_ini_value *value, struct pnl_error *error);
    void *context;
};

/* Takes any encoding that pnl_decode_text does. An error starts with "NAME:LINE: ". */
bool pnl_parse_ini(const char *name, const void *bytes, size_t length, struct pnl_ini_sink sink,
                   struct pnl_error *error);
/* Both append whole lines that are safe to read back. A value that is too long is truncated. */
void pnl_add_ini_notes(struct pnl_buffer *out, const char *notes);
void pnl_add_ini_value(struct pnl_buffer *out, const char *key, const char *value);

#endif
