#include "oracles/vlcds/descriptor.h"

#include "oracles/vlcds/model.h"

static struct pnl_wire wire_for(const struct pnl_settings *settings)
{
    return (struct pnl_wire){.baud = settings->baud};
}

static struct pnl_hazard hazard_of(struct pnl_guard *guard, const struct pnl_wire *wire,
                                   unsigned allowed, const uint8_t *bytes, size_t length)
{
    struct pnl_hazard hazard = {NULL, PNL_ALLOW_HAZARDOUS};
    (void)guard, (void)wire;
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

static bool is_away(const void *opaque)
{
    const struct vl_model *model = opaque;
    return model->is_away;
}

static bool is_calibrating(const void *opaque)
{
    const struct vl_model *model = opaque;
    return model->may_calibrate && model->is_away;
}

static bool is_occupied(const void *opaque)
{
    const struct vl_model *model = opaque;
    return model->box.is_shown;
}

static void resume(void *opaque, const struct pnl_wire *wire)
{
    struct vl_model *model = opaque;
    model->core.wire = *wire;
    model->is_away = false;
    model->is_shaken = false;
}

static int64_t ready_us(const void *opaque, const struct pnl_message *message, pnl_rule_set waived)
{
    const struct vl_model *model = opaque;
    (void)message, (void)waived;
    return model->ready_us;
}

static const struct pnl_oracle oracle = {
    .create = pnl_vl_create,
    .destroy = pnl_vl_destroy,
    .wire = pnl_core_wire,
    .request = pnl_vl_request,
    .screen = pnl_vl_screen,
    .key = pnl_vl_key,
    .press = pnl_vl_press,
    .release = pnl_vl_release,
    .state = pnl_vl_state,

    .reply = pnl_vl_reply,
    .unanswered = pnl_vl_unanswered,
    .volunteered = pnl_vl_volunteered,
    .unexpected = pnl_vl_unexpected,
    .forget = pnl_vl_forget,
    .is_away = is_away,
    .is_calibrating = is_calibrating,
    .is_occupied = is_occupied,
    .resume = resume,
    .ready_us = ready_us,
};

static const struct pnl_asset assets[] = {
    {PNL_TEST_PROJECT, "The pages, controls and pictures of corpus/vlcds/project"},
};

/* A section comes before those inside it. The commands' own summaries title the rest. */
static const struct pnl_section sections[] = {
    {"1", "Commands for controls"},
    {"2", "Basic commands"},
};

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
    .baud = 9600, /* as a bridge starts */
    .stop_bits = 1,
    .width = 480,
    .height = 320,
    .key_count = 127,
    .keys_are_ascii = true,
    .fences = {{1, {0x71}}, {1, {0x71}}},
    .silence_advice = "check the power and the wiring",
    .wire = wire_for,
    .hazard = hazard_of,
    .prepare_project = pnl_vl_prepare_project,
};
