/* This board connects the firmware to panelcheck, which is its host, its clock and its user. */
#include "panel.h"

#include <panelcheck/firmware.h>
#include <stdio.h>
#include <string.h>

static uint8_t waiting[4096];
static size_t waiting_count;
static uint32_t spare_us;
static uint32_t saved_baud;

void board_transmit(const uint8_t *bytes, size_t count)
{
    if (count <= sizeof waiting - waiting_count) {
        memcpy(&waiting[waiting_count], bytes, count);
        waiting_count += count;
    }
}

void board_save_baud(uint32_t baud)
{
    saved_baud = baud;
}

uint32_t board_saved_baud(void)
{
    return saved_baud;
}

const char *pnl_firmware_settings(void)
{
    return "mise width=800 height=480";
}

/* There is no test project, because the port stores no pictures. */
const char *pnl_firmware_assets(void)
{
    return "keypad dimmer fixed-calibration";
}

void pnl_firmware_power_cycle(void)
{
    waiting_count = 0;
    spare_us = 0;
    panel_power_on();
}

void pnl_firmware_reset(void)
{
    saved_baud = 0;
    pnl_firmware_power_cycle();
}

/* The main loop runs between bytes, as it would on a processor that keeps up with the line. */
void pnl_firmware_receive(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        panel_receive(bytes[i]);
        panel_run_frame();
    }
}

size_t pnl_firmware_transmit(uint8_t *bytes, size_t capacity)
{
    size_t count = waiting_count < capacity ? waiting_count : capacity;
    memcpy(bytes, waiting, count);
    waiting_count -= count;
    memmove(waiting, &waiting[count], waiting_count);
    return count;
}

void pnl_firmware_advance(uint32_t microseconds)
{
    spare_us += microseconds;
    panel_advance(spare_us / 1000);
    spare_us %= 1000;
}

const void *pnl_firmware_frame_buffer(unsigned *width, unsigned *height,
                                      enum pnl_pixel_format *format)
{
    *width = SCREEN_WIDTH;
    *height = SCREEN_HEIGHT;
    *format = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? PNL_RGB565BE : PNL_RGB565LE;
    return frame_buffer;
}

void pnl_firmware_press(unsigned x, unsigned y)
{
    panel_press((uint16_t)x, (uint16_t)y);
}

void pnl_firmware_release(void)
{
    panel_release();
}

void pnl_firmware_key(unsigned key)
{
    panel_key((uint8_t)key);
}

bool pnl_firmware_show(const char *key, char *value, size_t capacity)
{
    const struct {
        const char *key;
        unsigned long value;
    } state[] = {
        {"backlight", panel.backlight_on},   {"brightness", panel.brightness},
        {"buzzer", panel.buzzer_ms > 0},     {"baud", panel.baud},
        {"saved_baud", saved_baud},          {"touch", panel.touch_on},
        {"calibration", panel.crosses_left}, {"spacing_x", panel.spacing_x},
        {"spacing_y", panel.spacing_y},      {"busy", panel_is_busy()},
    };
    for (size_t i = 0; i < sizeof state / sizeof state[0]; i++) {
        if (strcmp(key, state[i].key) == 0) {
            snprintf(value, capacity, "%lu", state[i].value);
            return true;
        }
    }
    return false;
}
