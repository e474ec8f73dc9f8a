#include "reports/terminal.h"

#include "reports/reports.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CLEAR_LINE "\r\033[K"

enum { OBJECTIONS_LISTED = 20 };

static void flush(struct pnl_terminal *terminal, struct pnl_buffer *text)
{
    fputs(pnl_buffer_text(text), terminal->stream);
    fflush(terminal->stream);
    pnl_buffer_free(text);
}

static void add_verdict(const struct pnl_terminal *terminal, struct pnl_buffer *text,
                        enum pnl_verdict verdict, int width)
{
    static const char *const colours[PNL_VERDICT_COUNT] = {
        [PNL_PASS] = "32", [PNL_FAILED] = "1;31", [PNL_QUIRK] = "33",   [PNL_UNVERIFIED] = "36",
        [PNL_SKIP] = "2",  [PNL_XFAIL] = "35",    [PNL_XPASS] = "1;31",
    };
    if (terminal->has_colour) {
        pnl_buffer_printf(text, "\033[%sm%-*s\033[0m", colours[verdict], width,
                          pnl_verdict_name(verdict));
    } else {
        pnl_buffer_printf(text, "%-*s", width, pnl_verdict_name(verdict));
    }
}

static void starting(void *context, const struct pnl_case *test)
{
    struct pnl_terminal *terminal = context;
    const struct pnl_case *previous = terminal->previous;
    struct pnl_buffer text = {0};
    bool is_new_protocol = !previous || previous->protocol != test->protocol;
    if (is_new_protocol) {
        pnl_buffer_printf(&text, "%s%s on ", previous ? "\n" : "", test->protocol->title);
        pnl_add_printable(&text, terminal->report->target);
        pnl_buffer_printf(&text, "\n");
    }
    if (is_new_protocol || strcmp(previous->section, test->section) != 0) {
        const char *title = pnl_section_title(test->protocol, test->section);
        pnl_buffer_printf(&text, "\n");
        pnl_add_printable(&text, test->section);
        pnl_buffer_printf(&text, "%s%s%s", *title ? " " : "", title, *test->section ? "\n" : "");
    }
    if (terminal->is_interactive) {
        pnl_buffer_printf(&text, "  [%zu/%zu] %.60s", pnl_report_count(terminal->report) + 1,
                          terminal->total, test->id);
    }
    terminal->previous = test;
    flush(terminal, &text);
}

static void finished(void *context, const struct pnl_result *result)
{
    struct pnl_terminal *terminal = context;
    struct pnl_buffer text = {0};
    pnl_buffer_printf(&text, "%s  ", terminal->is_interactive ? CLEAR_LINE : "");
    add_verdict(terminal, &text, result->verdict, 11);
    pnl_buffer_printf(&text, "%s", result->test->id);
    if (*result->reason || result->verdict == PNL_XFAIL) {
        pnl_buffer_printf(&text, "  (");
        pnl_summarise_result(&text, result);
        pnl_buffer_printf(&text, ")");
    }
    pnl_buffer_printf(&text, "\n");
    if (result->verdict != PNL_XFAIL && !result->is_accepted) {
        pnl_explain_result(&text, terminal->report, result, "      ");
    }
    flush(terminal, &text);
}

static bool is_interactive(FILE *stream)
{
    const char *kind = getenv("TERM");
    return isatty(fileno(stream)) && !(kind && strcmp(kind, "dumb") == 0);
}

bool pnl_stream_has_colour(FILE *stream)
{
    const char *no_colour = getenv("NO_COLOR");
    return is_interactive(stream) && !(no_colour && *no_colour);
}

void pnl_terminal_init(struct pnl_terminal *terminal, FILE *stream, const struct pnl_report *report,
                       size_t total)
{
    *terminal = (struct pnl_terminal){
        .observer = {starting, finished, terminal},
        .stream = stream,
        .report = report,
        .total = total,
        .is_interactive = is_interactive(stream),
        .has_colour = pnl_stream_has_colour(stream),
    };
}

static void add_objections(const struct pnl_terminal *terminal, struct pnl_buffer *text)
{
    const struct pnl_report *report = terminal->report;
    size_t listed = 0;
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        if (pnl_report_objects_to_verdict(report, result) && listed++ < OBJECTIONS_LISTED) {
            add_verdict(terminal, text, result->verdict, 6);
            pnl_buffer_printf(text, "%s: ", result->test->id);
            pnl_summarise_result(text, result);
            pnl_buffer_printf(text, "\n");
        }
    }
    if (listed > OBJECTIONS_LISTED) {
        pnl_buffer_printf(text, "and %zu more\n", listed - OBJECTIONS_LISTED);
    }
}

void pnl_terminal_summary(struct pnl_terminal *terminal)
{
    const struct pnl_report *report = terminal->report;
    struct pnl_buffer text = {0};
    size_t count = pnl_report_count(report);
    size_t uploads = 0;
    for (size_t i = 0; i < count; i++) {
        uploads += pnl_report_result(report, i)->uploads;
    }
    pnl_buffer_printf(&text, "%s", terminal->previous ? "\n" : "");
    if (count > 1) {
        add_objections(terminal, &text);
    }
    pnl_buffer_printf(&text, "%zu case%s in %.2f s", count, count == 1 ? "" : "s",
                      (double)report->duration_us / 1e6);
    const char *separator = ": ";
    for (enum pnl_verdict verdict = PNL_PASS; verdict < PNL_VERDICT_COUNT; verdict++) {
        size_t tally = pnl_report_tally(report, verdict);
        if (tally > 0) {
            pnl_buffer_printf(&text, "%s%zu ", separator, tally);
            add_verdict(terminal, &text, verdict, 0);
            separator = ", ";
        }
    }
    if (uploads > 0) {
        pnl_buffer_printf(&text, "; %zu touch upload%s set apart", uploads,
                          uploads == 1 ? "" : "s");
    }
    pnl_buffer_printf(&text, "\n");
    if (pnl_report_tally(report, PNL_SKIP) == count && pnl_report_is_complete(report)) {
        pnl_buffer_printf(&text, "Every case was skipped, so nothing was checked.\n");
    }
    flush(terminal, &text);
}

void pnl_terminal_divergences(struct pnl_terminal *terminal, const char *notes)
{
    const struct pnl_report *report = terminal->report;
    struct pnl_buffer text = {0};
    size_t count = pnl_report_diverging(report);
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        const struct pnl_result *result = pnl_report_result(report, i);
        if (pnl_divergence_count(result) > 0) {
            pnl_buffer_printf(
                &text, terminal->has_colour ? "\n  \033[1;31m%-11s\033[0m%s\n" : "\n  %-11s%s\n",
                PNL_DIFFERS, result->test->id);
            pnl_explain_divergences(&text, result, "      ");
        }
    }
    pnl_buffer_printf(&text, "\n%s%zu case%s from the reference, ", notes, count,
                      count == 1 ? " differs" : "s differ");
    pnl_add_printable(&text, report->reference->target);
    pnl_buffer_printf(&text, "\n");
    flush(terminal, &text);
}
