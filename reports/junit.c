/* This file writes the JUnit XML report. */
#include "reports/reports.h"

#include "support/text.h"

#include <string.h>

enum outcome { PASSED, FAILURE, ERROR, SKIPPED, OUTCOME_COUNT };

void pnl_add_markup_text(struct pnl_buffer *out, const char *text)
{
    static const char special[] = "&<>\"";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
    for (; *text; text++) {
        const char *found = strchr(special, *text);
        if (found) {
            pnl_buffer_printf(out, "%s", entities[found - special]);
        } else {
            pnl_buffer_add(out, text, 1);
        }
    }
}

static void add_attribute(struct pnl_buffer *out, const char *name, const char *value)
{
    struct pnl_buffer printable = {0};
    pnl_add_printable(&printable, value);
    pnl_buffer_printf(out, " %s=\"", name);
    pnl_add_markup_text(out, pnl_buffer_text(&printable));
    pnl_buffer_printf(out, "\"");
    pnl_buffer_free(&printable);
}

static enum outcome outcome_of(const struct pnl_report *report, const struct pnl_result *result)
{
    if (pnl_report_objects_to(report, result)) {
        return pnl_result_is_lost(result) ? ERROR : FAILURE;
    }
    return result->verdict == PNL_PASS ? PASSED : SKIPPED;
}

static void add_case(struct pnl_buffer *out, const struct pnl_report *report,
                     const struct pnl_result *result)
{
    static const char *const elements[] = {"system-out", "failure", "error", "skipped"};
    const struct pnl_case *test = result->test;
    enum outcome outcome = outcome_of(report, result);
    struct pnl_buffer text = {0};
    pnl_buffer_printf(&text, "%s%s%s", test->protocol->name, *test->section ? " " : "",
                      test->section);
    pnl_buffer_printf(out, "    <testcase");
    add_attribute(out, "classname", pnl_buffer_text(&text));
    add_attribute(out, "name", test->id);
    if (test->line > 0) {
        add_attribute(out, "file", test->file);
        pnl_buffer_printf(out, " line=\"%u\"", test->line);
    }
    pnl_buffer_printf(out, " time=\"%.3f\"", (double)result->duration_us / 1e6);
    if (outcome == PASSED && pnl_finding_count(result) == 0) {
        pnl_buffer_printf(out, "/>\n");
        pnl_buffer_free(&text);
        return;
    }
    pnl_buffer_printf(out, ">\n      <%s", elements[outcome]);
    if (outcome != PASSED) {
        pnl_buffer_clear(&text);
        pnl_buffer_printf(&text, "%s: ", pnl_outcome_name(report, result));
        pnl_summarise_outcome(&text, report, result);
        add_attribute(out, "message", pnl_buffer_text(&text));
    }
    pnl_buffer_clear(&text);
    pnl_explain_result(&text, report, result, "");
    pnl_explain_divergences(&text, result, "");
    pnl_buffer_printf(out, ">");
    pnl_add_markup_text(out, pnl_buffer_text(&text));
    pnl_buffer_printf(out, "</%s>\n    </testcase>\n", elements[outcome]);
    out->failed |= text.failed;
    pnl_buffer_free(&text);
}

void pnl_write_junit(struct pnl_buffer *out, const struct pnl_report *report)
{
    /* A run that stopped gets an error of its own, or CI would show only passes and skips. */
    size_t stops = pnl_report_is_complete(report) ? 0 : 1;
    size_t counts[OUTCOME_COUNT] = {[ERROR] = stops};
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        counts[outcome_of(report, pnl_report_result(report, i))]++;
    }
    pnl_buffer_printf(out,
                      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
                      "  <testsuite name=\"panelcheck\" tests=\"%zu\" failures=\"%zu\" "
                      "errors=\"%zu\" skipped=\"%zu\" time=\"%.3f\">\n"
                      "    <properties>\n      <property name=\"target\"",
                      pnl_report_count(report) + stops, counts[FAILURE], counts[ERROR],
                      counts[SKIPPED], (double)report->duration_us / 1e6);
    add_attribute(out, "value", report->target);
    if (report->reference) {
        pnl_buffer_printf(out, "/>\n      <property name=\"reference\"");
        add_attribute(out, "value", report->reference->target);
    }
    pnl_buffer_printf(out, "/>\n    </properties>\n");
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        add_case(out, report, pnl_report_result(report, i));
    }
    if (stops > 0) {
        pnl_buffer_printf(out,
                          "    <testcase classname=\"panelcheck\" name=\"run\">\n      <error");
        add_attribute(out, "message", report->stop.text);
        pnl_buffer_printf(out, "/>\n    </testcase>\n");
    }
    pnl_buffer_printf(out, "  </testsuite>\n</testsuites>\n");
}
