/* This file draws the variables that are a run of text: 8.3.7, 8.3.8, 8.3.10 and 8.3.11. */
#include "oracles/hmi/display/display.h"

enum { FIXED_SPACING = 0x80 };

static const uint8_t *text_of(const struct pnl_object *variable, enum uv_field id, size_t *length)
{
    const struct pnl_record_field *field = pnl_record_field(variable->kind, id);
    *length = field->count;
    return variable->bytes + field->offset;
}

static void write_plain(struct hmi_view *view, const struct pnl_object *variable,
                        const struct hmi_letters *letters, int indent)
{
    struct hmi_pen pen = pnl_hmi_plain_pen(variable);
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    at.x += indent;
    pnl_hmi_write(view, letters, &pen, at, (struct pnl_box){at.x, at.y, PNL_FAR, PNL_FAR});
}

/* The number is aligned in a field of its digits and point, and the unit follows it. */
void pnl_hmi_draw_number(struct hmi_view *view, const struct pnl_object *variable)
{
    enum { RIGHT, LEFT };
    struct hmi_letters letters = {0};
    uint32_t digits = uv_field(variable, UV_F_DIGITS);
    uint32_t decimals = uv_field(variable, UV_F_DECIMALS);
    uint32_t align = uv_field(variable, UV_F_ALIGN);
    align ^= align <= LEFT && hmi_setting(view->hmi, HMI_SET_ALIGNMENT) == HMI_ALIGNS_AS_DGUS;
    pnl_hmi_add_number(
        &letters, view->hmi,
        pnl_hmi_view_number(view, uv_field(variable, UV_F_VP), pnl_hmi_number_form(variable)),
        digits, decimals);
    int64_t spare =
        pnl_later((int64_t)(digits + decimals + (decimals > 0)) - (int64_t)letters.count, 0) *
        uv_field(variable, UV_F_FONT_WIDTH);
    size_t room = 0;
    const uint8_t *unit = text_of(variable, UV_F_UNIT, &room);
    pnl_hmi_add_text(&letters, unit,
                     (size_t)pnl_earlier(uv_field(variable, UV_F_UNIT_LENGTH), (int64_t)room),
                     HMI_8_BIT);
    write_plain(view, variable, &letters,
                (int)(align == LEFT    ? 0
                      : align == RIGHT ? spare
                                       : spare / 2));
}

void pnl_hmi_draw_text(struct hmi_view *view, const struct pnl_object *variable)
{
    struct hmi_letters letters = {0};
    uint8_t bytes[HMI_MOST_LETTERS];
    size_t length = (size_t)pnl_earlier(uv_field(variable, UV_F_LENGTH), sizeof bytes);
    uint32_t mode = uv_field(variable, UV_F_ENCODING);
    enum hmi_encoding encoding = (enum hmi_encoding)(mode & ~(uint32_t)FIXED_SPACING);
    struct hmi_pen pen = pnl_hmi_pen(
        uv_field(variable, UV_F_COLOR), encoding, (int)uv_field(variable, UV_F_FONT_WIDTH),
        (int)uv_field(variable, UV_F_FONT_HEIGHT), mode & FIXED_SPACING);
    pen.spacing = (int)uv_field(variable, UV_F_SPACING);
    pen.line_spacing = (int)uv_field(variable, UV_F_LINE_SPACING);
    pnl_hmi_view_bytes(view, uv_field(variable, UV_F_VP), bytes, length);
    pnl_hmi_add_text(&letters, bytes, length, encoding);
    pnl_hmi_write(view, &letters, &pen, pnl_hmi_point(variable, UV_F_AT),
                  pnl_hmi_box(variable, UV_F_AREA));
}

void pnl_hmi_draw_hex(struct hmi_view *view, const struct pnl_object *variable)
{
    struct hmi_letters letters = {0};
    uint8_t bytes[UV_SLOT];
    size_t room = 0;
    const uint8_t *separators = text_of(variable, UV_F_SEPARATORS, &room);
    size_t length = (size_t)pnl_earlier(uv_field(variable, UV_F_LENGTH), (int64_t)room);
    pnl_hmi_view_bytes(view, uv_field(variable, UV_F_VP), bytes, length);
    for (size_t i = 0; i < length; i++) {
        pnl_hmi_add_ascii(&letters, "%02X", bytes[i]);
        pnl_hmi_add_text(&letters, separators + i, 1, HMI_8_BIT);
    }
    write_plain(view, variable, &letters, 0);
}

void pnl_hmi_draw_rtc(struct hmi_view *view, const struct pnl_object *variable)
{
    static const char *const days[] = {"SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"};
    static const char codes[HMI_RTC_LENGTH] = {'Y', 'M', 'D', 'W', 'H', 'Q', 'S'};
    const uint8_t *rtc = view->hmi->frame.rtc;
    struct hmi_letters letters = {0};
    size_t room = 0;
    const uint8_t *format = text_of(variable, UV_F_FORMAT, &room);
    for (size_t i = 0; i < room && format[i] != 0; i++) {
        size_t part = 0;
        while (part < HMI_RTC_LENGTH && codes[part] != (char)format[i]) {
            part++;
        }
        if (part == HMI_RTC_LENGTH) {
            pnl_hmi_add_text(&letters, format + i, 1, HMI_8_BIT);
        } else if (part == HMI_WEEKDAY) {
            pnl_hmi_add_ascii(&letters, "%s", days[rtc[part] % 7]);
        } else {
            pnl_hmi_add_ascii(&letters, part == HMI_YEAR ? "20%02X" : "%02X", rtc[part]);
        }
    }
    view->is_unsure = true;
    write_plain(view, variable, &letters, 0);
}
