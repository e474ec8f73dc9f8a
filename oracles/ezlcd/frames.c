/* This file implements the frames, the two layers that show them, and the backlight. */
#include "oracles/ezlcd/model.h"

/* The manual's startup values name two frames. The total number is an assumed setting. */
enum { DOCUMENTED_FRAMES = 2 };

/* No command is known for certain to set a layer's frame. So a monitor trusts the startup value
 * until it sees command 52. */
void pnl_ez_reset_display(struct ez_display *display, enum pnl_certainty presumed)
{
    for (size_t i = 0; i < EZ_MAX_FRAMES; i++) {
        if (display->frames[i].raster.pixels) {
            pnl_image_free(&display->frames[i].raster);
        }
        display->frames[i].key = PNL_NO_KEY;
    }
    for (size_t i = 0; i < EZ_LAYERS; i++) {
        struct ez_layer *layer = &display->layers[i];
        *layer = (struct ez_layer){i == EZ_FRONT, presumed, (uint8_t)i,
                                   presumed == PNL_EXACT ? PNL_EXACT : layer->frame_certainty};
    }
    display->draw_frame = 1;
    display->draw_certainty = presumed;
    display->has_used_assumed_frame = false;
    display->is_light_on = true;
    display->is_light_known = display->is_brightness_known = false;
    display->brightness = UINT8_MAX;
}

struct pnl_image *pnl_ez_frame(struct ez_model *model, size_t frame)
{
    return pnl_core_raster(&model->core, &model->display.frames[frame].raster,
                           PNL_IS_SIMULATOR(model));
}

static enum pnl_certainty certainty_of_frame(uint32_t frame)
{
    return frame < DOCUMENTED_FRAMES ? PNL_EXACT : PNL_LIKELY;
}

static bool frames_exist(struct ez_model *model, size_t fields)
{
    uint32_t count = PNL_SETTING(model, EZ_SETTING_FRAMES);
    for (size_t i = 0; i < fields; i++) {
        model->display.has_used_assumed_frame |= ez_value(model, i) >= DOCUMENTED_FRAMES;
        if (ez_value(model, i) >= count) {
            pnl_ez_fault(model, EZ_HOST_FRAME, i, "there is no frame %u with frames=%u",
                         ez_value(model, i), count);
            if (!PNL_IS_SIMULATOR(model)) {
                pnl_ez_forget(model);
                model->display.draw_certainty = PNL_UNSEEN;
            }
            return false;
        }
    }
    return true;
}

static void transfer(struct ez_model *model, bool merges)
{
    uint32_t to = ez_value(model, 0);
    uint32_t from = ez_value(model, 1);
    struct pnl_image *target = pnl_ez_frame(model, to);
    struct pnl_brush brush = {0, merges ? model->pen.alpha : PNL_OPAQUE,
                              pnl_least_certain(certainty_of_frame(to > from ? to : from),
                                                merges ? model->pen.alpha_certainty : PNL_EXACT)};
    if (merges && to == from) {
        pnl_ez_fault(model, EZ_HOST_SELF_MERGE, 1, "the result is unpredictable");
        brush.certainty = PNL_UNFIXED;
    }
    pnl_blit(target, (struct pnl_point){0, 0}, pnl_ez_frame(model, from), pnl_box_of(target),
             &brush, PNL_NO_KEY);
}

/* It is not certain which layer command 52 sets. A layer whose startup frame is `frame` shows that
 * frame either way, so only that layer stays exact. */
static void choose_shown(struct ez_model *model, uint32_t frame)
{
    struct ez_layer *layers = model->display.layers;
    bool is_back = PNL_SETTING(model, EZ_SETTING_FRAME_52) == EZ_52_IS_BACK;
    layers[is_back ? EZ_BACK : EZ_FRONT].frame = (uint8_t)frame;
    for (size_t i = 0; i < EZ_LAYERS; i++) {
        layers[i].frame_certainty = frame == i ? PNL_EXACT : PNL_LIKELY;
    }
}

void pnl_ez_use_frames(struct ez_model *model)
{
    struct ez_display *display = &model->display;
    enum pnl_ez_command id = ez_command(model);
    if (id == EZ_SET_DRAW_FRAME && frames_exist(model, 1)) {
        display->draw_frame = (uint8_t)ez_value(model, 0);
        display->draw_certainty = certainty_of_frame(display->draw_frame);
    } else if (id == EZ_SET_FG_DISP_FRAME && frames_exist(model, 1)) {
        choose_shown(model, ez_value(model, 0));
    } else if (id == EZ_SET_LAYER_VISIBILITY && model->is_in_range) {
        display->layers[ez_value(model, 0)].is_visible = ez_value(model, 1);
        display->layers[ez_value(model, 0)].visible_certainty = PNL_EXACT;
    } else if ((id == EZ_COPY_FRAME || id == EZ_MERGE_FRAME) && frames_exist(model, 2)) {
        transfer(model, id == EZ_MERGE_FRAME);
    } else if (id == EZ_SET_COLOR_KEY || id == EZ_DISABLE_COLOR_KEY) {
        display->frames[display->draw_frame].key =
            id == EZ_SET_COLOR_KEY ? ez_value(model, 0) : PNL_NO_KEY;
    } else if (id == EZ_LIGHT_ON || id == EZ_LIGHT_OFF) {
        display->is_light_on = id == EZ_LIGHT_ON;
    } else if (id == EZ_LIGHT_BRIGHT) {
        display->brightness = (uint8_t)ez_value(model, 0);
    }
}

bool pnl_ez_screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    struct ez_model *model = opaque;
    (void)now_us;
    *raster = (struct pnl_image){0};
    if (!pnl_core_raster(&model->core, raster, true)->pixels) {
        return false;
    }
    /* The manual does not say what shows behind both layers, nor how a colour key works. */
    pnl_fill(raster, pnl_box_of(raster), &(struct pnl_brush){0, PNL_OPAQUE, PNL_LIKELY});
    for (size_t i = 0; i < EZ_LAYERS; i++) {
        const struct ez_layer *layer = &model->display.layers[i];
        if (layer->is_visible) {
            const struct pnl_image *frame = pnl_ez_frame(model, layer->frame);
            if (!frame->pixels) {
                pnl_image_free(raster);
                return false;
            }
            pnl_overlay(raster, frame, model->display.frames[layer->frame].key, PNL_LIKELY);
        }
        enum pnl_certainty certainty = pnl_least_certain(
            layer->visible_certainty, layer->is_visible ? layer->frame_certainty : PNL_EXACT);
        /* A pixel that shows only that background is already at most PNL_LIKELY. */
        if (layer->is_visible || i != EZ_BACK || certainty > PNL_LIKELY) {
            pnl_doubt(raster, pnl_box_of(raster), certainty);
        }
    }
    /* A panel that lacks a frame may draw on another one instead. */
    if (model->display.has_used_assumed_frame && !PNL_IS_SIMULATOR(model)) {
        pnl_doubt(raster, pnl_box_of(raster), PNL_LIKELY);
    }
    uint32_t crosses_left = model->touch.crosses_left;
    if (crosses_left > 0) {
        pnl_calibration_cross(raster, PNL_SETTING(model, EZ_SETTING_CROSSES) - crosses_left,
                              0xFFFFFF);
    }
    return true;
}
