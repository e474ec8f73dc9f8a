/* This file draws placeholders where a panel's own picture is not known. */
#include "oracles/raster/raster.h"

enum { MARGIN = 4, CROSS_INSET = 20, CROSS_ARM = 10 };

static const struct pnl_brush paper = {0x606080, PNL_OPAQUE, PNL_UNSEEN};
static const struct pnl_brush ink = {0xFFFFFF, PNL_OPAQUE, PNL_UNSEEN};

void pnl_label(struct pnl_image *raster, struct pnl_box box, const char *text)
{
    struct pnl_character character = {.width = 8, .height = 16, .ink = &ink};
    struct pnl_point corner = {box.left + MARGIN, box.top + MARGIN};
    for (; *text; text++) {
        if (*text == '\n' || corner.x + character.width > box.right) {
            corner = (struct pnl_point){box.left + MARGIN, corner.y + character.height};
        }
        if (corner.x + character.width > box.right || corner.y + character.height > box.bottom) {
            return;
        }
        character.code = (uint8_t)*text;
        corner = *text == '\n' ? corner : pnl_character(raster, corner, &character);
    }
}

void pnl_missing_picture(struct pnl_image *raster, struct pnl_box box, const char *label)
{
    pnl_doubt(raster, (struct pnl_box){box.left, box.top, PNL_FAR, PNL_FAR}, PNL_UNSEEN);
    pnl_fill(raster, box, &paper);
    pnl_outline(raster, box, &ink);
    pnl_label(raster, box, label);
}

void pnl_calibration_cross(struct pnl_image *raster, uint32_t corner, uint32_t colour)
{
    struct pnl_brush brush = {colour, PNL_OPAQUE, PNL_UNFIXED};
    int x = corner % 4 == 1 || corner % 4 == 2 ? raster->width - CROSS_INSET : CROSS_INSET;
    int y = corner % 4 >= 2 ? raster->height - CROSS_INSET : CROSS_INSET;
    pnl_doubt(raster, pnl_box_of(raster), PNL_UNSEEN);
    pnl_fill(raster, (struct pnl_box){x - CROSS_ARM, y, x + CROSS_ARM, y}, &brush);
    pnl_fill(raster, (struct pnl_box){x, y - CROSS_ARM, x, y + CROSS_ARM}, &brush);
}
