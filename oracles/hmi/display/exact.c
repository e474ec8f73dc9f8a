/*
 * This file works out, for a monitor, which pixels and texts of a page the manual fixes. A variable
 * whose look it leaves open is not drawn. All pixels that it could reach are left out instead.
 */
#include "oracles/hmi/display/display.h"

enum { MOST_ICONS = 256, MOST_QR_MODULES = 73 + 8, FIXED_SPACING = 0x80 };

static const struct pnl_box everywhere = {0, 0, PNL_FAR, PNL_FAR};

/* The master's monitor has a simulator inside, whose own view would show its last frame. */
static struct hmi_view view_of(struct hmi *hmi, struct pnl_image *raster)
{
    struct hmi_view view = pnl_hmi_view(hmi, raster);
    view.ram = &hmi->ram;
    return view;
}

/* Returns the size of the largest of these icons, or that of any screen if it is not known. */
static struct pnl_point largest_icon(const struct hmi *hmi, const struct pnl_object *variable,
                                     uint32_t first, uint32_t last)
{
    struct pnl_point size = {0, 0};
    struct hmi_icon icon;
    for (uint32_t number = first; number <= last || number == first; number++) {
        if (last - first >= MOST_ICONS ||
            !pnl_hmi_icon(hmi_project_of(&hmi->core->setup.settings),
                          uv_field(variable, UV_F_LIBRARY), number, &icon)) {
            return (struct pnl_point){UINT16_MAX, UINT16_MAX};
        }
        size = (struct pnl_point){(int)pnl_later(size.x, icon.width),
                                  (int)pnl_later(size.y, icon.height)};
    }
    return size;
}

static struct pnl_box icon_box(const struct hmi *hmi, const struct pnl_object *variable,
                               enum uv_field first, enum uv_field last)
{
    struct pnl_point size =
        largest_icon(hmi, variable, uv_field(variable, first), uv_field(variable, last));
    return pnl_box_at(pnl_hmi_point(variable, UV_F_AT), size.x, size.y);
}

static int64_t value_of(struct hmi_view *view, const struct pnl_object *variable)
{
    return pnl_hmi_view_number(view, uv_field(variable, UV_F_VP), pnl_hmi_number_form(variable));
}

/* The manual does not say whether a 16-bit limit has a sign. */
static bool has_plain_limits(const struct pnl_object *variable)
{
    return uv_field(variable, UV_F_MIN) <= uv_field(variable, UV_F_MAX) &&
           uv_field(variable, UV_F_MAX) <=
               (pnl_hmi_number_form(variable).bits < 16 ? UINT8_MAX : INT16_MAX);
}

/* Between its limits, a dynamic icon is certain only if there is one icon for each value. */
static bool is_icon_fixed(struct hmi_view *view, const struct pnl_object *variable)
{
    int64_t value = value_of(view, variable);
    int64_t least = uv_field(variable, UV_F_MIN);
    int64_t most = uv_field(variable, UV_F_MAX);
    int64_t icons = (int64_t)uv_field(variable, UV_F_MAX_ICON) - uv_field(variable, UV_F_MIN_ICON);
    return has_plain_limits(variable) &&
           (value < least || value > most || icons == most - least || icons == 0);
}

/* The handle may have its corner or its middle at the position, and the offset has no sign. */
static struct pnl_box slider_reach(struct hmi_view *view, const struct pnl_object *variable)
{
    struct pnl_point size = largest_icon(view->hmi, variable, uv_field(variable, UV_F_ICON),
                                         uv_field(variable, UV_F_ICON));
    int64_t value = value_of(view, variable);
    int64_t least = uv_field(variable, UV_F_MIN);
    int64_t most = uv_field(variable, UV_F_MAX);
    bool is_placed = !view->is_unsure && has_plain_limits(variable) && least < most &&
                     least <= value && value <= most;
    int side = (int)pnl_later(size.x, size.y);
    int along = (int)pnl_hmi_scale(value, least, most, uv_field(variable, UV_F_FROM),
                                   uv_field(variable, UV_F_TO));
    int slack = is_placed ? side + (int)uv_field(variable, UV_F_OFFSET) + 2 : UINT16_MAX;
    int across = (int)uv_field(variable, UV_F_ACROSS);
    return uv_field(variable, UV_F_VERTICAL)
               ? (struct pnl_box){across - side, along - slack, across + side, along + slack}
               : (struct pnl_box){along - slack, across - side, along + slack, across + side};
}

static int turning_radius(const struct hmi *hmi, const struct pnl_object *variable,
                          enum uv_field icon, enum uv_field pivot)
{
    struct pnl_point size =
        largest_icon(hmi, variable, uv_field(variable, icon), uv_field(variable, icon));
    struct pnl_point at = pnl_hmi_point(variable, pivot);
    return (int)(pnl_later(size.x, at.x) + pnl_later(size.y, at.y));
}

static struct pnl_box clock_reach(const struct hmi *hmi, const struct pnl_object *variable)
{
    int radius = 0;
    for (enum uv_field hand = UV_F_HOUR_ICON; hand <= UV_F_SECOND_ICON; hand += 2) {
        radius = (int)pnl_later(radius, turning_radius(hmi, variable, hand, hand + 1));
    }
    return pnl_box_around(pnl_hmi_point(variable, UV_F_AT), radius);
}

static struct pnl_box bits_reach(const struct hmi *hmi, const struct pnl_object *variable)
{
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    int side = 0;
    for (enum uv_field bit = UV_F_ICONS0; bit <= UV_F_ICONS1; bit++) {
        uint32_t first = pnl_uv_item(variable, bit, 0);
        struct pnl_point size = largest_icon(
            hmi, variable, first, (uint32_t)pnl_later(first, pnl_uv_item(variable, bit, 1)));
        side = (int)pnl_later(side, pnl_later(size.x, size.y));
    }
    int length = 16 * (int)pnl_later(uv_field(variable, UV_F_SPACING), side) + side;
    return uv_field(variable, UV_F_LAYOUT) % 2 ? pnl_box_at(at, side, length)
                                               : pnl_box_at(at, length, side);
}

/* A text may lie on either side of its position. One row more allows for a frame buffer's wrap. */
static struct pnl_box rows_from(int top, int height)
{
    return (struct pnl_box){0, top - 1, PNL_FAR, top + height + 1};
}

static struct pnl_box text_reach(const struct pnl_object *variable)
{
    struct pnl_box area = pnl_hmi_box(variable, UV_F_AREA);
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    int cell = (int)pnl_later(uv_field(variable, UV_F_FONT_HEIGHT),
                              2 * (int64_t)uv_field(variable, UV_F_FONT_WIDTH));
    bool starts_inside = uv_kind_of(variable) == UV_TABLE_DISPLAY || pnl_box_holds(area, at);
    return starts_inside && area.left <= area.right && area.top <= area.bottom
               ? pnl_box_grown(area, cell)
               : everywhere;
}

/* Returns the pixels that the variable may paint, whatever its panel makes of the manual. */
static struct pnl_box reach_of(struct hmi_view *view, const struct pnl_object *variable)
{
    const struct hmi *hmi = view->hmi;
    struct pnl_point at = pnl_hmi_point(variable, UV_F_AT);
    struct pnl_box area = pnl_hmi_box(variable, UV_F_AREA);
    int line = 2 * (int)uv_field(variable, UV_F_FONT_WIDTH);
    uint32_t icon = uv_field(variable, UV_F_ICON);
    switch (uv_kind_of(variable)) {
    case UV_DYNAMIC_ICON:
        return icon_box(hmi, variable, UV_F_MIN_ICON, UV_F_MAX_ICON);
    case UV_ANIMATED_ICON:
        return pnl_box_around_both(icon_box(hmi, variable, UV_F_FIRST_ICON, UV_F_LAST_ICON),
                                   icon_box(hmi, variable, UV_F_STOP_ICON, UV_F_STOP_ICON));
    case UV_SLIDER_DISPLAY:
        return slider_reach(view, variable);
    case UV_ROTATING_ICON:
        return pnl_box_around(at, turning_radius(hmi, variable, UV_F_ICON, UV_F_PIVOT));
    case UV_ANALOG_CLOCK:
        return clock_reach(hmi, variable);
    case UV_BITWISE_ICON:
        return bits_reach(hmi, variable);
    case UV_NUMERIC_ART:
        return rows_from(at.y, largest_icon(hmi, variable, icon, icon + 11).y);
    case UV_NUMERIC_DISPLAY:
    case UV_RTC_DISPLAY:
        return rows_from(at.y, line);
    case UV_HEX_DISPLAY:
        return rows_from(at.y, line * (1 + (int)uv_field(variable, UV_F_LENGTH)));
    case UV_TEXT_DISPLAY:
    case UV_TABLE_DISPLAY:
        return text_reach(variable);
    case UV_TREND_CURVE:
        return (struct pnl_box){area.left - 1, 0, area.right + 1, PNL_FAR};
    case UV_QR_CODE:
        return pnl_box_grown(pnl_box_at(at,
                                        MOST_QR_MODULES * (int)uv_field(variable, UV_F_PIXEL_SIZE),
                                        MOST_QR_MODULES * (int)uv_field(variable, UV_F_PIXEL_SIZE)),
                             1);
    case UV_GRAPHICS:
        return pnl_hmi_graphics_stay_inside(view, variable) ? area : everywhere;
    default:
        return everywhere;
    }
}

/* Of what a PP can change, only the place and the colour are sure to leave a variable sound. */
static bool is_sound(struct hmi_view *view, const struct pnl_object *variable,
                     const struct pnl_object *set)
{
    for (const struct pnl_record_field *field = variable->kind->fields; field->width > 0; field++) {
        for (size_t i = 0; i < field->count && field->id != UV_F_AT && field->id != UV_F_COLOR;
             i++) {
            if (pnl_object_load(variable, field, i) != pnl_object_load(set, field, i)) {
                return false;
            }
        }
    }
    const uint32_t *values = view->hmi->core->setup.settings.values;
    struct pnl_point at = pnl_hmi_point(set, UV_F_AT);
    return !view->is_unsure && !pnl_object_outlier(set) && at.x < (int)values[PNL_SET_WIDTH] &&
           at.y < (int)values[PNL_SET_HEIGHT];
}

/* Draws the variable if the manual fixes its look. Otherwise returns false. */
static bool draw_if_fixed(struct hmi_view *view, const struct pnl_object *variable,
                          struct pnl_box reach)
{
    enum uv_kind kind = uv_kind_of(variable);
    bool is_whole = pnl_box_is_inside(reach, view->raster);
    if (kind == UV_DYNAMIC_ICON && is_whole && is_icon_fixed(view, variable)) {
        pnl_hmi_draw_dynamic_icon(view, variable);
    } else if (kind == UV_ANIMATED_ICON && is_whole &&
               pnl_hmi_view_word(view, uv_field(variable, UV_F_VP)) !=
                   uv_field(variable, UV_F_START_VALUE)) {
        pnl_hmi_draw_animated_icon(view, variable);
    } else if (kind == UV_GRAPHICS) {
        pnl_hmi_draw_graphics(view, variable);
    } else {
        return false;
    }
    return !view->is_unsure && !view->is_open && view->pixels_left >= 0;
}

/* Returns false if memory runs out. */
static bool draw_page(struct hmi *hmi, struct pnl_image *raster, bool is_reversed)
{
    struct pnl_objects page = pnl_hmi_objects_on(hmi->objects, hmi_page(hmi));
    struct hmi_view view = view_of(hmi, raster);
    struct pnl_buffer open = {0}; /* of pnl_box */
    pnl_hmi_paste(&view, hmi_page(hmi), pnl_box_of(raster), (struct pnl_point){0, 0});
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *variable = &page.list[is_reversed ? page.count - 1 - i : i];
        if (uv_is_control(variable)) {
            continue;
        }
        view.is_unsure = view.is_open = false;
        struct pnl_object set = pnl_hmi_as_set(&view, variable);
        bool is_usable = is_sound(&view, variable, &set);
        struct pnl_box reach = is_usable ? reach_of(&view, &set) : everywhere;
        if (!is_usable || !draw_if_fixed(&view, &set, reach)) {
            /* An icon that crosses the right edge may wrap. */
            reach.left = reach.right >= raster->width ? 0 : reach.left;
            pnl_buffer_add(&open, &reach, sizeof reach);
        }
    }
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&open, struct pnl_box); i++) {
        pnl_doubt(raster, pnl_box_grown(((const struct pnl_box *)open.data)[i], 1), PNL_UNSEEN);
    }
    bool had_memory = !open.failed && !view.text.failed;
    pnl_buffer_free(&open);
    pnl_hmi_end_view(&view);
    return had_memory;
}

/* The manual does not say which of two variables is on top, so both orders must agree. */
bool pnl_hmi_mark_exact(struct hmi *hmi, struct pnl_image *raster)
{
    struct pnl_image orders[2] = {{0}, {0}};
    bool had_memory = true;
    for (size_t i = 0; i < PNL_COUNT(orders) && had_memory; i++) {
        had_memory = pnl_core_raster(hmi->core, &orders[i], false)->pixels &&
                     draw_page(hmi, &orders[i], i == 1);
    }
    for (size_t i = 0, count = had_memory ? pnl_pixel_count(raster) : 0; i < count; i++) {
        uint32_t pixel = orders[0].pixels[i];
        if (pixel == orders[1].pixels[i] && pnl_certainty_of(pixel) == PNL_EXACT) {
            raster->pixels[i] = pixel;
        }
    }
    pnl_image_free(&orders[0]);
    pnl_image_free(&orders[1]);
    return had_memory;
}

/* Neither leading zeros nor a number with too many digits are described. */
static bool is_number_fixed(struct hmi_view *view, const struct pnl_object *variable)
{
    int64_t value = value_of(view, variable);
    uint32_t digits = 0;
    for (; value != 0; value /= 10) {
        digits++;
    }
    return uv_field(variable, UV_F_DIGITS) > 0 &&
           digits == uv_field(variable, UV_F_DIGITS) + uv_field(variable, UV_F_DECIMALS);
}

static bool is_plain_text(const struct pnl_buffer *text)
{
    for (size_t i = 0; i < text->length; i++) {
        uint8_t byte = ((const uint8_t *)text->data)[i];
        if (byte < ' ' || byte > '~') {
            return false;
        }
    }
    return text->length > 0;
}

static bool is_shown_fixed(struct hmi_view *view, const struct pnl_object *variable)
{
    switch (uv_kind_of(variable)) {
    case UV_DYNAMIC_ICON:
        return is_icon_fixed(view, variable);
    case UV_NUMERIC_DISPLAY:
        pnl_hmi_draw_number(view, variable);
        return is_number_fixed(view, variable) && is_plain_text(&view->text);
    case UV_HEX_DISPLAY:
        pnl_hmi_draw_hex(view, variable);
        return is_plain_text(&view->text);
    case UV_TEXT_DISPLAY:
        pnl_hmi_draw_text(view, variable);
        return (uv_field(variable, UV_F_ENCODING) & ~(uint32_t)FIXED_SPACING) != HMI_UNICODE &&
               is_plain_text(&view->text);
    default:
        return false;
    }
}

static bool shares_vp(struct pnl_objects page, const struct pnl_object *variable)
{
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *other = &page.list[i];
        if (other != variable && !uv_is_control(other) &&
            uv_field(other, UV_F_VP) == uv_field(variable, UV_F_VP)) {
            return true;
        }
    }
    return false;
}

void pnl_hmi_known_state(struct hmi *hmi, size_t first_screen_key, struct pnl_buffer *queries)
{
    struct pnl_objects page = pnl_hmi_objects_on(hmi->objects, hmi_page(hmi));
    struct pnl_image none = {0};
    size_t length = queries->length;
    /* pnl_hmi_screen_state goes by the last frame. */
    if (hmi_is_simulator(hmi)) {
        pnl_hmi_refresh(hmi);
    }
    hmi->frame.picture = hmi_page(hmi);
    for (size_t i = 0; i < page.count; i++) {
        const struct pnl_object *variable = &page.list[i];
        if (uv_is_control(variable)) {
            continue;
        }
        struct hmi_view view = view_of(hmi, &none);
        struct pnl_object set = pnl_hmi_as_set(&view, variable);
        /* A variable that its PP has changed may have taken the VP of any other. */
        bool is_usable = is_sound(&view, variable, &set);
        if (is_usable && !shares_vp(page, variable) && is_shown_fixed(&view, &set) &&
            !view.is_unsure) {
            pnl_add_query(queries,
                          first_screen_key +
                              (uv_has(variable, UV_F_LIBRARY) ? HMI_SEEN_ICON : HMI_SEEN_TEXT),
                          uv_field(variable, UV_F_VP));
        }
        pnl_hmi_end_view(&view);
        if (!is_usable) {
            queries->length = length;
            return;
        }
    }
}
