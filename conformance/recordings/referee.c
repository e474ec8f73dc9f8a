#include "conformance/recordings/referee.h"

#include "conformance/diagnosis.h"
#include "conformance/recordings/weighing.h"

/* With no times, anything may have come at any time, but the order is known. */
#define UNTIMED_SPAN_US (INT64_C(315360000) * PNL_SECOND)
#define UNTIMED_STEP_US (60 * PNL_SECOND)
enum { BYTE_BITS = 11 };

static void take_lenient_finding(void *context, const struct pnl_finding *finding)
{
    ((struct referee *)context)->lenient_objects |=
        finding->rule->binds == PNL_PANEL && finding->rule->evidence == PNL_DOCUMENTED;
}

static void take_message(void *context, const struct pnl_message *message, enum pnl_role role,
                         uint32_t tag)
{
    static const struct pnl_rule unjudged = {"capture/start", PNL_PANEL, PNL_ASSUMED, "",
                                             "A capture starts between two messages"};
    struct referee *referee = context;
    struct side *panel = &referee->sides[PNL_PANEL];
    (void)tag;
    if (role == PNL_UNSPECIFIED && panel->messages == 0 && message->damage != PNL_INTACT &&
        pnl_judge_is_at_start(referee->judge) && !panel->is_garbled) {
        struct pnl_error text;
        pnl_error_set(&text, "%s, before the first reply (the capture may start inside a message)",
                      pnl_damage_name(message->damage));
        pnl_referee_remark(referee, &referee->chunk, &unjudged, text.text);
    }
    if (message->damage == PNL_INTACT) {
        panel->is_in_step = true;
        panel->messages += role == PNL_REPLY || referee->oracle->serving;
        referee->sides[PNL_HOST].is_in_step |= role == PNL_REPLY;
        referee->is_touched |= role == PNL_VOLUNTEERED && message->command->is_upload &&
                               referee->sides[PNL_HOST].bytes > 0;
    }
}

/* Whether what a side sends first is where a message starts, or else may be the rest of one. */
static bool starts_in_step(const struct referee *referee, const struct pnl_chunk *chunk)
{
    const struct pnl_codec *codec = referee->settings->protocol->codec;
    enum pnl_capture_format format = referee->setup->recording->format;
    struct pnl_message first;
    pnl_codec_decode(codec, pnl_judge_wire(referee->judge), chunk->sender, chunk->bytes,
                     chunk->length, &first);
    if (pnl_codec_is_unframed(codec)) {
        return first.command && format != PNL_RAW_BYTES && format != PNL_SAMPLES;
    }
    return codec->medium == PNL_I2C && chunk->sender == PNL_HOST
               ? true
               : first.command || (first.damage != PNL_NOISE && codec->medium != PNL_RTU);
}

static void hand_over(struct referee *referee, struct pnl_judge *judge,
                      const struct pnl_chunk *chunk, struct pnl_span arrival)
{
    if (chunk->sender == PNL_PANEL) {
        if (referee->oracle->serving) {
            referee->oracle->serving->quiet(pnl_judge_model(judge), arrival.least_us);
        }
        pnl_judge_panel(judge, chunk->bytes, chunk->length, arrival.most_us);
        return;
    }
    /* On a pair of wires, a master's next request ends its wait. */
    if (referee->settings->protocol->codec->medium == PNL_RTU && !referee->oracle->serving) {
        referee->doubt = "the host did not wait for long";
        pnl_judge_give_up(judge, arrival.most_us);
        referee->doubt = NULL;
    }
    pnl_judge_host(judge, chunk->bytes, chunk->length, arrival, chunk->line);
    if (!referee->has_both_sides) {
        pnl_judge_excuse_replies(judge);
    }
}

static struct pnl_span arrival_of(struct referee *referee, const struct pnl_chunk *chunk)
{
    if (!referee->is_timed) {
        return (struct pnl_span){0, referee->now_us + UNTIMED_STEP_US};
    }
    int64_t end_us = chunk->end_us;
    /* A write is dated when it is made, and may then wait its turn on the line. */
    if (chunk->sender == PNL_HOST && referee->setup->recording->format != PNL_SAMPLES) {
        int64_t free_us = pnl_judge_all_is_confirmed(referee->judge) ? 0 : referee->line_free_us;
        end_us = pnl_later(end_us, free_us) + (int64_t)chunk->length * referee->byte_us;
        referee->line_free_us = end_us;
    }
    return (struct pnl_span){chunk->time_us - referee->slack_us, end_us + referee->slack_us};
}

static void start_afresh(struct referee *referee, struct pnl_judge *judge)
{
    struct pnl_wire wire = pnl_judge_host_wire(judge);
    pnl_judge_resume(judge, &wire, referee->now_us);
    pnl_judge_forget(judge);
    pnl_judge_excuse_replies(judge);
}

static void take_trouble(struct referee *referee, const struct pnl_chunk *chunk)
{
    struct side *side = &referee->sides[chunk->sender];
    struct pnl_diagnosis diagnosis;
    pnl_describe_trouble(chunk->trouble, chunk->sender, &diagnosis);
    if (!side->has_trouble[chunk->trouble]) {
        pnl_referee_remark(referee, chunk, &diagnosis.rule, diagnosis.text.text);
    }
    side->has_trouble[chunk->trouble] = true;
    if (chunk->trouble == PNL_BYTES_LOST) {
        referee->doubt = "the recorder lost bytes here";
        start_afresh(referee, referee->judge);
        if (referee->lenient) {
            start_afresh(referee, referee->lenient);
        }
        referee->doubt = NULL;
        side->is_in_step = false;
    }
}

static void let_time_pass(struct referee *referee, int64_t until_us)
{
    referee->chunk = referee->sides[PNL_PANEL].last;
    referee->lenient_objects = true;
    if (referee->is_timed && referee->lenient) {
        pnl_judge_expire(referee->lenient, until_us - referee->slack_us);
    }
    if (referee->is_timed) {
        pnl_judge_expire(referee->judge, until_us - referee->slack_us);
    }
}

static void take_chunk(void *context, const struct pnl_chunk *chunk)
{
    struct referee *referee = context;
    struct side *side = &referee->sides[chunk->sender];
    if (referee->setup->onlooker.take) {
        referee->setup->onlooker.take(referee->setup->onlooker.context, chunk);
    }
    if (chunk->length == 0) {
        take_trouble(referee, chunk);
        return;
    }
    for (enum pnl_side each = PNL_HOST; each <= PNL_PANEL; each++) {
        pnl_transcript_add(&referee->sides[each].result.transcript, chunk->sender, chunk->time_us,
                           chunk->bytes, chunk->length);
    }
    if (side->is_garbled) {
        side->bytes += chunk->length;
        return;
    }
    if (chunk->sender == PNL_HOST && referee->chunk.sender == PNL_PANEL) {
        referee->lenient_objects = true;
        pnl_judge_idle(referee->judge, referee->now_us);
    }
    let_time_pass(referee, chunk->time_us);
    struct pnl_span arrival = arrival_of(referee, chunk);
    side->is_in_step |= side->bytes == 0 && starts_in_step(referee, chunk);
    side->bytes += chunk->length;
    /* What comes unasked at the very start shows that a command was under way. */
    if (chunk->sender == PNL_PANEL && side->bytes == chunk->length &&
        !pnl_judge_awaits_reply(referee->judge) &&
        pnl_codec_is_unframed(referee->settings->protocol->codec) &&
        referee->sides[PNL_HOST].bytes <= PNL_MAX_MESSAGE) {
        referee->sides[PNL_HOST].is_in_step = false;
    }
    referee->chunk = side->last = *chunk;
    referee->now_us = arrival.most_us;
    referee->lenient_objects = false;
    if (referee->lenient) {
        if (chunk->sender == PNL_PANEL) {
            pnl_judge_touched(referee->lenient, false, arrival.most_us);
        }
        hand_over(referee, referee->lenient, chunk, arrival);
    }
    hand_over(referee, referee->judge, chunk, arrival);
    side->is_in_step |=
        side->bytes > PNL_MAX_MESSAGE ||
        (chunk->sender == PNL_HOST && !pnl_codec_is_unframed(referee->settings->protocol->codec) &&
         !pnl_judge_is_mid_message(referee->judge));
}

static void check_wiring(struct referee *referee)
{
    struct pnl_transcript start = {0};
    referee->survey =
        pnl_survey_recording(referee->setup->recording, referee->setup->reading, &start);
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL; side++) {
        struct pnl_diagnosis diagnosis;
        if (pnl_diagnose_line(referee->settings, &start, side, &diagnosis)) {
            if (referee->setup->recording->format == PNL_SAMPLES) {
                struct pnl_error cause = diagnosis.text;
                pnl_error_set(&diagnosis.text,
                              "%.800s. Or the analyser read it wrongly: for sigrok, see --baud, "
                              "--framing and --invert",
                              cause.text);
            }
            pnl_referee_remark(referee, &(struct pnl_chunk){.time_us = diagnosis.time_us},
                               &diagnosis.rule, diagnosis.text.text);
            referee->sides[side].is_garbled = diagnosis.rule.evidence == PNL_DOCUMENTED;
        }
    }
    referee->has_both_sides &=
        !referee->sides[PNL_PANEL].is_garbled &&
        !(referee->setup->reading->is_mixed && referee->survey.bytes[PNL_PANEL] == 0);
    pnl_transcript_free(&start);
}

static void take_end(struct referee *referee)
{
    static const char doubt[] = "the capture may have ended too soon";
    struct pnl_chunk last_sent = referee->sides[PNL_HOST].last;
    int64_t end_us = pnl_later(referee->setup->recording->end_us, referee->chunk.end_us);
    int64_t patience_us =
        PNL_PATIENCE_FACTOR * pnl_settings_time_us(referee->settings, PNL_SET_REPLY_MS);
    referee->setup->report->duration_us = referee->is_timed ? end_us : 0;
    let_time_pass(referee, end_us);
    referee->doubt = doubt;
    pnl_judge_give_up(referee->judge, referee->now_us);
    referee->chunk = last_sent;
    referee->doubt =
        referee->is_timed && end_us - last_sent.end_us > patience_us + referee->slack_us ? NULL
                                                                                         : doubt;
    start_afresh(referee, referee->judge);
}

static void conclude(struct referee *referee)
{
    struct pnl_report *report = referee->setup->report;
    bool is_absent = referee->sides[PNL_HOST].bytes == 0 &&
                     referee->sides[PNL_HOST].has_trouble[PNL_NOT_ACKNOWLEDGED];
    if ((referee->has_unanswered || is_absent) && referee->sides[PNL_PANEL].bytes == 0) {
        struct pnl_diagnosis diagnosis;
        pnl_describe_silence(referee->settings->protocol, &diagnosis);
        pnl_referee_remark(referee, &referee->first_unanswered, &diagnosis.rule,
                           diagnosis.text.text);
    }
    pnl_buffer_add(&report->settings, referee->settings, sizeof *referee->settings);
    for (enum pnl_side each = PNL_HOST; each <= PNL_PANEL; each++) {
        struct side *side = &referee->sides[each];
        side->result.verdict = pnl_result_weigh(&side->result, each);
        side->result.duration_us = report->duration_us;
        bool is_ignored =
            each == PNL_HOST && referee->sides[PNL_PANEL].is_garbled && referee->oracle->serving;
        if (side->result.verdict == PNL_PASS &&
            (is_ignored || (each == PNL_HOST ? side->bytes : side->messages) == 0)) {
            side->result.verdict = PNL_UNVERIFIED;
            side->result.reason = side->bytes == 0
                                      ? "the capture holds nothing that it sent"
                                      : "nothing that it sent could be paired with a request";
        }
        pnl_report_add(report, &side->result);
    }
}

bool pnl_referee(const struct pnl_refereeing *setup)
{
    const struct pnl_recording *recording = setup->recording;
    const struct pnl_settings *settings = &setup->reading->settings;
    struct referee referee = {
        setup,
        settings,
        settings->protocol->oracle,
        .is_touched = setup->is_touched,
        .has_both_sides = recording->sides != PNL_SIDES_ONE_LINE || setup->reading->is_mixed,
        .is_timed = recording->is_timed,
        .slack_us = recording->resolution_us +
                    (recording->format == PNL_HEX_LOG ? pnl_link_slack_us(settings) : 0),
        .byte_us = settings->protocol->codec->medium == PNL_I2C
                       ? 0
                       : BYTE_BITS * PNL_SECOND / settings->baud,
        .now_us = recording->is_timed ? 0 : UNTIMED_SPAN_US,
    };
    struct pnl_judge_setup judging = {
        *settings, {pnl_weigh_finding, &referee}, take_message, referee.byte_us, true};
    referee.judge = pnl_judge_create(&judging);
    judging.findings.report = take_lenient_finding;
    judging.heard = NULL;
    referee.lenient = referee.oracle->touched ? pnl_judge_create(&judging) : NULL;
    bool ok = (referee.judge && (referee.lenient || !referee.oracle->touched)) ||
              PNL_NO_MEMORY(&setup->recording->error);
    for (enum pnl_side side = PNL_HOST; ok && side <= PNL_PANEL; side++) {
        pnl_result_init(&referee.sides[side].result, &setup->cases[side], 0);
        referee.sides[side].result.is_of_capture = true;
    }
    if (ok) {
        check_wiring(&referee);
        pnl_judge_join(referee.judge, referee.survey.is_first_request_answered);
        if (referee.lenient) {
            pnl_judge_join(referee.lenient, referee.survey.is_first_request_answered);
        }
        ok = pnl_sort_recording(setup->recording, setup->reading,
                                (struct pnl_chunk_sink){take_chunk, &referee});
        take_end(&referee);
        conclude(&referee);
    }
    pnl_judge_destroy(referee.judge);
    pnl_judge_destroy(referee.lenient);
    return ok;
}
