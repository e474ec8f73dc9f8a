/* This file puts the HTML report together from its sections. */
#include "reports/html/page.h"

#include "characterise/diff/case_index.h"
#include "support/embedded.h"

#include <stdlib.h>

typedef int case_order(const struct pnl_case *one, const struct pnl_case *other);

struct placed_case {
    const struct pnl_case *test;
    size_t place; /* keeps cases that sort equal in the order of their run */
    case_order *order;
};

static void add_column(struct pnl_buffer *columns, const struct pnl_report *report,
                       const char *path, const char *role)
{
    struct pnl_column column = {report, path, role,
                                .number = PNL_BUFFER_COUNT(columns, column) + 1};
    if (!pnl_column_survey(&column) || !pnl_buffer_add(columns, &column, sizeof column)) {
        columns->failed = true;
        pnl_column_free(&column);
    }
}

static int by_section(const struct pnl_case *one, const struct pnl_case *other)
{
    return strverscmp(one->section, other->section);
}

static int by_protocol(const void *left, const void *right)
{
    const struct placed_case *one = left;
    const struct placed_case *other = right;
    int order = strcmp(one->test->protocol->name, other->test->protocol->name);
    order = order != 0 ? order : one->order(one->test, other->test);
    return order != 0 ? order : (one->place > other->place) - (one->place < other->place);
}

static bool is_in_earlier_column(const struct pnl_page *page, size_t column,
                                 const struct pnl_case *test)
{
    for (size_t i = 0; i < column; i++) {
        if (pnl_index_find(&page->columns[i].index, test)) {
            return true;
        }
    }
    return false;
}

static void list_rows(struct pnl_page *page, case_order *order, struct pnl_buffer *rows)
{
    struct pnl_buffer cases = {0};
    size_t count = 0;
    for (size_t i = 0; i < page->column_count; i++) {
        const struct pnl_report *report = page->columns[i].report;
        for (size_t j = 0; j < pnl_report_count(report); j++) {
            struct placed_case placed = {pnl_report_result(report, j)->test, count, order};
            if (!is_in_earlier_column(page, i, placed.test)) {
                count += pnl_buffer_add(&cases, &placed, sizeof placed);
            }
        }
    }
    struct placed_case *sorted = cases.data;
    if (count > 0) {
        qsort(sorted, count, sizeof *sorted, by_protocol);
    }
    pnl_buffer_clear(rows);
    for (size_t i = 0; i < count; i++) {
        pnl_buffer_add(rows, &sorted[i].test, sizeof(const struct pnl_case *));
    }
    page->rows = rows->data;
    page->row_count = PNL_BUFFER_COUNT(rows, const struct pnl_case *);
    page->out->failed |= cases.failed || rows->failed;
    pnl_buffer_free(&cases);
}

static void add_head(struct pnl_page *page)
{
    const struct pnl_embedded_file *style = pnl_embedded_file("reports/html/page/report.css");
    pnl_html(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                   "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                   "img-src data:; style-src 'unsafe-inline'\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<title>Panel conformance report</title>\n<style>\n");
    pnl_buffer_add(page->out, style->bytes, style->length);
    pnl_html(page, "</style>\n</head>\n<body>\n<header><h1>Panel conformance report</h1>\n<nav>");
    if (page->column_count > 0) {
        pnl_html(page, "<a href=\"#summary\">Summary</a><a href=\"#findings\">Findings</a>");
    }
    pnl_html(page, "<a href=\"#quirks\">Quirks</a>");
    if (page->column_count > 0) {
        pnl_html(page, "<a href=\"#cases\">Cases</a><a href=\"#coverage\">Coverage</a>");
    }
    pnl_html(page, "<a href=\"#latency\">Latency</a></nav></header>\n<main>\n");
}

static void add_parts(struct pnl_page *page)
{
    struct pnl_buffer rows = {0};
    list_rows(page, pnl_order_groups, &rows);
    add_head(page);
    if (page->column_count > 0) {
        pnl_html_summary(page);
        pnl_html_findings(page);
    }
    pnl_html_quirks(page);
    if (page->column_count > 0) {
        pnl_html_matrix(page);
        list_rows(page, by_section, &rows);
        pnl_html_coverage(page);
    }
    pnl_html_latency(page);
    pnl_html(page, "</main>\n<footer>Written by panelcheck " PNL_VERSION ". It knows a target only "
                   "by its link, and cannot tell hardware from an emulator.</footer>\n"
                   "</body>\n</html>\n");
    pnl_buffer_free(&rows);
}

void pnl_write_html(struct pnl_buffer *out, const struct pnl_exhibit *exhibits, size_t count)
{
    struct pnl_buffer columns = {0};
    for (size_t i = 0; i < count; i++) {
        const struct pnl_report *report = exhibits[i].report;
        if (report && report->reference) {
            add_column(&columns, report->reference, exhibits[i].path, "reference");
        }
        if (report) {
            add_column(&columns, report, exhibits[i].path, report->reference ? "port" : "");
        }
    }
    struct pnl_page page = {out, exhibits, count, columns.data,
                            .column_count = PNL_BUFFER_COUNT(&columns, struct pnl_column)};
    out->failed |= columns.failed;
    add_parts(&page);
    for (size_t i = 0; i < page.column_count; i++) {
        pnl_column_free(&page.columns[i]);
    }
    pnl_buffer_free(&columns);
}
