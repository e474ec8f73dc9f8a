#include "oracles/unicview/register_map.h"

#include "codecs/codec.h"

enum { R = UV_READABLE, W = UV_WRITABLE, RW = R | W, TRIGGER = W | UV_IS_TRIGGER };

/* This is table 6.1, in address order. Where 6.1 and 6.7 give two ranges, it has the wider. */
static const struct uv_register rows[] = {
    {UV_VERSION, 1, R, "VERSION_INFO", 0, 0xFF},
    {UV_BACKLIGHT, 1, RW, "CURRENT_BACKLIGHT", 0, HMI_FULL_BACKLIGHT},
    {UV_BUZZER, 1, W, "ACTIVATE_BUZZER", 0, 0xFF},
    {UV_PICTURE, 2, RW, "PIC_ID", 0, 0xFFFF},
    {UV_TOUCH_FLAG, 1, RW, "TP_FLAG", 0, 0},
    {UV_TOUCH_STATUS, 1, R, "TP_STATUS", 0, 3},
    {UV_TOUCH_POINT, 4, R, "TP_COORDINATES", 0, UINT32_MAX},
    {UV_TOUCH_ENABLE, 1, RW | UV_TWO_VALUES, "TP_ENABLE", 0, 0xFF},
    {UV_RUN_TIME, 4, R, "RUN_TIME", 0, UINT32_MAX},
    {UV_MIRROR, HMI_CONFIG_LENGTH, RW | UV_IS_BYTEWISE, "R0-RC_MIRROR", 0, 0xFF},
    {UV_CONFIG_COMMAND, 1, TRIGGER | UV_TWO_VALUES, "OVERWRITE_CONFIG", UV_GO, UV_DISCARD},
    {UV_BACKLIGHT_NOW, 1, R, "READ_BACKLIGHT", 0, HMI_FULL_BACKLIGHT},
    {UV_RTC_COMMAND, 1, TRIGGER, "OVERWRITE_RTC", UV_GO, UV_GO},
    {UV_RTC, 7, RW | UV_IS_BYTEWISE, "RTC_VALUE", 0, 0xFF},
    {UV_FLASH_START, 1, TRIGGER, "START_FLASH_TRANSF", UV_GO, UV_GO},
    {UV_FLASH_DIRECTION, 1, W | UV_TWO_VALUES, "FLASH_TRANSF_DIR", UV_FROM_RAM, UV_TO_RAM},
    {UV_FLASH_LIBRARY, 1, W, "FLASH_TRANSF_ID", 0x40, 0x7F},
    {UV_FLASH_ADDRESS, 3, W, "FLASH_TRANSF_ADDR", 0, 0x020000},
    {UV_FLASH_VP, 2, W, "FLASH_TRANSF_VP", 0, 0x6FFF},
    {UV_FLASH_LENGTH, 2, W, "FLASH_TRANSF_LEN", 0, 0x6FFF},
    {UV_TIMER_0, 2, RW, "TIMER_0", 0, 0xFFFF},
    {UV_TIMER_1, 1, RW, "TIMER_1", 0, 0xFF},
    {UV_TIMER_2, 1, RW, "TIMER_2", 0, 0xFF},
    {UV_TIMER_3, 1, RW, "TIMER_3", 0, 0xFF},
    {UV_SOFT_CONTROL, 1, TRIGGER, "ACTIVATE_SOFT_CTRL", 0, 0xFF},
    {UV_AUDIO_COMMAND, 1, TRIGGER | UV_TWO_VALUES, "AUDIO_PLAY_STOP", UV_AUDIO_PLAY, UV_AUDIO_HALT},
    {UV_AUDIO_ID, 2, W, "AUDIO_ID", 0, 0x0FFF},
    {UV_AUDIO_VOLUME_APPLY, 1, TRIGGER, "OVERWRITE_AUDIO_VOLUME", UV_GO, UV_GO},
    {UV_AUDIO_VOLUME, 1, W, "AUDIO_VOLUME", 0, 0x40},
    {UV_AUDIO_STATUS, 1, R, "AUDIO_STATUS", 0, 1},
    {UV_DATABASE_START, 1, TRIGGER, "START_DB_TRANSF", UV_GO, UV_GO},
    {UV_DATABASE_DIRECTION, 1, W | UV_TWO_VALUES, "DB_TRANSF_DIR", UV_FROM_RAM, UV_TO_RAM},
    {UV_DATABASE_ADDRESS, 4, W, "DB_TRANSF_ADDR", 0, 0x1DFFFFFF},
    {UV_DATABASE_VP, 2, W, "DB_TRANSF_VP", 0, 0x6FFF},
    {UV_DATABASE_LENGTH, 2, W, "DB_TRANSF_LEN", 1, 0x6FFF},
    {UV_VIDEO_APPLY, 1, R | TRIGGER, "OVERWRITE_VIDEO", UV_GO, UV_GO},
    {UV_VIDEO_MODE, 1, W, "VIDEO_MODE", 0, 5},
    {UV_VIDEO_POSITION, 4, W, "VIDEO_POSITION", 0, UINT32_MAX},
    {UV_VIDEO_ID, 2, W, "VIDEO_ID", 0, 0xFFFF},
    {UV_VIDEO_VOLUME_APPLY, 1, TRIGGER, "OVERWRITE_VIDEO_VOLUME", UV_GO, UV_GO},
    {UV_VIDEO_VOLUME, 1, W, "VIDEO_VOLUME", 0, 0x3F},
    {UV_VIDEO_TOGGLE, 1, TRIGGER, "VIDEO_PLAY_PAUSE", UV_GO, UV_GO},
    {UV_VIDEO_STOP, 1, TRIGGER, "VIDEO_STOP", UV_GO, UV_GO},
    {UV_VIDEO_NEXT, 1, TRIGGER, "VIDEO_NEXT", UV_GO, UV_GO},
    {UV_VIDEO_PREVIOUS, 1, TRIGGER, "VIDEO_PREVIOUS", UV_GO, UV_GO},
    {UV_VIDEO_STATUS, 1, R, "VIDEO_STATUS", 0, 2},
    {UV_KEYBOARD_STATUS, 1, R, "KEYBOARD_STATUS", 0, 1},
    {UV_CALIBRATE, 1, TRIGGER, "ACTIVATE_CALIBRATION", UV_GO, UV_GO},
    {UV_CURVE_CLEAR, 1, TRIGGER, "CLEAR_TREND_CURVE", UV_CLEAR_ALL_CURVES, 0x5D},
    {UV_RESET, 2, TRIGGER, "ACTIVATE_RESET", UV_RESET_KEY, UV_RESET_KEY},
};

/* The last row that starts at or before `address`. */
static size_t row_up_to(uint32_t address)
{
    /* This cache holds row numbers from 1, and is filled in as addresses are looked up. */
    static pnl_shared_place places[UV_REGISTER_SPACE];
    address = address < UV_REGISTER_SPACE ? address : UV_REGISTER_SPACE - 1;
    size_t count = places[address];
    if (count == 0) {
        while (count < PNL_COUNT(rows) && rows[count].address <= address) {
            count++;
        }
        places[address] = (uint16_t)count;
    }
    return count - 1;
}

const struct uv_register *pnl_uv_register_at(uint32_t address)
{
    const struct uv_register *row = &rows[row_up_to(address)];
    return address - row->address < row->length ? row : NULL;
}

uint32_t pnl_uv_register_end(uint32_t address)
{
    size_t index = row_up_to(address);
    uint32_t end = (uint32_t)rows[index].address + rows[index].length;
    if (address < end) {
        return end;
    }
    return index + 1 < PNL_COUNT(rows) ? rows[index + 1].address : UINT32_MAX;
}

bool pnl_uv_register_allows(const struct uv_register *row, uint32_t value)
{
    if (value == 0 && row->access & UV_IS_TRIGGER) {
        return true;
    }
    if (row->access & UV_TWO_VALUES) {
        return value == row->least || value == row->most;
    }
    return value >= row->least && value <= row->most;
}
