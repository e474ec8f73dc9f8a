#include "emulator/faults/edits.h"

#include <string.h>

bool pnl_message_is_whole(const struct pnl_message *message)
{
    return !message->is_continuation && message->owed == 0;
}

static bool counts_items(const struct pnl_field *field)
{
    return field->kind == PNL_FIELD_COUNT || field->kind == PNL_FIELD_SIZE ||
           field->kind == PNL_FIELD_FACTOR;
}

void pnl_edit_replace(struct pnl_edit *edit, const struct pnl_command *command, const uint8_t *body,
                      size_t length)
{
    struct pnl_link_settings link_settings = edit->link_settings;
    struct pnl_message framed;
    link_settings.mode = edit->message.mode;
    if (edit->codec->medium == PNL_RTU) {
        link_settings.header = (uint16_t)(edit->message.bytes[0] << 8);
    }
    if (!pnl_codec_encode(edit->codec, &link_settings, edit->message.sender, body, length,
                          &framed)) {
        return;
    }
    /* The opcode alone does not always identify the row of the command table. */
    if (command && pnl_command_fits(command, body, length, link_settings.mode)) {
        framed.command = command;
        framed.damage = PNL_INTACT;
    }
    edit->message = framed;
}

void pnl_edit_reframe(struct pnl_edit *edit)
{
    const struct pnl_message *message = &edit->message;
    if (pnl_message_is_whole(message) && message->body_length > 0) {
        pnl_edit_replace(edit, message->command, pnl_message_body(message), message->body_length);
    }
}

void pnl_edit_store(struct pnl_edit *edit, struct pnl_place place, int64_t value)
{
    /* A long message's count must stay, because its remaining pieces were cut by that count. */
    if (place.field && counts_items(place.field) && !pnl_message_is_whole(&edit->message)) {
        return;
    }
    pnl_store_as(edit->message.bytes + place.offset, place.form, (uint32_t)value);
}

void pnl_edit_resize(struct pnl_edit *edit, size_t items)
{
    const struct pnl_message *message = &edit->message;
    const struct pnl_command *command = message->command;
    const struct pnl_field *tail = message->damage == PNL_INTACT ? pnl_command_tail(command) : NULL;
    if (!tail || !pnl_message_is_whole(message) || items >= PNL_MAX_MESSAGE) {
        return;
    }
    uint8_t body[PNL_MAX_MESSAGE] = {0};
    size_t head = pnl_command_head_length(command, message->mode);
    size_t length = head + items * tail->width + (tail->kind == PNL_FIELD_STRING ? 1 : 0);
    size_t kept = items < pnl_tail_items(message) ? items : pnl_tail_items(message);
    if (length > sizeof body) {
        return;
    }
    memcpy(body, pnl_message_body(message), head + kept * tail->width);
    for (const struct pnl_field *field = command->fields; field < tail; field++) {
        size_t offset =
            pnl_command_field_offset(command, (size_t)(field - command->fields), message->mode);
        if (field->kind == PNL_FIELD_COUNT || field->kind == PNL_FIELD_SIZE) {
            pnl_store_as(body + offset, pnl_field_form(field, message->mode),
                         (uint32_t)(field->kind == PNL_FIELD_SIZE ? items * tail->width : items));
        }
    }
    pnl_edit_replace(edit, command, body, length);
}

void pnl_edit_become(struct pnl_edit *edit, const struct pnl_command *command)
{
    struct pnl_message *message = &edit->message;
    if (pnl_message_is_whole(message) && message->body_length > 0) {
        message->bytes[message->body_offset] = command->opcode;
        message->command = command;
        pnl_edit_reframe(edit);
    }
}
