#include "oracles/ezlcd/descriptor.h"

#include "oracles/ezlcd/model.h"

static struct pnl_link_settings link_settings_for(const struct pnl_settings *settings)
{
    const uint32_t *values = settings->values;
    uint8_t mode =
        (values[EZ_SETTING_MODE] == EZ_MODE_EXTENDED ? PNL_MODE_WIDE : 0) |
        (values[EZ_SETTING_BITMAP_HEIGHT] == EZ_HEIGHT_LOW_FIRST ? PNL_MODE_SWAPPED : 0) |
        (pnl_ez_first_touch_protocol(settings) == EZ_TOUCH_EZBUTTON ? EZ_MODE_EZBUTTON : 0);
    return (struct pnl_link_settings){.baud = settings->baud, .mode = mode, .start_mode = mode};
}

static bool is_rebooting(const void *opaque)
{
    const struct ez_model *model = opaque;
    return model->is_rebooting;
}

static bool is_calibrating(const void *opaque)
{
    const struct ez_model *model = opaque;
    return model->touch.crosses_left > 0;
}

static void forget(void *opaque)
{
    struct ez_model *model = opaque;
    model->touch.crosses_left = 0;
    pnl_ez_forget(model);
}

static void resume(void *opaque, const struct pnl_link_settings *link_settings)
{
    struct ez_model *model = opaque;
    model->core.link_settings = *link_settings;
    model->is_rebooting = false;
    model->may_await_pixels = false;
    model->is_booting = false;
    model->extra_resets = 0;
    model->is_out_of_sync = model->touch.crosses_left > 0;
    /* The mode probe has set Y. */
    model->pen.place.certainty = PNL_UNSEEN;
}

static const struct pnl_predictor predictor = {
    .expect = pnl_ez_expect,
    .settle = pnl_ez_settle,
    .known_state = pnl_ez_known_state,
    .stimulate = pnl_ez_stimulate,
};

static const struct pnl_oracle oracle = {
    .create = pnl_ez_create,
    .destroy = pnl_ez_destroy,
    .link_settings = pnl_core_link_settings,
    .request = pnl_ez_request,
    .screen = pnl_ez_screen,
    .power_cycle = pnl_ez_power_cycle,
    .advance = pnl_ez_advance,
    .finish = pnl_ez_finish,
    .press = pnl_ez_press,
    .release = pnl_ez_release,
    .state = pnl_ez_state,
    .reply = pnl_ez_reply,
    .unanswered = pnl_ez_unanswered,
    .volunteered = pnl_ez_volunteered,
    .unexpected = pnl_ez_unexpected,
    .forget = forget,
    .is_rebooting = is_rebooting,
    .is_calibrating = is_calibrating,
    .resume = resume,
    .predictor = &predictor,
};

/* Under a button protocol, taps the first active button, searching from a random one. */
static void touch(void *opaque, struct pnl_touch_wish *wish)
{
    struct ez_model *model = opaque;
    const struct ez_touch *state = &model->touch;
    struct pnl_point point = {pnl_wished_value(wish, PNL_SETTING(model, PNL_SET_WIDTH)), 0};
    point.y = (int)pnl_random_below(&wish->random, PNL_SETTING(model, PNL_SET_HEIGHT));
    bool has_point = state->protocol == EZ_TOUCH_XY;
    wish->is_wide &= has_point;
    uint32_t first = pnl_random_below(&wish->random, EZ_BUTTONS);
    for (uint32_t i = 0; i < EZ_BUTTONS && !has_point; i++) {
        const struct ez_button *button = &model->buttons[(first + i) % EZ_BUTTONS];
        point = (struct pnl_point){button->zone.left, button->zone.top};
        has_point = (button->state == EZ_UP || button->state == EZ_DOWN) && point.x >= 0 &&
                    point.y >= 0 && point.x < (int)PNL_SETTING(model, PNL_SET_WIDTH) &&
                    point.y < (int)PNL_SETTING(model, PNL_SET_HEIGHT);
    }
    if (has_point && !state->is_pressed && state->crosses_left == 0) {
        pnl_ez_press(model, (uint16_t)point.x, (uint16_t)point.y, wish->now_us);
        pnl_ez_release(model, wish->now_us);
    }
}

static int64_t boots_until_us(const void *opaque)
{
    return ((const struct ez_model *)opaque)->boots_until_us;
}

/* There are no stray bytes: without framing, one would be read as a reply or an event. */
static const struct pnl_permitted_variations variations = {
    .touch = touch,
    .touch_presses = true,
    .touch_can_be_wide = true,
    .may_pause = true,
    .boots_until_us = boots_until_us,
    .boot_setting = EZ_SETTING_BOOT_MS,
};

static const struct pnl_asset assets[] = {
    {PNL_TEST_PROJECT,
     .summary = "The files of corpus/ezlcd/project on the card, with the icons of its config.txt"},
    {"fonts", .summary = "Fonts 1 and 2, at most 60 pixels high", .is_in_project = true},
    {"free-pins", .summary = "GPIO pins 1 to 8, with nothing wired to them"},
    {"resistive", .summary = "A resistive touch screen, which can be calibrated"},
};

/* The other sections are named after their commands. */
static const struct pnl_section sections[] = {
    {"Overview", "The command stream"},
    {"Legacy commands", "from the manuals of older models"},
    {"FONT_direction", "Choose the direction of text"},
    {"TOUCH_PROTOCOL", "Choose how touches are reported"},
};

PNL_ASSERT_TABLES_FIT(EZ_SETTINGS_END, EZ_RULE_COUNT);

const struct pnl_protocol pnl_ez_protocol = {
    .name = "ezlcd",
    .title = "EarthLCD ezLCD-5x",
    .manual = "ezLCD-5x Native API Manual rev. 1.0.0",
    .codec = &pnl_ez_codec,
    .oracle = &oracle,
    .settings = pnl_ez_settings,
    .setting_count = EZ_SETTING_COUNT,
    .rules = pnl_ez_rules,
    .rule_count = EZ_RULE_COUNT,
    .state_keys = pnl_ez_state_keys,
    .state_key_count = EZ_STATE_KEY_COUNT,
    .assets = assets,
    .asset_count = PNL_COUNT(assets),
    .sections = sections,
    .section_count = PNL_COUNT(sections),
    .stop_bits = 1,
    .width = 320,
    .height = 240,
    .fences = {{1, {0x83}}, {1, {0x49}}},
    /* In extended mode, SET_Y consumes the PING as its second byte, so no reply comes. */
    .mode_probe = {3, {0x5F, 0x00, 0x83}},
    /* Opaque drawing, on frame 1 with no colour key, with the front layer visible. */
    .screen_prologue = {8, {0x20, 0xFF, 0x51, 0x01, 0x3A, 0x38, 0x01, 0x01}},
    .silence_advice = "a panel that was left in the middle of a bitmap needs a power cycle",
    .link_settings = link_settings_for,
    .hazard = pnl_ez_hazard,
    .prepare_project = pnl_ez_prepare_project,
    .variations = &variations,
    .capture = pnl_ez_capture,
};
