/*
 * This file runs the related and assumed built-in cases, to find those in which the panel differs.
 */
#include "characterise/probe/prober.h"

#include <fnmatch.h>

const struct pnl_stored_finding *pnl_finding_under(const struct pnl_result *result,
                                                   const char *rule)
{
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        const struct pnl_stored_finding *finding = pnl_finding_at(result, i);
        if (finding->rule.binds == PNL_PANEL && strcmp(finding->rule.id, rule) == 0) {
            return finding;
        }
    }
    return NULL;
}

void pnl_accept_rule(struct pnl_prober *prober, const char *id, const char *evidence)
{
    const struct pnl_protocol *protocol = prober->settings->protocol;
    for (size_t i = 1; i < protocol->rule_count; i++) {
        if (strcmp(protocol->rules[i].id, id) == 0 &&
            protocol->rules[i].evidence != PNL_DOCUMENTED) {
            pnl_profile_drop(prober->profile, PNL_PART_OBSERVED, id);
            pnl_profile_drop(prober->profile, PNL_PART_OPEN, id);
            pnl_prober_record(prober, PNL_PART_RULES, id, "broken", evidence);
            pnl_bits_add(&prober->settings->accepted_rules, i);
            pnl_prober_renew(prober);
        }
    }
}

static bool is_harmless(const struct pnl_questionnaire *form, const char *id)
{
    const char *const *globs = form->harmless.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&form->harmless, const char *); i++) {
        if (fnmatch(globs[i], id, 0) == 0) {
            return true;
        }
    }
    return false;
}

bool pnl_is_case_to_try(const struct pnl_prober *prober, const struct pnl_case *test)
{
    return test->evidence != PNL_DOCUMENTED &&
           (prober->probe->is_thorough || is_harmless(&prober->form, test->id));
}

bool pnl_may_check_project(const struct pnl_prober *prober)
{
    return prober->probe->is_thorough || is_harmless(&prober->form, "project-check");
}

static void explain(struct pnl_buffer *notes, const struct pnl_result *result,
                    const struct pnl_stored_finding *finding)
{
    pnl_buffer_clear(notes);
    pnl_buffer_printf(notes, "%s\nIn %s, %s.\n", finding->rule.text, result->test->id,
                      finding->text);
    pnl_note_transcript(notes, &result->transcript);
}

/* Returns the protocol's related and assumed rules that this result breaks. */
static pnl_rule_set rules_broken(const struct pnl_protocol *protocol,
                                 const struct pnl_result *result)
{
    pnl_rule_set broken = {0};
    for (size_t i = 1; i < protocol->rule_count; i++) {
        bool counts = protocol->rules[i].evidence != PNL_DOCUMENTED &&
                      pnl_finding_under(result, protocol->rules[i].id);
        if (counts) {
            pnl_bits_add(&broken, i);
        }
    }
    return broken;
}

/*
 * Turns digits that change between repeats into wildcards. Returns false if anything else changes.
 */
static bool merge(struct pnl_buffer *known, const struct pnl_buffer *next)
{
    char *text = known->data;
    const char *bytes = text ? strchr(text, ':') : NULL;
    bool is_alike = known->length == next->length;
    for (size_t i = 0; is_alike && text && i < known->length; i++) {
        if (text[i] != ((const char *)next->data)[i]) {
            is_alike = bytes && text + i > bytes;
            text[i] = (char)(is_alike ? '?' : text[i]);
        }
    }
    return is_alike;
}

struct attempts {
    struct pnl_buffer how; /* how the panel differs; empty if it does not */
    struct pnl_buffer notes;
    struct pnl_buffer rule_notes;
    pnl_rule_set always_broken;
    uint32_t differing;
    bool is_mixed;
    bool has_failed;
};

static bool has_its_project(struct pnl_prober *prober, const struct pnl_case *test)
{
    struct pnl_buffer reason = {0};
    bool is_loaded = !prober->loader || pnl_load_project_for(prober->loader, test, &reason);
    pnl_buffer_free(&reason);
    return is_loaded;
}

static void attempt(struct pnl_prober *prober, const struct pnl_case *test,
                    struct attempts *attempts)
{
    const struct pnl_protocol *protocol = prober->settings->protocol;
    struct pnl_result result;
    struct pnl_buffer how = {0};
    pnl_prober_run(prober, test, &result);
    attempts->always_broken =
        pnl_bits_and(attempts->always_broken, rules_broken(protocol, &result));
    if (pnl_bits_any(attempts->always_broken)) {
        explain(&attempts->rule_notes, &result,
                pnl_finding_under(&result,
                                  protocol->rules[pnl_bits_next(attempts->always_broken, 0)].id));
    }
    if (result.verdict == PNL_QUIRK || result.verdict == PNL_FAILED) {
        pnl_describe_quirk(attempts->differing == 0 ? &attempts->how : &how, &result);
        attempts->is_mixed |= attempts->differing++ > 0 && !merge(&attempts->how, &how);
        attempts->has_failed |= result.verdict == PNL_FAILED || pnl_result_is_lost(&result);
        explain(&attempts->notes, &result, pnl_result_headline(&result));
    }
    pnl_buffer_free(&how);
    pnl_result_free(&result);
}

static void record(struct pnl_prober *prober, const struct pnl_case *test,
                   const struct attempts *attempts)
{
    const char *notes = pnl_buffer_text(&attempts->notes);
    struct pnl_error text;
    if (attempts->has_failed) {
        pnl_prober_record(prober, PNL_PART_OPEN, test->id,
                          "the panel stops answering, which no profile excuses", notes);
    } else if (attempts->is_mixed || attempts->differing < prober->probe->repeats) {
        pnl_error_set(&text, "unstable: it differs in %u of %u tries%s", attempts->differing,
                      prober->probe->repeats, attempts->is_mixed ? ", and not always alike" : "");
        pnl_prober_record(prober, PNL_PART_OPEN, test->id, text.text, notes);
    } else {
        pnl_prober_record(prober, PNL_PART_CASES, test->id, pnl_buffer_text(&attempts->how), notes);
    }
}

/*
 * A rule that the panel breaks in every repeat is accepted. The case is then run again, and may
 * show another difference, or none.
 */
void pnl_try_case(struct pnl_prober *prober, const struct pnl_case *test)
{
    struct pnl_session *session = prober->session;
    struct pnl_buffer reason = {0};
    bool goes_on = pnl_case_can_run(test, pnl_session_options(session),
                                    pnl_judge_link_settings(pnl_session_judge(session)), &reason);
    pnl_buffer_free(&reason);
    goes_on = goes_on && has_its_project(prober, test);
    prober->probe->cases_tried += goes_on;
    while (goes_on) {
        struct attempts attempts = {.always_broken =
                                        pnl_bits_not(prober->settings->accepted_rules)};
        for (uint32_t i = 0; i < prober->probe->repeats && !attempts.has_failed &&
                             !pnl_prober_is_halted(prober) && has_its_project(prober, test);
             i++) {
            attempt(prober, test, &attempts);
        }
        bool is_halted = pnl_prober_is_halted(prober);
        goes_on = pnl_bits_any(attempts.always_broken) && !attempts.has_failed && !is_halted;
        if (goes_on) {
            pnl_accept_rule(
                prober,
                pnl_session_protocol(session)->rules[pnl_bits_next(attempts.always_broken, 0)].id,
                pnl_buffer_text(&attempts.rule_notes));
        } else if (attempts.differing > 0 &&
                   (!is_halted || (attempts.has_failed && !prober->probe->was_interrupted))) {
            record(prober, test, &attempts);
        }
        pnl_buffer_free(&attempts.how);
        pnl_buffer_free(&attempts.notes);
        pnl_buffer_free(&attempts.rule_notes);
    }
}
