/* This file handles power-on, pages, and finding a control. */
#include "oracles/vlcds/model.h"

#include "support/memory.h"

#include <stdlib.h>

/* With no layout, the controls of a page go in a grid, in the order in which they are named. */
enum { CELL_WIDTH = 120, CELL_HEIGHT = 64, CAPTION_HEIGHT = 22, CELL_MARGIN = 4 };

static void restore(struct vl_widget *widget)
{
    widget->value = widget->first.value;
    widget->text = widget->first.text;
    widget->is_entered = false;
    widget->is_known = widget->is_followed = false;
    for (size_t i = 0; widget->wave && i < VL_CHANNELS; i++) {
        widget->wave->added[i].count = 0;
        widget->wave->plotted[i].count = 0;
    }
}

static void add_widget(struct vl_model *model, const struct vl_control *control)
{
    struct vl_widget *widget = (struct vl_widget *)pnl_buffer_room(&model->widgets, sizeof *widget);
    bool is_wave = control->address.kind == VL_WAVEFORM;
    struct vl_wave *wave = widget && is_wave ? pnl_allocate(sizeof *wave) : NULL;
    if (widget && (wave || !is_wave)) {
        widget->first = *control;
        widget->wave = wave;
        restore(widget);
        model->widgets.length += sizeof *widget;
    }
}

static void drop_widgets(struct vl_model *model)
{
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        if (vl_widget_at(model, i)->wave) {
            free(vl_widget_at(model, i)->wave);
        }
    }
    pnl_buffer_clear(&model->widgets);
}

static void start_afresh(struct vl_model *model)
{
    drop_widgets(model);
    if (model->layout) {
        pnl_buffer_room(&model->widgets, model->layout->count * sizeof(struct vl_widget));
    }
    for (size_t i = 0; model->layout && i < model->layout->count; i++) {
        add_widget(model, &model->layout->controls[i]);
    }
    pnl_image_free(&model->raster);
    model->page = VL_NO_PAGE;
    model->page_rule = 0;
    model->box.is_shown = false;
    model->is_screen_known = false;
    model->is_touch_on = true;
    model->pressed = 0;
    model->typed_in = 0;
}

static void power_on(struct vl_model *model)
{
    uint8_t page = (uint8_t)PNL_SETTING(model, VL_SET_START_PAGE);
    start_afresh(model);
    model->backlight = VL_FULL_BACKLIGHT;
    model->last_level = VL_FULL_BACKLIGHT;
    model->is_touch_tested = false;
    model->crosses_left = 0;
    if (page != VL_NO_PAGE && (!model->layout || model->layout->pages[page].exists)) {
        pnl_vl_show_page(model, page);
    }
}

void *pnl_vl_create(const struct pnl_oracle_setup *setup)
{
    struct vl_model *model = pnl_core_create(sizeof *model, setup);
    if (!model) {
        return NULL;
    }
    model->layout = setup->settings.project ? setup->settings.project->prepared : NULL;
    model->boots_until_us = -PNL_NEVER;
    model->ready_us = -PNL_NEVER;
    model->may_redraw_until_us = -PNL_NEVER;
    if (PNL_IS_SIMULATOR(model)) {
        power_on(model);
    } else {
        start_afresh(model);
    }
    return model;
}

void pnl_vl_destroy(void *opaque)
{
    struct vl_model *model = opaque;
    drop_widgets(model);
    pnl_buffer_free(&model->widgets);
    pnl_image_free(&model->raster);
    free(model);
}

void pnl_vl_forget(void *opaque)
{
    struct vl_model *model = opaque;
    start_afresh(model);
    model->awaits_enter = false;
    model->may_calibrate = false;
    model->tracking = (struct vl_tracking){0};
}

void pnl_vl_reset(struct vl_model *model)
{
    if (PNL_IS_SIMULATOR(model)) {
        power_on(model);
        model->boots_until_us = PNL_NOW(model) + PNL_SETTING(model, VL_SET_BOOT_MS) * PNL_MS;
        return;
    }
    pnl_vl_forget(model);
    pnl_core_raster(&model->core, &model->raster, true);
    model->may_have_keyboard = false;
    model->may_redraw_until_us = -PNL_NEVER;
    model->tracking.is_since_reset = true;
    model->is_touch_tested = false;
    model->awaits_enter = true;
    model->is_rebooting = true;
}

/* The manual names nothing that outlasts a power cut, so only the project does. */
void pnl_vl_power_cycle(void *opaque, struct pnl_span when)
{
    struct vl_model *model = opaque;
    pnl_core_begin(&model->core, NULL, when);
    pnl_vl_reset(model);
    if (!PNL_IS_SIMULATOR(model)) {
        /* A reset clears the screen (4.2), but what power-on shows is not stated. */
        pnl_image_free(&model->raster);
    }
    model->is_out_of_sync = false;
    model->may_go_on = false;
    model->may_be_busy = false;
    model->ready_us = -PNL_NEVER;
}

void pnl_vl_doubt(struct vl_model *model)
{
    model->page_rule = 0;
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        vl_widget_at(model, i)->is_known = vl_widget_at(model, i)->is_followed = false;
    }
}

void pnl_vl_begin(struct vl_model *model, const struct pnl_message *message, struct pnl_span when)
{
    pnl_core_begin(&model->core, NULL, when);
    if (model->box.is_shown && PNL_NOW(model) >= model->box.ends_us) {
        model->box.is_shown = false;
        pnl_vl_draw_page(model);
        pnl_vl_doubt(model);
    }
    model->core.message = message;
}

struct pnl_image *pnl_vl_raster(struct vl_model *model)
{
    return pnl_core_raster(&model->core, &model->raster, PNL_IS_SIMULATOR(model));
}

void pnl_vl_show_page(struct vl_model *model, uint8_t page)
{
    for (size_t i = 0; i < vl_widget_count(model) && vl_drops_hidden_pages(model); i++) {
        restore(vl_widget_at(model, i));
    }
    model->page = page;
    model->box.is_shown = false;
    model->typed_in = 0;
    model->may_have_keyboard = false;
    model->pressed = 0;
    pnl_vl_doubt(model);
    pnl_vl_draw_page(model);
}

struct vl_widget *pnl_vl_find(const struct vl_model *model, struct vl_address address)
{
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        if (vl_is_same_address(vl_widget_at(model, i)->first.address, address)) {
            return vl_widget_at(model, i);
        }
    }
    return NULL;
}

struct vl_widget *pnl_vl_widget(struct vl_model *model, struct vl_address address)
{
    struct vl_widget *widget = pnl_vl_find(model, address);
    if (widget || model->layout || vl_widget_count(model) == VL_MOST_CONTROLS) {
        return widget;
    }
    int cell = 0;
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        cell += vl_widget_at(model, i)->first.address.page == address.page;
    }
    int columns = (int)pnl_later(1, PNL_SETTING(model, PNL_SET_WIDTH) / CELL_WIDTH);
    struct pnl_point corner = {cell % columns * CELL_WIDTH + CELL_MARGIN,
                               cell / columns * CELL_HEIGHT + 2 * CAPTION_HEIGHT};
    struct vl_control control = pnl_vl_control_at(
        address, pnl_box_at(corner, CELL_WIDTH - 2 * CELL_MARGIN, CELL_HEIGHT - CAPTION_HEIGHT));
    control.has_keyboard = true;
    add_widget(model, &control);
    return pnl_vl_find(model, address);
}
