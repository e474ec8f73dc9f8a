/* This file compares what two panels sent in one case, message by message. */
#include "characterise/diff/cases.h"

#include "characterise/diff/alignment.h"
#include "conformance/notation/print.h"

static bool values_differ(const struct pnl_case_pair *pair)
{
    struct pnl_buffer aligned = {0};
    bool differs = false;
    pnl_align(&pair->conversations[0], &pair->conversations[1], &aligned);
    const struct pnl_pair *pairs = aligned.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&aligned, *pairs) && !differs; i++) {
        differs = pairs[i].turns[0] && pairs[i].turns[1] &&
                  pnl_pair_difference(&pairs[i]) != PNL_NO_OFFSET;
    }
    pair->contrast->arena.failed |= aligned.failed;
    pnl_buffer_free(&aligned);
    return differs;
}

void pnl_find_clocks(struct pnl_case_pair *pair)
{
    const struct pnl_protocol *protocol = pair->results[0]->test->protocol;
    bool ok = true;
    if (!values_differ(pair)) {
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        ok &= pnl_mark_clocks(&pair->conversations[side],
                              pnl_report_settings(pair->twins[side].report, protocol),
                              pair->results[side]);
    }
    for (size_t side = 0; side < 2 && values_differ(pair); side++) {
        ok &= pnl_mark_inherited_clocks(&pair->conversations[side], &pair->twins[side],
                                        pair->results[side]);
    }
    pair->contrast->arena.failed |= !ok;
}

/* `absence` is the text to show for a side that has no message. */
static void add_pair(struct pnl_case_pair *pair, const struct pnl_pair *messages,
                     const char *absence)
{
    enum { SUBJECT, FIELD, TEXT, HEX = TEXT + 2, PARTS = HEX + 2 };
    struct pnl_buffer parts[PARTS] = {{0}};
    const struct pnl_codec *codec = pair->conversations[0].codec;
    size_t present = messages->turns[0] ? 0 : 1;
    const struct pnl_turn *turn = messages->turns[present];
    pnl_buffer_add_text(&parts[SUBJECT],
                        turn->request == PNL_NO_TURN ? "sent unasked" : "reply to ");
    if (turn->request != PNL_NO_TURN) {
        pnl_describe_turn(&parts[SUBJECT], codec,
                          pnl_turn_at(&pair->conversations[present], turn->request));
    }
    for (size_t side = 0; side < 2; side++) {
        if (messages->turns[side]) {
            pnl_describe_turn(&parts[TEXT + side], codec, messages->turns[side]);
            pnl_spell_turn(&parts[HEX + side], messages->turns[side]);
        } else {
            pnl_buffer_add_text(&parts[TEXT + side], absence);
        }
    }
    if (!absence && turn->message.damage == PNL_INTACT &&
        messages->turns[1]->message.damage == PNL_INTACT) {
        pnl_print_field_at(&parts[FIELD], codec, &turn->message,
                           turn->message.body_offset + pnl_pair_difference(messages));
    }
    pnl_case_differs(pair, (struct pnl_divergence){parts[SUBJECT].data,
                                                   parts[FIELD].data,
                                                   {parts[TEXT].data, parts[TEXT + 1].data},
                                                   {parts[HEX].data, parts[HEX + 1].data}});
    for (size_t i = 0; i < PARTS; i++) {
        pair->contrast->arena.failed |= parts[i].failed;
        pnl_buffer_free(&parts[i]);
    }
}

static bool leaves_unanswered(const struct pnl_conversation *conversation,
                              const struct pnl_message *request)
{
    for (size_t i = 0; i < pnl_turn_count(conversation); i++) {
        const struct pnl_turn *turn = pnl_turn_at(conversation, i);
        if (turn->message.sender == PNL_HOST && !turn->is_answered &&
            pnl_same_content(&turn->message, request)) {
            return true;
        }
    }
    return false;
}

static void add_unpaired(struct pnl_case_pair *pair, const struct pnl_pair *messages)
{
    size_t present = messages->turns[0] ? 0 : 1;
    const struct pnl_turn *turn = messages->turns[present];
    const struct pnl_conversation *other = &pair->conversations[!present];
    if (turn->is_fence || other->is_cut) {
        return;
    }
    if (turn->request == PNL_NO_TURN || turn->message.is_continuation ||
        leaves_unanswered(other,
                          &pnl_turn_at(&pair->conversations[present], turn->request)->message)) {
        add_pair(pair, messages, "nothing");
    } else if (pnl_contrast_count(pair->contrast) == pair->first_entry &&
               pnl_result_verdict_for(pair->results[!present], PNL_PANEL) == PNL_PASS) {
        /* After a difference or a finding, this would only show that the case ended early. */
        add_pair(pair, messages, "it was not asked");
    }
}

void pnl_compare_replies(struct pnl_case_pair *pair)
{
    struct pnl_buffer aligned = {0};
    pnl_align(&pair->conversations[0], &pair->conversations[1], &aligned);
    const struct pnl_pair *pairs = aligned.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&aligned, *pairs); i++) {
        if (!pairs[i].turns[0] || !pairs[i].turns[1]) {
            add_unpaired(pair, &pairs[i]);
        } else if (pnl_pair_difference(&pairs[i]) != PNL_NO_OFFSET) {
            add_pair(pair, &pairs[i], NULL);
        }
    }
    pair->contrast->arena.failed |= aligned.failed;
    pnl_buffer_free(&aligned);
}
