/* This file draws pages and controls. On a real panel their look depends on the project, so these
 * are deliberately plain. */
#include "oracles/vlcds/model.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { INSET = 2, KNOB_WIDTH = 8, MESSAGE_MARGIN = 20, CAPTION_FONT = 16, SECOND_TRACE = 0xFF0000 };

static struct pnl_brush brush_of(uint32_t colour)
{
    return (struct pnl_brush){colour, PNL_OPAQUE, PNL_UNFIXED};
}

static struct pnl_box shrunk(struct pnl_box box, int by)
{
    return (struct pnl_box){box.left + by, box.top + by, box.right - by, box.bottom - by};
}

static int share(int length, uint32_t value, uint32_t most)
{
    return length * (int)value / (int)most;
}

static void draw_lettering(struct pnl_image *raster, const struct vl_widget *widget)
{
    const struct vl_control *control = &widget->first;
    struct vl_text text = widget->text;
    struct pnl_box box = shrunk(control->box, INSET);
    if (control->address.kind == VL_NUMBER) {
        text.length = (size_t)snprintf((char *)text.bytes, sizeof text.bytes, "%u", widget->value);
    }
    box.top = (control->box.top + control->box.bottom + 1 - control->font) / 2;
    pnl_vl_draw_text(raster, box, &text, control->font, control->fg);
}

static void draw_dial(struct pnl_image *raster, struct pnl_box box, uint32_t degrees,
                      const struct pnl_brush *ink)
{
    struct pnl_point centre = {(box.left + box.right) / 2, (box.top + box.bottom) / 2};
    int radius = (int)pnl_later(0, pnl_earlier(box.right - box.left, box.bottom - box.top) / 2);
    double angle = degrees * M_PI / 180;
    pnl_round(raster, &(struct pnl_round){centre, radius, false, 0, PNL_FULL_TURN}, ink);
    pnl_line(raster, centre,
             (struct pnl_point){centre.x + (int)lround(radius * sin(angle)),
                                centre.y - (int)lround(radius * cos(angle))},
             ink);
}

static void draw_trace(struct pnl_image *raster, struct pnl_box box, const struct vl_trace *trace,
                       uint32_t colour)
{
    struct pnl_brush ink = brush_of(colour);
    struct pnl_point last = {0, 0};
    for (size_t i = 0; i < trace->count; i++) {
        struct pnl_point next = {box.left + (int)i,
                                 (int)pnl_later(box.top, box.bottom - trace->samples[i])};
        pnl_line(raster, i == 0 ? next : last, next, &ink);
        last = next;
    }
}

static void draw_value(struct pnl_image *raster, const struct vl_widget *widget)
{
    enum vl_kind kind = widget->first.address.kind;
    struct pnl_brush ink = brush_of(widget->first.fg);
    struct pnl_box box = shrunk(widget->first.box, INSET);
    uint32_t most = pnl_vl_kinds[kind].most;
    int width = box.right - box.left + 1;
    switch (kind) {
    case VL_DIAL:
        draw_dial(raster, box, widget->value, &ink);
        return;
    case VL_WAVEFORM:
        draw_trace(raster, widget->first.box, &widget->wave->plotted[0], widget->first.fg);
        draw_trace(raster, widget->first.box, &widget->wave->plotted[1], SECOND_TRACE);
        return;
    case VL_SLIDER:
        box.left += share(width - KNOB_WIDTH, widget->value, most);
        box.right = box.left + KNOB_WIDTH - 1;
        break;
    case VL_PROGRESS:
    case VL_BATTERY:
    case VL_CHECKBOX:
        box.right = box.left + share(width, widget->value, most) - 1;
        break;
    case VL_BAR:
    case VL_WATER:
    case VL_THERMOMETER:
        box.top = box.bottom - share(box.bottom - box.top + 1, widget->value, most) + 1;
        break;
    default:
        draw_lettering(raster, widget);
        return;
    }
    pnl_fill(raster, box, &ink);
}

static void draw_caption(struct pnl_image *raster, struct pnl_point corner, const char *name,
                         uint8_t id)
{
    struct vl_text text;
    text.length = (size_t)snprintf((char *)text.bytes, sizeof text.bytes, "%s %u", name, id);
    pnl_vl_draw_text(raster, pnl_box_at(corner, raster->width, CAPTION_FONT), &text, CAPTION_FONT,
                     0);
}

void pnl_vl_draw_widget(struct vl_model *model, const struct vl_widget *widget)
{
    const struct vl_control *control = &widget->first;
    if (control->address.page != model->page || model->page == VL_NO_PAGE) {
        return;
    }
    struct pnl_image *raster = pnl_vl_raster(model);
    struct pnl_brush paper = brush_of(control->bg);
    struct pnl_brush ink = brush_of(control->fg);
    if (!control->is_transparent) {
        pnl_fill(raster, control->box, &paper);
    }
    if (control->address.kind != VL_LABEL && control->address.kind != VL_NUMBER) {
        pnl_outline(raster, control->box, &ink);
    }
    draw_value(raster, widget);
    if (!model->layout) {
        draw_caption(raster, (struct pnl_point){control->box.left, control->box.top - CAPTION_FONT},
                     pnl_vl_kinds[control->address.kind].name, control->address.id);
    }
}

void pnl_vl_draw_page(struct vl_model *model)
{
    if (model->page == VL_NO_PAGE) {
        return;
    }
    struct pnl_image *raster = pnl_vl_raster(model);
    const struct vl_page *page = model->layout ? &model->layout->pages[model->page] : NULL;
    /* A vector may claim the background that the layout gives. */
    struct pnl_brush paper =
        page ? (struct pnl_brush){page->bg, PNL_OPAQUE, PNL_UNSEEN} : brush_of(0xFFFFFF);
    struct pnl_box whole = pnl_box_of(raster);
    pnl_fill(raster, whole, &paper);
    if (!page) {
        draw_caption(raster, (struct pnl_point){4, 4}, "page", model->page);
    } else if (page->picture >= 0) {
        pnl_vl_draw_picture(model, (uint32_t)page->picture, (struct pnl_point){0, 0}, &whole);
    }
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        pnl_vl_draw_widget(model, vl_widget_at(model, i));
    }
}

static void draw_message_box(struct pnl_image *raster, const struct vl_message_box *message)
{
    struct pnl_brush paper = brush_of(0xFFFFC0);
    struct pnl_brush ink = brush_of(0x000000);
    struct pnl_box box = {MESSAGE_MARGIN, raster->height / 2 - 2 * message->font,
                          raster->width - 1 - MESSAGE_MARGIN,
                          raster->height / 2 + 2 * message->font};
    pnl_fill(raster, box, &paper);
    pnl_outline(raster, box, &ink);
    box = shrunk(box, message->font / 2);
    size_t room = (size_t)pnl_later(2, (box.right - box.left + 1) / (message->font / 2));
    struct vl_text line = {0};
    for (size_t at = 0, length = 0; at < message->text.length; at += length) {
        struct pnl_character ignored = {0};
        length = pnl_read_character(message->text.bytes + at, message->text.length - at, &ignored);
        length += length == 0;
        if (line.length + length > room) {
            pnl_vl_draw_text(raster, box, &line, message->font, ink.colour);
            box.top += message->font;
            line.length = 0;
        }
        memcpy(line.bytes + line.length, message->text.bytes + at, length);
        line.length += length;
    }
    pnl_vl_draw_text(raster, box, &line, message->font, ink.colour);
}

bool pnl_vl_screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    *raster = (struct pnl_image){0};
    if (!pnl_vl_raster(model)->pixels || !pnl_core_raster(&model->core, raster, true)->pixels) {
        return false;
    }
    pnl_overlay(raster, &model->raster, PNL_NO_KEY, PNL_EXACT);
    if (model->typed_in != 0) {
        pnl_vl_draw_keyboard(raster);
    }
    if (model->box.is_shown) {
        draw_message_box(raster, &model->box);
    }
    if (model->crosses_left > 0) {
        pnl_calibration_cross(raster, PNL_SETTING(model, VL_SET_CROSSES) - model->crosses_left,
                              0xFF0000);
    }
    if (!PNL_IS_SIMULATOR(model) && !model->is_screen_known) {
        pnl_doubt(raster, pnl_box_of(raster), PNL_UNSEEN);
    }
    return true;
}
