/* The board layer for panelcheck's in-process fuzzer, which is both the host and the clock. */
#include "panel.h"

#include <panelcheck/firmware.h>
#include <string.h>

static uint8_t waiting[4096];
static size_t waiting_count;
static uint32_t spare_us;

void board_transmit(const uint8_t *bytes, size_t count)
{
    if (count <= sizeof waiting - waiting_count) {
        memcpy(&waiting[waiting_count], bytes, count);
        waiting_count += count;
    }
}

const char *pnl_firmware_settings(void)
{
    return "unicview";
}

void pnl_firmware_reset(void)
{
    waiting_count = 0;
    spare_us = 0;
    panel_erase();
    panel_power_on();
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
