#include "captures/evidence_rules.h"

static void announce_new(struct checker *checker, struct pnl_result *result, size_t before)
{
    if (pnl_finding_count(result) > before) {
        checker->setup->on_finding(checker->setup->context, result, pnl_finding_at(result, before));
    }
}

void pnl_checker_report(struct checker *checker, const struct pnl_chunk *place,
                        const struct pnl_rule *rule, const char *text)
{
    struct pnl_result *result = &checker->sides[rule->binds].result;
    size_t before = pnl_finding_count(result);
    pnl_result_add_finding(
        result, &checker->setup->report->arena,
        (struct pnl_stored_finding){rule->binds == PNL_HOST ? PNL_MISUSE : PNL_WRONG, *rule,
                                    place->line, checker->is_timed ? place->time_us : PNL_UNTIMED,
                                    text, .offset = PNL_NO_OFFSET});
    announce_new(checker, result, before);
}

/*
 * Returns a finding's line and time. Those of a request are when it came, not when it was judged.
 */
static struct pnl_chunk place_of(const struct checker *checker, const struct pnl_finding *finding)
{
    struct pnl_chunk place = checker->chunk;
    struct pnl_span arrival;
    if (finding->message->sender == PNL_HOST &&
        pnl_judge_oldest_request(checker->judge, &place.line, &arrival)) {
        place.time_us = arrival.least_us + checker->slack_us;
    }
    return place;
}

static bool is_leading_fragment(const struct checker *checker, const struct pnl_message *message)
{
    const struct side *side = &checker->sides[message->sender];
    return !side->is_in_step && message->damage != PNL_INTACT &&
           checker->survey.sound_bytes[message->sender] > 0;
}

/* Returns the reason why the finding may be nobody's fault, or NULL. */
static const char *doubt_of(const struct checker *checker, const struct pnl_finding *finding)
{
    const struct pnl_message *message = finding->message;
    bool is_missing = finding->rule->binds != message->sender;
    if (checker->doubt && (is_missing || message->damage == PNL_CUT_SHORT)) {
        return checker->doubt;
    }
    bool is_unframed = pnl_codec_is_unframed(checker->settings->protocol->codec);
    bool is_of_panel = finding->rule->binds == PNL_PANEL;
    if (is_unframed && is_of_panel && checker->setup->may_be_misread) {
        return "the panel may have been in another mode";
    }
    /*
     * The tail of a command that began before the recording may get an answer. Without framing,
     * that tail also decodes as other commands.
     */
    const struct side *host = &checker->sides[PNL_HOST];
    bool follows_fragment = !host->is_in_step && (is_unframed || (is_of_panel && host->bytes > 0));
    return is_leading_fragment(checker, message) || follows_fragment
               ? "the capture may start inside a message"
               : NULL;
}

static bool is_beyond_recording(struct checker *checker, const struct pnl_finding *finding)
{
    const struct pnl_message *message = finding->message;
    enum pnl_side side = finding->rule->binds;
    bool has_fine_times =
        checker->is_timed &&
        2 * checker->slack_us < pnl_settings_time_us(checker->settings, PNL_SET_REPLY_MS);
    if (checker->sides[side].is_garbled || (finding->rule == &pnl_late_rule && !has_fine_times)) {
        return true;
    }
    if (side == PNL_PANEL && message->sender == PNL_HOST && checker->sides[PNL_PANEL].bytes == 0 &&
        checker->survey.bytes[PNL_PANEL] == 0) {
        checker->first_unanswered =
            checker->has_unanswered ? checker->first_unanswered : place_of(checker, finding);
        checker->has_unanswered = true;
        return true;
    }
    /*
     * The message may answer a request from before the recording began, or on an unrecorded line.
     */
    return side == PNL_PANEL && message->damage == PNL_INTACT && !checker->oracle->serving &&
           finding->rule->evidence == PNL_DOCUMENTED &&
           (checker->sides[PNL_HOST].bytes == 0 || checker->sides[PNL_HOST].is_garbled);
}

void pnl_apply_evidence_rules(void *context, const struct pnl_finding *given)
{
    struct checker *checker = context;
    if (is_beyond_recording(checker, given)) {
        return;
    }
    struct pnl_result *result = &checker->sides[given->rule->binds].result;
    struct pnl_chunk place = place_of(checker, given);
    struct pnl_finding finding = *given;
    struct pnl_rule weakened = *given->rule;
    struct pnl_error text;
    const char *doubt = doubt_of(checker, given);
    bool is_touchable = checker->lenient && !checker->lenient_objects && !doubt &&
                        weakened.binds == PNL_PANEL && weakened.evidence == PNL_DOCUMENTED &&
                        given->message->sender == PNL_PANEL;
    doubt = is_touchable && checker->is_touched ? "a touch may have done this" : doubt;
    if (doubt || is_touchable) {
        pnl_error_set(&text, "%.900s (%s)", given->text,
                      doubt ? doubt : "if somebody used the screen, give --touched");
        finding.text = text.text;
    }
    if (doubt && weakened.evidence == PNL_DOCUMENTED) {
        weakened.evidence = PNL_ASSUMED;
        finding.rule = &weakened;
    }
    size_t before = pnl_finding_count(result);
    finding.time_us = checker->is_timed ? place.time_us : PNL_UNTIMED;
    result->evidence_limit = pnl_judge_evidence_limit(checker->judge);
    pnl_result_add_oracle_finding(result, &checker->setup->report->arena, &finding, place.line);
    announce_new(checker, result, before);
}
