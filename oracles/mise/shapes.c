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

static void draw_line(struct mise_model *model, struct pnl_point from, struct pnl_point to,
                      const struct pnl_brush *brush)
{
    pnl_mise_reach(model, MISE_TOP, pnl_box_between(from, to));
    pnl_line(pnl_mise_layer(model, MISE_TOP), from, to, brush);
}

/* Many graphics libraries leave out one end of a line, and the manual does not rule that out. */
static void doubt_ends(struct mise_model *model, struct pnl_point first, struct pnl_point last)
{
    pnl_doubt(pnl_mise_layer(model, MISE_TOP), pnl_box_around(first, 0), PNL_LIKELY);
    pnl_doubt(pnl_mise_layer(model, MISE_TOP), pnl_box_around(last, 0), PNL_LIKELY);
}

static void draw_points(struct mise_model *model, const struct pnl_brush *brush, bool are_joined)
{
    size_t count = pnl_message_items(model->core.message, 0);
    for (size_t i = 0; i < count; i += 2) {
        size_t before = are_joined && i > 0 ? i - 2 : i;
        draw_line(model, listed_point(model, before), listed_point(model, i), brush);
    }
    if (are_joined && count >= 2) {
        doubt_ends(model, listed_point(model, 0), listed_point(model, count - 2));
    }
}

static void draw_curve(struct mise_model *model)
{
    enum { X, TOP, BOTTOM, BACKGROUND, SAMPLES };
    int x = item(model, X, 0);
    /* The manual does not say whether the line that is erased may run upwards. */
    struct pnl_brush brush = {pnl_from_rgb565(mise_value(model, BACKGROUND)), PNL_OPAQUE,
                              item(model, TOP, 0) <= item(model, BOTTOM, 0) ? PNL_EXACT
                                                                            : PNL_LIKELY};
    draw_line(model, (struct pnl_point){x, item(model, TOP, 0)},
              (struct pnl_point){x, item(model, BOTTOM, 0)}, &brush);
    brush.certainty = PNL_EXACT;
    for (size_t i = 0; i < pnl_message_items(model->core.message, SAMPLES); i += 2) {
        brush.colour = pnl_from_rgb565((uint32_t)item(model, SAMPLES, i + 1));
        struct pnl_point sample = {x, item(model, SAMPLES, i)};
        draw_line(model, sample, sample, &brush);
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
        struct pnl_point column_end = {foot.x, foot.y - most};
        struct pnl_point bar_end = {foot.x, foot.y - height};
        draw_line(model, foot, column_end, &model->background);
        bar.certainty = height > most ? PNL_UNFIXED : bar.certainty;
        draw_line(model, foot, bar_end, &bar);
        /* By 4.6.2 a bar is h high, yet runs from Y to Y - h, which is one pixel more. */
        pnl_doubt(top, pnl_box_around(column_end, 0), PNL_LIKELY);
        pnl_doubt(top, pnl_box_around(bar_end, 0), PNL_LIKELY);
    }
}

static void draw_chart(struct mise_model *model)
{
    enum { X, STEP, YS };
    struct pnl_point first = {item(model, X, 0), item(model, YS, 0)};
    struct pnl_point from = first;
    for (size_t i = 0; i < pnl_message_items(model->core.message, YS); i++) {
        struct pnl_point to = {from.x + (i > 0 ? item(model, STEP, 0) : 0), item(model, YS, i)};
        draw_line(model, from, to, &model->foreground);
        from = to;
    }
    doubt_ends(model, first, from);
}

static void draw_circle(struct mise_model *model, struct pnl_image *top,
                        const struct pnl_brush *brush)
{
    struct pnl_round ring = {mise_point(model, 1), item(model, 3, 0), .sweep = PNL_FULL_TURN};
    pnl_mise_reach(model, MISE_TOP, pnl_box_around(ring.centre, ring.radius));
    pnl_round(top, &ring, brush);
}

struct pnl_box pnl_mise_box(struct mise_model *model, enum mise_layer layer, struct pnl_point first,
                            struct pnl_point last, size_t offset)
{
    if (last.x < first.x || last.y < first.y) {
        PNL_REPORT(model, MISE_HOST_CORNERS, offset, "(%d, %d) is not above and left of (%d, %d)",
                   first.x, first.y, last.x, last.y);
        model->is_assumed[layer] = true;
    }
    return pnl_box_between(first, last);
}

static void draw_boxes(struct mise_model *model, struct pnl_image *top,
                       const struct pnl_brush *brush, bool are_filled)
{
    for (size_t i = 0; i < pnl_message_items(model->core.message, 0); i += 4) {
        struct pnl_box box = pnl_mise_box(model, MISE_TOP, listed_point(model, i),
                                          listed_point(model, i + 2), mise_offset(model, 0, i));
        pnl_mise_reach(model, MISE_TOP, box);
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
        draw_points(model, brush, id == MISE_DRAW_LINES || id == MISE_ERASE_LINES);
        break;
    case MISE_CURVE:
        draw_curve(model);
        break;
    case MISE_SPECTRUM:
        draw_spectrum(model, top);
        break;
    case MISE_CHART:
        draw_chart(model);
        break;
    case MISE_CIRCLE:
        draw_circle(model, top, brush);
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
