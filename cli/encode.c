/* The `encode` subcommand turns a message, or a project's object, into bytes. */
#include "cli/cli.h"

#include "conformance/notation/object.h"
#include "conformance/notation/print.h"
#include "conformance/notation/quotes.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

static bool check_ranges(const struct pnl_pattern *pattern, struct pnl_error *error)
{
    const struct pnl_command *command = pattern->template->command;
    const uint8_t *body = pattern->bytes + pattern->cells_offset;
    size_t offset = 0;
    const struct pnl_field *tail = pnl_command_tail(command);
    size_t head = pnl_command_head_length(command, pattern->mode);
    if (tail && tail->most_items > 0 &&
        (pattern->cells_length - head) / tail->width > tail->most_items) {
        return PNL_FAIL(error, "%s takes at most %u items; --force encodes it anyway", tail->name,
                        tail->most_items);
    }
    if (!pnl_command_fits(command, body, pattern->cells_length, pattern->mode)) {
        return PNL_FAIL(error, "%s; --force encodes it anyway", pnl_damage_name(PNL_BAD_SHAPE));
    }
    const struct pnl_field *field =
        pnl_command_outlier(command, body, pattern->cells_length, pattern->mode, &offset);
    if (field) {
        struct pnl_buffer range = {0};
        pnl_print_field_range(&range, field);
        pnl_error_set(error, "%s takes %s; --force encodes it anyway", field->name,
                      pnl_buffer_text(&range));
        pnl_buffer_free(&range);
    }
    return !field;
}

static bool encode_text(const struct arguments *arguments, const struct pnl_settings *settings,
                        char *text, struct pnl_arena *arena, struct pnl_pattern *pattern,
                        struct pnl_error *error)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_link_settings link_settings = settings->protocol->link_settings(settings);
    struct pnl_notation notation = {.codec = codec, .arena = arena};
    char name[64];
    text = pnl_trim(text + strspn(text, " <>"));
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, " \t"), text);
    const struct pnl_command *command = pnl_command_named(codec, name);
    enum pnl_side sender = command ? command->sender : PNL_HOST;
    const struct pnl_template *template = pnl_parse_message(&notation, sender, text, error);
    return template &&
           pnl_pattern_make(pattern, template, codec, &link_settings, sender, NULL, error) &&
           (template->command ||
            PNL_FAIL(error, "give a command by name; 'panelcheck decode' reads bytes")) &&
           (arguments->values[OPTION_FORCE] || check_ranges(pattern, error));
}

static bool encode_message(const struct arguments *arguments, const struct pnl_settings *settings,
                           const char *text, struct pnl_buffer *hex, struct pnl_error *error)
{
    struct pnl_buffer plain = {0};
    struct pnl_pattern pattern;
    struct pnl_arena arena = {0};
    bool ok = pnl_unquote(&plain, text, settings->protocol->codec->charset, error) &&
              encode_text(arguments, settings, plain.data, &arena, &pattern, error);
    if (ok) {
        pnl_buffer_hex(hex, pattern.bytes, pattern.length);
    }
    pnl_buffer_free(&plain);
    pnl_arena_free(&arena);
    return ok;
}

static bool encode_object(const struct arguments *arguments, const struct pnl_record_table *table,
                          const char *text, struct pnl_buffer *hex, struct pnl_error *error)
{
    struct pnl_object object;
    bool ok = pnl_parse_object(table, text, &object, error) &&
              (arguments->values[OPTION_FORCE] || pnl_check_object(table, &object, error));
    if (ok) {
        pnl_buffer_hex(hex, object.bytes, object.kind->length);
    }
    return ok;
}

static int encode(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_settings settings;
    struct pnl_buffer words = {0};
    struct pnl_buffer hex = {0};
    if (!read_protocol_settings(arguments, &settings, error)) {
        return EXIT_USAGE;
    }
    for (char **word = operands(arguments); *word; word++) {
        pnl_buffer_printf(&words, "%s ", *word);
    }
    const struct pnl_object_support *objects = settings.protocol->objects;
    const char *text = pnl_buffer_text(&words);
    bool has_keyword = objects && strncasecmp(text, "object ", strlen("object ")) == 0;
    text += has_keyword ? strlen("object ") : 0;
    bool ok = (!words.failed || PNL_NO_MEMORY(error)) &&
              (objects && (has_keyword || pnl_record_named(objects->table, text))
                   ? encode_object(arguments, objects->table, text, &hex, error)
                   : encode_message(arguments, &settings, text, &hex, error));
    if (ok) {
        puts(pnl_buffer_text(&hex));
    }
    pnl_buffer_free(&words);
    pnl_buffer_free(&hex);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand encode_subcommand = {
    .name = "encode",
    .summary = "Turn a message, or a project's object, into bytes",
    .usage = "-p PROTO [OPTION].. 'COMMAND FIELD=VALUE..'",
    .example = "-p unicview --set crc=both 'write_vp vp=0x0010 words=1234'",
    .takes = {TAKES(PROTOCOL), TAKES(SET), TAKES(FORCE), TAKES(PROFILE)},
    .run = encode,
};
