/* This writes the Findings and Quirks sections, with an entry for each case that has any. */
#include "reports/html/page.h"

#include "reports/reports.h"

enum { ENTRIES_UNFOLDED = 3 };

bool pnl_has_entry(const struct pnl_result *result)
{
    enum pnl_grade grade = pnl_grade_of(result);
    return grade == PNL_GRADE_FAILED || grade == PNL_GRADE_QUIRK || result->verdict == PNL_XPASS ||
           pnl_finding_count(result) > 0 || pnl_divergence_count(result) > 0;
}

static void add_bytes_row(struct pnl_page *page, const char *label, const char *hex,
                          const char *other, size_t offset)
{
    if (*hex) {
        pnl_html(page, "<dt>%s</dt><dd>", label);
        pnl_html_bytes(page, hex, other, offset);
        pnl_html(page, "</dd>\n");
    }
}

static void add_finding(struct pnl_page *page, const struct pnl_column *column,
                        const struct pnl_result *result, const struct pnl_stored_finding *finding)
{
    const struct pnl_rule *rule = &finding->rule;
    pnl_html(page, "<div class=\"finding\"><p><b>%s%s:</b> %s</p>\n<dl>",
             rule->binds == PNL_HOST ? "host, " : "", pnl_finding_kind_name(finding->kind),
             finding->text);
    add_bytes_row(page, "Expected", finding->expected, finding->actual, PNL_NO_OFFSET);
    add_bytes_row(page, finding->kind == PNL_MISUSE ? "Sent" : "Actual", finding->actual,
                  finding->expected, finding->offset);
    if (*finding->field) {
        pnl_html(page, "<dt>Field</dt><dd><code>%s</code></dd>\n", finding->field);
    }
    pnl_html(page, "<dt>Rule</dt><dd>%s <span class=\"dim\">(%s%s%s%s%s)</span></dd>\n", rule->text,
             rule->id, *rule->id ? ", " : "", pnl_evidence_name(rule->evidence),
             *rule->section ? ", section " : "", rule->section);
    if (finding->line > 0) {
        pnl_html(page, "<dt>Line</dt><dd>%s:%zu</dd>\n", result->test->file, (size_t)finding->line);
    }
    pnl_html(page, "</dl>");
    if (*finding->images) {
        pnl_html_pictures(page, column, finding);
    }
    pnl_html(page, "</div>\n");
}

static void add_divergence(struct pnl_page *page, const struct pnl_divergence *divergence)
{
    static const char *const labels[2] = {"Reference", "Port"};
    pnl_html(page, "<div class=\"finding divergence\"><p><b>differs:</b> %s%s%s</p>\n<dl>",
             divergence->subject, *divergence->field ? ", in " : "", divergence->field);
    for (size_t side = 0; side < 2; side++) {
        if (*divergence->texts[side]) {
            pnl_html(page, "<dt>%s</dt><dd>%s</dd>\n", labels[side], divergence->texts[side]);
        }
    }
    for (size_t side = 0; side < 2; side++) {
        add_bytes_row(page, labels[side], divergence->bytes[side], divergence->bytes[!side],
                      PNL_NO_OFFSET);
    }
    pnl_html(page, "</dl></div>\n");
}

static void add_entry(struct pnl_page *page, const struct pnl_column *column,
                      const struct pnl_result *result, bool is_unfolded)
{
    const struct pnl_exchange *answers = result->answers.data;
    struct pnl_buffer headline = {0};
    size_t count = pnl_finding_count(result);
    size_t shown = count < PNL_FINDINGS_SHOWN ? count : PNL_FINDINGS_SHOWN;
    pnl_html(page, "<details class=\"entry\"%s><summary>", is_unfolded ? " open" : "");
    pnl_html_verdict(page, result);
    pnl_html(page, " <code>%s</code> <span class=\"headline\">", result->test->id);
    pnl_summarise_outcome(&headline, column->report, result);
    pnl_html_take(page, &headline);
    /*
     * The id goes on the inner element, because a browser unfolds an entry for a link to something
     * inside it.
     */
    pnl_html(page, "</span></summary>\n<div class=\"inside\" id=\"");
    pnl_html_anchor(page, column, result);
    pnl_html(page, "\">\n");
    for (size_t i = 0; i < shown; i++) {
        add_finding(page, column, result, pnl_finding_at(result, i));
    }
    if (count - shown + result->findings_dropped > 0) {
        pnl_html(page, "<p class=\"dim\">And %zu more.</p>\n",
                 count - shown + result->findings_dropped);
    }
    for (size_t i = 0; i < pnl_divergence_count(result); i++) {
        add_divergence(page, pnl_divergence_at(result, i));
    }
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&result->answers, *answers); i++) {
        pnl_html(page, "<p>To the operator: %s Answer: <b>%s</b></p>\n", answers[i].prompt,
                 pnl_answer_name(answers[i].answer));
    }
    pnl_html_transcript(page, column, result);
    pnl_html(page, "</div></details>\n");
}

static size_t add_entries(struct pnl_page *page, bool are_quirks)
{
    size_t total = 0;
    for (size_t i = 0; i < page->column_count; i++) {
        const struct pnl_column *column = &page->columns[i];
        size_t before = total;
        for (size_t j = 0; j < pnl_report_count(column->report); j++) {
            const struct pnl_result *result = pnl_report_result(column->report, j);
            if (!pnl_has_entry(result) || (pnl_grade_of(result) == PNL_GRADE_QUIRK) != are_quirks) {
                continue;
            }
            if (total == before && page->column_count > 1) {
                pnl_html(page, "<h3>");
                pnl_html_column_name(page, column);
                pnl_html(page, "</h3>\n");
            }
            add_entry(page, column, result, total++ < ENTRIES_UNFOLDED);
        }
    }
    return total;
}

void pnl_html_findings(struct pnl_page *page)
{
    pnl_html(page, "<section id=\"findings\"><h2>Findings</h2>\n");
    if (add_entries(page, false) == 0) {
        pnl_html(page, "<p class=\"dim\">None.</p>\n");
    }
    pnl_html(page, "</section>\n");
}

void pnl_html_quirks(struct pnl_page *page)
{
    pnl_html(page, "<section id=\"quirks\"><h2>Quirks</h2>\n");
    if (add_entries(page, true) == 0 && page->column_count > 0) {
        pnl_html(page, "<p class=\"dim\">No case showed one.</p>\n");
    }
    for (size_t i = 0; i < page->exhibit_count; i++) {
        if (page->exhibits[i].profile) {
            pnl_html_profile(page, page->exhibits[i].profile);
        }
    }
    pnl_html(page, "</section>\n");
}
