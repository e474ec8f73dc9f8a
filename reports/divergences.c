/* This file prints the differences between two panels as plain text. */
#include "reports/reports.h"

enum { BYTES_SHOWN = 22, BYTES_BEFORE_CARET = 14, TEXT_SHOWN = 100, HEX_STEP = 3 };

const char *const pnl_pair_names[2] = {"reference", "port"};

bool pnl_hex_differs_at(const char *hex, const char *other, size_t index)
{
    size_t at = index * HEX_STEP;
    bool is_in[2] = {at < strnlen(hex, at + 1), at < strnlen(other, at + 1)};
    for (size_t i = at; is_in[0] && is_in[1] && i < at + 2; i++) {
        if (hex[i] != other[i] && hex[i] != '?' && other[i] != '?') {
            return true;
        }
    }
    return is_in[0] != is_in[1];
}

/* Shortens a long text, but never inside a UTF-8 character. */
static void add_shortened(struct pnl_buffer *out, const char *text)
{
    size_t length = strnlen(text, TEXT_SHOWN);
    while ((text[length] & 0xC0) == 0x80) {
        length++;
    }
    pnl_buffer_printf(out, "%.*s%s", (int)length, text, text[length] ? " .." : "");
}

static void add_subject(struct pnl_buffer *out, const struct pnl_divergence *divergence)
{
    add_shortened(out, divergence->subject);
    pnl_buffer_printf(out, "%s%s", *divergence->field ? ", in " : "", divergence->field);
}

static void add_bytes(struct pnl_buffer *out, const char *const bytes[2],
                      const char *const labels[2], int width, const char *indent)
{
    size_t count = (size_t)pnl_later((int64_t)strlen(bytes[0]), (int64_t)strlen(bytes[1])) / 3 + 1;
    size_t differing = 0;
    while (differing < count && !pnl_hex_differs_at(bytes[0], bytes[1], differing)) {
        differing++;
    }
    size_t first = differing >= BYTES_SHOWN ? differing - BYTES_BEFORE_CARET : 0;
    for (size_t side = 0; side < 2; side++) {
        size_t length = strlen(bytes[side]);
        if (HEX_STEP * first < length) {
            pnl_buffer_printf(out, "%s  %-*s  %s%.*s%s\n", indent, width, labels[side],
                              first > 0 ? ".. " : "", HEX_STEP * BYTES_SHOWN - 1,
                              bytes[side] + HEX_STEP * first,
                              length > HEX_STEP * (first + BYTES_SHOWN) ? " .." : "");
        }
    }
    if (*bytes[0] && *bytes[1] && differing < count) {
        pnl_buffer_printf(out, "%s  %*s  %*s^^\n", indent, width, "",
                          HEX_STEP * (int)(differing - first + (first > 0)), "");
    }
}

void pnl_explain_divergence(struct pnl_buffer *out, const struct pnl_divergence *divergence,
                            const char *const labels[2], const char *indent)
{
    int width = (int)pnl_later((int64_t)strlen(labels[0]), (int64_t)strlen(labels[1]));
    pnl_buffer_add_text(out, indent);
    add_subject(out, divergence);
    pnl_buffer_add_text(out, "\n");
    for (size_t side = 0; side < 2; side++) {
        if (*divergence->texts[side]) {
            pnl_buffer_printf(out, "%s  %-*s  ", indent, width, labels[side]);
            add_shortened(out, divergence->texts[side]);
            pnl_buffer_add_text(out, "\n");
        }
    }
    add_bytes(out, divergence->bytes, labels, width, indent);
}

void pnl_explain_divergences(struct pnl_buffer *out, const struct pnl_result *result,
                             const char *indent)
{
    for (size_t i = 0; i < pnl_divergence_count(result); i++) {
        pnl_explain_divergence(out, pnl_divergence_at(result, i), pnl_pair_names, indent);
    }
}

const char *pnl_outcome_name(const struct pnl_report *report, const struct pnl_result *result)
{
    return pnl_divergence_count(result) > 0 && !pnl_report_objects_to_verdict(report, result)
               ? PNL_DIFFERS
               : pnl_verdict_name(result->verdict);
}

void pnl_summarise_outcome(struct pnl_buffer *out, const struct pnl_report *report,
                           const struct pnl_result *result)
{
    if (strcmp(pnl_outcome_name(report, result), PNL_DIFFERS) == 0) {
        add_subject(out, pnl_divergence_at(result, 0));
    } else {
        pnl_summarise_result(out, result);
    }
}
