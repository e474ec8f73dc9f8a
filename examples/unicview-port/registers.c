/* The control registers (6.1) and the configuration that they mirror (chapter 5). */
#include "firmware.h"

#include <string.h>

enum {
    VERSION = 0x00,
    BACKLIGHT,
    BUZZER,
    PICTURE,
    TOUCH_FLAG = 0x05,
    TOUCH_ENABLE = 0x0B,
    RUN_TIME
};
enum { MIRROR = 0x10, MIRROR_ACTION = 0x1D, BACKLIGHT_NOW, RTC_COMMIT, RTC };
enum { FLASH_START = 0x40, FLASH_DIRECTION, FLASH_LIBRARY, FLASH_ADDRESS };
enum { FLASH_VP = 0x46, FLASH_LENGTH = 0x48 };
enum { TIMER_0 = 0x4A, TIMER_1 = 0x4C, TIMER_2, TIMER_3, SOFTWARE_CONTROL };
enum { AUDIO_ACTION = 0x50, AUDIO_ID, AUDIO_VOLUME_COMMIT = 0x53, AUDIO_VOLUME, AUDIO_STATUS };
enum { DATABASE_START = 0x56, DATABASE_DIRECTION, DATABASE_ADDRESS };
enum { DATABASE_VP = 0x5C, DATABASE_LENGTH = 0x5E };
enum { VIDEO_COMMIT = 0x60, VIDEO_MODE, VIDEO_VOLUME_COMMIT = 0x68, VIDEO_VOLUME };
enum { VIDEO_TOGGLE = 0x6A, VIDEO_STOP, VIDEO_NEXT, VIDEO_PREVIOUS, VIDEO_STATUS };
enum { CALIBRATE = 0xEA, CLEAR_CURVES, RESET = 0xEE, REGISTER_COUNT = 0x100 };

enum { TRIGGER = 0x5A, DISCARD = 0xA5, PLAY_AUDIO = 0x5B, STOP_AUDIO = 0x5C, RESET_KEY = 0x5AA5 };
enum { MAX_BACKLIGHT = 0x3F, MAX_AUDIO_ID = 0x0FFF, MAX_AUDIO_VOLUME = 0x40 };
enum { MAX_VIDEO_MODE = 0x05, MAX_VIDEO_VOLUME = 0x3F };
enum { CLEAR_ALL_CURVES = 0x55, CLEAR_CURVE_0 = 0x56, BUZZER_UNIT_MS = 10 };
enum { STOPPED, PLAYING, PAUSED };
enum { VERSION_BCD = 0x16, OPTIONS_1_AUTO_BACKLIGHT = 0x20 };

/* R0 to RC. A board with non-volatile memory would keep them there. */
uint8_t saved_config[CONFIG_SIZE] = {FACTORY_CONFIG};

static uint8_t registers[REGISTER_COUNT];
static uint32_t buzzer_ticks;

static bool within(size_t address, size_t first, size_t last)
{
    return address >= first && address <= last;
}

/* Read-only and unassigned registers take no value. */
static bool accepts(size_t address, uint8_t value)
{
    switch (address) {
    case BACKLIGHT:
        return value <= MAX_BACKLIGHT;
    case AUDIO_VOLUME:
        return value <= MAX_AUDIO_VOLUME;
    case VIDEO_MODE:
        return value <= MAX_VIDEO_MODE;
    case VIDEO_VOLUME:
        return value <= MAX_VIDEO_VOLUME;
    default:
        return within(address, BUZZER, PICTURE + 1) || address == TOUCH_ENABLE ||
               within(address, MIRROR, MIRROR_ACTION) || address == RTC_COMMIT ||
               within(address, FLASH_START, AUDIO_VOLUME) ||
               within(address, DATABASE_START, VIDEO_PREVIOUS) ||
               within(address, CALIBRATE, CLEAR_CURVES) || within(address, RESET, RESET + 1);
    }
}

static bool backlight_is_automatic(void)
{
    return (saved_config[CONFIG_OPTIONS_1] & OPTIONS_1_AUTO_BACKLIGHT) != 0;
}

static uint8_t configured_level(size_t index)
{
    return saved_config[index] < MAX_BACKLIGHT ? saved_config[index] : MAX_BACKLIGHT;
}

/* The backlight sleeps when nobody has touched the screen for a while (5.6). */
uint8_t registers_backlight(void)
{
    if (backlight_is_automatic() && touch_idle_ms() / 1000 >= saved_config[CONFIG_SLEEP_SECONDS]) {
        return configured_level(CONFIG_ASLEEP_LEVEL);
    }
    return registers[BACKLIGHT];
}

uint16_t registers_picture(void)
{
    return word_at(&registers[PICTURE]);
}

/* Assumed: a change of picture cancels the control that is being pressed. */
void registers_set_picture(uint16_t picture)
{
    put_word(&registers[PICTURE], picture);
    controls_cancel();
    display_invalidate();
}

void registers_sound_buzzer(uint32_t milliseconds)
{
    buzzer_ticks = (milliseconds + TIMER_TICK_MS - 1) / TIMER_TICK_MS;
}

bool registers_buzzer_is_on(void)
{
    return buzzer_ticks > 0;
}

bool registers_touch_is_enabled(void)
{
    return registers[TOUCH_ENABLE] != 0;
}

bool registers_video_is_playing(void)
{
    return registers[VIDEO_STATUS] == PLAYING;
}

static void run_touch_and_display(void)
{
    if (registers[BUZZER] != 0) {
        registers_sound_buzzer((uint32_t)registers[BUZZER] * BUZZER_UNIT_MS);
    }
    if (!registers_touch_is_enabled()) {
        touch_cancel();
    }
    if (registers[SOFTWARE_CONTROL] != 0) {
        controls_request_software(registers[SOFTWARE_CONTROL]);
    }
    if (registers[CALIBRATE] == TRIGGER) {
        touch_start_calibration();
    }
    if (registers[CLEAR_CURVES] == CLEAR_ALL_CURVES) {
        curves_clear(ALL_CHANNELS);
    } else if (within(registers[CLEAR_CURVES], CLEAR_CURVE_0, CLEAR_CURVE_0 + CHANNEL_COUNT - 1)) {
        curves_clear((uint8_t)(1 << (registers[CLEAR_CURVES] - CLEAR_CURVE_0)));
    }
}

static void run_transfers(void)
{
    if (registers[FLASH_START] == TRIGGER) {
        flash_transfer(registers[FLASH_LIBRARY],
                       (Transfer){.direction = registers[FLASH_DIRECTION],
                                  .address = big_endian(&registers[FLASH_ADDRESS], 3),
                                  .vp = big_endian(&registers[FLASH_VP], 2),
                                  .words = big_endian(&registers[FLASH_LENGTH], 2)});
    }
    if (registers[DATABASE_START] == TRIGGER) {
        database_transfer((Transfer){.direction = registers[DATABASE_DIRECTION],
                                     .address = big_endian(&registers[DATABASE_ADDRESS], 4),
                                     .vp = big_endian(&registers[DATABASE_VP], 2),
                                     .words = big_endian(&registers[DATABASE_LENGTH], 2)});
    }
}

/* There are no media files: every ID in range plays until it is stopped. */
static void run_players(void)
{
    if (registers[AUDIO_ACTION] == PLAY_AUDIO &&
        big_endian(&registers[AUDIO_ID], 2) <= MAX_AUDIO_ID) {
        registers[AUDIO_STATUS] = PLAYING;
    } else if (registers[AUDIO_ACTION] == STOP_AUDIO) {
        registers[AUDIO_STATUS] = STOPPED;
    }
    if (registers[VIDEO_TOGGLE] == TRIGGER) {
        registers[VIDEO_STATUS] = registers[VIDEO_STATUS] == PLAYING ? PAUSED : PLAYING;
    }
    if (registers[VIDEO_STOP] == TRIGGER) {
        registers[VIDEO_STATUS] = STOPPED;
    }
    if (registers[VIDEO_NEXT] == TRIGGER || registers[VIDEO_PREVIOUS] == TRIGGER) {
        registers[VIDEO_STATUS] = PLAYING;
    }
    if (registers[VIDEO_STATUS] == PLAYING) {
        registers[AUDIO_STATUS] = STOPPED; /* The two cannot play together (6.4). */
    }
}

static void clear_triggers(void)
{
    registers[BUZZER] = registers[SOFTWARE_CONTROL] = registers[CALIBRATE] = 0;
    registers[MIRROR_ACTION] = registers[RTC_COMMIT] = registers[CLEAR_CURVES] = 0;
    registers[FLASH_START] = registers[DATABASE_START] = 0;
    registers[AUDIO_ACTION] = registers[AUDIO_VOLUME_COMMIT] = 0;
    registers[VIDEO_COMMIT] = registers[VIDEO_VOLUME_COMMIT] = registers[VIDEO_TOGGLE] = 0;
    registers[VIDEO_STOP] = registers[VIDEO_NEXT] = registers[VIDEO_PREVIOUS] = 0;
    registers[RESET] = registers[RESET + 1] = 0;
}

static void run_triggers(void)
{
    if (registers[MIRROR_ACTION] == TRIGGER) {
        memcpy(saved_config, &registers[MIRROR], CONFIG_SIZE);
    } else if (registers[MIRROR_ACTION] == DISCARD) {
        memcpy(&registers[MIRROR], saved_config, CONFIG_SIZE);
    }
    if (registers[RTC_COMMIT] == TRIGGER) {
        clock_commit_rtc();
    }
    run_touch_and_display();
    run_transfers();
    run_players();
    if (big_endian(&registers[RESET], 2) == RESET_KEY) {
        panel_power_on();
    }
    clear_triggers();
}

void registers_write(size_t first, const uint8_t *values, size_t count)
{
    if (!range_fits(first, count, REGISTER_COUNT)) {
        return;
    }
    uint16_t old_picture = registers_picture();
    for (size_t i = 0; i < count; i++) {
        size_t address = first + i;
        if (within(address, RTC, RTC + RTC_SIZE - 1)) {
            clock_stage_rtc(address - RTC, values[i]);
        } else if (address == TOUCH_FLAG && values[i] == 0) {
            touch_clear_flag();
        } else if (accepts(address, values[i])) {
            registers[address] = values[i];
        }
    }
    if (registers_picture() != old_picture) {
        registers_set_picture(registers_picture());
    }
    /* Act last, because a trigger comes before its arguments in the same write (6.6, 6.9). */
    run_triggers();
}

bool registers_read(size_t first, uint8_t *values, size_t count)
{
    if (!range_fits(first, count, REGISTER_COUNT)) {
        return false;
    }
    clock_get_run_time(&registers[RUN_TIME]);
    clock_get_rtc(&registers[RTC]);
    registers[BACKLIGHT_NOW] = registers_backlight();
    touch_get_registers(&registers[TOUCH_FLAG]);
    memcpy(values, &registers[first], count);
    return true;
}

static uint32_t counted_down(uint32_t count, uint32_t ticks)
{
    return count > ticks ? count - ticks : 0;
}

void registers_count_down(uint32_t timer_ticks)
{
    uint32_t wide_timer = counted_down(big_endian(&registers[TIMER_0], 2), timer_ticks);
    put_word(&registers[TIMER_0], (uint16_t)wide_timer);
    buzzer_ticks = counted_down(buzzer_ticks, timer_ticks);
    for (size_t address = TIMER_1; address <= TIMER_3; address++) {
        registers[address] = (uint8_t)counted_down(registers[address], timer_ticks);
    }
}

void registers_reset(void)
{
    memset(registers, 0, sizeof registers);
    buzzer_ticks = 0;
    memcpy(&registers[MIRROR], saved_config, CONFIG_SIZE);
    registers[VERSION] = VERSION_BCD;
    registers[BACKLIGHT] =
        backlight_is_automatic() ? configured_level(CONFIG_AWAKE_LEVEL) : MAX_BACKLIGHT;
    registers[TOUCH_ENABLE] = 0xFF;
    registers[AUDIO_VOLUME] = MAX_AUDIO_VOLUME;
    registers[VIDEO_VOLUME] = MAX_VIDEO_VOLUME;
}
