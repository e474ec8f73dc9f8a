/* The pen holds the colours, the alpha and the current position. */
#include "oracles/ezlcd/model.h"

void pnl_ez_reset_pen(struct ez_pen *pen, enum pnl_certainty unread, enum pnl_certainty presumed)
{
    *pen = (struct ez_pen){.ink = {0xFFFFFF, PNL_OPAQUE, unread},
                           .paper = {0x000000, PNL_OPAQUE, unread},
                           .alpha = PNL_OPAQUE,
                           .alpha_certainty = presumed,
                           .place.certainty = unread,
                           .edit_box = {0, 0, -1, -1},
                           .edit_certainty = unread};
}

uint32_t pnl_ez_colour(uint32_t value, size_t width)
{
    if (width == 1) {
        return (value & 7) * 255 / 7 << 16 | (value >> 3 & 7) * 255 / 7 << 8 | (value >> 6) * 85;
    }
    return width == 2 ? pnl_from_rgb565(value) : value;
}

static enum pnl_certainty certainty_of_command(const struct ez_model *model)
{
    return pnl_message_evidence_limit(&model->request.head) == PNL_DOCUMENTED ? PNL_EXACT
                                                                              : PNL_LIKELY;
}

void pnl_ez_set_colour(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    if (id == EZ_SET_ALPHA) {
        model->pen.alpha = (uint8_t)ez_value(model, 0);
        model->pen.alpha_certainty = PNL_EXACT;
        return;
    }
    bool is_paper = id == EZ_SET_BG_COLOR_RGB || id == EZ_SET_BG_COLORH || id == EZ_SET_BG_COLOR;
    size_t width = model->request.head.command->fields[0].width;
    struct pnl_brush brush = {pnl_ez_colour(ez_value(model, 0), width), PNL_OPAQUE,
                              certainty_of_command(model)};
    *(is_paper ? &model->pen.paper : &model->pen.ink) = brush;
}

void pnl_ez_move(struct ez_model *model, struct pnl_point point, enum pnl_certainty certainty)
{
    model->pen.place.point = point;
    model->pen.place.certainty = pnl_least_certain(model->pen.place.certainty, certainty);
}

void pnl_ez_set_position(struct ez_model *model)
{
    struct ez_pen *pen = &model->pen;
    switch (ez_command(model)) {
    case EZ_SET_XH:
        pen->place.point.x = ez_number(model, 0);
        break;
    case EZ_SET_YH:
    case EZ_SET_Y:
        pen->place.point.y = ez_number(model, 0);
        break;
    case EZ_SAVE_POSITION:
        model->slots[ez_value(model, 0)] = pen->place;
        pen->is_saved[ez_value(model, 0)] = true;
        break;
    case EZ_RESTORE_POSITION:
        pen->place =
            pen->is_saved[ez_value(model, 0)]
                ? model->slots[ez_value(model, 0)]
                : (struct ez_place){.certainty = PNL_IS_SIMULATOR(model) ? PNL_EXACT : PNL_UNSEEN};
        if (!pen->is_saved[ez_value(model, 0)] && PNL_IS_SIMULATOR(model)) {
            pnl_ez_fault(model, EZ_HOST_SLOT, 0, "nothing was saved in slot %u",
                         ez_value(model, 0));
        }
        break;
    default:
        pen->place = (struct ez_place){ez_point(model, 0), certainty_of_command(model)};
        break;
    }
}

/* Only older manuals say that drawing is clipped, and that coordinates are signed. */
struct ez_stroke pnl_ez_stroke(struct ez_model *model, struct pnl_box box,
                               enum pnl_certainty place_certainty)
{
    struct ez_stroke stroke = {pnl_ez_frame(model, model->display.draw_frame), model->pen.ink};
    enum pnl_certainty place = pnl_least_certain(place_certainty, certainty_of_command(model));
    if (!pnl_box_is_inside(box, stroke.raster)) {
        place = pnl_least_certain(place, PNL_LIKELY);
    }
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_doubt(stroke.raster, pnl_box_of(stroke.raster), place);
    }
    stroke.brush.alpha = model->pen.alpha;
    stroke.brush.certainty = pnl_least_certain(
        place, pnl_least_certain(model->pen.alpha_certainty, model->display.draw_certainty));
    return stroke;
}

struct ez_stroke pnl_ez_ink_stroke(struct ez_model *model, struct pnl_box box,
                                   enum pnl_certainty place_certainty)
{
    struct ez_stroke stroke = pnl_ez_stroke(model, box, place_certainty);
    stroke.brush.certainty = pnl_least_certain(stroke.brush.certainty, model->pen.ink.certainty);
    return stroke;
}
