#include "oracles/vlcds/descriptor.h"

#include "oracles/vlcds/model.h"

static struct pnl_link_settings link_settings_for(const struct pnl_settings *settings)
{
    return (struct pnl_link_settings){.baud = settings->baud};
}

static struct pnl_hazard hazard_of(struct pnl_guard *guard,
                                   const struct pnl_link_settings *link_settings, unsigned allowed,
                                   const uint8_t *bytes, size_t length)
{
    struct pnl_hazard hazard = {NULL, PNL_ALLOW_HAZARDOUS};
    (void)guard, (void)link_settings;
    if (length == 0 || (allowed & PNL_ALLOW_HAZARDOUS && !(allowed & PNL_UNATTENDED))) {
        return hazard;
    }
    if (bytes[0] == pnl_vl_commands[VL_CALIBRATE].opcode) {
        hazard.text = "starts calibration";
    } else if (!(allowed & PNL_ALLOW_HAZARDOUS) &&
               !pnl_codec_command(&pnl_vl_codec, PNL_HOST, bytes[0])) {
        hazard.text = "sends an undocumented command, whose effect is unknown";
    }
    return hazard;
}

static bool is_rebooting(const void *opaque)
{
    const struct vl_model *model = opaque;
    return model->is_rebooting;
}

static bool is_calibrating(const void *opaque)
{
    const struct vl_model *model = opaque;
    return model->may_calibrate && model->is_rebooting;
}

static bool is_occupied(const void *opaque)
{
    const struct vl_model *model = opaque;
    return model->box.is_shown;
}

static void resume(void *opaque, const struct pnl_link_settings *link_settings)
{
    struct vl_model *model = opaque;
    model->core.link_settings = *link_settings;
    model->is_rebooting = false;
    model->is_out_of_sync = false;
}

static int64_t ready_us(const void *opaque, const struct pnl_message *message, pnl_rule_set waived)
{
    const struct vl_model *model = opaque;
    (void)message, (void)waived;
    return model->ready_us;
}

static const struct pnl_predictor predictor = {
    .expect = pnl_vl_expect,
    .settle = pnl_vl_settle,
    .known_state = pnl_vl_known_state,
    .stimulate = pnl_vl_stimulate,
};

static const struct pnl_oracle oracle = {
    .create = pnl_vl_create,
    .destroy = pnl_vl_destroy,
    .link_settings = pnl_core_link_settings,
    .request = pnl_vl_request,
    .screen = pnl_vl_screen,
    .power_cycle = pnl_vl_power_cycle,
    .key = pnl_vl_key,
    .press = pnl_vl_press,
    .release = pnl_vl_release,
    .state = pnl_vl_state,

    .reply = pnl_vl_reply,
    .unanswered = pnl_vl_unanswered,
    .volunteered = pnl_vl_volunteered,
    .unexpected = pnl_vl_unexpected,
    .touched = pnl_vl_touched,
    .forget = pnl_vl_forget,
    .is_rebooting = is_rebooting,
    .is_calibrating = is_calibrating,
    .is_occupied = is_occupied,
    .resume = resume,
    .ready_us = ready_us,
    .predictor = &predictor,
};

/* Picks a control whose touch changes nothing: a button that only reports its id, or a slider that
 * stays where it is. */
static const struct vl_widget *inert_widget(const struct vl_model *model, struct pnl_random *random)
{
    size_t count = vl_widget_count(model);
    size_t first = count > 0 ? pnl_random_below(random, count) : 0;
    for (size_t i = 0; i < count; i++) {
        const struct vl_widget *widget = vl_widget_at(model, (first + i) % count);
        struct vl_address address = widget->first.address;
        if (address.page == model->page &&
            (address.kind == VL_SLIDER ||
             (address.kind == VL_BUTTON && widget->first.key == VL_KEY_ID))) {
            return widget;
        }
    }
    return NULL;
}

static void touch(void *opaque, struct pnl_touch_wish *wish)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, NULL, pnl_instant(wish->now_us));
    /* With no layout, the page may have any button. */
    struct vl_address anywhere = {VL_BUTTON, model->page,
                                  (uint8_t)(1 + pnl_random_below(&wish->random, UINT8_MAX - 1))};
    struct vl_widget unknown = {.first = pnl_vl_control_at(anywhere, (struct pnl_box){0})};
    const struct vl_widget *widget = model->layout ? inert_widget(model, &wish->random) : &unknown;
    if (!widget || model->page == VL_NO_PAGE || !model->is_touch_on || model->is_down ||
        model->backlight == 0 || model->box.is_shown || model->typed_in != 0 ||
        model->crosses_left > 0 || wish->now_us < model->boots_until_us) {
        return;
    }
    uint8_t id = widget->first.address.id;
    if (widget->first.address.kind == VL_SLIDER) {
        pnl_vl_send(model, VL_SLIDER_MOVED,
                    (uint8_t[]){id, model->page, VL_RELEASED, VL_FILLER, (uint8_t)widget->value},
                    NULL);
        return;
    }
    uint8_t fields[] = {id, model->page, VL_PRESSED, VL_KEY_ID, (uint8_t)widget->first.value};
    pnl_vl_send(model, VL_BUTTON_TOUCHED, fields, NULL);
    fields[VL_STATUS] = VL_RELEASED;
    pnl_vl_send(model, VL_BUTTON_TOUCHED, fields, NULL);
}

static int64_t boots_until_us(const void *opaque)
{
    return ((const struct vl_model *)opaque)->boots_until_us;
}

/* A reply cannot pause, because the host clocks each byte. There are no stray bytes, because a
 * message has no header. No reported value is above 255. */
static const struct pnl_permitted_variations variations = {
    .touch = touch,
    .touch_presses = true,
    .boots_until_us = boots_until_us,
    .boot_setting = VL_SET_BOOT_MS,
    .longest_boot_ms = 450, /* one of its drivers waits 500 ms after power-on */
};

static const struct pnl_asset assets[] = {
    {PNL_TEST_PROJECT, .summary = "The pages, controls and pictures of corpus/vlcds/project"},
};

/* A section comes before those inside it. The other sections take their titles from the commands'
 * summaries. */
static const struct pnl_section sections[] = {
    {"1", "Commands for controls"},
    {"2", "Basic commands"},
};

PNL_ASSERT_TABLES_FIT(VL_SETTINGS_END, VL_RULE_COUNT);

const struct pnl_protocol pnl_vl_protocol = {
    .name = "vlcds",
    .title = "Hunda vLcds",
    .manual = "vLcds I2C Screen Instruction Set of 2018-04-01",
    .codec = &pnl_vl_codec,
    .oracle = &oracle,
    .settings = pnl_vl_settings,
    .setting_count = VL_SETTING_COUNT,
    .rules = pnl_vl_rules,
    .rule_count = VL_RULE_COUNT,
    .state_keys = pnl_vl_state_keys,
    .state_key_count = VL_STATE_KEY_COUNT,
    .assets = assets,
    .asset_count = PNL_COUNT(assets),
    .sections = sections,
    .section_count = PNL_COUNT(sections),
    .baud = 9600, /* a bridge's rate at power-on */
    .stop_bits = 1,
    .width = 480,
    .height = 320,
    .key_count = 127,
    .keys_are_ascii = true,
    .fences = {{1, {0x71}}, {1, {0x71}}},
    .silence_advice = "check the power and the wiring",
    .link_settings = link_settings_for,
    .hazard = hazard_of,
    .prepare_project = pnl_vl_prepare_project,
    .variations = &variations,
};
