#include "oracles/mise/descriptor.h"

#include "oracles/mise/model.h"

static struct pnl_link_settings link_settings_for(const struct pnl_settings *settings)
{
    bool is_framed = settings->values[MISE_SET_HANDSHAKE] == MISE_HANDSHAKE_FRAMED;
    bool is_data = settings->values[MISE_SET_INNER_TAIL] == MISE_INNER_TAIL_IS_DATA;
    return (struct pnl_link_settings){.baud = settings->baud,
                                      .mode = (is_framed ? MISE_MODE_FRAMED_VERSION : 0) |
                                              (is_data ? MISE_MODE_TAIL_IS_DATA : 0)};
}

static bool is_rebooting(const void *opaque)
{
    const struct mise_model *model = opaque;
    return model->is_rebooting;
}

static bool is_calibrating(const void *opaque)
{
    const struct mise_model *model = opaque;
    return model->crosses_left > 0;
}

static void resume(void *opaque, const struct pnl_link_settings *link_settings)
{
    struct mise_model *model = opaque;
    model->core.link_settings = *link_settings;
    model->is_rebooting = false;
    model->is_out_of_sync = model->crosses_left > 0;
    model->unconfirmed = 0;
    model->since_answered = 0;
}

/* No link carries the BUSY pin. So if the FIFO may be full, a handshake first waits long enough for
 * it to empty. */
static int64_t ready_us(const void *opaque, const struct pnl_message *message, pnl_rule_set waived)
{
    const struct mise_model *model = opaque;
    bool may_meet_busy = pnl_message_is(message, &pnl_mise_commands[MISE_HANDSHAKE]) &&
                         model->since_answered >= MISE_BUSY_FRAMES &&
                         !pnl_bits_has(waived, MISE_HOST_BUSY);
    return may_meet_busy ? model->last_frame_us +
                               pnl_settings_time_us(&model->core.setup.settings, PNL_SET_REPLY_MS)
                         : -PNL_NEVER;
}

static bool prepare_project(struct pnl_project *project, struct pnl_error *error)
{
    return pnl_project_number_by_name(project, MISE_LAST_PICTURE, false, error);
}

static const struct pnl_predictor predictor = {
    .expect = pnl_mise_expect,
    .settle = pnl_mise_settle,
    .known_state = pnl_mise_known_state,
    .stimulate = pnl_mise_stimulate,
};

static const struct pnl_oracle oracle = {
    .create = pnl_mise_create,
    .destroy = pnl_mise_destroy,
    .link_settings = pnl_core_link_settings,
    .request = pnl_mise_request,
    .screen = pnl_mise_screen,
    .power_cycle = pnl_mise_power_cycle,
    .advance = pnl_mise_advance,
    .finish = pnl_mise_finish,
    .key = pnl_mise_key,
    .press = pnl_mise_press,
    .release = pnl_mise_release,
    .state = pnl_mise_state,
    .reply = pnl_mise_reply,
    .unanswered = pnl_mise_unanswered,
    .volunteered = pnl_mise_volunteered,
    .unexpected = pnl_mise_unexpected,
    .forget = pnl_mise_forget,
    .is_rebooting = is_rebooting,
    .is_calibrating = is_calibrating,
    .resume = resume,
    .ready_us = ready_us,
    .predictor = &predictor,
};

static void touch(void *opaque, struct pnl_touch_wish *wish)
{
    struct mise_model *model = opaque;
    uint16_t x = pnl_wished_value(wish, PNL_SETTING(model, PNL_SET_WIDTH));
    uint16_t y = (uint16_t)pnl_random_below(&wish->random, PNL_SETTING(model, PNL_SET_HEIGHT));
    if (!model->is_pressed && model->crosses_left == 0) {
        pnl_mise_press(model, x, y, wish->now_us);
        pnl_mise_release(model, wish->now_us);
    }
}

/* A stray AA before a version would read as version AA (4.1). */
static const struct pnl_permitted_variations variations = {
    .touch = touch,
    .touch_presses = true,
    .touch_can_be_wide = true,
    .may_pause = true,
    .answers_later = true,
    .boot_setting = MISE_SET_BOOT_MS,
};

static const struct pnl_asset assets[] = {
    {PNL_TEST_PROJECT, .summary = "The pictures of corpus/mise/project, under their numbers"},
    {"keypad", .summary = "A 4x4 keypad"},
    {"dimmer",
     .summary = "A backlight whose brightness can be set; not every module has one (4.10.2)"},
    {"fixed-calibration",
     .summary = "A simulated touch screen: any four touches end a calibration, and change nothing"},
};

/* A section comes before those inside it. */
static const struct pnl_section sections[] = {
    {"2", "The serial port"},
    {"2.1", "Line settings"},
    {"2.2", "Frames"},
    {"2.3", "The FIFO"},
    {"2.4", "Byte order"},
    {"3", "Command table"},
    {"4", "Commands"},
    {"4.1", "Handshake"},
    {"4.2", "Palette"},
    {"4.3", "Character spacing"},
    {"4.4", "Text"},
    {"4.4.1", "Standard text"},
    {"4.4.2", "Text in a chosen font"},
    {"4.5.1", "Points"},
    {"4.5.2", "Moving curves"},
    {"4.6.1", "Lines"},
    {"4.6.2", "Spectra"},
    {"4.6.3", "Line charts"},
    {"4.7", "Circles"},
    {"4.8.1", "Boxes"},
    {"4.8.2", "Clearing the screen"},
    {"4.9", "Pictures and layers"},
    {"4.9.1", "Pictures on the bottom layer"},
    {"4.9.2", "Pictures on the top layer"},
    {"4.9.3", "Cutting pictures"},
    {"4.9.4", "Slide shows"},
    {"4.10", "Backlight"},
    {"4.11", "Baud rate"},
    {"4.12", "Touch screen"},
    {"4.12.3", "Calibration"},
    {"4.13", "Buzzer"},
    {"4.14", "Keypad"},
};

PNL_ASSERT_TABLES_FIT(MISE_SETTINGS_END, MISE_RULE_COUNT);

const struct pnl_protocol pnl_mise_protocol = {
    .name = "mise",
    .title = "Zhongxian MIS-E",
    .manual = "Serial Colour LCD Module Instruction Set MIS-E V1.0",
    .codec = &pnl_mise_codec,
    .oracle = &oracle,
    .settings = pnl_mise_settings,
    .setting_count = MISE_SETTING_COUNT,
    .rules = pnl_mise_rules,
    .rule_count = MISE_RULE_COUNT,
    .state_keys = pnl_mise_state_keys,
    .state_key_count = MISE_STATE_KEY_COUNT,
    .assets = assets,
    .asset_count = PNL_COUNT(assets),
    .sections = sections,
    .section_count = PNL_COUNT(sections),
    .stop_bits = 2,
    .width = 800,
    .height = 480,
    .key_count = 16,
    .fences = {{1, {0x00}}, {1, {0x00}}},
    .effect_us = 50 * PNL_MS,
    .silence_advice = "the panel keeps the rate that command E0 last set",
    .link_settings = link_settings_for,
    .hazard = pnl_mise_hazard,
    .prepare_project = prepare_project,
    .variations = &variations,
};
