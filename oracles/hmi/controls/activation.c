/* This file finds the control that a touch or a software code selects, and decides when it acts. */
#include "oracles/hmi/controls/controls.h"

#define SLIDER_DELAY_US (500 * PNL_MS)

/* While a keyboard is open, only its keys count. */
static struct pnl_objects candidates(const struct hmi *hmi)
{
    const struct hmi_keyboard *keyboard = &hmi->keyboard;
    return pnl_hmi_objects_on(hmi->objects, keyboard->is_open ? keyboard->page : hmi_page(hmi));
}

static bool is_usable(const struct hmi *hmi, const struct pnl_object *control)
{
    return !hmi->keyboard.is_open || uv_kind_of(control) == UV_BASIC_TOUCH;
}

static const struct pnl_object *soft_control(const struct hmi *hmi, struct pnl_objects page,
                                             uint8_t code)
{
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *control = &page.list[i];
        if (pnl_hmi_is_soft(control) && pnl_hmi_soft_code(control) == code &&
            uv_kind_of(control) != UV_SLIDER_INPUT && is_usable(hmi, control)) {
            return control;
        }
    }
    return NULL;
}

static void jump(struct hmi *hmi, const struct pnl_object *control)
{
    if (uv_field(control, UV_F_JUMP) < HMI_FIRST_NO_PICTURE) {
        pnl_hmi_jump(hmi, uv_field(control, UV_F_JUMP));
    }
}

/* Real projects jump to the page that has the keys, so an input jumps before it opens. */
static void fire(struct hmi *hmi, const struct pnl_object *control)
{
    if (uv_kind_of(control) == UV_BASIC_TOUCH && hmi->keyboard.is_open) {
        pnl_hmi_type(hmi, control);
    } else if (uv_kind_of(control) == UV_SET_VALUE_CONTROL) {
        pnl_hmi_put_number(hmi, control, uv_field(control, UV_F_VALUE));
    }
    jump(hmi, control);
    if (uv_has(control, UV_F_KEYBOARD)) {
        pnl_hmi_open_keyboard(hmi, control);
    }
}

static void start(struct hmi *hmi, const struct pnl_object *control)
{
    if (uv_kind_of(control) == UV_INCREMENTAL_INPUT) {
        pnl_hmi_step(hmi, control);
    }
    pnl_hmi_copy(hmi, control, UV_F_PRESS_OP);
}

static void press_control(struct hmi *hmi)
{
    const struct hmi_keyboard *keyboard = &hmi->keyboard;
    struct hmi_touch *touch = &hmi->touch;
    struct pnl_objects page = candidates(hmi);
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *control = &page.list[i];
        struct pnl_box area = pnl_hmi_touch_area(control);
        area = keyboard->is_open ? pnl_box_overlap(area, keyboard->area) : area;
        struct pnl_point shift = keyboard->is_open ? keyboard->shift : (struct pnl_point){0, 0};
        if (!pnl_box_holds(pnl_box_moved(area, shift), touch->point) || !is_usable(hmi, control)) {
            continue;
        }
        touch->held = (struct hmi_held){control, area, shift, hmi_page(hmi)};
        hmi->firmware->sound(hmi->core, pnl_hmi_audio_id(control));
        start(hmi, control);
        if (hmi_setting(hmi, HMI_SET_CONTROLS_ACT) == HMI_ACT_ON_PRESS) {
            fire(hmi, control);
        }
        return;
    }
}

void pnl_hmi_touch_down(struct hmi *hmi, struct pnl_point point, int64_t now_us,
                        bool works_controls)
{
    bool is_new = !hmi->touch.is_down;
    if (is_new) {
        hmi->touch = (struct hmi_touch){.is_down = true, .pressed_us = now_us};
    }
    hmi->touch.point = point;
    if (is_new && works_controls) {
        press_control(hmi);
    }
}

static bool is_still_on_it(const struct hmi *hmi)
{
    const struct hmi_held *held = &hmi->touch.held;
    return held->page == hmi_page(hmi) &&
           pnl_box_holds(pnl_box_moved(held->area, held->shift), hmi->touch.point);
}

void pnl_hmi_touch_up(struct hmi *hmi)
{
    const struct pnl_object *control = hmi->touch.held.control;
    bool fires = is_still_on_it(hmi) && hmi_setting(hmi, HMI_SET_CONTROLS_ACT) != HMI_ACT_ON_PRESS;
    hmi->touch.is_down = false;
    hmi->touch.held.control = NULL;
    if (control) {
        pnl_hmi_copy(hmi, control, UV_F_RELEASE_OP);
    }
    if (control && fires) {
        fire(hmi, control);
    }
}

static void hold(struct hmi *hmi, const struct pnl_object *control)
{
    int64_t held_us = hmi_now(hmi) - hmi->touch.pressed_us;
    bool repeats = held_us >= hmi_setting(hmi, HMI_SET_REPEAT_MS) * PNL_MS && is_still_on_it(hmi);
    if (uv_kind_of(control) == UV_SLIDER_INPUT && held_us >= SLIDER_DELAY_US) {
        pnl_hmi_slide(hmi, control, hmi->touch.point);
    } else if (uv_kind_of(control) == UV_INCREMENTAL_INPUT && repeats &&
               uv_field(control, UV_F_ONCE) == 0) {
        pnl_hmi_step(hmi, control);
    } else if (repeats) {
        pnl_hmi_copy(hmi, control, UV_F_HOLD_OP);
    }
}

void pnl_hmi_queue_soft_control(struct hmi *hmi, uint8_t code)
{
    struct hmi_soft_queue *queue = &hmi->soft_queue;
    bool is_first = queue->count == 0;
    if (queue->count < sizeof queue->codes) {
        queue->codes[queue->count++] = code;
    }
    /* An earlier code in the queue may still change the page, so only the first is checked. */
    if (is_first && hmi->objects.count > 0 && !soft_control(hmi, candidates(hmi), code)) {
        pnl_core_report(hmi->core, hmi->firmware->absent_control_rule, PNL_NO_OFFSET,
                        "%s %u has no software control %02X",
                        hmi->keyboard.is_open ? "the open keyboard on page" : "page",
                        hmi->keyboard.is_open ? hmi->keyboard.page : hmi_page(hmi), code);
    }
}

void pnl_hmi_run_controls(struct hmi *hmi)
{
    struct hmi_soft_queue queue = hmi->soft_queue;
    hmi->soft_queue.count = 0;
    for (size_t i = 0; i < queue.count; i++) {
        const struct pnl_object *control = soft_control(hmi, candidates(hmi), queue.codes[i]);
        if (control) {
            start(hmi, control);
            pnl_hmi_copy(hmi, control, UV_F_RELEASE_OP);
            fire(hmi, control);
        }
    }
    if (hmi->touch.held.control) {
        hold(hmi, hmi->touch.held.control);
    }
}
