/* These experiments count the requests that a panel misses. */
#include "characterise/probe/prober.h"

enum { LONGEST_BURST_BYTES = 1536, LONGEST_BURST = 256 };

/* Replaces the count with a name, if the question has an "is VALUE if COUNT" line for it. */
static void name_count(const struct pnl_experiment *experiment)
{
    const struct pnl_question *question = experiment->question;
    for (size_t i = 0; i < question->answer_count; i++) {
        if (strcmp(question->answers[i].condition, experiment->reading->text.text) == 0) {
            PNL_READ(experiment, VALUE, "%s", question->answers[i].value);
            return;
        }
    }
}

/*
 * Counts the requests lost after bad input. The first step is that input, and the second is a
 * request, which is sent until it is answered.
 */
void pnl_by_recovery(const struct pnl_experiment *experiment)
{
    struct pnl_session *session = experiment->session;
    struct pnl_buffer *evidence = &experiment->reading->evidence;
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(pnl_session_judge(session));
    struct pnl_hearing hearing = {0};
    struct pnl_message noise;
    struct pnl_message request;
    if (!pnl_step_message(experiment, 0, &noise) || !pnl_step_message(experiment, 1, &request) ||
        !pnl_raw_send(session, &link_settings, noise.bytes, noise.length)) {
        return;
    }
    pnl_note_bytes(evidence, PNL_HOST, noise.bytes, noise.length);
    if (pnl_session_protocol(session)->codec->medium == PNL_RTU) {
        pnl_raw_pause(session, pnl_session_times(session).line_free_us +
                                   pnl_rtu_turnaround_us(experiment->prober->settings));
    }
    uint32_t most = pnl_setting_at(pnl_session_protocol(session), PNL_SET_NOISE_LOSES)->most;
    uint32_t sent = 0;
    for (; sent <= most && hearing.answers == 0 &&
           pnl_raw_send(session, &link_settings, request.bytes, request.length);
         sent++) {
        pnl_note_bytes(evidence, PNL_HOST, request.bytes, request.length);
        pnl_raw_hear(session, &link_settings, &request, 1, pnl_session_reply_us(session), &hearing);
    }
    pnl_note_bytes(evidence, PNL_PANEL, hearing.bytes.data, hearing.bytes.length);
    if (hearing.answers > 0) {
        PNL_READ(experiment, VALUE, "%u", sent - 1);
        name_count(experiment);
    } else {
        PNL_READ(experiment, STRANGE, "more than %u are lost", most);
    }
    pnl_buffer_free(&hearing.bytes);
    pnl_raw_end(experiment->prober);
}

/* Sends `count` copies of the request in one write, and returns the number of answers. */
static size_t send_burst(const struct pnl_experiment *experiment, const struct pnl_message *request,
                         size_t count)
{
    struct pnl_session *session = experiment->session;
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(pnl_session_judge(session));
    struct pnl_hearing hearing = {0};
    uint8_t bytes[LONGEST_BURST_BYTES];
    memcpy(bytes, request->bytes, request->length);
    pnl_repeat_first(bytes, request->length, count);
    if (pnl_raw_send(session, &link_settings, bytes, count * request->length)) {
        pnl_raw_hear(session, &link_settings, request, count, pnl_session_reply_us(session),
                     &hearing);
    }
    pnl_buffer_printf(&experiment->reading->evidence,
                      "%zu of these in one write got %zu answers.\n", count, hearing.answers);
    pnl_buffer_free(&hearing.bytes);
    pnl_raw_end(experiment->prober);
    return hearing.answers;
}

/* Finds the largest burst of the one request that is fully answered; 0 if no burst loses any. */
void pnl_by_burst(const struct pnl_experiment *experiment)
{
    struct pnl_message request;
    if (!pnl_step_message(experiment, 0, &request)) {
        return;
    }
    pnl_note_bytes(&experiment->reading->evidence, PNL_HOST, request.bytes, request.length);
    size_t losing =
        (size_t)pnl_earlier(LONGEST_BURST, LONGEST_BURST_BYTES / (int64_t)request.length);
    size_t guess = send_burst(experiment, &request, losing);
    if (guess >= losing) {
        PNL_READ(experiment, VALUE, "0");
        return;
    }
    /* The limit is often just the number that were answered, so try that before bisecting. */
    size_t whole = 1;
    for (size_t tries = 0; losing - whole > 1 && !pnl_prober_is_halted(experiment->prober);
         tries++) {
        size_t count = tries < 2 && guess + tries > whole && guess + tries < losing
                           ? guess + tries
                           : (whole + losing) / 2;
        *(send_burst(experiment, &request, count) >= count ? &whole : &losing) = count;
    }
    PNL_READ(experiment, ROUGH, "%zu", whole);
}
