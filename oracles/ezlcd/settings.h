/* These are the settings of the ezLCD-5x. */
#ifndef PNL_ORACLES_EZLCD_SETTINGS_H
#define PNL_ORACLES_EZLCD_SETTINGS_H

#include "oracles/settings.h"

enum ez_setting {
    EZ_SETTING_MODE = PNL_COMMON_SETTINGS,
    EZ_SETTING_FIRMWARE,
    EZ_SETTING_BITMAP_HEIGHT,
    EZ_SETTING_FRAME_52,
    EZ_SETTING_TOUCH,
    EZ_SETTING_READY,
    EZ_SETTING_CARD,
    EZ_SETTING_CREATE_EXISTING,
    EZ_SETTING_FRAMES,
    EZ_SETTING_PINS,
    EZ_SETTING_BUTTON_PIN,
    EZ_SETTING_ALTERNATE_PIN,
    EZ_SETTING_CARD_KIB,
    EZ_SETTING_CACHE_KIB,
    EZ_SETTING_TOUCH_HZ,
    EZ_SETTING_CROSSES,
    EZ_SETTING_BOOT_MS,
    EZ_SETTING_POWER_READY,
    EZ_SETTINGS_END,
};

/* These are indexes into the settings' lists of choices. */
enum { EZ_MODE_EXTENDED = 1 };
enum { EZ_FIRMWARE_1 = 1 };
enum { EZ_HEIGHT_LOW_FIRST = 1 };
enum { EZ_52_IS_BACK = 1 };
enum { EZ_READY_IS_SENT = 0, EZ_POWER_READY_IS_SENT = 1 };
enum { EZ_CARD_IS_ABSENT = 1 };
enum { EZ_CREATE_FAILS = 1 };

enum { EZ_MAX_FRAMES = 16, EZ_MAX_PINS = 200 };

enum { EZ_SETTING_COUNT = EZ_SETTINGS_END - PNL_COMMON_SETTINGS };
extern const struct pnl_setting pnl_ez_settings[EZ_SETTING_COUNT];

/* The value of touch_protocol that the panel starts with. */
uint8_t pnl_ez_first_touch_protocol(const struct pnl_settings *settings);

#endif
