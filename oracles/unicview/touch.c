/* The touch registers (6.1), calibration (4.2, 6.5) and the backlight's sleep (5.6). */
#include "oracles/unicview/model.h"

enum { PRESSED = 1, RELEASED = 2, HELD = 3 };

void pnl_uv_touch_advance(struct uv_model *model)
{
    struct uv_touch *touch = &model->touch;
    if (touch->is_down) {
        touch->last_us = PNL_NOW(model);
        /* The manual does not time "just pressed"; a cycle is the least that a panel can show. */
        if (PNL_NOW(model) - touch->pressed_us > pnl_uv_cycle(model).least_us) {
            model->registers[UV_TOUCH_STATUS].value = HELD;
        }
    }
    int64_t sleep_after_us = model->active[UV_R8_SLEEP_SECONDS].value * PNL_SECOND;
    if (model->active[UV_R2_MODE].value & UV_R2_BACKLIGHT_SLEEPS && !touch->is_asleep &&
        PNL_NOW(model) - touch->last_us > sleep_after_us) {
        touch->is_asleep = true;
        model->registers[UV_BACKLIGHT].value = model->active[UV_R7_ASLEEP_LEVEL].value;
    }
}

void pnl_uv_calibrate(struct uv_model *model)
{
    model->waits.upheaval_us = PNL_NOW(model);
    model->touch.crosses_left = model->active[UV_RC_MODE].value & UV_RC_FIVE_POINTS ? 5 : 3;
    if (PNL_IS_SIMULATOR(model)) {
        return;
    }
    pnl_uv_forget(model);
    model->is_rebooting = true;
    model->may_reset_itself = PNL_SETTING(model, UV_SET_CALIBRATION_END) == UV_CALIBRATION_RESETS;
}

void pnl_uv_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    struct uv_model *model = opaque;
    struct uv_touch *touch = &model->touch;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (now_us < model->boots_until_us) {
        return;
    }
    if (touch->crosses_left > 0) {
        if (--touch->crosses_left == 0 &&
            PNL_SETTING(model, UV_SET_CALIBRATION_END) == UV_CALIBRATION_RESETS) {
            pnl_uv_reset(model);
        }
        return;
    }
    if (model->registers[UV_TOUCH_ENABLE].value == 0) {
        return;
    }
    bool is_new = !touch->is_down;
    bool only_wakes =
        touch->is_asleep && PNL_SETTING(model, UV_SET_WAKING_TOUCH) != UV_WAKING_TOUCH_ACTS;
    if (touch->is_asleep) {
        model->registers[UV_BACKLIGHT].value = model->active[UV_R6_AWAKE_LEVEL].value;
    }
    if (is_new) {
        *touch = (struct uv_touch){.is_down = true, .pressed_us = now_us, .last_us = now_us};
        model->registers[UV_TOUCH_STATUS].value = PRESSED;
    }
    touch->point = (struct pnl_point){x, y};
    if (model->registers[UV_TOUCH_FLAG].value == 0) {
        model->registers[UV_TOUCH_FLAG].value = UV_GO;
        pnl_uv_set(model, UV_TOUCH_POINT, 4, (uint32_t)x << 16 | y, UV_TOUCH_LATCH);
    }
    if (is_new && !only_wakes) {
        pnl_uv_press_control(model);
    }
}

void pnl_uv_release(void *opaque, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (model->touch.is_down) {
        model->touch.is_down = false;
        model->registers[UV_TOUCH_STATUS].value = RELEASED;
        pnl_uv_release_control(model);
    }
}

void pnl_uv_touched(void *opaque, bool is_down, int64_t now_us)
{
    struct uv_model *model = opaque;
    model->touch.is_down = is_down;
    model->is_touch_active = true;
    model->may_pass_bytes_on = true;
    model->touch_active_until_us =
        now_us + pnl_scaled(2 * UV_LONGEST_CYCLE_US, model->core.setup.settings.time_scale);
    pnl_uv_forget(model);
}
