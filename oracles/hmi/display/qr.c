/* This file draws the QR code display (8.3.16). */
#include "oracles/hmi/display/display.h"

#include <qrencode.h>

/*
 * The manual's sizes, 45 and 73 modules, are QR versions 7 and 14. At error correction level L they
 * hold exactly as many bytes as it says.
 */
enum { SMALL_VERSION = 7, SMALL_BYTES = 154, LARGE_VERSION = 14, LARGE_BYTES = 458 };

static size_t length_of(const uint8_t *bytes)
{
    size_t length = 0;
    while (length < LARGE_BYTES &&
           !(bytes[length] == bytes[length + 1] && (bytes[length] == 0 || bytes[length] == 0xFF))) {
        length++;
    }
    return length;
}

void pnl_hmi_draw_qr(struct hmi_view *view, const struct pnl_object *variable)
{
    uint8_t bytes[LARGE_BYTES + 2];
    pnl_hmi_view_bytes(view, uv_field(variable, UV_F_VP), bytes, sizeof bytes);
    size_t length = length_of(bytes);
    pnl_buffer_add(&view->text, bytes, length);
    if (length == 0 || !view->raster->pixels) {
        return;
    }
    QRcode *code = QRcode_encodeData(
        (int)length, bytes, length <= SMALL_BYTES ? SMALL_VERSION : LARGE_VERSION, QR_ECLEVEL_L);
    if (!code) {
        view->text.failed = true;
        return;
    }
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    int size = (int)pnl_earlier(uv_field(variable, UV_F_PIXEL_SIZE), UINT8_MAX);
    bool is_affordable =
        pnl_hmi_afford(view, pnl_box_at(at, size * code->width, size * code->width));
    for (int i = 0; i < code->width * code->width && is_affordable; i++) {
        struct pnl_brush brush = pnl_hmi_brush(code->data[i] & 1 ? 0x0000 : 0xFFFF);
        struct pnl_point corner = {at.x + i % code->width * size, at.y + i / code->width * size};
        pnl_fill(view->raster, pnl_box_at(corner, size, size), &brush);
    }
    QRcode_free(code);
}
