#include "conformance/notation/object.h"

#include "conformance/notation/quotes.h"
#include "conformance/notation/template.h"
#include "support/quotes.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

#define HINT "'panelcheck list records' has them"

const struct pnl_record *pnl_record_named(const struct pnl_record_table *table, const char *text)
{
    text += strspn(text, " \t");
    size_t length = strcspn(text, " \t#");
    for (size_t i = 0; table && i < table->count; i++) {
        const char *name = table->records[i].name;
        if (strlen(name) == length && strncasecmp(name, text, length) == 0) {
            return &table->records[i];
        }
    }
    return NULL;
}

/* Returns how many items were given, or SIZE_MAX on an error. */
static size_t parse_field(struct pnl_object *object, const struct pnl_record_field *field,
                          char *text, struct pnl_error *error)
{
    struct pnl_arena arena = {0};
    struct pnl_notation notation = {.arena = &arena};
    const struct pnl_template *values = pnl_parse_values(&notation, field->width, text, error);
    bool is_text = field->flags & PNL_TEXT;
    size_t count = values ? values->count : SIZE_MAX;
    if (values && (is_text ? count > field->count : count != field->count)) {
        pnl_error_set(error, is_text ? "it takes up to %u bytes" : "it takes %u value%s",
                      field->count, field->count == 1 ? "" : "s");
        count = SIZE_MAX;
    }
    for (size_t i = 0; count != SIZE_MAX && i < count; i++) {
        pnl_object_store(object, field, i, values->cells[i].value);
    }
    pnl_arena_free(&arena);
    return count;
}

static bool parse_fields(const struct pnl_record_table *table, char *text,
                         struct pnl_object *object, struct pnl_error *error)
{
    const struct pnl_record_field *fields = object->kind->fields;
    const char *names[PNL_MAX_RECORD_FIELDS] = {0};
    char *values[PNL_MAX_RECORD_FIELDS] = {0};
    size_t count = 0;
    for (; fields[count].width > 0; count++) {
        names[count] = table->field_names[fields[count].id];
    }
    if (!pnl_sort_fields(names, count, HINT, text, values, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        size_t items = values[i] ? parse_field(object, &fields[i], values[i], error) : 0;
        if (items == SIZE_MAX) {
            pnl_error_prefix(error, "%s: ", names[i]);
            return false;
        }
        if (!values[i] && fields[i].flags & PNL_REQUIRED) {
            return PNL_FAIL(error, "%s needs %s=", object->kind->name, names[i]);
        }
        if (i > 0 && fields[i - 1].flags & PNL_COUNTS_NEXT && !values[i - 1]) {
            pnl_object_store(object, &fields[i - 1], 0, (uint32_t)items);
        }
    }
    return true;
}

static bool find_kind(const struct pnl_record_table *table, const char *name,
                      struct pnl_object *object, struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = name};
    if (pnl_record_named(table, name)) {
        pnl_object_init(object, pnl_record_named(table, name));
        return true;
    }
    for (size_t i = 0; i < table->count; i++) {
        pnl_suggestion_offer(&suggestion, table->records[i].name);
    }
    pnl_suggestion_error(&suggestion, "object", HINT, error);
    return false;
}

bool pnl_parse_object(const struct pnl_record_table *table, const char *text,
                      struct pnl_object *object, struct pnl_error *error)
{
    struct pnl_buffer plain = {0};
    bool ok = pnl_unquote(&plain, text, "ISO-8859-1", error);
    char *rest = plain.data;
    const char *name = ok ? pnl_next_word(&rest) : NULL;
    ok = ok && find_kind(table, name ? name : "", object, error) &&
         parse_fields(table, rest, object, error);
    pnl_buffer_free(&plain);
    return ok;
}

static void print_value(struct pnl_buffer *out, const struct pnl_record_field *field,
                        uint32_t value)
{
    if (field->flags & PNL_SIGNED) {
        pnl_buffer_printf(out, "%d", pnl_signed(value, field->width));
    } else if (field->flags & PNL_HEX) {
        pnl_buffer_printf(out, "0x%0*X", 2 * field->width, value);
    } else {
        pnl_buffer_printf(out, "%u", value);
    }
}

static void print_ranges(struct pnl_buffer *out, const struct pnl_record_field *field)
{
    for (size_t i = 0; i < PNL_COUNT(field->ranges) && field->ranges[i].most > 0; i++) {
        pnl_buffer_add(out, " or ", i == 0 ? 0 : 4);
        print_value(out, field, field->ranges[i].least);
        if (field->ranges[i].most != field->ranges[i].least) {
            pnl_buffer_printf(out, "..");
            print_value(out, field, field->ranges[i].most);
        }
    }
}

bool pnl_check_object(const struct pnl_record_table *table, const struct pnl_object *object,
                      struct pnl_error *error)
{
    const struct pnl_record_field *field = pnl_object_outlier(object);
    struct pnl_buffer ranges = {0};
    if (field) {
        print_ranges(&ranges, field);
        pnl_error_set(error, "%s takes %s", table->field_names[field->id],
                      pnl_buffer_text(&ranges));
    }
    pnl_buffer_free(&ranges);
    return !field;
}

void pnl_print_record_field(struct pnl_buffer *out, const struct pnl_record_table *table,
                            const struct pnl_record_field *field)
{
    pnl_buffer_printf(out, "%s%s", table->field_names[field->id],
                      field->flags & PNL_REQUIRED ? "!" : "");
    if (field->count > 1) {
        pnl_buffer_printf(out, field->flags & PNL_TEXT ? "[\"%u\"]" : "[%u]", field->count);
    }
    if (field->initial != 0) {
        pnl_buffer_printf(
            out, field->initial > UINT8_MAX + 1 || field->flags & PNL_HEX ? "=0x%X" : "=%u",
            field->initial);
    }
    pnl_buffer_printf(out, "@%02X", field->offset);
}

/* Returns the number of items up to the last one that differs from its default. */
static size_t items_in_use(const struct pnl_object *object, const struct pnl_record_field *field)
{
    size_t count = field->count;
    while (count > 0 &&
           pnl_object_load(object, field, count - 1) == (count == 1 ? field->initial : 0)) {
        count--;
    }
    return count;
}

void pnl_print_object(struct pnl_buffer *out, const struct pnl_record_table *table,
                      const struct pnl_object *object)
{
    const struct pnl_record_field *fields = object->kind->fields;
    pnl_buffer_printf(out, "%s", object->kind->name);
    for (const struct pnl_record_field *field = fields; field->width > 0; field++) {
        size_t used = items_in_use(object, field);
        bool is_text = field->flags & PNL_TEXT;
        bool is_implied = field->flags & PNL_COUNTS_NEXT
                              ? pnl_object_load(object, field, 0) == items_in_use(object, field + 1)
                              : used == 0 && field != fields && !(field->flags & PNL_REQUIRED);
        if (is_implied) {
            continue;
        }
        pnl_buffer_printf(out, " %s=%s", table->field_names[field->id], is_text ? "\"" : "");
        for (size_t i = 0; i < (is_text ? used : field->count); i++) {
            if (is_text) {
                pnl_print_quoted_byte(out, (uint8_t)pnl_object_load(object, field, i));
            } else {
                pnl_buffer_add(out, ",", i == 0 ? 0 : 1);
                print_value(out, field, pnl_object_load(object, field, i));
            }
        }
        pnl_buffer_add(out, "\"", is_text ? 1 : 0);
    }
}
