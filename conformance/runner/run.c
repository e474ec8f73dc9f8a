#include "conformance/runner/session.h"

#include <stdlib.h>

static void notice_interrupt(const struct pnl_run_options *options, struct pnl_report *report)
{
    if (options->interrupts && *options->interrupts != 0) {
        report->was_interrupted = true;
        pnl_error_set(&report->stop, "interrupted");
    }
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

static void take_case(struct pnl_session *session, const struct pnl_case *test)
{
    const struct pnl_run_options *options = session->options;
    const struct pnl_run_observer *observer = options->observer;
    struct pnl_report *report = session->report;
    struct pnl_buffer reason = {0};
    struct pnl_result result;
    bool can_run = pnl_case_can_run(test, options, &reason);
    /* The oracle can be had fresh for each case at no cost. */
    if (can_run && pnl_report_is_complete(report) && options->target.kind == PNL_TARGET_ORACLE) {
        connect_to_target(session);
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
    if (options->baseline) {
        pnl_baseline_apply(options->baseline, report, &result);
    }
    if (is_going && observer) {
        observer->finished(observer->context, &result);
    }
    pnl_report_add(report, &result);
}

void pnl_run(const struct pnl_suite *suite, const struct pnl_run_options *options,
             struct pnl_report *report)
{
    struct pnl_session *session = calloc(1, sizeof *session);
    if (!session) {
        report->arena.failed = true;
        return;
    }
    session->options = options;
    session->protocol = options->settings.protocol;
    session->report = report;
    pnl_buffer_add(&report->settings, &options->settings, sizeof options->settings);
    if (pnl_report_is_complete(report)) {
        connect_to_target(session);
    }
    for (size_t i = 0; i < pnl_suite_count(suite); i++) {
        if (pnl_suite_case(suite, i)->protocol == session->protocol) {
            take_case(session, pnl_suite_case(suite, i));
        }
    }
    notice_interrupt(options, report);
    pnl_session_close(session);
    free(session);
}
