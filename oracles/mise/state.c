/* These are the state keys that a vector's `state` line can ask a simulator for. */
#include "oracles/mise/model.h"

enum key {
    BACKLIGHT,
    BRIGHTNESS,
    BUZZER,
    BAUD,
    SAVED_BAUD,
    TOUCH,
    CALIBRATION,
    SPACING_X,
    SPACING_Y,
    SLIDES,
    FIFO,
    BUSY,
    LOST
};

const struct pnl_state_key pnl_mise_state_keys[MISE_STATE_KEY_COUNT] = {
    [BACKLIGHT] = {"backlight", 1, .summary = "1 while it is on"},
    [BRIGHTNESS] = {"brightness", 1, .summary = "1 to 100; kept while the backlight is off"},
    [BUZZER] = {"buzzer", 1, .summary = "1 while it sounds"},
    [BAUD] = {"baud", 4, .summary = "The rate in use"},
    [SAVED_BAUD] = {"saved_baud", 4, .summary = "The rate for the next power-on"},
    [TOUCH] = {"touch", 1, .summary = "1 while touches are reported"},
    [CALIBRATION] = {"calibration", 1, .summary = "The crosses left to touch"},
    [SPACING_X] = {"spacing_x", 1, .summary = "The gap between characters"},
    [SPACING_Y] = {"spacing_y", 1, .summary = "The gap between lines"},
    [SLIDES] = {"slides", 1, .summary = "1 while a slide show has pictures still to show"},
    [FIFO] = {"fifo", 1, .summary = "The frames that are waiting or being carried out"},
    [BUSY] = {"busy", 1, .summary = "1 while the BUSY pin is low"},
    [LOST] = {"lost", 4, .summary = "The frames lost to a full FIFO"},
};

bool pnl_mise_state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    const uint32_t all[MISE_STATE_KEY_COUNT] = {
        [BACKLIGHT] = model->is_backlight_on,
        [BRIGHTNESS] = model->brightness,
        [BUZZER] = now_us < model->buzzer_ends_us,
        [BAUD] = model->core.link_settings.baud,
        [SAVED_BAUD] = model->saved_baud,
        [TOUCH] = model->is_touch_on,
        [CALIBRATION] = model->crosses_left,
        [SPACING_X] = (uint32_t)model->spacing.x,
        [SPACING_Y] = (uint32_t)model->spacing.y,
        [SLIDES] = model->slides.shown < model->slides.total,
        [FIFO] = (uint32_t)pnl_mise_fifo_length(model),
        [BUSY] = pnl_mise_fifo_length(model) >= MISE_BUSY_FRAMES,
        [LOST] = model->fifo.lost,
    };
    pnl_add_value(values, all[query.key]);
    return true;
}

/* A beep may be a quarter longer or shorter than asked, and may start a little late. */
static bool knows_buzzer(const struct mise_model *model, struct pnl_span when)
{
    int64_t margin_us = model->beep_us / 4 + 100 * PNL_MS;
    int64_t longest_us =
        pnl_scaled(model->beep_us + margin_us, model->core.setup.settings.time_scale);
    return when.most_us < model->buzzer_ends_us - margin_us ||
           (when.least_us - longest_us > model->beep_began_by_us &&
            when.least_us >= model->buzzer_ends_us);
}

void pnl_mise_known_state(void *opaque, struct pnl_span when, struct pnl_buffer *queries)
{
    const struct mise_model *model = opaque;
    const bool is_known[MISE_STATE_KEY_COUNT] = {
        [BACKLIGHT] = model->known_keys >> MISE_KNOWS_BACKLIGHT & 1,
        [BRIGHTNESS] = model->known_keys >> MISE_KNOWS_BRIGHTNESS & 1,
        [BUZZER] = model->known_keys >> MISE_KNOWS_BUZZER & 1 && knows_buzzer(model, when),
        [TOUCH] = model->is_touch_known,
        [SPACING_X] = model->known_keys >> MISE_KNOWS_SPACING & 1,
        [SPACING_Y] = model->known_keys >> MISE_KNOWS_SPACING & 1,
    };
    for (size_t key = 0; key < MISE_STATE_KEY_COUNT && model->crosses_left == 0; key++) {
        if (is_known[key]) {
            pnl_add_query(queries, key, 0);
        }
    }
}
