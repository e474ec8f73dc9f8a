#include "captures/readers/saleae_values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool read_number(const char *text, int base, const char *ending, uint8_t *value)
{
    char *end = NULL;
    unsigned long number = isxdigit((unsigned char)*text) ? strtoul(text, &end, base) : 0;
    *value = (uint8_t)number;
    return end && end > text && strcmp(end, ending) == 0 && number <= UINT8_MAX;
}

static bool read_bits(const char *text, uint8_t *value)
{
    unsigned count = 0;
    for (*value = 0; *text && strchr("01 ", *text); text++) {
        *value = (uint8_t)(*text == ' ' ? *value : *value << 1 | (*text - '0'));
        count += *text != ' ';
    }
    return *text == '\0' && count > 0 && count <= 8;
}

static bool read_character(const char *text, uint8_t *value)
{
    static const char *const names[] = {"\\0", "\\t", "\\n", "\\r", "\\\\", "' '", "COMMA"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (strcmp(text, names[i]) == 0) {
            *value = (uint8_t) "\0\t\n\r\\ ,"[i];
            return true;
        }
    }
    *value = (uint8_t)*text;
    return strlen(text) == 1 || (*text == '\'' && read_number(text + 1, 10, "'", value)) ||
           (strncmp(text, "\\x", 2) == 0 && read_number(text + 2, 16, "", value));
}

bool pnl_saleae_value(const char *text, struct pnl_radix *radix, uint8_t *value)
{
    const char *both = strcasestr(text, " (0x");
    if (both || strncasecmp(text, "0x", 2) == 0) {
        return read_number(both ? both + 4 : text + 2, 16, both ? ")" : "", value);
    }
    if (strncasecmp(text, "0b", 2) == 0) {
        return read_bits(text + 2, value);
    }
    if (isdigit((unsigned char)*text) && text[1] == '\0') {
        radix->has_lone_digits = true;
        *value = (uint8_t)(radix->has_characters ? *text : *text - '0');
        return true;
    }
    bool is_number = isdigit((unsigned char)*text);
    radix->has_numbers |= is_number;
    radix->has_characters |= !is_number;
    return is_number ? read_number(text, 10, "", value) : read_character(text, value);
}
