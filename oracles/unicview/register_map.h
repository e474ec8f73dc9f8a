/* The register map describes the control registers of table 6.1. */
#ifndef PNL_ORACLES_UNICVIEW_REGISTER_MAP_H
#define PNL_ORACLES_UNICVIEW_REGISTER_MAP_H

#include "codecs/command.h"
#include "oracles/hmi/project/config_file.h"

enum uv_address {
    UV_VERSION = 0x00,
    UV_BACKLIGHT = 0x01,
    UV_BUZZER = 0x02,
    UV_PICTURE = 0x03,
    UV_TOUCH_FLAG = 0x05,
    UV_TOUCH_STATUS = 0x06,
    UV_TOUCH_POINT = 0x07,
    UV_TOUCH_ENABLE = 0x0B,
    UV_RUN_TIME = 0x0C,
    UV_MIRROR = 0x10,
    UV_CONFIG_COMMAND = 0x1D,
    UV_BACKLIGHT_NOW = 0x1E,
    UV_RTC_COMMAND = 0x1F,
    UV_RTC = 0x20,
    UV_FLASH_START = 0x40,
    UV_FLASH_DIRECTION = 0x41,
    UV_FLASH_LIBRARY = 0x42,
    UV_FLASH_ADDRESS = 0x43,
    UV_FLASH_VP = 0x46,
    UV_FLASH_LENGTH = 0x48,
    UV_TIMER_0 = 0x4A,
    UV_TIMER_1 = 0x4C,
    UV_TIMER_2 = 0x4D,
    UV_TIMER_3 = 0x4E,
    UV_SOFT_CONTROL = 0x4F,
    UV_AUDIO_COMMAND = 0x50,
    UV_AUDIO_ID = 0x51,
    UV_AUDIO_VOLUME_APPLY = 0x53,
    UV_AUDIO_VOLUME = 0x54,
    UV_AUDIO_STATUS = 0x55,
    UV_DATABASE_START = 0x56,
    UV_DATABASE_DIRECTION = 0x57,
    UV_DATABASE_ADDRESS = 0x58,
    UV_DATABASE_VP = 0x5C,
    UV_DATABASE_LENGTH = 0x5E,
    UV_VIDEO_APPLY = 0x60,
    UV_VIDEO_MODE = 0x61,
    UV_VIDEO_POSITION = 0x62,
    UV_VIDEO_ID = 0x66,
    UV_VIDEO_VOLUME_APPLY = 0x68,
    UV_VIDEO_VOLUME = 0x69,
    UV_VIDEO_TOGGLE = 0x6A,
    UV_VIDEO_STOP = 0x6B,
    UV_VIDEO_NEXT = 0x6C,
    UV_VIDEO_PREVIOUS = 0x6D,
    UV_VIDEO_STATUS = 0x6E,
    UV_KEYBOARD_STATUS = 0xE9,
    UV_CALIBRATE = 0xEA,
    UV_CURVE_CLEAR = 0xEB,
    UV_RESET = 0xEE,
    UV_REGISTER_SPACE = 0x100,
};

enum {
    UV_GO = 0x5A,
    UV_DISCARD = 0xA5,
    UV_FROM_RAM = 0x50,
    UV_TO_RAM = 0xA0,
    UV_AUDIO_PLAY = 0x5B,
    UV_AUDIO_HALT = 0x5C,
    UV_CLEAR_ALL_CURVES = 0x55,
    UV_RESET_KEY = 0x5AA5,
};

enum uv_access {
    UV_READABLE = 1,
    UV_WRITABLE = 2,
    UV_IS_TRIGGER = 4,  /* acts on being written; 0 does nothing */
    UV_TWO_VALUES = 8,  /* only `least` and `most`, nothing between */
    UV_IS_BYTEWISE = 16 /* a row of bytes rather than one number */
};

struct uv_register {
    uint8_t address;
    uint8_t length;
    uint8_t access;
    const char *name;
    uint32_t least;
    uint32_t most;
};

/* The row that holds `address`, or NULL if it has no function. */
const struct uv_register *pnl_uv_register_at(uint32_t address);
/* The first address past that row, or past that stretch with no function. */
uint32_t pnl_uv_register_end(uint32_t address);
bool pnl_uv_register_allows(const struct uv_register *row, uint32_t value);

#endif
