/* What each kind of control does when it is pressed, held and released (8.2.1 to 8.2.7). */
#include "firmware.h"

/* Offsets in a control's record. Each enum after the first belongs to one kind. */
enum { AREA = 0x02, CODE = 0x0E, KIND = 0x0F, VP = 0x11, VP_MODE = 0x13 };
enum { SET_RETURN_VALUE = 0x14 };
enum { STATUS_PRESS = 0x11, STATUS_HOLD = 0x19, STATUS_RELEASE = 0x21 };
enum { STEP_UP = 0x14, STEP_LOOPS, STEP_SIZE, STEP_MIN = 0x18, STEP_MAX = 0x1A, STEP_ONCE = 0x1C };
enum { SLIDER_AREA = 0x14, SLIDER_MIN = 0x1C, SLIDER_MAX = 0x1E };

enum { CODE_SILENT = 0xFD, CODE_AUTO_SEND = 0xFE, CODE_INVALID = 0xFF };
enum { INCREMENTAL = 0x02, SLIDER = 0x03, SET_VALUE = 0x05, TOUCH_STATUS = 0x08 };
enum { BASIC_TOUCH = 0x100 }; /* It has a key code in place of a kind. */
enum { COPY_TO_RAM = 1, COPY_TO_SERIAL_PORT, COPY_TO_REGISTERS };
enum { OPTIONS_1_AUTO_SEND = 0x08, AUDIO_NIBBLE = 0x5 };

/* The slider's delay is in 8.2.7. Assumed: an increment repeats after as long, once a cycle. */
enum { SLIDER_DELAY_MS = 500, REPEAT_DELAY_MS = 500 };

static unsigned kind_of(const uint8_t *control)
{
    return control[CODE] < CODE_SILENT ? BASIC_TOUCH : control[KIND];
}

size_t control_size(const uint8_t *control)
{
    if (control[CODE] == CODE_INVALID || control[AREA] >> 4 == AUDIO_NIBBLE) {
        return 0;
    }
    switch (kind_of(control)) {
    case BASIC_TOUCH:
        return CONTROL_HEADER_SIZE;
    case INCREMENTAL:
    case SLIDER:
    case SET_VALUE:
        return 0x20;
    case TOUCH_STATUS:
        return 0x30;
    default:
        return 0;
    }
}

static void store(const uint8_t *control, uint8_t mode, int32_t value)
{
    uint16_t vp = word_at(&control[VP]);
    vp_set_value(vp, mode, value);
    if (control[CODE] == CODE_AUTO_SEND && saved_config[CONFIG_OPTIONS_1] & OPTIONS_1_AUTO_SEND) {
        link_upload(vp);
    }
}

/* Assumed: a step past a limit stops on it, or with looping goes to the other limit. */
static void increment(const uint8_t *control)
{
    Range range = range_at(&control[STEP_MIN]);
    int32_t step = word_at(&control[STEP_SIZE]);
    int32_t value = vp_value(word_at(&control[VP]), control[VP_MODE], range);
    value += control[STEP_UP] ? step : -step;
    if (value > range.max) {
        value = control[STEP_LOOPS] ? range.min : range.max;
    } else if (value < range.min) {
        value = control[STEP_LOOPS] ? range.max : range.min;
    }
    store(control, control[VP_MODE], value);
}

/* Assumed: the minimum is at the left or the top, and only a new value is uploaded. */
static void slide(const uint8_t *control, Point point)
{
    uint8_t mode = control[VP_MODE] >> 4;
    bool is_vertical = (control[VP_MODE] & 0x0F) != 0;
    Area area = area_at(&control[SLIDER_AREA]);
    Range track =
        is_vertical ? (Range){area.first.y, area.last.y} : (Range){area.first.x, area.last.x};
    Range range = range_at(&control[SLIDER_MIN]);
    int32_t value = scale(is_vertical ? point.y : point.x, track, range);
    if (value != vp_value(word_at(&control[VP]), mode, range)) {
        store(control, mode, value);
    }
}

/* An operation of a Touch Status is a mode, a source, a target, a zero and a length in bytes. */
static void run_operation(const uint8_t *operation)
{
    uint8_t bytes[UINT8_MAX + 1];
    size_t target = word_at(&operation[3]);
    size_t length = operation[6];
    if (!vp_read(word_at(&operation[1]), bytes, (length + 1) / 2)) {
        return;
    }
    if (operation[0] == COPY_TO_RAM) {
        vp_write(target, bytes, length / 2);
    } else if (operation[0] == COPY_TO_SERIAL_PORT) {
        board_transmit(bytes, length);
    } else if (operation[0] == COPY_TO_REGISTERS) {
        registers_write(target, bytes, length);
    }
}

void action_press(const uint8_t *control)
{
    unsigned kind = kind_of(control);
    if (kind == INCREMENTAL) {
        increment(control);
    } else if (kind == TOUCH_STATUS) {
        run_operation(&control[STATUS_PRESS]);
    }
}

void action_hold(const uint8_t *control, Point point, uint32_t held_ms)
{
    unsigned kind = kind_of(control);
    if (kind == INCREMENTAL && !control[STEP_ONCE] && held_ms >= REPEAT_DELAY_MS) {
        increment(control);
    } else if (kind == SLIDER && held_ms >= SLIDER_DELAY_MS) {
        slide(control, point);
    } else if (kind == TOUCH_STATUS) {
        run_operation(&control[STATUS_HOLD]);
    }
}

/* Assumed: a Set Value acts on release, together with its jump. */
void action_release(const uint8_t *control)
{
    unsigned kind = kind_of(control);
    if (kind == SET_VALUE) {
        store(control, control[VP_MODE], word_at(&control[SET_RETURN_VALUE]));
    } else if (kind == TOUCH_STATUS) {
        run_operation(&control[STATUS_RELEASE]);
    }
}
