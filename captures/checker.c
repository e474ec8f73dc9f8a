#include "captures/checker.h"

#include "captures/evidence_rules.h"
#include "conformance/links/diagnosis.h"

/*
 * If the recording has no times, only the order is known. Each chunk is then given a very wide span
 * of arrival times, so that no rule about timing can fail.
 */
#define UNTIMED_SPAN_US (INT64_C(315360000) * PNL_SECOND)
#define UNTIMED_STEP_US (60 * PNL_SECOND)
enum { BYTE_BITS = 11 };

static void take_lenient_finding(void *context, const struct pnl_finding *finding)
{
    ((struct checker *)context)->lenient_objects |=
        finding->rule->binds == PNL_PANEL && finding->rule->evidence == PNL_DOCUMENTED;
}

static void take_message(void *context, const struct pnl_message *message, enum pnl_role role,
                         uint32_t tag)
{
    static const struct pnl_rule unjudged = {"capture/start", PNL_PANEL, PNL_ASSUMED, "",
                                             "A capture starts between two messages"};
    struct checker *checker = context;
    struct side *panel = &checker->sides[PNL_PANEL];
    (void)tag;
    if (role == PNL_UNSPECIFIED && panel->messages == 0 && message->damage != PNL_INTACT &&
        pnl_judge_is_at_start(checker->judge) && !panel->is_garbled) {
        struct pnl_error text;
        pnl_error_set(&text, "%s, before the first reply (the capture may start inside a message)",
                      pnl_damage_name(message->damage));
        pnl_checker_report(checker, &checker->chunk, &unjudged, text.text);
    }
    if (message->damage == PNL_INTACT) {
        panel->is_in_step = true;
        panel->messages += role == PNL_REPLY || checker->oracle->serving;
        checker->sides[PNL_HOST].is_in_step |= role == PNL_REPLY;
        checker->is_touched |= role == PNL_VOLUNTEERED && message->command->is_upload &&
                               checker->sides[PNL_HOST].bytes > 0;
    }
}

/* Whether a side's first chunk starts a message, as opposed to being the rest of an earlier one. */
static bool starts_in_step(const struct checker *checker, const struct pnl_chunk *chunk)
{
    const struct pnl_codec *codec = checker->settings->protocol->codec;
    enum pnl_capture_format format = checker->setup->recording->format;
    struct pnl_message first;
    pnl_codec_decode(codec, pnl_judge_link_settings(checker->judge), chunk->sender, chunk->bytes,
                     chunk->length, &first);
    if (pnl_codec_is_unframed(codec)) {
        return first.command && format != PNL_RAW_BYTES && format != PNL_SAMPLES;
    }
    return codec->medium == PNL_I2C && chunk->sender == PNL_HOST
               ? true
               : first.command || (first.damage != PNL_NOISE && codec->medium != PNL_RTU);
}

static void hand_over(struct checker *checker, struct pnl_judge *judge,
                      const struct pnl_chunk *chunk, struct pnl_span arrival)
{
    if (chunk->sender == PNL_PANEL) {
        if (checker->oracle->serving) {
            checker->oracle->serving->quiet(pnl_judge_model(judge), arrival.least_us);
        }
        pnl_judge_panel(judge, chunk->bytes, chunk->length, arrival.most_us);
        return;
    }
    /* On an RTU bus, the master's next request shows that it has stopped waiting for a reply. */
    if (checker->settings->protocol->codec->medium == PNL_RTU && !checker->oracle->serving) {
        checker->doubt = "the host did not wait for long";
        pnl_judge_give_up(judge, arrival.most_us);
        checker->doubt = NULL;
    }
    pnl_judge_host(judge, chunk->bytes, chunk->length, arrival, chunk->line);
    if (!checker->has_both_sides) {
        pnl_judge_excuse_replies(judge);
    }
}

static struct pnl_span arrival_of(struct checker *checker, const struct pnl_chunk *chunk)
{
    if (!checker->is_timed) {
        return (struct pnl_span){0, checker->now_us + UNTIMED_STEP_US};
    }
    int64_t end_us = chunk->end_us;
    /* A write's timestamp is when the host made it, and its bytes may then queue for the line. */
    if (chunk->sender == PNL_HOST && checker->setup->recording->format != PNL_SAMPLES) {
        int64_t free_us = pnl_judge_all_is_confirmed(checker->judge) ? 0 : checker->line_free_us;
        end_us = pnl_later(end_us, free_us) + (int64_t)chunk->length * checker->byte_us;
        checker->line_free_us = end_us;
    }
    return (struct pnl_span){chunk->time_us - checker->slack_us, end_us + checker->slack_us};
}

static void start_afresh(struct checker *checker, struct pnl_judge *judge)
{
    struct pnl_link_settings link_settings = pnl_judge_host_link_settings(judge);
    pnl_judge_resume(judge, &link_settings, checker->now_us);
    pnl_judge_forget(judge);
    pnl_judge_excuse_replies(judge);
}

static void describe_trouble(enum pnl_trouble trouble, enum pnl_side side,
                             struct pnl_diagnosis *diagnosis)
{
    static const struct {
        const char *id;
        const char *says;
        const char *remedy;
    } kinds[] = {
        [PNL_FRAMING_ERROR] =
            {"line/framing", "Each byte ends in a stop bit",
             "check the baud rate, the framing and the levels, of the recorder too"},
        [PNL_PARITY_ERROR] = {"line/parity", "Each byte has the parity that was agreed",
                              "check the framing, of the recorder too"},
        [PNL_BYTES_LOST] = {"capture/lost", "The capture has every byte",
                            "nothing from before is held against what follows"},
        [PNL_NOT_ACKNOWLEDGED] = {"line/acknowledge", "The panel acknowledges its address",
                                  "it may be starting or busy, or lack power or pull-ups"},
    };
    diagnosis->rule =
        (struct pnl_rule){kinds[trouble].id, trouble == PNL_NOT_ACKNOWLEDGED ? PNL_PANEL : side,
                          PNL_ASSUMED, "", kinds[trouble].says};
    pnl_error_set(&diagnosis->text, "%s; %s", pnl_trouble_name(trouble), kinds[trouble].remedy);
}

static void take_trouble(struct checker *checker, const struct pnl_chunk *chunk)
{
    struct side *side = &checker->sides[chunk->sender];
    struct pnl_diagnosis diagnosis;
    describe_trouble(chunk->trouble, chunk->sender, &diagnosis);
    if (!side->has_trouble[chunk->trouble]) {
        pnl_checker_report(checker, chunk, &diagnosis.rule, diagnosis.text.text);
    }
    side->has_trouble[chunk->trouble] = true;
    if (chunk->trouble == PNL_BYTES_LOST) {
        checker->doubt = "the recorder lost bytes here";
        start_afresh(checker, checker->judge);
        if (checker->lenient) {
            start_afresh(checker, checker->lenient);
        }
        checker->doubt = NULL;
        side->is_in_step = false;
    }
}

static void let_time_pass(struct checker *checker, int64_t until_us)
{
    checker->chunk = checker->sides[PNL_PANEL].last;
    checker->lenient_objects = true;
    if (checker->is_timed && checker->lenient) {
        pnl_judge_expire(checker->lenient, until_us - checker->slack_us);
    }
    if (checker->is_timed) {
        pnl_judge_expire(checker->judge, until_us - checker->slack_us);
    }
}

static void take_chunk(void *context, const struct pnl_chunk *chunk)
{
    struct checker *checker = context;
    struct side *side = &checker->sides[chunk->sender];
    if (checker->setup->monitor.take) {
        checker->setup->monitor.take(checker->setup->monitor.context, chunk);
    }
    if (chunk->length == 0) {
        take_trouble(checker, chunk);
        return;
    }
    for (enum pnl_side each = PNL_HOST; each <= PNL_PANEL; each++) {
        pnl_transcript_add(&checker->sides[each].result.transcript, chunk->sender, chunk->time_us,
                           chunk->bytes, chunk->length);
    }
    if (side->is_garbled) {
        side->bytes += chunk->length;
        return;
    }
    if (chunk->sender == PNL_HOST && checker->chunk.sender == PNL_PANEL) {
        checker->lenient_objects = true;
        pnl_judge_idle(checker->judge, checker->now_us);
    }
    let_time_pass(checker, chunk->time_us);
    struct pnl_span arrival = arrival_of(checker, chunk);
    side->is_in_step |= side->bytes == 0 && starts_in_step(checker, chunk);
    side->bytes += chunk->length;
    /* Unrequested panel bytes at the very start show that the recording began inside a command. */
    if (chunk->sender == PNL_PANEL && side->bytes == chunk->length &&
        !pnl_judge_awaits_reply(checker->judge) &&
        pnl_codec_is_unframed(checker->settings->protocol->codec) &&
        checker->sides[PNL_HOST].bytes <= PNL_MAX_MESSAGE) {
        checker->sides[PNL_HOST].is_in_step = false;
    }
    checker->chunk = side->last = *chunk;
    checker->now_us = arrival.most_us;
    checker->lenient_objects = false;
    if (checker->lenient) {
        if (chunk->sender == PNL_PANEL) {
            pnl_judge_touched(checker->lenient, false, arrival.most_us);
        }
        hand_over(checker, checker->lenient, chunk, arrival);
    }
    hand_over(checker, checker->judge, chunk, arrival);
    side->is_in_step |=
        side->bytes > PNL_MAX_MESSAGE ||
        (chunk->sender == PNL_HOST && !pnl_codec_is_unframed(checker->settings->protocol->codec) &&
         !pnl_judge_is_mid_message(checker->judge));
}

static void check_wiring(struct checker *checker)
{
    struct pnl_transcript start = {0};
    checker->survey =
        pnl_survey_recording(checker->setup->recording, checker->setup->reading, &start);
    for (enum pnl_side side = PNL_HOST; side <= PNL_PANEL; side++) {
        struct pnl_diagnosis diagnosis;
        if (pnl_diagnose_line(checker->settings, &start, side, &diagnosis)) {
            if (checker->setup->recording->format == PNL_SAMPLES) {
                struct pnl_error cause = diagnosis.text;
                pnl_error_set(&diagnosis.text,
                              "%.800s. Or the analyser read it wrongly: for sigrok, see --baud, "
                              "--framing and --invert",
                              cause.text);
            }
            pnl_checker_report(checker, &(struct pnl_chunk){.time_us = diagnosis.time_us},
                               &diagnosis.rule, diagnosis.text.text);
            checker->sides[side].is_garbled = diagnosis.rule.evidence == PNL_DOCUMENTED;
        }
    }
    checker->has_both_sides &=
        !checker->sides[PNL_PANEL].is_garbled &&
        !(checker->setup->reading->is_mixed && checker->survey.bytes[PNL_PANEL] == 0);
    pnl_transcript_free(&start);
}

static void take_end(struct checker *checker)
{
    static const char doubt[] = "the capture may have ended too soon";
    struct pnl_chunk last_sent = checker->sides[PNL_HOST].last;
    int64_t end_us = pnl_later(checker->setup->recording->end_us, checker->chunk.end_us);
    int64_t timeout_us =
        PNL_PATIENCE_FACTOR * pnl_settings_time_us(checker->settings, PNL_SET_REPLY_MS);
    checker->setup->report->duration_us = checker->is_timed ? end_us : 0;
    let_time_pass(checker, end_us);
    checker->doubt = doubt;
    pnl_judge_give_up(checker->judge, checker->now_us);
    checker->chunk = last_sent;
    checker->doubt = checker->is_timed && end_us - last_sent.end_us > timeout_us + checker->slack_us
                         ? NULL
                         : doubt;
    start_afresh(checker, checker->judge);
}

static void conclude(struct checker *checker)
{
    struct pnl_report *report = checker->setup->report;
    bool is_absent = checker->sides[PNL_HOST].bytes == 0 &&
                     checker->sides[PNL_HOST].has_trouble[PNL_NOT_ACKNOWLEDGED];
    if ((checker->has_unanswered || is_absent) && checker->sides[PNL_PANEL].bytes == 0) {
        struct pnl_diagnosis diagnosis;
        pnl_describe_silence(checker->settings->protocol, &diagnosis);
        pnl_checker_report(checker, &checker->first_unanswered, &diagnosis.rule,
                           diagnosis.text.text);
    }
    pnl_buffer_add(&report->settings, checker->settings, sizeof *checker->settings);
    for (enum pnl_side each = PNL_HOST; each <= PNL_PANEL; each++) {
        struct side *side = &checker->sides[each];
        side->result.verdict = pnl_result_verdict_for(&side->result, each);
        side->result.duration_us = report->duration_us;
        bool is_ignored =
            each == PNL_HOST && checker->sides[PNL_PANEL].is_garbled && checker->oracle->serving;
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

bool pnl_check_capture(const struct pnl_capture_check *setup)
{
    const struct pnl_recording *recording = setup->recording;
    const struct pnl_settings *settings = &setup->reading->settings;
    struct checker checker = {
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
        *settings, {pnl_apply_evidence_rules, &checker}, take_message, checker.byte_us, true};
    checker.judge = pnl_judge_create(&judging);
    judging.findings.report = take_lenient_finding;
    judging.heard = NULL;
    checker.lenient = checker.oracle->touched ? pnl_judge_create(&judging) : NULL;
    bool ok = (checker.judge && (checker.lenient || !checker.oracle->touched)) ||
              PNL_NO_MEMORY(&setup->recording->error);
    for (enum pnl_side side = PNL_HOST; ok && side <= PNL_PANEL; side++) {
        pnl_result_init(&checker.sides[side].result, &setup->cases[side], 0);
        checker.sides[side].result.is_of_capture = true;
    }
    if (ok) {
        check_wiring(&checker);
        pnl_judge_join(checker.judge, checker.survey.is_first_request_answered);
        if (checker.lenient) {
            pnl_judge_join(checker.lenient, checker.survey.is_first_request_answered);
        }
        ok = pnl_demultiplex_recording(setup->recording, setup->reading,
                                       (struct pnl_chunk_sink){take_chunk, &checker});
        take_end(&checker);
        conclude(&checker);
    }
    pnl_judge_destroy(checker.judge);
    pnl_judge_destroy(checker.lenient);
    return ok;
}
