#include "fuzz/draft.h"

#include <string.h>

static size_t terminator_length(const struct pnl_field *tail)
{
    return tail->kind == PNL_FIELD_STRING ? 1 : 0;
}

void pnl_draft_of(struct pnl_draft *draft, const struct pnl_fuzz_step *step,
                  const struct pnl_codec *codec)
{
    const struct pnl_command *command = &codec->commands[step->detail];
    size_t at = pnl_command_field_offset(command, 0, PNL_FUZZ_MODE);
    draft->command = command;
    draft->item_count = 0;
    memset(draft->values, 0, sizeof draft->values);
    for (size_t i = 0; i < PNL_MAX_FIELDS && command->fields[i].name; i++) {
        const struct pnl_field *field = &command->fields[i];
        struct pnl_form form = pnl_field_form(field, PNL_FUZZ_MODE);
        if (!pnl_field_has_items(field)) {
            draft->values[i] = pnl_load_as(step->bytes + at, form);
            at += form.width;
            continue;
        }
        for (; at + terminator_length(field) < step->length; at += form.width) {
            draft->items[draft->item_count++] = pnl_load_as(step->bytes + at, form);
        }
    }
}

size_t pnl_most_items(const struct pnl_command *command)
{
    const struct pnl_field *tail = pnl_command_tail(command);
    if (!tail) {
        return 0;
    }
    size_t room = PNL_MAX_STEP_BYTES - pnl_command_head_length(command, PNL_FUZZ_MODE) -
                  terminator_length(tail);
    size_t most = room / tail->width;
    return tail->most_items > 0 && tail->most_items < most ? tail->most_items : most;
}

static uint32_t head_value(const struct pnl_draft *draft, size_t index)
{
    const struct pnl_field *field = &draft->command->fields[index];
    switch (field->kind) {
    case PNL_FIELD_FIXED:
        return field->least;
    case PNL_FIELD_COUNT:
        return (uint32_t)draft->item_count;
    case PNL_FIELD_SIZE:
        return (uint32_t)draft->item_count * pnl_command_tail(draft->command)->width;
    default:
        return draft->values[index];
    }
}

bool pnl_draft_finish(const struct pnl_draft *draft, const struct pnl_codec *codec,
                      struct pnl_fuzz_step *step)
{
    const struct pnl_command *command = draft->command;
    size_t at = pnl_command_field_offset(command, 0, PNL_FUZZ_MODE);
    struct pnl_fuzz_step made = {PNL_FUZZ_COMMAND, (uint8_t)(command - codec->commands),
                                 .bytes = {command->opcode}};
    if (draft->item_count > pnl_most_items(command)) {
        return false;
    }
    for (size_t i = 0; i < PNL_MAX_FIELDS && command->fields[i].name; i++) {
        const struct pnl_field *field = &command->fields[i];
        struct pnl_form form = pnl_field_form(field, PNL_FUZZ_MODE);
        bool is_tail = pnl_field_has_items(field);
        for (size_t j = 0; j < (is_tail ? draft->item_count : 1); j++, at += form.width) {
            pnl_store_as(made.bytes + at, form, is_tail ? draft->items[j] : head_value(draft, i));
        }
        at += terminator_length(field);
    }
    made.length = (uint8_t)at;
    if (!pnl_command_fits(command, made.bytes, made.length, PNL_FUZZ_MODE)) {
        return false;
    }
    *step = made;
    return true;
}

bool pnl_field_is_free(const struct pnl_field *field)
{
    return field->kind == PNL_FIELD_SCALAR || field->kind == PNL_FIELD_FACTOR;
}

size_t pnl_field_named(const struct pnl_command *command, const char *name)
{
    for (size_t i = 0; i < PNL_MAX_FIELDS && command->fields[i].name; i++) {
        if (command->fields[i].name[0] == name[0] && strcmp(command->fields[i].name, name) == 0) {
            return i;
        }
    }
    return PNL_MAX_FIELDS;
}
