/*
 * This is a vLcds firmware made of the public simulator, for testing an I2C firmware's test
 * program. It is slow in the ways that the manual allows: it carries out a command some
 * milliseconds later, samples its touch screen, and does not answer while it calibrates.
 */
#include <panelcheck/firmware.h>
#include <panelcheck/panelcheck.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ADDRESS = 0x77, COMMAND_US = 8000, SAMPLING_US = 20000, WIDTH = 480, HEIGHT = 320 };

static pnl_sim *sim;
static char project[4096];

static struct {
    uint8_t command[UINT8_MAX];
    size_t length;
    uint64_t due_us;
    uint64_t sampled_us;
    bool is_down;
    bool has_changed;
    unsigned x;
    unsigned y;
} input;

const char *pnl_firmware_settings(void)
{
    return "vlcds";
}

static bool start(const char *option)
{
    pnl_sim *started = pnl_sim_create("vlcds", (const char *[]){*option ? option : NULL, NULL});
    if (started) {
        pnl_sim_destroy(sim);
        sim = started;
        memset(&input, 0, sizeof input);
    }
    return started != NULL;
}

void pnl_firmware_power_cycle(void)
{
    if (!start(project)) {
        abort();
    }
}

void pnl_firmware_reset(void)
{
    project[0] = '\0';
    pnl_firmware_power_cycle();
}

bool pnl_firmware_load_project(const char *folder)
{
    char option[sizeof project];
    snprintf(option, sizeof option, "project=%s", folder);
    if (!start(option)) {
        return false;
    }
    memcpy(project, option, sizeof project);
    return true;
}

static void run_command(void)
{
    uint32_t crosses = 0;
    pnl_sim_get(sim, "calibration", &crosses, 1, NULL);
    if (input.length > 0 && crosses == 0) {
        pnl_sim_i2c_write(sim, ADDRESS, input.command, input.length);
    }
    input.length = 0;
}

void pnl_firmware_receive(const uint8_t *bytes, size_t length)
{
    run_command();
    memcpy(input.command, bytes, length);
    input.length = length;
    input.due_us = pnl_sim_now_us(sim) + COMMAND_US;
}

size_t pnl_firmware_transmit(uint8_t *bytes, size_t capacity)
{
    size_t length = 0;
    while (length < capacity && pnl_sim_int_is_low(sim)) {
        pnl_sim_i2c_read(sim, ADDRESS, &bytes[length++], 1);
    }
    return length;
}

void pnl_firmware_advance(uint32_t microseconds)
{
    pnl_sim_advance(sim, microseconds);
    uint64_t now_us = pnl_sim_now_us(sim);
    if (now_us - input.sampled_us >= SAMPLING_US) {
        if (input.has_changed && input.is_down) {
            pnl_sim_press(sim, input.x, input.y);
        } else if (input.has_changed) {
            pnl_sim_release(sim);
        }
        input.sampled_us = now_us;
        input.has_changed = false;
    }
    if (input.length > 0 && now_us >= input.due_us) {
        run_command();
    }
}

void pnl_firmware_press(unsigned x, unsigned y)
{
    input.x = x;
    input.y = y;
    input.is_down = true;
    input.has_changed = true;
}

void pnl_firmware_release(void)
{
    input.is_down = false;
    input.has_changed = true;
}

void pnl_firmware_key(unsigned key)
{
    pnl_sim_key(sim, key);
}

const void *pnl_firmware_frame_buffer(unsigned *width, unsigned *height,
                                      enum pnl_pixel_format *format)
{
    static uint8_t frame[WIDTH * HEIGHT][2];
    const uint32_t *pixels = NULL;
    if (pnl_sim_pixels(sim, &pixels) != PNL_OK) {
        return NULL;
    }
    for (size_t i = 0; i < (size_t)WIDTH * HEIGHT; i++) {
        frame[i][0] = (uint8_t)((pixels[i] >> 16 & 0xF8) | (pixels[i] >> 13 & 0x07));
        frame[i][1] = (uint8_t)((pixels[i] >> 5 & 0xE0) | (pixels[i] >> 3 & 0x1F));
    }
    *width = WIDTH;
    *height = HEIGHT;
    *format = PNL_RGB565BE;
    return frame;
}

bool pnl_firmware_show(const char *key, char *value, size_t capacity)
{
    enum { MOST_VALUES = 400 };
    uint32_t values[MOST_VALUES];
    size_t count = 0;
    if (pnl_sim_get(sim, key, values, MOST_VALUES, &count) != PNL_OK) {
        return false;
    }
    snprintf(value, capacity, "none");
    for (size_t i = 0, length = 0; i < count && length < capacity; i++) {
        length +=
            (size_t)snprintf(value + length, capacity - length, i > 0 ? ",%u" : "%u", values[i]);
    }
    return true;
}
