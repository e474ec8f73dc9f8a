/* This tool writes a libFuzzer dictionary, FOLDER/TARGET.dict, for each fuzz target. The entries
 * come from the protocols' tables. */
#include "tests/fuzz/target.h"

#include "fuzz/sequence.h"
#include "support/embedded.h"
#include "support/file.h"

#include <ctype.h>
#include <string.h>

enum { LONGEST_ENTRY = 64 }; /* libFuzzer's limit */

static void add_entry(struct pnl_buffer *dictionary, const void *entry, size_t length)
{
    const uint8_t *bytes = entry;
    struct pnl_buffer line = {0};
    pnl_buffer_printf(&line, "\n\"");
    for (size_t i = 0; i < length; i++) {
        bool is_plain = isprint(bytes[i]) && bytes[i] != '"' && bytes[i] != '\\';
        pnl_buffer_printf(&line, is_plain ? "%c" : "\\x%02X", bytes[i]);
    }
    pnl_buffer_printf(&line, "\"");
    if (length > 0 && length <= LONGEST_ENTRY &&
        !strstr(pnl_buffer_text(dictionary), pnl_buffer_text(&line))) {
        pnl_buffer_add(dictionary, line.data, line.length);
    }
    pnl_buffer_free(&line);
}

static void add_word(struct pnl_buffer *dictionary, const char *word)
{
    add_entry(dictionary, word, word ? strlen(word) : 0);
}

static void add_value(struct pnl_buffer *dictionary, struct pnl_form form, uint32_t value)
{
    uint8_t bytes[4];
    pnl_store_as(bytes, form, value);
    add_entry(dictionary, bytes, form.width);
}

/* Adds a command's opcode, its fields' boundary values, and its shortest message with and without
 * framing. */
static void add_command(struct pnl_buffer *binary, const struct pnl_settings *settings,
                        const struct pnl_command *command)
{
    struct pnl_link_settings link_settings = settings->protocol->link_settings(settings);
    uint8_t body[PNL_MAX_MESSAGE] = {command->opcode};
    struct pnl_message frame;
    add_entry(binary, body, 1);
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        struct pnl_form form = pnl_field_form(field, link_settings.mode);
        add_value(binary, form, field->least);
        add_value(binary, form, field->most);
        add_value(binary, form, field->most + 1);
        pnl_store_as(body + pnl_command_field_offset(command, i, link_settings.mode), form,
                     field->least);
    }
    size_t length =
        pnl_command_field_offset(command, pnl_command_field_count(command), link_settings.mode);
    if (pnl_codec_encode(settings->protocol->codec, &link_settings, command->sender, body, length,
                         &frame)) {
        add_entry(binary, body, length);
        add_entry(binary, frame.bytes, frame.length);
        add_entry(binary, frame.bytes, frame.body_offset);
    }
}

static void add_names(struct pnl_buffer *words, const struct pnl_protocol *protocol)
{
    add_word(words, protocol->name);
    for (size_t i = 0; i < protocol->codec->command_count; i++) {
        const struct pnl_command *command = &protocol->codec->commands[i];
        add_word(words, command->name);
        for (size_t j = 0; j < PNL_MAX_FIELDS; j++) {
            add_word(words, command->fields[j].name);
        }
    }
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        add_word(words, pnl_setting_at(protocol, i)->name);
        for (size_t j = 0; j < PNL_MAX_CHOICES; j++) {
            add_word(words, pnl_setting_at(protocol, i)->choices[j]);
        }
    }
    for (size_t i = 0; i < protocol->state_key_count; i++) {
        add_word(words, protocol->state_keys[i].name);
    }
    const struct pnl_record_table *table = protocol->objects ? protocol->objects->table : NULL;
    for (size_t i = 0; table && i < table->count; i++) {
        add_word(words, table->records[i].name);
        for (const struct pnl_record_field *field = table->records[i].fields; field->width > 0;
             field++) {
            add_word(words, table->field_names[field->id]);
        }
    }
}

/* Adds the first word of each line of a vector file or a project's text file. */
static void add_keywords(struct pnl_buffer *words, const struct pnl_embedded_file *file)
{
    if (!strstr(file->path, ".vec") && !strstr(file->path, ".txt")) {
        return;
    }
    size_t length = 0;
    bool is_first = true;
    for (size_t i = 0; i < file->length; i++) {
        if (is_first && isalpha(file->bytes[i])) {
            length++;
        } else if (length > 0 || file->bytes[i] != ' ') {
            if (length > 0) {
                add_entry(words, file->bytes + i - length, length);
            }
            length = 0;
            is_first = file->bytes[i] == '\n';
        }
    }
}

static bool save(const char *folder, const char *target, const struct pnl_buffer *dictionary)
{
    struct pnl_error path;
    struct pnl_error error;
    pnl_error_set(&path, "%s/%s.dict", folder, target);
    bool ok = pnl_write_file(path.text, dictionary, &error);
    if (!ok) {
        fprintf(stderr, "%s\n", error.text);
    }
    return ok;
}

int main(int argc, char **argv)
{
    static const char *const binary_targets[] = {"bridge", "codec", "guard", "oracle"};
    static const char *const text_targets[] = {"scenario", "text", "vector"};
    struct pnl_buffer binary = {0};
    struct pnl_buffer words = {0};
    if (argc != 2) {
        fprintf(stderr, "usage: make-dictionaries FOLDER\n");
        return EXIT_FAILURE;
    }
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        struct pnl_settings settings;
        pnl_settings_init(&settings, pnl_protocol_at(i));
        const struct pnl_codec *codec = settings.protocol->codec;
        add_entry(&binary, codec->padding.bytes, codec->padding.length);
        for (size_t j = 0; j < codec->command_count; j++) {
            add_command(&binary, &settings, &codec->commands[j]);
        }
        add_names(&words, settings.protocol);
    }
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        add_keywords(&words, &pnl_embedded_files[i]);
    }
    bool ok = true;
    for (size_t i = 0; i < PNL_COUNT(binary_targets); i++) {
        ok &= save(argv[1], binary_targets[i], &binary);
    }
    for (size_t i = 0; i < PNL_COUNT(text_targets); i++) {
        ok &= save(argv[1], text_targets[i], &words);
    }
    pnl_buffer_free(&binary);
    pnl_buffer_free(&words);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
