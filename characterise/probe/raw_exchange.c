/*
 * These functions send and receive without the judge. They are for experiments on timing or lost
 * requests, which break on purpose the rules that the judge would report.
 */
#include "characterise/probe/prober.h"

enum { HEARD_LIMIT = 64 << 10 };

void pnl_raw_pause(struct pnl_session *session, int64_t until_us)
{
    uint8_t bytes[PNL_MAX_MESSAGE];
    while (pnl_session_now(session) < until_us && !pnl_session_is_halted(session)) {
        pnl_session_read(session, bytes, sizeof bytes, until_us);
    }
}

bool pnl_raw_send(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                  const void *bytes, size_t length)
{
    pnl_raw_pause(session, pnl_session_gap_end_us(session));
    return !pnl_session_is_halted(session) &&
           pnl_session_passes_guard(session, link_settings, bytes, length) &&
           pnl_session_write(session, bytes, length);
}

size_t pnl_count_answers(const struct pnl_codec *codec,
                         const struct pnl_link_settings *link_settings,
                         const struct pnl_message *request, const struct pnl_buffer *bytes,
                         size_t *start)
{
    struct pnl_scan scan = {link_settings, PNL_PANEL, PNL_END_OF_INPUT, true, .awaited = request};
    struct pnl_message message;
    size_t count = 0;
    for (size_t at = 0;
         at < bytes->length && pnl_codec_scan(codec, &scan, (const uint8_t *)bytes->data + at,
                                              bytes->length - at, &message);
         at += message.length) {
        if (codec->answers(request, &message) && count++ == 0) {
            *start = at;
        }
    }
    return count;
}

void pnl_raw_hear(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                  const struct pnl_message *request, size_t wanted, int64_t wait_us,
                  struct pnl_hearing *hearing)
{
    enum { READS_TIMED = 64 };
    struct {
        size_t end;
        int64_t time_us;
    } reads[READS_TIMED];
    size_t read_count = 0;
    wait_us += PNL_MAX_MESSAGE / 8 * pnl_session_times(session).byte_us;
    int64_t deadline_us =
        pnl_later(pnl_session_now(session), pnl_session_times(session).line_free_us) + wait_us;
    while (hearing->answers < wanted && pnl_session_now(session) < deadline_us &&
           hearing->bytes.length < HEARD_LIMIT && !pnl_session_is_halted(session)) {
        uint8_t bytes[4096];
        size_t length = pnl_session_read(session, bytes, sizeof bytes, deadline_us);
        if (length == 0) {
            continue;
        }
        pnl_session_report(session)->arena.failed |=
            !pnl_buffer_add(&hearing->bytes, bytes, length);
        read_count += read_count < READS_TIMED;
        reads[read_count - 1].end = hearing->bytes.length;
        reads[read_count - 1].time_us =
            pnl_session_times(session).heard_us - pnl_session_link(session)->fetching_us;
        size_t start = 0;
        size_t answers = pnl_count_answers(pnl_session_protocol(session)->codec, link_settings,
                                           request, &hearing->bytes, &start);
        for (size_t i = read_count;
             hearing->answers == 0 && answers > 0 && i-- > 0 && reads[i].end > start;) {
            hearing->first_us = reads[i].time_us;
        }
        deadline_us = answers > hearing->answers
                          ? pnl_later(deadline_us, pnl_session_times(session).heard_us + wait_us)
                          : deadline_us;
        hearing->answers = answers;
    }
    if (hearing->answers >= wanted) {
        pnl_session_note_line_free(session);
    }
}

void pnl_raw_end(struct pnl_prober *prober)
{
    struct pnl_session *session = prober->session;
    int64_t ready_us = pnl_settings_time_us(prober->settings, PNL_SET_READY_MS);
    pnl_session_link(session)->fault.rule = NULL;
    if (pnl_session_find_panel(session, ready_us, NULL) || pnl_session_is_interrupted(session)) {
        return;
    }
    struct pnl_error failure = {
        "the panel stopped answering; --reset-command would let the probe go on"};
    if ((pnl_session_can_power_cycle(session) || !pnl_prober_is_halted(prober)) &&
        !(pnl_session_can_power_cycle(session) && pnl_session_power_cycle(session, &failure))) {
        prober->report.stop = failure;
    }
}

bool pnl_step_message(const struct pnl_experiment *experiment, size_t index,
                      struct pnl_message *message)
{
    struct pnl_session *session = experiment->session;
    struct pnl_buffer bytes = {0};
    bool ok = index < experiment->test->step_count &&
              pnl_session_render(session, &experiment->test->steps[index], &bytes) &&
              !bytes.failed &&
              pnl_codec_decode(pnl_session_protocol(session)->codec,
                               pnl_judge_link_settings(pnl_session_judge(session)), PNL_HOST,
                               bytes.data, bytes.length, message) &&
              bytes.length <= PNL_MAX_MESSAGE;
    if (ok) {
        /* Noise may decode as several messages. */
        memcpy(message->bytes, bytes.data, bytes.length);
        message->length = bytes.length;
    } else {
        PNL_READ(experiment, NOTHING, "not asked: its message cannot be made");
    }
    pnl_buffer_free(&bytes);
    return ok;
}
