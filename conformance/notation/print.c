#include "conformance/notation/print.h"

static void print_field_value(struct pnl_buffer *out, const struct pnl_field *field, uint32_t value)
{
    if (field->prints_as_hex) {
        pnl_buffer_printf(out, "0x%0*X", 2 * field->width, value);
    } else {
        pnl_buffer_printf(out, "%u", value);
    }
}

void pnl_print_field_range(struct pnl_buffer *out, const struct pnl_field *field)
{
    print_field_value(out, field, field->least);
    if (field->most != field->least) {
        pnl_buffer_printf(out, "..");
        print_field_value(out, field, field->most);
    }
}

void pnl_print_message(struct pnl_buffer *out, const struct pnl_message *message)
{
    const struct pnl_command *command = message->command;
    pnl_buffer_printf(out, "%s", command->name);
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        pnl_buffer_printf(out, " %s", command->fields[i].name);
        for (size_t item = 0; item < pnl_message_items(message, i); item++) {
            pnl_buffer_add(out, item == 0 ? "=" : ",", 1);
            print_field_value(out, &command->fields[i], pnl_message_value(message, i, item));
        }
    }
}

static void print_body_field_at(struct pnl_buffer *out, const struct pnl_command *command,
                                size_t offset)
{
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        size_t item = (offset - pnl_command_field_offset(command, i)) / field->width;
        if (field->kind == PNL_FIELD_LIST) {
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
    if (message->body_length == 0 || offset >= message->length) {
        return;
    }
    if (offset < message->body_offset) {
        pnl_buffer_printf(out, "%s", codec->prefix_names[offset]);
    } else if (offset == message->body_offset) {
        pnl_buffer_printf(out, "command");
    } else if (offset >= message->body_offset + message->body_length) {
        pnl_buffer_printf(out, "%s", codec->suffix_name);
    } else if (message->command) {
        print_body_field_at(out, message->command, offset - message->body_offset);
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
