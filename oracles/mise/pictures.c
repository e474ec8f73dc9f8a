/* This file draws pictures, parts of pictures, and slide shows (4.9). */
#include "oracles/mise/model.h"

#include <stdio.h>

#define STEP_US (5 * PNL_MS)

enum { LEAST_STEPS = 8, FOR_EVER = 0xFF };

/* `part` is NULL for the whole picture. Returns where it lies on the screen. */
static struct pnl_box show(struct mise_model *model, enum mise_layer layer, uint32_t number,
                           const struct pnl_box *part, struct pnl_point corner)
{
    static const struct pnl_brush brush = {0, PNL_OPAQUE, PNL_EXACT};
    struct pnl_image *raster = pnl_mise_layer(model, layer);
    /* The picture is reduced to RGB565, so on the top layer a colour close to black is transparent
     * too. */
    const struct pnl_image *picture =
        pnl_project_picture(model->core.setup.settings.project, number);
    struct pnl_box whole = picture ? pnl_box_of(picture)
                                   : pnl_box_at((struct pnl_point){0, 0}, PNL_PLACEHOLDER_WIDTH,
                                                PNL_PLACEHOLDER_HEIGHT);
    struct pnl_box cut = part ? *part : whole;
    struct pnl_box place = pnl_box_at(corner, cut.right - cut.left + 1, cut.bottom - cut.top + 1);
    pnl_mise_charge(model, place);
    if (!picture) {
        char label[24];
        snprintf(label, sizeof label, "picture %u", number);
        pnl_missing_picture(raster, place, label);
        return place;
    }
    if (!pnl_box_is_inside(cut, picture)) {
        PNL_REPORT(model, MISE_HOST_PICTURE, PNL_NO_OFFSET,
                   "the cut leaves picture %u, which is %dx%d", number, picture->width,
                   picture->height);
        pnl_doubt(raster, place, PNL_UNFIXED);
    }
    pnl_blit(raster, corner, picture, cut, &brush, PNL_NO_KEY);
    pnl_mise_reach(model, layer, place);
    /* The manual does not say whether a picture's black wipes the top layer or leaves it. */
    if (layer == MISE_TOP && !PNL_IS_SIMULATOR(model)) {
        pnl_replace(raster, place, 0x000000, &(struct pnl_brush){0x000000, PNL_OPAQUE, PNL_LIKELY});
    }
    return place;
}

static void check_presence(struct mise_model *model, size_t field)
{
    const struct pnl_project *project = model->core.setup.settings.project;
    for (size_t i = 0; project && i < pnl_message_items(model->core.message, field); i++) {
        uint32_t number = pnl_message_value(model->core.message, field, i);
        if (!project->pictures[number]) {
            PNL_REPORT(model, MISE_HOST_PICTURE, mise_offset(model, field, i),
                       "the project has no picture %u", number);
            return;
        }
    }
}

void pnl_mise_advance_slides(struct mise_model *model)
{
    struct mise_slides *slides = &model->slides;
    int64_t count = slides->count;
    if (slides->shown >= slides->total || count <= 0) {
        return;
    }
    int64_t due =
        pnl_earlier((PNL_NOW(model) - slides->start_us) / slides->interval_us + 1, slides->total);
    /* Only the last loop needs drawing, because it covers the earlier ones. */
    slides->shown = pnl_later(slides->shown, due - count);
    for (; slides->shown < due; slides->shown++) {
        struct pnl_box place = show(model, slides->layer, slides->pictures[slides->shown % count],
                                    NULL, slides->corner);
        /* The manual does not say which picture stays when a show ends. */
        if (slides->total > 1 && !PNL_IS_SIMULATOR(model)) {
            pnl_doubt(&model->layers[slides->layer], place, PNL_LIKELY);
        }
    }
}

static void start_slides(struct mise_model *model, enum mise_layer layer)
{
    enum { LOOPS = 1, INTERVAL, X, Y, PICTURES };
    struct mise_slides *slides = &model->slides;
    uint32_t loops = mise_value(model, LOOPS);
    uint32_t steps = mise_value(model, INTERVAL);
    if (steps < LEAST_STEPS && loops > 0) {
        PNL_REPORT(model, MISE_HOST_INTERVAL, mise_offset(model, INTERVAL, 0),
                   "this asks for %u ms; the least is 40 ms, a value of 8", 5 * steps);
    }
    check_presence(model, PICTURES);
    *slides = (struct mise_slides){layer, mise_point(model, X), PNL_NOW(model),
                                   .interval_us = pnl_later(steps, LEAST_STEPS) * STEP_US};
    int64_t count = (int64_t)pnl_message_items(model->core.message, PICTURES);
    for (int64_t i = 0; i < count; i++) {
        slides->pictures[i] = (uint16_t)pnl_message_value(model->core.message, PICTURES, (size_t)i);
    }
    slides->count = count;
    slides->total = loops == FOR_EVER ? PNL_NEVER : pnl_later(1, loops * count);
    pnl_mise_advance_slides(model);
}

bool pnl_mise_draw_picture(struct mise_model *model)
{
    enum { LAYER, PICTURE, LEFT, TOP, RIGHT, BOTTOM, X };
    enum pnl_mise_command id = mise_id_of(model->core.message->command);
    if (id == MISE_PICTURE_BOTTOM || id == MISE_PICTURE_TOP) {
        check_presence(model, 0);
        show(model, id == MISE_PICTURE_TOP ? MISE_TOP : MISE_BOTTOM, mise_value(model, 0), NULL,
             mise_point(model, 1));
        return true;
    }
    uint32_t code = mise_value(model, LAYER);
    enum mise_layer layer = code == 0 ? MISE_BOTTOM : MISE_TOP;
    if (code != 0 && code != 0xFF) {
        PNL_REPORT(model, MISE_HOST_VALUE, mise_offset(model, LAYER, 0),
                   "the layer is 00 or FF, not %02X", code);
        return false;
    }
    if (id == MISE_SLIDE_SHOW) {
        start_slides(model, layer);
        return true;
    }
    struct pnl_box part = pnl_mise_box(model, layer, mise_point(model, LEFT),
                                       mise_point(model, RIGHT), mise_offset(model, LEFT, 0));
    check_presence(model, PICTURE);
    show(model, layer, mise_value(model, PICTURE), &part, mise_point(model, X));
    return true;
}
