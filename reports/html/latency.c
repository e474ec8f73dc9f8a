/* This writes the Latency section, which plots reply times by command on a logarithmic axis. */
#include "reports/html/page.h"

#include "support/text.h"

#include <math.h>

enum { LEFT = 300, DECADE = 80, DECADES = 7, WIDTH = 1100, TOP = 26, ROW = 20, COLOURS = 6 };

struct series {
    size_t source; /* the index of a column, or column_count plus that of an exhibit */
    int64_t least_us;
    int64_t median_us;
    int64_t most_us;
    size_t samples; /* 0 for a profile's value */
};

static size_t place_of(int64_t time_us)
{
    double decades = time_us > 1 ? log10((double)time_us) : 0;
    return LEFT + (size_t)(DECADE * fmin(decades, DECADES));
}

static bool series_of_profile(const struct pnl_profile *profile, const struct pnl_command *command,
                              struct series *series)
{
    const struct pnl_profile_entry *entry =
        pnl_profile_find(profile, PNL_PART_LATENCY, command ? command->name : "default");
    uint32_t value = 0;
    bool is_given = entry && pnl_parse_number(entry->value, &value);
    series->least_us = series->median_us = series->most_us = value;
    return is_given;
}

/* A NULL command stands for a profile's default. */
static bool series_of(const struct pnl_page *page, const struct pnl_protocol *protocol,
                      const struct pnl_command *command, struct series *series)
{
    if (series->source >= page->column_count) {
        const struct pnl_profile *profile =
            page->exhibits[series->source - page->column_count].profile;
        return profile && profile->protocol == protocol && (!command || command->reply) &&
               series_of_profile(profile, command, series);
    }
    const struct pnl_column *column = &page->columns[series->source];
    const struct pnl_command_use *use = pnl_column_use(column, command);
    if (!use || use->latencies_us.length == 0 || !pnl_report_settings(column->report, protocol)) {
        return false;
    }
    const int64_t *times = use->latencies_us.data;
    size_t count = PNL_BUFFER_COUNT(&use->latencies_us, int64_t);
    *series = (struct series){series->source, times[0], times[count / 2], times[count - 1], count};
    return true;
}

static void add_series(struct pnl_page *page, const struct series *series, size_t y)
{
    size_t x = place_of(series->median_us);
    pnl_html(page, "<g class=\"series s%zu\">", series->source % COLOURS);
    if (series->samples > 0) {
        pnl_html(page,
                 "<line x1=\"%zu\" x2=\"%zu\" y1=\"%zu\" y2=\"%zu\"/>"
                 "<circle cx=\"%zu\" cy=\"%zu\" r=\"4\"/>",
                 place_of(series->least_us), place_of(series->most_us), y, y, x, y);
    } else {
        pnl_html(page, "<path d=\"M%zu %zu l6 -6 6 6 -6 6z\"/>", x - 6, y);
    }
    pnl_html(page, "<text x=\"%zu\" y=\"%zu\">", (size_t)LEFT + (size_t)DECADES * DECADE + 20,
             y + 4);
    if (series->samples == 0) {
        pnl_html(page, "profile: ");
    } else if (page->column_count > 1) {
        pnl_html(page, "%zu: ", series->source + 1);
    }
    pnl_html_duration(page, series->median_us);
    if (series->samples > 0) {
        pnl_html(page, ", n = %zu%s", series->samples,
                 pnl_report_is_simulated(page->columns[series->source].report) ? ", simulated"
                                                                               : "");
    }
    pnl_html(page, "</text></g>\n");
}

/* Returns how many rows there are. */
static size_t add_rows(struct pnl_page *page, const struct pnl_protocol *protocol)
{
    const struct pnl_codec *codec = protocol->codec;
    size_t rows = 0;
    for (size_t i = 0; i <= codec->command_count; i++) {
        const struct pnl_command *command = i < codec->command_count ? &codec->commands[i] : NULL;
        size_t first = rows;
        for (size_t source = 0; source < page->column_count + page->exhibit_count; source++) {
            struct series series = {.source = source};
            if (series_of(page, protocol, command, &series)) {
                add_series(page, &series, TOP + ROW * rows++ + ROW / 2);
            }
        }
        if (rows > first) {
            pnl_html(page,
                     "<path class=\"grid\" d=\"M0 %zuH%zu\"/>"
                     "<text class=\"command\" x=\"8\" y=\"%zu\">%s</text>\n",
                     TOP + ROW * first, (size_t)WIDTH, TOP + ROW * first + 14,
                     command ? command->name : "any other");
        }
    }
    return rows;
}

static bool add_plot(struct pnl_page *page, const struct pnl_protocol *protocol)
{
    static const char *const ticks[DECADES + 1] = {"≤ 1 µs", "10 µs",  "100 µs", "1 ms",
                                                   "10 ms",  "100 ms", "1 s",    "≥ 10 s"};
    struct pnl_buffer marks = {0};
    struct pnl_page aside = *page;
    aside.out = &marks;
    size_t height = TOP + ROW * add_rows(&aside, protocol);
    if (height > TOP) {
        pnl_html(
            page,
            "<h3>%s</h3>\n<div class=\"scroll plot\"><svg viewBox=\"0 0 %zu %zu\" role=\"img\" "
            "aria-label=\"Latency by command\">\n",
            protocol->title, (size_t)WIDTH, height);
        for (size_t i = 0; i <= DECADES; i++) {
            pnl_html(page,
                     "<path class=\"grid\" d=\"M%zu 20V%zu\"/>"
                     "<text class=\"tick\" x=\"%zu\" y=\"14\">%s</text>\n",
                     LEFT + i * DECADE, height, LEFT + i * DECADE, ticks[i]);
        }
        pnl_buffer_add(page->out, marks.data, marks.length);
        pnl_html(page, "</svg></div>\n");
    }
    page->out->failed |= marks.failed;
    pnl_buffer_free(&marks);
    return height > TOP;
}

/*
 * Returns a warning if the times are not a live panel's, but simulated, the emulator's or a
 * recording's.
 */
static const char *caveat_of(const struct pnl_report *report)
{
    const struct pnl_case *first =
        pnl_report_count(report) > 0 ? pnl_report_result(report, 0)->test : NULL;
    if (pnl_report_is_simulated(report)) {
        return ": its times are simulated, and say nothing of a panel";
    }
    if (!first || first->line > 0 || strcmp(first->id, "host") != 0) {
        return "";
    }
    return pnl_report_count(report) == 1 ? ": its times are the emulator's"
                                         : ": its times are the capture's, or 0 if that has none";
}

static const char *profile_caveat(const struct pnl_profile *profile)
{
    const struct pnl_profile_entry *entry = pnl_profile_find(profile, PNL_PART_PROFILE, "measured");
    return entry && strcmp(entry->value, "no") == 0 ? ": simulated or assumed, not measured" : "";
}

static void add_key(struct pnl_page *page)
{
    pnl_html(page, "<ul class=\"key\">");
    for (size_t i = 0; i < page->column_count; i++) {
        pnl_html(page, "<li><span class=\"s%zu\">●</span> %zu <bdi>%s</bdi>%s</li>\n", i % COLOURS,
                 i + 1, page->columns[i].report->target, caveat_of(page->columns[i].report));
    }
    for (size_t i = 0; i < page->exhibit_count; i++) {
        if (page->exhibits[i].profile) {
            pnl_html(
                page,
                "<li><span class=\"s%zu\">◆</span> as profile <bdi>%s</bdi> states it%s</li>\n",
                (page->column_count + i) % COLOURS, page->exhibits[i].profile->name,
                profile_caveat(page->exhibits[i].profile));
        }
    }
    pnl_html(page, "</ul>\n");
}

void pnl_html_latency(struct pnl_page *page)
{
    bool has_plot = false;
    pnl_html(page, "<section id=\"latency\"><h2>Latency</h2>\n");
    for (size_t i = 0; pnl_protocol_at(i); i++) {
        has_plot |= add_plot(page, pnl_protocol_at(i));
    }
    if (has_plot) {
        add_key(page);
        pnl_html(page, "<p class=\"dim\">From writing a request to reading its reply, so with the "
                       "time on the wire and in the link. A dot is the median, and its line the "
                       "range.</p>\n");
    } else {
        pnl_html(page, "<p class=\"dim\">No reply was timed.</p>\n");
    }
    pnl_html(page, "</section>\n");
}
