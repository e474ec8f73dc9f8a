/* This file draws points, lines, boxes, round shapes and whole areas. Except for PLOT, the manual
 * does not say where they leave the position. Older manuals move it to the end of a line. */
#include "oracles/ezlcd/model.h"

static struct pnl_point far_end(const struct ez_model *model)
{
    struct pnl_point point = model->pen.place.point;
    switch (ez_command(model)) {
    case EZ_PLOT:
        return point;
    case EZ_H_LINEH:
        return (struct pnl_point){ez_number(model, 0), point.y};
    case EZ_V_LINE:
    case EZ_V_LINEH:
        return (struct pnl_point){point.x, ez_number(model, 0)};
    default:
        return ez_point(model, 0);
    }
}

void pnl_ez_draw_straight(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    bool is_point = id == EZ_PLOT_XHYH || id == EZ_PLOT_XHY || id == EZ_PLOT_XY;
    bool is_outline = id == EZ_BOXHH || id == EZ_BOXH || id == EZ_BOX;
    bool is_filled = id == EZ_BOXHH_FILL || id == EZ_BOXH_FILL || id == EZ_BOX_FILL;
    struct pnl_point to = far_end(model);
    struct pnl_point from = is_point ? to : model->pen.place.point;
    struct pnl_box box = pnl_box_between(from, to);
    enum pnl_certainty certainty = is_point ? PNL_EXACT : model->pen.place.certainty;
    struct ez_stroke stroke = pnl_ez_ink_stroke(model, box, certainty);
    if (is_outline) {
        pnl_outline(stroke.raster, box, &stroke.brush);
    } else if (is_filled) {
        pnl_fill(stroke.raster, box, &stroke.brush);
    } else {
        pnl_line(stroke.raster, from, to, &stroke.brush);
    }
    pnl_ez_move(model, is_outline || is_filled ? from : to, id == EZ_PLOT ? PNL_EXACT : PNL_LIKELY);
}

void pnl_ez_draw_round(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    struct pnl_round round = {model->pen.place.point, ez_number(model, 0),
                              id == EZ_CIRCLE_RH_FILL || id == EZ_PIEH || id == EZ_CIRCLE_R_FILL, 0,
                              PNL_FULL_TURN};
    enum pnl_certainty certainty = model->pen.place.certainty;
    if (id == EZ_ARCH || id == EZ_PIEH || id == EZ_ARC) {
        uint32_t unit = id == EZ_ARC ? PNL_FULL_TURN / 256 : 1;
        uint32_t end = ez_value(model, 2) * unit;
        round.begin = ez_value(model, 1) * unit;
        uint32_t sweep = (end - round.begin) % PNL_FULL_TURN;
        round.sweep = sweep > 0 ? sweep : PNL_FULL_TURN;
        /* Equal angles could also mean that nothing is drawn. The manual has no angle beyond a
         * turn. */
        if (sweep == 0 || round.begin > PNL_FULL_TURN || end > PNL_FULL_TURN) {
            certainty = pnl_least_certain(certainty, PNL_LIKELY);
        }
    }
    struct ez_stroke stroke =
        pnl_ez_ink_stroke(model, pnl_box_around(round.centre, round.radius), certainty);
    pnl_round(stroke.raster, &round, &stroke.brush);
    pnl_ez_move(model, round.centre, PNL_LIKELY);
}

static void show_settings(struct ez_model *model)
{
    static const struct pnl_brush black = {0, PNL_OPAQUE, PNL_UNSEEN};
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_ez_forget(model);
    }
    struct pnl_image *raster = pnl_ez_frame(model, model->display.draw_frame);
    pnl_fill(raster, pnl_box_of(raster), &black);
    pnl_label(raster, pnl_box_of(raster), "ezLCD-5x, emulated\nA panel lists its settings here");
}

void pnl_ez_draw_area(struct ez_model *model)
{
    struct ez_pen *pen = &model->pen;
    enum pnl_ez_command id = ez_command(model);
    if ((id == EZ_SET_EDIT_RECT || id == EZ_REPLACE_COLOR) &&
        PNL_SETTING(model, EZ_SETTING_FIRMWARE) == EZ_FIRMWARE_1) {
        pnl_ez_fault(model, EZ_HOST_FIRMWARE, PNL_MAX_FIELDS, "this needs firmware 2.0");
        model->is_out_of_sync = true;
        pnl_ez_stroke(model, pen->edit_box, PNL_UNSEEN);
    } else if (id == EZ_SET_EDIT_RECT) {
        pen->edit_box = pnl_box_at(ez_point(model, 0), ez_number(model, 2), ez_number(model, 3));
        pen->edit_certainty = PNL_EXACT;
    } else if (id == EZ_REPLACE_COLOR) {
        struct ez_stroke stroke = pnl_ez_stroke(model, pen->edit_box, pen->edit_certainty);
        stroke.brush.colour = ez_value(model, 1);
        pnl_replace(stroke.raster, pen->edit_box, ez_value(model, 0), &stroke.brush);
    } else if (id == EZ_CLS) {
        struct ez_stroke stroke = pnl_ez_ink_stroke(model, (struct pnl_box){0, 0, 0, 0}, PNL_EXACT);
        pnl_fill(stroke.raster, pnl_box_of(stroke.raster), &stroke.brush);
        pnl_ez_move(model, pen->place.point, PNL_LIKELY);
    } else {
        show_settings(model);
    }
}
