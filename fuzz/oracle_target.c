/*
 * Drives an acting oracle with commands, noise, time and touches, and lets the judge watch. The
 * judge must never hold a documented rule against it: that would be a false fail.
 */
#include "fuzz/target.h"

#include "conformance/judge.h"
#include "oracles/panel.h"

enum action { SEND_RAW, WAIT, PRESS, RELEASE, QUERY_STATE, FIRST_COMMAND };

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

static void send_bytes(struct rig *rig, const uint8_t *bytes, size_t length)
{
    struct pnl_buffer *output = pnl_panel_output(rig->panel);
    pnl_judge_host(rig->judge, bytes, length, pnl_instant(rig->now_us), 0);
    pnl_panel_receive(rig->panel, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                      pnl_instant(rig->now_us));
    pnl_judge_panel(rig->judge, output->data, output->length, rig->now_us);
    pnl_buffer_clear(output);
    pnl_judge_give_up(rig->judge, rig->now_us);
}

static void send_command(struct rig *rig, const struct pnl_command *command,
                         struct fuzz_input *input)
{
    uint8_t body[PNL_MAX_MESSAGE] = {command->opcode};
    size_t length = 1;
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        size_t items = field->kind == PNL_FIELD_LIST ? 1 + fuzz_byte(input) % 16U : 1;
        for (size_t j = 0; j < items * field->width; j++) {
            body[length++] = fuzz_byte(input);
        }
    }
    struct pnl_message message;
    if (pnl_codec_encode(rig->protocol->codec, pnl_panel_wire(rig->panel), PNL_HOST, body, length,
                         &message)) {
        send_bytes(rig, message.bytes, message.length);
    }
}

static void act(struct rig *rig, struct fuzz_input *input)
{
    const struct pnl_codec *codec = rig->protocol->codec;
    size_t action = fuzz_byte(input) % (FIRST_COMMAND + codec->command_count);
    if (action >= FIRST_COMMAND) {
        const struct pnl_command *command = &codec->commands[action - FIRST_COMMAND];
        if (command->sender == PNL_HOST) {
            send_command(rig, command, input);
        } else {
            rig->now_us += 250 * PNL_MS;
        }
        return;
    }
    uint8_t amount = fuzz_byte(input);
    struct pnl_buffer values = {0};
    if (action == SEND_RAW) {
        size_t length = amount < input->length ? amount : input->length;
        send_bytes(rig, input->bytes, length);
        *input = (struct fuzz_input){input->bytes + length, input->length - length};
    } else if (action == WAIT) {
        rig->now_us += (amount & 15) * (PNL_MS << 2 * (amount >> 4));
    } else if (action == PRESS) {
        pnl_panel_press(rig->panel, amount, amount, rig->now_us);
    } else if (action == RELEASE) {
        pnl_panel_release(rig->panel, rig->now_us);
    } else {
        pnl_panel_state(rig->panel, amount % rig->protocol->state_key_count, rig->now_us, &values);
        pnl_buffer_free(&values);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_judge_setup setup = {.findings = {take_finding, NULL}};
    fuzz_settings(&input, &setup.settings);
    struct rig rig = {setup.settings.protocol, pnl_panel_create(&setup.settings, setup.findings, 0),
                      pnl_judge_create(&setup), 0};
    while (rig.panel && rig.judge && input.length > 0) {
        act(&rig, &input);
    }
    pnl_panel_destroy(rig.panel);
    pnl_judge_destroy(rig.judge);
    return 0;
}
