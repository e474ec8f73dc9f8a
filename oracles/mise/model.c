/* This file handles power-on and the two layers (4.9). */
#include "oracles/mise/model.h"

#include <stdlib.h>

enum { FULL_BRIGHTNESS = 100 };

/* The model must be zeroed, except for its core. */
static void power_on(struct mise_model *model, uint32_t saved_baud)
{
    model->foreground = (struct pnl_brush){0xFFFFFF, PNL_OPAQUE, PNL_EXACT};
    model->background = (struct pnl_brush){0x000000, PNL_OPAQUE, PNL_EXACT};
    model->is_backlight_on = true;
    model->brightness = FULL_BRIGHTNESS;
    model->saved_baud = saved_baud;
    model->powered_us = PNL_NOW(model);
    model->buzzer_ends_us = -PNL_NEVER;
    model->fifo.real_us = PNL_NOW(model);
    model->may_go_on = true;
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_mise_forget(model);
    }
}

void *pnl_mise_create(const struct pnl_oracle_setup *setup)
{
    struct mise_model *model = pnl_core_create(sizeof *model, setup);
    if (model) {
        power_on(model, setup->settings.baud);
    }
    return model;
}

/* Only the baud rate (4.11) and the pictures (4.9) outlast a power cut. */
void pnl_mise_power_cycle(void *opaque, struct pnl_span when)
{
    struct mise_model *model = opaque;
    uint32_t saved_baud = model->saved_baud;
    pnl_core_begin(&model->core, NULL, when);
    if (model->is_baud_pending) {
        model->core.link_settings.baud = saved_baud;
    }
    pnl_mise_forget(model);
    pnl_buffer_free(&model->fifo.answers_due_us);
    *model = (struct mise_model){.core = model->core};
    power_on(model, saved_baud);
    model->is_rebooting = true;
    /* The touch screen starts switched off (4.12.2). */
    model->is_touch_known = true;
    model->may_be_beeping = false;
}

void pnl_mise_destroy(void *opaque)
{
    struct mise_model *model = opaque;
    pnl_mise_forget(model);
    pnl_buffer_free(&model->fifo.answers_due_us);
    free(model);
}

void pnl_mise_forget(void *opaque)
{
    struct mise_model *model = opaque;
    pnl_image_free(&model->layers[MISE_BOTTOM]);
    pnl_image_free(&model->layers[MISE_TOP]);
    model->foreground.certainty = PNL_UNSEEN;
    model->background.certainty = PNL_UNSEEN;
    model->slides.total = 0;
    model->is_touch_known = false;
    model->crosses_left = 0;
    model->expected = (struct mise_expected){0};
    model->known_keys = 0;
    model->may_be_beeping = true;
}

void pnl_mise_begin(struct mise_model *model, const struct pnl_message *message,
                    struct pnl_span when)
{
    pnl_core_begin(&model->core, NULL, when);
    pnl_mise_advance_slides(model);
    model->core.message = message;
}

struct pnl_image *pnl_mise_layer(struct mise_model *model, enum mise_layer layer)
{
    return pnl_core_raster(&model->core, &model->layers[layer], PNL_IS_SIMULATOR(model));
}

void pnl_mise_charge(struct mise_model *model, struct pnl_box box)
{
    box = pnl_box_overlap(box, pnl_box_of(pnl_mise_layer(model, MISE_TOP)));
    model->pixels_drawn +=
        pnl_later(0, box.right - box.left + 1) * pnl_later(0, box.bottom - box.top + 1);
}

void pnl_mise_reach(struct mise_model *model, enum mise_layer layer, struct pnl_box box)
{
    model->is_assumed[layer] |= !pnl_box_is_inside(box, pnl_mise_layer(model, layer));
}

bool pnl_mise_screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    *raster = (struct pnl_image){0};
    if (!pnl_mise_layer(model, MISE_BOTTOM)->pixels || !pnl_mise_layer(model, MISE_TOP)->pixels ||
        !pnl_core_raster(&model->core, raster, true)->pixels) {
        return false;
    }
    pnl_overlay(raster, &model->layers[MISE_BOTTOM], PNL_NO_KEY, PNL_EXACT);
    pnl_overlay(raster, &model->layers[MISE_TOP], 0x000000, PNL_EXACT);
    if (model->crosses_left > 0) {
        pnl_calibration_cross(raster, MISE_CROSSES - model->crosses_left, 0x0000FF);
    }
    /* A monitor knows only roughly when a slide show began. */
    if (!PNL_IS_SIMULATOR(model) && model->slides.shown < model->slides.total) {
        pnl_doubt(raster, pnl_box_of(raster), PNL_UNSEEN);
    }
    return true;
}
