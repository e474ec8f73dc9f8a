/* The `diff` subcommand compares two JSON results, or two profiles. */
#include "cli/cli.h"

#include "characterise/diff/contrast.h"
#include "reports/document.h"
#include "reports/reports.h"
#include "support/file.h"
#include "support/text.h"

static const char *const labels[2] = {"A", "B"};

static void add_heading(struct pnl_buffer *out, size_t side, const char *name,
                        const struct pnl_document *document)
{
    pnl_buffer_printf(out, "%s  ", labels[side]);
    pnl_add_printable(out, name);
    if (document->is_result) {
        pnl_buffer_printf(out, ", of %s\n", document->result.report.target);
    } else {
        pnl_buffer_printf(out, ", a profile for %s\n", document->profile.protocol->name);
    }
}

static void add_contrast(struct pnl_buffer *out, const struct pnl_contrast *contrast,
                         const char *unit)
{
    size_t count = pnl_contrast_count(contrast);
    for (size_t i = 0; i < count; i++) {
        const struct pnl_contrast_entry *entry = pnl_contrast_entry(contrast, i);
        if (i == 0 || strcmp(entry->place, entry[-1].place) != 0) {
            pnl_buffer_printf(out, "\n%s\n", entry->place);
        }
        pnl_explain_divergence(out, &entry->divergence, labels, "  ");
    }
    pnl_buffer_printf(out, "\n%s%zu %s%s compared: ", pnl_buffer_text(&contrast->notes),
                      contrast->compared, unit, contrast->compared == 1 ? "" : "s");
    if (count == 0) {
        pnl_buffer_add_text(out, "no differences\n");
    } else {
        pnl_buffer_printf(out, "%zu difference%s\n", count, count == 1 ? "" : "s");
    }
}

static int compare(char *const *names, const struct pnl_document *documents,
                   struct pnl_error *error)
{
    struct pnl_contrast contrast = {0};
    struct pnl_buffer text = {0};
    if (documents[0].is_result) {
        const struct pnl_report *reports[2] = {&documents[0].result.report,
                                               &documents[1].result.report};
        pnl_contrast_results(&contrast, reports, labels);
    } else {
        const struct pnl_profile profiles[2] = {documents[0].profile, documents[1].profile};
        pnl_contrast_profiles(&contrast, profiles);
    }
    for (size_t side = 0; side < 2; side++) {
        add_heading(&text, side, names[side], &documents[side]);
    }
    add_contrast(&text, &contrast, documents[0].is_result ? "case" : "value");
    bool differs = pnl_contrast_count(&contrast) > 0;
    bool ok = (pnl_contrast_had_memory(&contrast) || PNL_NO_MEMORY(error)) &&
              pnl_write_file("-", &text, error) &&
              (differs || contrast.compared > 0 ||
               PNL_FAIL(error, "no case was run in both, so nothing was compared"));
    pnl_buffer_free(&text);
    pnl_contrast_free(&contrast);
    return !ok ? EXIT_USAGE : differs ? EXIT_FINDINGS : EXIT_CLEAN;
}

static int diff(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_document documents[2] = {{0}};
    char *const *names = operands(arguments);
    bool is_ready =
        (arguments->operand_count == 2 || PNL_FAIL(error, "give two results, or two profiles")) &&
        pnl_document_read(&documents[0], names[0], error) &&
        pnl_document_read(&documents[1], names[1], error) &&
        (documents[0].is_result == documents[1].is_result ||
         PNL_FAIL(error, "%.400s is a result and %.400s a profile; give two of one kind",
                  names[documents[1].is_result], names[documents[0].is_result]));
    int code = is_ready ? compare(names, documents, error) : EXIT_USAGE;
    pnl_document_free(&documents[0]);
    pnl_document_free(&documents[1]);
    return code;
}

const struct subcommand diff_subcommand = {
    .name = "diff",
    .summary = "Show how two JSON results, or two profiles, differ; clocks are ignored",
    .usage = "A B",
    .example = "before.json after.json",
    .run = diff,
};
