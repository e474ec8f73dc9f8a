/* This writes the Summary section, with a card for each run. */
#include "reports/html/page.h"

static const char *const meanings[PNL_GRADE_COUNT] = {
    "A reply, the screen, an operator or the model's state showed the expected behaviour.",
    "A rule of the manual was broken, or the target was lost.",
    "It differs from a rule that is assumed, or taken from a related product.",
    "The commands were sent, but their effect could not be seen. This is no pass.",
    "Not run. Nothing is known of these.",
};

static void add_outcome(struct pnl_page *page, const struct pnl_report *report,
                        const struct pnl_grades *grades)
{
    size_t failed = grades->counts[PNL_GRADE_FAILED];
    size_t diverging = pnl_report_diverging(report);
    if (!pnl_report_is_complete(report)) {
        pnl_html(page, "<p class=\"outcome bad\">Incomplete: %s</p>\n", report->stop.text);
    }
    if (failed > 0) {
        pnl_html(page, "<p class=\"outcome bad\">%zu case%s failed</p>\n", failed,
                 failed == 1 ? "" : "s");
    } else if (grades->counts[PNL_GRADE_VERIFIED] == 0) {
        pnl_html(page, "<p class=\"outcome\">Nothing was verified</p>\n");
    } else if (pnl_report_is_complete(report)) {
        pnl_html(page, "<p class=\"outcome good\">No failure in what was checked</p>\n");
    }
    if (report->is_strict && grades->counts[PNL_GRADE_QUIRK] > 0) {
        pnl_html(page, "<p class=\"outcome\">The run was strict: a quirk fails it, unless it is "
                       "accepted</p>\n");
    }
    if (report->reference && (diverging > 0 || pnl_report_is_complete(report))) {
        pnl_html(page, "<p class=\"outcome %s\">%zu case%s from the reference</p>\n",
                 diverging > 0 ? "bad" : "good", diverging,
                 diverging == 1 ? " differs" : "s differ");
    }
}

static void add_protocol(struct pnl_page *page, const struct pnl_settings *settings)
{
    const struct pnl_protocol *protocol = settings->protocol;
    struct pnl_settings initial;
    struct pnl_buffer changed = {0};
    pnl_settings_init(&initial, protocol);
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        if (settings->values[i] != initial.values[i]) {
            pnl_buffer_printf(&changed, ", %s=", pnl_setting_at(protocol, i)->name);
            pnl_setting_print(&changed, pnl_setting_at(protocol, i), settings->values[i]);
        }
    }
    if (settings->time_scale != 1) {
        pnl_buffer_printf(&changed, ", time scale %g", settings->time_scale);
    }
    pnl_html(page, "<dt>Protocol</dt><dd>%s, %zu baud", protocol->title, (size_t)settings->baud);
    pnl_html_take(page, &changed);
    pnl_html(page, "</dd><dt>Manual</dt><dd>%s</dd>\n", protocol->manual);
}

static void add_card(struct pnl_page *page, const struct pnl_column *column)
{
    const struct pnl_report *report = column->report;
    const struct pnl_settings *settings = report->settings.data;
    struct pnl_grades grades = pnl_grade_rows(page, column, 0, page->row_count);
    pnl_html(page, "<article class=\"card\"><h3>");
    pnl_html_column_name(page, column);
    pnl_html(page, *column->role ? " <span class=\"tag\">%s</span></h3>\n" : "%s</h3>\n",
             column->role);
    if (pnl_report_is_simulated(report)) {
        pnl_html(page, "<p class=\"notice\">This is panelcheck's own model, in simulated time. No "
                       "panel took part.</p>\n");
    }
    add_outcome(page, report, &grades);
    pnl_html_bar(page, &grades);
    pnl_html(page, "\n<ul class=\"counts\">");
    for (enum pnl_grade grade = PNL_GRADE_VERIFIED; grade < PNL_GRADE_COUNT; grade++) {
        pnl_html(page, "<li class=\"%s\"><b>%zu</b> %s</li>", pnl_grade_name(grade),
                 grades.counts[grade], pnl_grade_name(grade));
    }
    pnl_html(page, "</ul>\n<dl>");
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&report->settings, *settings); i++) {
        add_protocol(page, &settings[i]);
    }
    if (column->path) {
        pnl_html(page, "<dt>Result</dt><dd>%s</dd>", column->path);
    }
    pnl_html(page, "<dt>Cases</dt><dd>%zu in ", pnl_report_count(report));
    pnl_html_duration(page, report->duration_us);
    pnl_html(page, "</dd></dl></article>\n");
}

void pnl_html_summary(struct pnl_page *page)
{
    pnl_html(page, "<section id=\"summary\"><h2>Summary</h2>\n<div class=\"cards\">\n");
    for (size_t i = 0; i < page->column_count; i++) {
        add_card(page, &page->columns[i]);
    }
    pnl_html(page, "</div>\n<dl class=\"legend\">");
    for (enum pnl_grade grade = PNL_GRADE_VERIFIED; grade < PNL_GRADE_COUNT; grade++) {
        pnl_html(page, "<dt><span class=\"tag %s\">%s</span></dt><dd>%s</dd>\n",
                 pnl_grade_name(grade), pnl_grade_name(grade), meanings[grade]);
    }
    pnl_html(page, "</dl></section>\n");
}
