#include "conformance/recordings/weighing.h"

static void announce_new(struct referee *referee, struct pnl_result *result, size_t before)
{
    if (pnl_remark_count(result) > before) {
        referee->setup->remarked(referee->setup->context, result, pnl_remark_at(result, before));
    }
}

void pnl_referee_remark(struct referee *referee, const struct pnl_chunk *place,
                        const struct pnl_rule *rule, const char *text)
{
    struct pnl_result *result = &referee->sides[rule->binds].result;
    size_t before = pnl_remark_count(result);
    pnl_result_remark(result, &referee->setup->report->arena,
                      (struct pnl_remark){rule->binds == PNL_HOST ? PNL_MISUSE : PNL_WRONG, *rule,
                                          place->line,
                                          referee->is_timed ? place->time_us : PNL_UNTIMED, text,
                                          .offset = PNL_NO_OFFSET});
    announce_new(referee, result, before);
}

/* A request may be judged long after it came. */
static struct pnl_chunk place_of(const struct referee *referee, const struct pnl_finding *finding)
{
    struct pnl_chunk place = referee->chunk;
    struct pnl_span arrival;
    if (finding->message->sender == PNL_HOST &&
        pnl_judge_oldest_request(referee->judge, &place.line, &arrival)) {
        place.time_us = arrival.least_us + referee->slack_us;
    }
    return place;
}

static bool is_leading_fragment(const struct referee *referee, const struct pnl_message *message)
{
    const struct side *side = &referee->sides[message->sender];
    return !side->is_in_step && message->damage != PNL_INTACT &&
           referee->survey.sound_bytes[message->sender] > 0;
}

/* Why the finding may be no fault of anybody's, or NULL. */
static const char *doubt_of(const struct referee *referee, const struct pnl_finding *finding)
{
    const struct pnl_message *message = finding->message;
    bool is_missing = finding->rule->binds != message->sender;
    if (referee->doubt && (is_missing || message->damage == PNL_CUT_SHORT)) {
        return referee->doubt;
    }
    bool is_unframed = pnl_codec_is_unframed(referee->settings->protocol->codec);
    bool is_of_panel = finding->rule->binds == PNL_PANEL;
    if (is_unframed && is_of_panel && referee->setup->may_be_misread) {
        return "the panel may have been in another mode";
    }
    /* The rest of a command may get an answer; without framing, it also reads as commands. */
    const struct side *host = &referee->sides[PNL_HOST];
    bool follows_fragment = !host->is_in_step && (is_unframed || (is_of_panel && host->bytes > 0));
    return is_leading_fragment(referee, message) || follows_fragment
               ? "the capture may start inside a message"
               : NULL;
}

static bool is_beyond_recording(struct referee *referee, const struct pnl_finding *finding)
{
    const struct pnl_message *message = finding->message;
    enum pnl_side side = finding->rule->binds;
    bool has_fine_times =
        referee->is_timed &&
        2 * referee->slack_us < pnl_settings_time_us(referee->settings, PNL_SET_REPLY_MS);
    if (referee->sides[side].is_garbled || (finding->rule == &pnl_late_rule && !has_fine_times)) {
        return true;
    }
    if (side == PNL_PANEL && message->sender == PNL_HOST && referee->sides[PNL_PANEL].bytes == 0 &&
        referee->survey.bytes[PNL_PANEL] == 0) {
        referee->first_unanswered =
            referee->has_unanswered ? referee->first_unanswered : place_of(referee, finding);
        referee->has_unanswered = true;
        return true;
    }
    /* It may answer what was sent before the recording began, or on a line that it lacks. */
    return side == PNL_PANEL && message->damage == PNL_INTACT && !referee->oracle->serving &&
           finding->rule->evidence == PNL_DOCUMENTED &&
           (referee->sides[PNL_HOST].bytes == 0 || referee->sides[PNL_HOST].is_garbled);
}

void pnl_weigh_finding(void *context, const struct pnl_finding *given)
{
    struct referee *referee = context;
    if (is_beyond_recording(referee, given)) {
        return;
    }
    struct pnl_result *result = &referee->sides[given->rule->binds].result;
    struct pnl_chunk place = place_of(referee, given);
    struct pnl_finding finding = *given;
    struct pnl_rule weakened = *given->rule;
    struct pnl_error text;
    const char *doubt = doubt_of(referee, given);
    bool is_touchable = referee->lenient && !referee->lenient_objects && !doubt &&
                        weakened.binds == PNL_PANEL && weakened.evidence == PNL_DOCUMENTED &&
                        given->message->sender == PNL_PANEL;
    doubt = is_touchable && referee->is_touched ? "a touch may have done this" : doubt;
    if (doubt || is_touchable) {
        pnl_error_set(&text, "%.900s (%s)", given->text,
                      doubt ? doubt : "if somebody used the screen, give --touched");
        finding.text = text.text;
    }
    if (doubt && weakened.evidence == PNL_DOCUMENTED) {
        weakened.evidence = PNL_ASSUMED;
        finding.rule = &weakened;
    }
    size_t before = pnl_remark_count(result);
    finding.time_us = referee->is_timed ? place.time_us : PNL_UNTIMED;
    result->standing = pnl_judge_standing(referee->judge);
    pnl_result_finding(result, &referee->setup->report->arena, &finding, place.line);
    announce_new(referee, result, before);
}
