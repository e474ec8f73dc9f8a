/*
 * This writes a case's messages, with the offending bytes marked. Of a long case, it writes only
 * those around its findings.
 */
#include "reports/html/page.h"

#include "reports/reports.h"

enum { SHOWN_WHOLE = 30, TURNS_BEFORE = 8, TURNS_AFTER = 2, MOST_SPOTS = 2 * PNL_FINDINGS_SHOWN };

/* The message that a finding is about or, failing that, the last one before the finding. */
struct spot {
    size_t turn;
    bool is_exact;
    const char *expected;
    size_t offset;
};

static struct spot spot_of(const struct pnl_conversation *conversation,
                           const struct pnl_result *result,
                           const struct pnl_stored_finding *finding)
{
    int64_t time_us = pnl_later(finding->time_us, result->start_us) - result->start_us;
    size_t turn =
        pnl_conversation_find(conversation, finding->rule.binds, finding->actual, time_us);
    if (turn != PNL_NO_TURN) {
        return (struct spot){turn, true, finding->expected, finding->offset};
    }
    for (turn = 0; turn + 1 < pnl_turn_count(conversation) &&
                   pnl_turn_at(conversation, turn + 1)->time_us <= time_us;) {
        turn++;
    }
    return (struct spot){turn, false, "", PNL_NO_OFFSET};
}

/* A divergence has ?? for a clock's bytes, so its message is found by matching with wildcards. */
static size_t find_divergent(const struct pnl_conversation *conversation, const char *hex)
{
    struct pnl_buffer spelt = {0};
    size_t found = PNL_NO_TURN;
    for (size_t i = 0; i < pnl_turn_count(conversation) && found == PNL_NO_TURN; i++) {
        const struct pnl_turn *turn = pnl_turn_at(conversation, i);
        size_t at = 0;
        pnl_buffer_clear(&spelt);
        pnl_buffer_hex(&spelt, turn->message.bytes, turn->message.length);
        while (at <= turn->message.length &&
               !pnl_hex_differs_at(pnl_buffer_text(&spelt), hex, at)) {
            at++;
        }
        if (at > turn->message.length && turn->message.sender == PNL_PANEL && !turn->is_runners) {
            found = i;
        }
    }
    pnl_buffer_free(&spelt);
    return found;
}

static size_t find_spots(const struct pnl_conversation *conversation,
                         const struct pnl_result *result, struct spot *spots)
{
    size_t count = 0;
    for (; count < pnl_finding_count(result) && count < PNL_FINDINGS_SHOWN; count++) {
        spots[count] = spot_of(conversation, result, pnl_finding_at(result, count));
    }
    for (size_t i = 0; i < pnl_divergence_count(result) && i < PNL_FINDINGS_SHOWN; i++) {
        const char *const *bytes = pnl_divergence_at(result, i)->bytes;
        size_t turn = find_divergent(conversation, bytes[1]);
        if (turn != PNL_NO_TURN) {
            spots[count++] = (struct spot){turn, true, bytes[0], PNL_NO_OFFSET};
        }
    }
    return count;
}

static void add_turn(struct pnl_page *page, const struct pnl_conversation *conversation,
                     size_t index, const struct spot *spot)
{
    const struct pnl_turn *turn = pnl_turn_at(conversation, index);
    struct pnl_buffer text = {0};
    struct pnl_buffer hex = {0};
    pnl_html(page, "<tr class=\"%s\"><td>", spot ? "offending" : turn->is_runners ? "dim" : "");
    pnl_buffer_printf(page->out, "%.1f", (double)turn->time_us / 1e3);
    pnl_html(page, "</td><td>%s</td><td>", pnl_side_name(turn->message.sender));
    pnl_buffer_hex(&hex, turn->message.bytes, turn->message.length);
    pnl_html_bytes(page, pnl_buffer_text(&hex), spot ? spot->expected : "",
                   spot ? spot->offset : PNL_NO_OFFSET);
    pnl_html(page, "</td><td><code class=\"meaning\">");
    pnl_describe_turn(&text, conversation->codec, turn);
    pnl_html_take(page, &text);
    pnl_html(page, "</code></td></tr>\n");
    page->out->failed |= hex.failed;
    pnl_buffer_free(&hex);
}

static void add_gap(struct pnl_page *page, size_t count)
{
    if (count > 0) {
        pnl_html(page,
                 "<tr class=\"dim\"><td></td><td colspan=\"3\">%zu more message%s</td></tr>\n",
                 count, count == 1 ? "" : "s");
    }
}

static void add_turns(struct pnl_page *page, const struct pnl_conversation *conversation,
                      const struct spot *spots, size_t spot_count)
{
    size_t left_out = 0;
    for (size_t i = 0; i < pnl_turn_count(conversation); i++) {
        const struct spot *exact = NULL;
        bool is_shown =
            pnl_turn_count(conversation) <= SHOWN_WHOLE || (spot_count == 0 && i < SHOWN_WHOLE);
        for (size_t j = 0; j < spot_count; j++) {
            is_shown |= i + TURNS_BEFORE >= spots[j].turn && i <= spots[j].turn + TURNS_AFTER;
            if (spots[j].is_exact && spots[j].turn == i && (!exact || !*exact->expected)) {
                exact = &spots[j];
            }
        }
        if (is_shown) {
            add_gap(page, left_out);
            add_turn(page, conversation, i, exact);
        }
        left_out = is_shown ? 0 : left_out + 1;
    }
    add_gap(page, left_out);
}

void pnl_html_transcript(struct pnl_page *page, const struct pnl_column *column,
                         const struct pnl_result *result)
{
    struct pnl_conversation conversation;
    struct spot spots[MOST_SPOTS];
    pnl_conversation_decode(&conversation,
                            pnl_report_settings(column->report, result->test->protocol), result);
    if (pnl_turn_count(&conversation) > 0) {
        pnl_html(page,
                 "<table class=\"transcript\"><thead><tr><th>ms%s</th><th>From</th><th>Bytes</th>"
                 "<th>Meaning</th></tr></thead><tbody>\n",
                 pnl_report_is_simulated(column->report) ? ", simulated" : "");
        add_turns(page, &conversation, spots, find_spots(&conversation, result, spots));
        pnl_html(page, "</tbody></table>\n");
    }
    if (conversation.is_cut) {
        pnl_html(page, "<p class=\"dim\">The rest of the transcript is too long to show.</p>\n");
    }
    page->out->failed |= conversation.turns.failed;
    pnl_conversation_free(&conversation);
}
