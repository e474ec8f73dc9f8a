/* This tool writes libFuzzer seeds, FOLDER/TARGET/PROTOCOL.NUMBER, from the built-in cases and
 * files. */
#include "tests/fuzz/inputs.h"

#include "captures/pcap_formats.h"
#include "conformance/links/bridge.h"
#include "conformance/notation/pattern.h"
#include "fuzz/sequence.h"
#include "oracles/i2c.h"
#include "support/embedded.h"
#include "support/text.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

/* Most cases look alike to a text parser, so only one in TEXT_STRIDE becomes a seed for it. */
enum { LONGEST_SEED = 4096, TEXT_STRIDE = 4 };

struct writer {
    const char *folder;
    struct pnl_settings settings;
    struct pnl_buffer seed;
    size_t count;
};

static void add_byte(struct writer *writer, size_t byte)
{
    pnl_buffer_add(&writer->seed, &(uint8_t){(uint8_t)byte}, 1);
}

static void begin(struct writer *writer)
{
    fuzz_add_settings(&writer->seed, &writer->settings);
}

static void save(struct writer *writer, const char *target)
{
    struct pnl_error path;
    pnl_error_set(&path, "%s/%s", writer->folder, target);
    fuzz_require(mkdir(path.text, 0777) == 0 || errno == EEXIST, path.text);
    pnl_error_set(&path, "%s/%s/%s.%zu", writer->folder, target, writer->settings.protocol->name,
                  writer->count++);
    size_t length = writer->seed.length < LONGEST_SEED ? writer->seed.length : LONGEST_SEED;
    FILE *file = fopen(path.text, "wbe");
    fuzz_require(file && fwrite(writer->seed.data, 1, length, file) == length && fclose(file) == 0,
                 path.text);
    pnl_buffer_clear(&writer->seed);
}

static void save_sequence(struct writer *writer, const char *target, struct pnl_sequence *sequence)
{
    uint8_t packed[LONGEST_SEED];
    pnl_buffer_add(&writer->seed, packed,
                   pnl_sequence_pack(sequence, packed, sizeof packed - writer->seed.length));
    pnl_sequence_free(sequence);
    save(writer, target);
}

static void put(struct pnl_fuzz_step *step, size_t width, size_t value)
{
    if (step->length + width <= PNL_MAX_STEP_BYTES) {
        pnl_store(step->bytes + step->length, width, (uint32_t)value);
        step->length += (uint8_t)width;
    }
}

static void put_object(struct pnl_fuzz_step *step, const struct pnl_record_table *table,
                       const struct pnl_object *object)
{
    put(step, 1, (size_t)(object->kind - table->records));
    for (const struct pnl_record_field *field = object->kind->fields; field->width > 0; field++) {
        for (size_t i = 0; i < field->count; i++) {
            uint32_t value = pnl_object_load(object, field, i);
            bool is_small = value < FUZZ_FULL_VALUE - 1;
            put(step, 1, is_small ? value + 1 : FUZZ_FULL_VALUE);
            put(step, is_small ? 0 : field->width, value);
        }
    }
}

static void add_touch_input(struct pnl_sequence *sequence, const struct pnl_step *step)
{
    struct pnl_fuzz_step press = {PNL_FUZZ_CUSTOM, .detail = FUZZ_PRESS};
    put(&press, 2, (size_t)step->point.x);
    put(&press, 2, (size_t)step->point.y);
    if (step->kind != PNL_STEP_RELEASE) {
        pnl_sequence_add(sequence, &press);
    }
    if (step->kind == PNL_STEP_TOUCH) {
        pnl_sequence_add(sequence, &(struct pnl_fuzz_step){
                                       PNL_FUZZ_WAIT, .detail = PNL_TAP_US / PNL_WAIT_STEP_US});
    }
    if (step->kind != PNL_STEP_PRESS) {
        pnl_sequence_add(sequence,
                         &(struct pnl_fuzz_step){PNL_FUZZ_CUSTOM, .detail = FUZZ_RELEASE});
    }
}

static void add_sent(struct pnl_sequence *sequence, const struct pnl_step *step,
                     const struct pnl_settings *settings)
{
    pnl_sequence_from_case(sequence, &(struct pnl_case){.steps = step, .step_count = 1}, settings);
}

static void add_for_oracle(struct pnl_sequence *sequence, const struct pnl_step *step,
                           const struct pnl_settings *settings)
{
    const struct pnl_protocol *protocol = settings->protocol;
    struct pnl_fuzz_step action = {PNL_FUZZ_CUSTOM, .detail = FUZZ_CHECK_SCREEN};
    if (step->kind == PNL_STEP_TOUCH || step->kind == PNL_STEP_PRESS ||
        step->kind == PNL_STEP_RELEASE) {
        add_touch_input(sequence, step);
        return;
    }
    if (step->kind == PNL_STEP_KEY) {
        action.detail = FUZZ_KEY;
        put(&action, 1, step->key);
    } else if (step->kind == PNL_STEP_STATE || step->kind == PNL_STEP_SET) {
        action.detail = step->kind == PNL_STEP_SET ? FUZZ_SET : FUZZ_QUERY;
        put(&action, 1, step->query.key);
        put(&action, 2, step->query.index);
        for (size_t i = 0; step->kind == PNL_STEP_SET && i < step->message->count; i++) {
            put(&action, protocol->state_keys[step->query.key].width,
                step->message->cells[i].value);
        }
    } else if (step->kind == PNL_STEP_OBJECT) {
        action.detail = FUZZ_DECLARE;
        put_object(&action, protocol->objects->table, step->object);
    } else if (step->kind == PNL_STEP_EXPECT && protocol->oracle->serving) {
        action.kind = PNL_FUZZ_AWAIT;
    } else if (step->kind != PNL_STEP_SCREEN || step[-1].kind == PNL_STEP_SCREEN) {
        add_sent(sequence, step, settings);
        return;
    }
    pnl_sequence_add(sequence, &action);
}

static void write_for_oracle(struct writer *writer, const struct pnl_case *test)
{
    struct pnl_sequence sequence = {0};
    for (size_t i = 0; i < test->step_count; i++) {
        if (i > 0 || test->steps[i].kind != PNL_STEP_SCREEN) {
            add_for_oracle(&sequence, &test->steps[i], &writer->settings);
        }
    }
    begin(writer);
    add_byte(writer, test->assets != 0 ? FUZZ_WITH_PROJECT : 0);
    add_byte(writer, 0);
    add_byte(writer, 0);
    save_sequence(writer, "oracle", &sequence);
}

/* Returns false for a step with no message. Wildcards are rendered as zeros. */
static bool render(struct pnl_pattern *pattern, const struct pnl_step *step,
                   const struct pnl_settings *settings)
{
    struct pnl_link_settings link_settings = settings->protocol->link_settings(settings);
    struct pnl_error ignored;
    return (step->kind == PNL_STEP_SEND || step->kind == PNL_STEP_EXPECT) &&
           pnl_pattern_make(pattern, step->message, settings->protocol->codec, &link_settings,
                            step->kind == PNL_STEP_SEND ? PNL_HOST : PNL_PANEL, NULL, &ignored);
}

static void write_for_codec(struct writer *writer, const struct pnl_case *test, size_t flags)
{
    struct pnl_sequence sequence = {0};
    for (const struct pnl_step *step = test->steps; step < test->steps + test->step_count; step++) {
        struct pnl_pattern pattern;
        struct pnl_fuzz_step reply;
        if (step->kind == PNL_STEP_SEND) {
            add_sent(&sequence, step, &writer->settings);
        } else if (flags & FUZZ_FROM_PANEL && render(&pattern, step, &writer->settings) &&
                   pnl_fuzz_step_of_bytes(&reply, pattern.bytes, pattern.length)) {
            pnl_sequence_add(&sequence, &reply);
        }
    }
    begin(writer);
    add_byte(writer, flags);
    add_byte(writer, writer->count % 32);
    save_sequence(writer, "codec", &sequence);
}

/* Hazardous cases are the best seeds for the hazard guard, because one mutation may turn them into
 * something that it wrongly lets through. */
static void write_for_guard(struct writer *writer, const struct pnl_case *test)
{
    struct pnl_sequence sequence = {0};
    pnl_sequence_from_case(&sequence, test, &writer->settings);
    begin(writer);
    save_sequence(writer, "guard", &sequence);
}

/* Writes what the case sends, and reads as much as it expects. */
static void write_for_bridge(struct writer *writer, const struct pnl_case *test)
{
    begin(writer);
    add_byte(writer, 0);
    add_byte(writer, writer->settings.values[PNL_SET_QUEUE]);
    for (const struct pnl_step *step = test->steps; step < test->steps + test->step_count; step++) {
        struct pnl_pattern pattern;
        bool is_read = step->kind == PNL_STEP_EXPECT;
        if (render(&pattern, step, &writer->settings)) {
            add_byte(writer, PNL_BRIDGE_START);
            add_byte(writer, writer->settings.values[PNL_SET_ADDRESS] << 1 | is_read);
            add_byte(writer, pattern.length);
            pnl_buffer_add(&writer->seed, pattern.bytes, is_read ? 0 : pattern.length);
            add_byte(writer, PNL_BRIDGE_STOP);
        }
    }
    save(writer, "bridge");
}

static void begin_text(struct writer *writer, enum fuzz_parser parser)
{
    begin(writer);
    add_byte(writer, parser);
}

static void write_hex_log(struct writer *writer, const struct pnl_case *test)
{
    begin_text(writer, FUZZ_HEX_LOG);
    for (const struct pnl_step *step = test->steps; step < test->steps + test->step_count; step++) {
        struct pnl_pattern pattern;
        if (render(&pattern, step, &writer->settings)) {
            pnl_buffer_printf(&writer->seed, step->kind == PNL_STEP_SEND ? "\n> " : "\n< ");
            pnl_buffer_hex(&writer->seed, pattern.bytes, pattern.length);
        }
    }
    save(writer, "text");
}

static void add_packet(struct writer *writer, size_t index, bool is_read,
                       const struct pnl_pattern *pattern)
{
    bool is_i2c = writer->settings.protocol->codec->medium == PNL_I2C;
    uint8_t header[PNL_RTAC_HEADER] = {0};
    size_t header_length = is_i2c ? PNL_I2C_HEADER : PNL_RTAC_HEADER;
    uint32_t length = (uint32_t)(header_length + pattern->length);
    header[is_i2c ? PNL_I2C_ADDRESS_AT : PNL_RTAC_EVENT_AT] =
        (uint8_t)((is_i2c ? writer->settings.values[PNL_SET_ADDRESS] << 1 : PNL_RTAC_SENT) +
                  is_read);
    pnl_buffer_add(&writer->seed, (uint32_t[]){(uint32_t)index, 0, length, length},
                   4 * sizeof length);
    pnl_buffer_add(&writer->seed, header, header_length);
    pnl_buffer_add(&writer->seed, pattern->bytes, pattern->length);
}

static void write_capture(struct writer *writer, const struct pnl_case *test, size_t index)
{
    enum { AS_LOG, AS_PCAP, AS_TABLE } form = index % 3;
    uint32_t link = test->protocol->codec->medium == PNL_I2C ? PNL_I2C_LINK : PNL_RTAC_LINK;
    begin(writer);
    add_byte(writer, index / 3);
    if (form == AS_PCAP) {
        pnl_buffer_add(&writer->seed, (uint32_t[]){0xA1B2C3D4, 0x00040002, 0, 0, UINT16_MAX, link},
                       6 * sizeof link);
    }
    pnl_buffer_add_text(&writer->seed, form == AS_TABLE ? "name,type,start_time,data\n" : "");
    for (size_t i = 0; i < test->step_count; i++) {
        struct pnl_pattern pattern;
        bool is_read = test->steps[i].kind == PNL_STEP_EXPECT;
        if (!render(&pattern, &test->steps[i], &writer->settings)) {
            continue;
        }
        for (size_t j = 0; form == AS_TABLE && j < pattern.length; j++) {
            pnl_buffer_printf(&writer->seed, "%d,data,%zu.%03zu,0x%02X\n", is_read, i, j,
                              pattern.bytes[j]);
        }
        if (form == AS_LOG) {
            pnl_buffer_printf(&writer->seed, "\n[10:00:%02zu.5] %s: ", i % 60,
                              is_read ? "RX" : "TX");
            pnl_buffer_hex(&writer->seed, pattern.bytes, pattern.length);
        } else if (form == AS_PCAP) {
            add_packet(writer, i, is_read, &pattern);
        }
    }
    save(writer, "capture");
}

static void write_for_case(struct writer *writer, const struct pnl_case *test, size_t index)
{
    pnl_settings_init(&writer->settings, test->protocol);
    for (const struct pnl_need *need = test->needs; need; need = need->next) {
        writer->settings.values[need->setting] = need->values[0];
    }
    write_for_oracle(writer, test);
    write_for_guard(writer, test);
    write_capture(writer, test, index);
    write_for_codec(writer, test, index % 4);
    if (test->protocol->codec->medium == PNL_I2C) {
        write_for_bridge(writer, test);
    }
    if (index % TEXT_STRIDE == 0) {
        write_hex_log(writer, test);
    }
}

/* Turns a line of a vector into a line of a scenario. Most are the same in both, and `state`
 * becomes `show`. */
static void add_scenario_line(struct pnl_buffer *scenario, const char *line)
{
    static const char *const shared[] = {"> ",   "touch ", "press ", "release", "key ", "wait ",
                                         "set ", "state ", "pixel ", "object ", "ink ", "area "};
    for (size_t i = 0; i < PNL_COUNT(shared); i++) {
        if (strncmp(line, shared[i], strlen(shared[i])) == 0) {
            pnl_buffer_printf(scenario, "%s\n", line);
        }
    }
    if (strncmp(line, "state ", strlen("state ")) == 0) {
        line += strlen("state ");
        pnl_buffer_printf(scenario, "show %.*s\n", (int)strcspn(line, "="), line);
    }
}

/* Writes each case as a seed of its own, prefixed with the lines that precede the first case. */
static void write_for_vectors(struct writer *writer, char *text)
{
    struct pnl_buffer head = {0};
    struct pnl_buffer scenario = {0};
    struct pnl_buffer *vector = &head;
    size_t cases = 0;
    for (bool is_over = false; !is_over;) {
        char *line = pnl_next_line(&text);
        is_over = !line;
        if (is_over || strncmp(line, "case ", strlen("case ")) == 0) {
            if (cases++ % TEXT_STRIDE == 1) {
                save(writer, "vector");
                begin(writer);
                pnl_buffer_printf(&writer->seed, "within 1s\n%squit\n", pnl_buffer_text(&scenario));
                save(writer, "scenario");
            }
            pnl_buffer_clear(&scenario);
            pnl_buffer_clear(&writer->seed);
            vector = &writer->seed;
            pnl_buffer_add(vector, head.data, is_over ? 0 : head.length);
        }
        line = line ? pnl_trim(line) : NULL;
        if (line && *line != '#' && *line != '\0' && strncmp(line, "says ", strlen("says ")) != 0) {
            pnl_buffer_printf(vector, "%s\n", line);
            add_scenario_line(&scenario, line);
        }
    }
    pnl_buffer_free(&head);
    pnl_buffer_free(&scenario);
}

static void write_for_file(struct writer *writer, const struct pnl_embedded_file *file)
{
    struct pnl_buffer text = {0};
    struct pnl_image image;
    struct pnl_error ignored;
    pnl_buffer_add(&text, file->bytes, file->length);
    if (strstr(file->path, ".vec")) {
        write_for_vectors(writer, text.data);
    } else if (strstr(file->path, ".txt")) {
        for (size_t at = 0; at < text.length; at += LONGEST_SEED / 4) {
            const char *line = at == 0 ? text.data : strchr(pnl_buffer_text(&text) + at, '\n');
            begin_text(writer, FUZZ_PROJECT_TEXT);
            pnl_buffer_printf(&writer->seed, "%s", line ? line : "");
            save(writer, "text");
        }
    } else if (pnl_image_decode(&image, file->bytes, file->length, &ignored)) {
        pnl_image_free(&image);
        pnl_buffer_add(&writer->seed, file->bytes, file->length);
        save(writer, "image");
    }
    pnl_buffer_free(&text);
}

static void write_for_protocol(struct writer *writer, const struct pnl_case *test)
{
    const struct pnl_protocol *protocol = test->protocol;
    pnl_settings_init(&writer->settings, protocol);
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        if (strcmp(pnl_embedded_files[i].folder, protocol->name) == 0) {
            write_for_file(writer, &pnl_embedded_files[i]);
        }
    }
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        begin_text(writer, FUZZ_SETTING);
        pnl_buffer_printf(&writer->seed, "%s=", pnl_setting_at(protocol, i)->name);
        pnl_setting_print(&writer->seed, pnl_setting_at(protocol, i), writer->settings.values[i]);
        save(writer, "text");
    }
    begin_text(writer, FUZZ_BASELINE);
    pnl_buffer_printf(&writer->seed, "format 1\n%s %s # %s\n", protocol->name, test->id,
                      test->says);
    save(writer, "text");
    for (enum fuzz_parser parser = FUZZ_ENCODING; parser <= FUZZ_QUOTES; parser++) {
        begin_text(writer, parser);
        pnl_buffer_printf(&writer->seed, "\"%s\\x00\\n\"", protocol->title);
        save(writer, "text");
    }
    begin(writer);
    save(writer, "project");
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fprintf(stderr, "usage: make-seeds FOLDER\n");
        return EXIT_FAILURE;
    }
    struct writer writer = {.folder = argv[1]};
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        struct pnl_suite suite = {0};
        struct pnl_error error;
        fuzz_require(pnl_suite_add_built_in(&suite, pnl_protocol_at(i), &error), error.text);
        for (size_t j = 0; j < pnl_suite_count(&suite); j++) {
            write_for_case(&writer, pnl_suite_case(&suite, j), j);
        }
        write_for_protocol(&writer, pnl_suite_case(&suite, 0));
        pnl_suite_free(&suite);
    }
    pnl_buffer_free(&writer.seed);
    return EXIT_SUCCESS;
}
