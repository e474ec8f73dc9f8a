/* This file runs a probe: it finds the panel, asks the questions, and then tries the cases. */
#include "characterise/probe/prober.h"

#include "conformance/runner/project_check.h"
#include "conformance/vectors/projects.h"
#include "support/memory.h"

#include <stdlib.h>

/* A setting that the user gave belongs in the profile, unless it was also measured. */
static void record_given(struct pnl_prober *prober, const struct pnl_settings *given)
{
    for (size_t i = 0; i < pnl_setting_count(given->protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(given->protocol, i);
        struct pnl_buffer value = {0};
        if (pnl_bits_has(given->given, i) &&
            !pnl_profile_find(prober->profile, PNL_PART_SETTINGS, setting->name)) {
            pnl_setting_print(&value, setting, given->values[i]);
            pnl_prober_record(prober, PNL_PART_SETTINGS, setting->name, pnl_buffer_text(&value),
                              "Given, and not measured.");
        }
        pnl_buffer_free(&value);
    }
}

static void record_excuses(struct pnl_prober *prober)
{
    const struct pnl_excuse *excuses = prober->form.excuses.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&prober->form.excuses, *excuses); i++) {
        for (size_t key = 0; key < excuses[i].keys.count && excuses[i].reason; key++) {
            struct pnl_error text;
            pnl_error_set(&text, "cannot be had: %s", excuses[i].reason);
            if (!pnl_profile_has(prober->profile, excuses[i].keys.list[key])) {
                pnl_profile_put(prober->profile,
                                (struct pnl_profile_entry){PNL_PART_OPEN, excuses[i].keys.list[key],
                                                           text.text, "", 0});
            }
        }
    }
}

/* A project brings its own configuration, so none is loaded until the panel's has been measured. */
static void start_loading_projects(struct pnl_prober *prober)
{
    prober->probe->options.keeps_project = false;
    if (pnl_run_can_load_projects(&prober->probe->options)) {
        prober->loader = pnl_project_loader_create(prober->session);
        prober->report.arena.failed |= !prober->loader;
    }
}

static void ask_all(struct pnl_prober *prober)
{
    size_t questions = pnl_question_count(&prober->form);
    size_t total = questions;
    size_t done = 0;
    for (size_t i = 0; i < pnl_suite_count(&prober->built_in); i++) {
        total += pnl_is_case_to_try(prober, pnl_suite_case(&prober->built_in, i));
    }
    for (; done < questions && !pnl_prober_is_halted(prober); done++) {
        pnl_prober_announce(prober, pnl_question_at(&prober->form, done)->key, done, total);
        pnl_ask_question(prober, pnl_question_at(&prober->form, done));
    }
    start_loading_projects(prober);
    for (size_t i = 0; i < pnl_suite_count(&prober->built_in) && !pnl_prober_is_halted(prober);
         i++) {
        const struct pnl_case *test = pnl_suite_case(&prober->built_in, i);
        if (pnl_is_case_to_try(prober, test)) {
            pnl_prober_announce(prober, test->id, done++, total);
            pnl_try_case(prober, test);
        }
    }
}

bool pnl_probe(struct pnl_probe *probe, struct pnl_profile *profile, struct pnl_error *error)
{
    struct pnl_prober *prober = pnl_allocate(sizeof *prober);
    if (!prober || !(prober->session = pnl_session_create(&probe->options, &prober->report))) {
        free(prober);
        return PNL_NO_MEMORY(error);
    }
    struct pnl_settings *settings = &probe->options.settings;
    const struct pnl_settings given = *settings;
    struct pnl_error *stop = &prober->report.stop;
    struct pnl_project test_project = {0};
    probe->options.keeps_project = true;
    prober->probe = probe;
    prober->settings = settings;
    prober->profile = profile;
    profile->protocol = settings->protocol;
    if (!settings->project && pnl_has_test_project(settings->protocol, probe->options.assets) &&
        pnl_project_built_in(&test_project, settings->protocol, stop)) {
        settings->project = &test_project;
    }
    probe->has_found_panel = !*stop->text &&
                             pnl_questionnaire_read(&prober->form, settings->protocol, stop) &&
                             pnl_suite_add_built_in(&prober->built_in, settings->protocol, stop) &&
                             pnl_make_contact(prober);
    if (pnl_may_check_project(prober)) {
        pnl_test_project_is_absent(prober->session, stop, &probe->no_test_project);
    }
    if (probe->has_found_panel) {
        ask_all(prober);
        record_given(prober, &given);
        record_excuses(prober);
    }
    if (prober->loader) {
        pnl_project_loader_restore(prober->loader);
    }
    if (*prober->report.unsaved.text && probe->observer.warned) {
        probe->observer.warned(probe->observer.context, prober->report.unsaved.text);
    }
    bool is_complete = !pnl_prober_is_halted(prober);
    *error = *stop;
    pnl_session_destroy(prober->session);
    pnl_project_loader_destroy(prober->loader);
    pnl_questionnaire_free(&prober->form);
    pnl_suite_free(&prober->built_in);
    pnl_report_free(&prober->report);
    settings->project = given.project;
    pnl_project_free(&test_project);
    free(prober);
    return is_complete;
}
