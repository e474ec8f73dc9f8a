#include "conformance/runner/project_check.h"
#include "conformance/runner/project_loader.h"
#include "conformance/vectors/projects.h"

static void notice_interrupt(const struct pnl_run_options *options, struct pnl_report *report)
{
    if (options->interrupts && *options->interrupts != 0) {
        report->was_interrupted = true;
        pnl_error_set(&report->stop, "interrupted");
    }
}

static bool is_disposable(const struct pnl_run_options *options)
{
    return pnl_run_abilities(options) & PNL_IS_DISPOSABLE;
}

static void connect_to_target(struct pnl_session *session)
{
    struct pnl_error error;
    if (!pnl_session_open(session, &error) || !pnl_session_greet(session, &error)) {
        session->report->stop = error;
    }
}

static void skip(struct pnl_result *result, struct pnl_report *report, const char *reason)
{
    const char *copy = pnl_arena_text(&report->arena, reason);
    result->verdict = PNL_SKIP;
    result->reason = copy ? copy : "";
}

static void take_case(struct pnl_project_loader *loader, const struct pnl_case *test)
{
    struct pnl_session *session = loader->session;
    const struct pnl_run_options *options = session->options;
    const struct pnl_run_observer *observer = options->observer;
    struct pnl_report *report = session->report;
    struct pnl_buffer reason = {0};
    struct pnl_result result;
    bool is_live = session->judge && !is_disposable(options);
    bool can_run = pnl_case_can_run(
        test, options, is_live ? pnl_judge_link_settings(session->judge) : NULL, &reason);
    notice_interrupt(options, report);
    if (can_run && pnl_report_is_complete(report) && is_disposable(options)) {
        connect_to_target(session);
    } else if (can_run && pnl_report_is_complete(report) && pnl_run_can_load_projects(options)) {
        can_run = pnl_load_project_for(loader, test, &reason) || !pnl_report_is_complete(report);
    }
    notice_interrupt(options, report);
    bool is_going = pnl_report_is_complete(report);
    pnl_result_init(&result, test, is_going ? pnl_session_now(session) : 0);
    if (is_going && observer) {
        observer->starting(observer->context, test);
    }
    if (can_run && is_going) {
        pnl_run_case(session, &result);
    } else {
        skip(&result, report, can_run ? "not run, as the run stopped" : pnl_buffer_text(&reason));
    }
    pnl_buffer_free(&reason);
    if (options->profile) {
        pnl_profile_accept_quirks(options->profile, &result);
    }
    if (options->baseline) {
        pnl_baseline_apply(options->baseline, report, &result);
    }
    if (is_going && observer) {
        observer->finished(observer->context, &result);
    }
    pnl_report_add(report, &result);
}

static void use_test_project(struct pnl_settings *settings, struct pnl_project *test_project,
                             struct pnl_report *report)
{
    if (!test_project->name && pnl_report_is_complete(report)) {
        pnl_project_built_in(test_project, settings->protocol, &report->stop);
    }
    settings->project = test_project;
}

/* A disposable target is made with the screen and the files that a case needs. */
static void equip(struct pnl_settings *settings, const struct pnl_case *test,
                  struct pnl_project *test_project, struct pnl_report *report)
{
    uint32_t *values = settings->values;
    values[PNL_SET_WIDTH] = (uint32_t)pnl_later(values[PNL_SET_WIDTH], test->least_screen.x);
    values[PNL_SET_HEIGHT] = (uint32_t)pnl_later(values[PNL_SET_HEIGHT], test->least_screen.y);
    if (pnl_case_needs_test_project(test)) {
        use_test_project(settings, test_project, report);
    } else if (test->is_built_in) {
        settings->project = NULL;
    }
}

static bool will_use_test_project(const struct pnl_suite *suite,
                                  const struct pnl_run_options *options)
{
    struct pnl_buffer reason = {0};
    bool will_use = false;
    for (size_t i = 0; i < pnl_suite_count(suite) && !will_use; i++) {
        const struct pnl_case *test = pnl_suite_case(suite, i);
        will_use = test->protocol == options->settings.protocol &&
                   pnl_case_needs_test_project(test) &&
                   pnl_case_can_run(test, options, NULL, &reason);
    }
    pnl_buffer_free(&reason);
    return will_use;
}

void pnl_run(const struct pnl_suite *suite, const struct pnl_run_options *options,
             struct pnl_report *report)
{
    struct pnl_run_options current = *options;
    struct pnl_session *session = pnl_session_create(&current, report);
    struct pnl_project test_project = {0};
    if (!session) {
        report->arena.failed = true;
        return;
    }
    if (!options->settings.project && pnl_has_test_project(session->protocol, options->assets)) {
        use_test_project(&current.settings, &test_project, report);
    }
    if (pnl_report_is_complete(report)) {
        connect_to_target(session);
    }
    /* This comes first, so that the answer does not depend on what a case changes or loads. */
    struct pnl_error absence;
    bool is_absent = will_use_test_project(suite, &current) &&
                     pnl_test_project_is_absent(session, &report->stop, &absence);
    /* The report gives the settings as the target has adjusted them. */
    struct pnl_settings reported = current.settings;
    reported.project = options->settings.project;
    pnl_buffer_add(&report->settings, &reported, sizeof reported);
    struct pnl_project_loader loader = {session, current.settings.project,
                                        .is_users_a_folder =
                                            options->settings.project && current.settings.project};
    for (size_t i = 0; i < pnl_suite_count(suite); i++) {
        const struct pnl_case *test = pnl_suite_case(suite, i);
        if (test->protocol != session->protocol) {
            continue;
        }
        if (is_disposable(&current)) {
            current.settings = options->settings;
            equip(&current.settings, test, &test_project, report);
        }
        take_case(&loader, test);
    }
    notice_interrupt(options, report);
    pnl_project_loader_restore(&loader);
    if (is_absent && pnl_report_is_complete(report)) {
        report->stop = absence;
        report->lacks_test_project = true;
    }
    pnl_session_destroy(session);
    pnl_project_loader_free(&loader);
    pnl_project_free(&test_project);
}
