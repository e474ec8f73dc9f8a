#include "captures/dissector/dissector.h"

#include "captures/dissector/derived_tables.h"
#include "captures/dissector/lua_text.h"
#include "support/embedded.h"

#include <stdio.h>

/* The files of lua/, each after those that it uses. */
static const char *const engine[] = {
    "bytes",   "rows",     "counted",     "tailed",  "rtu",    "transactions", "unframed",
    "traffic", "notation", "preferences", "capture", "fields", "tree",         "plugin",
};

static void write_field(struct pnl_buffer *out, const struct pnl_field *field)
{
    static const char *const kinds[] = {
        [PNL_FIELD_SCALAR] = "scalar", [PNL_FIELD_FIXED] = "fixed",   [PNL_FIELD_COUNT] = "count",
        [PNL_FIELD_SIZE] = "size",     [PNL_FIELD_FACTOR] = "factor", [PNL_FIELD_LIST] = "list",
        [PNL_FIELD_STRING] = "string",
    };
    pnl_buffer_printf(out, "\n      {");
    pnl_lua_string(out, "name", field->name);
    pnl_lua_string(out, "kind", kinds[field->kind]);
    pnl_lua_number(out, "width", field->width);
    pnl_lua_number(out, "least", field->least);
    pnl_lua_number(out, "most", field->most);
    pnl_lua_flag(out, "hex", field->flags & PNL_HEX);
    pnl_lua_flag(out, "text", field->flags & PNL_TEXT);
    pnl_lua_flag(out, "signed", field->flags & PNL_SIGNED);
    pnl_lua_flag(out, "low_first", field->flags & PNL_LOW_FIRST);
    pnl_lua_flag(out, "widens", field->flags & PNL_WIDENS);
    pnl_lua_flag(out, "swaps", field->flags & PNL_SWAPS);
    pnl_lua_flag(out, "may_be_empty", field->flags & PNL_MAY_BE_EMPTY);
    if (field->group > 0) {
        pnl_lua_number(out, "group", field->group);
    }
    if (field->most_items > 0) {
        pnl_lua_number(out, "most_items", field->most_items);
    }
    pnl_buffer_printf(out, "},");
}

static void write_command(struct pnl_buffer *out, const struct pnl_codec *codec,
                          const struct pnl_command *command)
{
    pnl_buffer_printf(out, "\n    {");
    pnl_lua_string(out, "name", command->name);
    pnl_lua_string(out, "sender", pnl_side_name(command->sender));
    if (command->opcode_kind == PNL_HAS_OPCODE) {
        pnl_buffer_printf(out, "opcode=0x%02X, ", command->opcode);
        pnl_lua_effects(out, codec, command);
    }
    pnl_lua_string(out, "section", command->section);
    pnl_lua_string(out, "evidence", pnl_evidence_name(command->evidence));
    pnl_lua_string(out, "summary", command->summary);
    pnl_buffer_printf(out, "reply=%zu, refusals={", pnl_lua_row(codec, command->reply));
    for (size_t i = 0; i < PNL_MAX_REFUSALS && command->refusals[i]; i++) {
        pnl_buffer_printf(out, "%zu, ", pnl_lua_row(codec, command->refusals[i]));
    }
    pnl_buffer_printf(out, "}, fields={");
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        write_field(out, &command->fields[i]);
    }
    pnl_buffer_printf(out, "}},");
}

static void write_outline(struct pnl_buffer *out, const struct pnl_codec *codec)
{
    /* Each is the name of the Lua file that splits such traffic into messages. */
    static const char *const kinds[] = {
        [PNL_UNFRAMED] = "unframed", [PNL_COUNTED] = "counted",           [PNL_TAILED] = "tailed",
        [PNL_RTU_FRAMES] = "rtu",    [PNL_TRANSACTIONS] = "transactions",
    };
    const struct pnl_outline *outline = &codec->outline;
    pnl_buffer_printf(out, "\n  outline={");
    pnl_lua_string(out, "kind", kinds[outline->kind]);
    pnl_lua_number(out, "longest", outline->longest);
    pnl_lua_number(out, "other", pnl_lua_row(codec, outline->other));
    if (outline->kind == PNL_TAILED) {
        uint8_t tail[sizeof outline->tail];
        pnl_store(tail, sizeof tail, outline->tail);
        pnl_lua_bytes(out, "header", &outline->header, 1);
        pnl_lua_bytes(out, "tail", tail, sizeof tail);
        pnl_lua_number(out, "bare", pnl_lua_row(codec, outline->bare));
        pnl_lua_number(out, "other_has_tail_mode", outline->other_has_tail_mode);
        pnl_lua_number(out, "tail_is_data_mode", outline->tail_is_data_mode);
    } else if (outline->kind == PNL_TRANSACTIONS) {
        pnl_lua_number(out, "head_length", outline->head_length);
        pnl_lua_number(out, "gate", outline->gate + 1U);
    }
    pnl_buffer_printf(out, "},");
}

static void write_protocol(struct pnl_buffer *out, const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    pnl_buffer_printf(out, "\n{ ");
    pnl_lua_string(out, "name", settings->protocol->name);
    pnl_lua_string(out, "title", settings->protocol->title);
    pnl_lua_string(out, "asker", pnl_side_name(codec->asker));
    pnl_lua_string(out, "charset", codec->charset);
    pnl_lua_flag(out, "is_i2c", codec->medium == PNL_I2C);
    write_outline(out, codec);
    pnl_lua_link(out, settings);
    if (pnl_codec_is_unframed(codec)) {
        pnl_lua_unasked(out, codec);
    }
    pnl_buffer_printf(out, "\n  commands={");
    for (size_t i = 0; i < codec->command_count; i++) {
        write_command(out, codec, &codec->commands[i]);
    }
    pnl_buffer_printf(out, "}},");
}

static void write_tables(struct pnl_buffer *out, const struct pnl_settings *initial)
{
    static const char *const damage_keys[] = {
        [PNL_NOISE] = "noise",          [PNL_CUT_SHORT] = "cut_short",
        [PNL_BAD_CHECKSUM] = "bad_crc", [PNL_UNKNOWN_COMMAND] = "unknown_command",
        [PNL_BAD_SHAPE] = "bad_shape",  [PNL_TOO_LONG] = "too_long",
    };
    pnl_buffer_printf(out, "parts.tables = {\n");
    pnl_lua_number(out, "window", PNL_MAX_MESSAGE);
    pnl_lua_number(out, "mode_wide", PNL_MODE_WIDE);
    pnl_lua_number(out, "mode_swapped", PNL_MODE_SWAPPED);
    pnl_buffer_printf(out, "\ndamage={");
    for (size_t i = PNL_NOISE; i < PNL_COUNT(damage_keys); i++) {
        pnl_lua_string(out, damage_keys[i], pnl_damage_name((enum pnl_damage)i));
    }
    pnl_buffer_printf(out, "},\nprotocols={");
    size_t chosen = 0;
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        struct pnl_settings usual;
        pnl_settings_init(&usual, pnl_protocol_at(i));
        chosen = usual.protocol == initial->protocol ? i : chosen;
        write_protocol(out, usual.protocol == initial->protocol ? initial : &usual);
    }
    pnl_buffer_printf(out, "},\ninitial_protocol=%zu}\n", chosen + 1);
}

void pnl_write_dissector(struct pnl_buffer *out, const struct pnl_settings *initial)
{
    pnl_buffer_printf(out, "-- A Wireshark dissector for display panels. MIT licence.\n"
                           "-- Written by `panelcheck dissector` " PNL_VERSION "; do not edit.\n"
                           "local parts = {}\n\n");
    write_tables(out, initial);
    for (size_t i = 0; i < PNL_COUNT(engine); i++) {
        char path[64];
        snprintf(path, sizeof path, "captures/dissector/lua/%s.lua", engine[i]);
        const struct pnl_embedded_file *file = pnl_embedded_file(path);
        pnl_buffer_printf(out, "\nparts.%s = (function()\n", engine[i]);
        pnl_buffer_add(out, file->bytes, file->length);
        pnl_buffer_printf(out, "end)()\n");
    }
}
