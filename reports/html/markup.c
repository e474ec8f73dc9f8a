/* These are the page's output functions. All text is escaped here, so none can become markup. */
#include "reports/html/page.h"

#include "reports/reports.h"
#include "support/text.h"

#include <stdarg.h>

enum { HEX_STEP = 3 };

static void add_text(struct pnl_buffer *out, const char *text)
{
    struct pnl_buffer printable = {0};
    pnl_add_printable(&printable, text);
    pnl_add_markup_text(out, pnl_buffer_text(&printable));
    out->failed |= printable.failed;
    pnl_buffer_free(&printable);
}

void pnl_html(struct pnl_page *page, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    while (*format) {
        size_t length = strcspn(format + 1, "%") + 1;
        if (strncmp(format, "%s", 2) == 0) {
            add_text(page->out, va_arg(arguments, const char *));
            length = 2;
        } else if (strncmp(format, "%zu", 3) == 0) {
            pnl_buffer_printf(page->out, "%zu", va_arg(arguments, size_t));
            length = 3;
        } else {
            pnl_buffer_add(page->out, format, length);
        }
        format += length;
    }
    va_end(arguments);
}

void pnl_html_take(struct pnl_page *page, struct pnl_buffer *text)
{
    add_text(page->out, pnl_buffer_text(text));
    page->out->failed |= text->failed;
    pnl_buffer_free(text);
}

void pnl_html_bytes(struct pnl_page *page, const char *hex, const char *other, size_t offset)
{
    size_t other_length = strlen(other);
    pnl_html(page, "<code class=\"bytes\">");
    for (size_t i = 0, count = (strlen(hex) + 1) / HEX_STEP; i < count; i++) {
        size_t at = i * HEX_STEP;
        const char digits[] = {hex[at], hex[at + 1], 0};
        bool is_marked =
            i == offset ||
            (*other &&
             pnl_hex_differs_at(hex + at, other + (at < other_length ? at : other_length), 0));
        pnl_html(page, is_marked ? "%s<mark>%s</mark>" : "%s%s", i > 0 ? " " : "", digits);
    }
    pnl_html(page, "</code>");
}

void pnl_html_duration(struct pnl_page *page, int64_t time_us)
{
    if (time_us < PNL_MS) {
        pnl_buffer_printf(page->out, "%ld µs", (long)time_us);
    } else if (time_us < PNL_SECOND) {
        pnl_buffer_printf(page->out, "%.3g ms", (double)time_us / 1e3);
    } else {
        pnl_buffer_printf(page->out, "%.1f s", (double)time_us / 1e6);
    }
}

void pnl_html_column_name(struct pnl_page *page, const struct pnl_column *column)
{
    pnl_html(page, "<span class=\"panel\" title=\"%s\"><b>%zu</b> <bdi>%s</bdi></span>",
             column->report->target, column->number, column->report->target);
}

void pnl_html_column_heads(struct pnl_page *page, const struct pnl_protocol *protocol)
{
    for (size_t i = 0; i < page->column_count; i++) {
        if (pnl_report_settings(page->columns[i].report, protocol)) {
            pnl_html(page, "<th class=\"run\">");
            pnl_html_column_name(page, &page->columns[i]);
            pnl_html(page, "</th>");
        }
    }
}

void pnl_html_anchor(struct pnl_page *page, const struct pnl_column *column,
                     const struct pnl_result *result)
{
    pnl_html(page, "case-%zu-%zu", column->number,
             (size_t)(result - pnl_report_result(column->report, 0)));
}
