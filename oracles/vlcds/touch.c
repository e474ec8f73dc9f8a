/* This file handles touch input: the uploads (3.5, 3.12, 3.25), the backlight, the touch test and
 * calibration. */
#include "oracles/vlcds/model.h"

enum { CROSS_ARM = 5 };

static void upload(struct vl_model *model, enum pnl_vl_command id, const struct vl_control *control,
                   uint8_t status, uint32_t value)
{
    uint8_t type = id == VL_BUTTON_TOUCHED ? (uint8_t)control->key : VL_FILLER;
    pnl_vl_send(
        model, id,
        (uint8_t[]){control->address.id, control->address.page, status, type, (uint8_t)value},
        NULL);
}

/* Where controls overlap, the later one is on top. Returns its number, counted from 1, or 0. */
static size_t touched_widget(const struct vl_model *model)
{
    for (size_t i = model->layout ? vl_widget_count(model) : 0; i > 0; i--) {
        const struct vl_control *control = &vl_widget_at(model, i - 1)->first;
        enum vl_kind kind = control->address.kind;
        if ((kind == VL_BUTTON || kind == VL_CHECKBOX || kind == VL_SLIDER ||
             control->has_keyboard) &&
            control->address.page == model->page && pnl_box_holds(control->box, model->finger)) {
            return i;
        }
    }
    return 0;
}

static void press_widget(struct vl_model *model)
{
    model->pressed = touched_widget(model);
    struct vl_widget *widget = model->pressed != 0 ? vl_widget_at(model, model->pressed - 1) : NULL;
    if (widget && widget->first.address.kind == VL_BUTTON) {
        upload(model, VL_BUTTON_TOUCHED, &widget->first, VL_PRESSED, widget->first.value);
    } else if (widget && widget->first.address.kind == VL_CHECKBOX) {
        widget->value = !widget->value;
        pnl_vl_draw_widget(model, widget);
        upload(model, VL_CHECKBOX_CHANGED, &widget->first, VL_OK,
               widget->value ? VL_CHECKED : VL_UNCHECKED);
    }
}

static void draw_cross(struct vl_model *model)
{
    static const struct pnl_brush red = {0xFF0000, PNL_OPAQUE, PNL_UNFIXED};
    struct pnl_box around = pnl_box_around(model->finger, CROSS_ARM);
    struct pnl_point at = model->finger;
    pnl_fill(pnl_vl_raster(model), (struct pnl_box){around.left, at.y, around.right, at.y}, &red);
    pnl_fill(pnl_vl_raster(model), (struct pnl_box){at.x, around.top, at.x, around.bottom}, &red);
}

/* A second press without a release is a drag. */
void pnl_vl_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    struct vl_model *model = opaque;
    bool is_drag = model->is_down;
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    model->finger = (struct pnl_point){x, y};
    model->is_down = true;
    if (is_drag || !model->is_touch_on || now_us < model->boots_until_us) {
        return;
    }
    if (model->backlight == 0) {
        model->backlight = model->last_level;
        if (PNL_SETTING(model, VL_SET_WAKING_TOUCH) == VL_WAKING_TOUCH_IGNORED) {
            return;
        }
    }
    if (model->crosses_left > 0) {
        model->crosses_left--;
        return;
    }
    if (!model->box.is_shown && model->typed_in != 0) {
        pnl_vl_key(model, pnl_vl_key_at(pnl_vl_raster(model), model->finger), now_us);
    } else if (!model->box.is_shown) {
        press_widget(model);
    }
    if (model->is_touch_tested) {
        draw_cross(model);
    }
}

void pnl_vl_work_button(struct vl_model *model, const struct vl_control *button)
{
    struct vl_widget *edit = pnl_vl_find(
        model, (struct vl_address){VL_EDIT, button->address.page, (uint8_t)button->target});
    if (button->key == VL_KEY_PAGE) {
        pnl_vl_show_page(model, (uint8_t)button->target);
    } else if (button->target >= 0 && edit) {
        pnl_vl_type(model, edit, button->key, (uint8_t)button->value);
    }
}

static void let_slider_go(struct vl_model *model, struct vl_widget *slider)
{
    struct pnl_box box = slider->first.box;
    int64_t length = pnl_later(1, box.right - box.left);
    int64_t along = pnl_later(0, pnl_earlier(model->finger.x - box.left, length));
    slider->value = (uint32_t)((along * pnl_vl_kinds[VL_SLIDER].most + length / 2) / length);
    pnl_vl_draw_widget(model, slider);
    upload(model, VL_SLIDER_MOVED, &slider->first, VL_RELEASED, slider->value);
}

void pnl_vl_release(void *opaque, int64_t now_us)
{
    struct vl_model *model = opaque;
    size_t pressed = model->pressed;
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    model->is_down = false;
    model->pressed = 0;
    if (pressed == 0) {
        return;
    }
    struct vl_widget *widget = vl_widget_at(model, pressed - 1);
    if (widget->first.address.kind == VL_BUTTON) {
        upload(model, VL_BUTTON_TOUCHED, &widget->first, VL_RELEASED, widget->first.value);
        pnl_vl_work_button(model, &widget->first);
    } else if (widget->first.address.kind == VL_SLIDER) {
        let_slider_go(model, widget);
    } else if (widget->first.has_keyboard) {
        model->typed_in = pressed;
    }
}
