/* The `report` subcommand makes one web page from JSON results and profiles. */
#include "cli/cli.h"

#include "reports/document.h"
#include "reports/html/html.h"
#include "support/file.h"
#include "support/memory.h"

#include <stdlib.h>

enum { MOST_INPUTS = 64 };

static bool names_picture(const struct pnl_report *report, const char *result_path,
                          const char *output)
{
    struct pnl_buffer path = {0};
    bool is_named = false;
    for (size_t i = 0; report && i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        for (size_t j = 0; j < pnl_finding_count(result) * PNL_IMAGE_KINDS; j++) {
            const struct pnl_stored_finding *finding = pnl_finding_at(result, j / PNL_IMAGE_KINDS);
            pnl_buffer_clear(&path);
            is_named |= *finding->images &&
                        pnl_find_picture(&path, result_path, finding, j % PNL_IMAGE_KINDS) &&
                        pnl_same_file(path.data, output);
        }
    }
    pnl_buffer_free(&path);
    return is_named;
}

static bool read_exhibit(const char *name, const char *output, struct pnl_document *document,
                         struct pnl_exhibit *exhibit, struct pnl_error *error)
{
    const struct pnl_report *report = &document->result.report;
    if (!pnl_document_read(document, name, error)) {
        return false;
    }
    *exhibit = document->is_result ? (struct pnl_exhibit){.report = report, .path = name}
                                   : (struct pnl_exhibit){.profile = &document->profile};
    return (!names_picture(report, name, output) &&
            !names_picture(report->reference, name, output)) ||
           PNL_FAIL(error, "--output %.400s would overwrite an input", output);
}

static int report(const struct arguments *arguments, struct pnl_error *error)
{
    const char *output = arguments->values[OPTION_OUTPUT];
    size_t count = arguments->operand_count;
    if (!output || count == 0 || count > MOST_INPUTS) {
        pnl_error_set(error, "give 1 to %d results or profiles, and -o FILE.html", MOST_INPUTS);
        return EXIT_USAGE;
    }
    struct pnl_exhibit exhibits[MOST_INPUTS];
    struct pnl_document *documents = pnl_allocate(count * sizeof *documents);
    bool ok = (documents || PNL_NO_MEMORY(error)) &&
              check_destination(arguments, OPTION_OUTPUT, output, error);
    for (size_t i = 0; ok && i < count; i++) {
        ok = read_exhibit(operands(arguments)[i], output, &documents[i], &exhibits[i], error);
    }
    if (ok) {
        struct pnl_buffer page = {0};
        pnl_write_html(&page, exhibits, count);
        ok = save_output(arguments, OPTION_OUTPUT, &page);
    }
    for (size_t i = 0; documents && i < count; i++) {
        pnl_document_free(&documents[i]);
    }
    free(documents);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand report_subcommand = {
    .name = "report",
    .summary = "Make one web page of JSON results and profiles",
    .usage = "(RESULT.json | PROFILE).. -o FILE.html",
    .example = "old.json new.json panel.ini -o report.html",
    .takes = {TAKES(OUTPUT)},
    .run = report,
};
