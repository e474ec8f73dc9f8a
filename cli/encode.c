#include "cli/cli.h"

#include "conformance/notation/print.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

static bool check_ranges(const struct pnl_message *message, struct pnl_error *error)
{
    if (message->damage != PNL_INTACT) {
        return PNL_FAIL(error, "%s; --force encodes it anyway", pnl_damage_name(message->damage));
    }
    for (size_t i = 0; i < pnl_command_field_count(message->command); i++) {
        const struct pnl_field *field = &message->command->fields[i];
        for (size_t item = 0; item < pnl_message_items(message, i); item++) {
            uint32_t value = pnl_message_value(message, i, item);
            if (value < field->least || value > field->most) {
                struct pnl_buffer range = {0};
                pnl_print_field_range(&range, field);
                pnl_error_set(error, "%s takes %s; --force encodes it anyway", field->name,
                              pnl_buffer_text(&range));
                pnl_buffer_free(&range);
                return false;
            }
        }
    }
    return true;
}

static bool encode_text(const struct arguments *arguments, const struct pnl_settings *settings,
                        char *text, struct pnl_arena *arena, struct pnl_buffer *bytes,
                        struct pnl_error *error)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_wire wire = settings->protocol->wire(settings);
    struct pnl_notation notation = {.codec = codec, .arena = arena};
    char name[64];
    pnl_lowercase(text);
    text = pnl_trim(text + strspn(text, " <>"));
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, " \t"), text);
    const struct pnl_command *command = pnl_command_named(codec, name);
    enum pnl_side sender = command ? command->sender : PNL_HOST;
    const struct pnl_template *template = pnl_parse_message(&notation, sender, text, error);
    if (!template || !pnl_template_render(bytes, template, codec, &wire, sender, NULL, error)) {
        return false;
    }
    struct pnl_message message;
    return (command ||
            PNL_FAIL(error, "give a command by name; 'panelcheck decode' reads bytes")) &&
           pnl_codec_decode(codec, &wire, sender, bytes->data, bytes->length, &message) &&
           (arguments->values[OPTION_FORCE] || check_ranges(&message, error));
}

static int encode(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_settings settings;
    struct pnl_buffer text = {0};
    struct pnl_buffer bytes = {0};
    struct pnl_arena arena = {0};
    pnl_buffer_add(&text, "", 0);
    for (char **word = operands(arguments); *word; word++) {
        pnl_buffer_printf(&text, "%s ", *word);
    }
    bool ok = read_protocol_settings(arguments, &settings, error) &&
              (!text.failed || PNL_NO_MEMORY(error)) &&
              encode_text(arguments, &settings, text.data, &arena, &bytes, error);
    if (ok) {
        pnl_buffer_clear(&text);
        pnl_buffer_hex(&text, bytes.data, bytes.length);
        puts(pnl_buffer_text(&text));
    }
    pnl_buffer_free(&text);
    pnl_buffer_free(&bytes);
    pnl_arena_free(&arena);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand encode_subcommand = {
    .name = "encode",
    .summary = "Turn a message into bytes",
    .usage = "-p PROTO [OPTION].. 'COMMAND FIELD=VALUE..'",
    .example = "-p unicview --set crc=both 'write_vp vp=0x0010 words=1234'",
    .options = TAKES(PROTOCOL) | TAKES(SET) | TAKES(FORCE),
    .run = encode,
};
