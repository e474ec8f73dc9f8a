#include "oracles/unicview/descriptor.h"

#include "oracles/unicview/model.h"

static bool is_rebooting(const void *opaque)
{
    const struct uv_model *model = opaque;
    return model->is_rebooting;
}

static bool is_calibrating(const void *opaque)
{
    const struct uv_model *model = opaque;
    return model->is_rebooting && model->crosses_left > 0;
}

static void resume(void *opaque, const struct pnl_link_settings *link_settings)
{
    struct uv_model *model = opaque;
    model->core.link_settings = *link_settings;
    model->is_rebooting = false;
    model->is_out_of_sync = false;
    model->crosses_left = 0;
}

static const struct pnl_oracle oracle = {
    .create = pnl_uv_create,
    .destroy = pnl_uv_destroy,
    .link_settings = pnl_core_link_settings,
    .request = pnl_uv_request,
    .set = pnl_uv_set_state,
    .declare = pnl_uv_declare,
    .screen = pnl_uv_screen,
    .power_cycle = pnl_uv_power_cycle,
    .advance = pnl_uv_advance,
    .press = pnl_uv_press,
    .release = pnl_uv_release,
    .state = pnl_uv_state,
    .reply = pnl_uv_reply,
    .unanswered = pnl_uv_unanswered,
    .volunteered = pnl_uv_volunteered,
    .unexpected = pnl_uv_unexpected,
    .touched = pnl_uv_touched,
    .forget = pnl_uv_forget,
    .is_rebooting = is_rebooting,
    .is_calibrating = is_calibrating,
    .resume = resume,
    .ready_us = pnl_uv_ready_us,
    .predictor = &pnl_uv_predictor,
};

const struct pnl_asset pnl_uv_assets[UV_ASSET_COUNT] = {
    {"pictures", "Pictures 0 and 1", true},
    {"audio", "A speaker output, and audio files 3 and 6, each several seconds long", true},
    {"video", "Video files 0 to 2, each several seconds long", true},
    {PNL_TEST_PROJECT, .summary = "The project in corpus/unicview/project"},
};

/* A section comes before those inside it. */
const struct pnl_section pnl_uv_sections[UV_SECTION_COUNT] = {
    {"4", "Firmware structure"},
    {"4.2", "Calibration"},
    {"4.3", "Operation cycle"},
    {"4.4", "Memory spaces"},
    {"4.4.1", "Configuration space"},
    {"4.4.2", "Register space"},
    {"4.4.3", "RAM"},
    {"4.4.4", "Flash"},
    {"4.4.5", "Images and database"},
    {"4.4.6", "Curve buffers"},
    {"4.5", "Files"},
    {"5", "Configuration"},
    {"5.1", "Frame header"},
    {"5.2", "Baud rate"},
    {"5.3", "R2"},
    {"5.4", "Rotation"},
    {"5.5", "RC"},
    {"5.6", "Automatic backlight"},
    {"5.7", "First picture"},
    {"6", "Control registers"},
    {"6.1", "Register table"},
    {"6.2", "Software controls"},
    {"6.3", "Audio"},
    {"6.4", "Video"},
    {"6.5", "Calibration"},
    {"6.6", "Database transfers"},
    {"6.6.1", "RAM to database"},
    {"6.6.2", "Database to RAM"},
    {"6.7", "Flash transfers"},
    {"6.7.1", "RAM to flash"},
    {"6.7.2", "Flash to RAM"},
    {"6.8", "Saving the configuration"},
    {"6.9", "Real-time clock"},
    {"6.10", "Clearing curves"},
    {"7", "Serial protocol"},
    {"7.1", "Frames"},
    {"7.2", "Register commands"},
    {"7.2.1", "Write registers"},
    {"7.2.2", "Read registers"},
    {"7.3", "VP commands"},
    {"7.3.1", "Write VPs"},
    {"7.3.2", "Read VPs"},
    {"7.4", "Curve commands"},
    {"7.4.1", "Write curves"},
    {"7.4.2", "Clear curves"},
    {"7.5", "CRC"},
    {"8", "Interface objects"},
    {"8.1", "VPs and PPs"},
    {"8.2", "Controls"},
    {"8.2.1", "Basic touch"},
    {"8.2.2", "Set value"},
    {"8.2.3", "Touch status"},
    {"8.2.4", "Numeric input"},
    {"8.2.5", "Text input"},
    {"8.2.6", "Incremental input"},
    {"8.2.7", "Slider input"},
    {"8.2.8", "RTC input"},
    {"8.2.9", "Popup"},
    {"8.3", "Display variables"},
    {"8.3.1", "Dynamic icon"},
    {"8.3.2", "Animated icon"},
    {"8.3.3", "Slider display"},
    {"8.3.4", "Rotating icon"},
    {"8.3.5", "Bitwise icon"},
    {"8.3.6", "Numeric art"},
    {"8.3.7", "Numeric display"},
    {"8.3.8", "Text display"},
    {"8.3.9", "Image animation"},
    {"8.3.10", "Hex display"},
    {"8.3.11", "RTC display"},
    {"8.3.12", "Analog clock"},
    {"8.3.13", "Table"},
    {"8.3.14", "Trend curve"},
    {"8.3.15", "Graphic primitives"},
    {"8.3.16", "QR code"},

    {"10", "Modbus"},
    {"10.1", "Modbus master"},
    {"10.2", "Modbus slave"},
};

static bool lint(const struct pnl_settings *settings, struct pnl_lint_sink sink)
{
    return settings->values[UV_SET_VARIANT] == UV_MINIAD ? pnl_hmi_lint_mini_project(settings, sink)
                                                         : pnl_hmi_lint_project(settings, sink);
}

static const struct pnl_object_support object_support = {HMI_OBJECT_SUPPORT, .lint = lint,
                                                         .write_project = pnl_uv_write_project};

PNL_ASSERT_TABLES_FIT(UV_SETTINGS_END, UV_RULE_COUNT);

const struct pnl_protocol pnl_uv_protocol = {
    .name = "unicview",
    .title = "Proculus UnicView AD",
    UV_FAMILY_TRAITS,
    .codec = &pnl_uv_codec,
    .oracle = &oracle,
    .settings = pnl_uv_settings,
    .setting_count = UV_SETTING_COUNT,
    .rules = pnl_uv_rules,
    .rule_count = UV_RULE_COUNT,
    .state_keys = pnl_uv_state_keys,
    .state_key_count = UV_STATE_KEY_COUNT,
    .assets = pnl_uv_assets,
    .asset_count = UV_ASSET_COUNT,
    .fences = {{3, {0x81, UV_VERSION, 1}}, {3, {0x81, UV_TOUCH_ENABLE, 1}}},
    .survey = {3, {0x81, UV_MIRROR, HMI_RC_MODE}},
    .silence_advice =
        "a panel with CRC on ignores frames without one (--set crc=requests or "
        "crc=both), and every panel ignores a header other than its own (--set header=...)",
    .link_settings = pnl_uv_link_settings,
    .hazard = pnl_uv_hazard,
    .prepare_project = pnl_hmi_prepare_project,
    .adopt_project = pnl_uv_adopt_project,
    .objects = &object_support,
    .variations = &pnl_uv_permitted_variations,
};
