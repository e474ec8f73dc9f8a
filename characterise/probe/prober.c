/* These are the helpers that all parts of a probe share. */
#include "characterise/probe/prober.h"

/*
 * A new judge knows nothing of the waits that earlier commands began, so let those run out first.
 */
#define SETTLING_US (250 * PNL_MS)

enum { BYTES_NOTED = 28, LINES_NOTED = 16 };

bool pnl_prober_is_halted(struct pnl_prober *prober)
{
    struct pnl_error *stop = &prober->report.stop;
    const struct pnl_link *link = pnl_session_link(prober->session);
    if (pnl_session_is_interrupted(prober->session)) {
        prober->probe->was_interrupted = true;
        pnl_error_set(stop, "interrupted");
    } else if (!*stop->text && pnl_session_control_error(prober->session)) {
        pnl_error_set(stop, "%s", pnl_session_control_error(prober->session));
    } else if (!*stop->text && link && link->is_lost) {
        pnl_error_set(stop, "the link was lost: %.300s", link->loss.text);
    } else if (!*stop->text && (!pnl_report_had_memory(&prober->report) ||
                                !pnl_profile_had_memory(prober->profile))) {
        pnl_error_set(stop, "out of memory");
    }
    return *stop->text != '\0';
}

void pnl_prober_announce(const struct pnl_prober *prober, const char *what, size_t done,
                         size_t total)
{
    const struct pnl_probe_observer *observer = &prober->probe->observer;
    if (observer->starting) {
        observer->starting(observer->context, what, done, total);
    }
}

void pnl_prober_record(struct pnl_prober *prober, enum pnl_profile_part part, const char *key,
                       const char *value, const char *notes)
{
    const struct pnl_probe_observer *observer = &prober->probe->observer;
    struct pnl_profile_entry entry = {part, key, value, notes ? notes : "", 0};
    pnl_profile_put(prober->profile, entry);
    if (observer->answered) {
        observer->answered(observer->context, &entry);
    }
}

void pnl_prober_renew(struct pnl_prober *prober)
{
    struct pnl_session *session = prober->session;
    pnl_session_sleep(session, pnl_session_now(session) +
                                   pnl_scaled(SETTLING_US, prober->settings->time_scale));
    if (!pnl_prober_is_halted(prober) && pnl_session_renew_judge(session, &prober->report.stop)) {
        pnl_session_greet(session, &prober->report.stop);
    }
}

bool pnl_may_run(const struct pnl_experiment *experiment, const struct pnl_case *test)
{
    struct pnl_buffer reason = {0};
    struct pnl_session *session = experiment->session;
    bool can_run = pnl_case_can_run(test, pnl_session_options(session),
                                    pnl_judge_link_settings(pnl_session_judge(session)), &reason);
    const char *need = strstr(pnl_buffer_text(&reason), "needs ");
    if (!can_run) {
        PNL_READ(experiment, NOTHING, "not asked: %s", need ? need : pnl_buffer_text(&reason));
    }
    pnl_buffer_free(&reason);
    return can_run;
}

void pnl_prober_run(struct pnl_prober *prober, const struct pnl_case *test,
                    struct pnl_result *result)
{
    const struct pnl_probe_observer *observer = &prober->probe->observer;
    pnl_result_init(result, test, pnl_session_now(prober->session));
    pnl_run_case(prober->session, result);
    for (size_t i = 0; i < pnl_finding_count(result) && observer->warned; i++) {
        if (pnl_finding_at(result, i)->kind == PNL_UNRESTORED) {
            observer->warned(observer->context, pnl_finding_at(result, i)->text);
        }
    }
}

void pnl_note_bytes(struct pnl_buffer *evidence, enum pnl_side sender, const void *bytes,
                    size_t length)
{
    pnl_buffer_add_text(evidence, sender == PNL_HOST ? "> " : length > 0 ? "< " : "< nothing");
    pnl_buffer_hex(evidence, bytes, length < BYTES_NOTED ? length : BYTES_NOTED);
    if (length > BYTES_NOTED) {
        pnl_buffer_printf(evidence, " ... (%zu bytes)", length);
    }
    pnl_buffer_add_text(evidence, "\n");
}

void pnl_note_transcript(struct pnl_buffer *evidence, const struct pnl_transcript *transcript)
{
    size_t count = pnl_transcript_count(transcript);
    for (size_t i = 0, lines = 0; i < count; lines++) {
        const struct pnl_event *event = pnl_transcript_event(transcript, i++);
        size_t length = event->length;
        for (; i < count && event->sender == PNL_PANEL &&
               pnl_transcript_event(transcript, i)->sender == PNL_PANEL;
             i++) {
            length += pnl_transcript_event(transcript, i)->length;
        }
        if (lines == LINES_NOTED) {
            pnl_buffer_add_text(evidence, "...\n");
            return;
        }
        pnl_note_bytes(evidence, event->sender, pnl_transcript_bytes(transcript, event), length);
    }
}
