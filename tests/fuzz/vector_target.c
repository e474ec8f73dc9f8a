/*
 * This target checks the vector reader and the runner. Text must be refused with its line and a
 * cause, or run against the oracle to a verdict.
 */
#include "tests/fuzz/target.h"

#include "conformance/runner/run.h"
#include "reports/reports.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct pnl_suite suite = {0};
    struct pnl_error error;
    struct pnl_run_options options = {.target.line = {PNL_DEFAULT_BAUD, 8, 'N', 1}};

    if (pnl_suite_parse(&suite, "x.vec", data, size, NULL, &error)) {
        pnl_settings_init(&options.settings, pnl_suite_case(&suite, 0)->protocol);
        struct pnl_report report = {.target = "oracle", .command = "panelcheck run"};
        struct pnl_buffer text = {0};
        pnl_run(&suite, &options, &report);
        pnl_write_junit(&text, &report);
        pnl_write_json(&text, &report);
        fuzz_require(pnl_report_count(&report) == pnl_suite_count(&suite) && !text.failed,
                     "every case is reported");
        pnl_buffer_free(&text);
        pnl_report_free(&report);
    } else {
        fuzz_require_place(&error, "x.vec", (struct fuzz_input){data, size});
    }
    pnl_suite_free(&suite);
    return 0;
}
