#include "support/image/image.h"

#include "support/file.h"
#include "support/memory.h"

#include <endian.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

struct source {
    const uint8_t *bytes;
    size_t left;
};

static void read_source(png_structp png, png_bytep out, size_t length)
{
    struct source *source = png_get_io_ptr(png);
    if (length > source->left) {
        png_error(png, "it is cut off");
    }
    memcpy(out, source->bytes, length);
    *source = (struct source){source->bytes + length, source->left - length};
}

static void give_up(png_structp png, png_const_charp cause)
{
    pnl_error_set(png_get_error_ptr(png), "damaged PNG: %s", cause);
    png_longjmp(png, 1);
}

static void ignore_warning(png_structp png, png_const_charp cause)
{
    (void)png, (void)cause;
}

/* Reads the samples as they are stored. libpng's simplified API would apply gamma correction. */
static bool read_pixels(png_structp png, png_infop info, struct pnl_image *image,
                        struct pnl_error *error)
{
    png_read_info(png, info);
    if (!pnl_image_create(image, png_get_image_width(png, info), png_get_image_height(png, info),
                          error)) {
        return false;
    }
    png_set_expand(png);
    png_set_scale_16(png);
    png_set_gray_to_rgb(png);
    png_set_add_alpha(png, 0xFF, PNG_FILLER_AFTER);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    for (int row = 0; row < passes * image->height; row++) {
        png_read_row(png, (png_bytep)pnl_pixel_at(image, 0, row % image->height), NULL);
    }
    uint32_t *pixels = image->pixels;
    for (size_t i = 0, count = pnl_pixel_count(image); i < count; i++) {
        uint32_t rgba = be32toh(pixels[i]);
        pixels[i] = (rgba & 0xFF) < 128 ? PNL_CLEAR_PIXEL : rgba >> 8;
    }
    return true;
}

bool pnl_decode_png(struct pnl_image *image, const uint8_t *bytes, size_t length,
                    struct pnl_error *error)
{
    struct source source = {bytes, length};
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, give_up, ignore_warning);
    png_infop info = png_create_info_struct(png);
    volatile bool ok = false;
    if (!info) {
        pnl_error_set(error, "out of memory");
    } else if (setjmp(png_jmpbuf(png)) == 0) {
        png_set_read_fn(png, &source, read_source);
        ok = read_pixels(png, info, image, error);
    }
    png_destroy_read_struct(&png, &info, NULL);
    return ok;
}

/* `samples` is NULL if there was no memory for it. */
static void append_png(struct pnl_buffer *out, png_image png, const uint8_t *samples,
                       const uint8_t *palette)
{
    png_alloc_size_t length = PNG_IMAGE_PNG_SIZE_MAX(png);
    uint8_t *file = pnl_reallocate(NULL, length);
    if (samples && file && png_image_write_to_memory(&png, file, &length, 0, samples, 0, palette)) {
        pnl_buffer_add(out, file, length);
    } else {
        out->failed = true;
    }
    free(file);
}

void pnl_encode_png(struct pnl_buffer *out, const struct pnl_image *image)
{
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = (png_uint_32)image->width,
                     .height = (png_uint_32)image->height,
                     .format = PNG_FORMAT_RGB};
    uint8_t *rgb = pnl_reallocate(NULL, 3 * pnl_pixel_count(image));
    for (size_t i = 0; rgb && i < 3 * pnl_pixel_count(image); i++) {
        rgb[i] = (uint8_t)(image->pixels[i / 3] >> (16 - 8 * (i % 3)));
    }
    append_png(out, png, rgb, NULL);
    free(rgb);
}

void pnl_encode_black_png(struct pnl_buffer *out, uint32_t width, uint32_t height)
{
    static const uint8_t black[3] = {0};
    png_image png = {.version = PNG_IMAGE_VERSION,
                     .width = width,
                     .height = height,
                     .format = PNG_FORMAT_RGB_COLORMAP,
                     .colormap_entries = 1};
    uint8_t *indexes = pnl_allocate((size_t)width * height);
    append_png(out, png, indexes, black);
    free(indexes);
}

bool pnl_save_png(const char *path, const struct pnl_image *image, struct pnl_error *error)
{
    struct pnl_buffer contents = {0};
    pnl_encode_png(&contents, image);
    bool ok = pnl_write_file(path, &contents, error);
    pnl_buffer_free(&contents);
    return ok;
}
