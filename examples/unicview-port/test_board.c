/*
 * The board layer for panelcheck, which plays the host, the clock, the touch panel and the power
 * supply. The firmware test and the in-process fuzzer both use it.
 */
#include "panel.h"
#include "project_folder.h"

#include <panelcheck/firmware.h>
#include <string.h>

static uint8_t waiting[65536];
static size_t waiting_count;
static uint32_t spare_us;
static Project *loaded_project;

void board_transmit(const uint8_t *bytes, size_t count)
{
    if (count <= sizeof waiting - waiting_count) {
        memcpy(&waiting[waiting_count], bytes, count);
        waiting_count += count;
    }
}

/* The guide does not say whether the touch that wakes the backlight works a control. Here it does.
 */
const char *pnl_firmware_settings(void)
{
    return "unicview waking_touch=acts rtc_battery=fitted";
}

/* The firmware's flash, configuration and RTC are static variables, so they survive this. */
void pnl_firmware_power_cycle(void)
{
    waiting_count = 0;
    spare_us = 0;
    panel_power_on();
}

void pnl_firmware_reset(void)
{
    panel_erase();
    pnl_firmware_power_cycle();
}

void pnl_firmware_receive(const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        panel_receive(bytes[i]);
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
    const uint16_t one = 1;
    *width = SCREEN_WIDTH;
    *height = SCREEN_HEIGHT;
    *format = *(const uint8_t *)&one == 1 ? PNL_RGB565LE : PNL_RGB565BE;
    return panel_frame_buffer();
}

void pnl_firmware_press(unsigned x, unsigned y)
{
    panel_press((uint16_t)x, (uint16_t)y);
}

void pnl_firmware_release(void)
{
    panel_release();
}

/* A project that is refused leaves the old one in place. */
bool pnl_firmware_load_project(const char *folder)
{
    Project *project = project_folder_read(folder);
    if (!project || !panel_set_project(project)) {
        project_folder_free(project);
        return false;
    }
    project_folder_free(loaded_project);
    loaded_project = project;
    return true;
}

const char *pnl_firmware_assets(void)
{
    bool has_pictures =
        loaded_project && loaded_project->pictures[0] && loaded_project->pictures[1];
    return has_pictures ? "pictures" : "";
}
