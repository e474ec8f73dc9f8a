#include "codecs/message.h"

bool pnl_message_set_aside(struct pnl_message *message, enum pnl_damage damage, size_t length)
{
    message->damage = damage;
    message->command = NULL;
    message->length = length;
    message->body_offset = 0;
    message->body_length = 0;
    return length > 0;
}

static struct pnl_form form_of(const struct pnl_message *message, size_t field)
{
    return pnl_field_form(&message->command->fields[field], message->mode);
}

static size_t field_start(const struct pnl_message *message, size_t field)
{
    return message->body_offset +
           (message->is_continuation
                ? 0
                : pnl_command_field_offset(message->command, field, message->mode));
}

size_t pnl_message_items(const struct pnl_message *message, size_t field)
{
    const struct pnl_field *row = &message->command->fields[field];
    if (!pnl_field_has_items(row)) {
        return 1;
    }
    size_t terminator = row->kind == PNL_FIELD_STRING && message->owed == 0 ? 1 : 0;
    size_t end = message->body_offset + message->body_length - terminator;
    return (end - field_start(message, field)) / row->width;
}

size_t pnl_message_offset(const struct pnl_message *message, size_t field, size_t item)
{
    return field_start(message, field) + item * form_of(message, field).width;
}

uint32_t pnl_message_value(const struct pnl_message *message, size_t field, size_t item)
{
    struct pnl_form form = form_of(message, field);
    return pnl_load_as(message->bytes + field_start(message, field) + item * form.width, form);
}

int64_t pnl_message_number(const struct pnl_message *message, size_t field, size_t item)
{
    const struct pnl_field *row = &message->command->fields[field];
    uint32_t value = pnl_message_value(message, field, item);
    if (row->flags & PNL_SIGNED) {
        return pnl_signed(value, row->width);
    }
    return value;
}

enum pnl_evidence pnl_message_evidence_limit(const struct pnl_message *message)
{
    const struct pnl_command *command = message->command;
    size_t count = message->is_continuation ? 0 : pnl_command_field_count(command);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *bytes = command->fields[i].flags & PNL_SWAPS
                                   ? message->bytes + pnl_message_offset(message, i, 0)
                                   : NULL;
        if (bytes && bytes[0] != bytes[1]) {
            return PNL_RELATED;
        }
    }
    return command->is_unsupported ? PNL_ASSUMED : command->evidence;
}

const char *pnl_damage_name(enum pnl_damage damage)
{
    static const char *const names[] = {
        [PNL_INTACT] = "intact",
        [PNL_NOISE] = "bytes outside any frame",
        [PNL_CUT_SHORT] = "frame cut short",
        [PNL_BAD_CHECKSUM] = "wrong CRC",
        [PNL_UNKNOWN_COMMAND] = "unknown command",
        [PNL_BAD_SHAPE] = "wrong amount of data",
        [PNL_TOO_LONG] = "longer than a frame may be",
    };
    return names[damage];
}
