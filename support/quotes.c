#include "support/quotes.h"

#include "support/encoding.h"
#include "support/text.h"

#include <ctype.h>
#include <string.h>

static const char escape_letters[] = "nrt\"\\";
static const char escaped_bytes[] = "\n\r\t\"\\";

/* Also accepts the two curly quotation marks that word processors substitute. */
static size_t quote_length(const char *at)
{
    if (strncmp(at, "\xE2\x80\x9C", 3) == 0 || strncmp(at, "\xE2\x80\x9D", 3) == 0) {
        return 3;
    }
    return *at == '"' ? 1 : 0;
}

static size_t read_escape(const char *at, struct pnl_buffer *bytes, struct pnl_error *error)
{
    const char *letter = at[1] != '\0' ? strchr(escape_letters, at[1]) : NULL;
    if (letter) {
        pnl_buffer_add(bytes, &escaped_bytes[letter - escape_letters], 1);
        return 2;
    }
    if (tolower((unsigned char)at[1]) == 'x' && pnl_hex_digit(at[2]) >= 0 &&
        pnl_hex_digit(at[3]) >= 0) {
        uint8_t byte = (uint8_t)(pnl_hex_digit(at[2]) * 16 + pnl_hex_digit(at[3]));
        pnl_buffer_add(bytes, &byte, 1);
        return 4;
    }
    pnl_error_set(error,
                  "in quotes, a backslash goes before n, r, t, \", \\, or x and two hex digits");
    return 0;
}

static size_t read_character(const char *at, const char *charset, struct pnl_buffer *bytes,
                             struct pnl_error *error)
{
    uint32_t code = 0;
    size_t length = pnl_utf8_character(at, &code);
    if (length == 1) {
        pnl_buffer_add(bytes, at, 1);
    } else if (length == 0 || !pnl_transcode("UTF-8", charset, at, length, bytes)) {
        pnl_error_set(error, "'%.*s' is not in %s; give its bytes as \\xNN",
                      length > 0 ? (int)length : 1, at, charset);
        return 0;
    }
    return length;
}

bool pnl_starts_with_quote(const char *text)
{
    return quote_length(text) > 0;
}

bool pnl_read_quoted(const char **at, const char *charset, struct pnl_buffer *bytes,
                     struct pnl_error *error)
{
    size_t opening = quote_length(*at);
    for (*at += opening; quote_length(*at) != opening;) {
        if (**at == '\0') {
            return PNL_FAIL(error, "the closing quote is missing");
        }
        size_t length = **at == '\\'
                            ? read_escape(*at, bytes, error)
                            : read_character(*at, charset ? charset : "ASCII", bytes, error);
        if (length == 0) {
            return false;
        }
        *at += length;
    }
    *at += opening;
    return **at == '\0' || strchr(" \t,#", **at) || bytes->length == 1 ||
           PNL_FAIL(error, "after text in quotes comes a space or a comma; only one character can "
                           "be repeated");
}

void pnl_print_quoted_byte(struct pnl_buffer *out, uint8_t byte)
{
    const char *escaped = byte != 0 ? strchr(escaped_bytes, byte) : NULL;
    if (escaped) {
        pnl_buffer_printf(out, "\\%c", escape_letters[escaped - escaped_bytes]);
    } else {
        pnl_buffer_printf(out, byte >= ' ' && byte < 0x7F ? "%c" : "\\x%02X", byte);
    }
}
