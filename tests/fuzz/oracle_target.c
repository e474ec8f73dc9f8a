/*
 * This target drives a simulator with commands, noise, time and touches, while the judge follows
 * the traffic. Everything that the simulator sends must decode. The judge must never find a
 * documented rule broken, as that would be a false fail. Each pixel that the judge calls exact must
 * match.
 */
#include "tests/fuzz/inputs.h"

#include "conformance/judge/judge.h"
#include "conformance/notation/print.h"
#include "conformance/vectors/projects.h"
#include "emulator/faults/faults.h"
#include "fuzz/sequence.h"
#include "oracles/core.h"
#include "oracles/panel.h"

#include <string.h>

enum { TOUCH_RANGE = 512, MOST_REPLY_WAITS = 32 };
enum { SMALL_WIDTH = 40, SMALL_HEIGHT = 30, SMALL_KIB = 16 };

struct rig {
    const struct pnl_protocol *protocol;
    struct pnl_panel *panel;
    const struct pnl_core *core; /* of the panel's model; NULL if a fault is planted */
    struct pnl_judge *judge;
    int64_t now_us;
    int64_t due_us; /* when the panel will next act by itself */
    size_t checked; /* how many bytes of its output have been decoded */
    size_t relayed;
};

/* create_model and take_request wrap the oracle, and have no context argument. */
static struct rig *current;

static bool is_tracing(void)
{
    static int is_asked = -1;
    is_asked = is_asked < 0 ? getenv("PANELCHECK_FUZZ_TRACE") != NULL : is_asked;
    return is_asked;
}

static void trace(const struct rig *rig, const char *what, const uint8_t *bytes, size_t length)
{
    if (is_tracing()) {
        struct pnl_buffer hex = {0};
        pnl_buffer_hex(&hex, bytes, length);
        fprintf(stderr, "%s %s  # at %lld us\n", what, pnl_buffer_text(&hex),
                (long long)rig->now_us);
        pnl_buffer_free(&hex);
    }
}

static void trace_settings(const struct pnl_settings *settings)
{
    struct pnl_buffer text = {0};
    for (size_t i = 0; i < pnl_setting_count(settings->protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(settings->protocol, i);
        if (settings->values[i] != setting->initial) {
            pnl_buffer_printf(&text, " %s=", setting->name);
            pnl_setting_print(&text, setting, settings->values[i]);
        }
    }
    fprintf(stderr, "# %s%s%s\n", settings->protocol->name, pnl_buffer_text(&text),
            settings->project ? ", with its test project" : "");
    pnl_buffer_free(&text);
}

static void take_finding(void *context, const struct pnl_finding *finding)
{
    (void)context;
    fuzz_require(finding->offset == PNL_NO_OFFSET || finding->offset < finding->message->length,
                 "a finding points into its message");
    fuzz_require(finding->rule->binds == PNL_HOST || finding->rule->evidence != PNL_DOCUMENTED,
                 finding->text);
}

/* Decodes what the panel has sent since the last call. `request` is what it answers, or NULL. */
static void check_output(struct rig *rig, const struct pnl_message *request)
{
    if (!rig->core) {
        return;
    }
    const struct pnl_buffer *output = pnl_panel_output(rig->panel);
    /* Bytes that a project makes the panel relay need not be messages, so skip them. */
    rig->checked = rig->core->relayed == rig->relayed ? rig->checked : output->length;
    rig->relayed = rig->core->relayed;
    struct pnl_scan scan = {pnl_panel_link_settings(rig->panel), PNL_PANEL, PNL_END_OF_INPUT,
                            .awaited = request};
    for (struct pnl_message message; rig->checked < output->length;
         rig->checked += message.length) {
        pnl_codec_scan(rig->protocol->codec, &scan, (const uint8_t *)output->data + rig->checked,
                       output->length - rig->checked, &message);
        if (message.damage != PNL_INTACT) {
            struct pnl_buffer text = {0};
            pnl_buffer_printf(&text, "what the oracle emits does not decode: ");
            pnl_print_line(&text, rig->protocol->codec, &message);
            fuzz_require(false, pnl_buffer_text(&text));
        }
        scan.open =
            (struct pnl_open_command){message.owed > 0 ? message.command : NULL, message.owed};
    }
    fuzz_require(scan.open.owed == 0, "the oracle emits whole messages");
}

static void *create_model(const struct pnl_oracle_setup *setup)
{
    void *model = current->protocol->oracle->create(setup);
    current->core = model;
    return model;
}

/* Replies are checked here, where their request is certain. The judge may have lost track of it. */
static enum pnl_due take_request(void *model, const struct pnl_message *message,
                                 struct pnl_span arrival)
{
    enum pnl_due due = current->protocol->oracle->request(model, message, arrival);
    /* A manual may say that a command is answered without giving the format. */
    if (due == PNL_ANYTHING_MAY_COME && message->damage == PNL_INTACT && !message->command->reply) {
        current->checked = pnl_panel_output(current->panel)->length;
    }
    check_output(current, message);
    return due;
}

static void hear_output(struct rig *rig)
{
    struct pnl_buffer *output = pnl_panel_output(rig->panel);
    if (rig->protocol->oracle->serving) {
        rig->protocol->oracle->serving->quiet(pnl_judge_model(rig->judge), rig->now_us);
    }
    if (output->length > 0) {
        trace(rig, "<", output->data, output->length);
        check_output(rig, NULL);
        pnl_judge_panel(rig->judge, output->data, output->length, rig->now_us);
        pnl_buffer_clear(output);
        rig->checked = 0;
    }
}

static void catch_up(struct rig *rig)
{
    rig->due_us = pnl_panel_advance(rig->panel, rig->now_us);
    hear_output(rig);
    /* The line is idle after whatever came during the wait. */
    if (rig->protocol->codec->medium == PNL_STREAM) {
        pnl_judge_idle(rig->judge, rig->now_us);
    }
}

/*
 * Lets time pass until a delayed reply comes, as a host would. pnl_panel_finish alone would send it
 * early, and the judge would then assume that a MIS-E's FIFO is empty while it is still full.
 */
static void await_reply(struct rig *rig)
{
    for (size_t i = 0; rig->protocol->oracle->finish && i < MOST_REPLY_WAITS; i++) {
        int64_t due_us = pnl_panel_advance(rig->panel, rig->now_us);
        if (due_us == PNL_NEVER || !pnl_judge_awaits_reply(rig->judge) ||
            pnl_panel_output(rig->panel)->length > 0) {
            return;
        }
        rig->now_us = pnl_later(rig->now_us, due_us);
    }
}

static void send_bytes(struct rig *rig, const uint8_t *bytes, size_t length)
{
    rig->now_us += rig->protocol->codec->medium == PNL_RTU ? 2 * PNL_MS : 0;
    trace(rig, ">", bytes, length);
    pnl_judge_host(rig->judge, bytes, length, pnl_instant(rig->now_us), 0);
    pnl_panel_receive(rig->panel, (struct pnl_input){bytes, length, PNL_MORE_MAY_COME},
                      pnl_instant(rig->now_us));
    await_reply(rig);
    pnl_panel_finish(rig->panel);
    hear_output(rig);
    pnl_judge_give_up(rig->judge, rig->now_us);
}

static void send_step(struct rig *rig, const struct pnl_fuzz_step *step)
{
    struct pnl_message message;
    if (pnl_fuzz_step_render(step, rig->protocol->codec, pnl_panel_link_settings(rig->panel),
                             &message)) {
        size_t piece = step->piece_length > 0 ? step->piece_length : message.length;
        for (size_t at = 0; at < message.length; at += piece) {
            send_bytes(rig, message.bytes + at,
                       piece < message.length - at ? piece : message.length - at);
        }
    }
}

/* Answers the panel's last request, perhaps with other data. */
static void serve(struct rig *rig, uint8_t flipped)
{
    struct pnl_message correct;
    struct pnl_message reply;
    if (!rig->protocol->oracle->serving->answer(pnl_judge_model(rig->judge), &correct)) {
        return;
    }
    struct pnl_link_settings link_settings = {.header = (uint16_t)(correct.bytes[0] << 8)};
    if (pnl_command_tail(correct.command)) {
        correct.bytes[correct.body_offset + correct.body_length - 1] ^= flipped;
    }
    pnl_codec_encode(rig->protocol->codec, &link_settings, PNL_HOST, pnl_message_body(&correct),
                     correct.body_length, &reply);
    send_bytes(rig, reply.bytes, reply.length);
    rig->now_us += 30 * PNL_MS;
}

static struct pnl_query take_query(const struct pnl_protocol *protocol, struct fuzz_input *input)
{
    struct pnl_query query = {fuzz_byte(input) % protocol->state_key_count, .count = 1};
    query.index = fuzz_value(input, 2) % (protocol->state_keys[query.key].last_index + 1);
    return query;
}

static void query_state(struct rig *rig, struct fuzz_input *input)
{
    struct pnl_buffer found = {0};
    struct pnl_query query = take_query(rig->protocol, input);
    uint32_t most = pnl_width_mask(rig->protocol->state_keys[query.key].width);
    pnl_panel_state(rig->panel, query, rig->now_us, &found);
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&found, uint32_t); i++) {
        fuzz_require(((const uint32_t *)found.data)[i] <= most, "a state fits its width");
    }
    pnl_buffer_free(&found);
}

static void set_state(struct rig *rig, struct fuzz_input *input)
{
    struct pnl_query query = take_query(rig->protocol, input);
    const struct pnl_state_key *key = &rig->protocol->state_keys[query.key];
    for (; key->can_be_set && input->length > 0 && query.index <= key->last_index; query.index++) {
        uint32_t value = fuzz_value(input, key->width);
        rig->protocol->oracle->set(pnl_judge_model(rig->judge), query.key, query.index, value,
                                   rig->now_us);
        pnl_panel_set(rig->panel, query.key, query.index, value, rig->now_us);
    }
}

static void compare_screens(struct rig *rig)
{
    struct pnl_image actual = {0};
    struct pnl_image expected = {0};
    if (pnl_panel_screen(rig->panel, rig->now_us, &actual) &&
        pnl_judge_screen(rig->judge, rig->now_us, &expected)) {
        fuzz_require(fuzz_exact_pixels_agree(&expected, &actual),
                     "an exact pixel is as the panel has it");
    }
    pnl_image_free(&actual);
    pnl_image_free(&expected);
}

/*
 * Declares an object. Most values are small, so that objects overlap on a page, in RAM and on the
 * screen.
 */
static void declare(struct rig *rig, struct fuzz_input *input)
{
    const struct pnl_record_table *table = rig->protocol->objects->table;
    struct pnl_object object;
    struct pnl_error ignored;
    pnl_object_init(&object, &table->records[fuzz_byte(input) % table->count]);
    for (const struct pnl_record_field *field = object.kind->fields; field->width > 0; field++) {
        for (size_t i = 0; i < field->count && input->length > 0; i++) {
            uint32_t code = fuzz_byte(input);
            if (code != 0) {
                pnl_object_store(&object, field, i,
                                 code >= FUZZ_FULL_VALUE ? fuzz_value(input, field->width)
                                                         : code - 1);
            }
        }
    }
    rig->protocol->oracle->declare(pnl_judge_model(rig->judge), &object, rig->now_us, &ignored);
    pnl_panel_declare(rig->panel, &object, rig->now_us, &ignored);
}

static void run_custom_step(struct rig *rig, const struct pnl_fuzz_step *step)
{
    const struct pnl_protocol *protocol = rig->protocol;
    struct fuzz_input input = {step->bytes, step->length};
    static const char *const names[FUZZ_ACTIONS] = {"# press",     "# release", "# key",
                                                    "# query",     "# set",     "# declare",
                                                    "# long wait", "# answer",  "# screen"};
    enum fuzz_action action = step->detail % FUZZ_ACTIONS;
    trace(rig, names[action], step->bytes, step->length);
    if (action == FUZZ_PRESS) {
        uint16_t x = (uint16_t)(fuzz_value(&input, 2) % TOUCH_RANGE);
        uint16_t y = (uint16_t)(fuzz_value(&input, 2) % TOUCH_RANGE);
        pnl_judge_touched(rig->judge, true, rig->now_us);
        pnl_panel_press(rig->panel, x, y, rig->now_us);
    } else if (action == FUZZ_RELEASE) {
        pnl_judge_touched(rig->judge, false, rig->now_us);
        pnl_panel_release(rig->panel, rig->now_us);
    } else if (action == FUZZ_KEY && protocol->key_count > 0) {
        pnl_panel_key(rig->panel, fuzz_byte(&input) % protocol->key_count, rig->now_us);
    } else if (action == FUZZ_SET) {
        set_state(rig, &input);
    } else if (action == FUZZ_DECLARE && protocol->objects) {
        declare(rig, &input);
    } else if (action == FUZZ_LONG_WAIT) {
        uint8_t amount = fuzz_byte(&input);
        rig->now_us += (amount & 15) * (PNL_MS << 2 * (amount >> 4));
    } else if (action == FUZZ_ANSWER && protocol->oracle->serving) {
        serve(rig, fuzz_byte(&input));
    } else if (action == FUZZ_CHECK_SCREEN) {
        compare_screens(rig);
    } else {
        query_state(rig, &input);
    }
}

static void run_step(struct rig *rig, const struct pnl_fuzz_step *step)
{
    if (step->kind == PNL_FUZZ_WAIT) {
        rig->now_us += step->detail * PNL_WAIT_STEP_US;
    } else if (step->kind == PNL_FUZZ_AWAIT) {
        rig->now_us = rig->due_us < PNL_NEVER ? pnl_later(rig->now_us, rig->due_us) : rig->now_us;
    } else if (step->kind == PNL_FUZZ_SCREEN) {
        compare_screens(rig);
    } else if (step->kind == PNL_FUZZ_CUSTOM) {
        run_custom_step(rig, step);
    } else {
        send_step(rig, step);
    }
    catch_up(rig);
}

static const struct pnl_project *test_project(size_t index)
{
    static struct pnl_project projects[FUZZ_MOST_PROTOCOLS];
    const struct pnl_protocol *protocol = pnl_protocol_at(index);
    struct pnl_project *project = &projects[index];
    struct pnl_error error;
    if (!project->name) {
        project->name = PNL_TEST_PROJECT;
        fuzz_require(!pnl_asset_find(protocol, PNL_TEST_PROJECT, &(size_t){0}, &error) ||
                         pnl_project_built_in(project, protocol, &error),
                     "the test project loads");
    }
    return pnl_project_count(project) > 0 ? project : NULL;
}

/* On a small panel, drawing often crosses the edge of the screen, and a few writes fill a memory.
 */
static void make_small(struct pnl_settings *settings)
{
    settings->values[PNL_SET_WIDTH] = SMALL_WIDTH;
    settings->values[PNL_SET_HEIGHT] = SMALL_HEIGHT;
    for (size_t i = 0; i < settings->protocol->setting_count; i++) {
        if (strstr(settings->protocol->settings[i].name, "_kib")) {
            settings->values[PNL_COMMON_SETTINGS + i] = SMALL_KIB;
        }
    }
}

/*
 * Sets one numeric setting to a small value, so that timeouts expire and queues and memories fill.
 * Settings with no upper limit are random seeds, and stay as they are.
 */
static void choose_number(struct pnl_settings *settings, struct fuzz_input *input)
{
    size_t index = fuzz_byte(input);
    uint32_t value = fuzz_byte(input);
    if (index == PNL_SET_WIDTH || index == PNL_SET_HEIGHT || index == PNL_SET_GAP_MS ||
        (index >= PNL_COMMON_SETTINGS && index < pnl_setting_count(settings->protocol))) {
        const struct pnl_setting *setting = pnl_setting_at(settings->protocol, index);
        if (value >= setting->least && value <= setting->most && setting->most < UINT32_MAX &&
            !setting->choices[0] && !setting->can_contradict_manual) {
            settings->values[index] = value;
        }
    }
}

/* bench/faults plants a catalogued fault, to count the runs that this target takes to find it. */
static const struct pnl_fault_hook *planted_fault(const struct pnl_protocol *protocol)
{
    const char *name = getenv("PANELCHECK_FUZZ_FAULT");
    if (!name) {
        return NULL;
    }
    struct pnl_error error;
    const struct pnl_fault *fault = pnl_fault_find(protocol, name, &error);
    fuzz_require(fault != NULL, error.text);
    return &fault->hook;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct pnl_sequence sequence;
    struct fuzz_input input = {data, size};
    struct rig rig = {.due_us = PNL_NEVER};
    struct pnl_judge_setup setup = {.findings = {take_finding, NULL}};
    fuzz_settings(&input, &setup.settings);
    uint8_t flags = fuzz_byte(&input);
    if (flags & FUZZ_SMALL_PANEL) {
        make_small(&setup.settings);
    }
    if (flags & FUZZ_WITH_PROJECT) {
        setup.settings.project = test_project(fuzz_protocol_index(data[0]));
    }
    choose_number(&setup.settings, &input);
    if (is_tracing()) {
        trace_settings(&setup.settings);
    }
    rig.protocol = setup.settings.protocol;
    struct pnl_oracle tapped_oracle = *rig.protocol->oracle;
    struct pnl_protocol tapped = *rig.protocol;
    struct pnl_settings settings = setup.settings;
    tapped_oracle.create = create_model;
    tapped_oracle.request = take_request;
    tapped.oracle = &tapped_oracle;
    settings.fault = planted_fault(rig.protocol);
    settings.protocol = settings.fault ? rig.protocol : &tapped;
    current = &rig;
    rig.panel = pnl_panel_create(&settings, setup.findings, 0);
    rig.judge = pnl_judge_create(&setup);
    fuzz_require((rig.core || settings.fault) && rig.panel && rig.judge,
                 "there is memory for a panel");
    pnl_sequence_unpack(&sequence, rig.protocol->codec, input.bytes, input.length);
    /*
     * Let the panel finish starting, as `run` does. The chosen setting may delay that by up to 255
     * ms.
     */
    rig.now_us = (UINT8_MAX + 1) * PNL_MS;
    catch_up(&rig);
    for (size_t i = 0; i < pnl_sequence_count(&sequence); i++) {
        run_step(&rig, pnl_sequence_step(&sequence, i));
    }
    compare_screens(&rig);
    pnl_panel_destroy(rig.panel);
    pnl_judge_destroy(rig.judge);
    current = NULL;
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    return fuzz_mutate_sequence(data, size, capacity, seed, FUZZ_ORACLE_HEAD);
}
