/* This file handles the touch screen (4.12) and the keypad (4.14). */
#include "internal.h"

enum { KEY_PRESSED = 0x71, TOUCHED = 0x73, CALIBRATED = 0xF0, LAST_KEY = 0x0F };
enum { CROSSES = 4, CROSS_INSET = 20, CROSS_ARM = 10 };
enum { HOLD_MS = 20 }; /* 4.12.3 asks for "some tens of milliseconds" */

static bool is_pressed;
static uint32_t hold_ms_left; /* not 0 while a touch is about to count for a cross */

void input_reset(void)
{
    is_pressed = false;
    hold_ms_left = 0;
}

/* The crosses go clockwise from the top left corner. */
static void draw_cross(uint16_t colour)
{
    int corner = CROSSES - panel.crosses_left;
    int32_t x = corner == 1 || corner == 2 ? SCREEN_WIDTH - 1 - CROSS_INSET : CROSS_INSET;
    int32_t y = corner >= 2 ? SCREEN_HEIGHT - 1 - CROSS_INSET : CROSS_INSET;
    draw_line((Point){x - CROSS_ARM, y}, (Point){x + CROSS_ARM, y}, colour);
    draw_line((Point){x, y - CROSS_ARM}, (Point){x, y + CROSS_ARM}, colour);
}

void input_start_calibration(void)
{
    if (panel.touch_on && panel.crosses_left == 0) {
        panel.crosses_left = CROSSES;
        draw_cross(BLUE);
    }
}

/* The board reports touches in pixels already, so there is nothing to calculate. */
static void accept_cross(void)
{
    static const uint8_t done[] = {FRAME_HEAD, CALIBRATED};
    draw_cross(BLACK);
    if (--panel.crosses_left > 0) {
        draw_cross(BLUE);
    } else {
        board_transmit(done, sizeof done);
    }
}

void input_advance(uint32_t elapsed_ms)
{
    if (hold_ms_left > elapsed_ms) {
        hold_ms_left -= elapsed_ms;
    } else if (hold_ms_left > 0) {
        hold_ms_left = 0;
        accept_cross();
    }
}

void panel_press(uint16_t x, uint16_t y)
{
    bool is_new = !is_pressed;
    is_pressed = true;
    if (!is_new || !panel.touch_on) {
        return;
    }
    if (panel.crosses_left > 0) {
        hold_ms_left = HOLD_MS;
    } else {
        const uint8_t position[] = {(uint8_t)(x >> 8), (uint8_t)x, (uint8_t)(y >> 8), (uint8_t)y};
        link_send_frame(TOUCHED, position, sizeof position);
    }
}

void panel_release(void)
{
    input_reset();
}

void panel_key(uint8_t key)
{
    if (key <= LAST_KEY) {
        link_send_frame(KEY_PRESSED, &key, 1);
    }
}
