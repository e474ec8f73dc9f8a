/* This function reads a whole folder tree, and passes each entry to a callback. */
#ifndef PNL_SUPPORT_FOLDER_H
#define PNL_SUPPORT_FOLDER_H

#include "support/buffer.h"

enum { PNL_FOLDER_LIMIT_MIB = 512, PNL_FOLDER_LIMIT_ENTRIES = 4096 };

/* `path` is relative to the root, and `contents` is NULL for a folder. The callback may take
 * ownership of the buffer. */
typedef bool pnl_entry_taker(void *context, const char *path, struct pnl_buffer *contents);

/* Visits entries in order of name, each folder before its contents, and skips names that start with
 * a dot. The limits are checked before any file is read. */
bool pnl_read_folder(const char *root, pnl_entry_taker *take, void *context,
                     struct pnl_error *error);

#endif
