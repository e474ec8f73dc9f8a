/* This codec implements Zhongxian's serial colour LCD instruction set, MIS-E V1.0. */
#ifndef PNL_CODECS_MISE_MISE_H
#define PNL_CODECS_MISE_MISE_H

#include "codecs/codec.h"

enum pnl_mise_command {
    MISE_HANDSHAKE,
    MISE_SET_PALETTE,
    MISE_SET_SPACING,
    MISE_TEXT_12,
    MISE_TEXT_16,
    MISE_TEXT_24,
    MISE_TEXT_32,
    MISE_TEXT,
    MISE_ERASE_POINTS,
    MISE_DRAW_POINTS,
    MISE_CURVE,
    MISE_DRAW_LINES,
    MISE_ERASE_LINES,
    MISE_SPECTRUM,
    MISE_CHART,
    MISE_CIRCLE,
    MISE_DRAW_BOXES,
    MISE_ERASE_BOXES,
    MISE_CLEAR_BOXES,
    MISE_FILL_BOXES,
    MISE_CLEAR_SCREEN,
    MISE_PICTURE_BOTTOM,
    MISE_PICTURE_TOP,
    MISE_CUT_PICTURE,
    MISE_CUT_PICTURE_SHORT,
    MISE_SLIDE_SHOW,
    MISE_BACKLIGHT_OFF,
    MISE_BACKLIGHT_ON,
    MISE_BACKLIGHT,
    MISE_CONFIGURE,
    MISE_TOUCH_ON,
    MISE_TOUCH_OFF,
    MISE_CALIBRATE,
    MISE_BEEP,

    MISE_VERSION,
    MISE_CALIBRATED,
    MISE_TOUCHED,
    MISE_KEY_PRESSED,

    MISE_COMMAND_COUNT,
};

enum {
    MISE_HEADER = 0xAA,
    MISE_TAIL_LENGTH = 4,
    MISE_MOST_DATA = 250,
    MISE_LAST_PICTURE = 373,
};

enum {
    MISE_MODE_FRAMED_VERSION = PNL_MODE_OWN,    /* the answer to a handshake ends in the tail */
    MISE_MODE_TAIL_IS_DATA = PNL_MODE_OWN << 1, /* a tail inside a command's fixed fields is data */
};

extern const struct pnl_command pnl_mise_commands[MISE_COMMAND_COUNT];
extern const struct pnl_codec pnl_mise_codec;

/* The offset of the first tail at or after `from`, or `length`. */
size_t pnl_mise_find_tail(const uint8_t *bytes, size_t length, size_t from);

static inline enum pnl_mise_command mise_id_of(const struct pnl_command *command)
{
    return (enum pnl_mise_command)(command - pnl_mise_commands);
}

#endif
