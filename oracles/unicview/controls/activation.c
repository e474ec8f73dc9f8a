/* Which control a finger or a software code means, and when it acts. */
#include "oracles/unicview/controls/controls.h"

#define SLIDER_DELAY_US (500 * PNL_MS)

enum { CLICK_STEPS = 2 }; /* of the buzzer, 10 ms each */

/* While a keyboard is open, only its keys count. */
static struct pnl_objects candidates(const struct uv_model *model)
{
    const struct uv_keyboard *keyboard = &model->keyboard;
    return pnl_uv_page(model->objects, keyboard->is_open ? keyboard->page : uv_picture(model));
}

static bool is_usable(const struct uv_model *model, const struct pnl_object *control)
{
    return !model->keyboard.is_open || uv_kind_of(control) == UV_BASIC_TOUCH;
}

static const struct pnl_object *soft_control(const struct uv_model *model, struct pnl_objects page,
                                             uint8_t code)
{
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *control = &page.list[i];
        if (pnl_uv_is_soft(control) && pnl_uv_soft_code(control) == code &&
            uv_kind_of(control) != UV_SLIDER_INPUT && is_usable(model, control)) {
            return control;
        }
    }
    return NULL;
}

static void jump(struct uv_model *model, const struct pnl_object *control)
{
    if (uv_field(control, UV_F_JUMP) < UV_FIRST_NO_PICTURE) {
        pnl_uv_jump(model, uv_field(control, UV_F_JUMP));
    }
}

/* Real projects jump to the page that has the keys, so an input jumps before it opens. */
static void fire(struct uv_model *model, const struct pnl_object *control)
{
    if (uv_kind_of(control) == UV_BASIC_TOUCH && model->keyboard.is_open) {
        pnl_uv_type(model, control);
    } else if (uv_kind_of(control) == UV_SET_VALUE_CONTROL) {
        pnl_uv_put_number(model, control, uv_field(control, UV_F_VALUE));
    }
    jump(model, control);
    if (uv_has(control, UV_F_KEYBOARD)) {
        pnl_uv_open_keyboard(model, control);
    }
}

static void start(struct uv_model *model, const struct pnl_object *control)
{
    if (uv_kind_of(control) == UV_INCREMENTAL_INPUT) {
        pnl_uv_step(model, control);
    }
    pnl_uv_copy(model, control, UV_F_PRESS_OP);
}

static void sound(struct uv_model *model, const struct pnl_object *control)
{
    if (pnl_uv_audio_id(control) >= 0) {
        pnl_uv_set(model, UV_AUDIO_ID, 2, (uint32_t)pnl_uv_audio_id(control), UV_REGISTER_STABLE);
        pnl_uv_media_command(model, UV_AUDIO_COMMAND, UV_AUDIO_PLAY);
    } else if (!(model->active[UV_RC_MODE].value & UV_RC_NO_CLICK)) {
        pnl_uv_media_command(model, UV_BUZZER, CLICK_STEPS);
    }
}

void pnl_uv_press_control(struct uv_model *model)
{
    const struct uv_keyboard *keyboard = &model->keyboard;
    struct uv_touch *touch = &model->touch;
    struct pnl_objects page = candidates(model);
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *control = &page.list[i];
        struct pnl_box area = pnl_uv_touch_area(control);
        area = keyboard->is_open ? pnl_box_overlap(area, keyboard->area) : area;
        struct pnl_point shift = keyboard->is_open ? keyboard->shift : (struct pnl_point){0, 0};
        if (!pnl_box_holds(pnl_box_moved(area, shift), touch->point) ||
            !is_usable(model, control)) {
            continue;
        }
        touch->held = (struct uv_held){control, area, shift, uv_picture(model)};
        sound(model, control);
        start(model, control);
        if (PNL_SETTING(model, UV_SET_CONTROLS_ACT) == UV_ACT_ON_PRESS) {
            fire(model, control);
        }
        return;
    }
}

static bool is_still_on_it(const struct uv_model *model)
{
    const struct uv_held *held = &model->touch.held;
    return held->page == uv_picture(model) &&
           pnl_box_holds(pnl_box_moved(held->area, held->shift), model->touch.point);
}

void pnl_uv_release_control(struct uv_model *model)
{
    const struct pnl_object *control = model->touch.held.control;
    bool fires =
        is_still_on_it(model) && PNL_SETTING(model, UV_SET_CONTROLS_ACT) != UV_ACT_ON_PRESS;
    model->touch.held.control = NULL;
    if (control) {
        pnl_uv_copy(model, control, UV_F_RELEASE_OP);
    }
    if (control && fires) {
        fire(model, control);
    }
}

static void hold(struct uv_model *model, const struct pnl_object *control)
{
    int64_t held_us = PNL_NOW(model) - model->touch.pressed_us;
    bool repeats =
        held_us >= PNL_SETTING(model, UV_SET_REPEAT_MS) * PNL_MS && is_still_on_it(model);
    if (uv_kind_of(control) == UV_SLIDER_INPUT && held_us >= SLIDER_DELAY_US) {
        pnl_uv_slide(model, control, model->touch.point);
    } else if (uv_kind_of(control) == UV_INCREMENTAL_INPUT && repeats &&
               uv_field(control, UV_F_ONCE) == 0) {
        pnl_uv_step(model, control);
    } else if (repeats) {
        pnl_uv_copy(model, control, UV_F_HOLD_OP);
    }
}

void pnl_uv_queue_soft_control(struct uv_model *model, uint8_t code)
{
    struct uv_soft_queue *queue = &model->soft_queue;
    bool is_first = queue->count == 0;
    model->soft_control = code;
    if (queue->count < sizeof queue->codes) {
        queue->codes[queue->count++] = code;
    }
    /* One that waits before it may yet change the page. */
    if (is_first && model->objects.count > 0 && !soft_control(model, candidates(model), code)) {
        PNL_REPORT(model, UV_HOST_SOFT_CONTROL, PNL_NO_OFFSET, "%s %u has no software control %02X",
                   model->keyboard.is_open ? "the open keyboard on page" : "page",
                   model->keyboard.is_open ? model->keyboard.page : uv_picture(model), code);
    }
}

void pnl_uv_run_controls(struct uv_model *model)
{
    struct uv_soft_queue queue = model->soft_queue;
    model->soft_queue.count = 0;
    for (size_t i = 0; i < queue.count; i++) {
        const struct pnl_object *control = soft_control(model, candidates(model), queue.codes[i]);
        if (control) {
            start(model, control);
            pnl_uv_copy(model, control, UV_F_RELEASE_OP);
            fire(model, control);
        }
    }
    if (model->touch.held.control) {
        hold(model, model->touch.held.control);
    }
}
