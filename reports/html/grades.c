/* This groups verdicts into the five grades that the page shows, and draws their tags and bars. */
#include "reports/html/page.h"

#include "characterise/diff/case_index.h"

enum pnl_grade pnl_grade_of(const struct pnl_result *result)
{
    static const enum pnl_grade grades[PNL_VERDICT_COUNT] = {
        [PNL_PASS] = PNL_GRADE_VERIFIED, [PNL_XPASS] = PNL_GRADE_VERIFIED,
        [PNL_FAILED] = PNL_GRADE_FAILED, [PNL_XFAIL] = PNL_GRADE_FAILED,
        [PNL_QUIRK] = PNL_GRADE_QUIRK,   [PNL_UNVERIFIED] = PNL_GRADE_UNVERIFIED,
        [PNL_SKIP] = PNL_GRADE_SKIPPED,
    };
    bool is_known_quirk =
        result->verdict == PNL_XFAIL && pnl_result_verdict_for(result, PNL_PANEL) == PNL_QUIRK;
    return is_known_quirk ? PNL_GRADE_QUIRK : grades[result->verdict];
}

const char *pnl_grade_name(enum pnl_grade grade)
{
    static const char *const names[PNL_GRADE_COUNT] = {"verified", "failed", "quirk", "unverified",
                                                       "skipped"};
    return names[grade];
}

struct pnl_grades pnl_grade_rows(const struct pnl_page *page, const struct pnl_column *column,
                                 size_t first, size_t end)
{
    struct pnl_grades grades = {{0}};
    for (size_t row = first; row < end; row++) {
        const struct pnl_result *result = pnl_index_find(&column->index, page->rows[row]);
        if (result) {
            grades.counts[pnl_grade_of(result)]++;
        }
    }
    return grades;
}

void pnl_html_bar(struct pnl_page *page, const struct pnl_grades *grades)
{
    pnl_html(page, "<span class=\"bar\">");
    for (enum pnl_grade grade = PNL_GRADE_VERIFIED; grade < PNL_GRADE_COUNT; grade++) {
        size_t count = grades->counts[grade];
        if (count > 0) {
            pnl_html(page, "<i class=\"%s\" style=\"flex:%zu\" title=\"%zu %s\"></i>",
                     pnl_grade_name(grade), count, count, pnl_grade_name(grade));
        }
    }
    pnl_html(page, "</span>");
}

void pnl_html_share(struct pnl_page *page, const struct pnl_grades *grades)
{
    size_t total = 0;
    for (size_t i = 0; i < PNL_GRADE_COUNT; i++) {
        total += grades->counts[i];
    }
    pnl_html(page, "<span class=\"share\">");
    if (total > 0) {
        pnl_html_bar(page, grades);
        pnl_html(page, "%zu of %zu verified", grades->counts[PNL_GRADE_VERIFIED], total);
    } else {
        pnl_html(page, "<span class=\"dim\">no case</span>");
    }
    if (grades->counts[PNL_GRADE_FAILED] > 0) {
        pnl_html(page, ", <em>%zu failed</em>", grades->counts[PNL_GRADE_FAILED]);
    }
    pnl_html(page, "</span>");
}

void pnl_html_verdict(struct pnl_page *page, const struct pnl_result *result)
{
    pnl_html(page, "<span class=\"tag %s\">%s</span>", pnl_grade_name(pnl_grade_of(result)),
             pnl_verdict_name(result->verdict));
    if (pnl_divergence_count(result) > 0) {
        pnl_html(page, " <span class=\"tag differs\">differs</span>");
    }
}
