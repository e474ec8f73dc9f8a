/* This file compares two runs, case by case. */
#include "characterise/diff/case_index.h"
#include "characterise/diff/cases.h"

struct comparing {
    struct pnl_contrast *contrast;
    const struct pnl_report *const *reports;
    const char *const *names;
    struct pnl_run_twins twins[2];
    struct pnl_request_sets requests;
    size_t unreached[2]; /* cases that only the other side got to */
    size_t cut;
};

/* The runner skips whatever is left once a run has stopped. */
static bool is_unreached(const struct pnl_report *report, const struct pnl_result *result)
{
    return !pnl_report_is_complete(report) && result->verdict == PNL_SKIP &&
           (strncmp(result->reason, "not run", strlen("not run")) == 0 ||
            strcmp(result->reason, "interrupted") == 0);
}

static void compare_case(struct comparing *comparing, const struct pnl_result *first,
                         const struct pnl_result *second)
{
    const struct pnl_case *test = (first ? first : second)->test;
    struct pnl_error place;
    bool has_one_protocol = comparing->reports[0]->settings.length <= sizeof(struct pnl_settings) &&
                            pnl_report_settings(comparing->reports[0], test->protocol) &&
                            pnl_report_settings(comparing->reports[1], test->protocol);
    pnl_error_set(&place, "%s%s%s", has_one_protocol ? "" : test->protocol->name,
                  has_one_protocol ? "" : " ", test->id);
    struct pnl_case_pair pair = {comparing->contrast,
                                 place.text,
                                 {first, second},
                                 comparing->twins,
                                 .requests = &comparing->requests,
                                 .first_entry = pnl_contrast_count(comparing->contrast)};
    if (!first || !second) {
        pnl_case_differs(
            &pair, (struct pnl_divergence){
                       "case", .texts = {first ? pnl_verdict_name(first->verdict) : "absent",
                                         second ? pnl_verdict_name(second->verdict) : "absent"}});
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        if (is_unreached(comparing->reports[side], pair.results[side])) {
            comparing->unreached[side] += pair.results[!side]->verdict != PNL_SKIP;
            return;
        }
    }
    comparing->cut += !pnl_compare_case(&pair);
}

static void note_settings(struct comparing *comparing, const struct pnl_settings *first)
{
    const struct pnl_settings *second = pnl_report_settings(comparing->reports[1], first->protocol);
    struct pnl_buffer values = {0};
    for (size_t i = 0; second && i < pnl_setting_count(first->protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(first->protocol, i);
        if (first->values[i] != second->values[i]) {
            pnl_buffer_printf(&values, "%s%s ", values.length > 0 ? "; " : "", setting->name);
            pnl_setting_print(&values, setting, first->values[i]);
            pnl_buffer_add_text(&values, " and ");
            pnl_setting_print(&values, setting, second->values[i]);
        }
    }
    if (values.length > 0) {
        pnl_contrast_note(comparing->contrast, "The runs were given different settings: %s.",
                          pnl_buffer_text(&values));
    }
    comparing->contrast->arena.failed |= values.failed;
    pnl_buffer_free(&values);
}

static void conclude(struct comparing *comparing)
{
    const struct pnl_report *const *reports = comparing->reports;
    const struct pnl_settings *settings = reports[0]->settings.data;
    for (size_t side = 0; side < 2; side++) {
        struct pnl_error count;
        struct pnl_contrast_entry entry = {
            "the run", NULL, {.subject = "cases that only one reached"}};
        pnl_error_set(&count, "ran %zu more", comparing->unreached[side]);
        entry.divergence.texts[side] = "stopped";
        entry.divergence.texts[!side] = count.text;
        if (comparing->unreached[side] > 0) {
            pnl_contrast_add(comparing->contrast, entry);
        }
        if (!pnl_report_is_complete(reports[side])) {
            pnl_contrast_note(comparing->contrast, "%.400s is incomplete: %s",
                              comparing->names[side], reports[side]->stop.text);
        }
    }
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&reports[0]->settings, *settings); i++) {
        note_settings(comparing, &settings[i]);
    }
    if (comparing->cut > 0) {
        pnl_contrast_note(comparing->contrast,
                          "Only the start of a long transcript is compared, in %zu case%s.",
                          comparing->cut, comparing->cut == 1 ? "" : "s");
    }
}

void pnl_contrast_results(struct pnl_contrast *contrast, const struct pnl_report *const reports[2],
                          const char *const names[2])
{
    struct comparing comparing = {contrast, reports, names,
                                  .twins = {{.report = reports[0]}, {.report = reports[1]}}};
    struct pnl_buffer indices[2] = {pnl_index_cases(reports[0]), pnl_index_cases(reports[1])};
    for (size_t i = 0; i < pnl_report_count(reports[0]); i++) {
        const struct pnl_result *first = pnl_report_result(reports[0], i);
        compare_case(&comparing, first, pnl_index_find(&indices[1], first->test));
    }
    for (size_t i = 0; i < pnl_report_count(reports[1]); i++) {
        const struct pnl_result *second = pnl_report_result(reports[1], i);
        if (!pnl_index_find(&indices[0], second->test)) {
            compare_case(&comparing, NULL, second);
        }
    }
    pnl_compare_requests(&comparing.requests, contrast);
    conclude(&comparing);
    for (size_t side = 0; side < 2; side++) {
        contrast->arena.failed |= indices[side].failed;
        pnl_buffer_free(&indices[side]);
        pnl_run_twins_free(&comparing.twins[side]);
    }
}

void pnl_report_compare(struct pnl_report *report, const struct pnl_report *reference,
                        struct pnl_contrast *contrast)
{
    struct pnl_result *results = report->results.data;
    report->reference = reference;
    pnl_contrast_results(contrast, (const struct pnl_report *const[]){reference, report},
                         (const char *const[]){"The reference's run", "The port's run"});
    for (size_t i = 0; i < pnl_contrast_count(contrast); i++) {
        const struct pnl_contrast_entry *entry = pnl_contrast_entry(contrast, i);
        if (entry->second) {
            report->arena.failed |= !pnl_buffer_add(&results[entry->second - results].divergences,
                                                    &entry->divergence, sizeof entry->divergence);
        }
    }
    report->arena.failed |= !pnl_contrast_had_memory(contrast) || !pnl_report_had_memory(reference);
}
