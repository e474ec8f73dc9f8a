#include "support/text.h"

#include <ctype.h>
#include <string.h>

static char *cut_at(char **cursor, size_t length)
{
    char *start = *cursor;
    *cursor += length + (start[length] != '\0');
    start[length] = '\0';
    return start;
}

char *pnl_next_line(char **cursor)
{
    return **cursor ? cut_at(cursor, strcspn(*cursor, "\n")) : NULL;
}

char *pnl_next_token(char **cursor, const char *separators)
{
    *cursor += strspn(*cursor, separators);
    return **cursor ? cut_at(cursor, strcspn(*cursor, separators)) : NULL;
}

char *pnl_next_word(char **cursor)
{
    return pnl_next_token(cursor, " \t");
}

char *pnl_trim(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && isblank((unsigned char)text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}

void pnl_lowercase(char *text)
{
    for (; *text; text++) {
        *text = (char)tolower((unsigned char)*text);
    }
}

int pnl_hex_digit(char character)
{
    int lower = tolower((unsigned char)character);
    if (!isxdigit(lower)) {
        return -1;
    }
    return isdigit(lower) ? lower - '0' : lower - 'a' + 10;
}

bool pnl_parse_count(const char *text, uint64_t *value)
{
    size_t digits = text ? strspn(text, "0123456789") : 0;
    *value = 0;
    for (size_t i = 0; i < digits && digits <= 18; i++) {
        *value = *value * 10 + (uint64_t)(text[i] - '0');
    }
    return digits > 0 && digits <= 18 && text[digits] == '\0';
}

bool pnl_parse_number(const char *text, uint32_t *value)
{
    int base = text[0] == '0' && (text[1] == 'x' || text[1] == 'X') ? 16 : 10;
    const char *digits = base == 16 ? text + 2 : text;
    uint64_t total = 0;
    for (const char *at = digits; *at; at++) {
        int digit = pnl_hex_digit(*at);
        total = total * (uint64_t)base + (uint64_t)digit;
        if (digit < 0 || digit >= base || total > UINT32_MAX) {
            return false;
        }
    }
    *value = (uint32_t)total;
    return *digits != '\0';
}

size_t pnl_utf8_character(const char *text, uint32_t *code_point)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint8_t lead = (uint8_t)text[0];
    *code_point = lead;
    if (lead < 0x80) {
        return 1;
    }
    if (lead < 0xC0 || lead > 0xF7) {
        return 0;
    }
    size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    uint32_t value = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)text[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    *code_point = value;
    bool is_surrogate = value >= 0xD800 && value <= 0xDFFF;
    return value < least[length] || value > 0x10FFFF || is_surrogate ? 0 : length;
}

void pnl_add_utf8(struct pnl_buffer *out, uint32_t code_point)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0};
    size_t more = (size_t)(code_point >= 0x80) + (code_point >= 0x800);
    uint8_t bytes[] = {(uint8_t)(leads[more] | code_point >> 6 * more), 0, 0};
    for (size_t i = 1; i <= more; i++) {
        bytes[i] = (uint8_t)(0x80 | (code_point >> 6 * (more - i) & 0x3F));
    }
    pnl_buffer_add(out, bytes, 1 + more);
}

void pnl_add_printable(struct pnl_buffer *out, const char *text)
{
    while (*text) {
        uint32_t code = 0;
        size_t length = pnl_utf8_character(text, &code);
        bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
        bool xml_forbids = code == 0xFFFE || code == 0xFFFF;
        if (length == 0 || is_control || xml_forbids) {
            pnl_buffer_printf(out, "\\x%02X", (uint8_t)*text++);
        } else {
            pnl_buffer_add(out, text, length);
            text += length;
        }
    }
}

enum { LONGEST_COMPARED = 48 };

static size_t edit_distance(const char *left, const char *right)
{
    size_t right_length = strlen(right);
    if (strlen(left) > LONGEST_COMPARED || right_length > LONGEST_COMPARED) {
        return SIZE_MAX;
    }
    size_t row[LONGEST_COMPARED + 1];
    for (size_t j = 0; j <= right_length; j++) {
        row[j] = j;
    }
    for (size_t i = 0; left[i]; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 0; j < right_length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)left[i]) != right[j]);
            diagonal = row[j + 1];
            size_t shifted = (row[j] < diagonal ? row[j] : diagonal) + 1;
            row[j + 1] = replaced < shifted ? replaced : shifted;
        }
    }
    return row[right_length];
}

void pnl_suggestion_offer(struct pnl_suggestion *suggestion, const char *candidate)
{
    size_t distance = edit_distance(suggestion->typed, candidate);
    bool is_near = distance <= 2 && distance < strlen(candidate);
    if (is_near && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void pnl_suggestion_error(const struct pnl_suggestion *suggestion, const char *kind,
                          const char *hint, struct pnl_error *error)
{
    if (suggestion->best) {
        pnl_error_set(error, "unknown %s '%.60s'; did you mean '%s'?", kind, suggestion->typed,
                      suggestion->best);
    } else {
        pnl_error_set(error, "unknown %s '%.60s'; %s", kind, suggestion->typed, hint);
    }
}
