/*
 * This file composes the screen: the picture, its variables, a keyboard, and the pressed control.
 */
#include "oracles/hmi/display/display.h"

#include <stdio.h>

static const struct pnl_point unmoved = {0, 0};

static void draw_variable(struct hmi_view *view, const struct pnl_object *variable)
{
    static hmi_drawer *const drawers[UV_KIND_COUNT] = {
        [UV_DYNAMIC_ICON] = pnl_hmi_draw_dynamic_icon,
        [UV_ANIMATED_ICON] = pnl_hmi_draw_animated_icon,
        [UV_SLIDER_DISPLAY] = pnl_hmi_draw_slider,
        [UV_ROTATING_ICON] = pnl_hmi_draw_rotating_icon,
        [UV_BITWISE_ICON] = pnl_hmi_draw_bitwise_icon,
        [UV_NUMERIC_ART] = pnl_hmi_draw_numeric_art,
        [UV_NUMERIC_DISPLAY] = pnl_hmi_draw_number,
        [UV_TEXT_DISPLAY] = pnl_hmi_draw_text,
        [UV_HEX_DISPLAY] = pnl_hmi_draw_hex,
        [UV_RTC_DISPLAY] = pnl_hmi_draw_rtc,
        [UV_ANALOG_CLOCK] = pnl_hmi_draw_analog_clock,
        [UV_TABLE_DISPLAY] = pnl_hmi_draw_table,
        [UV_TREND_CURVE] = pnl_hmi_draw_curve,
        [UV_GRAPHICS] = pnl_hmi_draw_graphics,
        [UV_QR_CODE] = pnl_hmi_draw_qr,
    };
    if (drawers[uv_kind_of(variable)]) {
        struct pnl_object set = pnl_hmi_as_set(view, variable);
        drawers[uv_kind_of(variable)](view, &set);
    }
}

static void draw_background(struct hmi_view *view, uint32_t picture)
{
    char label[32];
    struct pnl_box whole = pnl_box_of(view->raster);
    const struct hmi_project *project = hmi_project_of(&view->hmi->core->setup.settings);
    /* A project that has no pictures at all has black pages, as if there were no project. */
    if (!pnl_hmi_paste(view, picture, whole, unmoved) && project && project->width > 0) {
        snprintf(label, sizeof label, "picture %u is missing", picture);
        pnl_missing_picture(view->raster, whole, label);
    }
}

static void draw_effect(struct hmi_view *view, const struct pnl_object *control,
                        struct pnl_box area, struct pnl_point shift)
{
    if (uv_field(control, UV_F_EFFECT) < HMI_FIRST_NO_PICTURE) {
        pnl_hmi_paste(view, uv_field(control, UV_F_EFFECT), area, shift);
    }
}

static void add_entry(struct hmi_letters *letters, const struct hmi_keyboard *keyboard)
{
    const struct pnl_object *control = &keyboard->control;
    bool is_hidden = uv_has(control, UV_F_SHOW) ? uv_field(control, UV_F_SHOW) == 0
                                                : uv_field(control, UV_F_HIDE) != 0;
    for (size_t i = 0; i < keyboard->length; i++) {
        pnl_hmi_add_ascii(letters, "%c", is_hidden ? '*' : keyboard->entry[i]);
    }
}

/* Text runs from its corner. A number or a date grows leftwards from the cursor. */
static void draw_entry(struct hmi_view *view, const struct hmi_keyboard *keyboard)
{
    const struct pnl_object *control = &keyboard->control;
    struct hmi_letters letters = {0};
    struct hmi_pen pen = pnl_hmi_plain_pen(control);
    struct pnl_point cursor = pnl_hmi_point(control, UV_F_AT);
    struct pnl_box box = {cursor.x - (int)keyboard->length * pen.narrow, cursor.y, PNL_FAR,
                          PNL_FAR};
    add_entry(&letters, keyboard);
    if (uv_kind_of(control) == UV_TEXT_INPUT) {
        struct pnl_point end = pnl_hmi_point(control, UV_F_END);
        int columns = (int)pnl_later((end.x - cursor.x + 1) / pnl_later(pen.narrow, 1), 1);
        pen.height = (int)uv_field(control, UV_F_FONT_HEIGHT);
        box = (struct pnl_box){cursor.x, cursor.y, end.x, end.y};
        for (size_t i = 0, column = 0; i < keyboard->cursor; i++) {
            column = letters.list[i].code == '\r' ? 0 : (column + 1) % (size_t)columns;
            cursor = (struct pnl_point){box.left + (int)column * pen.narrow,
                                        cursor.y + (column == 0 ? pen.height : 0)};
        }
    }
    struct pnl_brush brush = pnl_hmi_brush(uv_field(control, UV_F_CURSOR_COLOR) ? 0xFFFF : 0);
    pnl_hmi_write(view, &letters, &pen, (struct pnl_point){box.left, box.top}, box);
    pnl_fill(view->raster, pnl_box_at(cursor, 1, pen.height), &brush);
}

static void draw_keyboard(struct hmi_view *view, const struct hmi_keyboard *keyboard)
{
    if (pnl_hmi_has_own_keyboard(&keyboard->control) &&
        !pnl_hmi_paste(view, keyboard->page, keyboard->area, keyboard->shift)) {
        pnl_missing_picture(view->raster, pnl_box_moved(keyboard->area, keyboard->shift),
                            "keyboard");
    }
    if (keyboard->caps_key.kind) {
        draw_effect(view, &keyboard->caps_key, pnl_hmi_touch_area(&keyboard->caps_key),
                    keyboard->shift);
    }
}

static void draw_screen(struct hmi_view *view, uint32_t picture)
{
    const struct hmi_keyboard *keyboard = &view->hmi->keyboard;
    const struct hmi_held *held = &view->hmi->touch.held;
    struct pnl_objects page = pnl_hmi_objects_on(view->hmi->objects, picture);
    bool is_pressed = held->control && held->page == picture;
    bool has_keyboard = keyboard->is_open && keyboard->over == picture;
    draw_background(view, picture);
    if (is_pressed && !has_keyboard) {
        draw_effect(view, held->control, held->area, held->shift);
    }
    for (size_t i = 0; i < page.count; i++) {
        draw_variable(view, &page.list[i]);
    }
    if (has_keyboard) {
        draw_keyboard(view, keyboard);
    }
    if (has_keyboard && is_pressed && uv_kind_of(held->control) == UV_BASIC_TOUCH) {
        draw_effect(view, held->control, held->area, held->shift);
    }
    if (has_keyboard && uv_kind_of(&keyboard->control) != UV_POPUP) {
        draw_entry(view, keyboard);
    }
}

/*
 * The manual leaves much of a variable's layout open, so a monitor marks no pixel as exact. A case
 * names the pixels that must agree.
 */
bool pnl_hmi_draw(struct hmi *hmi, bool is_page_known, uint32_t crosses_left,
                  struct pnl_image *raster)
{
    bool is_simulator = hmi_is_simulator(hmi);
    bool knows_page = is_page_known && !pnl_hmi_may_leave(hmi, hmi_page(hmi));
    if (!pnl_core_raster(hmi->core, raster, is_simulator || knows_page)->pixels) {
        return false;
    }
    struct hmi_view view = pnl_hmi_view(hmi, raster);
    if (crosses_left > 0) {
        pnl_calibration_cross(raster, crosses_left, PNL_RGB_MASK);
    } else if (is_simulator || knows_page) {
        draw_screen(&view, is_simulator ? hmi->frame.picture : hmi_page(hmi));
    }
    if (!is_simulator && (view.is_unsure || !knows_page)) {
        pnl_set_certainty(raster, PNL_UNSEEN);
    } else if (!is_simulator) {
        pnl_doubt(raster, pnl_box_of(raster), PNL_APPROXIMATE);
    }
    bool had_memory = !view.text.failed && !hmi->frame.is_broken;
    pnl_hmi_end_view(&view);
    return had_memory;
}

static const struct pnl_object *variable_for(struct hmi_view *view, enum hmi_screen_key key,
                                             uint32_t index, struct pnl_object *set)
{
    struct pnl_objects page = pnl_hmi_objects_on(view->hmi->objects, view->hmi->frame.picture);
    bool is_by_slot = key == HMI_SEEN_SLOT_TEXT || key == HMI_SEEN_SLOT_ICON;
    uint32_t slot = 0;
    for (size_t i = 0; i < page.count; i++) {
        if (uv_is_control(&page.list[i])) {
            continue;
        }
        *set = pnl_hmi_as_set(view, &page.list[i]);
        bool can_show = uv_kind_of(set) == UV_GRAPHICS || uv_kind_of(set) == UV_NUMERIC_ART ||
                        uv_has(set, UV_F_LIBRARY) == (key == HMI_SEEN_ICON);
        if (is_by_slot ? slot++ == index
                       : uv_has(set, UV_F_VP) && uv_field(set, UV_F_VP) == index && can_show) {
            return &page.list[i];
        }
    }
    return NULL;
}

bool pnl_hmi_screen_state(struct hmi *hmi, enum hmi_screen_key key, uint32_t index,
                          struct pnl_buffer *values)
{
    struct pnl_image none = {0};
    struct hmi_view view = pnl_hmi_view(hmi, &none);
    struct hmi_letters letters = {0};
    struct pnl_object set;
    const struct pnl_object *variable = NULL;
    if (key == HMI_SEEN_KEYBOARD) {
        pnl_add_value(values, hmi->keyboard.is_open);
    } else if (key == HMI_SEEN_ENTRY && hmi->keyboard.is_open) {
        add_entry(&letters, &hmi->keyboard);
        pnl_hmi_note_letters(&view, &letters);
    } else if (key != HMI_SEEN_ENTRY && (variable = variable_for(&view, key, index, &set))) {
        draw_variable(&view, variable);
    }
    bool wants_icons = key == HMI_SEEN_ICON || key == HMI_SEEN_SLOT_ICON;
    pnl_buffer_add(values, view.icons.data, wants_icons ? view.icons.length : 0);
    for (size_t i = 0; i < view.text.length && !wants_icons; i++) {
        pnl_add_value(values, ((const uint8_t *)view.text.data)[i]);
    }
    pnl_hmi_end_view(&view);
    return variable || key == HMI_SEEN_KEYBOARD || key == HMI_SEEN_ENTRY;
}
