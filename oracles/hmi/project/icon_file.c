/* This file reads an icon library, which is an index of 256 KiB followed by the pixels. */
#include "oracles/hmi/project/project.h"

#include <string.h>
#include <strings.h>

enum { WIDTH_AT, HEIGHT_AT, ADDRESS_AT, CLEAR_COLOUR_AT = 6, ENTRY = 8 };
enum { ENTRIES = HMI_LIBRARY_BYTES / ENTRY };

bool pnl_hmi_check_icons(const struct pnl_buffer *file, struct pnl_error *error)
{
    const uint8_t *bytes = file->data;
    if (file->length >= ENTRY && memcmp(bytes, "\0\0\1\0", 4) == 0) {
        return PNL_FAIL(error, "this is a Windows icon, not a panel's icon library");
    }
    if (file->length < HMI_LIBRARY_BYTES) {
        return PNL_FAIL(error, "the file is cut off: an icon library's index alone has 256 KiB");
    }
    for (size_t i = 0; i < ENTRIES; i++, bytes += ENTRY) {
        uint64_t start = 2 * (uint64_t)pnl_load(bytes + ADDRESS_AT, 4);
        uint64_t size = UINT64_C(2) * bytes[WIDTH_AT] * bytes[HEIGHT_AT];
        if (size > 0 && (start < HMI_LIBRARY_BYTES || start + size > file->length)) {
            return PNL_FAIL(error,
                            "byte 0x%zX: the pixels of icon %zu are not in the file, which is "
                            "damaged or cut off",
                            i * ENTRY, i);
        }
    }
    return true;
}

bool pnl_hmi_icon(const struct hmi_project *project, uint32_t library, uint32_t number,
                  struct hmi_icon *icon)
{
    const struct pnl_project_file *file =
        project && library < HMI_LIBRARIES ? project->libraries[library] : NULL;
    *icon = (struct hmi_icon){0};
    if (!file || strcasecmp(strrchr(file->path, '.'), ".ico") != 0) {
        return false;
    }
    const uint8_t *bytes = file->contents.data;
    const uint8_t *entry = number < ENTRIES ? bytes + (size_t)number * ENTRY : NULL;
    if (entry && entry[WIDTH_AT] > 0 && entry[HEIGHT_AT] > 0) {
        *icon = (struct hmi_icon){entry[WIDTH_AT], entry[HEIGHT_AT],
                                  (uint16_t)pnl_load(entry + CLEAR_COLOUR_AT, 2),
                                  bytes + 2 * (size_t)pnl_load(entry + ADDRESS_AT, 4)};
    }
    return true;
}
