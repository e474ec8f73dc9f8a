#include "codecs/unicview/records.h"

enum { CODE_AT = 0x0E, TYPE_AT = 0x0F };

const struct pnl_record *pnl_uv_control_kind(const uint8_t *head)
{
    if (head[CODE_AT] != UV_SENDS && head[CODE_AT] != UV_KEEPS_QUIET) {
        return &pnl_uv_records[UV_BASIC_TOUCH];
    }
    for (size_t i = UV_BASIC_TOUCH + 1; i <= UV_POPUP; i++) {
        if (pnl_uv_records[i].marks[0].value == head[TYPE_AT]) {
            return &pnl_uv_records[i];
        }
    }
    return NULL;
}

const struct pnl_record *pnl_uv_variable_kind(const uint8_t *slot)
{
    for (size_t i = UV_POPUP + 1; i < UV_KIND_COUNT; i++) {
        if (!pnl_record_missing_mark(&pnl_uv_records[i], slot)) {
            return &pnl_uv_records[i];
        }
    }
    return NULL;
}

/* The lengths that the manual states disagree with several of its own tables, so this uses the end
 * of the last field. */
uint32_t pnl_uv_parameter_words(const struct pnl_record *kind)
{
    const struct pnl_record_field *last = kind->fields;
    while (last[1].width > 0) {
        last++;
    }
    return (uint32_t)(pnl_record_item_offset(last, last->count) - UV_FIRST_PARAMETER + 1) / 2;
}

uint32_t pnl_uv_item(const struct pnl_object *object, enum uv_field id, size_t item)
{
    const struct pnl_record_field *field = pnl_record_field(object->kind, id);
    return field ? pnl_object_load(object, field, item) : 0;
}
