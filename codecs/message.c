#include "codecs/message.h"

bool pnl_message_is(const struct pnl_message *message, const struct pnl_command *command)
{
    return message->damage == PNL_INTACT && message->command == command;
}

const uint8_t *pnl_message_body(const struct pnl_message *message)
{
    return message->bytes + message->body_offset;
}

size_t pnl_message_items(const struct pnl_message *message, size_t field)
{
    const struct pnl_command *command = message->command;
    if (command->fields[field].kind != PNL_FIELD_LIST) {
        return 1;
    }
    return (message->body_length - pnl_command_field_offset(command, field)) /
           command->fields[field].width;
}

size_t pnl_message_offset(const struct pnl_message *message, size_t field, size_t item)
{
    return message->body_offset + pnl_command_field_offset(message->command, field) +
           item * message->command->fields[field].width;
}

uint32_t pnl_message_value(const struct pnl_message *message, size_t field, size_t item)
{
    return pnl_load(message->bytes + pnl_message_offset(message, field, item),
                    message->command->fields[field].width);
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
    };
    return names[damage];
}
