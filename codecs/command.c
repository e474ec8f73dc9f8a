#include "codecs/command.h"

size_t pnl_command_field_count(const struct pnl_command *command)
{
    size_t count = 0;
    while (count < PNL_MAX_FIELDS && command->fields[count].name) {
        count++;
    }
    return count;
}

size_t pnl_command_field_offset(const struct pnl_command *command, size_t index, uint8_t mode)
{
    size_t offset = command->opcode_kind == PNL_NO_OPCODE ? 0 : 1;
    for (size_t i = 0; i < index; i++) {
        offset += pnl_field_form(&command->fields[i], mode).width;
    }
    return offset;
}

const struct pnl_field *pnl_command_tail(const struct pnl_command *command)
{
    size_t count = pnl_command_field_count(command);
    return count > 0 && pnl_field_has_items(&command->fields[count - 1])
               ? &command->fields[count - 1]
               : NULL;
}

static size_t head_field_count(const struct pnl_command *command)
{
    return pnl_command_field_count(command) - (pnl_command_tail(command) ? 1 : 0);
}

size_t pnl_command_head_length(const struct pnl_command *command, uint8_t mode)
{
    size_t length = command->opcode_kind == PNL_NO_OPCODE ? 0 : 1;
    for (const struct pnl_field *field = command->fields;
         field < command->fields + PNL_MAX_FIELDS && field->name && !pnl_field_has_items(field);
         field++) {
        length += pnl_field_form(field, mode).width;
    }
    return length;
}

static uint32_t head_value(const struct pnl_command *command, const uint8_t *body, size_t index,
                           uint8_t mode)
{
    return pnl_load_as(body + pnl_command_field_offset(command, index, mode),
                       pnl_field_form(&command->fields[index], mode));
}

uint64_t pnl_command_announced(const struct pnl_command *command, const uint8_t *body, uint8_t mode)
{
    uint64_t items = UINT64_MAX;
    for (size_t i = 0, count = head_field_count(command); i < count; i++) {
        enum pnl_field_kind kind = command->fields[i].kind;
        if (kind == PNL_FIELD_COUNT || kind == PNL_FIELD_FACTOR) {
            items = (items == UINT64_MAX ? 1 : items) * head_value(command, body, i, mode);
        }
    }
    return items;
}

static bool is_one_string(const uint8_t *bytes, size_t length)
{
    size_t end = 0;
    while (end < length && bytes[end] != 0) {
        end++;
    }
    return end + 1 == length;
}

static bool list_fits(const struct pnl_field *list, size_t length, uint64_t announced)
{
    size_t items = length / list->width;
    return length % list->width == 0 && (announced == UINT64_MAX || announced == items) &&
           (items > 0 || list->flags & PNL_MAY_BE_EMPTY) &&
           (list->group == 0 || items % list->group == 0) &&
           (list->most_items == 0 || items <= list->most_items);
}

bool pnl_command_fits(const struct pnl_command *command, const uint8_t *body, size_t length,
                      uint8_t mode)
{
    size_t at = command->opcode_kind == PNL_NO_OPCODE ? 0 : 1;
    uint64_t announced = UINT64_MAX;
    uint64_t size = UINT64_MAX;
    for (size_t i = 0; i < PNL_MAX_FIELDS && command->fields[i].name && at <= length; i++) {
        const struct pnl_field *field = &command->fields[i];
        enum pnl_field_kind kind = field->kind;
        if (pnl_field_has_items(field)) {
            return (size == UINT64_MAX || size == length - at) &&
                   (kind == PNL_FIELD_STRING ? is_one_string(body + at, length - at)
                                             : list_fits(field, length - at, announced));
        }
        struct pnl_form form = pnl_field_form(field, mode);
        if (kind != PNL_FIELD_SCALAR && at + form.width <= length) {
            uint32_t value = pnl_load_as(body + at, form);
            if (kind == PNL_FIELD_SIZE) {
                size = value;
            } else if (kind != PNL_FIELD_FIXED) {
                announced = (announced == UINT64_MAX ? 1 : announced) * value;
            } else if (value != field->least) {
                return false;
            }
        }
        at += form.width;
    }
    return at == length;
}

const struct pnl_field *pnl_command_outlier(const struct pnl_command *command, const uint8_t *body,
                                            size_t length, uint8_t mode, size_t *offset)
{
    size_t at = pnl_command_field_offset(command, 0, mode);
    for (size_t i = 0; i < PNL_MAX_FIELDS && command->fields[i].name; i++) {
        const struct pnl_field *field = &command->fields[i];
        struct pnl_form form = pnl_field_form(field, mode);
        size_t end = pnl_field_has_items(field) ? length : at + form.width;
        for (; at + form.width <= end; at += form.width) {
            uint32_t value = pnl_load_as(body + at, form);
            if (value < field->least || value > field->most) {
                *offset = at;
                return field;
            }
        }
    }
    return NULL;
}

bool pnl_command_answers(const struct pnl_command *request, const struct pnl_command *reply)
{
    for (size_t i = 0; i < PNL_MAX_REFUSALS; i++) {
        if (request->refusals[i] == reply) {
            return true;
        }
    }
    return request->reply == reply;
}

bool pnl_command_depends_on_mode(const struct pnl_command *command)
{
    return pnl_command_head_length(command, 0) != pnl_command_head_length(command, PNL_MODE_WIDE);
}

int32_t pnl_signed(uint32_t value, size_t width)
{
    int64_t half = INT64_C(1) << (8 * width - 1);
    return (int32_t)(value < half ? value : value - 2 * half);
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
