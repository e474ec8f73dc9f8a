#include "conformance/judge/state_check.h"

#include "conformance/notation/print.h"
#include "support/encoding.h"
#include "support/quotes.h"
#include "support/text.h"

static const struct pnl_state_key *key_of(const struct pnl_inquiry *inquiry)
{
    return &inquiry->protocol->state_keys[inquiry->step->query.key];
}

static void print_key(const struct pnl_inquiry *inquiry, struct pnl_buffer *text)
{
    const struct pnl_state_key *key = key_of(inquiry);
    pnl_buffer_printf(text, "%s", key->name);
    if (key->last_index > 0) {
        pnl_buffer_printf(text, key->last_index > UINT8_MAX ? "[0x%04X]" : "[%u]",
                          inquiry->step->query.index);
    }
}

static bool fetch(const struct pnl_inquiry *inquiry, struct pnl_buffer *values,
                  struct pnl_buffer *text)
{
    if (pnl_panel_state(inquiry->panel, inquiry->step->query, inquiry->now_us, values)) {
        return true;
    }
    pnl_buffer_printf(text, "the page shown has nothing for ");
    print_key(inquiry, text);
    return false;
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

static void print_values(struct pnl_buffer *out, const struct pnl_state_key *key,
                         const struct pnl_buffer *found)
{
    const uint32_t *values = found->data;
    struct pnl_buffer bytes = {0};
    for (size_t i = 0; i < PNL_BUFFER_COUNT(found, uint32_t); i++) {
        uint8_t byte = (uint8_t)values[i];
        pnl_buffer_add(&bytes, &byte, 1);
        if (!key->charset) {
            pnl_buffer_printf(out, "%s%u", i == 0 ? "" : ",", values[i]);
        }
    }
    if (key->charset) {
        print_quoted(out, key->charset, &bytes);
    } else if (found->length == 0) {
        pnl_buffer_printf(out, "none");
    }
    pnl_buffer_free(&bytes);
}

/* False if the step has a wildcard. */
static bool exact_values(const struct pnl_template *wanted, struct pnl_buffer *values)
{
    for (size_t i = 0; i < wanted->count; i++) {
        if (wanted->cells[i].mask != pnl_width_mask(wanted->cells[i].width)) {
            return false;
        }
        pnl_buffer_add(values, &wanted->cells[i].value, sizeof(uint32_t));
    }
    return true;
}

static void describe(const struct pnl_inquiry *inquiry, const struct pnl_buffer *found, size_t at,
                     const struct pnl_bindings *bindings, struct pnl_buffer *text)
{
    enum { SHORT_LIST = 8 };
    const struct pnl_state_key *key = key_of(inquiry);
    const struct pnl_template *wanted = inquiry->step->message;
    size_t count = PNL_BUFFER_COUNT(found, uint32_t);
    struct pnl_buffer exact = {0};
    bool is_short = count != wanted->count && count <= SHORT_LIST && wanted->count <= SHORT_LIST;
    print_key(inquiry, text);
    if ((key->charset || is_short) && exact_values(wanted, &exact)) {
        pnl_buffer_printf(text, " is ");
        print_values(text, key, found);
        pnl_buffer_printf(text, ", expected ");
        print_values(text, key, &exact);
    } else if (count != wanted->count) {
        pnl_buffer_printf(text, " has %zu values, expected %zu", count, wanted->count);
    } else {
        pnl_buffer_printf(text, count > 1 ? ", value %zu, is " : " is ", at);
        pnl_print_value(text, key->width, ((const uint32_t *)found->data)[at]);
        pnl_buffer_printf(text, ", expected ");
        pnl_print_cell(text, &wanted->cells[at], bindings);
    }
    pnl_buffer_free(&exact);
}

bool pnl_state_holds(const struct pnl_inquiry *inquiry, struct pnl_bindings *bindings,
                     struct pnl_buffer *text)
{
    const struct pnl_template *wanted = inquiry->step->message;
    struct pnl_buffer found = {0};
    if (!fetch(inquiry, &found, text)) {
        pnl_buffer_free(&found);
        return false;
    }
    const uint32_t *values = found.data;
    size_t count = PNL_BUFFER_COUNT(&found, uint32_t);
    size_t at = 0;
    while (count == wanted->count && at < count &&
           pnl_cell_accepts(&wanted->cells[at], values[at], bindings)) {
        at++;
    }
    bool holds = count == wanted->count && at == count;
    if (!holds) {
        describe(inquiry, &found, at, bindings, text);
    }
    pnl_buffer_free(&found);
    return holds;
}

bool pnl_print_state(const struct pnl_inquiry *inquiry, struct pnl_buffer *text)
{
    struct pnl_buffer found = {0};
    bool exists = fetch(inquiry, &found, text);
    if (exists) {
        print_key(inquiry, text);
        pnl_buffer_printf(text, "=");
        print_values(text, key_of(inquiry), &found);
    }
    pnl_buffer_free(&found);
    return exists;
}

void pnl_set_state(const struct pnl_inquiry *inquiry)
{
    const struct pnl_step *step = inquiry->step;
    for (uint32_t i = 0; i < step->message->count; i++) {
        pnl_panel_set(inquiry->panel, step->query.key, step->query.index + i,
                      step->message->cells[i].value, inquiry->now_us);
    }
}
