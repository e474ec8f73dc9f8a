/* This file makes the fuzzer's tests of drawing, and of the controls of a layout. */
#include "oracles/stimuli.h"
#include "oracles/vlcds/model.h"

enum { MOST_ROUNDS = 4, MIDDLE = 50, LONGEST_WAIT_MS = 2500 };

static const struct vl_layout *layout_of(const struct pnl_stimuli *stimuli)
{
    return stimuli->settings->project ? stimuli->settings->project->prepared : NULL;
}

static uint32_t any_colour(struct pnl_stimuli *stimuli)
{
    return pnl_any_below(stimuli, UINT16_MAX + 1);
}

/* The shape stays on the screen, and a line is level or upright, so that its pixels are exact. */
static void draw_shape(struct pnl_stimuli *stimuli)
{
    struct pnl_box box = pnl_any_box_in(stimuli, pnl_whole_screen(stimuli));
    uint32_t left = (uint32_t)box.left;
    uint32_t top = (uint32_t)box.top;
    uint32_t right = (uint32_t)box.right;
    uint32_t bottom = (uint32_t)box.bottom;
    uint32_t way = pnl_any_below(stimuli, 8);
    if (way < 4) {
        PNL_SEND(stimuli, way < 2 ? VL_BOX : VL_FILL, left, top, right - left + 1, bottom - top + 1,
                 any_colour(stimuli));
    } else if (way < 6) {
        PNL_SEND(stimuli, VL_LINE, way == 4 ? left : right, top, way == 4 ? right : left, top,
                 any_colour(stimuli));
    } else {
        PNL_SEND(stimuli, VL_LINE, left, way == 6 ? top : bottom, left, way == 6 ? bottom : top,
                 any_colour(stimuli));
    }
}

static void draw(struct pnl_stimuli *stimuli)
{
    for (uint32_t round = 0, rounds = 1 + pnl_any_below(stimuli, MOST_ROUNDS); round < rounds;
         round++) {
        PNL_SEND(stimuli, VL_CLEAR_SCREEN, any_colour(stimuli));
        if (round == 0) {
            pnl_stimulate_rows(stimuli, PNL_STIMULUS_READY, VL_CLEAR_SCREEN, VL_LINE);
        }
        for (uint32_t left = 1 + pnl_any_below(stimuli, 4); left > 0; left--) {
            uint32_t way = pnl_any_below(stimuli, 8);
            if (way < 4) {
                draw_shape(stimuli);
            } else {
                pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND,
                                   way < 7 ? VL_PICTURE : VL_BACKLIGHT,
                                   way < 7 ? VL_LINE : VL_BACKLIGHT);
            }
        }
        pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    }
}

static void send_text(struct pnl_stimuli *stimuli, struct pnl_stimulus command, size_t length)
{
    for (; command.item_count < length; command.item_count++) {
        command.items[command.item_count] = '!' + pnl_any_below(stimuli, '~' - '!' + 1);
    }
    pnl_stimulate(stimuli, &command);
}

static size_t any_length(struct pnl_stimuli *stimuli)
{
    return pnl_one_in(stimuli->random, 4) ? VL_MOST_TEXT : 1 + pnl_any_below(stimuli, VL_MOST_TEXT);
}

/* The wait ends either well before the message does, or well after it. */
static void show_message(struct pnl_stimuli *stimuli)
{
    uint32_t seconds = 5 + pnl_any_below(stimuli, 4);
    uint32_t left_ms = seconds * (pnl_one_in(stimuli->random, 2) ? 600 : 1600);
    uint32_t font = pnl_one_in(stimuli->random, 2) ? 24 : 32;
    send_text(stimuli, (struct pnl_stimulus){.row = VL_MESSAGE, .values = {font, seconds}},
              any_length(stimuli));
    for (uint32_t step_ms = 0; left_ms > 0; left_ms -= step_ms) {
        step_ms = left_ms < LONGEST_WAIT_MS ? left_ms : LONGEST_WAIT_MS;
        pnl_stimulate_with(stimuli, PNL_STIMULUS_WAIT, step_ms);
    }
    pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
}

static uint32_t any_value(struct pnl_stimuli *stimuli, uint32_t most)
{
    uint32_t way = pnl_any_below(stimuli, 6);
    return way == 0 ? 0 : way == 1 ? most : pnl_any_below(stimuli, most + 1);
}

static void plot(struct pnl_stimuli *stimuli, struct vl_address at)
{
    PNL_SEND(stimuli, VL_WAVE_CLEAR, at.id, at.page);
    for (uint32_t left = 1 + pnl_any_below(stimuli, 6); left > 0; left--) {
        size_t row = pnl_one_in(stimuli->random, 2) ? VL_WAVE_PLOT : VL_WAVE_ADD;
        uint32_t channel = 1 + pnl_any_below(stimuli, VL_CHANNELS);
        PNL_SEND(stimuli, row, at.id, at.page, channel, any_value(stimuli, 250));
    }
}

static void write_to(struct pnl_stimuli *stimuli, const struct vl_control *control)
{
    static const size_t rows[VL_KIND_COUNT] = {
        [VL_LABEL] = VL_SET_LABEL,       [VL_NUMBER] = VL_SET_NUMBER,
        [VL_EDIT] = VL_SET_EDIT,         [VL_PROGRESS] = VL_SET_PROGRESS,
        [VL_CHECKBOX] = VL_SET_CHECKBOX, [VL_DIAL] = VL_SET_DIAL,
        [VL_BAR] = VL_SET_BAR,           [VL_WATER] = VL_SET_WATER,
        [VL_SLIDER] = VL_SET_SLIDER,     [VL_THERMOMETER] = VL_SET_THERMOMETER,
        [VL_BATTERY] = VL_SET_BATTERY,
    };
    struct vl_address at = control->address;
    if (at.kind == VL_WAVEFORM) {
        plot(stimuli, at);
    } else if (at.kind == VL_LABEL || at.kind == VL_EDIT) {
        if (!control->is_transparent) {
            send_text(stimuli,
                      (struct pnl_stimulus){.row = rows[at.kind], .values = {at.id, at.page}},
                      any_length(stimuli));
        }
    } else if (at.kind != VL_BUTTON) {
        uint32_t value = any_value(stimuli, pnl_vl_kinds[at.kind].most);
        value = at.kind != VL_CHECKBOX ? value : value ? VL_CHECKED : VL_UNCHECKED;
        PNL_SEND(stimuli, rows[at.kind], at.id, at.page, value);
    }
}

static void drag_slider(struct pnl_stimuli *stimuli, const struct vl_control *slider)
{
    struct pnl_box box = slider->box;
    struct pnl_point middle = {(box.left + box.right) / 2, (box.top + box.bottom) / 2};
    PNL_SEND(stimuli, VL_SET_SLIDER, slider->address.id, slider->address.page, MIDDLE);
    pnl_stimulate_at(stimuli, PNL_STIMULUS_PRESS, middle);
    pnl_stimulate_at(stimuli, PNL_STIMULUS_PRESS,
                     (struct pnl_point){pnl_any_point_in(stimuli, box).x, middle.y});
    pnl_stimulate_with(stimuli, PNL_STIMULUS_RELEASE, 0);
    PNL_SEND(stimuli, VL_GET_SLIDER, slider->address.id, slider->address.page);
}

static void type_on_keyboard(struct pnl_stimuli *stimuli, const struct vl_control *edit)
{
    PNL_SEND(stimuli, VL_SET_EDIT, edit->address.id, edit->address.page);
    pnl_stimulate_at(stimuli, PNL_STIMULUS_TAP, pnl_aim_at(stimuli, edit->box));
    for (uint32_t left = 1 + pnl_any_below(stimuli, 4); left > 0; left--) {
        pnl_stimulate_with(stimuli, PNL_STIMULUS_KEY, '0' + pnl_any_below(stimuli, 10));
    }
    pnl_stimulate_with(stimuli, PNL_STIMULUS_KEY, '\r');
    PNL_SEND(stimuli, VL_GET_KEYBOARD, edit->address.id, edit->address.page);
}

/* Returns the page that is shown afterwards. */
static uint8_t touch(struct pnl_stimuli *stimuli, const struct vl_control *control)
{
    struct vl_address at = control->address;
    if (at.kind == VL_SLIDER) {
        drag_slider(stimuli, control);
        return at.page;
    }
    if (control->has_keyboard) {
        type_on_keyboard(stimuli, control);
        return at.page;
    }
    struct pnl_point point = pnl_aim_at(stimuli, control->box);
    pnl_stimulate_at(stimuli, PNL_STIMULUS_TAP, point);
    if (at.kind == VL_CHECKBOX) {
        PNL_SEND(stimuli, VL_GET_CHECKBOX, at.id, at.page);
    } else if (at.kind == VL_BUTTON && control->key == VL_KEY_ENTER && control->target >= 0) {
        PNL_SEND(stimuli, VL_GET_EDIT, (uint32_t)control->target, at.page);
    }
    bool jumps =
        at.kind == VL_BUTTON && control->key == VL_KEY_PAGE && pnl_box_holds(control->box, point);
    return jumps ? (uint8_t)control->target : at.page;
}

/* Returns NULL if the page has no control. */
static const struct vl_control *any_control_on(struct pnl_stimuli *stimuli, uint8_t page)
{
    const struct vl_layout *layout = layout_of(stimuli);
    const struct vl_control *chosen = NULL;
    for (uint32_t i = 0, count = 0; i < layout->count; i++) {
        if (layout->controls[i].address.page == page && pnl_one_in(stimuli->random, ++count)) {
            chosen = &layout->controls[i];
        }
    }
    return chosen;
}

static void use_controls(struct pnl_stimuli *stimuli)
{
    const struct vl_layout *layout = layout_of(stimuli);
    uint8_t page = layout->controls[pnl_any_below(stimuli, layout->count)].address.page;
    const struct vl_control *control = NULL;
    PNL_SEND(stimuli, VL_SET_PAGE, page);
    pnl_stimulate_rows(stimuli, PNL_STIMULUS_READY, VL_SET_PAGE, VL_GET_SLIDER);
    for (size_t i = 0; i < layout->count; i++) {
        struct vl_address at = layout->controls[i].address;
        if (at.page == page && at.kind == VL_EDIT && pnl_one_in(stimuli->random, 2)) {
            PNL_SEND(stimuli, VL_SET_EDIT, at.id, page);
        } else if (at.page == page && pnl_one_in(stimuli->random, 2)) {
            write_to(stimuli, &layout->controls[i]);
        }
    }
    for (uint32_t left = 2 + pnl_any_below(stimuli, 12);
         left > 0 && (control = any_control_on(stimuli, page)); left--) {
        uint32_t way = pnl_any_below(stimuli, 24);
        if (way == 0) {
            PNL_SEND(stimuli, VL_TOUCH_ENABLE, 0);
            pnl_stimulate_at(stimuli, PNL_STIMULUS_TAP, pnl_aim_at(stimuli, control->box));
            PNL_SEND(stimuli, VL_TOUCH_ENABLE, 1);
        } else if (way < 4) {
            pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
        } else if (way < 8 || !stimuli->can_touch) {
            write_to(stimuli, control);
        } else {
            page = touch(stimuli, control);
        }
    }
    pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    if (!stimuli->is_powered_on) {
        PNL_SEND(stimuli, VL_RESET, 0);
    }
}

void pnl_vl_stimulate(struct pnl_stimuli *stimuli)
{
    const struct vl_layout *layout = layout_of(stimuli);
    uint32_t way = pnl_any_below(stimuli, 16);
    if (!stimuli->is_powered_on) {
        PNL_SEND(stimuli, VL_RESET, 0);
    }
    if (pnl_one_in(stimuli->random, 8)) {
        PNL_SEND(stimuli, VL_TOUCH_TEST, 1);
        PNL_SEND(stimuli, VL_TOUCH_TEST, 0);
    }
    if (way == 0) {
        show_message(stimuli);
    } else if (way < 7 || !layout || layout->count == 0) {
        draw(stimuli);
    } else {
        use_controls(stimuli);
    }
}
