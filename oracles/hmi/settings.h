/*
 * These are the settings of controls and display variables. A protocol that has an HMI puts them
 * first among its own settings, by including settings.inc in its table.
 */
#ifndef PNL_ORACLES_HMI_SETTINGS_H
#define PNL_ORACLES_HMI_SETTINGS_H

#include "oracles/settings.h"

enum hmi_setting {
    HMI_SET_CONTROLS_ACT = PNL_COMMON_SETTINGS,
    HMI_SET_REPEAT_MS,
    HMI_SET_WAKING_TOUCH,
    HMI_SET_REFUSED_INPUT,
    HMI_SET_LEADING_ZEROS,
    HMI_SET_LONG_NUMBERS,
    HMI_SET_ALIGNMENT,

    HMI_SETTINGS_END,
};

/* Positions in the lists of choices. */
enum { HMI_ACT_ON_PRESS = 1, HMI_WAKING_TOUCH_ACTS = 1, HMI_REFUSAL_CLOSES = 1 };
enum { HMI_ZEROS_SHOWN = 1, HMI_LONG_NUMBERS_CUT = 0, HMI_ALIGNS_AS_DGUS = 1 };

#endif
