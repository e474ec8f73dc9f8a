/* These are the state keys that a vector's `state` line can ask a simulator for. */
#include "oracles/ezlcd/model.h"

enum key {
    X,
    Y,
    COLOR,
    BG_COLOR,
    ALPHA,
    FONT,
    DIRECTION,
    EXTENDED,
    LIGHT,
    BRIGHTNESS,
    DRAW_FRAME,
    BACK_FRAME,
    FRONT_FRAME,
    TOUCH_PROTOCOL,
    TOUCH_BLOCKED,
    CALIBRATION,
    CACHED,
    BUTTONS,
    PINS
};

const struct pnl_state_key pnl_ez_state_keys[EZ_STATE_KEY_COUNT] = {
    [X] = {"x", 2, .summary = "The position"},
    [Y] = {"y", 2, .summary = "The position"},
    [COLOR] = {"color", 3, .summary = "The colour, as 0xRRGGBB"},
    [BG_COLOR] = {"bg_color", 3, .summary = "The colour behind text"},
    [ALPHA] = {"alpha", 1, .summary = "The alpha"},
    [FONT] = {"font", 1, .summary = "The font's number"},
    [DIRECTION] = {"direction", 1, .summary = "0 north, 1 east, 2 south, 3 west"},
    [EXTENDED] = {"extended", 1, .summary = "1 in extended mode"},
    [LIGHT] = {"light", 1, .summary = "1 while the backlight is on"},
    [BRIGHTNESS] = {"brightness", 1, .summary = "Kept while the backlight is off"},
    [DRAW_FRAME] = {"draw_frame", 1, .summary = "The frame drawn on"},
    [BACK_FRAME] = {"back_frame", 1, .summary = "The frame of layer 0"},
    [FRONT_FRAME] = {"front_frame", 1, .summary = "The frame of layer 1"},
    [TOUCH_PROTOCOL] = {"touch_protocol", 1, .summary = "As the command of that name gives it"},
    [TOUCH_BLOCKED] = {"touch_blocked", 1, .summary = "1 while a file keeps the touch screen off"},
    [CALIBRATION] = {"calibration", 1, .summary = "The touches that calibration still needs"},
    [CACHED] = {"cached", 1, .summary = "How many icons were loaded and not unloaded"},
    [BUTTONS] = {"buttons", 1, .summary = "The number and state of each defined button, in order"},
    [PINS] = {"high_pins", 1, .summary = "The pins that are high, in order"},
};

static void add_lists(const struct ez_model *model, size_t key, struct pnl_buffer *values)
{
    for (uint32_t i = 0; key == BUTTONS && i < EZ_BUTTONS; i++) {
        if (model->buttons[i].state != EZ_DELETED) {
            pnl_add_value(values, i);
            pnl_add_value(values, model->buttons[i].state);
        }
    }
    for (uint32_t i = 0; key == PINS && i < PNL_COUNT(model->pins); i++) {
        if (pnl_ez_pin_level(model, i)) {
            pnl_add_value(values, i);
        }
    }
}

bool pnl_ez_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct ez_model *model = opaque;
    const struct ez_pen *pen = &model->pen;
    const struct ez_display *display = &model->display;
    pnl_ez_begin(model, NULL, pnl_instant(now_us));
    const uint32_t scalars[BUTTONS] = {
        [X] = (uint16_t)pen->place.point.x,
        [Y] = (uint16_t)pen->place.point.y,
        [COLOR] = pen->ink.colour,
        [BG_COLOR] = pen->paper.colour,
        [ALPHA] = pen->alpha,
        [FONT] = pen->font,
        [DIRECTION] = pen->direction,
        [EXTENDED] = model->core.link_settings.mode & PNL_MODE_WIDE,
        [LIGHT] = display->is_light_on,
        [BRIGHTNESS] = display->brightness,
        [DRAW_FRAME] = display->draw_frame,
        [BACK_FRAME] = display->layers[EZ_BACK].frame,
        [FRONT_FRAME] = display->layers[EZ_FRONT].frame,
        [TOUCH_PROTOCOL] = model->touch.protocol,
        [TOUCH_BLOCKED] = model->touch.is_blocked,
        [CALIBRATION] = model->touch.crosses_left,
        [CACHED] = (uint32_t)model->cached,
    };
    if (query.key < BUTTONS) {
        pnl_add_value(values, scalars[query.key]);
    } else {
        add_lists(model, query.key, values);
    }
    return true;
}

/* A panel may keep colours in fewer bits, so those are left to the screen. */
void pnl_ez_known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries)
{
    const struct ez_model *model = opaque;
    const bool is_known[BUTTONS] = {
        [LIGHT] = model->display.is_light_known,
        [BRIGHTNESS] = model->display.is_brightness_known,
        [TOUCH_PROTOCOL] = model->touch.is_protocol_known,
    };
    (void)when;
    for (size_t key = 0; key < BUTTONS && !model->is_out_of_sync; key++) {
        if (is_known[key]) {
            pnl_add_query(queries, key, 0);
        }
    }
}
