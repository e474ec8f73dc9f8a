#include "codecs/record.h"

static bool is_mark(const struct pnl_record *kind, size_t index)
{
    return index < PNL_MAX_MARKS && (kind->marks[index].offset | kind->marks[index].value) != 0;
}

void pnl_object_init(struct pnl_object *object, const struct pnl_record *kind)
{
    *object = (struct pnl_object){.kind = kind};
    for (size_t i = 0; is_mark(kind, i); i++) {
        object->bytes[kind->marks[i].offset] = kind->marks[i].value;
    }
    for (const struct pnl_record_field *field = kind->fields; field->width > 0; field++) {
        pnl_object_store(object, field, 0, field->initial);
    }
}

const struct pnl_mark *pnl_record_missing_mark(const struct pnl_record *kind, const uint8_t *bytes)
{
    for (size_t i = 0; is_mark(kind, i); i++) {
        if (bytes[kind->marks[i].offset] != kind->marks[i].value) {
            return &kind->marks[i];
        }
    }
    return NULL;
}

const struct pnl_record_field *pnl_record_field(const struct pnl_record *kind, unsigned id)
{
    for (const struct pnl_record_field *field = kind->fields; field->width > 0; field++) {
        if (field->id == id) {
            return field;
        }
    }
    return NULL;
}

size_t pnl_record_item_offset(const struct pnl_record_field *field, size_t item)
{
    return field->offset + item * (field->width + field->gap);
}

uint32_t pnl_object_load(const struct pnl_object *object, const struct pnl_record_field *field,
                         size_t item)
{
    return pnl_load(object->bytes + pnl_record_item_offset(field, item), field->width);
}

void pnl_object_store(struct pnl_object *object, const struct pnl_record_field *field, size_t item,
                      uint32_t value)
{
    pnl_store(object->bytes + pnl_record_item_offset(field, item), field->width, value);
}

static bool allows(const struct pnl_record_field *field, uint32_t value)
{
    for (size_t i = 0; i < PNL_COUNT(field->ranges) && field->ranges[i].most > 0; i++) {
        if (value >= field->ranges[i].least && value <= field->ranges[i].most) {
            return true;
        }
    }
    return field->ranges[0].most == 0 || value == field->initial;
}

const struct pnl_record_field *pnl_object_outlier(const struct pnl_object *object)
{
    for (const struct pnl_record_field *field = object->kind->fields; field->width > 0; field++) {
        if (!allows(field, pnl_object_load(object, field, 0))) {
            return field;
        }
    }
    return NULL;
}
