#include "conformance/notation/print.h"

#include "support/quotes.h"

#include <string.h>

static void print_field_value(struct pnl_buffer *out, const struct pnl_field *field, uint32_t value)
{
    if (field->flags & PNL_HEX) {
        pnl_buffer_hex_number(out, value, field->width);
    } else if (field->flags & PNL_SIGNED) {
        pnl_buffer_printf(out, "%d", pnl_signed(value, field->width));
    } else {
        pnl_buffer_decimal(out, value, 1);
    }
}

void pnl_print_field_range(struct pnl_buffer *out, const struct pnl_field *field)
{
    bool is_signed = field->flags & PNL_SIGNED;
    print_field_value(out, field, is_signed ? field->most / 2 + 1 : field->least);
    if (field->most != field->least) {
        pnl_buffer_printf(out, "..");
        print_field_value(out, field, is_signed ? field->most / 2 : field->most);
    }
}

static bool item_varies(const struct pnl_message *message, size_t index, size_t item,
                        const bool *varies)
{
    const struct pnl_field *field = &message->command->fields[index];
    return varies && memchr(varies + pnl_message_offset(message, index, item), true,
                            pnl_field_form(field, message->mode).width);
}

/* Whether the field is a list or string that varies so much that even its length may differ. */
static bool is_open(const struct pnl_message *message, size_t index, const bool *varies)
{
    size_t count = pnl_message_items(message, index);
    bool is_text = message->command->fields[index].flags & PNL_TEXT;
    size_t varying = 0;
    for (size_t item = 0; item < count; item++) {
        varying += item_varies(message, index, item, varies);
    }
    return pnl_field_has_items(&message->command->fields[index]) &&
           (varying == count || (varying > 0 && is_text));
}

static void print_items(struct pnl_buffer *out, const struct pnl_message *message, size_t index,
                        const bool *varies)
{
    const struct pnl_field *field = &message->command->fields[index];
    size_t count = pnl_message_items(message, index);
    bool is_quoted =
        (field->flags & PNL_TEXT && !item_varies(message, index, 0, varies)) || count == 0;
    pnl_buffer_add(out, " ", 1);
    pnl_buffer_add_text(out, field->name);
    if (varies && is_open(message, index, varies)) {
        pnl_buffer_add_text(out, "=...");
        return;
    }
    pnl_buffer_add(out, "=", 1);
    if (is_quoted) {
        pnl_buffer_add(out, "\"", 1);
    }
    struct pnl_form form = pnl_field_form(field, message->mode);
    const uint8_t *bytes = message->bytes + pnl_message_offset(message, index, 0);
    for (size_t item = 0; item < count; item++) {
        uint32_t value = pnl_load_as(bytes + item * form.width, form);
        if (item > 0 && !is_quoted) {
            pnl_buffer_add(out, ",", 1);
        }
        if (is_quoted) {
            pnl_print_quoted_byte(out, (uint8_t)value);
        } else if (item_varies(message, index, item, varies)) {
            pnl_buffer_add(out, "?", 1);
        } else {
            print_field_value(out, field, value);
        }
    }
    if (is_quoted) {
        pnl_buffer_add(out, "\"", 1);
    }
}

void pnl_print_message_with(struct pnl_buffer *out, const struct pnl_codec *codec,
                            const struct pnl_message *message, const bool *varies)
{
    const struct pnl_command *command = message->command;
    pnl_buffer_add_text(out, command->name);
    if (codec->medium == PNL_RTU) {
        pnl_buffer_add_text(out, " id=0x");
        pnl_buffer_hex(out, message->bytes, 1);
    }
    for (size_t i = 0, count = pnl_command_field_count(command); i < count; i++) {
        const struct pnl_field *field = &command->fields[i];
        bool is_partial = message->owed > 0 && pnl_field_has_items(field) && !varies;
        if (field->kind != PNL_FIELD_FIXED && !is_partial) {
            print_items(out, message, i, varies);
        }
    }
}

void pnl_print_message(struct pnl_buffer *out, const struct pnl_codec *codec,
                       const struct pnl_message *message)
{
    pnl_print_message_with(out, codec, message, NULL);
}

void pnl_print_any(struct pnl_buffer *out, const struct pnl_command *command)
{
    pnl_buffer_add_text(out, command->name);
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        if (field->kind != PNL_FIELD_FIXED) {
            pnl_buffer_printf(out, " %s=%s", field->name, pnl_field_has_items(field) ? "..." : "?");
        }
    }
}

void pnl_print_seconds(struct pnl_buffer *out, int64_t time_us)
{
    pnl_buffer_decimal(out, (uint32_t)(time_us / 1000000), 1);
    pnl_buffer_add(out, ".", 1);
    pnl_buffer_decimal(out, (uint32_t)(time_us % 1000000), 6);
}

void pnl_print_line(struct pnl_buffer *out, const struct pnl_codec *codec,
                    const struct pnl_message *message)
{
    bool is_whole =
        message->damage == PNL_INTACT && !message->is_continuation && message->owed == 0;
    const char *mark = message->is_continuation ? "+ " : "> ";
    pnl_buffer_add(out, message->sender == PNL_HOST ? mark : "< ", 2);
    if (is_whole) {
        pnl_print_message(out, codec, message);
        pnl_buffer_add_text(out, "  # ");
    }
    pnl_buffer_hex(out, message->bytes, message->length);
    if (message->owed > 0 && !message->is_continuation) {
        pnl_buffer_printf(out, "  # the start of ");
        pnl_print_message(out, codec, message);
    }
    if (message->damage != PNL_INTACT) {
        pnl_buffer_printf(out, "  # error: %s", pnl_damage_name(message->damage));
    }
}

static void print_body_field_at(struct pnl_buffer *out, const struct pnl_command *command,
                                size_t offset, uint8_t mode)
{
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        size_t item = (offset - pnl_command_field_offset(command, i, mode)) /
                      pnl_field_form(field, mode).width;
        if (pnl_field_has_items(field)) {
            pnl_buffer_printf(out, "%s[%zu]", field->name, item);
        } else if (item == 0) {
            pnl_buffer_printf(out, "%s", field->name);
            return;
        }
    }
}

void pnl_print_field_at(struct pnl_buffer *out, const struct pnl_codec *codec,
                        const struct pnl_message *message, size_t offset)
{
    const struct pnl_command *command = message->command;
    if (message->body_length == 0 || message->is_continuation || offset >= message->length) {
        return;
    }
    if (offset < message->body_offset) {
        pnl_buffer_printf(out, "%s", codec->prefix_names[offset]);
    } else if (offset == message->body_offset &&
               !(command && command->opcode_kind == PNL_NO_OPCODE)) {
        pnl_buffer_printf(out, "command");
    } else if (offset >= message->body_offset + message->body_length) {
        pnl_buffer_printf(out, "%s", codec->suffix_name);
    } else if (command) {
        print_body_field_at(out, command, offset - message->body_offset, message->mode);
    }
}

void pnl_print_value(struct pnl_buffer *out, size_t width, uint32_t value)
{
    pnl_buffer_printf(out, "0x%0*X", 2 * (int)width, value);
    if (value > 9) {
        pnl_buffer_printf(out, " (%u)", value);
    }
}

void pnl_print_cell(struct pnl_buffer *out, const struct pnl_cell *cell,
                    const struct pnl_bindings *bindings)
{
    if (cell->slot != 0) {
        pnl_print_value(out, cell->width, bindings->values[cell->slot]);
        pnl_buffer_printf(out, " as before");
    } else if (cell->mask == pnl_width_mask(cell->width)) {
        pnl_print_value(out, cell->width, cell->value);
    } else if (cell->range_count == 0) {
        pnl_buffer_printf(out, "0b");
        for (int bit = 8 * cell->width - 1; bit >= 0; bit--) {
            pnl_buffer_printf(out, "%c",
                              cell->mask >> bit & 1 ? "01"[cell->value >> bit & 1] : '?');
        }
    }
    for (size_t i = 0; i < cell->range_count; i++) {
        pnl_buffer_printf(out, "%s0x%0*X", i == 0 ? "" : "|", 2 * cell->width,
                          cell->ranges[i].least);
        if (cell->ranges[i].most != cell->ranges[i].least) {
            pnl_buffer_printf(out, "..0x%0*X", 2 * cell->width, cell->ranges[i].most);
        }
    }
}

static char digit_of(unsigned value, unsigned mask)
{
    return "0123456789ABCDEF?"[(mask & 15) == 15 ? value & 15 : 16];
}

void pnl_print_pattern(struct pnl_buffer *out, const struct pnl_pattern *pattern)
{
    for (size_t i = 0; i < pattern->length; i++) {
        unsigned value = pattern->bytes[i];
        unsigned mask = pattern->masks[i];
        pnl_buffer_printf(out, "%s%c%c", i == 0 ? "" : " ", digit_of(value >> 4, mask >> 4),
                          digit_of(value, mask));
    }
}
