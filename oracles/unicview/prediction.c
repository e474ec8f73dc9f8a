/*
 * This file checks what a touch whose place is known does to the registers, the RAM and the page.
 * The effect is applied once the touch has settled, because the manual does not say whether a
 * control acts on the press or on the release.
 */
#include "oracles/unicview/model.h"

enum { RELEASED = 2, MOST_KNOWN_SAMPLES = 32 };

bool pnl_uv_can_predict(const struct uv_model *model)
{
    const struct uv_cell *config = model->active;
    return model->hmi.tracking.is_clear && !model->is_rebooting && !model->is_out_of_sync &&
           !model->is_touch_active && config[HMI_R4_ROTATION].origin != PNL_UNKNOWN &&
           config[HMI_R4_ROTATION].value == 0 && pnl_uv_knows(model, UV_PICTURE, 2) &&
           pnl_hmi_stays_on_page(&model->hmi);
}

/* The manual does not say whether the touch that wakes the backlight also works a control. */
bool pnl_uv_begin_gesture(struct uv_model *model, struct pnl_point point)
{
    struct uv_cell mode = model->active[HMI_R2_MODE];
    return pnl_uv_can_predict(model) && mode.origin != PNL_UNKNOWN &&
           !(mode.value & HMI_R2_BACKLIGHT_SLEEPS) && pnl_uv_knows(model, UV_TOUCH_ENABLE, 1) &&
           pnl_hmi_begin_gesture(&model->hmi, point, model->registers[UV_TOUCH_ENABLE].value != 0);
}

static void expect(void *opaque, struct pnl_touch_event event, int64_t now_us)
{
    struct uv_model *model = opaque;
    struct hmi_gesture *gesture = &model->hmi.tracking.gesture;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    bool was_down = model->hmi.touch.is_down;
    bool is_sure =
        event.kind == PNL_PRESS
            ? !was_down && pnl_uv_begin_gesture(model, (struct pnl_point){event.x, event.y})
            : gesture->is_open;
    gesture->held_us = now_us - gesture->pressed_us;
    model->hmi.touch.is_down = event.kind == PNL_PRESS;
    if (!is_sure) {
        pnl_uv_touched(model, model->hmi.touch.is_down, now_us);
    } else if (event.kind == PNL_PRESS) {
        model->uploads = (struct uv_uploads){.is_collecting = true};
    }
}

/* The next read must show this value. */
static void fix(struct uv_model *model, uint32_t address, size_t length, uint32_t value,
                enum uv_rule origin)
{
    pnl_uv_set(model, address, length, value, origin);
    for (size_t i = 0; i < length; i++) {
        model->registers[address + i].changed_by_us = -PNL_NEVER;
    }
}

/* The coordinates are those of the first touch since the flag was cleared (6.1). */
static void fix_touch_registers(struct uv_model *model, struct pnl_point point)
{
    struct uv_cell flag = model->registers[UV_TOUCH_FLAG];
    if (flag.origin != UV_TOUCH_LATCH) {
        bool was_clear = flag.origin == UV_REGISTER_READ_BACK && flag.value == 0;
        fix(model, UV_TOUCH_FLAG, 1, UV_GO, UV_TOUCH_LATCH);
        fix(model, UV_TOUCH_POINT, 4, (uint32_t)point.x << 16 | (uint32_t)point.y,
            was_clear ? UV_TOUCH_LATCH : UV_NO_RULE);
    }
    fix(model, UV_TOUCH_STATUS, 1, RELEASED, UV_TOUCH_ACTS);
}

static void end_gesture(struct uv_model *model)
{
    struct hmi *hmi = &model->hmi;
    if (model->registers[UV_TOUCH_ENABLE].value != 0) {
        fix_touch_registers(model, hmi->tracking.gesture.point);
    }
    if (!pnl_hmi_end_gesture(hmi, UV_TOUCH_ACTS) || !pnl_hmi_stays_on_page(hmi)) {
        pnl_uv_touched(model, false, PNL_NOW(model));
        return;
    }
    fix(model, UV_PICTURE, 2, uv_picture(model), UV_TOUCH_ACTS);
    fix(model, UV_KEYBOARD_STATUS, 1, hmi->keyboard.is_open, UV_NO_RULE);
    fix(model, UV_AUDIO_STATUS, 1, 0, UV_NO_RULE);
}

static bool holds_what_was_written(const struct uv_model *model, const struct pnl_message *upload)
{
    const struct hmi_gesture *gesture = &model->hmi.tracking.gesture;
    bool agrees = pnl_message_value(upload, UV_ADDRESS, 0) == gesture->written_vp;
    for (uint32_t i = 0; i < pnl_message_items(upload, UV_READ) && i < gesture->written_words;
         i++) {
        struct pnl_word word = pnl_storage_get(&model->hmi.ram, gesture->written_vp + i);
        agrees &= word.origin == PNL_UNKNOWN || word.value == pnl_message_value(upload, UV_READ, i);
    }
    return agrees;
}

/* Returns false while an upload is still due. */
static bool check_uploads(struct uv_model *model, bool is_overdue)
{
    const struct hmi_gesture *gesture = &model->hmi.tracking.gesture;
    const struct uv_uploads *uploads = &model->uploads;
    bool is_due = gesture->may_upload && gesture->written_words > 0 && !model->is_mute &&
                  model->active[HMI_R2_MODE].value & HMI_R2_AUTOSEND;
    if (is_due && uploads->count == 0 && !is_overdue) {
        return false;
    }
    model->core.message = &uploads->last;
    if (is_due && uploads->count == 0) {
        pnl_core_blame_panel(&model->core, UV_UPLOAD_FOLLOWS,
                             "a touch at %d %d wrote VP %04X, and nothing was uploaded",
                             gesture->point.x, gesture->point.y, gesture->written_vp);
    } else if (is_due && !holds_what_was_written(model, &uploads->last)) {
        PNL_REPORT(model, UV_UPLOAD_FOLLOWS, PNL_NO_OFFSET,
                   "a touch at %d %d wrote %04X to VP %04X, which this upload does not say",
                   gesture->point.x, gesture->point.y, hmi_word(&model->hmi, gesture->written_vp),
                   gesture->written_vp);
    } else if (!gesture->may_upload && uploads->count > 0) {
        PNL_REPORT(model, UV_UPLOAD_UNASKED, PNL_NO_OFFSET,
                   "this came for a touch at %d %d, where no control has auto-send",
                   gesture->point.x, gesture->point.y);
    }
    model->core.message = NULL;
    return true;
}

static bool settle(void *opaque, bool is_overdue, int64_t now_us)
{
    struct uv_model *model = opaque;
    struct hmi_tracking *tracking = &model->hmi.tracking;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (model->hmi.touch.is_down) {
        return true;
    }
    if (tracking->gesture.is_open) {
        end_gesture(model);
    }
    if (model->uploads.is_collecting && !check_uploads(model, is_overdue)) {
        return false;
    }
    model->uploads.is_collecting = false;
    model->known_curves |= model->cleared_curves;
    model->cleared_curves = 0;
    tracking->is_settled = true;
    return true;
}

static bool leaves_screen_alone(uint32_t address)
{
    return (address >= UV_BACKLIGHT && address <= UV_TOUCH_ENABLE) ||
           (address >= UV_TIMER_0 && address <= UV_TIMER_3) || address == UV_CURVE_CLEAR;
}

/* Samples that come within a cycle of a clear may be cleared too. */
static void follow_samples(struct uv_model *model, const struct pnl_message *request)
{
    uint32_t channels = pnl_message_value(request, UV_ADDRESS, 0);
    size_t count = (size_t)__builtin_popcount(channels);
    model->cleared_curves &= (uint8_t)~channels;
    if (count == 0 || uv_is_mini(model) || pnl_message_items(request, UV_WRITTEN) % count != 0) {
        model->known_curves = model->cleared_curves = 0;
    }
}

void pnl_uv_follow_request(struct uv_model *model)
{
    const struct pnl_message *request = model->core.message;
    struct hmi_tracking *tracking = &model->hmi.tracking;
    if (request->damage == PNL_INTACT && request->command->reply) {
        return;
    }
    /* Nothing is said of a write while a control is held or a keyboard is open. */
    if (tracking->gesture.is_open || (tracking->is_clear && model->hmi.keyboard.is_open)) {
        pnl_uv_touched(model, model->hmi.touch.is_down, PNL_NOW(model));
    }
    tracking->is_settled = tracking->gesture.has_slid = false;
    tracking->is_clear &=
        request->damage == PNL_INTACT && !pnl_hmi_may_leave(&model->hmi, uv_picture(model));
    if (pnl_message_is(request, &pnl_uv_commands[UV_WRITE_CURVE])) {
        follow_samples(model, request);
    } else if (pnl_message_is(request, &pnl_uv_commands[UV_WRITE_REG])) {
        uint32_t first = pnl_message_value(request, UV_ADDRESS, 0);
        for (uint32_t i = 0; i < pnl_message_items(request, UV_WRITTEN); i++) {
            tracking->is_clear &= leaves_screen_alone(first + i);
            if (first + i == UV_CURVE_CLEAR) {
                bool clears_all = pnl_message_value(request, UV_WRITTEN, i) == UV_CLEAR_ALL_CURVES;
                model->cleared_curves = clears_all && !uv_is_mini(model) ? UINT8_MAX : 0;
                model->known_curves = 0;
            }
        }
    }
}

static void known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(when.least_us));
    for (size_t i = 0; i < HMI_CURVES && model->hmi.tracking.is_settled; i++) {
        if (model->known_curves >> i & 1 && model->hmi.curves[i].total <= MOST_KNOWN_SAMPLES) {
            pnl_add_query(queries, UV_FIRST_CURVE_KEY + i, 0);
        }
    }
    if (pnl_uv_can_predict(model) && hmi_shows_page(&model->hmi)) {
        pnl_hmi_known_state(&model->hmi, UV_FIRST_SCREEN_KEY, queries);
    }
}

const struct pnl_predictor pnl_uv_predictor = {expect, settle, known_state, pnl_uv_stimulate,
                                               pnl_hmi_touch_is_hazardous};
