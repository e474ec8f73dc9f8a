/*
 * Each twin is sent what the host sent, at a different pace. A byte in which the twins disagree
 * depends on the time, so no protocol has to list its clocks.
 */
#include "characterise/diff/clocks.h"

#include "characterise/diff/alignment.h"

#define HOUR_US (3600 * PNL_SECOND)
/* A pause of this length changes every field of a date, a time and a count of hours. */
#define AGE_US ((400 * 24 + 5) * HOUR_US + 431 * PNL_SECOND)
#define LATEST_US (40 * AGE_US)

struct pace {
    int64_t percent;  /* of each recorded pause */
    int64_t added_us; /* before each write */
};

/* Each pace is compared with the first. The second finds a timer that has only just run out. */
static const struct pace case_paces[] = {
    {100, 0}, {50, 0}, {100, 13 * PNL_MS}, {100, HOUR_US + 61300 * PNL_MS}, {100, AGE_US}};
static const struct pace run_paces[] = {{100, 0}, {100, 1300 * PNL_MS}};

static bool start_twin(struct pnl_twin *twin, const struct pnl_settings *settings)
{
    struct pnl_settings plain = *settings;
    plain.fault = NULL;
    plain.project = NULL;
    plain.latency_us = NULL;
    plain.has_timing = false;
    plain.time_scale = 1;
    plain.values[PNL_SET_GAP_MS] = 0;
    plain.values[PNL_SET_BURST_FRAMES] = 0;
    *twin = (struct pnl_twin){pnl_panel_create(&plain, (struct pnl_finding_sink){0}, 0), 0};
    return twin->panel != NULL;
}

static void take_output(struct pnl_twin *twin, struct pnl_transcript *heard, int64_t time_us)
{
    struct pnl_buffer *output = pnl_panel_output(twin->panel);
    pnl_panel_advance(twin->panel, twin->now_us);
    if (heard) {
        pnl_transcript_add(heard, PNL_PANEL, time_us, output->data, output->length);
    }
    pnl_buffer_clear(output);
}

/*
 * Sends the host's side to a twin. `heard`, which may be NULL, gets the exchange with the recorded
 * times, so that every twin's replies are paired alike.
 */
static void play(struct pnl_twin *twin, struct pace pace, double time_scale,
                 const struct pnl_result *result, struct pnl_transcript *heard)
{
    const struct pnl_transcript *transcript = &result->transcript;
    bool is_i2c = result->test->protocol->codec->medium == PNL_I2C;
    int64_t last_us = result->start_us;
    for (size_t i = 0; i < pnl_transcript_count(transcript); i++) {
        const struct pnl_event *event = pnl_transcript_event(transcript, i);
        const uint8_t *bytes = pnl_transcript_bytes(transcript, event);
        if (event->sender != PNL_HOST) {
            continue;
        }
        int64_t pause_us = pnl_earlier(pnl_later(event->time_us - last_us, 0), AGE_US);
        /* Under a time scale, the panel's own clock may have run that much slower. */
        pause_us =
            pace.percent < 100 && time_scale > 1 ? pnl_scaled(pause_us, 1 / time_scale) : pause_us;
        twin->now_us += pause_us * pace.percent / 100;
        twin->now_us = pnl_earlier(twin->now_us, 2 * LATEST_US);
        twin->now_us += twin->now_us < LATEST_US ? pace.added_us : 0;
        last_us = event->time_us;
        take_output(twin, heard, last_us);
        if (heard) {
            pnl_transcript_add(heard, PNL_HOST, last_us, bytes, event->length);
        }
        pnl_panel_receive(
            twin->panel,
            (struct pnl_input){bytes, event->length, is_i2c ? PNL_END_OF_INPUT : PNL_MORE_MAY_COME},
            pnl_instant(twin->now_us));
        take_output(twin, heard, last_us);
    }
}

static void converse(struct pnl_conversation *conversation, struct pnl_twin *twin, struct pace pace,
                     const struct pnl_settings *settings, const struct pnl_result *result)
{
    struct pnl_result replayed = *result;
    replayed.transcript = (struct pnl_transcript){.limit = result->transcript.limit};
    play(twin, pace, settings->time_scale, result, &replayed.transcript);
    pnl_conversation_decode(conversation, settings, &replayed);
    conversation->turns.failed |= pnl_transcript_failed(&replayed.transcript);
    pnl_transcript_free(&replayed.transcript);
}

static bool have_one_form(const struct pnl_pair *pair)
{
    return pair->turns[0] && pair->turns[1] && pair->turns[0]->message.damage == PNL_INTACT &&
           pair->turns[1]->message.damage == PNL_INTACT &&
           pair->turns[0]->message.command == pair->turns[1]->message.command &&
           pair->turns[0]->message.body_length == pair->turns[1]->message.body_length;
}

/* Copies the clock marks from `source` to `marked`. Between twins, also marks bytes that differ. */
static bool transfer(struct pnl_conversation *marked, const struct pnl_conversation *source,
                     bool are_twins)
{
    struct pnl_buffer aligned = {0};
    pnl_align(marked, source, &aligned);
    const struct pnl_pair *pairs = aligned.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&aligned, *pairs); i++) {
        struct pnl_turn *const *turns = pairs[i].turns;
        for (size_t at = 0; have_one_form(&pairs[i]) && at < turns[0]->message.body_length; at++) {
            turns[0]->is_clock[at] |= turns[1]->is_clock[at] ||
                                      (are_twins && pnl_message_body(&turns[0]->message)[at] !=
                                                        pnl_message_body(&turns[1]->message)[at]);
        }
    }
    bool ok = !aligned.failed;
    pnl_buffer_free(&aligned);
    return ok;
}

static bool mark(struct pnl_conversation *conversation, struct pnl_twin *twins,
                 const struct pace *paces, size_t count, const struct pnl_settings *settings,
                 const struct pnl_result *result)
{
    struct pnl_conversation first;
    bool ok = true;
    converse(&first, &twins[0], paces[0], settings, result);
    for (size_t i = 1; i < count; i++) {
        struct pnl_conversation other;
        converse(&other, &twins[i], paces[i], settings, result);
        ok &= transfer(&first, &other, true);
        pnl_conversation_free(&other);
    }
    ok &= transfer(conversation, &first, false);
    pnl_conversation_free(&first);
    return ok;
}

static void stop_twins(struct pnl_twin *twins, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (twins[i].panel) {
            pnl_panel_destroy(twins[i].panel);
        }
        twins[i].panel = NULL;
    }
}

static bool start_twins(struct pnl_twin *twins, size_t count, const struct pnl_settings *settings)
{
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        ok &= start_twin(&twins[i], settings);
    }
    return ok;
}

bool pnl_mark_clocks(struct pnl_conversation *conversation, const struct pnl_settings *settings,
                     const struct pnl_result *result)
{
    struct pnl_twin twins[PNL_COUNT(case_paces)];
    bool ok = start_twins(twins, PNL_COUNT(twins), settings) &&
              mark(conversation, twins, case_paces, PNL_COUNT(twins), settings, result);
    stop_twins(twins, PNL_COUNT(twins));
    return ok;
}

bool pnl_mark_inherited_clocks(struct pnl_conversation *conversation, struct pnl_run_twins *twins,
                               const struct pnl_result *result)
{
    const struct pnl_protocol *protocol = result->test->protocol;
    const struct pnl_settings *settings = pnl_report_settings(twins->report, protocol);
    size_t index = (size_t)(result - pnl_report_result(twins->report, 0));
    if (index < twins->next_case) {
        return true;
    }
    if (twins->protocol != protocol) {
        pnl_run_twins_free(twins);
        if (!start_twins(twins->twins, PNL_COUNT(run_paces), settings)) {
            return false;
        }
        twins->protocol = protocol;
    }
    for (; twins->next_case < index; twins->next_case++) {
        const struct pnl_result *earlier = pnl_report_result(twins->report, twins->next_case);
        for (size_t i = 0; i < PNL_COUNT(run_paces) && earlier->test->protocol == protocol; i++) {
            play(&twins->twins[i], run_paces[i], settings->time_scale, earlier, NULL);
        }
    }
    twins->next_case++;
    return mark(conversation, twins->twins, run_paces, PNL_COUNT(run_paces), settings, result);
}

void pnl_run_twins_free(struct pnl_run_twins *twins)
{
    stop_twins(twins->twins, PNL_COUNT(twins->twins));
    twins->protocol = NULL;
}
