#include "support/image/image.h"

#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

struct escape {
    struct jpeg_error_mgr manager;
    jmp_buf point;
    struct pnl_error *error;
};

static void give_up(j_common_ptr jpeg)
{
    struct escape *escape = (struct escape *)jpeg->err;
    char text[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, text);
    pnl_error_set(escape->error, "damaged or unusual JPEG: %s", text);
    longjmp(escape->point, 1);
}

/* For a truncated or corrupt file, libjpeg only warns and invents the missing pixels. So most
 * warnings are treated as errors. */
static void take_message(j_common_ptr jpeg, int level)
{
    int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR) {
        give_up(jpeg);
    }
}

static bool read_pixels(struct jpeg_decompress_struct *jpeg, struct pnl_image *image,
                        struct pnl_error *error)
{
    jpeg_read_header(jpeg, TRUE);
    if (!pnl_image_create(image, jpeg->image_width, jpeg->image_height, error)) {
        return false;
    }
    image->is_lossy = true;
    jpeg->out_color_space = JCS_RGB;
    jpeg_start_decompress(jpeg);
    for (int y = 0; y < image->height; y++) {
        uint8_t line[3 * PNL_MAX_IMAGE_SIDE];
        JSAMPROW row = line;
        jpeg_read_scanlines(jpeg, &row, 1);
        for (int x = 0; x < image->width; x++) {
            *pnl_pixel_at(image, x, y) = pnl_rgb(line + 3 * (size_t)x);
        }
    }
    return true;
}

bool pnl_decode_jpeg(struct pnl_image *image, const uint8_t *bytes, size_t length,
                     struct pnl_error *error)
{
    struct escape escape = {.error = error};
    struct jpeg_decompress_struct jpeg = {.err = jpeg_std_error(&escape.manager)};
    escape.manager.error_exit = give_up;
    escape.manager.emit_message = take_message;
    if (setjmp(escape.point) != 0) {
        jpeg_destroy_decompress(&jpeg);
        return false;
    }
    jpeg_create_decompress(&jpeg);
    jpeg_mem_src(&jpeg, bytes, length);
    bool ok = read_pixels(&jpeg, image, error);
    jpeg_destroy_decompress(&jpeg);
    return ok;
}
