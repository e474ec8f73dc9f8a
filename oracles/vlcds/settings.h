/* These are the settings of the vLcds. */
#ifndef PNL_ORACLES_VLCDS_SETTINGS_H
#define PNL_ORACLES_VLCDS_SETTINGS_H

#include "oracles/i2c.h"

enum vl_setting {
    VL_SET_PAUSE_MS = PNL_I2C_SETTINGS_END,
    VL_SET_REDRAW_MS,
    VL_SET_START_PAGE,
    VL_SET_HIDDEN_PAGES,
    VL_SET_ENTER_LASTS,
    VL_SET_WAKING_TOUCH,
    VL_SET_CONNECT_REPLY,
    VL_SET_CROSSES,
    VL_SET_BOOT_MS,
    VL_SETTINGS_END,
};

/* These are indexes into the settings' lists of choices. */
enum { VL_HIDDEN_PAGES_DROPPED = 1, VL_ENTER_LASTS_ONCE = 1, VL_WAKING_TOUCH_IGNORED = 1 };

enum { VL_SETTING_COUNT = VL_SETTINGS_END - PNL_COMMON_SETTINGS };
extern const struct pnl_setting pnl_vl_settings[VL_SETTING_COUNT];

#endif
