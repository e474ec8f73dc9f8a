/*
 * This file compares verdicts and findings. A difference that comes only from a late reply or a
 * baseline is ignored, because it is not the panel's behaviour.
 */
#include "characterise/diff/cases.h"

enum { MOST_A_CASE = 12, HEX_STEP = 3 };

void pnl_case_differs(struct pnl_case_pair *pair, struct pnl_divergence divergence)
{
    size_t count = pnl_contrast_count(pair->contrast) - pair->first_entry;
    if (count == MOST_A_CASE) {
        divergence = (struct pnl_divergence){.subject = "and more, which are not listed"};
    }
    if (count <= MOST_A_CASE) {
        pnl_contrast_add(pair->contrast,
                         (struct pnl_contrast_entry){pair->place, pair->results[1], divergence});
    }
}

static enum pnl_verdict own_verdict(const struct pnl_result *result)
{
    if (result->verdict == PNL_XFAIL) {
        return pnl_result_verdict_for(result, PNL_PANEL) == PNL_QUIRK ? PNL_QUIRK : PNL_FAILED;
    }
    return result->verdict == PNL_XPASS ? PNL_PASS : result->verdict;
}

static bool is_only_late(const struct pnl_result *result)
{
    size_t late = 0;
    size_t against_panel = 0;
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        late += pnl_finding_at(result, i)->kind == PNL_LATE;
        against_panel += pnl_finding_at(result, i)->rule.binds == PNL_PANEL;
    }
    return late > 0 && late == against_panel;
}

static bool verdicts_agree(const struct pnl_result *const results[2])
{
    for (size_t side = 0; side < 2; side++) {
        enum pnl_verdict other = own_verdict(results[!side]);
        if (is_only_late(results[side]) && (other == PNL_PASS || other == PNL_UNVERIFIED)) {
            return true;
        }
    }
    return own_verdict(results[0]) == own_verdict(results[1]);
}

/* Frees the texts. */
static void add_texts(struct pnl_case_pair *pair, struct pnl_divergence divergence,
                      struct pnl_buffer texts[2])
{
    divergence.texts[0] = texts[0].data;
    divergence.texts[1] = texts[1].data;
    pnl_case_differs(pair, divergence);
    for (size_t side = 0; side < 2; side++) {
        pair->contrast->arena.failed |= texts[side].failed;
        pnl_buffer_free(&texts[side]);
    }
}

static void compare_verdicts(struct pnl_case_pair *pair)
{
    struct pnl_buffer texts[2] = {{0}};
    if (verdicts_agree(pair->results)) {
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        const struct pnl_result *result = pair->results[side];
        pnl_buffer_printf(&texts[side], *result->reason ? "%s (%s)" : "%s",
                          pnl_verdict_name(result->verdict), result->reason);
    }
    add_texts(pair, (struct pnl_divergence){.subject = "verdict"}, texts);
}

/*
 * A host's mistake comes from the vector, and is the same for both sides. It is compared only where
 * the host is what was judged, in a case that has no vector line.
 */
static bool is_compared(const struct pnl_result *result, const struct pnl_stored_finding *finding)
{
    return finding->kind != PNL_LATE && finding->kind != PNL_UNRESTORED &&
           (finding->rule.binds == PNL_PANEL || result->test->line == 0);
}

static const struct pnl_turn *turn_of(const struct pnl_case_pair *pair, size_t side,
                                      const struct pnl_stored_finding *finding)
{
    const struct pnl_conversation *conversation = &pair->conversations[side];
    size_t index =
        pnl_conversation_find(conversation, PNL_PANEL, finding->actual,
                              pnl_later(finding->time_us, 0) - pair->results[side]->start_us);
    return index == PNL_NO_TURN ? NULL : pnl_turn_at(conversation, index);
}

/* Ignores the bytes that depend on a clock, and the framing, whose checksum changes with them. */
static bool hex_agrees(const char *one, const char *other, const struct pnl_turn *turn)
{
    if (strlen(one) != strlen(other)) {
        return false;
    }
    for (size_t i = 0; one[i]; i++) {
        size_t at = turn ? i / HEX_STEP - pnl_content_offset(&turn->message) : 0;
        bool is_excused = turn && (at >= pnl_content_length(&turn->message) || turn->is_clock[at]);
        if (one[i] != other[i] && !is_excused) {
            return false;
        }
    }
    return true;
}

static bool is_same_complaint(const struct pnl_stored_finding *one,
                              const struct pnl_stored_finding *other)
{
    return one->kind == other->kind && strcmp(one->rule.id, other->rule.id) == 0 &&
           strcmp(one->field, other->field) == 0;
}

/* Returns the other side's identical finding, or else one of the same kind, or NULL. */
static const struct pnl_stored_finding *counterpart(const struct pnl_case_pair *pair, size_t side,
                                                    const struct pnl_stored_finding *finding,
                                                    bool *is_same)
{
    const struct pnl_result *others = pair->results[!side];
    const struct pnl_turn *turn = turn_of(pair, side, finding);
    const struct pnl_stored_finding *nearest = NULL;
    for (size_t i = 0; i < pnl_finding_count(others); i++) {
        const struct pnl_stored_finding *other = pnl_finding_at(others, i);
        if (!is_same_complaint(finding, other)) {
            continue;
        }
        /* A finding with no bytes, as for a screen or a state, can only be compared by its text. */
        bool words_agree = *finding->actual || finding->kind != PNL_WRONG || *finding->rule.id ||
                           strcmp(finding->text, other->text) == 0;
        /* For a missing request, `actual` is whichever request came nearest, which is chance. */
        bool bytes_matter = finding->kind != PNL_MISSING;
        *is_same = words_agree && hex_agrees(finding->expected, other->expected, turn) &&
                   (!bytes_matter || hex_agrees(finding->actual, other->actual, turn));
        if (*is_same) {
            return other;
        }
        nearest = nearest ? nearest : other;
    }
    return nearest;
}

static void add_finding(struct pnl_case_pair *pair,
                        const struct pnl_stored_finding *const findings[2])
{
    const struct pnl_stored_finding *either = findings[0] ? findings[0] : findings[1];
    struct pnl_buffer texts[2] = {{0}};
    struct pnl_buffer hex[2] = {{0}};
    struct pnl_error subject;
    struct pnl_divergence divergence = {subject.text, .field = either->field};
    pnl_error_set(&subject, "finding%s%.200s", *either->rule.id ? " " : "", either->rule.id);
    for (size_t side = 0; side < 2; side++) {
        if (findings[side]) {
            pnl_buffer_printf(&texts[side], "%s: %s", pnl_finding_kind_name(findings[side]->kind),
                              findings[side]->text);
            const struct pnl_turn *turn = turn_of(pair, side, findings[side]);
            if (turn) {
                pnl_spell_turn(&hex[side], turn);
            }
            divergence.bytes[side] = !findings[!side] ? NULL
                                     : turn           ? hex[side].data
                                                      : findings[side]->actual;
        } else {
            pnl_buffer_add_text(&texts[side], "none");
        }
    }
    add_texts(pair, divergence, texts);
    pair->contrast->arena.failed |= hex[0].failed || hex[1].failed;
    pnl_buffer_free(&hex[0]);
    pnl_buffer_free(&hex[1]);
}

/* The judge and the vector often object to the same reply, and once is enough for a reader. */
static bool repeats(const struct pnl_stored_finding *finding, const struct pnl_stored_finding *last)
{
    return last && *finding->actual && strcmp(finding->actual, last->actual) == 0 &&
           strcmp(finding->field, last->field) == 0;
}

static void compare_findings(struct pnl_case_pair *pair, size_t side)
{
    const struct pnl_result *result = pair->results[side];
    const struct pnl_stored_finding *last = NULL;
    for (size_t i = 0; i < pnl_finding_count(result) &&
                       pnl_contrast_count(pair->contrast) - pair->first_entry <= MOST_A_CASE;
         i++) {
        const struct pnl_stored_finding *findings[2];
        bool is_same = false;
        findings[side] = pnl_finding_at(result, i);
        if (is_compared(result, findings[side])) {
            findings[!side] = counterpart(pair, side, findings[side], &is_same);
            if (!is_same && !repeats(findings[side], last)) {
                add_finding(pair, findings);
                last = findings[side];
            }
        }
    }
}

bool pnl_compare_case(struct pnl_case_pair *pair)
{
    const struct pnl_protocol *protocol = pair->results[0]->test->protocol;
    bool have_both_run = true;
    pair->first_entry = pnl_contrast_count(pair->contrast);
    compare_verdicts(pair);
    for (size_t side = 0; side < 2; side++) {
        const struct pnl_result *result = pair->results[side];
        have_both_run &= result->verdict != PNL_SKIP || result->transcript.bytes.length > 0;
    }
    if (!have_both_run) {
        return true;
    }
    pair->contrast->compared++;
    for (size_t side = 0; side < 2; side++) {
        pnl_conversation_decode(&pair->conversations[side],
                                pnl_report_settings(pair->twins[side].report, protocol),
                                pair->results[side]);
    }
    if (protocol->codec->asker == PNL_HOST) {
        pnl_find_clocks(pair);
        pnl_compare_replies(pair);
    } else {
        pnl_collect_requests(pair->requests, pair);
    }
    compare_findings(pair, 0);
    compare_findings(pair, 1);
    bool is_whole = true;
    for (size_t side = 0; side < 2; side++) {
        is_whole &= !pair->conversations[side].is_cut;
        pair->contrast->arena.failed |= pair->conversations[side].turns.failed;
        pnl_conversation_free(&pair->conversations[side]);
    }
    return is_whole;
}
