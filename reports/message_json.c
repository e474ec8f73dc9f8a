/* This file writes a decoded message as one line of JSON, for `decode --json`. */
#include "reports/reports.h"

#include <jansson.h>

static json_t *field_json(const struct pnl_message *message, size_t index)
{
    if (!pnl_field_has_items(&message->command->fields[index])) {
        return json_integer(pnl_message_number(message, index, 0));
    }
    json_t *items = json_array();
    for (size_t i = 0; i < pnl_message_items(message, index); i++) {
        if (json_array_append_new(items, json_integer(pnl_message_number(message, index, i))) !=
            0) {
            json_decref(items);
            return NULL;
        }
    }
    return items;
}

static json_t *fields_json(const struct pnl_codec *codec, const struct pnl_message *message)
{
    if (message->damage != PNL_INTACT) {
        return json_null();
    }
    json_t *fields = json_object();
    int failures = codec->medium == PNL_RTU &&
                   json_object_set_new(fields, "id", json_integer(message->bytes[0]));
    for (size_t i = 0; i < pnl_command_field_count(message->command); i++) {
        const struct pnl_field *field = &message->command->fields[i];
        if (field->kind != PNL_FIELD_FIXED &&
            (!message->is_continuation || pnl_field_has_items(field))) {
            failures |= json_object_set_new(fields, field->name, field_json(message, i));
        }
    }
    if (failures != 0) {
        json_decref(fields);
    }
    return failures != 0 ? NULL : fields;
}

static int append(const char *text, size_t length, void *out)
{
    return pnl_buffer_add(out, text, length) ? 0 : -1;
}

void pnl_write_message_json(struct pnl_buffer *out, const struct pnl_codec *codec,
                            const struct pnl_message *message, int64_t time_us, uint32_t line)
{
    struct pnl_buffer bytes = {0};
    bool is_intact = message->damage == PNL_INTACT;
    pnl_buffer_hex(&bytes, message->bytes, message->length);
    json_t *object = json_pack(
        "{so so ss ss? so sb sb ss ss?}", "time_us",
        time_us == PNL_UNTIMED ? json_null() : json_integer(time_us), "line",
        line > 0 ? json_integer(line) : json_null(), "from", pnl_side_name(message->sender),
        "command", is_intact ? message->command->name : NULL, "fields", fields_json(codec, message),
        "continues", message->is_continuation, "unfinished", message->owed > 0, "bytes",
        pnl_buffer_text(&bytes), "error", is_intact ? NULL : pnl_damage_name(message->damage));
    out->failed |= bytes.failed || json_dump_callback(object, append, out, JSON_COMPACT) != 0;
    json_decref(object);
    pnl_buffer_free(&bytes);
}
