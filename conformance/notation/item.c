/* This file parses one item of a message: a value, wildcard, set or variable, perhaps repeated. */
#include "conformance/notation/template.h"

#include "support/text.h"

#include <string.h>
#include <strings.h>

struct item {
    const struct pnl_notation *notation;
    bool is_byte_token; /* it is in a line of bytes, where numbers are hex with no prefix */
    uint8_t width;
    struct pnl_error *error;
};

static bool not_a_value(const struct item *item, const char *text)
{
    return PNL_FAIL(item->error,
                    item->is_byte_token ? "'%.40s' is not a byte: write two hex digits"
                                        : "'%.40s' is not a number: write 1234, 0x04D2 or 0b101",
                    text);
}

static bool too_wide(const struct item *item, const char *text)
{
    return PNL_FAIL(item->error, "%.40s does not fit in %u byte%s", text, item->width,
                    item->width == 1 ? "" : "s");
}

/* Hex or binary digits, any of which may be '?'. */
static bool parse_digits(const struct item *item, const char *text, const char *digits,
                         unsigned bits, struct pnl_cell *cell)
{
    uint64_t value = 0;
    uint64_t open = 0;
    for (const char *at = digits; *at; at++) {
        int digit = *at == '?' ? 0 : pnl_hex_digit(*at);
        if (digit < 0 || digit >> bits != 0) {
            return not_a_value(item, text);
        }
        value = value << bits | (uint64_t)digit;
        open = open << bits | (*at == '?' ? (1U << bits) - 1 : 0);
        if ((value | open) > pnl_width_mask(item->width)) {
            return too_wide(item, text);
        }
    }
    cell->value = (uint32_t)value;
    cell->mask = pnl_width_mask(item->width) & ~(uint32_t)open;
    return *digits != '\0' || not_a_value(item, text);
}

static bool parse_decimal(const struct item *item, const char *text, struct pnl_cell *cell)
{
    bool is_negative = text[0] == '-';
    const char *digits = text + is_negative;
    uint32_t magnitude = 0;
    if (digits[0] == '\0' || digits[strspn(digits, "0123456789")] != '\0') {
        return not_a_value(item, text);
    }
    if (digits[0] == '0' && digits[strspn(digits, "0")] != '\0') {
        return PNL_FAIL(item->error,
                        "'%.40s' could be hex or decimal: write 0x%.40s, or drop the "
                        "leading zero",
                        text, digits);
    }
    cell->mask = pnl_width_mask(item->width);
    if (!pnl_parse_number(digits, &magnitude) ||
        magnitude > (is_negative ? cell->mask / 2 + 1 : cell->mask)) {
        return too_wide(item, text);
    }
    cell->value = (is_negative ? 0 - magnitude : magnitude) & cell->mask;
    return true;
}

static bool parse_value(const struct item *item, const char *text, struct pnl_cell *cell)
{
    if (strncasecmp(text, "0x", 2) == 0) {
        return parse_digits(item, text, text + 2, 4, cell);
    }
    if (item->is_byte_token) {
        return strlen(text) == 2 ? parse_digits(item, text, text, 4, cell)
                                 : not_a_value(item, text);
    }
    if (strcmp(text, "?") == 0 || strcmp(text, "??") == 0) {
        return true;
    }
    return strncmp(text, "0b", 2) == 0 ? parse_digits(item, text, text + 2, 1, cell)
                                       : parse_decimal(item, text, cell);
}

static bool parse_exact(const struct item *item, const char *text, uint32_t *value)
{
    struct pnl_cell cell = {0};
    bool ok = parse_value(item, text, &cell);
    *value = cell.value;
    return ok && (cell.mask == pnl_width_mask(item->width) ||
                  PNL_FAIL(item->error, "'%.40s' cannot have a wildcard here", text));
}

/* Cuts `text` at `separator` and returns what follows it, or NULL. */
static char *split_at(char *text, const char *separator)
{
    char *found = strstr(text, separator);
    if (!found) {
        return NULL;
    }
    *found = '\0';
    return found + strlen(separator);
}

static bool parse_set(const struct item *item, char *text, struct pnl_cell *cell)
{
    struct pnl_buffer ranges = {0};
    bool ok = true;
    for (char *rest = NULL; ok && text; text = rest) {
        rest = split_at(text, "|");
        const char *last = split_at(text, "..");
        struct pnl_range range = {0, 0};
        ok = parse_exact(item, text, &range.least) &&
             parse_exact(item, last ? last : text, &range.most) &&
             (range.least <= range.most ||
              PNL_FAIL(item->error, "the range from %.20s runs backwards", text));
        pnl_buffer_add(&ranges, &range, sizeof range);
    }
    cell->range_count = (uint16_t)PNL_BUFFER_COUNT(&ranges, struct pnl_range);
    cell->ranges = pnl_arena_take(item->notation->arena, &ranges);
    return ok && (cell->ranges || PNL_NO_MEMORY(item->error));
}

static bool declare(const struct item *item, const char *name, uint32_t count,
                    struct pnl_cell *cell)
{
    struct pnl_variables *variables = item->notation->variables;
    if (!item->notation->may_be_open) {
        return PNL_FAIL(item->error, "no '<' line has remembered $%.40s yet", name);
    }
    if (variables->count == PNL_MAX_VARIABLES || variables->slots + count > PNL_MAX_SLOTS) {
        return PNL_FAIL(item->error, "a case can remember at most %d values under %d names",
                        PNL_MAX_SLOTS, PNL_MAX_VARIABLES);
    }
    const char *copy = pnl_arena_text(item->notation->arena, name);
    if (!copy) {
        return PNL_NO_MEMORY(item->error);
    }
    cell->slot = (uint16_t)(variables->slots + 1);
    variables->list[variables->count++] =
        (struct pnl_variable){copy, item->width, cell->slot, (uint16_t)count};
    variables->slots += count;
    return true;
}

static bool parse_variable(const struct item *item, const char *name, uint32_t count,
                           struct pnl_cell *cell)
{
    const struct pnl_variables *variables = item->notation->variables;
    if (!variables || name[0] == '\0' ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_")] != '\0') {
        return PNL_FAIL(item->error, "'$%.40s' cannot be a variable here", name);
    }
    for (size_t i = 0; i < variables->count; i++) {
        const struct pnl_variable *variable = &variables->list[i];
        if (strcmp(variable->name, name) == 0) {
            cell->slot = variable->first_slot;
            return (variable->width == item->width && count <= variable->count) ||
                   PNL_FAIL(item->error, "$%.40s holds %u value(s) of %u byte(s)", name,
                            variable->count, variable->width);
        }
    }
    return declare(item, name, count, cell);
}

static bool parse_cell(const struct item *item, char *text, uint32_t count, struct pnl_cell *cell,
                       uint32_t *step)
{
    if (text[0] == '$') {
        return parse_variable(item, text + 1, count, cell);
    }
    const char *step_text = split_at(text, "+");
    if (step_text) {
        struct item stepping = *item;
        stepping.is_byte_token = item->is_byte_token && strlen(step_text) > 1;
        cell->mask = pnl_width_mask(item->width);
        return parse_exact(item, text, &cell->value) && parse_exact(&stepping, step_text, step);
    }
    bool is_set = strchr(text, '|') || strstr(text, "..");
    return (is_set ? parse_set(item, text, cell) : parse_value(item, text, cell)) &&
           (item->notation->may_be_open || cell->mask == pnl_width_mask(item->width) ||
            PNL_FAIL(item->error, "what is sent cannot have a wildcard, range or alternative"));
}

static bool parse_one(const struct item *item, char *text, struct pnl_buffer *cells)
{
    uint32_t count = 1;
    const char *count_text = split_at(text, "*");
    if (count_text && (!pnl_parse_number(count_text, &count) || count == 0)) {
        return PNL_FAIL(item->error, "'%.40s' is not a number of repeats", count_text);
    }
    if (count > PNL_MAX_TEMPLATE - PNL_BUFFER_COUNT(cells, struct pnl_cell)) {
        return PNL_FAIL(item->error, "a message can have at most %d bytes", PNL_MAX_TEMPLATE);
    }
    struct pnl_cell cell = {.width = item->width};
    uint32_t step = 0;
    if (!parse_cell(item, text, count, &cell, &step)) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        pnl_buffer_add(cells, &cell, sizeof cell);
        cell.value = (cell.value + step) & pnl_width_mask(item->width);
        cell.slot = (uint16_t)(cell.slot + (cell.slot != 0));
    }
    return !cells->failed || PNL_NO_MEMORY(item->error);
}

bool pnl_parse_item(const struct pnl_notation *notation, uint8_t width, char *text,
                    struct pnl_buffer *cells, struct pnl_error *error)
{
    struct item item = {notation, width == 0, width == 0 ? 1 : width, error};
    const char *digits = strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
    size_t length = strlen(digits);
    bool is_run = item.is_byte_token && length > 2 && strspn(digits, "0123456789abcdef?") == length;
    if (!is_run) {
        return parse_one(&item, text, cells);
    }
    if (length % 2 != 0) {
        return PNL_FAIL(error, "'%.40s' has an odd number of hex digits", text);
    }
    for (size_t i = 0; i < length; i += 2) {
        char pair[] = {digits[i], digits[i + 1], '\0'};
        if (!parse_one(&item, pair, cells)) {
            return false;
        }
    }
    return true;
}
