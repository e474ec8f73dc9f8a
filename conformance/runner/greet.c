/* The greeting is the first contact with a panel, before any case runs. */
#include "conformance/runner/session_state.h"

/* A link fault that goes on after the panel has started would fail every case. */
static bool has_sound_link(struct pnl_session *session, struct pnl_error *error)
{
    session->fault.rule = NULL;
    pnl_session_fence(session);
    return !session->fault.rule ||
           PNL_FAIL(error, "the panel answers, but %.900s", session->fault.text.text);
}

bool pnl_session_greet(struct pnl_session *session, struct pnl_error *error)
{
    const struct pnl_run_options *options = session->options;
    struct pnl_buffer heard = {0};
    bool is_found = pnl_session_find_panel(
        session, pnl_settings_time_us(&options->settings, PNL_SET_READY_MS), &heard);
    bool echoes = pnl_session_hears_itself(session, &heard);
    if (!is_found || echoes) {
        pnl_session_diagnose(session, &heard, error);
        pnl_error_prefix(error, pnl_session_serves(session) ? "no panel was heard: "
                                                            : "no panel answered: ");
        is_found = false;
    }
    if (!is_found && pnl_session_serves(session) && pnl_target_is_in_process(&options->target) &&
        !options->settings.project) {
        pnl_error_set(error,
                      "a simulated master asks nothing without --project or --have test-project");
    }
    pnl_buffer_free(&heard);
    struct pnl_error second_try;
    if (!is_found && !echoes && pnl_session_can_power_cycle(session) &&
        (options->reset_command || !session->link->is_lost) &&
        !pnl_session_is_interrupted(session)) {
        is_found = pnl_session_power_cycle(session, &second_try);
        if (!is_found) {
            pnl_error_prefix(error, "%.300s; before that, ", second_try.text);
        }
    }
    if (pnl_session_control_error(session)) {
        return PNL_FAIL(error, "%s", pnl_session_control_error(session));
    }
    if (is_found && session->fault.rule) {
        return has_sound_link(session, error);
    }
    if (!is_found || session->protocol->survey.length == 0) {
        return is_found;
    }
    /* If the survey fails, the waits stay at their longest, and the cases will say why. */
    struct pnl_message survey;
    pnl_session_frame(session, pnl_judge_link_settings(session->judge), &session->protocol->survey,
                      &survey);
    if (!pnl_session_query(session, &survey)) {
        pnl_session_find_panel(session, pnl_session_patience_us(session), NULL);
    }
    return true;
}
