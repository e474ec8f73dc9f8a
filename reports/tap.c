/* This file writes the TAP report. */
#include "reports/reports.h"

#include "support/text.h"

static void add_case(struct pnl_buffer *out, const struct pnl_report *report, size_t index)
{
    const struct pnl_result *result = pnl_report_result(report, index);
    bool objects = pnl_report_objects_to(report, result);
    bool is_expected_failure = result->verdict == PNL_XFAIL && !objects;
    pnl_buffer_printf(out, "%s %zu - %s %s", objects || is_expected_failure ? "not ok" : "ok",
                      index + 1, result->test->protocol->name, result->test->id);
    if (result->verdict != PNL_PASS || objects) {
        const char *directive = is_expected_failure ? " # TODO" : " # SKIP";
        pnl_buffer_printf(out, "%s %s: ", objects ? "\n#" : directive,
                          pnl_outcome_name(report, result));
        pnl_summarise_outcome(out, report, result);
    }
    pnl_buffer_printf(out, "\n");
    pnl_explain_result(out, report, result, "# ");
    pnl_explain_divergences(out, result, "# ");
}

void pnl_write_tap(struct pnl_buffer *out, const struct pnl_report *report)
{
    pnl_buffer_printf(out, "TAP version 13\n1..%zu\n", pnl_report_count(report));
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        add_case(out, report, i);
    }
    if (!pnl_report_is_complete(report)) {
        pnl_buffer_printf(out, "Bail out! ");
        pnl_add_printable(out, report->stop.text);
        pnl_buffer_printf(out, "\n");
    }
}
