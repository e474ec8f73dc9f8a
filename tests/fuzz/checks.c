/* These are the checks that several targets share. */
#include "tests/fuzz/target.h"

#include "oracles/raster/raster.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

bool fuzz_same_bytes(const struct pnl_buffer *one, const struct pnl_buffer *other)
{
    return one->length == other->length &&
           memcmp(pnl_buffer_text(one), pnl_buffer_text(other), one->length) == 0;
}

bool fuzz_exact_pixels_agree(const struct pnl_image *expected, const struct pnl_image *actual)
{
    if (expected->width != actual->width || expected->height != actual->height) {
        return false;
    }
    uint32_t differences = 0;
    for (size_t i = 0, count = pnl_pixel_count(actual); i < count; i++) {
        uint32_t pixel = expected->pixels[i];
        differences |= pixel <= PNL_RGB_MASK ? (pixel ^ actual->pixels[i]) & PNL_RGB_MASK : 0;
    }
    return differences == 0;
}

void fuzz_require_place(const struct pnl_error *error, const char *name, struct fuzz_input text)
{
    size_t most_lines = 1;
    for (size_t i = 0; i < text.length; i++) {
        most_lines += text.bytes[i] == '\n' || text.bytes[i] == '\r';
    }
    const char *after = error->text + strlen(name);
    fuzz_require(strncmp(error->text, name, strlen(name)) == 0 && *after == ':', error->text);
    char *end = NULL;
    unsigned long line = strtoul(after + 1, &end, 10);
    fuzz_require(line >= 1 && line <= most_lines && strncmp(end, ": ", 2) == 0 && end[2] != '\0',
                 error->text);
}

const char *fuzz_file_of(const void *contents, size_t length)
{
    static int file = -1;
    static char path[32];
    if (file < 0) {
        file = memfd_create("input", MFD_CLOEXEC);
        snprintf(path, sizeof path, "/proc/self/fd/%d", file);
    }
    fuzz_require(ftruncate(file, (off_t)length) == 0 &&
                     (length == 0 || pwrite(file, contents, length, 0) == (ssize_t)length),
                 "a file in memory can be written");
    return path;
}
