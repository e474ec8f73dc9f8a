/*
 * This target checks the small text parsers. Each must refuse its input with a line or a cause, or
 * give a value that survives being written and read again.
 */
#include "tests/fuzz/inputs.h"

#include "captures/readers/capture.h"
#include "conformance/judge/baseline.h"
#include "conformance/links/traffic.h"
#include "conformance/notation/print.h"
#include "conformance/notation/quotes.h"
#include "oracles/panel.h"
#include "support/embedded.h"
#include "support/encoding.h"
#include "support/quotes.h"
#include "support/text.h"

#include <string.h>

#define NAME "input"

enum { PICTURE_WIDTH = 40, PICTURE_HEIGHT = 30 };

static struct fuzz_input input_of(const struct pnl_buffer *buffer)
{
    return (struct fuzz_input){(const uint8_t *)pnl_buffer_text(buffer), buffer->length};
}

/* Encodes text as Notepad saves "Unicode": UTF-16 with a byte order mark, and CR LF. */
static void save_as_on_windows(struct pnl_buffer *file, const struct pnl_buffer *text)
{
    struct pnl_buffer lines = {0};
    pnl_add_utf8(&lines, 0xFEFF);
    for (const char *at = text->data; *at; at++) {
        pnl_buffer_add(&lines, *at == '\n' ? "\r\n" : at, *at == '\n' ? 2 : 1);
    }
    fuzz_require(pnl_transcode("UTF-8", "UTF-16LE", lines.data, lines.length, file),
                 "decoded text is UTF-8");
    pnl_buffer_free(&lines);
}

static void check_encoding(struct pnl_settings *settings, struct pnl_buffer *text)
{
    struct pnl_buffer file = {0};
    struct pnl_buffer again = {0};
    struct pnl_error error;
    (void)settings;
    fuzz_require(strcspn(text->data, "\r") == text->length, "text has no zero and no CR");
    save_as_on_windows(&file, text);
    fuzz_require(pnl_decode_text(NAME, file.data, file.length, &again, &error), error.text);
    fuzz_require(fuzz_same_bytes(text, &again), "the encoding does not matter");
    pnl_buffer_free(&file);
    pnl_buffer_free(&again);
}

static void check_quotes(struct pnl_settings *settings, struct pnl_buffer *text)
{
    struct pnl_buffer bytes = {0};
    struct pnl_buffer printed = {0};
    struct pnl_buffer again = {0};
    struct pnl_error error = {""};
    const char *at = text->data;
    if (!pnl_starts_with_quote(at)) {
        return;
    }
    if (pnl_read_quoted(&at, settings->protocol->codec->charset, &bytes, &error)) {
        pnl_buffer_printf(&printed, "\"");
        for (size_t i = 0; i < bytes.length; i++) {
            pnl_print_quoted_byte(&printed, ((const uint8_t *)bytes.data)[i]);
        }
        pnl_buffer_printf(&printed, "\"");
        at = printed.data;
        fuzz_require(pnl_read_quoted(&at, NULL, &again, &error) && *at == '\0' &&
                         fuzz_same_bytes(&bytes, &again),
                     "quoted bytes survive printing");
    } else {
        fuzz_require(error.text[0] != '\0', "a refusal has a cause");
    }
    pnl_buffer_free(&bytes);
    pnl_buffer_free(&printed);
    pnl_buffer_free(&again);
}

/* A message as `decode` prints it must parse back to the same bytes. */
static void check_notation(void *context, const struct pnl_message *message)
{
    const struct pnl_traffic *traffic = context;
    struct pnl_buffer printed = {0};
    struct pnl_buffer plain = {0};
    struct pnl_buffer bytes = {0};
    struct pnl_arena arena = {0};
    struct pnl_notation notation = {traffic->codec, &arena, NULL, false};
    struct pnl_link_settings link_settings = traffic->link_settings;
    struct pnl_error error = {""};
    link_settings.mode = message->mode;
    pnl_print_line(&printed, traffic->codec, message);
    const struct pnl_template *template =
        pnl_unquote(&plain, pnl_buffer_text(&printed) + 2, traffic->codec->charset, &error)
            ? pnl_parse_message(&notation, message->sender, plain.data, &error)
            : NULL;
    bool is_read = template && pnl_template_render(&bytes, template, traffic->codec, &link_settings,
                                                   message->sender, NULL, &error);
    pnl_buffer_printf(&printed, " is read back differently. %s", error.text);
    fuzz_require(is_read && bytes.length == message->length &&
                     memcmp(bytes.data, message->bytes, bytes.length) == 0,
                 printed.data);
    pnl_buffer_free(&printed);
    pnl_buffer_free(&plain);
    pnl_buffer_free(&bytes);
    pnl_arena_free(&arena);
}

/* Prints the log as hex, and checks the notation of each message in it. */
static void print_log(struct pnl_buffer *out, struct pnl_recording *log,
                      const struct pnl_settings *settings)
{
    struct pnl_traffic traffic = {.codec = settings->protocol->codec,
                                  .link_settings = settings->protocol->link_settings(settings),
                                  .take = check_notation,
                                  .context = &traffic};
    for (struct pnl_chunk chunk; pnl_recording_next(log, &chunk);) {
        pnl_buffer_printf(out, "\n%s ", chunk.sender == PNL_HOST ? ">" : "<");
        pnl_buffer_hex(out, chunk.bytes, chunk.length);
        pnl_traffic_feed(&traffic, chunk.sender,
                         (struct pnl_input){chunk.bytes, chunk.length, PNL_LINE_IDLE});
    }
    pnl_traffic_free(&traffic);
}

static void check_hex_log(struct pnl_settings *settings, struct pnl_buffer *text)
{
    struct pnl_recording log = {0};
    struct pnl_recording again = {0};
    struct pnl_buffer printed = {0};
    struct pnl_buffer copy = {0};
    if (pnl_recording_open_hex(&log, NAME, pnl_buffer_text(text))) {
        print_log(&printed, &log, settings);
        fuzz_require(pnl_recording_open_hex(&again, NAME, printed.data), again.error.text);
        print_log(&copy, &again, settings);
        fuzz_require(fuzz_same_bytes(&printed, &copy), "a log survives printing");
    } else if (!strstr(log.error.text, "no bytes")) {
        fuzz_require_place(&log.error, NAME, input_of(text));
    }
    pnl_recording_close(&log);
    pnl_recording_close(&again);
    pnl_buffer_free(&printed);
    pnl_buffer_free(&copy);
}

static void check_baseline(struct pnl_settings *settings, struct pnl_buffer *text)
{
    static const struct pnl_report no_results;
    struct pnl_baseline baseline = {0};
    struct pnl_baseline again = {0};
    struct pnl_buffer written = {0};
    struct pnl_error error;
    const char *path = fuzz_file_of(text->data, text->length);
    (void)settings;
    if (pnl_baseline_read(&baseline, path, &error)) {
        pnl_baseline_write(&written, &no_results, &baseline);
        fuzz_require(pnl_baseline_read(&again, fuzz_file_of(written.data, written.length), &error),
                     error.text);
        fuzz_require(pnl_baseline_count(&again) == pnl_baseline_count(&baseline),
                     "a run that decides nothing keeps every entry");
    } else {
        fuzz_require_place(&error, path, input_of(text));
    }
    for (size_t i = 0; i < pnl_baseline_count(&again); i++) {
        const struct pnl_baseline_entry *one = pnl_baseline_entry(&baseline, i);
        const struct pnl_baseline_entry *other = pnl_baseline_entry(&again, i);
        fuzz_require(strcmp(one->protocol, other->protocol) == 0 && strcmp(one->id, other->id) == 0,
                     "an entry survives writing");
    }
    pnl_baseline_free(&baseline);
    pnl_baseline_free(&again);
    pnl_buffer_free(&written);
}

static void check_setting(struct pnl_settings *settings, struct pnl_buffer *text)
{
    struct pnl_error error = {""};
    settings->given = (struct pnl_bit_set){0};
    struct pnl_settings again = *settings;
    if (pnl_settings_assign(settings, text->data, &error)) {
        size_t index = pnl_bits_next(settings->given, 0);
        const struct pnl_setting *setting = pnl_setting_at(settings->protocol, index);
        pnl_buffer_clear(text);
        pnl_buffer_printf(text, "%s=", setting->name);
        pnl_setting_print(text, setting, settings->values[index]);
        fuzz_require(pnl_settings_assign(&again, text->data, &error), error.text);
    } else {
        fuzz_require(error.text[0] != '\0', "a refusal has a cause");
    }
    fuzz_require(memcmp(&again.given, &settings->given, sizeof again.given) == 0 &&
                     memcmp(again.values, settings->values, sizeof again.values) == 0,
                 "a setting survives printing, and a refusal changes nothing");
}

/* Returns the name of the text file in the protocol's test project, or NULL if there is none. */
static const char *text_file_name(const struct pnl_protocol *protocol)
{
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        if (strcmp(file->folder, protocol->name) == 0 && strstr(file->path, ".txt")) {
            return strrchr(file->path, '/') + 1;
        }
    }
    return NULL;
}

/* Appends the refusal, or else the settings and the first screen that the file leads to. */
static void load_project(struct pnl_settings settings, const char *name, struct fuzz_input contents,
                         struct pnl_buffer *outcome)
{
    struct pnl_project project = {.name = NAME};
    struct pnl_buffer file = {0};
    struct pnl_image screen = {0};
    struct pnl_error error;
    /* The screen may take its size from this picture, and needs room for some text. */
    static uint32_t pixels[PICTURE_WIDTH * PICTURE_HEIGHT] = {1};
    pnl_encode_bmp(&file, &(struct pnl_image){
                              .width = PICTURE_WIDTH, .height = PICTURE_HEIGHT, .pixels = pixels});
    pnl_project_add(&project, "1.bmp", &file);
    pnl_buffer_add(&file, contents.bytes, contents.length);
    pnl_project_add(&project, name, &file);
    if (settings.protocol->prepare_project(&project, &error)) {
        settings.project = &project;
        if (settings.protocol->adopt_project) {
            settings.protocol->adopt_project(&settings);
        }
        struct pnl_panel *panel = pnl_panel_create(&settings, (struct pnl_finding_sink){0}, 0);
        fuzz_require(panel && pnl_panel_screen(panel, 0, &screen), "the project can be shown");
        pnl_buffer_add(outcome, settings.values, sizeof settings.values);
        pnl_buffer_add(outcome, screen.pixels, pnl_pixel_count(&screen) * sizeof *screen.pixels);
        pnl_panel_destroy(panel);
    } else {
        struct pnl_error path;
        pnl_error_set(&path, NAME "/%s", name);
        /* The file may be sound, and call for another that the project lacks. */
        if (strncmp(error.text, NAME ": ", strlen(NAME ": ")) != 0) {
            fuzz_require_place(&error, path.text, contents);
        }
        pnl_buffer_printf(outcome, "%s", error.text);
    }
    pnl_image_free(&screen);
    pnl_project_free(&project);
}

static void check_project_text(struct pnl_settings *settings, struct pnl_buffer *text)
{
    const char *name = text_file_name(settings->protocol);
    struct pnl_buffer file = {0};
    struct pnl_buffer outcomes[2] = {{0}};
    if (name) {
        save_as_on_windows(&file, text);
        load_project(*settings, name, input_of(text), &outcomes[0]);
        load_project(*settings, name, input_of(&file), &outcomes[1]);
        fuzz_require(fuzz_same_bytes(&outcomes[0], &outcomes[1]), "the encoding does not matter");
    }
    pnl_buffer_free(&file);
    pnl_buffer_free(&outcomes[0]);
    pnl_buffer_free(&outcomes[1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static void (*const checks[FUZZ_PARSERS])(struct pnl_settings *, struct pnl_buffer *) = {
        [FUZZ_ENCODING] = check_encoding, [FUZZ_QUOTES] = check_quotes,
        [FUZZ_HEX_LOG] = check_hex_log,   [FUZZ_BASELINE] = check_baseline,
        [FUZZ_SETTING] = check_setting,   [FUZZ_PROJECT_TEXT] = check_project_text,
    };
    struct fuzz_input input = {data, size};
    struct pnl_settings settings;
    struct pnl_buffer text = {0};
    struct pnl_error error;
    fuzz_settings(&input, &settings);
    enum fuzz_parser parser = fuzz_byte(&input) % FUZZ_PARSERS;
    if (pnl_decode_text_in(settings.protocol->codec->charset, NAME, input.bytes, input.length,
                           &text, &error)) {
        checks[parser](&settings, &text);
    } else {
        fuzz_require_place(&error, NAME, input);
    }
    pnl_buffer_free(&text);
    return 0;
}
