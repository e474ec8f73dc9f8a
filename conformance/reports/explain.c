/* A failure as a firmware engineer wants it: where, which rule, which byte, how to see it again. */
#include "conformance/reports/reports.h"

#include "support/text.h"

#include <string.h>

enum { BYTES_SHOWN = 22, BYTES_BEFORE_CARET = 14, REMARKS_SHOWN = 4 };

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
    if (!test->is_built_in) {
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

static void add_bytes(struct pnl_buffer *out, const struct pnl_remark *remark, const char *indent)
{
    bool has_caret = remark->offset != PNL_NO_OFFSET && *remark->actual;
    size_t first =
        has_caret && remark->offset >= BYTES_SHOWN ? remark->offset - BYTES_BEFORE_CARET : 0;
    add_row(out, indent, "expected", remark->expected, first);
    add_row(out, indent, remark->kind == PNL_MISUSE ? "sent" : "actual", remark->actual, first);
    if (has_caret) {
        int column = 3 * (int)(remark->offset - first + (first > 0));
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
                        const struct pnl_remark *remark, const char *indent)
{
    pnl_buffer_printf(out, "%s", indent);
    if (remark->line > 0) {
        pnl_add_printable(out, result->test->file);
        pnl_buffer_printf(out, ":%u: ", remark->line);
    }
    if (remark->time_us != PNL_UNTIMED && (remark->line == 0 || result->is_of_capture)) {
        pnl_buffer_printf(out, "%.3f s: ", (double)(remark->time_us - result->start_us) / 1e6);
    }
    if (result->is_of_capture) {
        pnl_buffer_printf(out, "%s: ", pnl_side_name(remark->rule.binds));
    }
    pnl_buffer_printf(out, "%s: ", pnl_remark_kind_name(remark->kind));
    pnl_add_printable(out, remark->text);
    pnl_buffer_printf(out, "\n");
}

void pnl_explain_remark(struct pnl_buffer *out, const struct pnl_result *result,
                        const struct pnl_remark *remark, const char *indent)
{
    add_heading(out, result, remark, indent);
    add_bytes(out, remark, indent);
    for (size_t i = 0; i < PNL_IMAGE_KINDS && *remark->images; i++) {
        pnl_buffer_printf(out, "%s  %-9s ", indent, i == 0 ? "images" : "");
        pnl_add_printable(out, remark->images);
        pnl_buffer_printf(out, "%s\n", pnl_image_endings[i]);
    }
    if (remark->kind != PNL_UNRESTORED) {
        add_rule(out, &remark->rule, indent);
    }
}

/* The judge and the vector often object to the same reply, and once is enough for a reader. */
static bool repeats(const struct pnl_remark *remark, const struct pnl_remark *shown)
{
    return remark->kind == shown->kind && remark->rule.evidence >= shown->rule.evidence &&
           (strcmp(remark->actual, shown->actual) == 0 || remark->kind == PNL_MISSING) &&
           (strcmp(remark->field, shown->field) == 0 || !*remark->field);
}

void pnl_explain_result(struct pnl_buffer *out, const struct pnl_report *report,
                        const struct pnl_result *result, const char *indent)
{
    const struct pnl_remark *shown[REMARKS_SHOWN] = {pnl_result_headline(result)};
    size_t shown_count = 1;
    size_t left_out = result->remarks_dropped;
    if (!shown[0]) {
        return;
    }
    pnl_explain_remark(out, result, shown[0], indent);
    for (size_t i = 0; i < pnl_remark_count(result); i++) {
        const struct pnl_remark *remark = pnl_remark_at(result, i);
        if (remark->kind == PNL_UNRESTORED && remark != shown[0]) {
            pnl_explain_remark(out, result, remark, indent);
            continue;
        }
        bool is_new = true;
        for (size_t j = 0; j < shown_count; j++) {
            is_new &= !repeats(remark, shown[j]);
        }
        if (is_new && shown_count < REMARKS_SHOWN) {
            pnl_explain_remark(out, result, remark, indent);
            shown[shown_count++] = remark;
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
    const struct pnl_remark *headline = pnl_result_headline(result);
    if (*result->reason || !headline) {
        pnl_add_printable(out, result->reason);
    } else {
        pnl_buffer_printf(out, "%s: ", pnl_remark_kind_name(headline->kind));
        pnl_add_printable(out, headline->text);
    }
}
