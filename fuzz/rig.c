#include "fuzz/rig.h"

#include "conformance/runner/precheck.h"
#include "conformance/vectors/projects.h"
#include "fuzz/sequence_case.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

static bool can(const struct pnl_rig *rig, unsigned abilities)
{
    return (pnl_run_abilities(&rig->options) & abilities) == abilities;
}

/* The link to a firmware in this process loads its last project again. A new program has lost it.
 */
static bool connect_afresh(struct pnl_rig *rig)
{
    bool keeps_project = pnl_target_is_in_process(&rig->options.target);
    if (!keeps_project) {
        rig->options.settings.project = rig->first_project;
    }
    bool is_open = pnl_session_open(rig->session, &rig->stop);
    if (keeps_project && rig->loader) {
        pnl_project_loader_trust(rig->loader);
    }
    return is_open && pnl_session_greet(rig->session, &rig->stop);
}

/* Gives the target the project that the case needs. If it cannot, `reason` may say why. */
static bool equip(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_buffer *reason)
{
    if (!rig->loader) {
        return true;
    }
    struct pnl_report *report = pnl_session_report(rig->session);
    bool is_loaded = pnl_load_project_for(rig->loader, test, reason);
    if (!pnl_report_is_complete(report)) {
        rig->stop = report->stop;
        report->stop.text[0] = '\0';
    }
    return is_loaded && !pnl_rig_is_halted(rig);
}

static void load_test_project(struct pnl_rig *rig)
{
    const struct pnl_protocol *protocol = rig->options.settings.protocol;
    struct pnl_case test = {protocol, .assets = pnl_test_project_bit(protocol)};
    struct pnl_buffer reason = {0};
    if (test.assets == 0 || rig->first_project) {
        return;
    }
    if (!rig->loader) {
        pnl_error_set(&rig->note,
                      "no project is known, so fewer touches and pixels are judged; "
                      "give %s%s",
                      pnl_target_is_in_process(&rig->options.target)
                          ? "project=DIR in pnl_firmware_settings"
                          : "--project",
                      can(rig, PNL_CAN_PROJECT) ? ", or --allow hazardous to load one" : "");
    } else if (equip(rig, &test, &reason)) {
        rig->assets = test.assets;
    } else {
        pnl_error_set(&rig->note, "the test project was not loaded: %.600s",
                      pnl_buffer_text(&reason));
    }
    pnl_buffer_free(&reason);
}

static void choose_abilities(struct pnl_rig *rig)
{
    const struct pnl_settings *settings = &rig->options.settings;
    const struct pnl_predictor *predictor = settings->protocol->oracle->predictor;
    unsigned lines = PNL_CAN_PIXELS | PNL_CAN_SHOW;
    bool may_touch = pnl_run_permits(&rig->options) & PNL_ALLOW_HAZARDOUS ||
                     !predictor->touch_is_hazardous || !predictor->touch_is_hazardous(settings);
    if (can(rig, PNL_CAN_PRESS | PNL_CAN_RELEASE) && may_touch) {
        lines |= PNL_CAN_PRESS;
    } else if (can(rig, PNL_CAN_PRESS | PNL_CAN_RELEASE)) {
        pnl_error_set(&rig->note,
                      "no touches are made without --allow hazardous, because a control "
                      "of the panel's project may set its clock or its registers");
    }
    lines |= settings->protocol->key_count > 0 ? PNL_CAN_KEY : 0;
    rig->abilities = pnl_run_abilities(&rig->options) & lines;
    if (rig->abilities != 0) {
        rig->abilities |= pnl_run_abilities(&rig->options) & PNL_CAN_POWER;
        rig->abilities |= rig->loader && !rig->first_project ? PNL_CAN_PROJECT : 0;
    }
}

static void use_control(struct pnl_rig *rig)
{
    if (pnl_run_can_load_projects(&rig->options) &&
        !(rig->loader = pnl_project_loader_create(rig->session))) {
        pnl_error_set(&rig->stop, "out of memory");
        return;
    }
    if (rig->loader ||
        pnl_run_abilities(&rig->options) & (PNL_CAN_PRESS | PNL_CAN_PIXELS | PNL_CAN_SHOW)) {
        load_test_project(rig);
    }
    if (pnl_session_serves(rig->session) && !rig->options.settings.project &&
        !pnl_rig_is_halted(rig)) {
        pnl_error_set(&rig->stop, "%s needs a project, to say what the panel asks%s%.700s",
                      rig->options.settings.protocol->name, *rig->note.text ? "; " : "",
                      rig->note.text);
    }
    choose_abilities(rig);
    /* A hazardous command can overwrite the project, which the screen is compared with. */
    if (rig->abilities && rig->first_project && !rig->loader &&
        !pnl_target_is_in_process(&rig->options.target) &&
        rig->options.allowed & PNL_ALLOW_HAZARDOUS) {
        rig->options.allowed &= ~(unsigned)PNL_ALLOW_HAZARDOUS;
        pnl_error_set(&rig->note, "no hazardous command is sent, because the control channel has "
                                  "no 'project' to repair the panel's files with");
    }
}

/* A disposable target is made with the test project, and needs no loader. */
static bool provide_test_project(struct pnl_rig *rig)
{
    struct pnl_settings *settings = &rig->options.settings;
    if (!can(rig, PNL_IS_DISPOSABLE) || settings->project ||
        (rig->assets = pnl_test_project_bit(settings->protocol)) == 0) {
        return true;
    }
    settings->project = &rig->test_project;
    return pnl_project_built_in(&rig->test_project, settings->protocol, &rig->stop);
}

struct pnl_rig *pnl_rig_create(const struct pnl_run_options *options, bool is_strict)
{
    struct pnl_rig *rig = pnl_allocate(sizeof *rig);
    if (!rig) {
        return NULL;
    }
    rig->options = *options;
    rig->options.allowed |= PNL_UNATTENDED;
    rig->is_strict = is_strict;
    rig->session = pnl_session_create(&rig->options, &rig->scratch);
    if (!rig->session) {
        free(rig);
        return NULL;
    }
    if (provide_test_project(rig)) {
        rig->first_project = rig->options.settings.project;
        if (connect_afresh(rig)) {
            use_control(rig);
        }
    }
    return rig;
}

void pnl_rig_restore(struct pnl_rig *rig, struct pnl_report *report)
{
    if (rig->loader && rig->may_have_damaged_project) {
        pnl_project_loader_doubt(rig->loader);
    }
    if (rig->loader && pnl_session_judge(rig->session)) {
        pnl_project_loader_restore(rig->loader);
        report->unsaved = *report->unsaved.text ? report->unsaved : rig->scratch.unsaved;
    }
}

void pnl_rig_destroy(struct pnl_rig *rig)
{
    if (rig) {
        pnl_session_destroy(rig->session);
        pnl_project_loader_destroy(rig->loader);
        pnl_project_free(&rig->test_project);
        pnl_report_free(&rig->scratch);
        free(rig);
    }
}

static bool can_reopen_target(const struct pnl_rig *rig)
{
    return pnl_target_is_in_process(&rig->options.target) ||
           (rig->options.target.kind == PNL_TARGET_EXEC && !rig->options.reset_command);
}

bool pnl_rig_is_fast(const struct pnl_rig *rig)
{
    const struct pnl_settings *settings = &rig->options.settings;
    return settings->protocol->codec->medium == PNL_STREAM &&
           !pnl_session_link(rig->session)->has_timing && !settings->is_baud_given;
}

bool pnl_rig_is_time_free(const struct pnl_rig *rig)
{
    return pnl_target_is_in_process(&rig->options.target) || can(rig, PNL_CAN_ADVANCE);
}

bool pnl_rig_restart(struct pnl_rig *rig)
{
    if (pnl_rig_is_halted(rig)) {
        return false;
    }
    rig->was_touched = false;
    /*
     * A failed screen capture may be the finding that is being repeated, so allow captures again.
     */
    pnl_session_retry_captures(rig->session);
    if (can_reopen_target(rig)) {
        pnl_session_close(rig->session);
        rig->may_have_damaged_project &= !pnl_target_is_in_process(&rig->options.target);
        return connect_afresh(rig);
    }
    return pnl_session_can_power_cycle(rig->session)
               ? pnl_session_power_cycle(rig->session, &rig->stop)
               : pnl_session_resync(rig->session) ||
                     PNL_FAIL(&rig->stop, "the panel stopped answering");
}

bool pnl_rig_has_quick_restart(const struct pnl_rig *rig)
{
    return can_reopen_target(rig) && rig->options.target.kind == PNL_TARGET_EXEC &&
           can(rig, PNL_CAN_POWER);
}

/* Only a broken control channel is fatal. A panel that does not come back is started again. */
bool pnl_rig_restart_quickly(struct pnl_rig *rig)
{
    struct pnl_error error;
    if (pnl_rig_is_halted(rig) || !pnl_rig_has_quick_restart(rig) ||
        pnl_session_link(rig->session)->is_lost) {
        return pnl_rig_restart(rig);
    }
    rig->was_touched = false;
    if (pnl_session_power_cycle(rig->session, &error)) {
        return true;
    }
    if (pnl_session_control_error(rig->session)) {
        rig->stop = error;
    }
    return pnl_rig_restart(rig);
}

bool pnl_rig_is_halted(const struct pnl_rig *rig)
{
    return *rig->stop.text || pnl_session_is_interrupted(rig->session);
}

/* Picks the finding to shrink. A hang comes before anything else that the panel did wrong. */
static void sum_up(const struct pnl_result *of_case, struct pnl_sequence_result *result)
{
    static const struct pnl_rule unanswered = {"link/answers", PNL_PANEL, PNL_DOCUMENTED, "",
                                               "The panel answers a fence"};
    const struct pnl_stored_finding *headline = pnl_result_headline(of_case);
    for (size_t i = pnl_finding_count(of_case); i-- > 0 && !pnl_result_is_lost(of_case);) {
        const struct pnl_stored_finding *finding = pnl_finding_at(of_case, i);
        if (finding->rule.binds == PNL_PANEL && *finding->rule.id &&
            finding->rule.evidence == headline->rule.evidence) {
            headline = finding;
        }
    }
    result->verdict = pnl_result_verdict_for(of_case, PNL_PANEL);
    /*
     * A quirk on the screen assumes that no earlier sequence has drawn on it, so it does not count.
     */
    if (result->verdict == PNL_QUIRK && strcmp(headline->field, "screen") == 0) {
        result->verdict = PNL_PASS;
    }

    if (result->verdict != PNL_PASS) {
        result->rule = *headline->rule.id ? headline->rule : unanswered;
        result->rule.evidence = headline->rule.evidence;
        result->kind = headline->kind;
        result->step = headline->line > 0 ? headline->line - 1 : 0;
        pnl_error_set(&result->text, "%s", headline->text);
    }
}

void pnl_rig_run(struct pnl_rig *rig, const struct pnl_case *test, struct pnl_report *report,
                 struct pnl_sequence_result *result)
{
    struct pnl_session *session = rig->session;
    struct pnl_result of_case;
    struct pnl_buffer ignored = {0};
    result->verdict = PNL_PASS;
    result->steps_run = 0;
    /* A port may refuse the kinds of object that it lacks. Such a case shows nothing. */
    bool can_run = !pnl_rig_is_halted(rig) && equip(rig, test, &ignored);
    pnl_buffer_free(&ignored);
    if (!can_run) {
        return;
    }
    pnl_session_use_report(session, report);
    pnl_judge_set_headless(pnl_session_judge(session), !pnl_case_has_step(test, PNL_STEP_SCREEN));
    pnl_result_init(&of_case, test, pnl_session_now(session));
    pnl_run_case(session, &of_case);
    result->steps_run = pnl_session_log(session).line;
    bool is_control_broken = pnl_session_control_error(session) != NULL;
    if (!pnl_session_is_interrupted(session) && !is_control_broken) {
        sum_up(&of_case, result);
    }
    pnl_report_add(report, &of_case);
    pnl_session_use_report(session, &rig->scratch);
    if (!pnl_report_is_complete(report) && (!can_reopen_target(rig) || is_control_broken)) {
        rig->stop = report->stop;
    } else if (!pnl_report_had_memory(report)) {
        pnl_error_set(&rig->stop, "out of memory");
    }
    report->stop.text[0] = '\0';
    rig->was_touched |= pnl_case_needs_touch_input(test);
}

/* A panel that sends the requests has them from the test project, so its objects go on top. */
uint32_t pnl_rig_assets_for(const struct pnl_rig *rig, const struct pnl_sequence *sequence)
{
    return pnl_sequence_has(sequence, PNL_FUZZ_OBJECT) && !pnl_session_serves(rig->session)
               ? 0
               : rig->assets;
}

void pnl_rig_try(struct pnl_rig *rig, const struct pnl_sequence *sequence,
                 struct pnl_sequence_result *result)
{
    struct pnl_case test =
        pnl_sequence_case(sequence, pnl_session_protocol(rig->session), &rig->scratch.arena);
    test.assets = pnl_rig_assets_for(rig, sequence);
    if (rig->loader && !pnl_sequence_uses_control(sequence)) {
        rig->may_have_damaged_project |=
            pnl_first_hazard(sequence, &rig->options.settings) != SIZE_MAX;
    } else if (rig->loader && rig->may_have_damaged_project) {
        rig->may_have_damaged_project = false;
        pnl_project_loader_doubt(rig->loader);
    }
    rig->running = sequence;
    pnl_rig_run(rig, &test, &rig->scratch, result);
    rig->running = NULL;
    pnl_report_free(&rig->scratch);
}

bool pnl_rig_counts_as_finding(const struct pnl_rig *rig, const struct pnl_sequence_result *result)
{
    return result->verdict == PNL_FAILED || (result->verdict == PNL_QUIRK && rig->is_strict);
}
