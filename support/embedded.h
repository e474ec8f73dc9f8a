/* Embedded files are compiled into the program by cmake/embed.cmake. They are the files of corpus/,
 * the emulator's live view and the dissector. */
#ifndef PNL_SUPPORT_EMBEDDED_H
#define PNL_SUPPORT_EMBEDDED_H

#include <stddef.h>

struct pnl_embedded_file {
    const char *folder; /* the protocol's name */
    const char *path;
    const unsigned char *bytes;
    size_t length;
};

extern const struct pnl_embedded_file pnl_embedded_files[];
extern const size_t pnl_embedded_file_count;

/* Finds a file by its path from the top of the source tree. Returns NULL if there is none. */
const struct pnl_embedded_file *pnl_embedded_file(const char *path);

#endif
