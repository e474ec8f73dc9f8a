/*
 * This file explains a failure in plain text: where it is, which rule and which byte, and the
 * command that repeats it.
 */
#include "reports/reports.h"

#include "support/text.h"

#include <string.h>

enum { BYTES_SHOWN = 22, BYTES_BEFORE_CARET = 14, FINDINGS_SHOWN = 4 };

void pnl_add_shell_word(struct pnl_buffer *out, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./:=,+@%";
    if (*word && word[strspn(word, plain)] == '\0') {
        pnl_buffer_printf(out, " %s", word);
        return;
    }
    pnl_buffer_printf(out, " '");
    for (; *word; word++) {
        pnl_buffer_printf(out, *word == '\'' ? "'\\''" : "%c", *word);
    }
    pnl_buffer_printf(out, "'");
}

static void add_repeat_command(struct pnl_buffer *out, const struct pnl_report *report,
                               const struct pnl_case *test)
{
    struct pnl_buffer command = {0};
    pnl_buffer_printf(&command, "%s -p %s", report->command, test->protocol->name);
    if (!test->is_built_in || test->is_from_disk) {
        pnl_add_shell_word(&command, test->file);
    }
    pnl_add_shell_word(&command, test->id);
    pnl_add_printable(out, pnl_buffer_text(&command));
    pnl_buffer_free(&command);
}

static void add_row(struct pnl_buffer *out, const char *indent, const char *label, const char *hex,
                    size_t first)
{
    size_t length = strlen(hex);
    if (3 * first < length) {
        pnl_buffer_printf(out, "%s  %-9s %s%.*s%s\n", indent, label, first > 0 ? ".. " : "",
                          3 * BYTES_SHOWN - 1, hex + 3 * first,
                          length > 3 * (first + BYTES_SHOWN) ? " .." : "");
    }
}

static void add_bytes(struct pnl_buffer *out, const struct pnl_stored_finding *finding,
                      const char *indent)
{
    bool has_caret = finding->offset != PNL_NO_OFFSET && *finding->actual;
    size_t first =
        has_caret && finding->offset >= BYTES_SHOWN ? finding->offset - BYTES_BEFORE_CARET : 0;
    add_row(out, indent, "expected", finding->expected, first);
    add_row(out, indent, finding->kind == PNL_MISUSE ? "sent" : "actual", finding->actual, first);
    if (has_caret) {
        int column = 3 * (int)(finding->offset - first + (first > 0));
        pnl_buffer_printf(out, "%s  %-9s %*s^^\n", indent, "", column, "");
    }
}

static void add_rule(struct pnl_buffer *out, const struct pnl_rule *rule, const char *indent)
{
    pnl_buffer_printf(out, "%s  %-9s ", indent, "rule");
    pnl_add_printable(out, rule->text);
    pnl_buffer_printf(out, "%s(%s%s%s%s", *rule->text ? " " : "", rule->id, *rule->id ? ", " : "",
                      pnl_evidence_name(rule->evidence), *rule->section ? ", section " : "");
    pnl_add_printable(out, rule->section);
    pnl_buffer_printf(out, ")\n");
}

static void add_heading(struct pnl_buffer *out, const struct pnl_result *result,
                        const struct pnl_stored_finding *finding, const char *indent)
{
    pnl_buffer_printf(out, "%s", indent);
    if (finding->line > 0) {
        pnl_add_printable(out, result->test->file);
        pnl_buffer_printf(out, ":%u: ", finding->line);
    }
    if (finding->time_us != PNL_UNTIMED && (finding->line == 0 || result->is_of_capture)) {
        pnl_buffer_printf(out, "%.3f s: ", (double)(finding->time_us - result->start_us) / 1e6);
    }
    if (result->is_of_capture) {
        pnl_buffer_printf(out, "%s: ", pnl_side_name(finding->rule.binds));
    }
    pnl_buffer_printf(out, "%s: ", pnl_finding_kind_name(finding->kind));
    pnl_add_printable(out, finding->text);
    pnl_buffer_printf(out, "\n");
}

void pnl_explain_finding(struct pnl_buffer *out, const struct pnl_result *result,
                         const struct pnl_stored_finding *finding, const char *indent)
{
    add_heading(out, result, finding, indent);
    add_bytes(out, finding, indent);
    for (size_t i = 0; i < PNL_IMAGE_KINDS && *finding->images; i++) {
        pnl_buffer_printf(out, "%s  %-9s ", indent, i == 0 ? "images" : "");
        pnl_add_printable(out, finding->images);
        pnl_buffer_printf(out, "%s\n", pnl_image_endings[i]);
    }
    if (finding->kind != PNL_UNRESTORED) {
        add_rule(out, &finding->rule, indent);
    }
}

/* The judge and the vector often object to the same reply, and once is enough for a reader. */
static bool repeats(const struct pnl_stored_finding *finding,
                    const struct pnl_stored_finding *shown)
{
    return finding->kind == shown->kind && finding->rule.evidence >= shown->rule.evidence &&
           (strcmp(finding->actual, shown->actual) == 0 || finding->kind == PNL_MISSING) &&
           (strcmp(finding->field, shown->field) == 0 || !*finding->field);
}

void pnl_explain_result(struct pnl_buffer *out, const struct pnl_report *report,
                        const struct pnl_result *result, const char *indent)
{
    const struct pnl_stored_finding *shown[FINDINGS_SHOWN] = {pnl_result_headline(result)};
    size_t shown_count = 1;
    size_t left_out = result->findings_dropped;
    if (!shown[0]) {
        return;
    }
    pnl_explain_finding(out, result, shown[0], indent);
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        const struct pnl_stored_finding *finding = pnl_finding_at(result, i);
        if (finding->kind == PNL_UNRESTORED && finding != shown[0]) {
            pnl_explain_finding(out, result, finding, indent);
            continue;
        }
        bool is_new = true;
        for (size_t j = 0; j < shown_count; j++) {
            is_new &= !repeats(finding, shown[j]);
        }
        if (is_new && shown_count < FINDINGS_SHOWN) {
            pnl_explain_finding(out, result, finding, indent);
            shown[shown_count++] = finding;
        } else {
            left_out += is_new;
        }
    }
    if (left_out > 0) {
        pnl_buffer_printf(out, "%sand %zu more\n", indent, left_out);
    }
    if (report->command && shown[0]->rule.binds == PNL_PANEL) {
        pnl_buffer_printf(out, "%srepeat: ", indent);
        add_repeat_command(out, report, result->test);
        pnl_buffer_printf(out, "\n");
    }
}

void pnl_summarise_result(struct pnl_buffer *out, const struct pnl_result *result)
{
    const struct pnl_stored_finding *headline = pnl_result_headline(result);
    if (*result->reason || !headline) {
        pnl_add_printable(out, result->reason);
    } else {
        pnl_buffer_printf(out, "%s: ", pnl_finding_kind_name(headline->kind));
        pnl_add_printable(out, headline->text);
    }
}
