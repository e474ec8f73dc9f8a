/* This file draws the variables that are made of icons: 8.3.1 to 8.3.6, and 8.3.12. */
#include "oracles/hmi/display/display.h"

#include "oracles/calendar.h"

#include <math.h>
#include <stdio.h>

enum { STAND_IN_SIDE = 24, NO_HAND = 0xFFFF };

/* Where the project lacks the library, draws a numbered box and returns false. */
static bool find_icon(struct hmi_view *view, uint32_t library, uint32_t number,
                      struct pnl_point corner, struct hmi_icon *icon)
{
    char label[16];
    pnl_add_value(&view->icons, number < UINT16_MAX ? number : UINT16_MAX);
    if (pnl_hmi_icon(hmi_project_of(&view->hmi->core->setup.settings), library, number, icon)) {
        return true;
    }
    snprintf(label, sizeof label, "%u", number);
    struct pnl_box box = pnl_box_at(corner, STAND_IN_SIDE, STAND_IN_SIDE + 1);
    if (pnl_hmi_afford(view, pnl_box_of(view->raster))) {
        pnl_missing_picture(view->raster, box, label);
    }
    view->is_unsure = true;
    return false;
}

static void put_pixel(uint32_t *pixel, const struct hmi_icon *icon, int x, int y, bool is_opaque)
{
    if (x >= 0 && y >= 0 && x < icon->width && y < icon->height) {
        uint32_t colour = pnl_load(icon->pixels + 2 * (ptrdiff_t)(y * icon->width + x), 2);
        *pixel = is_opaque || colour != icon->clear_colour ? pnl_from_rgb565(colour) : *pixel;
    }
}

int pnl_hmi_draw_icon(struct hmi_view *view, uint32_t library, uint32_t number,
                      struct pnl_point corner, bool is_opaque)
{
    struct hmi_icon icon;
    if (!find_icon(view, library, number, corner, &icon)) {
        return STAND_IN_SIDE;
    }
    struct pnl_box box = pnl_clip(pnl_box_at(corner, icon.width, icon.height), view->raster);
    bool is_affordable = pnl_hmi_afford(view, box);
    for (int y = box.top; y <= box.bottom && is_affordable; y++) {
        for (int x = box.left; x <= box.right; x++) {
            put_pixel(pnl_pixel_at(view->raster, x, y), &icon, x - corner.x, y - corner.y,
                      is_opaque);
        }
    }
    return icon.width;
}

static int draw(struct hmi_view *view, const struct pnl_object *variable, int64_t number,
                struct pnl_point corner)
{
    return pnl_hmi_draw_icon(view, uv_field(variable, UV_F_LIBRARY), (uint32_t)number, corner,
                             uv_field(variable, UV_F_OPAQUE) != 0);
}

/* Draws an icon turned clockwise about `pivot`, which is placed at the variable's position. */
static void draw_turned(struct hmi_view *view, const struct pnl_object *variable, uint32_t number,
                        struct pnl_point pivot, int64_t half_degrees)
{
    struct pnl_point centre = pnl_hmi_point(variable, UV_F_AT);
    struct hmi_icon icon;
    if (!find_icon(view, uv_field(variable, UV_F_LIBRARY), number, centre, &icon)) {
        return;
    }
    double sine = sin(2 * M_PI * (double)half_degrees / HMI_FULL_TURN);
    double cosine = cos(2 * M_PI * (double)half_degrees / HMI_FULL_TURN);
    struct pnl_point middle = {icon.width / 2 - pivot.x, icon.height / 2 - pivot.y};
    struct pnl_point turned = {centre.x + (int)(middle.x * cosine - middle.y * sine),
                               centre.y + (int)(middle.x * sine + middle.y * cosine)};
    struct pnl_box box =
        pnl_clip(pnl_box_around(turned, (icon.width + icon.height) / 2 + 2), view->raster);
    bool is_opaque = uv_field(variable, UV_F_OPAQUE) != 0;
    bool is_affordable = pnl_hmi_afford(view, box);
    for (int y = box.top; y <= box.bottom && is_affordable; y++) {
        for (int x = box.left; x <= box.right; x++) {
            double right = x - centre.x;
            double down = y - centre.y;
            put_pixel(pnl_pixel_at(view->raster, x, y), &icon,
                      pivot.x + (int)lround(right * cosine + down * sine),
                      pivot.y + (int)lround(down * cosine - right * sine), is_opaque);
        }
    }
}

static int64_t value_of(struct hmi_view *view, const struct pnl_object *variable)
{
    return pnl_hmi_view_number(view, uv_field(variable, UV_F_VP), pnl_hmi_number_form(variable));
}

static int64_t scaled(const struct pnl_object *variable, int64_t value, int64_t from, int64_t to)
{
    int64_t least = 0;
    int64_t most = 0;
    pnl_hmi_limits(variable, &least, &most);
    return pnl_hmi_scale(value, least, most, from, to);
}

/* The value is scaled, because real projects spread a hundred values over ten icons. */
void pnl_hmi_draw_dynamic_icon(struct hmi_view *view, const struct pnl_object *variable)
{
    int64_t value = value_of(view, variable);
    int64_t least = 0;
    int64_t most = 0;
    pnl_hmi_limits(variable, &least, &most);
    if (value >= least && value <= most) {
        draw(view, variable,
             pnl_hmi_scale(value, least, most, uv_field(variable, UV_F_MIN_ICON),
                           uv_field(variable, UV_F_MAX_ICON)),
             pnl_hmi_point(variable, UV_F_AT));
    }
}

/* The status word counts the frames shown; 0 is taken as the first. */
static uint32_t frame_icon(struct hmi_view *view, uint32_t status_vp, uint32_t first, uint32_t last)
{
    uint32_t shown = pnl_hmi_view_word(view, status_vp);
    return first + (shown > 0 && last >= first ? (shown - 1) % (last - first + 1) : 0);
}

void pnl_hmi_draw_animated_icon(struct hmi_view *view, const struct pnl_object *variable)
{
    uint32_t vp = uv_field(variable, UV_F_VP);
    uint32_t value = pnl_hmi_view_word(view, vp);
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    if (value == uv_field(variable, UV_F_STOP_VALUE)) {
        draw(view, variable, uv_field(variable, UV_F_STOP_ICON), at);
    } else if (value == uv_field(variable, UV_F_START_VALUE)) {
        draw(view, variable,
             frame_icon(view, vp + 1, uv_field(variable, UV_F_FIRST_ICON),
                        uv_field(variable, UV_F_LAST_ICON)),
             at);
    }
}

void pnl_hmi_draw_slider(struct hmi_view *view, const struct pnl_object *variable)
{
    int along = (int)(scaled(variable, value_of(view, variable), uv_field(variable, UV_F_FROM),
                             uv_field(variable, UV_F_TO)) -
                      uv_field(variable, UV_F_OFFSET));
    int across = (int)uv_field(variable, UV_F_ACROSS);
    draw(view, variable, uv_field(variable, UV_F_ICON),
         uv_field(variable, UV_F_VERTICAL) ? (struct pnl_point){across, along}
                                           : (struct pnl_point){along, across});
}

/* A dial goes clockwise, so one that ends at a lower angle passes through 0. */
void pnl_hmi_draw_rotating_icon(struct hmi_view *view, const struct pnl_object *variable)
{
    uint32_t first = uv_field(variable, UV_F_MIN_ANGLE);
    uint32_t last = uv_field(variable, UV_F_MAX_ANGLE);
    draw_turned(view, variable, uv_field(variable, UV_F_ICON), pnl_hmi_point(variable, UV_F_PIVOT),
                scaled(variable, value_of(view, variable), first,
                       last < first ? last + HMI_FULL_TURN : last));
}

void pnl_hmi_draw_bitwise_icon(struct hmi_view *view, const struct pnl_object *variable)
{
    enum { VERTICAL = 1, KEEPS_SPACE = 2 };
    uint32_t value = pnl_hmi_view_word(view, uv_field(variable, UV_F_VP));
    uint32_t layout = uv_field(variable, UV_F_LAYOUT);
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    for (unsigned place = 0; place < 16; place++) {
        unsigned bit = value >> place & 1;
        bool is_active = uv_field(variable, UV_F_BITS) >> place & 1;
        uint32_t first = pnl_uv_item(variable, UV_F_ICONS0 + bit, 0);
        uint32_t last = pnl_uv_item(variable, UV_F_ICONS0 + bit, 1);
        enum hmi_bit_look look = is_active ? pnl_hmi_bit_look(variable, bit) : HMI_BIT_HIDDEN;
        if (look == HMI_BIT_ANIMATED) {
            first = frame_icon(view, uv_field(variable, UV_F_AUX_VP) + bit, first, last);
        }
        if (look != HMI_BIT_HIDDEN) {
            draw(view, variable, first, at);
        }
        if (is_active || layout & KEEPS_SPACE) {
            *(layout & VERTICAL ? &at.y : &at.x) += (int)uv_field(variable, UV_F_SPACING);
        }
    }
}

/* As on DGUS, the icons for minus and the point follow the 9. Right-aligned text ends at `at`. */
void pnl_hmi_draw_numeric_art(struct hmi_view *view, const struct pnl_object *variable)
{
    const struct hmi_project *project = hmi_project_of(&view->hmi->core->setup.settings);
    struct hmi_letters letters = {0};
    uint32_t numbers[HMI_MOST_LETTERS];
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    pnl_hmi_add_number(&letters, view->hmi, value_of(view, variable),
                       uv_field(variable, UV_F_DIGITS), uv_field(variable, UV_F_DECIMALS));
    pnl_hmi_note_letters(view, &letters);
    for (size_t i = 0; i < letters.count; i++) {
        uint32_t code = letters.list[i].code;
        struct hmi_icon icon;
        numbers[i] = uv_field(variable, UV_F_ICON) + (code == '-'   ? 10
                                                      : code == '.' ? 11
                                                                    : code - '0');
        bool has_library =
            pnl_hmi_icon(project, uv_field(variable, UV_F_LIBRARY), numbers[i], &icon);
        at.x -= uv_field(variable, UV_F_ALIGN) == 0 ? 0 : has_library ? icon.width : STAND_IN_SIDE;
    }
    for (size_t i = 0; i < letters.count; i++) {
        at.x += draw(view, variable, numbers[i], at);
    }
}

void pnl_hmi_draw_analog_clock(struct hmi_view *view, const struct pnl_object *variable)
{
    const uint8_t *rtc = view->hmi->frame.rtc;
    int minute = pnl_from_bcd(rtc[HMI_MINUTE]);
    const int half_degrees[] = {pnl_from_bcd(rtc[HMI_HOUR]) % 12 * 60 + minute, 12 * minute,
                                12 * pnl_from_bcd(rtc[HMI_SECOND])};
    for (unsigned hand = 0; hand < PNL_COUNT(half_degrees); hand++) {
        enum uv_field id = UV_F_HOUR_ICON + 2 * hand;
        if (uv_field(variable, id) != NO_HAND) {
            draw_turned(view, variable, uv_field(variable, id), pnl_hmi_point(variable, id + 1),
                        half_degrees[hand]);
        }
    }
    view->is_unsure = true;
}
