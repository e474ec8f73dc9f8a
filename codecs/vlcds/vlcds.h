/* This codec implements Hunda's vLcds instruction set. A request is one I2C write, and the host
 * fetches the panel's messages with I2C reads. */
#ifndef PNL_CODECS_VLCDS_VLCDS_H
#define PNL_CODECS_VLCDS_VLCDS_H

#include "codecs/codec.h"

enum pnl_vl_command {
    VL_SET_PAGE,
    VL_GET_PAGE,
    /* These start with a control and a page. */
    VL_SET_LABEL,
    VL_SET_NUMBER,
    VL_SET_EDIT,
    VL_GET_EDIT,
    VL_GET_KEYBOARD,
    VL_SET_PROGRESS,
    VL_SET_CHECKBOX,
    VL_GET_CHECKBOX,
    VL_SET_DIAL,
    VL_SET_BAR,
    VL_SET_WATER,
    VL_SET_THERMOMETER,
    VL_SET_BATTERY,
    VL_WAVE_PLOT,
    VL_WAVE_CLEAR,
    VL_WAVE_ADD,
    VL_WAVE_REFRESH,
    VL_SET_SLIDER,
    VL_GET_SLIDER,

    VL_CONNECT,
    VL_RESET,
    /* These draw. */
    VL_CLEAR_SCREEN,
    VL_PICTURE,
    VL_CUT_PICTURE,
    VL_TEXT,
    VL_BOX,
    VL_FILL,
    VL_LINE,

    VL_MESSAGE,
    VL_BACKLIGHT,
    VL_CALIBRATE,
    VL_CALIBRATE_LONG,
    VL_TOUCH_TEST,
    VL_TOUCH_ENABLE,

    VL_PAGE_ID,
    VL_EDIT_TEXT,
    VL_EDIT_REFUSED,
    VL_KEYBOARD_TEXT,
    VL_KEYBOARD_REFUSED,
    VL_CHECKBOX_STATE,
    VL_SLIDER_VALUE,
    VL_BUTTON_TOUCHED,
    VL_KEYBOARD_ENTERED,
    VL_CHECKBOX_CHANGED,
    VL_SLIDER_MOVED,
    VL_COMMAND_COUNT,
};

/* Field positions: in a request for a control, and in whatever the panel sends. */
enum { VL_CONTROL, VL_PAGE, VL_DATA };
enum { VL_STATUS = 2, VL_KEY_TYPE, VL_VALUE };

enum { VL_HEAD_LENGTH = 6, VL_MOST_TEXT = 58, VL_FILLER = 0xFF, VL_NO_PAGE = 0xFF };
enum { VL_FAILED = 0x65, VL_INVALID = 0x6E, VL_OK = 0x6F };
enum { VL_PRESSED = 0x44, VL_RELEASED = 0x55, VL_CHECKED = 0x53, VL_UNCHECKED = 0x55 };

enum vl_key_type {
    VL_KEY_CHAR = 0x30,
    VL_KEY_CLEAR,
    VL_KEY_BACKSPACE,
    VL_KEY_SPACE,
    VL_KEY_ENTER,
    VL_KEY_PAGE,
    VL_KEY_ID,
    VL_KEY_BACK,
    VL_KEY_SIGN,
};

extern const struct pnl_command pnl_vl_commands[VL_COMMAND_COUNT];
extern const struct pnl_codec pnl_vl_codec;

static inline enum pnl_vl_command vl_id_of(const struct pnl_command *command)
{
    return (enum pnl_vl_command)(command - pnl_vl_commands);
}

#endif
