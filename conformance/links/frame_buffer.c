#include "conformance/links/frame_buffer.h"

#include <strings.h>

static const char *const names[] = {[PNL_FRAME_RGB888] = "rgb888",
                                    [PNL_FRAME_RGB565LE] = "rgb565le",
                                    [PNL_FRAME_RGB565BE] = "rgb565be"};

const char *pnl_frame_format_name(enum pnl_frame_format format)
{
    return names[format];
}

bool pnl_frame_format_parse(const char *name, enum pnl_frame_format *format,
                            struct pnl_error *error)
{
    for (*format = PNL_FRAME_RGB888; *format <= PNL_FRAME_RGB565BE; ++*format) {
        if (strcasecmp(name, names[*format]) == 0) {
            return true;
        }
    }
    return PNL_FAIL(error, "the pixel format is rgb888, rgb565le or rgb565be, not '%.40s'", name);
}

bool pnl_frame_shape_check(struct pnl_frame_shape shape, struct pnl_error *error)
{
    if (shape.format > PNL_FRAME_RGB565BE) {
        return PNL_FAIL(error, "there is no pixel format %u", (unsigned)shape.format);
    }
    return (shape.width >= 1 && shape.width <= PNL_MAX_IMAGE_SIDE && shape.height >= 1 &&
            shape.height <= PNL_MAX_IMAGE_SIDE) ||
           PNL_FAIL(error, "a screen has 1 to %d pixels each way, not %ux%u", PNL_MAX_IMAGE_SIDE,
                    shape.width, shape.height);
}

size_t pnl_frame_length(struct pnl_frame_shape shape)
{
    return (size_t)shape.width * shape.height * (shape.format == PNL_FRAME_RGB888 ? 3 : 2);
}

bool pnl_frame_decode(struct pnl_image *image, struct pnl_frame_shape shape, const uint8_t *bytes,
                      struct pnl_error *error)
{
    if (!pnl_image_create(image, shape.width, shape.height, error)) {
        return false;
    }
    uint32_t *pixel = image->pixels;
    const uint32_t *end = pixel + pnl_pixel_count(image);
    size_t high = shape.format == PNL_FRAME_RGB565LE;
    if (shape.format == PNL_FRAME_RGB888) {
        for (; pixel < end; bytes += 3) {
            *pixel++ = (uint32_t)bytes[0] << 16 | (uint32_t)bytes[1] << 8 | bytes[2];
        }
    } else {
        for (; pixel < end; bytes += 2) {
            *pixel++ = pnl_from_rgb565((uint32_t)bytes[high] << 8 | bytes[!high]);
        }
    }
    return true;
}

void pnl_frame_encode(uint8_t *bytes, const struct pnl_image *image)
{
    const uint32_t *end = image->pixels + pnl_pixel_count(image);
    for (const uint32_t *pixel = image->pixels; pixel < end; pixel++) {
        uint32_t colour = *pixel;
        *bytes++ = (uint8_t)(colour >> 16);
        *bytes++ = (uint8_t)(colour >> 8);
        *bytes++ = (uint8_t)colour;
    }
}
