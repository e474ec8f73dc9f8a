/* This file handles Windows bitmaps of 1 to 32 bits a pixel, without run-length compression. */
#include "support/image/image.h"

#include <stdlib.h>

enum {
    FILE_HEADER = 14,
    INFO_HEADER = 40,
    HEADERS = FILE_HEADER + INFO_HEADER,
    PLAIN = 0,
    BIT_FIELDS = 3,
};

struct layout {
    unsigned depth;
    uint32_t masks[3];
    const uint8_t *palette;
    size_t palette_count;
    bool is_rgb; /* a byte for each channel, so the masks need no scaling */
};

static uint32_t load(const uint8_t *bytes, size_t width)
{
    uint32_t value = 0;
    while (width-- > 0) {
        value = value << 8 | bytes[width];
    }
    return value;
}

static void add(struct pnl_buffer *out, size_t value, size_t width)
{
    uint8_t bytes[] = {(uint8_t)value, (uint8_t)(value >> 8), (uint8_t)(value >> 16),
                       (uint8_t)(value >> 24)};
    pnl_buffer_add(out, bytes, width);
}

static size_t row_length(int width, unsigned depth)
{
    return ((size_t)width * depth + 31) / 32 * 4;
}

static uint32_t pixel_of(const struct layout *layout, const uint8_t *row, size_t x)
{
    size_t bit = x * layout->depth;
    if (layout->depth <= 8) {
        size_t index =
            (unsigned)row[bit / 8] >> (8 - layout->depth - bit % 8) & ((1U << layout->depth) - 1);
        return index < layout->palette_count ? load(layout->palette + 4 * index, 3) : 0;
    }
    uint32_t value = load(row + bit / 8, layout->depth / 8);
    if (layout->is_rgb) {
        return value & PNL_RGB_MASK;
    }
    uint32_t rgb = 0;
    for (size_t i = 0; i < 3; i++) {
        uint64_t mask = layout->masks[i];
        rgb = rgb << 8 | (mask == 0 ? 0 : (uint32_t)(((value & mask) * 255 + mask / 2) / mask));
    }
    return rgb;
}

static bool read_layout(struct layout *layout, const uint8_t *bytes, size_t pixels_at,
                        struct pnl_error *error)
{
    size_t palette_at = FILE_HEADER + (size_t)load(bytes + FILE_HEADER, 4);
    uint32_t compression = load(bytes + 30, 4);
    unsigned depth = load(bytes + 28, 2);
    if (palette_at < HEADERS || palette_at > pixels_at ||
        (compression == BIT_FIELDS && pixels_at < HEADERS + 12)) {
        return PNL_FAIL(error, "damaged BMP, or one from OS/2: its header has the wrong size");
    }
    if (compression != PLAIN && compression != BIT_FIELDS) {
        return PNL_FAIL(error, "a compressed BMP cannot be read; save it without RLE");
    }
    if (depth != 1 && depth != 4 && depth != 8 && depth != 16 && depth != 24 && depth != 32) {
        return PNL_FAIL(error, "damaged BMP: it says %u bits a pixel", depth);
    }
    *layout = (struct layout){depth, {0}, bytes + palette_at, (pixels_at - palette_at) / 4, false};
    for (size_t i = 0; i < 3; i++) {
        uint32_t plain = depth == 16 ? 0x7C00U >> 5 * i : 0xFF0000U >> 8 * i;
        layout->masks[i] = compression == BIT_FIELDS ? load(bytes + HEADERS + 4 * i, 4) : plain;
    }
    layout->is_rgb = depth >= 24 && compression == PLAIN;
    return true;
}

bool pnl_decode_bmp(struct pnl_image *image, const uint8_t *bytes, size_t length,
                    struct pnl_error *error)
{
    size_t pixels_at = length < HEADERS ? SIZE_MAX : load(bytes + 10, 4);
    if (pixels_at > length) {
        return PNL_FAIL(error, "the BMP is cut off in its header");
    }
    struct layout layout;
    int64_t height = (int32_t)load(bytes + 22, 4);
    if (!read_layout(&layout, bytes, pixels_at, error) ||
        !pnl_image_create(image, (int32_t)load(bytes + 18, 4), llabs(height), error)) {
        return false;
    }
    size_t stride = row_length(image->width, layout.depth);
    if (stride * (size_t)image->height > length - pixels_at) {
        return PNL_FAIL(error, "the BMP is cut off: %dx%d pixels need %zu bytes, and it has %zu",
                        image->width, image->height, stride * (size_t)image->height,
                        length - pixels_at);
    }
    for (int y = 0; y < image->height; y++) {
        const uint8_t *row =
            bytes + pixels_at + stride * (size_t)(height < 0 ? y : image->height - 1 - y);
        for (int x = 0; x < image->width; x++) {
            *pnl_pixel_at(image, x, y) = pixel_of(&layout, row, (size_t)x);
        }
    }
    return true;
}

void pnl_encode_bmp(struct pnl_buffer *out, const struct pnl_image *image)
{
    size_t stride = row_length(image->width, 24);
    size_t size = stride * (size_t)image->height;
    size_t planes_and_depth = 1 | 24 << 16;
    const size_t words[(HEADERS - 2) / 4] = {
        HEADERS + size,   0,     HEADERS, INFO_HEADER, (size_t)image->width, (size_t)image->height,
        planes_and_depth, PLAIN, size};
    pnl_buffer_add(out, "BM", 2);
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        add(out, words[i], 4);
    }
    uint8_t row[3 * PNL_MAX_IMAGE_SIDE] = {0};
    for (int y = image->height - 1; y >= 0; y--) {
        for (int i = 0; i < 3 * image->width; i++) {
            row[i] = (uint8_t)(*pnl_pixel_at(image, i / 3, y) >> 8 * (i % 3));
        }
        pnl_buffer_add(out, row, stride);
    }
}
