/* The touch panel and its registers (6.1), and the calibration routine (4.2, 6.5). */
#include "firmware.h"

#include <string.h>

enum { NOT_TOUCHED_YET, PRESSED, RELEASED, HELD };
enum { COORDINATES_UPDATED = 0x5A, OPTIONS_2_FIVE_CROSSES = 0x04 };

static struct {
    uint8_t flag;
    uint8_t status;
    Point captured;
    Point now;
    bool is_down; /* It is true even for a touch that is being ignored. */
    uint32_t held_ms;
    uint32_t idle_ms;
    unsigned crosses_left;
} touch;

static bool is_active(void)
{
    return touch.status == PRESSED || touch.status == HELD;
}

/* The coordinates stay as they are until the host clears the flag. */
static void capture(void)
{
    if (touch.flag != COORDINATES_UPDATED) {
        touch.flag = COORDINATES_UPDATED;
        touch.captured = touch.now;
    }
}

void panel_press(uint16_t x, uint16_t y)
{
    bool starts = !touch.is_down;
    touch.is_down = true;
    touch.now = (Point){x, y};
    if (is_active()) {
        capture();
        controls_move(touch.now);
    } else if (starts && touch.crosses_left > 0) {
        /* The board reports pixels, so there is nothing to measure. */
        touch.crosses_left--;
        display_invalidate();
    } else if (starts && registers_touch_is_enabled()) {
        touch.status = PRESSED;
        touch.held_ms = touch.idle_ms = 0;
        capture();
        controls_press(touch.now);
    }
}

void panel_release(void)
{
    touch.is_down = false;
    if (is_active()) {
        touch.status = RELEASED;
        controls_release();
    }
}

void touch_cancel(void)
{
    if (is_active()) {
        touch.status = RELEASED;
        controls_cancel();
    }
}

static uint32_t saturating_add(uint32_t a, uint32_t b)
{
    return a < UINT32_MAX - b ? a + b : UINT32_MAX;
}

void touch_advance(uint32_t elapsed_ms)
{
    if (is_active()) {
        touch.held_ms = saturating_add(touch.held_ms, elapsed_ms);
    } else {
        touch.idle_ms = saturating_add(touch.idle_ms, elapsed_ms);
    }
}

/* Assumed: a press becomes a hold when it has lasted for a whole cycle. */
void touch_run_cycle(uint32_t cycle_ms)
{
    if (is_active() && touch.held_ms >= cycle_ms) {
        touch.status = HELD;
        capture();
        controls_hold(touch.now, touch.held_ms);
    }
}

void touch_reset(void)
{
    memset(&touch, 0, sizeof touch);
}

void touch_clear_flag(void)
{
    touch.flag = 0;
}

void touch_get_registers(uint8_t values[TOUCH_REGISTERS_SIZE])
{
    values[0] = touch.flag;
    values[1] = touch.status;
    put_word(&values[2], (uint16_t)touch.captured.x);
    put_word(&values[4], (uint16_t)touch.captured.y);
}

uint32_t touch_idle_ms(void)
{
    return touch.idle_ms;
}

void touch_start_calibration(void)
{
    touch_cancel();
    touch.crosses_left = saved_config[CONFIG_OPTIONS_2] & OPTIONS_2_FIVE_CROSSES ? 5 : 3;
    display_invalidate();
}

unsigned touch_crosses_left(void)
{
    return touch.crosses_left;
}
