/*
 * This target checks the picture decoders. A file must be refused with a cause, or decode to a
 * picture that survives a round trip through BMP and PNG.
 */
#include "tests/fuzz/target.h"

enum { SMALL = 4096 };

static void check_round_trip(const struct pnl_image *image,
                             void (*encode)(struct pnl_buffer *, const struct pnl_image *))
{
    struct pnl_buffer file = {0};
    struct pnl_image again;
    struct pnl_error error;
    encode(&file, image);
    fuzz_require(pnl_image_decode(&again, file.data, file.length, &error) &&
                     again.width == image->width && again.height == image->height,
                 "the size survives");
    for (size_t i = 0; i < pnl_pixel_count(image); i++) {
        fuzz_require(again.pixels[i] == (image->pixels[i] & PNL_RGB_MASK), "the pixels survive");
    }
    pnl_image_free(&again);
    pnl_buffer_free(&file);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct pnl_image image;
    struct pnl_error error = {""};
    if (!pnl_image_decode(&image, data, size, &error)) {
        fuzz_require(error.text[0] != '\0' && !image.pixels, "a refusal has a cause");
    } else if (pnl_pixel_count(&image) <= SMALL) {
        check_round_trip(&image, pnl_encode_bmp);
        check_round_trip(&image, pnl_encode_png);
    }
    pnl_image_free(&image);
    return 0;
}
