#include "fuzz/rig.h"

#include "fuzz/sequence_case.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

static bool connect_afresh(struct pnl_rig *rig)
{
    return pnl_session_open(rig->session, &rig->stop) &&
           pnl_session_greet(rig->session, &rig->stop);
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
    connect_afresh(rig);
    return rig;
}

void pnl_rig_destroy(struct pnl_rig *rig)
{
    if (rig) {
        pnl_session_destroy(rig->session);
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

bool pnl_rig_can_power_cycle(const struct pnl_rig *rig)
{
    return can_reopen_target(rig) || pnl_session_can_power_cycle(rig->session);
}

bool pnl_rig_restart(struct pnl_rig *rig)
{
    if (pnl_rig_is_halted(rig)) {
        return false;
    }
    /*
     * A failed screen capture may be the finding that is being repeated, so allow captures again.
     */
    pnl_session_retry_captures(rig->session);
    if (can_reopen_target(rig)) {
        pnl_session_close(rig->session);
        return connect_afresh(rig);
    }
    return pnl_session_can_power_cycle(rig->session)
               ? pnl_session_power_cycle(rig->session, &rig->stop)
               : pnl_session_resync(rig->session) ||
                     PNL_FAIL(&rig->stop, "the panel stopped answering");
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
    result->verdict = PNL_PASS;
    if (pnl_rig_is_halted(rig)) {
        return;
    }
    pnl_session_use_report(session, report);
    pnl_judge_set_headless(pnl_session_judge(session), !pnl_case_has_step(test, PNL_STEP_SCREEN));
    pnl_result_init(&of_case, test, pnl_session_now(session));
    pnl_run_case(session, &of_case);
    if (!pnl_session_is_interrupted(session)) {
        sum_up(&of_case, result);
    }
    pnl_report_add(report, &of_case);
    pnl_session_use_report(session, &rig->scratch);
    if (!pnl_report_is_complete(report) &&
        (!can_reopen_target(rig) || pnl_session_control_error(session))) {
        rig->stop = report->stop;
    } else if (!pnl_report_had_memory(report)) {
        pnl_error_set(&rig->stop, "out of memory");
    }
    report->stop.text[0] = '\0';
}

void pnl_rig_try(struct pnl_rig *rig, const struct pnl_sequence *sequence,
                 struct pnl_sequence_result *result)
{
    struct pnl_case test =
        pnl_sequence_case(sequence, pnl_session_protocol(rig->session), &rig->scratch.arena);
    pnl_rig_run(rig, &test, &rig->scratch, result);
    pnl_report_free(&rig->scratch);
}

bool pnl_rig_counts_as_finding(const struct pnl_rig *rig, const struct pnl_sequence_result *result)
{
    return result->verdict == PNL_FAILED || (result->verdict == PNL_QUIRK && rig->is_strict);
}
