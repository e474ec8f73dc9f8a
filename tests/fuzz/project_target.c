/*
 * This target damages the files of a test project. The project must be refused with an error that
 * names it, or else survive being linted, printed, touched and drawn.
 */
#include "tests/fuzz/target.h"

#include "conformance/notation/object.h"
#include "conformance/vectors/projects.h"
#include "oracles/panel.h"

#include <string.h>

/* Half of the edits go where a file has something other than zeros. */
static void damage(struct pnl_buffer *file, struct fuzz_input *input)
{
    uint8_t how = fuzz_byte(input);
    size_t at = (size_t)fuzz_byte(input) << 8 | fuzz_byte(input);
    uint8_t *bytes = file->data;
    at = file->length > 0 ? at % file->length : 0;
    for (size_t end = at + 4096; how & 1 && at + 1 < file->length && at < end && bytes[at] == 0;) {
        at++;
    }
    if (how >= 0xF8) {
        file->length = at;
    }
    for (size_t count = how >> 4 & 7; how < 0xF8 && at < file->length; count--) {
        bytes[at++] = fuzz_byte(input);
        if (count == 0) {
            break;
        }
    }
}

static void take_finding(void *context, const struct pnl_rule *rule, const char *text)
{
    fuzz_require(rule->id && strncmp(text, context, strlen(context)) == 0, text);
}

static void check_objects(const struct pnl_settings *settings)
{
    const struct pnl_object_support *support = settings->protocol->objects;
    struct pnl_objects objects = support->of(settings->project);
    fuzz_require(support->lint(settings, (struct pnl_lint_sink){take_finding, PNL_TEST_PROJECT}),
                 "the lint finishes");
    for (size_t i = 0; i < objects.count; i++) {
        const struct pnl_object *object = &objects.list[i];
        struct pnl_buffer text = {0};
        struct pnl_object again;
        struct pnl_error error;
        pnl_print_object(&text, support->table, object);
        fuzz_require(pnl_parse_object(support->table, text.data, &again, &error), error.text);
        for (const struct pnl_record_field *field = object->kind->fields; field->width > 0;
             field++) {
            size_t last = field->count - 1U;
            fuzz_require(pnl_object_load(object, field, last) ==
                             pnl_object_load(&again, field, last),
                         text.data);
        }
        pnl_buffer_free(&text);
    }
}

static void play(const struct pnl_settings *settings, uint8_t page, uint8_t x, uint8_t y)
{
    const struct pnl_protocol *protocol = settings->protocol;
    struct pnl_panel *panel = pnl_panel_create(settings, (struct pnl_finding_sink){0}, 0);
    struct pnl_image screen = {0};
    for (size_t key = 0; panel && key < protocol->state_key_count; key++) {
        if (protocol->state_keys[key].can_be_set && protocol->state_keys[key].last_index == 0) {
            pnl_panel_set(panel, key, 0, page % 16U, 0);
        }
    }
    if (panel) {
        pnl_panel_press(panel, (uint16_t)(2 * x), y, 0);
        pnl_panel_release(panel, PNL_SECOND);
        pnl_panel_screen(panel, 2 * PNL_SECOND, &screen);
    }
    pnl_image_free(&screen);
    pnl_panel_destroy(panel);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    struct pnl_project project = {0};
    struct pnl_error error = {""};
    fuzz_settings(&input, &settings);
    uint8_t choices[] = {fuzz_byte(&input), 0, 0};
    choices[1] = fuzz_byte(&input);
    choices[2] = fuzz_byte(&input);
    fuzz_require(pnl_project_add_built_in(&project, settings.protocol, &error), error.text);
    while (input.length > 0 && pnl_project_count(&project) > 0) {
        struct pnl_project_file *files = project.files.data;
        damage(&files[fuzz_byte(&input) % pnl_project_count(&project)].contents, &input);
    }
    if (settings.protocol->prepare_project(&project, &error)) {
        settings.project = &project;
        if (settings.protocol->adopt_project) {
            settings.protocol->adopt_project(&settings);
            check_objects(&settings);
        }
        play(&settings, choices[0], choices[1], choices[2]);
    } else {
        fuzz_require(strncmp(error.text, PNL_TEST_PROJECT, strlen(PNL_TEST_PROJECT)) == 0,
                     error.text);
    }
    pnl_project_free(&project);
    return 0;
}
