/* This is what a case does about a panel that may be out of sync, rebooting or hung. */
#include "conformance/runner/session_state.h"

static const struct pnl_rule lost_rule = {"link/lost", PNL_PANEL, PNL_DOCUMENTED, "",
                                          "The panel goes on answering"};

static int64_t patience_us(const struct pnl_session *session)
{
    return pnl_judge_panel_is_rebooting(session->judge)
               ? pnl_settings_time_us(&session->options->settings, PNL_SET_READY_MS)
               : pnl_session_patience_us(session);
}

bool pnl_session_resync(struct pnl_session *session)
{
    return pnl_session_find_panel(session, patience_us(session), NULL);
}

bool pnl_session_await_return(struct pnl_session *session)
{
    return !pnl_judge_panel_is_rebooting(session->judge) || pnl_session_resync(session);
}

bool pnl_session_close_exchange(struct pnl_session *session)
{
    if (pnl_session_serves(session)) {
        return !pnl_session_is_halted(session);
    }
    return pnl_judge_is_mid_message(session->judge) || pnl_judge_panel_is_rebooting(session->judge)
               ? pnl_session_resync(session)
               : pnl_session_fence(session);
}

bool pnl_session_recover(struct pnl_session *session)
{
    struct pnl_buffer heard = {0};
    struct pnl_error cause = {"the panel stopped answering"};
    struct pnl_error failure;
    session->fault.rule = NULL;
    bool is_found = pnl_session_find_panel(session, patience_us(session), &heard);
    if (session->link->is_lost) {
        pnl_error_set(&cause, "the link was lost: %.300s", session->link->loss.text);
    } else if (!is_found && (heard.length > 0 || session->fault.rule)) {
        pnl_session_diagnose(session, &heard, &cause);
    }
    pnl_buffer_free(&heard);
    if (is_found || pnl_session_is_interrupted(session) || pnl_session_control_error(session)) {
        pnl_judge_forget(session->judge);
        return is_found;
    }
    pnl_session_add_finding(session,
                            (struct pnl_stored_finding){PNL_LOST, lost_rule, .text = cause.text,
                                                        .offset = PNL_NO_OFFSET});
    if (!pnl_session_can_power_cycle(session)) {
        pnl_error_set(&failure, "--reset-command would let the run go on");
    } else if (pnl_session_power_cycle(session, &failure)) {
        return true;
    }
    pnl_error_set(&session->report->stop, "during %s, %.400s; %.400s", session->result->test->id,
                  cause.text, failure.text);
    return false;
}
