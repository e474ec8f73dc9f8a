/* These functions read and write whole files. The path "-" means standard input or output. */
#ifndef PNL_SUPPORT_FILE_H
#define PNL_SUPPORT_FILE_H

#include "support/buffer.h"

#include <limits.h>
#include <stdio.h>

/* A replacement is a temporary file that is renamed over its destination once it is complete. A
 * device or a pipe is written directly instead. */
struct pnl_replacement {
    FILE *file; /* the caller closes it; NULL on an error, with errno set */
    char destination[PATH_MAX];
    char temporary[PATH_MAX + 32]; /* empty if written directly */
};

void pnl_replacement_open(struct pnl_replacement *replacement, const char *path);
/* Moves the file into place if `is_sound`, and otherwise removes it. Returns true only if it is in
 * place. Preserves errno. */
bool pnl_replacement_end(struct pnl_replacement *replacement, bool is_sound);

bool pnl_read_file(const char *path, size_t limit_mib, struct pnl_buffer *contents,
                   struct pnl_error *error);
bool pnl_read_stream(FILE *file, const char *name, size_t limit_mib, struct pnl_buffer *contents,
                     struct pnl_error *error);
/* Checks an output path in advance, so that a long job can fail before it starts. */
bool pnl_check_writable(const char *path, struct pnl_error *error);
/* Replaces an existing file only when the new one is complete, and never after memory has run
 * out. */
bool pnl_write_file(const char *path, const struct pnl_buffer *contents, struct pnl_error *error);
/* Returns true if the path exists and is not a folder. */
bool pnl_is_file(const char *path);
bool pnl_same_file(const char *left, const char *right);

#endif
