/*
 * This file works out what a touch whose place is known must upload and change (3.5 to 3.12, 3.25).
 * A gesture lasts from a press until the release has settled. Its effect is applied at its end,
 * because the manual does not say whether a control acts on the press or on the release.
 */
#include "oracles/vlcds/model.h"

#include <stdlib.h>
#include <string.h>

enum { MIDDLE = 50, NEAR_MIDDLE = 10, KNOB_REACH = 2, UNDISPUTED_SAMPLE = 250 };

static struct vl_widget *numbered(const struct vl_model *model, size_t number)
{
    return number != 0 ? vl_widget_at(model, number - 1) : NULL;
}

/* From here until a reset, a touch has only the effect that its uploads show. */
static void lose_track(struct vl_model *model)
{
    pnl_vl_touched(model, model->is_down, PNL_NOW(model));
    pnl_vl_doubt(model);
}

/* Gives the number of the control under the point, or 0. Returns false if that is not certain. */
static bool find_control(const struct vl_model *model, struct pnl_point point, size_t *number)
{
    *number = 0;
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        const struct vl_control *control = &vl_widget_at(model, i)->first;
        /* A slider's knob may stand out from its track. */
        int reach = control->address.kind == VL_SLIDER ? 16 : PNL_TOUCH_EDGE;
        if (control->address.page != model->page ||
            !pnl_box_holds(pnl_box_grown(control->box, reach), point)) {
            continue;
        }
        if (*number != 0 || !pnl_box_holds(pnl_box_grown(control->box, -PNL_TOUCH_EDGE), point)) {
            return false;
        }
        *number = i + 1;
    }
    return true;
}

static bool can_predict(const struct vl_model *model)
{
    return model->layout && model->tracking.is_since_reset && model->tracking.is_page_whole &&
           !model->tracking.is_dark && !model->is_touch_tested &&
           model->page_rule == VL_PAGE_SHOWN && PNL_NOW(model) >= model->may_redraw_until_us;
}

static bool begin_gesture(struct vl_model *model, struct pnl_point point)
{
    struct vl_gesture *gesture = &model->tracking.gesture;
    *gesture = (struct vl_gesture){true, .start = point, .end = point};
    return can_predict(model) && model->tracking.keyboard == 0 &&
           (!model->is_touch_on || find_control(model, point, &gesture->control));
}

static bool drag(struct vl_model *model, struct pnl_point point)
{
    struct vl_gesture *gesture = &model->tracking.gesture;
    const struct vl_widget *widget = numbered(model, gesture->control);
    gesture->end = point;
    return gesture->is_open && widget && widget->first.address.kind == VL_SLIDER &&
           pnl_box_holds(widget->first.box, point);
}

/* The manual does not show the keyboard. Any keyboard has digits and Enter. */
static bool press_key(struct vl_model *model, uint8_t key)
{
    struct vl_tracking *tracking = &model->tracking;
    bool is_sure = can_predict(model) && tracking->keyboard != 0 && !model->is_down &&
                   (key == '\r' || (key >= '0' && key <= '9'));
    tracking->gesture = (struct vl_gesture){true, tracking->keyboard, .key = key};
    return is_sure;
}

void pnl_vl_expect(void *opaque, struct pnl_touch_event event, int64_t now_us)
{
    struct vl_model *model = opaque;
    struct pnl_point point = {event.x, event.y};
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    bool is_sure = event.kind == PNL_KEY       ? press_key(model, event.key)
                   : event.kind == PNL_RELEASE ? model->tracking.gesture.is_open
                   : model->is_down            ? drag(model, point)
                                               : begin_gesture(model, point);
    model->is_down = event.kind == PNL_KEY ? model->is_down : event.kind == PNL_PRESS;
    model->is_screen_known = false;
    model->tracking.entered = 0;
    model->tracking.is_message_last = false;
    /* A touch lights the backlight, at a level that the manual does not give (4.11). */
    model->tracking.is_backlight_known &= !model->tracking.is_dark;
    if (!is_sure) {
        lose_track(model);
    }
}

/* The manual does not say which end is 0, nor what a tap does. So the knob must be in the middle.
 */
static bool drags_knob_far(const struct vl_gesture *gesture, const struct vl_widget *slider)
{
    struct pnl_box box = slider->first.box;
    int width = box.right - box.left;
    return slider->is_known && slider->value == MIDDLE && width > box.bottom - box.top &&
           abs(gesture->start.x - (box.left + box.right) / 2) <= KNOB_REACH &&
           abs(gesture->start.y - (box.top + box.bottom) / 2) <= KNOB_REACH &&
           abs(gesture->end.x - gesture->start.x) * 10 >= 3 * width;
}

static bool is_upload_due(const struct vl_gesture *gesture, const struct vl_widget *widget)
{
    enum vl_kind kind = widget ? widget->first.address.kind : VL_LABEL;
    return gesture->key == '\r' || kind == VL_BUTTON || kind == VL_CHECKBOX ||
           (kind == VL_SLIDER && drags_knob_far(gesture, widget));
}

static void check_value(struct vl_model *model, const struct vl_widget *widget)
{
    struct vl_gesture *gesture = &model->tracking.gesture;
    const struct vl_control *control = &widget->first;
    uint32_t value = vl_value(model, VL_VALUE);
    size_t at = vl_offset(model, VL_VALUE);
    if (control->address.kind == VL_BUTTON) {
        pnl_vl_check_button(model, control);
    } else if (control->address.kind == VL_CHECKBOX) {
        gesture->value = value == VL_CHECKED;
        if (pnl_vl_check_either(model, VL_REPLY_FORM, VL_VALUE, VL_UNCHECKED, VL_CHECKED) &&
            widget->is_known && gesture->value == widget->value) {
            PNL_REPORT(model, VL_TOUCH_UPLOADS, at, "checkbox %u was touched, and is still %s",
                       control->address.id, widget->value ? "checked" : "not checked");
        }
    } else if (control->address.kind == VL_SLIDER) {
        gesture->value = value;
        if (pnl_core_check_ranges(&model->core, VL_REPLY_FORM) && !model->is_down &&
            drags_knob_far(gesture, widget) && abs((int)value - MIDDLE) < NEAR_MIDDLE) {
            PNL_REPORT(model, VL_TOUCH_UPLOADS, at,
                       "slider %u was dragged far from the middle, and is at %u",
                       control->address.id, value);
        }
    }
}

void pnl_vl_check_predicted_upload(struct vl_model *model)
{
    struct vl_gesture *gesture = &model->tracking.gesture;
    const struct pnl_message *upload = model->core.message;
    const struct vl_widget *widget = numbered(model, gesture->control);
    struct vl_address address = pnl_vl_address_of(upload);
    /* The manual contradicts itself on which id a keyboard uploads, and may allow one for each key.
     */
    if (gesture->key != 0) {
        gesture->uploads += address.kind == VL_EDIT;
    } else if (!model->is_touch_on) {
        PNL_REPORT(model, VL_TOUCH_IS_OFF, PNL_NO_OFFSET, "%s came after touch_enable on=0",
                   upload->command->name);
    } else if (widget && vl_is_same_address(address, widget->first.address)) {
        gesture->uploads++;
        check_value(model, widget);
    } else if (!widget || widget->first.key != VL_KEY_PAGE ||
               address.page != widget->first.target) {
        PNL_REPORT(model, VL_TOUCH_UPLOADS, vl_offset(model, VL_CONTROL),
                   "%s %u of page %u is not at %d %d on page %u, where the touch was",
                   pnl_vl_kinds[address.kind].name, address.id, address.page, gesture->start.x,
                   gesture->start.y, model->page);
    }
}

/* The manual does not say what a key does to text that the host wrote, or to a full box. */
static void type(struct vl_model *model, struct vl_widget *edit, enum vl_key_type key,
                 uint8_t character)
{
    bool is_sure = edit->is_known && edit->is_followed && key != VL_KEY_SIGN &&
                   key != VL_KEY_BACK && edit->text.length < VL_MOST_TEXT &&
                   (key != VL_KEY_BACKSPACE || edit->text.length > 0);
    if (key == VL_KEY_ENTER) {
        model->awaits_enter = false;
        model->tracking.entered = edit->is_known && edit->text.length > 0
                                      ? (size_t)(edit - vl_widget_at(model, 0)) + 1
                                      : 0;
    }
    pnl_vl_type(model, edit, key, character);
    edit->is_known = edit->is_followed = key == VL_KEY_CLEAR || (is_sure && key != VL_KEY_ENTER);
}

static void work_button(struct vl_model *model, const struct vl_control *button)
{
    struct vl_widget *edit = pnl_vl_find(
        model, (struct vl_address){VL_EDIT, button->address.page, (uint8_t)button->target});
    model->awaits_enter &= button->key != VL_KEY_ENTER;
    if (button->key == VL_KEY_PAGE && model->layout->pages[(uint8_t)button->target].exists) {
        pnl_vl_show_page(model, (uint8_t)button->target);
        model->page_rule = VL_PAGE_SHOWN;
    } else if (button->key == VL_KEY_PAGE || button->key == VL_KEY_BACK) {
        lose_track(model);
    } else if (button->key != VL_KEY_ID && button->target >= 0 && edit) {
        type(model, edit, button->key, (uint8_t)button->value);
    }
}

static void apply(struct vl_model *model, const struct vl_gesture *gesture,
                  struct vl_widget *widget)
{
    enum vl_kind kind = widget->first.address.kind;
    if (gesture->key != 0) {
        type(model, widget, gesture->key == '\r' ? VL_KEY_ENTER : VL_KEY_CHAR, gesture->key);
        model->tracking.keyboard = gesture->key == '\r' ? 0 : model->tracking.keyboard;
    } else if (kind == VL_BUTTON) {
        work_button(model, &widget->first);
    } else if (kind == VL_CHECKBOX || kind == VL_SLIDER) {
        widget->value = gesture->value;
        widget->is_known = gesture->uploads > 0;
    } else if (widget->first.has_keyboard) {
        model->tracking.keyboard = gesture->control;
        model->may_have_keyboard = true;
        widget->is_known &= widget->text.length == 0;
    }
}

bool pnl_vl_settle(void *opaque, bool is_overdue, int64_t now_us)
{
    struct vl_model *model = opaque;
    struct vl_gesture gesture = model->tracking.gesture;
    struct vl_widget *widget = numbered(model, gesture.control);
    pnl_vl_begin(model, NULL, pnl_instant(now_us));
    if (!gesture.is_open || model->is_down) {
        return true;
    }
    bool is_missing = gesture.uploads == 0 && is_upload_due(&gesture, widget);
    if (is_missing && !is_overdue) {
        return false;
    }
    if (is_missing) {
        pnl_core_blame_panel(&model->core, VL_TOUCH_UPLOADS, "%s %s %u uploaded nothing",
                             gesture.key ? "Enter on the keyboard of" : "a touch on",
                             pnl_vl_kinds[widget->first.address.kind].name,
                             widget->first.address.id);
    }
    model->tracking.gesture.is_open = false;
    if (widget) {
        apply(model, &gesture, widget);
    }
    return true;
}

/* The manual does not say whether Enter allows more than one read. */
void pnl_vl_check_entered(struct vl_model *model, const struct pnl_message *request)
{
    const struct vl_widget *edit = numbered(model, model->tracking.entered);
    const struct pnl_message *reply = model->core.message;
    if (!edit || !vl_is_same_address(pnl_vl_address_of(request), edit->first.address) ||
        edit->first.has_keyboard != (vl_id_of(request->command) == VL_GET_KEYBOARD)) {
        return;
    }
    model->tracking.entered = 0;
    if (vl_value(model, VL_STATUS) != VL_OK) {
        PNL_REPORT(model, VL_ENTERED_TEXT, vl_offset(model, VL_STATUS),
                   "edit %u gives no text after Enter", edit->first.address.id);
    } else if (reply->length != VL_HEAD_LENGTH + edit->text.length ||
               memcmp(reply->bytes + VL_HEAD_LENGTH, edit->text.bytes, edit->text.length) != 0) {
        PNL_REPORT(model, VL_ENTERED_TEXT, vl_offset(model, VL_VALUE),
                   "edit %u should give the %zu bytes that it held at Enter",
                   edit->first.address.id, edit->text.length);
    }
}

/* A waveform is followed from when it is cleared until it is full. */
static void follow_control(struct vl_model *model, enum pnl_vl_command id)
{
    struct vl_widget *widget = pnl_vl_find(model, pnl_vl_address_of(model->core.message));
    if (!widget) {
        return;
    }
    if (id == VL_WAVE_CLEAR || id == VL_SET_EDIT) {
        widget->is_followed = id == VL_WAVE_CLEAR || widget->text.length == 0;
    } else if (id == VL_WAVE_ADD || id == VL_WAVE_PLOT) {
        const struct vl_trace *trace = &widget->wave->added[vl_value(model, VL_DATA) - 1];
        widget->is_followed &= vl_value(model, VL_DATA + 1) <= UNDISPUTED_SAMPLE &&
                               (int)trace->count < widget->first.box.right - widget->first.box.left;
    }
    widget->is_followed &= widget->is_known;
}

void pnl_vl_follow_request(struct vl_model *model)
{
    struct vl_tracking *tracking = &model->tracking;
    const struct pnl_message *message = model->core.message;
    enum pnl_vl_command id =
        message->damage == PNL_INTACT ? vl_id_of(message->command) : VL_COMMAND_COUNT;
    if (id == VL_GET_PAGE || id == VL_RESET) {
        return;
    }
    if (tracking->gesture.is_open || tracking->keyboard != 0) {
        lose_track(model);
    }
    if (model->is_out_of_sync || model->is_rebooting || model->may_calibrate) {
        *tracking = (struct vl_tracking){0};
        return;
    }
    if (message->command->reply) {
        return;
    }
    tracking->entered = 0;
    tracking->is_message_last =
        id == VL_MESSAGE && tracking->is_since_reset && !tracking->has_had_message;
    tracking->has_had_message |= id == VL_MESSAGE;
    if (id == VL_SET_PAGE || (id >= VL_CLEAR_SCREEN && id <= VL_MESSAGE)) {
        tracking->is_page_whole = id == VL_SET_PAGE;
    } else if (id == VL_BACKLIGHT) {
        tracking->is_backlight_known = true;
        tracking->is_dark = model->backlight == 0;
    } else if (id == VL_TOUCH_TEST) {
        tracking->is_touch_test_known = true;
    } else if (id >= VL_SET_LABEL && id <= VL_SET_SLIDER) {
        follow_control(model, id);
    }
}
