/*
 * This file has the touch registers (6.1), calibration (4.2, 6.5) and the backlight's sleep (5.6).
 */
#include "oracles/unicview/model.h"

enum { PRESSED = 1, RELEASED = 2, HELD = 3 };

void pnl_uv_touch_advance(struct uv_model *model)
{
    if (model->hmi.touch.is_down) {
        model->last_touch_us = PNL_NOW(model);
        /* The manual does not time "just pressed"; a cycle is the least that a panel can show. */
        if (PNL_NOW(model) - model->hmi.touch.pressed_us > pnl_uv_cycle(model).least_us) {
            model->registers[UV_TOUCH_STATUS].value = HELD;
        }
    }
    int64_t sleep_after_us = model->active[HMI_R8_SLEEP_SECONDS].value * PNL_SECOND;
    if (model->active[HMI_R2_MODE].value & HMI_R2_BACKLIGHT_SLEEPS && !model->is_asleep &&
        PNL_NOW(model) - model->last_touch_us > sleep_after_us) {
        model->is_asleep = true;
        model->registers[UV_BACKLIGHT].value = model->active[HMI_R7_ASLEEP_LEVEL].value;
    }
}

void pnl_uv_calibrate(struct uv_model *model)
{
    model->waits.upheaval_us = PNL_NOW(model);
    model->crosses_left = model->active[HMI_RC_MODE].value & HMI_RC_FIVE_POINTS ? 5 : 3;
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
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (now_us < model->boots_until_us) {
        return;
    }
    if (model->crosses_left > 0) {
        if (--model->crosses_left == 0 &&
            PNL_SETTING(model, UV_SET_CALIBRATION_END) == UV_CALIBRATION_RESETS) {
            pnl_uv_reset(model);
        }
        return;
    }
    if (model->registers[UV_TOUCH_ENABLE].value == 0) {
        return;
    }
    bool only_wakes =
        model->is_asleep && PNL_SETTING(model, HMI_SET_WAKING_TOUCH) != HMI_WAKING_TOUCH_ACTS;
    if (model->is_asleep) {
        model->registers[UV_BACKLIGHT].value = model->active[HMI_R6_AWAKE_LEVEL].value;
    }
    if (!model->hmi.touch.is_down) {
        model->is_asleep = false;
        model->media.has_clicked = false;
        model->last_touch_us = now_us;
        model->registers[UV_TOUCH_STATUS].value = PRESSED;
    }
    if (model->registers[UV_TOUCH_FLAG].value == 0) {
        model->registers[UV_TOUCH_FLAG].value = UV_GO;
        pnl_uv_set(model, UV_TOUCH_POINT, 4, (uint32_t)x << 16 | y, UV_TOUCH_LATCH);
    }
    pnl_hmi_touch_down(&model->hmi, (struct pnl_point){x, y}, now_us, !only_wakes);
}

void pnl_uv_release(void *opaque, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (model->hmi.touch.is_down) {
        model->registers[UV_TOUCH_STATUS].value = RELEASED;
        pnl_hmi_touch_up(&model->hmi);
    }
}

void pnl_uv_touched(void *opaque, bool is_down, int64_t now_us)
{
    struct uv_model *model = opaque;
    model->hmi.touch.is_down = is_down;
    model->is_touch_active = true;
    model->may_pass_bytes_on = true;
    model->touch_active_until_us =
        now_us + pnl_scaled(2 * UV_LONGEST_CYCLE_US, model->core.setup.settings.time_scale);
    pnl_uv_forget(model);
}
