/* A frame buffer is a screen as raw bytes, row by row from the top left, without padding. */
#ifndef PNL_CONFORMANCE_LINKS_FRAME_BUFFER_H
#define PNL_CONFORMANCE_LINKS_FRAME_BUFFER_H

#include "support/image/image.h"

/* These have the values of pnl_pixel_format in panelcheck/firmware.h. */
enum pnl_frame_format { PNL_FRAME_RGB888, PNL_FRAME_RGB565LE, PNL_FRAME_RGB565BE };

struct pnl_frame_shape {
    uint32_t width;
    uint32_t height;
    enum pnl_frame_format format;
};

const char *pnl_frame_format_name(enum pnl_frame_format format);
bool pnl_frame_format_parse(const char *name, enum pnl_frame_format *format,
                            struct pnl_error *error);
/* Fails for an unknown format, and for a side of 0 or of more than PNL_MAX_IMAGE_SIDE. */
bool pnl_frame_shape_check(struct pnl_frame_shape shape, struct pnl_error *error);
size_t pnl_frame_length(struct pnl_frame_shape shape);

/* Makes an image of a frame buffer. It fails only if memory runs out. */
bool pnl_frame_decode(struct pnl_image *image, struct pnl_frame_shape shape, const uint8_t *bytes,
                      struct pnl_error *error);
/* Writes the image as rgb888, which takes three bytes a pixel. */
void pnl_frame_encode(uint8_t *bytes, const struct pnl_image *image);

#endif
