/* Whole files in and out. The path "-" is standard input or output. */
#ifndef PNL_SUPPORT_FILE_H
#define PNL_SUPPORT_FILE_H

#include "support/buffer.h"

#include <limits.h>
#include <stdio.h>

/* A new file beside the one that it is to replace; or a device or pipe itself. */
struct pnl_replacement {
    FILE *file; /* NULL on an error, with errno set; its user closes it */
    char destination[PATH_MAX];
    char temporary[PATH_MAX + 32]; /* empty if nothing is replaced */
};

void pnl_replacement_open(struct pnl_replacement *replacement, const char *path);
/* Puts it in place if it is sound, and else removes it. False unless it is in place. Keeps errno.
 */
bool pnl_replacement_end(struct pnl_replacement *replacement, bool is_sound);

bool pnl_read_file(const char *path, size_t limit_mib, struct pnl_buffer *contents,
                   struct pnl_error *error);
bool pnl_read_stream(FILE *file, const char *name, size_t limit_mib, struct pnl_buffer *contents,
                     struct pnl_error *error);
/* Lets a long job fail before it starts. */
bool pnl_check_writable(const char *path, struct pnl_error *error);
/* An earlier file is replaced only once the new one is complete, and not once memory has run out.
 */
bool pnl_write_file(const char *path, const struct pnl_buffer *contents, struct pnl_error *error);
/* Whether it exists, and is no folder. */
bool pnl_is_file(const char *path);
bool pnl_same_file(const char *left, const char *right);

#endif
