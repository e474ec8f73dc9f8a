/* Puts the screen together: the picture, its variables, a keyboard, and what is pressed. */
#include "oracles/unicview/display/display.h"

#include <stdio.h>

static const struct pnl_point unmoved = {0, 0};

static void draw_variable(struct uv_view *view, const struct pnl_object *variable)
{
    static uv_drawer *const drawers[UV_KIND_COUNT] = {
        [UV_DYNAMIC_ICON] = pnl_uv_draw_dynamic_icon,
        [UV_ANIMATED_ICON] = pnl_uv_draw_animated_icon,
        [UV_SLIDER_DISPLAY] = pnl_uv_draw_slider,
        [UV_ROTATING_ICON] = pnl_uv_draw_rotating_icon,
        [UV_BITWISE_ICON] = pnl_uv_draw_bitwise_icon,
        [UV_NUMERIC_ART] = pnl_uv_draw_numeric_art,
        [UV_NUMERIC_DISPLAY] = pnl_uv_draw_number,
        [UV_TEXT_DISPLAY] = pnl_uv_draw_text,
        [UV_HEX_DISPLAY] = pnl_uv_draw_hex,
        [UV_RTC_DISPLAY] = pnl_uv_draw_rtc,
        [UV_ANALOG_CLOCK] = pnl_uv_draw_analog_clock,
        [UV_TABLE_DISPLAY] = pnl_uv_draw_table,
        [UV_TREND_CURVE] = pnl_uv_draw_curve,
        [UV_GRAPHICS] = pnl_uv_draw_graphics,
        [UV_QR_CODE] = pnl_uv_draw_qr,
    };
    if (drawers[uv_kind_of(variable)]) {
        struct pnl_object set = pnl_uv_as_set(view, variable);
        drawers[uv_kind_of(variable)](view, &set);
    }
}

static void draw_background(struct uv_view *view, uint32_t picture)
{
    char label[32];
    struct pnl_box whole = pnl_box_of(view->raster);
    const struct uv_project *project = uv_project_of(&view->model->core.setup.settings);
    /* A project that has no pictures at all has black pages, as if there were no project. */
    if (!pnl_uv_paste(view, picture, whole, unmoved) && project && project->width > 0) {
        snprintf(label, sizeof label, "picture %u is missing", picture);
        pnl_missing_picture(view->raster, whole, label);
    }
}

static void draw_effect(struct uv_view *view, const struct pnl_object *control, struct pnl_box area,
                        struct pnl_point shift)
{
    if (uv_field(control, UV_F_EFFECT) < UV_FIRST_NO_PICTURE) {
        pnl_uv_paste(view, uv_field(control, UV_F_EFFECT), area, shift);
    }
}

static void add_entry(struct uv_letters *letters, const struct uv_keyboard *keyboard)
{
    const struct pnl_object *control = &keyboard->control;
    bool is_hidden = uv_has(control, UV_F_SHOW) ? uv_field(control, UV_F_SHOW) == 0
                                                : uv_field(control, UV_F_HIDE) != 0;
    for (size_t i = 0; i < keyboard->length; i++) {
        pnl_uv_add_ascii(letters, "%c", is_hidden ? '*' : keyboard->entry[i]);
    }
}

/* Text runs from its corner. A number or a date grows leftwards from the cursor. */
static void draw_entry(struct uv_view *view, const struct uv_keyboard *keyboard)
{
    const struct pnl_object *control = &keyboard->control;
    struct uv_letters letters = {0};
    struct uv_pen pen = pnl_uv_plain_pen(control);
    struct pnl_point cursor = pnl_uv_point(control, UV_F_AT);
    struct pnl_box box = {cursor.x - (int)keyboard->length * pen.narrow, cursor.y, PNL_FAR,
                          PNL_FAR};
    add_entry(&letters, keyboard);
    if (uv_kind_of(control) == UV_TEXT_INPUT) {
        struct pnl_point end = pnl_uv_point(control, UV_F_END);
        int columns = (int)pnl_later((end.x - cursor.x + 1) / pnl_later(pen.narrow, 1), 1);
        pen.height = (int)uv_field(control, UV_F_FONT_HEIGHT);
        box = (struct pnl_box){cursor.x, cursor.y, end.x, end.y};
        for (size_t i = 0, column = 0; i < keyboard->cursor; i++) {
            column = letters.list[i].code == '\r' ? 0 : (column + 1) % (size_t)columns;
            cursor = (struct pnl_point){box.left + (int)column * pen.narrow,
                                        cursor.y + (column == 0 ? pen.height : 0)};
        }
    }
    struct pnl_brush brush = pnl_uv_brush(uv_field(control, UV_F_CURSOR_COLOR) ? 0xFFFF : 0);
    pnl_uv_write(view, &letters, &pen, (struct pnl_point){box.left, box.top}, box);
    pnl_fill(view->raster, pnl_box_at(cursor, 1, pen.height), &brush);
}

static void draw_keyboard(struct uv_view *view, const struct uv_keyboard *keyboard)
{
    if (pnl_uv_has_own_keyboard(&keyboard->control) &&
        !pnl_uv_paste(view, keyboard->page, keyboard->area, keyboard->shift)) {
        pnl_missing_picture(view->raster, pnl_box_moved(keyboard->area, keyboard->shift),
                            "keyboard");
    }
    if (keyboard->caps_key.kind) {
        draw_effect(view, &keyboard->caps_key, pnl_uv_touch_area(&keyboard->caps_key),
                    keyboard->shift);
    }
}

static void draw_screen(struct uv_view *view, uint32_t picture)
{
    const struct uv_keyboard *keyboard = &view->model->keyboard;
    const struct uv_held *held = &view->model->touch.held;
    struct pnl_objects page = pnl_uv_page(view->model->objects, picture);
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

/* No link can read this screen back, so a watcher's is only ever shown to a person. */
bool pnl_uv_screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    struct uv_model *model = opaque;
    bool is_simulator = PNL_IS_SIMULATOR(model);
    bool knows_page =
        pnl_uv_knows(model, UV_PICTURE, 2) && !pnl_uv_may_leave(model, uv_picture(model));
    if (is_simulator) {
        pnl_uv_begin(model, NULL, pnl_instant(now_us));
    }
    if (!pnl_core_raster(&model->core, raster, is_simulator || knows_page)->pixels) {
        return false;
    }
    struct uv_view view = pnl_uv_view(model, raster);
    if (model->touch.crosses_left > 0) {
        pnl_calibration_cross(raster, model->touch.crosses_left, PNL_RGB_MASK);
    } else if (is_simulator || knows_page) {
        draw_screen(&view, is_simulator ? model->frame.picture : uv_picture(model));
    }
    if (!is_simulator) {
        pnl_set_certainty(raster, view.is_unsure || !knows_page ? PNL_UNSEEN : PNL_UNFIXED);
    }
    bool had_memory = !view.text.failed && !model->frame.is_broken;
    pnl_uv_end_view(&view);
    return had_memory;
}

static const struct pnl_object *variable_for(struct uv_view *view, enum uv_screen_key key,
                                             uint32_t index, struct pnl_object *set)
{
    struct pnl_objects page = pnl_uv_page(view->model->objects, view->model->frame.picture);
    bool is_by_slot = key == UV_SEEN_SLOT_TEXT || key == UV_SEEN_SLOT_ICON;
    uint32_t slot = 0;
    for (size_t i = 0; i < page.count; i++) {
        if (uv_is_control(&page.list[i])) {
            continue;
        }
        *set = pnl_uv_as_set(view, &page.list[i]);
        bool can_show = uv_kind_of(set) == UV_GRAPHICS || uv_kind_of(set) == UV_NUMERIC_ART ||
                        uv_has(set, UV_F_LIBRARY) == (key == UV_SEEN_ICON);
        if (is_by_slot ? slot++ == index
                       : uv_has(set, UV_F_VP) && uv_field(set, UV_F_VP) == index && can_show) {
            return &page.list[i];
        }
    }
    return NULL;
}

bool pnl_uv_screen_state(struct uv_model *model, enum uv_screen_key key, uint32_t index,
                         struct pnl_buffer *values)
{
    struct pnl_image none = {0};
    struct uv_view view = pnl_uv_view(model, &none);
    struct uv_letters letters = {0};
    struct pnl_object set;
    const struct pnl_object *variable = NULL;
    if (key == UV_SEEN_KEYBOARD) {
        pnl_add_value(values, model->keyboard.is_open);
    } else if (key == UV_SEEN_ENTRY && model->keyboard.is_open) {
        add_entry(&letters, &model->keyboard);
        pnl_uv_note_letters(&view, &letters);
    } else if (key != UV_SEEN_ENTRY && (variable = variable_for(&view, key, index, &set))) {
        draw_variable(&view, variable);
    }
    bool wants_icons = key == UV_SEEN_ICON || key == UV_SEEN_SLOT_ICON;
    pnl_buffer_add(values, view.icons.data, wants_icons ? view.icons.length : 0);
    for (size_t i = 0; i < view.text.length && !wants_icons; i++) {
        pnl_add_value(values, ((const uint8_t *)view.text.data)[i]);
    }
    pnl_uv_end_view(&view);
    return variable || key == UV_SEEN_KEYBOARD || key == UV_SEEN_ENTRY;
}
