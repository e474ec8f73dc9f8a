#include "codecs/command.h"

size_t pnl_command_field_count(const struct pnl_command *command)
{
    size_t count = 0;
    while (count < PNL_MAX_FIELDS && command->fields[count].name) {
        count++;
    }
    return count;
}

size_t pnl_command_field_offset(const struct pnl_command *command, size_t index)
{
    size_t offset = 1;
    for (size_t i = 0; i < index; i++) {
        offset += command->fields[i].width;
    }
    return offset;
}

bool pnl_command_fits(const struct pnl_command *command, const uint8_t *body, size_t length)
{
    size_t offset = 1;
    size_t declared_items = SIZE_MAX;
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        if (offset + field->width > length) {
            return false;
        }
        if (field->kind == PNL_FIELD_LIST) {
            size_t items = (length - offset) / field->width;
            return (length - offset) % field->width == 0 &&
                   (declared_items == SIZE_MAX || declared_items == items);
        }
        if (field->kind == PNL_FIELD_COUNT) {
            declared_items = pnl_load(body + offset, field->width);
        }
        offset += field->width;
    }
    return offset == length;
}

uint32_t pnl_load(const uint8_t *bytes, size_t width)
{
    uint32_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value = value << 8 | bytes[i];
    }
    return value;
}

void pnl_store(uint8_t *bytes, size_t width, uint32_t value)
{
    for (size_t i = width; i > 0; i--) {
        bytes[i - 1] = (uint8_t)value;
        value >>= 8;
    }
}

const char *pnl_side_name(enum pnl_side side)
{
    return side == PNL_HOST ? "host" : "panel";
}

const char *pnl_evidence_name(enum pnl_evidence evidence)
{
    static const char *const names[] = {"documented", "related", "assumed"};
    return names[evidence];
}
