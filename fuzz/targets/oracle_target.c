/*
 * Drives an acting oracle with commands, noise, time and touches, and lets the judge watch. The
 * judge must never hold a documented rule against it: that would be a false fail. Nor may
 * a pixel that it takes for exact differ.
 */
#include "fuzz/targets/target.h"

#include "conformance/judge.h"
#include "conformance/projects.h"
#include "oracles/panel.h"
#include "oracles/raster/raster.h"

#include <string.h>

enum action {
    SEND_RAW,
    WAIT,
    PRESS,
    RELEASE,
    KEY,
    QUERY_STATE,
    COMPARE_SCREENS,
    DECLARE,
    FIRST_COMMAND
};

struct rig {
    const struct pnl_protocol *protocol;
    struct pnl_panel *panel;
    struct pnl_judge *judge;
    int64_t now_us;
};

static void take_finding(void *context, const struct pnl_finding *finding)
{
    (void)context;
    fuzz_require(finding->offset == PNL_NO_OFFSET || finding->offset < finding->message->length,
                 "a finding points into its message");
    fuzz_require(finding->rule->binds == PNL_HOST || finding->rule->evidence != PNL_DOCUMENTED,
                 finding->text);
}

static void hear_output(struct rig *rig)
{
    struct pnl_buffer *output = pnl_panel_output(rig->panel);
    if (rig->protocol->oracle->serving) {
        rig->protocol->oracle->serving->quiet(pnl_judge_model(rig->judge), rig->now_us);
    }
    pnl_judge_panel(rig->judge, output->data, output->length, rig->now_us);
    pnl_buffer_clear(output);
}

static void send_bytes(struct rig *rig, const uint8_t *bytes, size_t length)
{
    rig->now_us += rig->protocol->codec->medium == PNL_RTU ? 2 * PNL_MS : 0;
    pnl_judge_host(rig->judge, bytes, length, pnl_instant(rig->now_us), 0);
    pnl_panel_receive(rig->panel, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                      pnl_instant(rig->now_us));
    pnl_panel_finish(rig->panel);
    hear_output(rig);
    pnl_judge_give_up(rig->judge, rig->now_us);
}

/* Few names, so that commands meet on the same file. */
static void add_string(struct pnl_buffer *body, struct fuzz_input *input)
{
    static const char *const strings[] = {"a.x",   "A:/A.X", "b.x",     "d",
                                          "d/a.x", "*",      "?.x",     "",
                                          "d/*",   "a.x.",   "Scr_Cap", "Scr_Cap/Scr_0001.bmp"};
    const char *string = strings[fuzz_byte(input) % PNL_COUNT(strings)];
    pnl_buffer_add(body, string, strlen(string) + 1);
}

static void add_value(struct pnl_buffer *body, const struct pnl_field *field, uint8_t mode,
                      struct fuzz_input *input)
{
    struct pnl_form form = pnl_field_form(field, mode);
    uint32_t value = field->kind == PNL_FIELD_FIXED ? field->least : fuzz_byte(input);
    if (field->kind == PNL_FIELD_COUNT || field->kind == PNL_FIELD_FACTOR) {
        value %= 9;
    }
    /* Most wide values are small, or few would land on the screen or in a file. */
    bool is_wide = field->kind != PNL_FIELD_FIXED &&
                   (field->flags & PNL_HEX || (value >= 0xF0 && form.width < 4));
    for (size_t i = 1; is_wide && i < form.width; i++) {
        value = value << 8 | fuzz_byte(input);
    }
    uint8_t bytes[4];
    pnl_store_as(bytes, form, value);
    pnl_buffer_add(body, bytes, form.width);
}

static void send_command(struct rig *rig, const struct pnl_command *command,
                         struct fuzz_input *input)
{
    const struct pnl_wire *wire = pnl_panel_wire(rig->panel);
    struct pnl_buffer body = {0};
    pnl_buffer_add(&body, &command->opcode, 1);
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        uint64_t items = field->kind == PNL_FIELD_LIST
                             ? pnl_command_announced(command, body.data, wire->mode)
                             : 1;
        if (items == UINT64_MAX) {
            items = (uint64_t)(1 + fuzz_byte(input) % 16U) * (field->group > 0 ? field->group : 1U);
            items = field->most_items > 0 && items > field->most_items ? field->most_items : items;
        }
        for (uint64_t j = 0; j < items && field->kind != PNL_FIELD_STRING; j++) {
            add_value(&body, field, wire->mode, input);
        }
        if (field->kind == PNL_FIELD_STRING) {
            add_string(&body, input);
        }
    }
    for (size_t i = 0; i < pnl_command_field_count(command) && !body.failed; i++) {
        if (command->fields[i].kind == PNL_FIELD_SIZE) {
            ((uint8_t *)body.data)[pnl_command_field_offset(command, i, wire->mode)] =
                (uint8_t)(body.length - pnl_command_head_length(command, wire->mode));
        }
    }
    struct pnl_message message;
    if (pnl_codec_encode(rig->protocol->codec, wire, PNL_HOST, body.data, body.length, &message)) {
        send_bytes(rig, message.bytes, message.length);
    }
    pnl_buffer_free(&body);
}

/* Answers the panel's last request, perhaps with other data. */
static void serve(struct rig *rig, struct fuzz_input *input)
{
    struct pnl_message fitting;
    struct pnl_message reply;
    if (!rig->protocol->oracle->serving->answer(pnl_judge_model(rig->judge), &fitting)) {
        return;
    }
    struct pnl_wire wire = {.header = (uint16_t)(fitting.bytes[0] << 8)};
    if (pnl_command_tail(fitting.command)) {
        fitting.bytes[fitting.body_offset + fitting.body_length - 1] ^= fuzz_byte(input);
    }
    pnl_codec_encode(rig->protocol->codec, &wire, PNL_HOST, pnl_message_body(&fitting),
                     fitting.body_length, &reply);
    send_bytes(rig, reply.bytes, reply.length);
    rig->now_us += 30 * PNL_MS;
}

static void query_state(struct rig *rig, uint8_t choice)
{
    struct pnl_buffer values = {0};
    struct pnl_query query = {choice % rig->protocol->state_key_count, 0, 1};
    query.index = choice / 32U % (rig->protocol->state_keys[query.key].last_index + 1);
    pnl_panel_state(rig->panel, query, rig->now_us, &values);
    pnl_buffer_free(&values);
}

static void compare_screens(struct rig *rig)
{
    struct pnl_image actual = {0};
    struct pnl_image expected = {0};
    if (pnl_panel_screen(rig->panel, rig->now_us, &actual) &&
        pnl_judge_screen(rig->judge, rig->now_us, &expected)) {
        for (size_t i = 0; i < pnl_pixel_count(&actual); i++) {
            fuzz_require(pnl_certainty_of(expected.pixels[i]) != PNL_EXACT ||
                             expected.pixels[i] == (actual.pixels[i] & PNL_RGB_MASK),
                         "an exact pixel is as the panel has it");
        }
    }
    pnl_image_free(&actual);
    pnl_image_free(&expected);
}

/* Values stay small, so that objects meet on one page, in RAM and on the screen. */
static void declare(struct rig *rig, uint8_t choice, struct fuzz_input *input)
{
    const struct pnl_record_table *table = rig->protocol->objects->table;
    struct pnl_object object;
    struct pnl_error ignored;
    pnl_object_init(&object, &table->records[choice % table->count]);
    for (const struct pnl_record_field *field = object.kind->fields + 1; field->width > 0;
         field++) {
        for (size_t i = 0; i < field->count; i++) {
            uint32_t value = fuzz_byte(input);
            if (value != 0) {
                pnl_object_store(&object, field, i,
                                 value >= 0xF0 ? value << 8 | fuzz_byte(input) : value - 1);
            }
        }
    }
    rig->protocol->oracle->declare(pnl_judge_model(rig->judge), &object, rig->now_us, &ignored);
    pnl_panel_declare(rig->panel, &object, rig->now_us, &ignored);
}

static void act(struct rig *rig, struct fuzz_input *input)
{
    const struct pnl_codec *codec = rig->protocol->codec;
    size_t action = fuzz_byte(input) % (FIRST_COMMAND + codec->command_count);
    if (action >= FIRST_COMMAND) {
        const struct pnl_command *command = &codec->commands[action - FIRST_COMMAND];
        if (command->sender == PNL_HOST && command->opcode_kind == PNL_HAS_OPCODE) {
            send_command(rig, command, input);
        } else if (command->reply) {
            serve(rig, input);
        } else {
            rig->now_us += 250 * PNL_MS;
        }
        return;
    }
    uint8_t amount = fuzz_byte(input);
    if (action == SEND_RAW) {
        size_t length = amount < input->length ? amount : input->length;
        send_bytes(rig, input->bytes, length);
        *input = (struct fuzz_input){input->bytes + length, input->length - length};
    } else if (action == WAIT) {
        rig->now_us += (amount & 15) * (PNL_MS << 2 * (amount >> 4));
    } else if (action == PRESS) {
        pnl_judge_touched(rig->judge, true, rig->now_us);
        pnl_panel_press(rig->panel, (uint16_t)(2 * amount), (uint16_t)(2 * fuzz_byte(input)),
                        rig->now_us);
    } else if (action == RELEASE) {
        pnl_judge_touched(rig->judge, false, rig->now_us);
        pnl_panel_release(rig->panel, rig->now_us);
    } else if (action == KEY && rig->protocol->key_count > 0) {
        pnl_panel_key(rig->panel, amount % rig->protocol->key_count, rig->now_us);
    } else if (action == COMPARE_SCREENS) {
        compare_screens(rig);
    } else if (action == DECLARE && rig->protocol->objects) {
        declare(rig, amount, input);
    } else {
        query_state(rig, amount);
    }
}

static const struct pnl_project *test_project(const struct pnl_protocol *protocol)
{
    static struct pnl_project projects[16];
    struct pnl_error error;
    size_t index = 0;
    while (pnl_protocol_at(index) != protocol) {
        index++;
    }
    if (!pnl_asset_find(protocol, PNL_TEST_PROJECT, &(size_t){0}, &error)) {
        return NULL;
    }
    fuzz_require(projects[index].name || pnl_project_built_in(&projects[index], protocol, &error),
                 "the test project loads");
    return &projects[index];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_judge_setup setup = {.findings = {take_finding, NULL}};
    fuzz_settings(&input, &setup.settings);
    setup.settings.project = fuzz_byte(&input) & 1 ? test_project(setup.settings.protocol) : NULL;
    struct rig rig = {setup.settings.protocol, pnl_panel_create(&setup.settings, setup.findings, 0),
                      pnl_judge_create(&setup), 0};
    while (rig.panel && rig.judge && input.length > 0) {
        act(&rig, &input);
        pnl_panel_advance(rig.panel, rig.now_us);
        hear_output(&rig);
    }
    if (rig.panel && rig.judge) {
        compare_screens(&rig);
    }
    pnl_panel_destroy(rig.panel);
    pnl_judge_destroy(rig.judge);
    return 0;
}
