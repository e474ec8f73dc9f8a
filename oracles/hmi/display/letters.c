/* This file turns numbers, and text in the six encodings, into letters on the screen. */
#include "oracles/hmi/display/display.h"

#include "support/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { TERMINATOR = 0xFF, MOST_DIGITS = 20 };

static void add(struct hmi_letters *letters, uint16_t code, bool is_wide)
{
    if (letters->count < HMI_MOST_LETTERS) {
        letters->list[letters->count++] = (struct hmi_letter){code, is_wide};
    }
}

void pnl_hmi_add_ascii(struct hmi_letters *letters, const char *format, ...)
{
    char text[HMI_MOST_LETTERS + 1];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *at = text; *at; at++) {
        add(letters, (uint8_t)*at, false);
    }
}

/* Returns how many bytes it took. */
static size_t add_double_byte(struct hmi_letters *letters, const uint8_t *bytes, size_t length,
                              enum hmi_encoding encoding)
{
    enum { FIRST_KANA = 0xA1, LAST_KANA = 0xDF, FIRST_KANA_CODE = 0xFF61 };
    if (encoding == HMI_SJIS && bytes[0] >= FIRST_KANA && bytes[0] <= LAST_KANA) {
        add(letters, (uint16_t)(FIRST_KANA_CODE + bytes[0] - FIRST_KANA), false);
        return 1;
    }
    bool has_second = length > 1 && bytes[1] != 0 && bytes[1] != TERMINATOR;
    uint16_t code =
        has_second ? pnl_pair_code((enum pnl_charset)(encoding - HMI_GB2312), bytes) : 0;
    add(letters, code != 0 ? code : PNL_REPLACEMENT, true);
    return has_second ? 2 : 1;
}

void pnl_hmi_add_text(struct hmi_letters *letters, const uint8_t *bytes, size_t length,
                      enum hmi_encoding encoding)
{
    for (size_t at = 0; encoding == HMI_UNICODE && at + 1 < length; at += 2) {
        uint16_t code = (uint16_t)pnl_load(bytes + at, 2);
        if (code == 0 || code == 0xFFFF) {
            return;
        }
        add(letters, code >> 11 == 0xD800 >> 11 ? PNL_REPLACEMENT : code, pnl_is_wide(code));
    }
    for (size_t at = 0;
         encoding != HMI_UNICODE && at < length && bytes[at] != 0 && bytes[at] != TERMINATOR;) {
        if (bytes[at] < 0x80 || encoding == HMI_8_BIT || encoding > HMI_UNICODE) {
            add(letters, bytes[at++], false);
        } else {
            at += add_double_byte(letters, bytes + at, length - at, encoding);
        }
    }
}

void pnl_hmi_add_number(struct hmi_letters *letters, const struct hmi *hmi, int64_t value,
                        uint32_t digits, uint32_t decimals)
{
    char all[2 * MOST_DIGITS + 1];
    int fraction = (int)pnl_earlier(decimals, MOST_DIGITS);
    int wanted = (int)pnl_earlier(digits, MOST_DIGITS);
    snprintf(all, sizeof all, "%0*" PRIu64, 2 * MOST_DIGITS,
             value < 0 ? 0 - (uint64_t)value : (uint64_t)value);
    int point = 2 * MOST_DIGITS - fraction;
    bool is_cut = hmi_setting(hmi, HMI_SET_LONG_NUMBERS) == HMI_LONG_NUMBERS_CUT;
    int start = is_cut ? point - wanted : 0;
    int kept = hmi_setting(hmi, HMI_SET_LEADING_ZEROS) == HMI_ZEROS_SHOWN ? wanted : wanted > 0;
    while (start < point - kept && all[start] == '0') {
        start++;
    }
    pnl_hmi_add_ascii(letters, "%s%.*s%s%s", value < 0 ? "-" : "", point - start, all + start,
                      fraction > 0 ? "." : "", all + point);
}

/*
 * For the double-byte encodings the manual wants a height of twice the width, and DGUS projects
 * have them equal. Going by the height suits both.
 */
struct hmi_pen pnl_hmi_pen(uint32_t colour, enum hmi_encoding encoding, int width, int height,
                           bool is_fixed)
{
    struct hmi_pen pen = {colour, width, width, height, 0, 0};
    if (encoding >= HMI_GB2312 && encoding <= HMI_SJIS) {
        pen.narrow = height / 2;
        pen.wide = height;
    } else if (encoding == HMI_UNICODE && !is_fixed) {
        pen.narrow = (int)pnl_earlier(width, height / 2);
    }
    return pen;
}

struct hmi_pen pnl_hmi_plain_pen(const struct pnl_object *object)
{
    int width = (int)uv_field(object, UV_F_FONT_WIDTH);
    return pnl_hmi_pen(uv_field(object, UV_F_COLOR), HMI_8_BIT, width, 2 * width, true);
}

/* 0D, 0A, and 0D 0A each end a line. */
static bool ends_line(const struct hmi_letters *letters, size_t *index)
{
    uint16_t code = letters->list[*index].code;
    *index += code == '\r' && *index + 1 < letters->count && letters->list[*index + 1].code == '\n';
    return code == '\r' || code == '\n';
}

void pnl_hmi_note_letters(struct hmi_view *view, const struct hmi_letters *letters)
{
    for (size_t i = 0; i < letters->count; i++) {
        uint16_t code = letters->list[i].code;
        pnl_add_utf8(&view->text, ends_line(letters, &i) ? '\n' : code);
    }
}

void pnl_hmi_write(struct hmi_view *view, const struct hmi_letters *letters,
                   const struct hmi_pen *pen, struct pnl_point start, struct pnl_box box)
{
    struct pnl_brush ink = pnl_hmi_brush(pen->colour);
    struct pnl_point at = start;
    pnl_hmi_note_letters(view, letters);
    for (size_t i = 0; i < letters->count; i++) {
        struct hmi_letter letter = letters->list[i];
        struct pnl_character character = {letter.code, letter.is_wide ? pen->wide : pen->narrow,
                                          pen->height, .ink = &ink, .is_wide = letter.is_wide};
        /* A space is blank in every font, so its cell can be compared. */
        character.ink = letter.code == ' ' ? NULL : character.ink;
        bool is_break = ends_line(letters, &i);
        if (is_break || (at.x + character.width - 1 > box.right && at.x > box.left)) {
            at = (struct pnl_point){box.left, at.y + pen->height + pen->line_spacing};
        }
        if ((at.y != start.y && at.y + pen->height - 1 > box.bottom) ||
            !pnl_hmi_afford(view, pnl_box_at(at, character.width, character.height))) {
            return;
        }
        if (!is_break) {
            at.x = pnl_character(view->raster, at, &character).x + pen->spacing;
        }
    }
}
