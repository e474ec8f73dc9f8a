#include "support/embedded.h"

#include <string.h>

const struct pnl_embedded_file *pnl_embedded_file(const char *path)
{
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        if (strcmp(pnl_embedded_files[i].path, path) == 0) {
            return &pnl_embedded_files[i];
        }
    }
    return NULL;
}
