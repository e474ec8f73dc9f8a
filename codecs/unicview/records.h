/* These are the UnicView records of chapter 8: nine touch controls and sixteen display
 * variables. */
#ifndef PNL_CODECS_UNICVIEW_RECORDS_H
#define PNL_CODECS_UNICVIEW_RECORDS_H

#include "codecs/record.h"

enum uv_kind {
    UV_BASIC_TOUCH,
    UV_SET_VALUE_CONTROL,
    UV_TOUCH_STATUS_CONTROL,
    UV_NUMERIC_INPUT,
    UV_TEXT_INPUT,
    UV_INCREMENTAL_INPUT,
    UV_SLIDER_INPUT,
    UV_RTC_INPUT,
    UV_POPUP,
    UV_DYNAMIC_ICON,
    UV_ANIMATED_ICON,
    UV_SLIDER_DISPLAY,
    UV_ROTATING_ICON,
    UV_BITWISE_ICON,
    UV_NUMERIC_ART,
    UV_NUMERIC_DISPLAY,
    UV_TEXT_DISPLAY,
    UV_IMAGE_ANIMATION,
    UV_HEX_DISPLAY,
    UV_RTC_DISPLAY,
    UV_ANALOG_CLOCK,
    UV_TABLE_DISPLAY,
    UV_TREND_CURVE,
    UV_GRAPHICS,
    UV_QR_CODE,
    UV_KIND_COUNT,
};

/* A field has one id in every record that has it. */
/* clang-format off */
enum uv_field {
    UV_F_PAGE, UV_F_AREA, UV_F_JUMP, UV_F_EFFECT, UV_F_CODE, UV_F_AUTO_SEND, UV_F_PP, UV_F_VP,
    UV_F_MODE, UV_F_VALUE, UV_F_AT, UV_F_COLOR, UV_F_FONT, UV_F_WIDE_FONT, UV_F_FONT_WIDTH,
    UV_F_FONT_HEIGHT, UV_F_CURSOR_COLOR, UV_F_DIGITS, UV_F_DECIMALS, UV_F_MIN, UV_F_MAX,
    UV_F_PRESS_OP, UV_F_PRESS_FROM, UV_F_PRESS_TO, UV_F_PRESS_BYTES, UV_F_HOLD_OP, UV_F_HOLD_FROM,
    UV_F_HOLD_TO, UV_F_HOLD_BYTES, UV_F_RELEASE_OP, UV_F_RELEASE_FROM, UV_F_RELEASE_TO,
    UV_F_RELEASE_BYTES, UV_F_SHOW, UV_F_HIDE, UV_F_LIMITED, UV_F_EXTERNAL, UV_F_KEYBOARD,
    UV_F_KEYBOARD_AREA, UV_F_KEYBOARD_AT, UV_F_WORDS, UV_F_EDITS, UV_F_STATUS, UV_F_END, UV_F_UP,
    UV_F_LOOP, UV_F_STEP, UV_F_ONCE, UV_F_TRACK, UV_F_PP_WORDS, UV_F_LIBRARY, UV_F_OPAQUE,
    UV_F_ICON, UV_F_MIN_ICON, UV_F_MAX_ICON, UV_F_RESTART, UV_F_STOP_VALUE, UV_F_START_VALUE,
    UV_F_STOP_ICON, UV_F_FIRST_ICON, UV_F_LAST_ICON, UV_F_FROM, UV_F_TO, UV_F_ACROSS, UV_F_OFFSET,
    UV_F_VERTICAL, UV_F_PIVOT, UV_F_MIN_ANGLE, UV_F_MAX_ANGLE, UV_F_AUX_VP, UV_F_BITS, UV_F_STYLE,
    UV_F_LAYOUT, UV_F_ICONS0, UV_F_ICONS1, UV_F_SPACING, UV_F_LINE_SPACING, UV_F_ALIGN,
    UV_F_UNIT_LENGTH, UV_F_UNIT, UV_F_LENGTH, UV_F_ENCODING, UV_F_FIRST_PAGE, UV_F_LAST_PAGE,
    UV_F_FRAME_TIME, UV_F_SEPARATORS, UV_F_FORMAT, UV_F_HOUR_ICON, UV_F_HOUR_PIVOT,
    UV_F_MINUTE_ICON, UV_F_MINUTE_PIVOT, UV_F_SECOND_ICON, UV_F_SECOND_PIVOT, UV_F_COLUMNS,
    UV_F_ROWS, UV_F_FIRST_COLUMN, UV_F_FIRST_ROW, UV_F_CELL_WORDS, UV_F_BORDER_COLOR,
    UV_F_COLUMN_HEADER, UV_F_ROW_HEADER, UV_F_ORIGIN_Y, UV_F_ORIGIN_VALUE, UV_F_ZOOM, UV_F_CHANNEL,
    UV_F_DASHED, UV_F_DASHES, UV_F_PIXEL_SIZE,
    UV_FIELD_COUNT,
};
/* clang-format on */

enum {
    UV_CONTROL_HEAD = 16,
    UV_SLOT = 32,
    UV_SLOT_MARK = 0x5A,
    UV_FIRST_PARAMETER = 6, /* the offset in a slot of the parameters that a PP holds */
    UV_NO_PP = 0xFFFF,
    UV_SENDS = 0xFE,
    UV_KEEPS_QUIET = 0xFD,
};

extern const struct pnl_record pnl_uv_records[UV_KIND_COUNT];
extern const struct pnl_record_table pnl_uv_record_table;

/* These identify a control from its first bytes, and a display variable from its slot in the file.
 * They return NULL for an unknown code. */
const struct pnl_record *pnl_uv_control_kind(const uint8_t *head);
const struct pnl_record *pnl_uv_variable_kind(const uint8_t *slot);
/* How many VPs a display variable's parameters take. */
uint32_t pnl_uv_parameter_words(const struct pnl_record *kind);

static inline enum uv_kind uv_kind_of(const struct pnl_object *object)
{
    return (enum uv_kind)(object->kind - pnl_uv_records);
}

static inline bool uv_is_control(const struct pnl_object *object)
{
    return uv_kind_of(object) <= UV_POPUP;
}

static inline bool uv_has(const struct pnl_object *object, enum uv_field id)
{
    return pnl_record_field(object->kind, id) != NULL;
}

/* Both give 0 for a field that the object lacks. */
uint32_t pnl_uv_item(const struct pnl_object *object, enum uv_field id, size_t item);
static inline uint32_t uv_field(const struct pnl_object *object, enum uv_field id)
{
    return pnl_uv_item(object, id, 0);
}

#endif
