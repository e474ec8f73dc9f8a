#include "conformance/notation/write_back.h"

#include <string.h>

/* Copies the field of the same name from `source`. Returns its length, or 0 if there is none. */
static size_t copy_field(uint8_t *to, const struct pnl_field *field,
                         const struct pnl_message *source)
{
    for (size_t from = 0; source && from < pnl_command_field_count(source->command); from++) {
        if (strcmp(field->name, source->command->fields[from].name) == 0) {
            size_t length = pnl_message_items(source, from) * field->width;
            memcpy(to, source->bytes + pnl_message_offset(source, from, 0), length);
            return length;
        }
    }
    return 0;
}

bool pnl_write_back(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                    const struct pnl_command *read, const struct pnl_message *request,
                    const struct pnl_message *reply, struct pnl_message *write)
{
    const struct pnl_command *row = read->restored_by;
    uint8_t body[2 * PNL_MAX_MESSAGE] = {row->opcode};
    size_t length = 1;
    for (size_t i = 0; i < pnl_command_field_count(row); i++) {
        const struct pnl_field *field = &row->fields[i];
        size_t copied = copy_field(body + length, field, reply);
        copied = copied > 0 ? copied : copy_field(body + length, field, request);
        if (copied == 0) {
            pnl_store(body + length, field->width, field->least);
        }
        length += copied > 0 ? copied : field->width;
    }
    return pnl_codec_encode(codec, link_settings, PNL_HOST, body, length, write);
}
