/* These are the steps that check what the screen shows. */
#include "conformance/runner/steps.h"

#include "conformance/judge/screen_comparison.h"

static const struct pnl_rule raster_rules[] = {
    [PNL_EXACT] = {"screen/exact", PNL_PANEL, PNL_DOCUMENTED, "",
                   "The screen shows the pixels that the manual fixes"},
    [PNL_LIKELY] = {"screen/likely", PNL_PANEL, PNL_ASSUMED, "",
                    "The screen shows the pixels that related and assumed rules give"},
};

struct look {
    struct pnl_session *session;
    struct pnl_comparison comparison;
    struct pnl_stored_finding finding; /* It has a text once a pixel is wrong. */
    struct pnl_error text;
    unsigned line;
};

static void describe(struct look *look, const struct pnl_tally *tally,
                     const struct pnl_claim *claim)
{
    pnl_describe_tally(tally, claim, &look->text);
    look->finding.text = look->text.text;
}

static bool check_claim(struct look *look, const struct pnl_step *step)
{
    struct pnl_session *session = look->session;
    const struct pnl_box *box = &step->claim->box;
    const struct pnl_image *actual = look->comparison.actual;
    const struct pnl_image *expected = look->comparison.expected;
    if (!pnl_box_is_inside(*box, actual) || !pnl_box_is_inside(*box, expected)) {
        const struct pnl_image *small = pnl_box_is_inside(*box, actual) ? expected : actual;
        return PNL_FAIL(
            &session->unmet, "line %u: %d %d is outside %s screen of width=%d height=%d",
            step->line, box->right, box->bottom,
            small == actual && !pnl_session_can(session, PNL_IS_DISPOSABLE) ? "the panel's" : "a",
            small->width, small->height);
    }
    struct pnl_tally tally = pnl_compare_claim(&look->comparison, step->claim);
    if (tally.compared == 0) {
        pnl_session_unseen(session, "line %u names no pixel that the manual fixes", step->line);
    }
    session->has_seen |= tally.compared > 0;
    if (tally.wrong > 0 && !look->finding.text) {
        look->line = step->line;
        look->finding.rule = pnl_case_rule(session->result->test);
        describe(look, &tally, step->claim);
    }
    return true;
}

/* Returns how many pixels could have failed the panel. */
static size_t check_raster(struct look *look)
{
    size_t exact = 0;
    for (enum pnl_certainty certainty = PNL_EXACT; certainty <= PNL_LIKELY; certainty++) {
        struct pnl_tally tally = pnl_compare_raster(&look->comparison, certainty);
        exact += certainty == PNL_EXACT ? tally.compared : 0;
        if (tally.wrong > 0 && !look->finding.text) {
            look->finding.rule = raster_rules[certainty];
            describe(look, &tally, NULL);
        }
    }
    return exact;
}

/* Pictures cost more than comparing, so they are made by a second pass, and only for a mismatch. */
static const char *illustrate(struct look *look, const struct pnl_step *steps, size_t count)
{
    struct pnl_comparison *comparison = &look->comparison;
    if (!look->session->options->image_folder ||
        !pnl_comparison_illustrate(comparison, &look->session->report->unsaved)) {
        return NULL;
    }
    pnl_compare_raster(comparison, PNL_EXACT);
    pnl_compare_raster(comparison, PNL_LIKELY);
    for (size_t i = 0; i < count; i++) {
        if (steps[i].claim->kind != PNL_CLAIM_AS_ORACLE) {
            pnl_compare_claim(comparison, steps[i].claim);
        }
    }
    return pnl_save_comparison(look->session, comparison);
}

static enum pnl_outcome compare(struct look *look, const struct pnl_step *steps, size_t count)
{
    struct pnl_session *session = look->session;
    bool asks_for_raster = false;
    for (size_t i = 0; i < count; i++) {
        asks_for_raster |= steps[i].claim->kind == PNL_CLAIM_AS_ORACLE;
        if (steps[i].claim->kind != PNL_CLAIM_AS_ORACLE && !check_claim(look, &steps[i])) {
            return PNL_STEP_UNMET;
        }
    }
    size_t exact = check_raster(look);
    /* The oracle's agreement with itself shows nothing. */
    if (asks_for_raster && !pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS)) {
        session->has_seen |= exact > 0;
        if (exact == 0) {
            pnl_session_unseen(
                session, "no pixel of this screen is exact; set the colour, and clear it first");
        }
    }
    if (!look->finding.text) {
        return PNL_STEP_DONE;
    }
    session->line = look->line;
    look->finding.images = illustrate(look, steps, count);
    pnl_session_add_finding(session, look->finding);
    return look->finding.rule.evidence > session->result->test->evidence ? PNL_STEP_DONE
                                                                         : PNL_STEP_FAILED;
}

static bool is_all_unseen(const struct pnl_image *raster)
{
    for (size_t i = 0; i < pnl_pixel_count(raster); i++) {
        if (pnl_certainty_of(raster->pixels[i]) != PNL_UNSEEN) {
            return false;
        }
    }
    return true;
}

/* A picture in which no pixel is known is not shown. The case's own question may replace it. */
static enum pnl_outcome show_operator(struct pnl_session *session, const struct pnl_image *expected)
{
    if (!is_all_unseen(expected)) {
        return pnl_ask_operator(
            session, "Does the panel show this? Glyphs and curves may differ a little.", expected);
    }
    if (!pnl_case_has_step(session->result->test, PNL_STEP_ASK)) {
        pnl_session_unseen(session, "the oracle cannot tell what this screen should show");
    }
    return PNL_STEP_DONE;
}

enum pnl_outcome pnl_expect_screen(struct pnl_session *session, const struct pnl_step *steps,
                                   size_t count)
{
    struct pnl_image actual = {0};
    struct pnl_image expected = {0};
    struct look look = {
        session,
        {&actual, &expected, .spares_unfixed = !pnl_session_can(session, PNL_KEEPS_ASSUMPTIONS)},
        {.kind = PNL_WRONG, .field = "screen", .offset = PNL_NO_OFFSET},
        .line = steps[0].line};
    bool must_settle = session->result->test->is_judged && pnl_session_can(session, PNL_CAN_PIXELS);
    if (!pnl_session_close_exchange(session) || (must_settle && !pnl_settle_judged(session))) {
        return PNL_STEP_HALTED;
    }
    struct pnl_error why;
    enum pnl_outcome outcome = pnl_session_view(session, &actual, &why);
    bool has_raster = outcome == PNL_STEP_DONE &&
                      pnl_judge_screen(session->judge, pnl_session_now(session), &expected);
    session->report->arena.failed |= outcome == PNL_STEP_DONE && !has_raster;
    if (has_raster && actual.pixels) {
        outcome = compare(&look, steps, count);
    } else if (has_raster && session->options->person) {
        outcome = show_operator(session, &expected);
    } else if (has_raster) {
        pnl_session_unseen(session, "%s", why.text);
    }
    pnl_image_free(&look.comparison.difference);
    pnl_image_free(&actual);
    pnl_image_free(&expected);
    return outcome;
}
