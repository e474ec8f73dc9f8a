#include "reports/json_members.h"

#include "support/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void pnl_json_refuse(const struct pnl_json_node *node, const char *format, ...)
{
    struct pnl_error *error = node->reading->error;
    if (node->reading->has_failed) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    pnl_error_prefix(error, "%s%s", node->path, *node->path ? ": " : "");
    node->reading->has_failed = true;
}

static bool holds(const struct pnl_json_node *node, bool is_of_type, const char *type)
{
    if (node->value && !is_of_type) {
        pnl_json_refuse(node, "must be %s", type);
    }
    return node->value && !node->reading->has_failed;
}

static struct pnl_json_node child_of(const struct pnl_json_node *parent, json_t *value)
{
    return (struct pnl_json_node){parent->reading, json_is_null(value) ? NULL : value, ""};
}

struct pnl_json_node pnl_json_member(const struct pnl_json_node *object, const char *key)
{
    bool is_object = holds(object, json_is_object(object->value), "an object");
    struct pnl_json_node member =
        child_of(object, is_object ? json_object_get(object->value, key) : NULL);
    snprintf(member.path, sizeof member.path, "%.60s%s%.30s", object->path,
             *object->path ? "." : "", key);
    return member;
}

struct pnl_json_node pnl_json_required(const struct pnl_json_node *object, const char *key)
{
    struct pnl_json_node member = pnl_json_member(object, key);
    if (!member.value) {
        pnl_json_refuse(&member, "is missing");
    }
    return member;
}

struct pnl_json_node pnl_json_item(const struct pnl_json_node *array, size_t index)
{
    struct pnl_json_node item = child_of(array, json_array_get(array->value, index));
    snprintf(item.path, sizeof item.path, "%.70s[%zu]", array->path, index);
    return item;
}

size_t pnl_json_length(const struct pnl_json_node *array)
{
    return holds(array, json_is_array(array->value), "an array") ? json_array_size(array->value)
                                                                 : 0;
}

static const char *string_of(const struct pnl_json_node *node)
{
    return holds(node, json_is_string(node->value), "text") ? json_string_value(node->value) : "";
}

const char *pnl_json_text(struct pnl_json_node node)
{
    struct pnl_buffer printable = {0};
    const char *text = string_of(&node);
    if (!*text) {
        return "";
    }
    pnl_add_printable(&printable, text);
    const char *copy = pnl_arena_take(node.reading->arena, &printable);
    if (!copy) {
        pnl_json_refuse(&node, "out of memory");
    }
    return copy ? copy : "";
}

const char *pnl_json_hex(struct pnl_json_node node, bool allows_wildcards)
{
    const char *hex = string_of(&node);
    bool is_sound = !*hex || strlen(hex) % 3 == 2;
    for (size_t i = 0; hex[i] && is_sound; i++) {
        is_sound = i % 3 == 2 ? hex[i] == ' '
                              : pnl_hex_digit(hex[i]) >= 0 || (allows_wildcards && hex[i] == '?');
    }
    if (!is_sound) {
        pnl_json_refuse(&node, "must be bytes, as in \"5A A5\"");
    }
    return is_sound ? hex : "";
}

int64_t pnl_json_integer(struct pnl_json_node node, int64_t least, int64_t most)
{
    if (!holds(&node, json_is_integer(node.value), "a whole number")) {
        return 0;
    }
    int64_t value = json_integer_value(node.value);
    if (value < least || value > most) {
        pnl_json_refuse(&node, "must be from %" PRId64 " to %" PRId64, least, most);
        return 0;
    }
    return value;
}

bool pnl_json_boolean(struct pnl_json_node node)
{
    return holds(&node, json_is_boolean(node.value), "true or false") && json_is_true(node.value);
}

size_t pnl_json_choice(struct pnl_json_node node, const char *const *names)
{
    const char *text = string_of(&node);
    for (size_t i = 0; names[i]; i++) {
        if (strcmp(text, names[i]) == 0) {
            return i;
        }
    }
    if (node.value) {
        pnl_json_refuse(&node, "unknown value '%.40s'", text);
    }
    return 0;
}
