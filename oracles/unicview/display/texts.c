/* The variables that are a run of text: 8.3.7, 8.3.8, 8.3.10 and 8.3.11. */
#include "oracles/unicview/display/display.h"

enum { FIXED_SPACING = 0x80 };

static const uint8_t *text_of(const struct pnl_object *variable, enum uv_field id, size_t *length)
{
    const struct pnl_record_field *field = pnl_record_field(variable->kind, id);
    *length = field->count;
    return variable->bytes + field->offset;
}

static void write_plain(struct uv_view *view, const struct pnl_object *variable,
                        const struct uv_letters *letters, int indent)
{
    struct uv_pen pen = pnl_uv_plain_pen(variable);
    struct pnl_point at = pnl_uv_point(variable, UV_F_AT);
    at.x += indent;
    pnl_uv_write(view, letters, &pen, at, (struct pnl_box){at.x, at.y, PNL_FAR, PNL_FAR});
}

/* The number is aligned in a field of its digits and point, and the unit follows it. */
void pnl_uv_draw_number(struct uv_view *view, const struct pnl_object *variable)
{
    enum { RIGHT, LEFT };
    struct uv_letters letters = {0};
    uint32_t digits = uv_field(variable, UV_F_DIGITS);
    uint32_t decimals = uv_field(variable, UV_F_DECIMALS);
    uint32_t align = uv_field(variable, UV_F_ALIGN);
    align ^= align <= LEFT && PNL_SETTING(view->model, UV_SET_ALIGNMENT) == UV_ALIGNS_AS_DGUS;
    pnl_uv_add_number(
        &letters, view->model,
        pnl_uv_view_number(view, uv_field(variable, UV_F_VP), pnl_uv_number_form(variable)), digits,
        decimals);
    int64_t spare =
        pnl_later((int64_t)(digits + decimals + (decimals > 0)) - (int64_t)letters.count, 0) *
        uv_field(variable, UV_F_FONT_WIDTH);
    size_t room = 0;
    const uint8_t *unit = text_of(variable, UV_F_UNIT, &room);
    pnl_uv_add_text(&letters, unit,
                    (size_t)pnl_earlier(uv_field(variable, UV_F_UNIT_LENGTH), (int64_t)room),
                    UV_8_BIT);
    write_plain(view, variable, &letters,
                (int)(align == LEFT    ? 0
                      : align == RIGHT ? spare
                                       : spare / 2));
}

void pnl_uv_draw_text(struct uv_view *view, const struct pnl_object *variable)
{
    struct uv_letters letters = {0};
    uint8_t bytes[UV_MOST_LETTERS];
    size_t length = (size_t)pnl_earlier(uv_field(variable, UV_F_LENGTH), sizeof bytes);
    uint32_t mode = uv_field(variable, UV_F_ENCODING);
    enum uv_encoding encoding = (enum uv_encoding)(mode & ~(uint32_t)FIXED_SPACING);
    struct uv_pen pen = pnl_uv_pen(uv_field(variable, UV_F_COLOR), encoding,
                                   (int)uv_field(variable, UV_F_FONT_WIDTH),
                                   (int)uv_field(variable, UV_F_FONT_HEIGHT), mode & FIXED_SPACING);
    pen.spacing = (int)uv_field(variable, UV_F_SPACING);
    pen.line_spacing = (int)uv_field(variable, UV_F_LINE_SPACING);
    pnl_uv_view_bytes(view, uv_field(variable, UV_F_VP), bytes, length);
    pnl_uv_add_text(&letters, bytes, length, encoding);
    pnl_uv_write(view, &letters, &pen, pnl_uv_point(variable, UV_F_AT),
                 pnl_uv_box(variable, UV_F_AREA));
}

void pnl_uv_draw_hex(struct uv_view *view, const struct pnl_object *variable)
{
    struct uv_letters letters = {0};
    uint8_t bytes[UV_SLOT];
    size_t room = 0;
    const uint8_t *separators = text_of(variable, UV_F_SEPARATORS, &room);
    size_t length = (size_t)pnl_earlier(uv_field(variable, UV_F_LENGTH), (int64_t)room);
    pnl_uv_view_bytes(view, uv_field(variable, UV_F_VP), bytes, length);
    for (size_t i = 0; i < length; i++) {
        pnl_uv_add_ascii(&letters, "%02X", bytes[i]);
        pnl_uv_add_text(&letters, separators + i, 1, UV_8_BIT);
    }
    write_plain(view, variable, &letters, 0);
}

void pnl_uv_draw_rtc(struct uv_view *view, const struct pnl_object *variable)
{
    static const char *const days[] = {"SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"};
    static const char codes[UV_RTC_LENGTH] = {'Y', 'M', 'D', 'W', 'H', 'Q', 'S'};
    const uint8_t *rtc = view->model->frame.rtc;
    struct uv_letters letters = {0};
    size_t room = 0;
    const uint8_t *format = text_of(variable, UV_F_FORMAT, &room);
    for (size_t i = 0; i < room && format[i] != 0; i++) {
        size_t part = 0;
        while (part < UV_RTC_LENGTH && codes[part] != (char)format[i]) {
            part++;
        }
        if (part == UV_RTC_LENGTH) {
            pnl_uv_add_text(&letters, format + i, 1, UV_8_BIT);
        } else if (part == UV_WEEKDAY) {
            pnl_uv_add_ascii(&letters, "%s", days[rtc[part] % 7]);
        } else {
            pnl_uv_add_ascii(&letters, part == UV_YEAR ? "20%02X" : "%02X", rtc[part]);
        }
    }
    view->is_unsure = true;
    write_plain(view, variable, &letters, 0);
}
