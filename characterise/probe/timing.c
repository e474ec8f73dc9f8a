/* These experiments measure times: the gap that ends a frame, the boot time and latency. */
#include "characterise/probe/prober.h"

#include <stdlib.h>

#define POLL_US (10 * PNL_MS)
/* A panel may go on answering for an operation cycle after it has been told to reset. */
#define RESET_DELAY_US (300 * PNL_MS)

enum { LONGEST_GAP_MS = 1500, SAMPLES_PER_REPEAT = 5 };

static int by_size(const void *left, const void *right)
{
    return (*(const int64_t *)left > *(const int64_t *)right) -
           (*(const int64_t *)left < *(const int64_t *)right);
}

int64_t pnl_median(int64_t *values, size_t count)
{
    qsort(values, count, sizeof *values, by_size);
    return values[(count - 1) / 2];
}

int64_t pnl_wire_time_us(const struct pnl_session *session, size_t length)
{
    const struct pnl_run_options *options = pnl_session_options(session);
    bool has_line = options->target.kind == PNL_TARGET_TCP
                        ? options->settings.is_baud_given
                        : pnl_session_link(session)->has_timing &&
                              !pnl_session_link(session)->sends_at_once &&
                              !pnl_target_is_in_process(&options->target);
    return has_line ? (int64_t)length * pnl_session_times(session).byte_us : 0;
}

static uint32_t unscaled_ms(const struct pnl_experiment *experiment, int64_t time_us)
{
    return (
        uint32_t)((pnl_scaled(time_us, 1 / experiment->prober->settings->time_scale) + PNL_MS / 2) /
                  PNL_MS);
}

/*
 * `evidence` has two buffers: one for a pause that loses the request, and one for a pause that does
 * not.
 */
static bool survives_pause(const struct pnl_experiment *experiment,
                           const struct pnl_message *request, uint32_t pause_ms,
                           struct pnl_buffer *evidence)
{
    struct pnl_session *session = experiment->session;
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(pnl_session_judge(session));
    struct pnl_hearing hearing = {0};
    size_t half = request->length / 2;
    if (pnl_raw_send(session, &link_settings, request->bytes, half)) {
        pnl_raw_pause(session,
                      pnl_session_now(session) + pnl_wire_time_us(session, half) +
                          pnl_scaled(pause_ms * PNL_MS, experiment->prober->settings->time_scale));
        if (pnl_session_passes_guard(session, &link_settings, request->bytes + half,
                                     request->length - half)) {
            pnl_session_write(session, request->bytes + half, request->length - half);
        }
        pnl_raw_hear(session, &link_settings, request, 1, pnl_session_reply_us(session), &hearing);
    }
    bool survives = hearing.answers > 0;
    pnl_buffer_clear(&evidence[survives]);
    pnl_note_bytes(&evidence[survives], PNL_HOST, request->bytes, half);
    pnl_buffer_printf(&evidence[survives], "wait %ums\n", pause_ms);
    pnl_note_bytes(&evidence[survives], PNL_HOST, request->bytes + half, request->length - half);
    pnl_note_bytes(&evidence[survives], PNL_PANEL, hearing.bytes.data, hearing.bytes.length);
    pnl_buffer_free(&hearing.bytes);
    if (!survives) {
        pnl_raw_end(experiment->prober);
    }
    return survives;
}

/* Finds, to within a tenth, the shortest pause inside the request that makes it go unanswered. */
void pnl_by_gap(const struct pnl_experiment *experiment)
{
    const struct pnl_settings *settings = experiment->prober->settings;
    struct pnl_message request;
    struct pnl_buffer evidence[2] = {{0}, {0}};
    if (!pnl_step_message(experiment, 0, &request)) {
        return;
    }
    uint32_t kept = 0;
    uint32_t dropped =
        survives_pause(experiment, &request, LONGEST_GAP_MS, evidence) ? 0 : LONGEST_GAP_MS;
    while (dropped > kept + kept / 10 + 1 && !pnl_prober_is_halted(experiment->prober)) {
        uint32_t pause_ms = kept == 0 ? (dropped + 3) / 4 : (kept + dropped) / 2;
        *(survives_pause(experiment, &request, pause_ms, evidence) ? &kept : &dropped) = pause_ms;
    }
    /*
     * On RTU, 0 stands for the standard's gap. A gap within the link's slack of that cannot be told
     * from it.
     */
    bool is_standard =
        settings->protocol->codec->medium == PNL_RTU &&
        kept * PNL_MS <= pnl_rtu_gap_us(settings->baud) + pnl_link_slack_us(settings);
    PNL_READ(experiment, ROUGH, "%u", is_standard ? 0 : dropped);
    pnl_buffer_printf(&experiment->reading->evidence, "%s%s", pnl_buffer_text(&evidence[1]),
                      pnl_buffer_text(&evidence[0]));
    pnl_buffer_free(&evidence[0]);
    pnl_buffer_free(&evidence[1]);
    pnl_raw_end(experiment->prober);
}

/*
 * Polls until the panel is back, and returns when its last silence ended, or PNL_NEVER. A panel
 * that never fell silent gives `start_us`.
 */
static int64_t await_boot(const struct pnl_experiment *experiment,
                          const struct pnl_link_settings *link_settings,
                          const struct pnl_message *poll, int64_t start_us)
{
    struct pnl_session *session = experiment->session;
    const struct pnl_settings *settings = experiment->prober->settings;
    int64_t end_us = start_us + pnl_settings_time_us(settings, PNL_SET_READY_MS);
    int64_t awake_us = start_us;
    while (pnl_session_now(session) < end_us &&
           pnl_raw_send(session, link_settings, poll->bytes, poll->length)) {
        struct pnl_hearing hearing = {0};
        int64_t sent_us = pnl_session_now(session);
        pnl_raw_hear(session, link_settings, poll, 1, POLL_US + 2 * experiment->prober->fence_us,
                     &hearing);
        pnl_buffer_free(&hearing.bytes);
        awake_us = hearing.answers == 0 ? PNL_NEVER : pnl_earlier(awake_us, sent_us);
        if (hearing.answers > 0 &&
            sent_us > start_us + pnl_scaled(RESET_DELAY_US, settings->time_scale)) {
            return awake_us;
        }
        pnl_raw_pause(session, sent_us + POLL_US);
    }
    return PNL_NEVER;
}

/* Returns when the boot began, or PNL_NEVER. */
static int64_t restart(const struct pnl_experiment *experiment,
                       const struct pnl_link_settings *link_settings)
{
    struct pnl_session *session = experiment->session;
    struct pnl_message reset;
    if (experiment->test->step_count == 1) {
        PNL_READ(experiment, NOTHING,
                 "not asked: needs --reset-command, or 'power' on a control channel");
        pnl_buffer_add_text(&experiment->reading->evidence,
                            pnl_session_options(session)->reset_command ? "The reset command ran.\n"
                            : pnl_session_can_power_cycle(session)      ? "The power was cut.\n"
                                                                        : "");
        return pnl_session_can_power_cycle(session) &&
                       pnl_session_cut_power(session, &pnl_session_report(session)->stop)
                   ? pnl_session_now(session)
                   : PNL_NEVER;
    }
    if (!pnl_step_message(experiment, 1, &reset) ||
        !pnl_raw_send(session, link_settings, reset.bytes, reset.length)) {
        return PNL_NEVER;
    }
    pnl_note_bytes(&experiment->reading->evidence, PNL_HOST, reset.bytes, reset.length);
    int64_t start_us = pnl_session_now(session) + pnl_wire_time_us(session, reset.length);
    pnl_raw_pause(
        session,
        start_us + POLL_US +
            (reset.command && reset.command->reply ? 2 * experiment->prober->fence_us : 0));
    return start_us;
}

/*
 * Measures the boot time. The first step is the poll, and the second resets the panel. With no
 * second step, the user's reset command does.
 */
void pnl_by_boot(const struct pnl_experiment *experiment)
{
    struct pnl_session *session = experiment->session;
    struct pnl_buffer *evidence = &experiment->reading->evidence;
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(pnl_session_judge(session));
    struct pnl_message poll;
    int64_t start_us =
        pnl_step_message(experiment, 0, &poll) ? restart(experiment, &link_settings) : PNL_NEVER;
    if (start_us == PNL_NEVER) {
        return;
    }
    int64_t awake_us = await_boot(experiment, &link_settings, &poll, start_us);
    pnl_note_bytes(evidence, PNL_HOST, poll.bytes, poll.length);
    if (awake_us == PNL_NEVER) {
        PNL_READ(experiment, NOTHING, "cannot be had: %s",
                 pnl_session_link(session)->is_lost ? "the link goes down with the panel"
                                                    : "it is longer than ready_ms");
    } else {
        PNL_READ(experiment, ROUGH, "%u", unscaled_ms(experiment, awake_us - start_us));
        pnl_buffer_printf(evidence, "The poll was repeated, and answered from %s ms on.\n",
                          experiment->reading->text.text);
    }
    pnl_raw_end(experiment->prober);
    pnl_prober_renew(experiment->prober);
}

/* Returns the latency of one request, or a negative number if no answer came. */
static int64_t time_one(const struct pnl_experiment *experiment, const struct pnl_message *request,
                        struct pnl_buffer *evidence)
{
    struct pnl_session *session = experiment->session;
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(pnl_session_judge(session));
    struct pnl_hearing hearing = {0};
    pnl_raw_pause(session, pnl_session_gap_end_us(session));
    int64_t start_us = pnl_session_now(session);
    if (pnl_raw_send(session, &link_settings, request->bytes, request->length)) {
        /* A bus has taken the whole request by the time that the write returns. */
        start_us = pnl_session_protocol(session)->codec->medium == PNL_I2C
                       ? pnl_session_now(session)
                       : start_us;
        pnl_raw_hear(session, &link_settings, request, 1, pnl_session_patience_us(session),
                     &hearing);
    }
    pnl_buffer_clear(evidence);
    pnl_note_bytes(evidence, PNL_HOST, request->bytes, request->length);
    pnl_note_bytes(evidence, PNL_PANEL, hearing.bytes.data, hearing.bytes.length);
    pnl_buffer_free(&hearing.bytes);
    /* Where a reply has no stated end, more of it may be on its way. */
    pnl_raw_pause(session,
                  pnl_session_now(session) + pnl_wire_time_us(session, PNL_MAX_MESSAGE / 8));
    return hearing.answers == 0 ? -1
                                : pnl_later(0, hearing.first_us - start_us -
                                                   pnl_wire_time_us(session, request->length + 1));
}

static void record_latency(struct pnl_prober *prober, const char *name, int64_t latency_us,
                           const char *notes)
{
    struct pnl_error value;
    pnl_error_set(&value, "%ld", (long)latency_us);
    pnl_prober_record(prober, PNL_PART_LATENCY, name, value.text, notes);
}

/* Returns the median latency, or a negative number if a request got no answer. */
static int64_t time_command(const struct pnl_experiment *experiment,
                            const struct pnl_message *request)
{
    struct pnl_prober *prober = experiment->prober;
    struct pnl_buffer times = {0};
    struct pnl_buffer evidence = {0};
    size_t count = (size_t)SAMPLES_PER_REPEAT * prober->probe->repeats;
    int64_t time_us = 0;
    for (size_t i = 0; i < count && time_us >= 0; i++) {
        time_us = time_one(experiment, request, &evidence);
        time_us = pnl_buffer_add(&times, &time_us, sizeof time_us) ? time_us : -1;
    }
    if (time_us >= 0 && times.data) {
        int64_t *sorted = times.data;
        time_us = pnl_median(sorted, count);
        prober->slowest_reply_us = pnl_later(prober->slowest_reply_us, sorted[count - 1]);
        pnl_buffer_printf(&evidence, "The median of %zu, which took from %ld to %ld.\n", count,
                          (long)sorted[0], (long)sorted[count - 1]);
        record_latency(prober, request->command->name, time_us, evidence.data);
    } else if (!pnl_prober_is_halted(prober)) {
        struct pnl_error key;
        pnl_error_set(&key, "latency/%s", request->command->name);
        pnl_prober_record(prober, PNL_PART_OPEN, key.text, "cannot be had: a request got no answer",
                          evidence.data);
        pnl_raw_end(prober);
    }
    pnl_buffer_free(&times);
    pnl_buffer_free(&evidence);
    return time_us;
}

void pnl_measure_latency(const struct pnl_experiment *experiment)
{
    struct pnl_prober *prober = experiment->prober;
    int64_t medians[PNL_MOST_WORDS];
    size_t count = 0;
    struct pnl_message request;
    for (size_t i = 0; i < experiment->test->step_count && count < PNL_MOST_WORDS &&
                       !pnl_prober_is_halted(prober) && pnl_step_message(experiment, i, &request);
         i++) {
        medians[count] = time_command(experiment, &request);
        prober->fence_us = i == 0 ? pnl_later(medians[count], 0) : prober->fence_us;
        count += medians[count] >= 0;
    }
    if (count > 0) {
        record_latency(prober, "default", pnl_median(medians, count),
                       "For the other commands: the median of those above.");
    }
    pnl_raw_end(prober);
    uint32_t needed_ms = 2 * unscaled_ms(experiment, prober->slowest_reply_us);
    if (needed_ms > prober->settings->values[PNL_SET_REPLY_MS]) {
        struct pnl_error value;
        pnl_error_set(&value, "%u", needed_ms);
        pnl_adopt_answer(prober, "reply_ms", value.text, "Twice the slowest reply that was timed.");
    }
}
