/* This file implements the touch screen, its calibration and the keypad (4.12, 4.14). */
#include "oracles/mise/model.h"

/* The manual asks for "some tens of milliseconds". */
#define LEAST_HOLD_US (20 * PNL_MS)

void pnl_mise_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    model->pressed_us = model->is_pressed ? model->pressed_us : now_us;
    model->is_pressed = true;
    if (model->is_touch_on && model->crosses_left == 0) {
        uint8_t body[5] = {pnl_mise_commands[MISE_TOUCHED].opcode};
        pnl_store(body + 1, 4, (uint32_t)x << 16 | y);
        pnl_core_send(&model->core, body, sizeof body);
    }
}

void pnl_mise_release(void *opaque, int64_t now_us)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    bool counts = model->is_pressed && model->is_touch_on && model->crosses_left > 0 &&
                  now_us - model->pressed_us >= LEAST_HOLD_US;
    model->is_pressed = false;
    if (counts && --model->crosses_left == 0) {
        pnl_core_send(&model->core, &pnl_mise_commands[MISE_CALIBRATED].opcode, 1);
    }
}

void pnl_mise_key(void *opaque, uint8_t key, int64_t now_us)
{
    struct mise_model *model = opaque;
    uint8_t body[] = {pnl_mise_commands[MISE_KEY_PRESSED].opcode, key};
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    pnl_core_send(&model->core, body, sizeof body);
}
