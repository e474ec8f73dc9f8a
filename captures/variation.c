/*
 * A new judge is given what the host sent, none of the earlier replies, and then an altered reply.
 * So a byte counts as fixed only if the host's own commands determine it.
 */
#include "captures/variation.h"

/* A judge that sees less knows less, so limiting the history can only give more wildcards. */
enum { LONGEST_HISTORY = 64, RIVALS = 3, SLOW = 100 };

static void keep_objection(void *context, const struct pnl_finding *finding)
{
    const struct pnl_rule **objection = context;
    if (finding->rule->binds == PNL_PANEL && finding->rule->evidence == PNL_DOCUMENTED) {
        *objection = *objection ? *objection : finding->rule;
    }
}

/* Gives the history to the judge, and returns the last message's time. `pace` stretches pauses. */
static int64_t play(struct pnl_judge *judge, struct pnl_history history, int64_t pace)
{
    size_t first = history.count > LONGEST_HISTORY ? history.count - LONGEST_HISTORY : 0;
    int64_t now_us = 0;
    pnl_judge_resume(judge, &history.sent[first].link_settings, 0);
    pnl_judge_forget(judge);
    for (size_t i = first; i < history.count; i++) {
        const struct pnl_sent *sent = &history.sent[i];
        now_us = history.is_timed ? (sent->time_us - history.sent[first].time_us) * pace : 0;
        now_us += pace > 1 ? (int64_t)i * pace * PNL_SECOND : 0;
        struct pnl_span arrival = {now_us, history.is_timed ? now_us
                                                            : SLOW * PNL_SECOND * (int64_t)(i + 1)};
        if (!pnl_judge_is_mid_message(judge)) {
            struct pnl_link_settings link_settings = pnl_judge_host_link_settings(judge);
            pnl_judge_resume(judge, &link_settings, now_us);
        }
        pnl_judge_host(judge, sent->message.bytes, sent->message.length, arrival, 0);
        now_us = arrival.most_us;
    }
    return now_us;
}

static const struct pnl_rule *objection_to(struct pnl_history history, int64_t pace,
                                           const struct pnl_message *reply)
{
    const struct pnl_rule *objection = NULL;
    struct pnl_judge *judge = pnl_judge_create(&(struct pnl_judge_setup){
        *history.settings, .findings = {keep_objection, (void *)&objection}});
    if (judge) {
        int64_t now_us = play(judge, history, pace) + pnl_link_slack_us(history.settings);
        pnl_judge_panel(judge, reply->bytes, reply->length, now_us);
        if (reply->owed == 0) {
            pnl_judge_give_up(judge, now_us);
        }
        objection = pnl_judge_evidence_limit(judge) == PNL_DOCUMENTED ? objection : NULL;
    }
    pnl_judge_destroy(judge);
    return objection;
}

enum pnl_expectation pnl_history_expects(struct pnl_history history)
{
    struct pnl_judge *judge =
        pnl_judge_create(&(struct pnl_judge_setup){.settings = *history.settings});
    enum pnl_expectation expectation = PNL_EXPECTS_ANYTHING;
    if (judge) {
        play(judge, history, 1);
        expectation = pnl_judge_expects_anything(judge) ? PNL_EXPECTS_ANYTHING
                      : pnl_judge_awaits_reply(judge)   ? PNL_EXPECTS_REPLY
                                                        : PNL_EXPECTS_NOTHING;
    }
    pnl_judge_destroy(judge);
    return expectation;
}

/*
 * Whether the byte at `at` could have another value. It tries the values nearest to the recorded
 * one, among those that would be a valid answer to the request alone.
 */
static bool may_vary(struct pnl_history history, const struct pnl_message *reply, size_t at,
                     bool is_history_trusted)
{
    const struct pnl_codec *codec = history.settings->protocol->codec;
    const struct pnl_sent *request = &history.sent[history.count - 1];
    struct pnl_history alone = {history.settings, request, 1, history.is_timed};
    struct pnl_message altered = *reply;
    struct pnl_message rival;
    size_t rivals = 0;
    for (int step = 2; step <= UINT8_MAX + 1 && rivals < RIVALS; step++) {
        altered.bytes[at] = (uint8_t)(reply->bytes[at] + (step % 2 == 0 ? step / 2 : -step / 2));
        bool is_answer = pnl_codec_encode(codec, &request->link_settings, PNL_PANEL,
                                          pnl_message_body(&altered), altered.body_length, &rival);
        if (!codec->wrap) {
            rival = altered;
        }
        if (!is_answer || !codec->answers(&request->message, &rival) ||
            objection_to(alone, 1, &rival)) {
            continue;
        }
        if (!is_history_trusted || !objection_to(history, 1, &rival)) {
            return true;
        }
        rivals++;
    }
    return false;
}

const struct pnl_rule *pnl_find_variation(struct pnl_history history,
                                          const struct pnl_message *reply,
                                          bool varies[PNL_MAX_MESSAGE])
{
    const struct pnl_rule *broken = objection_to(history, 1, reply);
    /* A value that a slower replay would change, such as a timer, does not count as fixed. */
    bool is_history_trusted = !broken && !objection_to(history, SLOW, reply);
    size_t first = reply->body_offset + (reply->command->opcode_kind == PNL_HAS_OPCODE);
    for (size_t at = 0; at < PNL_MAX_MESSAGE; at++) {
        varies[at] = at >= first && at < reply->body_offset + reply->body_length &&
                     (reply->owed > 0 || may_vary(history, reply, at, is_history_trusted));
    }
    return broken;
}
