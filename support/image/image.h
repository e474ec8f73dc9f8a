/* An image is a picture in memory. These functions also read and write picture files. */
#ifndef PNL_SUPPORT_IMAGE_IMAGE_H
#define PNL_SUPPORT_IMAGE_IMAGE_H

#include "support/buffer.h"

enum { PNL_MAX_IMAGE_SIDE = 4096 };

#define PNL_RGB_MASK UINT32_C(0xFFFFFF)
/* This marks a decoded pixel that is more than half transparent. */
#define PNL_CLEAR_PIXEL UINT32_C(0xFF000000)

/* A zeroed struct is an empty image. */
struct pnl_image {
    int width;
    int height;
    uint32_t *pixels; /* 0xRRGGBB, row by row from the top; the high byte is for the owner's use */
    bool is_lossy;    /* from a lossy format, so decoders may disagree on its pixels */
};

/* Creates a black image. Fails if a side is longer than PNL_MAX_IMAGE_SIDE. */
bool pnl_image_create(struct pnl_image *image, int64_t width, int64_t height,
                      struct pnl_error *error);
void pnl_image_free(struct pnl_image *image);

static inline uint32_t *pnl_pixel_at(const struct pnl_image *image, int x, int y)
{
    return &image->pixels[(size_t)y * (size_t)image->width + (size_t)x];
}

static inline size_t pnl_pixel_count(const struct pnl_image *image)
{
    return (size_t)image->width * (size_t)image->height;
}

uint32_t pnl_rgb(const uint8_t *channels);
/* Widens each channel so that its full value becomes FF. */
uint32_t pnl_from_rgb565(uint32_t value);
uint32_t pnl_to_rgb565(uint32_t pixel);
void pnl_reduce_to_rgb565(struct pnl_image *image);
/* Returns the largest difference between the two colours in any one channel. */
int pnl_colour_distance(uint32_t one, uint32_t other);

/* Tells PNG, JPEG and BMP apart by their contents. On failure `image` is empty. */
bool pnl_image_decode(struct pnl_image *image, const void *bytes, size_t length,
                      struct pnl_error *error);
bool pnl_decode_png(struct pnl_image *image, const uint8_t *bytes, size_t length,
                    struct pnl_error *error);
bool pnl_decode_jpeg(struct pnl_image *image, const uint8_t *bytes, size_t length,
                     struct pnl_error *error);
bool pnl_decode_bmp(struct pnl_image *image, const uint8_t *bytes, size_t length,
                    struct pnl_error *error);

/* Both append an image file with 8 bits a channel and no transparency. */
void pnl_encode_png(struct pnl_buffer *out, const struct pnl_image *image);
void pnl_encode_bmp(struct pnl_buffer *out, const struct pnl_image *image);
/* Appends a PNG that is all black. It has one bit a pixel, so it is quick to make. */
void pnl_encode_black_png(struct pnl_buffer *out, uint32_t width, uint32_t height);
bool pnl_save_png(const char *path, const struct pnl_image *image, struct pnl_error *error);

#endif
