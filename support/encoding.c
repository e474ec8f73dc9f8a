#include "support/encoding.h"

#include "support/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

static bool starts_with(const uint8_t *bytes, size_t length, const char *mark, size_t mark_length)
{
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

/* Without a byte-order mark, UTF-16 and UTF-32 are recognised by the zero bytes in their ASCII
 * characters. */
static const char *wide_encoding(const uint8_t *bytes, size_t length)
{
    if (starts_with(bytes, length, "\xFF\xFE\0\0", 4)) {
        return "UTF-32LE";
    }
    if (starts_with(bytes, length, "\0\0\xFE\xFF", 4)) {
        return "UTF-32BE";
    }
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < length; i++) {
        zeros[i % 2] += bytes[i] == 0;
    }
    if (starts_with(bytes, length, "\xFF\xFE", 2)) {
        return "UTF-16LE";
    }
    if (starts_with(bytes, length, "\xFE\xFF", 2)) {
        return "UTF-16BE";
    }
    if (length < 4 || length % 2 != 0) {
        return NULL;
    }
    return zeros[1] > length / 3 ? "UTF-16LE" : zeros[0] > length / 3 ? "UTF-16BE" : NULL;
}

bool pnl_transcode(const char *from, const char *to, const void *bytes, size_t length,
                   struct pnl_buffer *out)
{
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1) {
        return false;
    }
    char *input = (char *)bytes;
    bool ok = true;
    while (ok && length > 0) {
        char chunk[256];
        char *output = chunk;
        size_t room = sizeof chunk;
        ok = iconv(converter, &input, &length, &output, &room) != (size_t)-1 || errno == E2BIG;
        pnl_buffer_add(out, chunk, sizeof chunk - room);
    }
    iconv_close(converter);
    return ok;
}

static size_t count_lines(const struct pnl_buffer *text)
{
    size_t lines = 1;
    for (const char *at = pnl_buffer_text(text); *at; at++) {
        lines += *at == '\n';
    }
    return lines;
}

static bool is_unusual_space(uint32_t code)
{
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200A) || code == 0x202F || code == 0x3000 ||
           code == '\f';
}

/* Returns false at a control character that does not occur in text files. */
static bool normalise(const char *at, const char *end, struct pnl_buffer *text)
{
    while (at < end) {
        uint32_t code = 0;
        size_t length = pnl_utf8_character(at, &code);
        bool is_dos_end_mark = code == 0x1A && end - at == 1;
        if (length == 0) {
            if (!pnl_transcode("WINDOWS-1252", "UTF-8", at, 1, text)) {
                pnl_buffer_printf(text, "\xEF\xBF\xBD");
            } else if ((uint8_t)*at == 0xA0) {
                text->length -= text->failed ? 0 : 2;
                pnl_buffer_add(text, " ", 1);
            }
            length = 1;
        } else if (code == '\r') {
            length += strspn(at, "\r") == 2 && at[2] == '\n' ? 2 : at[1] == '\n';
            pnl_buffer_add(text, "\n", 1);
        } else if (is_unusual_space(code)) {
            pnl_buffer_add(text, " ", 1);
        } else if (code < 0x20 && code != '\n' && code != '\t' && code != 0x1B) {
            return is_dos_end_mark;
        } else if (code != 0xFEFF && code != 0x200B) {
            pnl_buffer_add(text, at, length);
        }
        at += length;
    }
    return true;
}

bool pnl_is_unicode(const void *bytes, size_t length)
{
    struct pnl_buffer copy = {0};
    bool is_unicode =
        wide_encoding(bytes, length) || pnl_transcode("UTF-8", "UTF-8", bytes, length, &copy);
    pnl_buffer_free(&copy);
    return is_unicode;
}

bool pnl_decode_text(const char *name, const void *bytes, size_t length, struct pnl_buffer *text,
                     struct pnl_error *error)
{
    struct pnl_buffer narrow = {0};
    const char *encoding = wide_encoding(bytes, length);
    bool converted = true;
    if (encoding) {
        converted = pnl_transcode(encoding, "UTF-8", bytes, length, &narrow);
    } else {
        pnl_buffer_add(&narrow, bytes, length);
    }
    const char *start = pnl_buffer_text(&narrow);
    bool is_text = normalise(start, start + narrow.length, text);
    bool had_memory = !narrow.failed && pnl_buffer_add(text, "", 0);
    pnl_buffer_free(&narrow);
    if (!had_memory) {
        return PNL_NO_MEMORY(error);
    }
    if (!is_text) {
        return PNL_FAIL(error, "%s:%zu: binary data where text was expected", name,
                        count_lines(text));
    }
    return converted ||
           PNL_FAIL(error, "%s:%zu: damaged or cut-off %s", name, count_lines(text), encoding);
}

bool pnl_decode_text_in(const char *charset, const char *name, const void *bytes, size_t length,
                        struct pnl_buffer *text, struct pnl_error *error)
{
    struct pnl_buffer recoded = {0};
    bool is_recoded = charset && !pnl_is_unicode(bytes, length) &&
                      pnl_transcode(charset, "UTF-8", bytes, length, &recoded) && !recoded.failed;
    bool ok = pnl_decode_text(name, is_recoded ? recoded.data : bytes,
                              is_recoded ? recoded.length : length, text, error);
    pnl_buffer_free(&recoded);
    return ok;
}
