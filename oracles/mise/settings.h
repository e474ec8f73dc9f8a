/* These are the settings of the MIS-E. */
#ifndef PNL_ORACLES_MISE_SETTINGS_H
#define PNL_ORACLES_MISE_SETTINGS_H

#include "oracles/settings.h"

enum mise_setting {
    MISE_SET_HANDSHAKE = PNL_COMMON_SETTINGS,
    MISE_SET_INNER_TAIL,
    MISE_SET_TEXT_BACKGROUND,
    MISE_SET_WRAP,
    MISE_SET_BAUD_APPLIES,
    MISE_SET_VERSION,
    MISE_SET_BOOT_MS,
    MISE_SET_FRAME_US,
    MISE_SET_PIXEL_NS,
    MISE_SETTINGS_END,
};

/* These are indexes into the settings' lists of choices. */
enum { MISE_HANDSHAKE_FRAMED = 1 };
enum { MISE_INNER_TAIL_IS_DATA = 1 };
enum { MISE_TEXT_BACKGROUND_ON = 0 };
enum { MISE_WRAP_TO_EDGE = 1 };
enum { MISE_BAUD_APPLIES_NOW = 0 };

enum { MISE_SETTING_COUNT = MISE_SETTINGS_END - PNL_COMMON_SETTINGS };
extern const struct pnl_setting pnl_mise_settings[MISE_SETTING_COUNT];

#endif
