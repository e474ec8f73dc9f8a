#include "oracles/modbus/descriptor.h"

#include "oracles/modbus/slave.h"

static const struct pnl_setting settings[MB_SLAVE_SETTINGS_END - PNL_COMMON_SETTINGS] = {
#include "oracles/unicview/shared_settings.inc"

    PNL_OWN_SETTING(MB_SET_ID) = {"id", .hex_digits = 2, .least = 1, .most = 0xFF, .initial = 0x5A,
                                  .summary = "The slave id, R3. --framing gives RA (10.2)"},
    PNL_OWN_SETTING(MB_SET_BAD_REQUEST) =
        {"bad_request", .choices = {"exception", "ignore"}, .evidence = PNL_RELATED,
         .summary = "Emulated: the answer to a function, address or count that the panel lacks"},
    PNL_OWN_SETTING(
        MB_SET_BROADCAST) = {"broadcast", .choices = {"acts", "ignored"}, .evidence = PNL_RELATED,
                             .summary = "Emulated: whether a write to id 00 is carried out"},
};

static const struct pnl_rule rules[MB_SLAVE_RULE_COUNT] = {
#include "oracles/unicview/shared_rules.inc"

    [MB_HOST_FRAME] = {"frame/whole", PNL_HOST, PNL_DOCUMENTED, "10.2",
                       "Every byte is part of a whole RTU frame"},
    [MB_HOST_CRC] = {"frame/crc", PNL_HOST, PNL_DOCUMENTED, "10.2", "A request ends in its CRC"},
    [MB_HOST_SHAPE] = {"frame/shape", PNL_HOST, PNL_DOCUMENTED, "10.2",
                       "A function has the counts and data that its example shows"},
    [MB_HOST_FUNCTION] = {"frame/function", PNL_HOST, PNL_DOCUMENTED, "10.2",
                          "The function is 03, 04, 0F or 10"},
    [MB_HOST_ID] = {"frame/id", PNL_HOST, PNL_DOCUMENTED, "10.2",
                    "Unless the bus is shared, a request has the panel's id"},
    [MB_HOST_BROADCAST] = {"frame/broadcast", PNL_HOST, PNL_ASSUMED, "10.2",
                           "No write relies on a broadcast"},
    [MB_HOST_TURN] = {"frame/turn", PNL_HOST, PNL_RELATED, "10.2",
                      "A request waits for the answer to the one before"},
    [MB_HOST_COUNT] = {"read/count", PNL_HOST, PNL_DOCUMENTED, "10.2",
                       "A read asks for something, and no more than a frame can hold"},
    [MB_HOST_QUANTITY] = {"write/quantity", PNL_HOST, PNL_ASSUMED, "10.2",
                          "Function 0F has a quantity of 0"},

    [MB_REPLY_MISSING] = {"reply/missing", PNL_PANEL, PNL_DOCUMENTED, "10.2",
                          "A request is answered"},
    [MB_REPLY_AFTER_TROUBLE] =
        {"reply/after-trouble", PNL_PANEL, PNL_ASSUMED, "10.2",
         "A request is answered even if it, or the input before it, broke a rule"},
    [MB_REPLY_FRAME] = {"reply/frame", PNL_PANEL, PNL_DOCUMENTED, "10.2",
                        "The panel sends whole frames, as the examples show"},
    [MB_REPLY_CRC] = {"reply/crc", PNL_PANEL, PNL_DOCUMENTED, "10.2", "A reply ends in its CRC"},
    [MB_REPLY_ECHO] =
        {"reply/echo", PNL_PANEL, PNL_DOCUMENTED, "10.2",
         "A reply has the id and function of its request, and its size, or its address and count"},
    [MB_REPLY_REFUSED] = {"reply/refused", PNL_PANEL, PNL_DOCUMENTED, "10.2",
                          "A sound request gets no exception"},
    [MB_REPLY_UNASKED] = {"reply/unasked", PNL_PANEL, PNL_DOCUMENTED, "10.2",
                          "A slave speaks only in answer to a frame with its id and a right CRC"},
};

static void forget(void *opaque)
{
    pnl_uv_forget(((struct mb_slave *)opaque)->panel);
}

static bool is_rebooting(const void *opaque)
{
    return ((const struct mb_slave *)opaque)->panel->is_rebooting;
}

static bool is_calibrating(const void *opaque)
{
    return pnl_uv_protocol.oracle->is_calibrating(((const struct mb_slave *)opaque)->panel);
}

static void resume(void *opaque, const struct pnl_link_settings *link_settings)
{
    struct mb_slave *model = opaque;
    model->core.link_settings = *link_settings;
    model->has_open_request = false;
    pnl_uv_protocol.oracle->resume(model->panel, link_settings);
    pnl_mb_follow_panel(model);
}

/* A control, or the end of calibration, can change the link settings. */
static int64_t advance(void *opaque, int64_t now_us)
{
    struct mb_slave *model = opaque;
    pnl_core_begin(&model->core, NULL, pnl_instant(now_us));
    int64_t due_us = pnl_uv_advance(model->panel, now_us);
    pnl_mb_follow_panel(model);
    return due_us;
}

static void press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    pnl_mb_press(opaque, x, y, now_us);
    advance(opaque, now_us);
}

static void power_cycle(void *opaque, struct pnl_span when)
{
    struct mb_slave *model = opaque;
    pnl_core_begin(&model->core, NULL, when);
    pnl_uv_power_cycle(model->panel, when);
    pnl_mb_follow_panel(model);
    model->last_frame_us = -PNL_NEVER;
    model->was_damaged = false;
    model->may_owe_reply = false;
    model->has_open_request = false;
}

static void touched(void *opaque, bool is_down, int64_t now_us)
{
    pnl_uv_touched(((struct mb_slave *)opaque)->panel, is_down, now_us);
}

static bool state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    return pnl_uv_state(((struct mb_slave *)opaque)->panel, query, now_us, values);
}

static void set(void *opaque, size_t key, uint32_t index, uint32_t value, int64_t now_us)
{
    pnl_uv_set_state(((struct mb_slave *)opaque)->panel, key, index, value, now_us);
}

static void adopt_project(struct pnl_settings *adopted)
{
    const struct hmi_config_file *config = &hmi_project_of(adopted)->config;
    enum pnl_framing framing = pnl_mb_framing(config->values[HMI_RA_HEADER_LOW]);
    pnl_uv_adopt_shared(adopted);
    if (config->values[HMI_R3_HEADER_HIGH] != MB_BROADCAST) {
        pnl_settings_adopt(adopted, MB_SET_ID, config->values[HMI_R3_HEADER_HIGH]);
    }
    if (config->lines[HMI_RA_HEADER_LOW] != 0 && framing != PNL_FRAMING_AS_GIVEN &&
        !adopted->is_framing_given) {
        adopted->framing = framing;
    }
}

static int64_t ready_us(const void *opaque, const struct pnl_message *message, pnl_rule_set waived)
{
    const struct mb_slave *model = opaque;
    struct pnl_message standard = {.damage = PNL_NOISE};
    if (message->damage == PNL_INTACT) {
        pnl_mb_translate(message, &standard);
    }
    return pnl_later(model->ready_us, pnl_uv_ready_us(model->panel, &standard, waived));
}

static const struct pnl_oracle oracle = {
    .create = pnl_mb_slave_create,
    .destroy = pnl_mb_slave_destroy,
    .link_settings = pnl_core_link_settings,
    .request = pnl_mb_slave_request,
    .press = press,
    .release = pnl_mb_release,
    .state = state,
    .set = set,
    .declare = pnl_mb_declare,
    .screen = pnl_mb_screen,
    .power_cycle = power_cycle,
    .advance = advance,
    .touched = touched,
    .reply = pnl_mb_slave_reply,
    .unanswered = pnl_mb_slave_unanswered,
    .volunteered = pnl_mb_slave_volunteered,
    .unexpected = pnl_mb_slave_unexpected,
    .forget = forget,
    .is_rebooting = is_rebooting,
    .is_calibrating = is_calibrating,
    .resume = resume,
    .ready_us = ready_us,
    .predictor = &pnl_mb_slave_predictor,
};

static size_t widen(void *opaque, const struct pnl_message *request, uint64_t seed)
{
    struct mb_slave *model = opaque;
    struct pnl_message standard;
    bool is_own = request->bytes[MB_ID_AT] == model->core.link_settings.header >> 8;
    return is_own && pnl_mb_translate(request, &standard)
               ? pnl_uv_widen(model->panel, &standard, seed)
               : 0;
}

static int64_t boots_until_us(const void *opaque)
{
    return ((const struct mb_slave *)opaque)->panel->boots_until_us;
}

/* RTU allows no upload and no stray byte, and a process cannot time a pause short enough for it. */
static const struct pnl_permitted_variations variations = {
    .widen = widen,
    .boots_until_us = boots_until_us,
    .boot_setting = UV_SET_BOOT_MS,
};

PNL_ASSERT_TABLES_FIT(MB_SLAVE_SETTINGS_END, MB_SLAVE_RULE_COUNT);

const struct pnl_protocol pnl_mb_slave_protocol = {
    .name = "unicview-modbus-slave",
    .title = "Proculus UnicView AD, Modbus slave",
    UV_FAMILY_TRAITS,
    .codec = &pnl_mb_slave_codec,
    .oracle = &oracle,
    .settings = settings,
    .setting_count = PNL_COUNT(settings),
    .rules = rules,
    .rule_count = MB_SLAVE_RULE_COUNT,
    .state_keys = pnl_uv_state_keys,
    .state_key_count = UV_STATE_KEY_COUNT,
    .assets = pnl_uv_assets,
    .asset_count = UV_ASSET_COUNT - 1,
    .fences = {{5, {MB_INPUT_REGISTERS, 0, UV_VERSION, 0, 2}},
               {5, {MB_INPUT_REGISTERS, 0, UV_VERSION, 0, 1}}},
    .survey = {5, {MB_INPUT_REGISTERS, 0, UV_MIRROR, 0, HMI_RC_MODE / 2}},
    .silence_advice =
        "a slave ignores every id but its own, which is R3 (--set id=..), and RA sets its framing",
    .link_settings = pnl_mb_slave_link_settings,
    .hazard = pnl_mb_slave_hazard,
    .prepare_project = pnl_hmi_prepare_project,
    .adopt_project = adopt_project,
    .objects = &pnl_mb_object_support,
    .variations = &variations,
};
