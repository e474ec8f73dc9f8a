#include "conformance/runner/project_check.h"

#include "conformance/runner/steps.h"
#include "conformance/vectors/projects.h"
#include "support/embedded.h"

#include <stdio.h>
#include <string.h>

/* A new judge knows nothing of the waits that earlier commands began, so those run out first. */
#define SETTLING_US (250 * PNL_MS)

/* One missing sign may be a bug in the firmware, or the host's doing. */
enum { LEAST_MISSING_SIGNS = 2 };

enum sign {
    SIGN_UNCHECKED,
    SIGN_MISSING,
    SIGN_POSSIBLE, /* It was seen, or the panel went wrong in a way that may hide it. */
};

static const struct pnl_step *last_step(const struct pnl_case *test)
{
    return &test->steps[test->step_count - 1];
}

static bool can_look(const struct pnl_session *session, const struct pnl_case *test)
{
    struct pnl_buffer reason = {0};
    bool can_run =
        pnl_case_can_run(test, session->options, pnl_judge_link_settings(session->judge), &reason);
    pnl_buffer_free(&reason);
    switch (last_step(test)->kind) {
    case PNL_STEP_STATE:
        return can_run && pnl_session_can(session, PNL_CAN_SHOW);
    case PNL_STEP_SCREEN:
        return can_run && (pnl_session_can(session, PNL_CAN_PIXELS) ||
                           (session->protocol->capture && !session->options->avoids_captures));
    default:
        return can_run;
    }
}

/* The judge expects the test project, so only the case's own lines count. */
static enum sign sign_of(struct pnl_session *session, const struct pnl_result *result)
{
    const struct pnl_step *last = last_step(result->test);
    bool is_missing = false;
    bool has_gone_wrong = false;
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        const struct pnl_stored_finding *finding = pnl_finding_at(result, i);
        bool is_own = *finding->rule.id == '\0';
        is_missing |= is_own && finding->line == last->line;
        has_gone_wrong |= (is_own && finding->line != last->line) || finding->kind == PNL_LOST;
        if (finding->kind == PNL_UNRESTORED) {
            pnl_error_set(&session->report->unsaved, "after %s, %.800s", result->test->id,
                          finding->text);
        }
    }
    if (has_gone_wrong || is_missing) {
        return has_gone_wrong ? SIGN_POSSIBLE : SIGN_MISSING;
    }
    /* A `given` line was not met, or `show` does not have the key. */
    return *session->unmet.text || (*session->unseen.text && last->kind == PNL_STEP_STATE)
               ? SIGN_UNCHECKED
               : SIGN_POSSIBLE;
}

static enum sign look_for(struct pnl_session *session, const struct pnl_case *test, bool is_silent)
{
    bool needs_link = test->step_count > 1 || test->steps->kind != PNL_STEP_STATE;
    if (!can_look(session, test) || (is_silent && needs_link)) {
        return SIGN_UNCHECKED;
    }
    struct pnl_result result;
    pnl_result_init(&result, test, pnl_session_now(session));
    if (is_silent) {
        /* A whole case would end by looking for the panel, and call it lost. */
        pnl_begin_case(session, &result);
        session->line = test->steps->line;
        pnl_state_step(session, test->steps);
        pnl_end_case(session);
    } else {
        pnl_run_case(session, &result);
    }
    enum sign sign = sign_of(session, &result);
    pnl_result_free(&result);
    return pnl_session_is_halted(session) || !pnl_report_is_complete(session->report)
               ? SIGN_POSSIBLE
               : sign;
}

/* Lists the signs in `missing`. It stops at the first that the panel may have. */
static bool lacks_every_sign(struct pnl_session *session, const struct pnl_suite *signs,
                             bool is_silent, struct pnl_buffer *missing)
{
    struct pnl_run_options *options = session->options;
    const struct pnl_run_options given = *options;
    enum sign sign = SIGN_UNCHECKED;
    size_t count = 0;
    options->person = NULL;
    options->screenshot = NULL;
    options->image_folder = NULL;
    for (size_t i = 0; i < pnl_suite_count(signs) && sign != SIGN_POSSIBLE; i++) {
        sign = look_for(session, pnl_suite_case(signs, i), is_silent);
        if (sign == SIGN_MISSING) {
            pnl_buffer_printf(missing, "%s%s", count++ > 0 ? "; " : "",
                              pnl_suite_case(signs, i)->says);
        }
    }
    options->person = given.person;
    options->screenshot = given.screenshot;
    options->image_folder = given.image_folder;
    /* A capture that failed here must still fail a case. */
    pnl_session_retry_captures(session);
    return sign != SIGN_POSSIBLE && count >= LEAST_MISSING_SIGNS;
}

static void describe(const struct pnl_session *session, const char *missing,
                     struct pnl_error *message)
{
    struct pnl_error advice;
    pnl_advise_export(&advice, session->protocol);
    pnl_error_set(message,
                  "the panel does not hold the test project. Not found: %.450s. %.200s; load that "
                  "into the panel, or give it to emulate as --project.%s If the panel does hold "
                  "it, add --no-project-check",
                  missing, advice.text,
                  pnl_session_can(session, PNL_CAN_PROJECT)
                      ? " With --allow hazardous and no --have test-project, 'run' loads it itself."
                      : "");
}

/* A folder from --project that is not the test project may well be what the panel holds. */
static bool has_file_of_test_project(const struct pnl_project *project)
{
    static const char marker[] = "/project/";
    for (size_t i = 0; project && i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *built_in = &pnl_embedded_files[i];
        const char *inside = strstr(built_in->path, marker);
        const struct pnl_project_file *file =
            inside ? pnl_project_find(project, inside + strlen(marker)) : NULL;
        if (file && file->contents.length == built_in->length &&
            memcmp(file->contents.data, built_in->bytes, built_in->length) == 0) {
            return true;
        }
    }
    return false;
}

static void go_on_without_project(struct pnl_session *session, bool is_silent)
{
    struct pnl_run_options *options = session->options;
    struct pnl_error *stop = &session->report->stop;
    options->lacks_test_project = true;
    options->has_nothing_to_ask = is_silent && !pnl_run_can_load_projects(options);
    if (!has_file_of_test_project(options->settings.project)) {
        return;
    }
    options->settings.project = NULL;
    pnl_session_sleep(session, pnl_session_now(session) +
                                   pnl_scaled(SETTLING_US, options->settings.time_scale));
    struct pnl_error error;
    if (!pnl_session_renew_judge(session, &error) ||
        (!is_silent && !pnl_session_greet(session, &error))) {
        *stop = error;
    }
}

static bool check(struct pnl_session *session, bool is_silent, struct pnl_error *message)
{
    char path[96];
    snprintf(path, sizeof path, "corpus/%s/project-check.txt", session->protocol->name);
    const struct pnl_embedded_file *file = pnl_embedded_file(path);
    struct pnl_suite signs = {0};
    struct pnl_buffer missing = {0};
    bool is_absent = file &&
                     pnl_suite_parse(&signs, file->path, file->bytes, file->length,
                                     session->protocol, &session->report->stop) &&
                     lacks_every_sign(session, &signs, is_silent, &missing);
    if (is_absent) {
        describe(session, pnl_buffer_text(&missing), message);
        go_on_without_project(session, is_silent);
    }
    pnl_buffer_free(&missing);
    pnl_suite_free(&signs);
    return is_absent;
}

bool pnl_test_project_is_absent(struct pnl_session *session, struct pnl_error *stop,
                                struct pnl_error *message)
{
    const struct pnl_run_options *options = session->options;
    if (!pnl_has_test_project(session->protocol, options->assets) || options->skips_project_check ||
        !session->link || pnl_session_can(session, PNL_IS_DISPOSABLE) ||
        pnl_session_is_halted(session)) {
        return false;
    }
    const struct pnl_error greeting = *stop;
    bool is_silent = *greeting.text != '\0';
    if (is_silent && (!pnl_session_serves(session) || session->heard_us != -PNL_NEVER)) {
        return false;
    }
    session->report->stop.text[0] = '\0';
    bool is_absent = check(session, is_silent, message);
    *stop = session->report->stop;
    /* Silence alone proves nothing, as a loose wire or a dead transmitter gives the same. */
    if (is_silent && !is_absent && !*stop->text) {
        pnl_advise_export(stop, session->protocol);
        pnl_error_prefix(stop, "%.700s. Check that it holds the test project, too; ",
                         greeting.text);
    }
    return is_absent;
}
