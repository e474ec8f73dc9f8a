#include "conformance/notation/state_values.h"

#include "conformance/notation/quotes.h"
#include "conformance/notation/template.h"
#include "support/encoding.h"
#include "support/quotes.h"
#include "support/text.h"

void pnl_print_state_key(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                         struct pnl_query query)
{
    const struct pnl_state_key *key = &protocol->state_keys[query.key];
    pnl_buffer_printf(out, "%s", key->name);
    if (key->last_index > 0) {
        pnl_buffer_printf(out, key->last_index > UINT8_MAX ? "[0x%04X]" : "[%u]", query.index);
    }
}

void pnl_print_state_query(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                           struct pnl_query query)
{
    pnl_print_state_key(out, protocol, query);
    if (protocol->state_keys[query.key].can_be_set && query.count > 1) {
        pnl_buffer_printf(out, "*%zu", query.count);
    }
}

/* Bytes that are not in the character set, or that would control a terminal, are escaped. */
static void print_quoted(struct pnl_buffer *out, const char *charset,
                         const struct pnl_buffer *bytes)
{
    struct pnl_buffer unicode = {0};
    bool is_text = pnl_transcode(charset, "UTF-8", bytes->data, bytes->length, &unicode);
    const struct pnl_buffer *shown = is_text ? &unicode : bytes;
    const char *at = pnl_buffer_text(shown);
    pnl_buffer_printf(out, "\"");
    for (const char *end = at + shown->length; at < end;) {
        uint32_t code = 0;
        size_t length = is_text ? pnl_utf8_character(at, &code) : 0;
        if (length > 1 && code >= 0xA0) {
            pnl_buffer_add(out, at, length);
            at += length;
        } else {
            pnl_print_quoted_byte(out, (uint8_t)*at++);
        }
    }
    pnl_buffer_printf(out, "\"");
    pnl_buffer_free(&unicode);
}

void pnl_print_state_values(struct pnl_buffer *out, const struct pnl_state_key *key,
                            const struct pnl_buffer *values)
{
    const uint32_t *numbers = values->data;
    struct pnl_buffer bytes = {0};
    for (size_t i = 0; i < PNL_BUFFER_COUNT(values, uint32_t); i++) {
        uint8_t byte = (uint8_t)numbers[i];
        pnl_buffer_add(&bytes, &byte, 1);
        if (!key->charset) {
            pnl_buffer_printf(out, "%s%u", i == 0 ? "" : ",", numbers[i]);
        }
    }
    if (key->charset) {
        print_quoted(out, key->charset, &bytes);
    } else if (values->length == 0) {
        pnl_buffer_printf(out, "none");
    }
    pnl_buffer_free(&bytes);
}

bool pnl_parse_state_values(const struct pnl_protocol *protocol, struct pnl_query query,
                            const char *text, struct pnl_buffer *values, struct pnl_error *error)
{
    const struct pnl_state_key *key = &protocol->state_keys[query.key];
    struct pnl_arena arena = {0};
    struct pnl_notation notation = {protocol->codec, &arena, NULL, false};
    struct pnl_buffer plain = {0};
    const struct pnl_template *parsed = NULL;
    if (pnl_unquote(&plain, text, key->charset ? key->charset : protocol->codec->charset, error) &&
        (plain.length > 0 || PNL_FAIL(error, "the value is missing"))) {
        parsed = pnl_parse_values(&notation, key->width, pnl_trim(plain.data), error);
    }
    for (size_t i = 0; parsed && i < parsed->count; i++) {
        pnl_buffer_add(values, &parsed->cells[i].value, sizeof(uint32_t));
    }
    bool ok = parsed != NULL;
    pnl_buffer_free(&plain);
    pnl_arena_free(&arena);
    return ok;
}
