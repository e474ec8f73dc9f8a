/*
 * This writes the Cases section: a table of cases against runs, grouped by the start of their ids.
 */
#include "reports/html/page.h"

#include "characterise/diff/case_index.h"

#include <stdio.h>

static size_t group_length(const struct pnl_case *test)
{
    return strchr(test->id, '/') ? strcspn(test->id, "/") + 1 : 0;
}

int pnl_order_groups(const struct pnl_case *one, const struct pnl_case *other)
{
    size_t lengths[2] = {group_length(one), group_length(other)};
    int order = strncmp(one->id, other->id, lengths[0] < lengths[1] ? lengths[0] : lengths[1]);
    return order != 0 ? order : (lengths[0] > lengths[1]) - (lengths[0] < lengths[1]);
}

static bool share_group(const struct pnl_case *one, const struct pnl_case *other)
{
    return one->protocol == other->protocol && pnl_order_groups(one, other) == 0;
}

/*
 * Returns the CSS class for the filter: "notable" if some run has a finding, "ran" if some run did
 * not skip the case, or else "idle".
 */
static const char *interest_of(const struct pnl_page *page, size_t first, size_t end)
{
    bool has_run = false;
    for (size_t row = first; row < end; row++) {
        for (size_t i = 0; i < page->column_count; i++) {
            const struct pnl_result *result =
                pnl_index_find(&page->columns[i].index, page->rows[row]);
            if (result && pnl_has_entry(result)) {
                return "notable";
            }
            has_run |= result && result->verdict != PNL_SKIP;
        }
    }
    return has_run ? "ran" : "idle";
}

static void add_cell(struct pnl_page *page, const struct pnl_column *column,
                     const struct pnl_case *test)
{
    const struct pnl_result *result = pnl_index_find(&column->index, test);
    if (!result) {
        pnl_html(page, "<td class=\"dim\">absent</td>");
        return;
    }
    pnl_html(page, "<td>");
    if (pnl_has_entry(result)) {
        pnl_html(page, "<a href=\"#");
        pnl_html_anchor(page, column, result);
        pnl_html(page, "\">");
    }
    pnl_html_verdict(page, result);
    pnl_html(page, pnl_has_entry(result) ? "</a>" : "");
    pnl_html(page, *result->reason ? "<small>%s</small></td>" : "%s</td>", result->reason);
}

static void add_row(struct pnl_page *page, size_t row)
{
    const struct pnl_case *test = page->rows[row];
    pnl_html(page, "<tr class=\"%s\"><td>%s</td><td><code>%s</code><small>%s</small></td>",
             interest_of(page, row, row + 1), test->section, test->id, test->says);
    for (size_t i = 0; i < page->column_count; i++) {
        if (pnl_report_settings(page->columns[i].report, test->protocol)) {
            add_cell(page, &page->columns[i], test);
        }
    }
    pnl_html(page, "</tr>\n");
}

static void add_group(struct pnl_page *page, size_t first, size_t end)
{
    enum { ROWS_UNFOLDED = 40 };
    const struct pnl_case *test = page->rows[first];
    char name[128];
    snprintf(name, sizeof name, "%.*s*", (int)group_length(test), test->id);
    pnl_html(page, "<details class=\"%s\"%s><summary><span class=\"title\">%s</span>",
             interest_of(page, first, end), page->row_count <= ROWS_UNFOLDED ? " open" : "",
             group_length(test) > 0 ? name : "No group");
    for (size_t i = 0; i < page->column_count; i++) {
        if (pnl_report_settings(page->columns[i].report, test->protocol)) {
            struct pnl_grades grades = pnl_grade_rows(page, &page->columns[i], first, end);
            pnl_html_share(page, &grades);
        }
    }
    pnl_html(page, "</summary>\n<div class=\"scroll\"><table><thead><tr>"
                   "<th class=\"number\">Section</th><th>Case</th>");
    pnl_html_column_heads(page, test->protocol);
    pnl_html(page, "</tr></thead><tbody>\n");
    for (size_t row = first; row < end; row++) {
        add_row(page, row);
    }
    pnl_html(page, "</tbody></table></div></details>\n");
}

static void add_protocol_heading(struct pnl_page *page, const struct pnl_protocol *protocol)
{
    pnl_html(page, "<div class=\"heads\"><h3 class=\"title\">%s</h3>", protocol->title);
    for (size_t i = 0; i < page->column_count; i++) {
        if (pnl_report_settings(page->columns[i].report, protocol)) {
            pnl_html_column_name(page, &page->columns[i]);
        }
    }
    pnl_html(page, "</div>\n");
}

void pnl_html_matrix(struct pnl_page *page)
{
    pnl_html(page, "<section id=\"cases\"><h2>Cases</h2>\n"
                   "<input type=\"radio\" name=\"show\" id=\"show-all\" checked>"
                   "<label for=\"show-all\">All</label>\n"
                   "<input type=\"radio\" name=\"show\" id=\"show-ran\">"
                   "<label for=\"show-ran\">Not skipped</label>\n"
                   "<input type=\"radio\" name=\"show\" id=\"show-notable\">"
                   "<label for=\"show-notable\">With findings</label>\n<div class=\"matrix\">\n");
    for (size_t first = 0, end = 0; first < page->row_count; first = end) {
        while (end < page->row_count && share_group(page->rows[first], page->rows[end])) {
            end++;
        }
        if (first == 0 || page->rows[first - 1]->protocol != page->rows[first]->protocol) {
            add_protocol_heading(page, page->rows[first]->protocol);
        }
        add_group(page, first, end);
    }
    pnl_html(page, "</div></section>\n");
}
