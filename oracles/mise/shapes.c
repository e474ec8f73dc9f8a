/* This file draws points, lines, curves, circles and boxes (4.5 to 4.8), all on the top layer. */
#include "oracles/mise/model.h"

static int item(const struct mise_model *model, size_t field, size_t index)
{
    return (int)pnl_message_value(model->core.message, field, index);
}

static struct pnl_point listed_point(const struct mise_model *model, size_t first)
{
    return (struct pnl_point){item(model, 0, first), item(model, 0, first + 1)};
}

static void draw_points(struct mise_model *model, struct pnl_image *top,
                        const struct pnl_brush *brush, bool are_joined)
{
    for (size_t i = 0; i < pnl_message_items(model->core.message, 0); i += 2) {
        size_t before = are_joined && i > 0 ? i - 2 : i;
        pnl_line(top, listed_point(model, before), listed_point(model, i), brush);
    }
}

static void draw_curve(struct mise_model *model, struct pnl_image *top)
{
    enum { X, TOP, BOTTOM, BACKGROUND, SAMPLES };
    int x = item(model, X, 0);
    struct pnl_brush brush = {pnl_from_rgb565(mise_value(model, BACKGROUND)), PNL_OPAQUE,
                              PNL_EXACT};
    pnl_line(top, (struct pnl_point){x, item(model, TOP, 0)},
             (struct pnl_point){x, item(model, BOTTOM, 0)}, &brush);
    for (size_t i = 0; i < pnl_message_items(model->core.message, SAMPLES); i += 2) {
        brush.colour = pnl_from_rgb565((uint32_t)item(model, SAMPLES, i + 1));
        pnl_fill(top, pnl_box_around((struct pnl_point){x, item(model, SAMPLES, i)}, 0), &brush);
    }
}

static void draw_spectrum(struct mise_model *model, struct pnl_image *top)
{
    enum { X, Y, MOST, HEIGHTS };
    struct pnl_point foot = mise_point(model, X);
    int most = item(model, MOST, 0);
    bool has_reported = false;
    for (size_t i = 0; i < pnl_message_items(model->core.message, HEIGHTS); i++, foot.x++) {
        int height = item(model, HEIGHTS, i);
        struct pnl_brush bar = model->foreground;
        if (height > most && !has_reported) {
            PNL_REPORT(model, MISE_HOST_SPECTRUM, mise_offset(model, HEIGHTS, i),
                       "a bar is %d high, and the most is %d", height, most);
            has_reported = true;
        }
        pnl_line(top, foot, (struct pnl_point){foot.x, foot.y - most}, &model->background);
        bar.certainty = height > most ? PNL_UNFIXED : bar.certainty;
        pnl_line(top, foot, (struct pnl_point){foot.x, foot.y - height}, &bar);
    }
}

static void draw_chart(struct mise_model *model, struct pnl_image *top)
{
    enum { X, STEP, YS };
    struct pnl_point from = {item(model, X, 0), item(model, YS, 0)};
    for (size_t i = 0; i < pnl_message_items(model->core.message, YS); i++) {
        struct pnl_point to = {from.x + (i > 0 ? item(model, STEP, 0) : 0), item(model, YS, i)};
        pnl_line(top, from, to, &model->foreground);
        from = to;
    }
}

struct pnl_box pnl_mise_box(struct mise_model *model, struct pnl_point first, struct pnl_point last,
                            size_t offset)
{
    if (last.x < first.x || last.y < first.y) {
        PNL_REPORT(model, MISE_HOST_CORNERS, offset, "(%d, %d) is not above and left of (%d, %d)",
                   first.x, first.y, last.x, last.y);
    }
    return pnl_box_between(first, last);
}

static void draw_boxes(struct mise_model *model, struct pnl_image *top,
                       const struct pnl_brush *brush, bool are_filled)
{
    for (size_t i = 0; i < pnl_message_items(model->core.message, 0); i += 4) {
        struct pnl_box box = pnl_mise_box(model, listed_point(model, i), listed_point(model, i + 2),
                                          mise_offset(model, 0, i));
        if (are_filled) {
            pnl_fill(top, box, brush);
            pnl_mise_charge(model, box);
        } else {
            pnl_outline(top, box, brush);
        }
    }
}

bool pnl_mise_draw_shape(struct mise_model *model)
{
    enum pnl_mise_command id = mise_id_of(model->core.message->command);
    struct pnl_image *top = pnl_mise_layer(model, MISE_TOP);
    bool erases = id == MISE_ERASE_POINTS || id == MISE_ERASE_LINES || id == MISE_ERASE_BOXES ||
                  id == MISE_CLEAR_BOXES || (id == MISE_CIRCLE && mise_value(model, 0) == 0);
    const struct pnl_brush *brush = erases ? &model->background : &model->foreground;
    switch (id) {
    case MISE_ERASE_POINTS:
    case MISE_DRAW_POINTS:
    case MISE_DRAW_LINES:
    case MISE_ERASE_LINES:
        draw_points(model, top, brush, id == MISE_DRAW_LINES || id == MISE_ERASE_LINES);
        break;
    case MISE_CURVE:
        draw_curve(model, top);
        break;
    case MISE_SPECTRUM:
        draw_spectrum(model, top);
        break;
    case MISE_CHART:
        draw_chart(model, top);
        break;
    case MISE_CIRCLE:
        pnl_round(
            top,
            &(struct pnl_round){mise_point(model, 1), item(model, 3, 0), .sweep = PNL_FULL_TURN},
            brush);
        break;
    case MISE_CLEAR_SCREEN:
        pnl_fill(top, pnl_box_of(top), &model->background);
        pnl_mise_charge(model, pnl_box_of(top));
        break;
    default:
        draw_boxes(model, top, brush, id == MISE_CLEAR_BOXES || id == MISE_FILL_BOXES);
        break;
    }
    return true;
}
