/* This file edits and accepts a typed number (8.2.4), text (8.2.5), or date and time (8.2.8). */
#include "oracles/hmi/controls/controls.h"

#include "oracles/calendar.h"

#include <string.h>

enum { TERMINATOR = 0xFF, DATE_DIGITS = 12, MOST_TEXT_WORDS = 0x7B };

static size_t room_for_text(const struct pnl_object *control)
{
    return 2 * (size_t)pnl_earlier(uv_field(control, UV_F_WORDS), MOST_TEXT_WORDS);
}

void pnl_hmi_start_entry(struct hmi *hmi)
{
    struct hmi_keyboard *keyboard = &hmi->keyboard;
    const struct pnl_object *control = &keyboard->control;
    size_t length = 0;
    for (; uv_field(control, UV_F_EDITS) == 1 && length < room_for_text(control); length++) {
        uint16_t word = hmi_word(hmi, uv_field(control, UV_F_VP) + (uint32_t)length / 2);
        keyboard->entry[length] = (uint8_t)(length % 2 == 0 ? word >> 8 : word);
        if (keyboard->entry[length] == 0 || keyboard->entry[length] == TERMINATOR) {
            break;
        }
    }
    keyboard->length = length;
    keyboard->cursor = length;
}

static void insert(struct hmi_keyboard *keyboard, size_t at, uint8_t byte)
{
    if (keyboard->length < sizeof keyboard->entry) {
        memmove(keyboard->entry + at + 1, keyboard->entry + at, keyboard->length++ - at);
        keyboard->entry[at] = byte;
        keyboard->cursor++;
    }
}

static void erase(struct hmi_keyboard *keyboard, size_t at)
{
    memmove(keyboard->entry + at, keyboard->entry + at + 1, --keyboard->length - at);
    keyboard->cursor -= at < keyboard->cursor;
}

static bool is_negative(const struct hmi_keyboard *keyboard)
{
    return keyboard->length > 0 && keyboard->entry[0] == '-';
}

static bool is_digit(uint8_t byte)
{
    return byte >= '0' && byte <= '9';
}

/* How many digits follow the point, or -1 if there is none. */
static int decimals_typed(const struct hmi_keyboard *keyboard)
{
    const uint8_t *point = memchr(keyboard->entry, '.', keyboard->length);
    return point ? (int)(keyboard->entry + keyboard->length - point - 1) : -1;
}

static void edit_number(struct hmi_keyboard *keyboard, uint8_t byte)
{
    int decimals = decimals_typed(keyboard);
    int most_decimals = (int)uv_field(&keyboard->control, UV_F_DECIMALS);
    bool has_room = decimals >= 0 ? decimals < most_decimals
                                  : keyboard->length - is_negative(keyboard) <
                                        uv_field(&keyboard->control, UV_F_DIGITS);
    if (byte == '-' && is_negative(keyboard)) {
        erase(keyboard, 0);
    } else if (byte == '-') {
        insert(keyboard, 0, byte);
    } else if (byte == '.' ? decimals < 0 && most_decimals > 0 : is_digit(byte) && has_room) {
        insert(keyboard, keyboard->length, byte);
    }
}

static void edit_text(struct hmi_keyboard *keyboard, uint32_t code)
{
    bool is_shifted = keyboard->caps_key.kind && code >> 8 != 0;
    if (code == HMI_KEY_DELETE && keyboard->cursor < keyboard->length) {
        erase(keyboard, keyboard->cursor);
    } else if (code == HMI_KEY_LEFT) {
        keyboard->cursor -= keyboard->cursor > 0;
    } else if (code == HMI_KEY_RIGHT) {
        keyboard->cursor += keyboard->cursor < keyboard->length;
    } else if ((code & 0xFF) != 0 && (code & 0xFF) < HMI_KEY_CANCEL &&
               keyboard->length < room_for_text(&keyboard->control)) {
        insert(keyboard, keyboard->cursor, (uint8_t)(is_shifted ? code >> 8 : code));
    }
}

void pnl_hmi_edit_entry(struct hmi_keyboard *keyboard, uint32_t code)
{
    enum uv_kind kind = uv_kind_of(&keyboard->control);
    if (code == HMI_KEY_BACKSPACE) {
        if (keyboard->cursor > 0) {
            erase(keyboard, keyboard->cursor - 1);
        }
    } else if (kind == UV_TEXT_INPUT) {
        edit_text(keyboard, code);
    } else if (kind == UV_NUMERIC_INPUT) {
        edit_number(keyboard, (uint8_t)code);
    } else if (is_digit((uint8_t)code) && keyboard->length < DATE_DIGITS) {
        insert(keyboard, keyboard->length, (uint8_t)code);
    }
}

/* A number may fill its VPs with or without a sign: 65535 and -1 both fit a word. */
static bool fits(struct hmi_number_form form, int64_t value)
{
    return form.bits == 64 || (value < INT64_C(1) << form.bits &&
                               value >= (form.is_signed ? -(INT64_C(1) << (form.bits - 1)) : 0));
}

static bool accept_number(struct hmi *hmi)
{
    const struct hmi_keyboard *keyboard = &hmi->keyboard;
    const struct pnl_object *control = &keyboard->control;
    int64_t missing = uv_field(control, UV_F_DECIMALS) - pnl_later(decimals_typed(keyboard), 0);
    int64_t value = 0;
    bool has_digit = false;
    for (size_t i = 0; i < keyboard->length + (size_t)missing; i++) {
        uint8_t byte = i < keyboard->length ? keyboard->entry[i] : '0';
        int digit = is_negative(keyboard) ? '0' - byte : byte - '0';
        has_digit |= i < keyboard->length && is_digit(byte);
        if (is_digit(byte) && (__builtin_mul_overflow(value, 10, &value) ||
                               __builtin_add_overflow(value, digit, &value))) {
            return false;
        }
    }
    bool is_outside = uv_field(control, UV_F_LIMITED) == 0xFF &&
                      (value < pnl_signed(uv_field(control, UV_F_MIN), 4) ||
                       value > pnl_signed(uv_field(control, UV_F_MAX), 4));
    if (has_digit && (is_outside || !fits(pnl_hmi_number_form(control), value))) {
        return false;
    }
    if (has_digit) {
        pnl_hmi_put_number(hmi, control, value);
    }
    return true;
}

static bool accept_text(struct hmi *hmi)
{
    const struct hmi_keyboard *keyboard = &hmi->keyboard;
    const struct pnl_object *control = &keyboard->control;
    size_t end =
        (size_t)pnl_earlier((int64_t)keyboard->length + 1, (int64_t)room_for_text(control));
    for (size_t i = 0; i < end; i += 2) {
        uint8_t pair[] = {i < keyboard->length ? keyboard->entry[i] : TERMINATOR,
                          i + 1 < keyboard->length ? keyboard->entry[i + 1] : TERMINATOR};
        pnl_hmi_put_word(hmi, uv_field(control, UV_F_VP) + (uint32_t)i / 2,
                         (uint16_t)pnl_load(pair, 2));
    }
    if (end > 0) {
        pnl_hmi_upload(hmi, control, (uint32_t)(end + 1) / 2);
    }
    return true;
}

static bool accept_date(struct hmi *hmi)
{
    const uint8_t *digits = hmi->keyboard.entry;
    int parts[DATE_DIGITS / 2];
    for (size_t i = 0; i < PNL_COUNT(parts); i++) {
        parts[i] = 10 * (digits[2 * i] - '0') + digits[2 * i + 1] - '0';
    }
    struct pnl_date date = {parts[0], parts[1], parts[2], parts[3], parts[4], parts[5]};
    if (hmi->keyboard.length < DATE_DIGITS || !pnl_date_is_valid(&date)) {
        return false;
    }
    hmi->firmware->set_rtc(hmi->core, pnl_date_to_seconds(&date));
    return true;
}

bool pnl_hmi_accept_entry(struct hmi *hmi)
{
    enum uv_kind kind = uv_kind_of(&hmi->keyboard.control);
    return kind == UV_NUMERIC_INPUT ? accept_number(hmi)
           : kind == UV_TEXT_INPUT  ? accept_text(hmi)
                                    : accept_date(hmi);
}
