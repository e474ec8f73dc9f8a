#include "conformance/judge/state_check.h"

#include "conformance/notation/print.h"
#include "conformance/notation/state_values.h"

static void describe_absence(const struct pnl_protocol *protocol, const struct pnl_step *step,
                             struct pnl_buffer *text)
{
    pnl_buffer_printf(text, "the page shown has nothing for ");
    pnl_print_state_key(text, protocol, step->query);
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

static void describe(const struct pnl_protocol *protocol, const struct pnl_step *step,
                     const struct pnl_buffer *found, size_t at, const struct pnl_bindings *bindings,
                     struct pnl_buffer *text)
{
    enum { SHORT_LIST = 8 };
    const struct pnl_state_key *key = &protocol->state_keys[step->query.key];
    const struct pnl_template *wanted = step->message;
    size_t count = PNL_BUFFER_COUNT(found, uint32_t);
    struct pnl_buffer exact = {0};
    bool is_short = count != wanted->count && count <= SHORT_LIST && wanted->count <= SHORT_LIST;
    pnl_print_state_key(text, protocol, step->query);
    if ((key->charset || is_short) && exact_values(wanted, &exact)) {
        pnl_buffer_printf(text, " is ");
        pnl_print_state_values(text, key, found);
        pnl_buffer_printf(text, ", expected ");
        pnl_print_state_values(text, key, &exact);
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

bool pnl_state_matches(const struct pnl_protocol *protocol, const struct pnl_step *step,
                       const struct pnl_buffer *found, struct pnl_bindings *bindings,
                       struct pnl_buffer *text)
{
    const struct pnl_template *wanted = step->message;
    if (!found) {
        describe_absence(protocol, step, text);
        return false;
    }
    const uint32_t *values = found->data;
    size_t count = PNL_BUFFER_COUNT(found, uint32_t);
    size_t at = 0;
    while (count == wanted->count && at < count &&
           pnl_cell_accepts(&wanted->cells[at], values[at], bindings)) {
        at++;
    }
    bool matches = count == wanted->count && at == count;
    if (!matches) {
        describe(protocol, step, found, at, bindings, text);
    }
    return matches;
}

bool pnl_state_holds(const struct pnl_inquiry *inquiry, struct pnl_bindings *bindings,
                     struct pnl_buffer *text)
{
    struct pnl_buffer found = {0};
    bool exists = pnl_panel_state(inquiry->panel, inquiry->step->query, inquiry->now_us, &found);
    bool holds =
        pnl_state_matches(inquiry->protocol, inquiry->step, exists ? &found : NULL, bindings, text);
    pnl_buffer_free(&found);
    return holds;
}

bool pnl_print_state(const struct pnl_inquiry *inquiry, struct pnl_buffer *text)
{
    struct pnl_query query = inquiry->step->query;
    struct pnl_buffer found = {0};
    bool exists = pnl_panel_state(inquiry->panel, query, inquiry->now_us, &found);
    if (exists) {
        pnl_print_state_key(text, inquiry->protocol, query);
        pnl_buffer_printf(text, "=");
        pnl_print_state_values(text, &inquiry->protocol->state_keys[query.key], &found);
    } else {
        describe_absence(inquiry->protocol, inquiry->step, text);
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
