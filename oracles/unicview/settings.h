/* These are UnicView's settings, by their positions in its table. They follow those of the HMI. */
#ifndef PNL_ORACLES_UNICVIEW_SETTINGS_H
#define PNL_ORACLES_UNICVIEW_SETTINGS_H

#include "oracles/hmi/settings.h"

enum uv_setting {
    UV_SET_BUS = HMI_SETTINGS_END,
    UV_SET_DISCARD,
    UV_SET_CONFIG_APPLIES,
    UV_SET_CALIBRATION_END,
    UV_SET_BAD_VALUE,
    UV_SET_WRITE_ONLY_READS,
    UV_SET_CYCLE_MS,
    UV_SET_VERSION,
    UV_SET_START_PICTURE,
    UV_SET_BLANK_FLASH,
    UV_SET_BOOT_MS,
    UV_SET_CLIP_MS,
    UV_SET_SCRAMBLE,
    UV_SET_RTC_BATTERY,

    /* The Modbus slave has those above too. */
    UV_SHARED_SETTINGS_END,
    UV_SET_VARIANT = UV_SHARED_SETTINGS_END,
    UV_SET_HEADER,
    UV_SET_CRC,
    UV_SET_AUTOSEND,
    UV_SET_WRITE_ACK,
    UV_SET_BAD_READ,
    UV_SET_LONGEST_READ,
    UV_SET_TRIGGERS,
    UV_SETTINGS_END,
};

/* Positions in the lists of choices. */
enum { UV_MINIAD = 1 };
enum { UV_CRC_OFF, UV_CRC_REQUESTS, UV_CRC_BOTH };
enum { UV_AUTOSEND_ON, UV_AUTOSEND_OFF };
enum { UV_BUS_SHARED = 1, UV_ACK_DGUS2 = 1, UV_DISCARD_APPLIES = 1 };
enum { UV_BATTERY_FITTED = 1, UV_BATTERY_NONE };
enum { UV_APPLIES_ON_SAVE = 0, UV_CALIBRATION_RESETS = 1 };
enum {
    UV_BAD_READ_ZEROS = 1,
    UV_BAD_VALUE_STORED = 1,
    UV_WRITE_ONLY_ZERO = 1,
    UV_TRIGGERS_STAY = 1
};

enum { UV_SETTING_COUNT = UV_SETTINGS_END - PNL_COMMON_SETTINGS };
extern const struct pnl_setting pnl_uv_settings[UV_SETTING_COUNT];

#endif
