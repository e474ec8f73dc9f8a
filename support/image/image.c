#include "support/image/image.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

bool pnl_image_create(struct pnl_image *image, int64_t width, int64_t height,
                      struct pnl_error *error)
{
    *image = (struct pnl_image){0};
    if (width < 1 || height < 1 || width > PNL_MAX_IMAGE_SIDE || height > PNL_MAX_IMAGE_SIDE) {
        return PNL_FAIL(error, "a picture has 1 to %d pixels a side, not %lldx%lld",
                        PNL_MAX_IMAGE_SIDE, (long long)width, (long long)height);
    }
    uint32_t *pixels = pnl_allocate((size_t)(width * height) * sizeof *pixels);
    if (!pixels) {
        return PNL_NO_MEMORY(error);
    }
    *image = (struct pnl_image){(int)width, (int)height, pixels, false};
    return true;
}

void pnl_image_free(struct pnl_image *image)
{
    free(image->pixels);
    *image = (struct pnl_image){0};
}

uint32_t pnl_rgb(const uint8_t *channels)
{
    return (uint32_t)channels[0] << 16 | (uint32_t)channels[1] << 8 | channels[2];
}

uint32_t pnl_from_rgb565(uint32_t value)
{
    uint32_t red = value >> 11 & 31;
    uint32_t green = value >> 5 & 63;
    uint32_t blue = value & 31;
    return (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | blue << 3 | blue >> 2;
}

uint32_t pnl_to_rgb565(uint32_t pixel)
{
    return (pixel >> 8 & 0xF800) | (pixel >> 5 & 0x07E0) | (pixel >> 3 & 0x1F);
}

void pnl_reduce_to_rgb565(struct pnl_image *image)
{
    uint32_t *pixels = image->pixels;
    for (size_t i = 0, count = pnl_pixel_count(image); i < count; i++) {
        uint32_t kept = pixels[i] & 0xF8FCF8;
        pixels[i] = kept | (kept >> 5 & 0x070007) | (kept >> 6 & 0x000300);
    }
}

int pnl_colour_distance(uint32_t one, uint32_t other)
{
    int most = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        int distance = abs((int)(one >> shift & 0xFF) - (int)(other >> shift & 0xFF));
        most = distance > most ? distance : most;
    }
    return most;
}

bool pnl_image_decode(struct pnl_image *image, const void *bytes, size_t length,
                      struct pnl_error *error)
{
    static const struct {
        const char *mark;
        bool (*decode)(struct pnl_image *, const uint8_t *, size_t, struct pnl_error *);
    } formats[] = {
        {"\x89PNG", pnl_decode_png}, {"\xFF\xD8", pnl_decode_jpeg}, {"BM", pnl_decode_bmp}};
    *image = (struct pnl_image){0};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        size_t mark_length = strlen(formats[i].mark);
        if (length >= mark_length && memcmp(bytes, formats[i].mark, mark_length) == 0) {
            if (formats[i].decode(image, bytes, length, error)) {
                return true;
            }
            pnl_image_free(image);
            return false;
        }
    }
    return PNL_FAIL(error, "it is not a PNG, JPEG or BMP picture");
}
