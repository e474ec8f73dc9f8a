#include "oracles/modbus/descriptor.h"

#include "oracles/modbus/master.h"

#include <string.h>

static const struct pnl_setting settings[MB_MASTER_SETTINGS_END - PNL_COMMON_SETTINGS] = {
#include "oracles/hmi/settings.inc"

    PNL_OWN_SETTING(
        MB_SET_USUAL_ID) = {"id", .hex_digits = 2, .initial = 0x01, .evidence = PNL_ASSUMED,
                            .summary = "The slave id of a message that is written without one"},
    PNL_OWN_SETTING(MB_SET_BYTE_ORDER) =
        {"byte_order", .choices = {"high-first", "low-first"}, .evidence = PNL_ASSUMED,
         .summary = "Which half of a VP has the first byte of coils, inputs, a status or an id"},
    PNL_OWN_SETTING(MB_SET_CURVE_CHANNEL) =
        {"curve_channel", .choices = {"mask", "number"}, .evidence = PNL_ASSUMED,
         .summary = "Emulated: what the low byte of a destination FF.. is; in 10.2 it is a mask"},
    PNL_OWN_SETTING(MB_SET_OUTSIDE_RANGE) =
        {"outside_range", .choices = {"sent", "skipped"}, .evidence = PNL_ASSUMED,
         .summary =
             "Emulated: what becomes of a function whose VPs are outside the variable range"},
    PNL_OWN_SETTING(MB_SET_POLL_MS) = {"poll_ms", .least = 1, .most = 600000, .initial = 20,
                                       .evidence = PNL_ASSUMED,
                                       .summary =
                                           "Emulated: the pause between one exchange and the next"},
    PNL_OWN_SETTING(
        MB_SET_START_PICTURE) = {"start_picture", .most = 0xFFFF, .yields_to_project = true,
                                 .summary = "Emulated: the picture at power-on, RD:RE (5.7)"},
};

static const struct pnl_rule rules[MB_MASTER_RULE_COUNT] = {
    [MB_SETTINGS_FUNCTION] = {"settings/function", PNL_HOST, PNL_DOCUMENTED, "10.1",
                              "An enabled function has values that the tables allow"},
    [MB_SETTINGS_RANGE] = {"settings/range", PNL_HOST, PNL_ASSUMED, "10.1",
                           "A function's VPs are in the variable range"},
    [MB_ANSWER_FRAME] = {"answer/frame", PNL_HOST, PNL_DOCUMENTED, "10.1",
                         "A slave sends whole RTU frames"},
    [MB_ANSWER_CRC] = {"answer/crc", PNL_HOST, PNL_DOCUMENTED, "10.1", "An answer ends in its CRC"},
    [MB_ANSWER_ECHO] = {"answer/echo", PNL_HOST, PNL_DOCUMENTED, "10.1",
                        "An answer has the id and function of its request, and its size, or its "
                        "address and count"},
    [MB_ANSWER_MISSING] = {"answer/missing", PNL_HOST, PNL_DOCUMENTED, "10.1", "A slave answers"},
    [MB_ANSWER_OVERDUE] = {"answer/overdue", PNL_HOST, PNL_DOCUMENTED, "10.1",
                           "An answer comes within the function's timeout"},
    [MB_ANSWER_UNASKED] = {"answer/unasked", PNL_HOST, PNL_DOCUMENTED, "10.1",
                           "A slave speaks only when it is asked"},

    [MB_REQUEST_FRAME] = {"request/frame", PNL_PANEL, PNL_DOCUMENTED, "10.1",
                          "The panel sends whole RTU frames of its ten functions"},
    [MB_REQUEST_CRC] = {"request/crc", PNL_PANEL, PNL_DOCUMENTED, "10.1",
                        "A request ends in its CRC"},
    [MB_REQUEST_LISTED] = {"request/listed", PNL_PANEL, PNL_DOCUMENTED, "10.1",
                           "A request has the id, code, address and length of an enabled function"},
    [MB_REQUEST_PICTURE] = {"request/picture", PNL_PANEL, PNL_DOCUMENTED, "10.1",
                            "A function of mode 1 is sent only on its picture"},
    [MB_REQUEST_WAITS] = {"request/waits", PNL_PANEL, PNL_DOCUMENTED, "10.1",
                          "A slave is given its function's timeout to answer"},
    [MB_REQUEST_DATA] = {"request/data", PNL_PANEL, PNL_DOCUMENTED, "10.1",
                         "Registers that are written have what was last read into their VPs"},
    [MB_REQUEST_PACKING] =
        {"request/packing", PNL_PANEL, PNL_ASSUMED, "10.1",
         "Coils and bytes lie in VPs as byte_order says, and a coil is on if its VP is not 0"},
    [MB_TOUCH_ACTS] = {"touch/acts", PNL_PANEL, PNL_DOCUMENTED, "8.2",
                       "A write sends what a touch has put in its VP"},
};

static const struct pnl_state_key state_keys[] = {
    [MB_KEY_VP] = {"vp", 2, .summary = "The RAM from this VP on", .last_index = MB_RAM_END - 1,
                   .can_be_set = true, .project_part = PNL_RAM_IMAGE, .image_key = MB_KEY_SAVED},
    [MB_KEY_SAVED] = {"saved", 2, .summary = "The same in the RAM initialisation memory",
                      .last_index = MB_RAM_END - 1, .can_be_set = true},
    [MB_KEY_PICTURE] = {"picture", 2, .summary = "The picture shown", .can_be_set = true,
                        .project_part = PNL_START_PICTURE},
    [MB_KEY_BAUD] = {"baud", 4, .summary = "The rate in use"},
    [MB_KEY_FRAMING] = {"framing", 1, .summary = "0 to 3 for 8N1, 8E1, 8O1 and 8N2"},
    [MB_KEY_CURVE] = {"curve", 2, .summary = "This channel's last 2,048 samples, oldest first",
                      .last_index = HMI_CURVES - 1},
#include "oracles/hmi/state_keys.inc"
};

static bool state(void *opaque, struct pnl_query query, int64_t now_us, struct pnl_buffer *values)
{
    struct mb_master *model = opaque;
    const struct pnl_link_settings *link_settings = &model->core.link_settings;
    const struct pnl_storage *memory = query.key == MB_KEY_VP ? &model->hmi->ram : &model->saved;
    pnl_mb_obey_settings(model);
    if (query.key >= MB_KEY_CURVE) {
        query.key = query.key == MB_KEY_CURVE
                        ? UV_FIRST_CURVE_KEY + query.index
                        : UV_FIRST_SCREEN_KEY + query.key - MB_FIRST_SCREEN_KEY;
        return pnl_uv_state(model->panel, query, now_us, values);
    }
    for (uint32_t i = 0; query.key <= MB_KEY_SAVED && i < query.count; i++) {
        pnl_add_value(values, pnl_storage_get(memory, query.index + i).value);
    }
    if (query.key == MB_KEY_PICTURE) {
        pnl_add_value(values, hmi_page(model->hmi));
    } else if (query.key == MB_KEY_BAUD) {
        pnl_add_value(values, link_settings->baud);
    } else if (query.key == MB_KEY_FRAMING && link_settings->framing != PNL_FRAMING_AS_GIVEN) {
        pnl_add_value(values, link_settings->framing - PNL_8N1);
    }
    return true;
}

/* A real panel may have been running for a while, so a monitor takes the data only as a guess. */
static void set(void *opaque, size_t key, uint32_t index, uint32_t value, int64_t now_us)
{
    struct mb_master *model = opaque;
    pnl_core_begin(&model->core, NULL, pnl_instant(now_us));
    if (key == MB_KEY_VP) {
        model->knows_table |= index == MB_ENABLE;
        pnl_mb_store(model, index, (uint16_t)value, PNL_UNKNOWN);
    } else if (key == MB_KEY_SAVED) {
        pnl_storage_set(&model->saved, index, (struct pnl_word){(uint16_t)value, PNL_UNKNOWN});
    } else {
        pnl_hmi_jump(model->hmi, value);
        model->knows_picture = !pnl_hmi_may_leave(model->hmi, value);
        model->table_change = (struct mb_change){now_us, model->requests};
    }
}

static void press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    ((struct mb_master *)opaque)->is_touched = true;
    pnl_mb_press(opaque, x, y, now_us);
}

static bool screen(void *opaque, int64_t now_us, struct pnl_image *raster)
{
    struct mb_master *model = opaque;
    return pnl_mb_screen(model, now_us, raster) &&
           (!pnl_mb_master_knows_screen(model) || pnl_hmi_mark_exact(model->hmi, raster));
}

static void adopt_project(struct pnl_settings *adopted)
{
    pnl_hmi_adopt_screen(adopted, MB_SET_START_PICTURE);
}

static bool is_rebooting(const void *opaque)
{
    (void)opaque;
    return false;
}

static struct pnl_hazard hazard_of(struct pnl_guard *guard,
                                   const struct pnl_link_settings *link_settings, unsigned allowed,
                                   const uint8_t *bytes, size_t length)
{
    enum { ECHO_LENGTH = MB_SIZE_AT + MB_CRC_LENGTH };
    struct pnl_hazard hazard = {NULL, PNL_ALLOW_HAZARDOUS};
    (void)guard;
    bool may_have_data = length > MB_READ_SIZE_AT + MB_CRC_LENGTH &&
                         (mb_reads(bytes[MB_FUNCTION_AT]) || length > ECHO_LENGTH);
    size_t first = may_have_data && bytes[MB_FUNCTION_AT] == MB_EXCEPTION_STATUS ? MB_READ_SIZE_AT
                                                                                 : MB_READ_AT;
    if (may_have_data && link_settings->mode & MB_MODE_MAY_SAVE &&
        (!(allowed & PNL_ALLOW_HAZARDOUS) || allowed & PNL_UNATTENDED) &&
        memchr(bytes + first, UV_GO, length - first - MB_CRC_LENGTH)) {
        hazard.text =
            "answers with 5A, which saves to flash if a function puts it in VP 5001 or 5004";
    }
    return hazard;
}

static const struct pnl_oracle oracle = {
    .create = pnl_mb_master_create,
    .destroy = pnl_mb_master_destroy,
    .link_settings = pnl_core_link_settings,
    .request = pnl_mb_take_answer,
    .set = set,
    .advance = pnl_mb_advance,
    .press = press,
    .release = pnl_mb_release,
    .state = state,
    .declare = pnl_mb_declare,
    .screen = screen,
    .power_cycle = pnl_mb_master_power_cycle,
    .touched = pnl_mb_master_touched,
    .volunteered = pnl_mb_judge_request,
    .forget = pnl_mb_master_forget,
    .is_rebooting = is_rebooting,
    .serving = &pnl_mb_serving,
    .predictor = &pnl_mb_master_predictor,
};

static const struct pnl_asset assets[] = {
    {PNL_TEST_PROJECT, .summary = "The RAM image of corpus/unicview-modbus-master/project"},
};

/* The master sends no replies, and its project decides its requests, so it has no variations. */
static const struct pnl_permitted_variations variations = {0};

PNL_ASSERT_TABLES_FIT(MB_MASTER_SETTINGS_END, MB_MASTER_RULE_COUNT);

const struct pnl_protocol pnl_mb_master_protocol = {
    .name = "unicview-modbus-master",
    .title = "Proculus UnicView AD, Modbus master",
    UV_FAMILY_TRAITS,
    .codec = &pnl_mb_master_codec,
    .oracle = &oracle,
    .settings = settings,
    .setting_count = PNL_COUNT(settings),
    .rules = rules,
    .rule_count = MB_MASTER_RULE_COUNT,
    .state_keys = state_keys,
    .state_key_count = PNL_COUNT(state_keys),
    .assets = assets,
    .asset_count = PNL_COUNT(assets),
    .silence_advice = "the panel asks only while VP 5000 holds 5AA5 and some function is due",
    .link_settings = pnl_mb_master_link_settings,
    .hazard = hazard_of,
    .prepare_project = pnl_mb_prepare_project,
    .adopt_project = adopt_project,
    .objects = &pnl_mb_object_support,
    .variations = &variations,
};
