/* This table has the record layouts of the controls (8.2) and the display variables (8.3). */
#include "codecs/unicview/records.h"

/* clang-format off */
static const char *const field_names[UV_FIELD_COUNT] = {
    [UV_F_PAGE] = "page", [UV_F_AREA] = "area", [UV_F_JUMP] = "jump", [UV_F_EFFECT] = "effect",
    [UV_F_CODE] = "code", [UV_F_AUTO_SEND] = "auto_send", [UV_F_PP] = "pp", [UV_F_VP] = "vp",
    [UV_F_MODE] = "mode", [UV_F_VALUE] = "value", [UV_F_AT] = "at", [UV_F_COLOR] = "color",
    [UV_F_FONT] = "font", [UV_F_WIDE_FONT] = "wide_font", [UV_F_FONT_WIDTH] = "font_width",
    [UV_F_FONT_HEIGHT] = "font_height", [UV_F_CURSOR_COLOR] = "cursor_color",
    [UV_F_DIGITS] = "digits", [UV_F_DECIMALS] = "decimals", [UV_F_MIN] = "min", [UV_F_MAX] = "max",
    [UV_F_PRESS_OP] = "press_op", [UV_F_PRESS_FROM] = "press_from", [UV_F_PRESS_TO] = "press_to",
    [UV_F_PRESS_BYTES] = "press_bytes", [UV_F_HOLD_OP] = "hold_op", [UV_F_HOLD_FROM] = "hold_from",
    [UV_F_HOLD_TO] = "hold_to", [UV_F_HOLD_BYTES] = "hold_bytes", [UV_F_RELEASE_OP] = "release_op",
    [UV_F_RELEASE_FROM] = "release_from", [UV_F_RELEASE_TO] = "release_to",
    [UV_F_RELEASE_BYTES] = "release_bytes", [UV_F_SHOW] = "show", [UV_F_HIDE] = "hide",
    [UV_F_LIMITED] = "limited", [UV_F_EXTERNAL] = "external", [UV_F_KEYBOARD] = "keyboard",
    [UV_F_KEYBOARD_AREA] = "keyboard_area", [UV_F_KEYBOARD_AT] = "keyboard_at",
    [UV_F_WORDS] = "words", [UV_F_EDITS] = "edits", [UV_F_STATUS] = "status", [UV_F_END] = "end",
    [UV_F_UP] = "up", [UV_F_LOOP] = "loop", [UV_F_STEP] = "step", [UV_F_ONCE] = "once",
    [UV_F_TRACK] = "track", [UV_F_PP_WORDS] = "pp_words", [UV_F_LIBRARY] = "library",
    [UV_F_OPAQUE] = "opaque", [UV_F_ICON] = "icon", [UV_F_MIN_ICON] = "min_icon",
    [UV_F_MAX_ICON] = "max_icon", [UV_F_RESTART] = "restart", [UV_F_STOP_VALUE] = "stop_value",
    [UV_F_START_VALUE] = "start_value", [UV_F_STOP_ICON] = "stop_icon",
    [UV_F_FIRST_ICON] = "first_icon", [UV_F_LAST_ICON] = "last_icon", [UV_F_FROM] = "from",
    [UV_F_TO] = "to", [UV_F_ACROSS] = "across", [UV_F_OFFSET] = "offset",
    [UV_F_VERTICAL] = "vertical", [UV_F_PIVOT] = "pivot", [UV_F_MIN_ANGLE] = "min_angle",
    [UV_F_MAX_ANGLE] = "max_angle", [UV_F_AUX_VP] = "aux_vp", [UV_F_BITS] = "bits",
    [UV_F_STYLE] = "style", [UV_F_LAYOUT] = "layout", [UV_F_ICONS0] = "icons0",
    [UV_F_ICONS1] = "icons1", [UV_F_SPACING] = "spacing", [UV_F_LINE_SPACING] = "line_spacing",
    [UV_F_ALIGN] = "align", [UV_F_UNIT_LENGTH] = "unit_length", [UV_F_UNIT] = "unit",
    [UV_F_LENGTH] = "length", [UV_F_ENCODING] = "encoding", [UV_F_FIRST_PAGE] = "first_page",
    [UV_F_LAST_PAGE] = "last_page", [UV_F_FRAME_TIME] = "frame_time",
    [UV_F_SEPARATORS] = "separators", [UV_F_FORMAT] = "format", [UV_F_HOUR_ICON] = "hour_icon",
    [UV_F_HOUR_PIVOT] = "hour_pivot", [UV_F_MINUTE_ICON] = "minute_icon",
    [UV_F_MINUTE_PIVOT] = "minute_pivot", [UV_F_SECOND_ICON] = "second_icon",
    [UV_F_SECOND_PIVOT] = "second_pivot", [UV_F_COLUMNS] = "columns", [UV_F_ROWS] = "rows",
    [UV_F_FIRST_COLUMN] = "first_column", [UV_F_FIRST_ROW] = "first_row",
    [UV_F_CELL_WORDS] = "cell_words", [UV_F_BORDER_COLOR] = "border_color",
    [UV_F_COLUMN_HEADER] = "column_header", [UV_F_ROW_HEADER] = "row_header",
    [UV_F_ORIGIN_Y] = "origin_y", [UV_F_ORIGIN_VALUE] = "origin_value", [UV_F_ZOOM] = "zoom",
    [UV_F_CHANNEL] = "channel", [UV_F_DASHED] = "dashed", [UV_F_DASHES] = "dashes",
    [UV_F_PIXEL_SIZE] = "pixel_size",
};

/* Each macro takes a field id and an offset. Some take further members after those. */
#define FIELD(id_, offset_, width_, ...) {UV_F_##id_, (offset_), (width_), __VA_ARGS__}
#define BYTE(id, offset) FIELD(id, offset, 1, .count = 1)
#define WORD(id, offset) FIELD(id, offset, 2, .count = 1)
#define HEX(id, offset) FIELD(id, offset, 2, .count = 1, .flags = PNL_HEX)
#define SIGNED(id, offset, width) FIELD(id, offset, width, .count = 1, .flags = PNL_SIGNED)
#define PAIR(id, offset) FIELD(id, offset, 2, .count = 2)
#define BOX(id, offset) FIELD(id, offset, 2, .count = 4)
#define TEXT(id, offset, length) FIELD(id, offset, 1, .count = (length), .flags = PNL_TEXT)
#define UP_TO(id, offset, width, most) FIELD(id, offset, width, .count = 1, .ranges = {{0, most}})
#define RANGE(id, offset, width, least, most, usual) \
    FIELD(id, offset, width, .count = 1, .initial = (usual), .ranges = {{least, most}})
#define USUALLY(id, offset, usual) FIELD(id, offset, 1, .count = 1, .initial = (usual))

#define VP(offset) \
    FIELD(VP, offset, 2, .count = 1, .flags = PNL_HEX | PNL_REQUIRED, .ranges = {{0, 0x6FFF}})
#define AREA(offset) FIELD(AREA, offset, 2, .count = 4, .flags = PNL_REQUIRED)
#define FONT(offset) BYTE(FONT, offset), RANGE(FONT_WIDTH, (offset) + 1, 1, 4, 0xFF, 8)
#define TWO_FONTS(offset) BYTE(FONT, offset), BYTE(WIDE_FONT, (offset) + 1), \
    RANGE(FONT_WIDTH, (offset) + 2, 1, 4, 0xFF, 8), USUALLY(FONT_HEIGHT, (offset) + 3, 16)
#define ICONS(offset) BYTE(LIBRARY, offset), BYTE(OPAQUE, (offset) + 1)
#define BIT_MODE FIELD(MODE, 0x13, 1, .count = 1, .flags = PNL_HEX, .ranges = {{0, 2}, {0x10, 0x1F}})
#define COPY(when, offset) UP_TO(when##_OP, offset, 1, 3), HEX(when##_FROM, (offset) + 1), \
    HEX(when##_TO, (offset) + 3), BYTE(when##_BYTES, (offset) + 6)

#define CONTROL WORD(PAGE, 0), AREA(2), FIELD(JUMP, 0x0A, 2, .count = 1, .initial = 0xFF00), \
    FIELD(EFFECT, 0x0C, 2, .count = 1, .initial = 0xFF00)
#define INPUT CONTROL, FIELD(AUTO_SEND, 0x0E, 1, .count = 1, .flags = PNL_HEX, \
    .initial = UV_SENDS, .ranges = {{UV_KEEPS_QUIET, UV_SENDS}})
#define TYPE(code) {0x0F, code}, {0x10, 0xFE}

#define VARIABLE(words) UP_TO(PAGE, UV_SLOT, 2, 1023), \
    FIELD(PP, 2, 2, .count = 1, .flags = PNL_HEX, .initial = UV_NO_PP, \
          .ranges = {{0, 0x6FFF}}), \
    FIELD(PP_WORDS, 4, 2, .count = 1, .initial = (words))
#define CODE(code) {0, UV_SLOT_MARK}, {1, code}

const struct pnl_record pnl_uv_records[UV_KIND_COUNT] = {
    [UV_BASIC_TOUCH] = {"basic_touch", "8.2.1", "A jump, or a key of a keyboard", 16,
        .fields = {CONTROL, FIELD(CODE, 0x0E, 2, .count = 1, .flags = PNL_HEX,
                                  .ranges = {{0, 0xFCFF}, {0xFF00, 0xFFFF}})}},
    [UV_SET_VALUE_CONTROL] = {"set_value", "8.2.2", "Writes a value to a VP", 32, {TYPE(5)},
        {INPUT, VP(0x11), BIT_MODE, HEX(VALUE, 0x14)}},
    [UV_TOUCH_STATUS_CONTROL] = {"touch_status", "8.2.3",
        "Copies or sends RAM when pressed, held and released", 48,
        {TYPE(8), {0x18, 0xFE}, {0x20, 0xFE}},
        {INPUT, COPY(PRESS, 0x11), COPY(HOLD, 0x19), COPY(RELEASE, 0x21)}},
    [UV_NUMERIC_INPUT] = {"numeric_input", "8.2.4", "Opens a keyboard for a number", 64,
        {TYPE(0), {0x20, 0xFE}, {0x30, 0xFE}},
        {INPUT, VP(0x11), UP_TO(MODE, 0x13, 1, 4), USUALLY(DIGITS, 0x14, 5), BYTE(DECIMALS, 0x15),
         PAIR(AT, 0x16), HEX(COLOR, 0x1A), FONT(0x1C), BYTE(CURSOR_COLOR, 0x1E),
         USUALLY(SHOW, 0x1F, 1), BYTE(EXTERNAL, 0x21), WORD(KEYBOARD, 0x22),
         BOX(KEYBOARD_AREA, 0x24), PAIR(KEYBOARD_AT, 0x2C), BYTE(LIMITED, 0x31),
         SIGNED(MIN, 0x32, 4), SIGNED(MAX, 0x36, 4)}},
    [UV_TEXT_INPUT] = {"text_input", "8.2.5", "Opens a keyboard for text", 64,
        {TYPE(6), {0x20, 0xFE}, {0x30, 0xFE}},
        {INPUT, VP(0x11), RANGE(WORDS, 0x13, 1, 1, 0x7B, 8), UP_TO(EDITS, 0x14, 1, 1), FONT(0x15),
         USUALLY(FONT_HEIGHT, 0x17, 16), BYTE(CURSOR_COLOR, 0x18), HEX(COLOR, 0x19), PAIR(AT, 0x1B),
         FIELD(STATUS, 0x1F, 1, .count = 1, .flags = PNL_HEX, .ranges = {{0x55, 0x55}}),
         PAIR(END, 0x21), BYTE(EXTERNAL, 0x25), WORD(KEYBOARD, 0x26), BOX(KEYBOARD_AREA, 0x28),
         PAIR(KEYBOARD_AT, 0x31), UP_TO(HIDE, 0x35, 1, 1)}},
    [UV_INCREMENTAL_INPUT] = {"incremental_input", "8.2.6", "Steps a VP up or down", 32, {TYPE(2)},
        {INPUT, VP(0x11), BIT_MODE, BYTE(UP, 0x14), BYTE(LOOP, 0x15),
         RANGE(STEP, 0x16, 2, 0, 0x7FFF, 1), SIGNED(MIN, 0x18, 2), SIGNED(MAX, 0x1A, 2),
         UP_TO(ONCE, 0x1C, 1, 1)}},
    [UV_SLIDER_INPUT] = {"slider_input", "8.2.7", "Sets a VP by where a finger is", 32, {TYPE(3)},
        {INPUT, VP(0x11),
         FIELD(MODE, 0x13, 1, .count = 1, .flags = PNL_HEX,
               .ranges = {{0, 1}, {0x10, 0x11}, {0x20, 0x21}}),
         BOX(TRACK, 0x14), SIGNED(MIN, 0x1C, 2), SIGNED(MAX, 0x1E, 2)}},
    [UV_RTC_INPUT] = {"rtc_input", "8.2.8", "Opens a keyboard for the date and time", 48,
        {TYPE(4), {0x20, 0xFE}},
        {INPUT, PAIR(AT, 0x14), HEX(COLOR, 0x18), FONT(0x1A), BYTE(CURSOR_COLOR, 0x1C),
         BYTE(EXTERNAL, 0x1D), WORD(KEYBOARD, 0x1E), BOX(KEYBOARD_AREA, 0x21),
         PAIR(KEYBOARD_AT, 0x29)}},
    [UV_POPUP] = {"popup", "8.2.9", "Opens a menu, whose key goes to a VP", 48,
        {TYPE(1), {0x20, 0xFE}},
        {INPUT, VP(0x11), BIT_MODE, WORD(KEYBOARD, 0x14), BOX(KEYBOARD_AREA, 0x16),
         FIELD(KEYBOARD_AT, 0x1E, 2, .count = 2, .gap = 1)}},

    [UV_DYNAMIC_ICON] = {"dynamic_icon", "8.3.1", "An icon chosen by a VP", UV_SLOT, {CODE(0x00)},
        {VARIABLE(8), VP(6), PAIR(AT, 8), WORD(MIN, 0x0C), WORD(MAX, 0x0E), WORD(MIN_ICON, 0x10),
         WORD(MAX_ICON, 0x12), ICONS(0x14)}},
    [UV_ANIMATED_ICON] = {"animated_icon", "8.3.2", "A loop of icons that a VP starts and stops",
        UV_SLOT, {CODE(0x01)},
        {VARIABLE(10), VP(6), PAIR(AT, 8), UP_TO(RESTART, 0x0C, 2, 1), WORD(STOP_VALUE, 0x0E),
         WORD(START_VALUE, 0x10), WORD(STOP_ICON, 0x12), WORD(FIRST_ICON, 0x14),
         WORD(LAST_ICON, 0x16), ICONS(0x18)}},
    [UV_SLIDER_DISPLAY] = {"slider_display", "8.3.3", "An icon that a VP moves along a line",
        UV_SLOT, {CODE(0x02)},
        {VARIABLE(9), VP(6), SIGNED(MIN, 8, 2), SIGNED(MAX, 0x0A, 2), WORD(FROM, 0x0C),
         WORD(TO, 0x0E), WORD(ICON, 0x10), WORD(ACROSS, 0x12), BYTE(OFFSET, 0x14),
         BYTE(VERTICAL, 0x15), ICONS(0x16), UP_TO(MODE, 0x18, 1, 2)}},
    [UV_ROTATING_ICON] = {"rotating_icon", "8.3.4", "An icon that a VP turns", UV_SLOT,
        {CODE(0x05)},
        {VARIABLE(12), VP(6), WORD(ICON, 8), PAIR(PIVOT, 0x0A), PAIR(AT, 0x0E),
         SIGNED(MIN, 0x12, 2), SIGNED(MAX, 0x14, 2), UP_TO(MIN_ANGLE, 0x16, 2, 720),
         UP_TO(MAX_ANGLE, 0x18, 2, 720), UP_TO(MODE, 0x1A, 1, 2), ICONS(0x1B)}},
    [UV_BITWISE_ICON] = {"bitwise_icon", "8.3.5", "An icon for each bit of a VP", UV_SLOT,
        {CODE(0x06)},
        {VARIABLE(12), VP(6), HEX(AUX_VP, 8), HEX(BITS, 0x0A), UP_TO(STYLE, 0x0C, 1, 7),
         UP_TO(LAYOUT, 0x0D, 1, 3), BYTE(OPAQUE, 0x0E), BYTE(LIBRARY, 0x0F), PAIR(ICONS0, 0x10),
         PAIR(ICONS1, 0x14), PAIR(AT, 0x18), WORD(SPACING, 0x1C)}},
    [UV_NUMERIC_ART] = {"numeric_art", "8.3.6", "A number, in icons", UV_SLOT, {CODE(0x03)},
        {VARIABLE(7), VP(6), PAIR(AT, 8), WORD(ICON, 0x0C), ICONS(0x0E), USUALLY(DIGITS, 0x10, 5),
         BYTE(DECIMALS, 0x11), UP_TO(MODE, 0x12, 1, 6), UP_TO(ALIGN, 0x13, 1, 1)}},
    [UV_NUMERIC_DISPLAY] = {"numeric_display", "8.3.7", "A number and its unit", UV_SLOT,
        {CODE(0x10)},
        {VARIABLE(13), VP(6), PAIR(AT, 8), HEX(COLOR, 0x0C), FONT(0x0E), UP_TO(ALIGN, 0x10, 1, 2),
         USUALLY(DIGITS, 0x11, 5), BYTE(DECIMALS, 0x12), UP_TO(MODE, 0x13, 1, 6),
         FIELD(UNIT_LENGTH, 0x14, 1, .count = 1, .flags = PNL_COUNTS_NEXT, .ranges = {{0, 11}}),
         TEXT(UNIT, 0x15, 11)}},
    [UV_TEXT_DISPLAY] = {"text_display", "8.3.8", "Text", UV_SLOT, {CODE(0x11)},
        {VARIABLE(13), VP(6), PAIR(AT, 8), HEX(COLOR, 0x0C), AREA(0x0E),
         RANGE(LENGTH, 0x16, 2, 1, 123, 32), TWO_FONTS(0x18),
         FIELD(ENCODING, 0x1C, 1, .count = 1, .flags = PNL_HEX, .ranges = {{0, 5}, {0x80, 0x85}}),
         BYTE(SPACING, 0x1D), BYTE(LINE_SPACING, 0x1E)}},
    [UV_IMAGE_ANIMATION] = {"image_animation", "8.3.9", "Goes through a run of pictures", UV_SLOT,
        {CODE(0x04)},
        {VARIABLE(4), WORD(FIRST_PAGE, 8), WORD(LAST_PAGE, 0x0A), BYTE(FRAME_TIME, 0x0C)}},
    [UV_HEX_DISPLAY] = {"hex_display", "8.3.10", "Bytes in hex, with separators", UV_SLOT,
        {CODE(0x13)},
        {VARIABLE(13), VP(6), PAIR(AT, 8), HEX(COLOR, 0x0C), RANGE(LENGTH, 0x0E, 1, 1, 15, 2),
         FONT(0x0F), TEXT(SEPARATORS, 0x11, 15)}},
    [UV_RTC_DISPLAY] = {"rtc_display", "8.3.11", "The date and time as text", UV_SLOT,
        {CODE(0x12), {6, 0}, {7, 0}},
        {VARIABLE(13), PAIR(AT, 8), HEX(COLOR, 0x0C), FONT(0x0E), TEXT(FORMAT, 0x10, 16)}},
    [UV_ANALOG_CLOCK] = {"analog_clock", "8.3.12", "The time as three hands", UV_SLOT,
        {CODE(0x12), {6, 0}, {7, 1}},
        {VARIABLE(13), PAIR(AT, 8),
         FIELD(HOUR_ICON, 0x0C, 2, .count = 1, .initial = 0xFFFF), PAIR(HOUR_PIVOT, 0x0E),
         FIELD(MINUTE_ICON, 0x12, 2, .count = 1, .initial = 0xFFFF), PAIR(MINUTE_PIVOT, 0x14),
         FIELD(SECOND_ICON, 0x18, 2, .count = 1, .initial = 0xFFFF), PAIR(SECOND_PIVOT, 0x1A),
         BYTE(LIBRARY, 0x1E)}},
    [UV_TABLE_DISPLAY] = {"table_display", "8.3.13", "A table of text or numbers", UV_SLOT,
        {CODE(0x22)},
        {VARIABLE(12), VP(6), RANGE(COLUMNS, 8, 1, 1, 0xFF, 1), RANGE(ROWS, 9, 1, 1, 0xFF, 1),
         BYTE(FIRST_COLUMN, 0x0A), BYTE(FIRST_ROW, 0x0B), UP_TO(CELL_WORDS, 0x0C, 1, 0x7F),
         FIELD(FORMAT, 0x0D, 1, .count = 1, .flags = PNL_HEX), AREA(0x0E), HEX(BORDER_COLOR, 0x16),
         HEX(COLOR, 0x18), TWO_FONTS(0x1A), UP_TO(COLUMN_HEADER, 0x1E, 1, 1),
         UP_TO(ROW_HEADER, 0x1F, 1, 1)}},
    [UV_TREND_CURVE] = {"trend_curve", "8.3.14", "Plots a curve channel", UV_SLOT, {CODE(0x20)},
        {VARIABLE(10), AREA(8), WORD(ORIGIN_Y, 0x10), SIGNED(ORIGIN_VALUE, 0x12, 2),
         HEX(COLOR, 0x14), RANGE(ZOOM, 0x16, 2, 0, 0x7FFF, 256), UP_TO(CHANNEL, 0x18, 1, 7),
         RANGE(STEP, 0x19, 1, 1, 0xFF, 1)}},
    [UV_GRAPHICS] = {"graphics", "8.3.15", "Draws the shapes listed at a VP", UV_SLOT, {CODE(0x21)},
        {VARIABLE(8), VP(6), AREA(8), FIELD(DASHED, 0x10, 1, .count = 1, .flags = PNL_HEX),
         FIELD(DASHES, 0x11, 1, .count = 4)}},
    [UV_QR_CODE] = {"qr_code", "8.3.16", "A QR code of the text at a VP", UV_SLOT, {CODE(0x25)},
        {VARIABLE(4), VP(6), PAIR(AT, 8), RANGE(PIXEL_SIZE, 0x0C, 2, 1, 7, 1)}},
};
/* clang-format on */

const struct pnl_record_table pnl_uv_record_table = {pnl_uv_records, UV_KIND_COUNT, field_names};
