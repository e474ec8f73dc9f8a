#include "fuzz/campaign.h"

#include "conformance/links/fd_link.h"
#include "conformance/runner/project_check.h"
#include "conformance/vectors/projects.h"
#include "fuzz/dry_run.h"
#include "fuzz/finding.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_IDLE_SEQUENCES = 10000, ROW_WORDS = 5 };
#define SHRINKING_GRACE_US (60 * PNL_SECOND)

/*
 * Identifies a finding by its rule and the commands involved. `rows` has a bit for each row of the
 * command table, and one more for raw bytes.
 */
struct signature {
    const char *rule;
    uint64_t rows[ROW_WORDS];
    uint64_t count;
};

struct fuzzer {
    struct pnl_campaign *campaign;
    struct pnl_report *report;
    struct pnl_rig *rig;
    struct pnl_dry_run *dry_run;
    struct pnl_sequence sequence;
    struct pnl_sequence history; /* since the last restart */
    struct pnl_buffer results;   /* of signature: the step that showed each failure */
    struct pnl_buffer kept;      /* of signature: all steps of each reported finding */
    int64_t start_us;
};

static struct signature signature_of(const char *rule, const struct pnl_sequence *sequence,
                                     size_t first, size_t end)
{
    struct signature signature = {.rule = rule};
    for (size_t i = first; i < end && i < pnl_sequence_count(sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(sequence, i);
        unsigned row = step->kind == PNL_FUZZ_COMMAND ? step->detail : UINT8_MAX + 1;
        signature.rows[row / 64] |= (uint64_t)(step->kind <= PNL_FUZZ_BYTES) << row % 64;
    }
    return signature;
}

/*
 * Counts the signature under the first known one that has the same rule and a subset of its
 * commands, or adds it. Returns that count.
 */
static uint64_t count_in(struct pnl_buffer *list, struct signature signature)
{
    for (size_t i = 0; i < PNL_BUFFER_COUNT(list, struct signature); i++) {
        struct signature *known = (struct signature *)list->data + i;
        bool is_within = strcmp(known->rule, signature.rule) == 0;
        for (size_t word = 0; word < ROW_WORDS; word++) {
            is_within &= (known->rows[word] & ~signature.rows[word]) == 0;
        }
        if (is_within) {
            return ++known->count;
        }
    }
    signature.count = 1;
    pnl_buffer_add(list, &signature, sizeof signature);
    return 1;
}

static void show_progress(struct fuzzer *fuzzer, bool is_shrinking)
{
    struct pnl_campaign *campaign = fuzzer->campaign;
    campaign->tally.elapsed_us = pnl_monotonic_us() - fuzzer->start_us;
    campaign->tally.behaviours = fuzzer->dry_run->behaviours;
    campaign->tally.is_shrinking = is_shrinking;
    if (campaign->progress) {
        campaign->progress(campaign->context, &campaign->tally);
    }
}

/* Runs the saved vector once more, so that the report shows what `run` will find. */
static void report_finding(struct fuzzer *fuzzer, const struct pnl_fuzz_finding *finding)
{
    struct pnl_campaign *campaign = fuzzer->campaign;
    struct pnl_report *report = fuzzer->report;
    struct pnl_suite *suite = &campaign->findings;
    struct pnl_sequence_result again = {.verdict = PNL_PASS};
    size_t results = pnl_report_count(report);
    if (!pnl_suite_parse(suite, pnl_buffer_text(&finding->path), finding->text.data,
                         finding->text.length, NULL, &fuzzer->rig->stop)) {
        return;
    }
    const struct pnl_case *test = pnl_arena_copy(
        &suite->arena, pnl_suite_case(suite, pnl_suite_count(suite) - 1), sizeof *test);
    if (test && finding->is_confirmed && pnl_rig_restart(fuzzer->rig)) {
        pnl_rig_run(fuzzer->rig, test, report, &again);
    }
    if (test && pnl_report_count(report) == results) {
        struct pnl_result unrun;
        pnl_result_init(&unrun, test, 0);
        pnl_report_add(report, &unrun);
    }
    if (!test || pnl_report_count(report) == results) {
        report->arena.failed = true;
        return;
    }
    struct pnl_result *result = (struct pnl_result *)report->results.data + results;
    if (again.verdict != finding->result.verdict) {
        struct pnl_error text;
        pnl_error_set(&text, "%.900s (%s)", finding->result.text.text,
                      pnl_rig_is_halted(fuzzer->rig) ? "the run ended before it was tried again"
                                                     : "not seen on the last try");
        pnl_result_add_finding(
            result, &report->arena,
            (struct pnl_stored_finding){finding->result.kind, finding->result.rule, test->line,
                                        .text = text.text, .offset = PNL_NO_OFFSET});
        result->verdict = finding->result.verdict;
        result->reason = "";
    }
    size_t commands = pnl_sequence_sends(&finding->sequence);
    if (campaign->tally.findings++ == 0 || commands < campaign->tally.shortest) {
        campaign->tally.shortest = commands;
    }
    if (campaign->found) {
        campaign->found(campaign->context, result, pnl_buffer_text(&finding->text));
    }
}

static void investigate(struct fuzzer *fuzzer, const struct pnl_sequence_result *result)
{
    struct pnl_campaign *campaign = fuzzer->campaign;
    struct pnl_fuzz_finding finding = {
        fuzzer->rig, campaign->folder, campaign->origin,
        campaign->longest_us > 0 ? fuzzer->start_us + campaign->longest_us + SHRINKING_GRACE_US
                                 : PNL_NEVER,
        .result = *result};
    char name[48];
    snprintf(name, sizeof name, "%u-%llu", campaign->seed,
             (unsigned long long)campaign->tally.sequences);
    show_progress(fuzzer, true);
    pnl_sequence_append(&finding.sequence, &fuzzer->sequence);
    pnl_pursue(&finding, name, &fuzzer->history);
    if (*finding.unsaved.text) {
        fuzzer->report->unsaved = finding.unsaved;
    }
    size_t steps = finding.is_confirmed ? SIZE_MAX : 0;
    const char *rule = finding.result.rule.id;
    bool is_known = false;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&fuzzer->kept, struct signature) && steps == 0; i++) {
        is_known |= strcmp(((struct signature *)fuzzer->kept.data)[i].rule, rule) == 0;
    }
    struct signature signature =
        signature_of(rule, &finding.sequence, 0, pnl_sequence_count(&finding.sequence));
    if (!is_known && count_in(&fuzzer->kept, signature) == 1) {
        report_finding(fuzzer, &finding);
    } else {
        campaign->tally.duplicates++;
        if (campaign->folder) {
            unlink(pnl_buffer_text(&finding.path));
        }
    }
    pnl_fuzz_finding_free(&finding);
}

/*
 * Screen checks are slow and change nothing, so the history leaves them out. A panel that sends
 * requests needs its steps in pairs, so there they stay.
 */
static void remember(struct fuzzer *fuzzer)
{
    struct pnl_sequence *history = &fuzzer->history;
    /* A screen sequence starts with a restart, so nothing before it can matter any more. */
    if (pnl_sequence_uses_control(&fuzzer->sequence)) {
        pnl_sequence_clear(history);
        return;
    }
    for (size_t i = 0; i < pnl_sequence_count(&fuzzer->sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(&fuzzer->sequence, i);
        const struct pnl_codec *codec = pnl_session_protocol(fuzzer->rig->session)->codec;
        if (pnl_fuzz_step_is_documented(step, codec) &&
            (step->kind != PNL_FUZZ_SCREEN || codec->asker == PNL_PANEL)) {
            pnl_sequence_add(history, step);
        }
    }
    if (pnl_sequence_count(history) > PNL_LONGEST_HISTORY) {
        pnl_sequence_remove(history, 0, PNL_LONGEST_HISTORY / 2);
    }
}

static void take_result(struct fuzzer *fuzzer, const struct pnl_sequence_result *result)
{
    struct pnl_campaign *campaign = fuzzer->campaign;
    if (!pnl_rig_counts_as_finding(fuzzer->rig, result)) {
        campaign->tally.quirks++;
        struct pnl_error text;
        pnl_error_set(&text, "%s: %.900s", result->rule.id, result->text.text);
        if (count_in(&fuzzer->kept, signature_of(result->rule.text, &fuzzer->sequence, 0, 0)) ==
                1 &&
            campaign->found) {
            campaign->found(campaign->context, NULL, text.text);
        }
        return;
    }
    /*
     * Another fault may have the same symptom, so the 1st, 16th, 256th and so on are each shrunk.
     */
    uint64_t count = count_in(&fuzzer->results, signature_of(result->rule.id, &fuzzer->sequence,
                                                             result->step, result->step + 1));
    if ((count & (count - 1)) == 0 && __builtin_ctzll(count) % 4 == 0) {
        investigate(fuzzer, result);
    } else {
        campaign->tally.duplicates++;
    }
    /* A reset command may take seconds, and the runner has used it if the panel hung. */
    if (!fuzzer->rig->options.reset_command) {
        pnl_rig_restart(fuzzer->rig);
    }
    pnl_sequence_clear(&fuzzer->history);
}

static bool is_over(const struct fuzzer *fuzzer)
{
    const struct pnl_campaign *campaign = fuzzer->campaign;
    const struct pnl_fuzz_tally *tally = &campaign->tally;
    return pnl_rig_is_halted(fuzzer->rig) || *fuzzer->report->unsaved.text ||
           (campaign->most_commands > 0 && tally->commands >= campaign->most_commands) ||
           (campaign->most_findings > 0 && tally->findings >= campaign->most_findings) ||
           (campaign->longest_us > 0 && tally->elapsed_us >= campaign->longest_us);
}

/*
 * A touch can leave a keyboard open, which an ordinary sequence would not know of. The oracle is
 * made anew for each screen sequence, since only that repairs its project.
 */
static void prepare_panel(struct fuzzer *fuzzer)
{
    struct pnl_rig *rig = fuzzer->rig;
    bool is_screen_sequence = pnl_sequence_uses_control(&fuzzer->sequence);
    if (is_screen_sequence ? pnl_link_can(pnl_session_link(rig->session), PNL_IS_DISPOSABLE)
                           : rig->was_touched) {
        pnl_rig_restart_quickly(rig);
        pnl_sequence_clear(&fuzzer->history);
    }
}

static void count_control_steps(struct pnl_fuzz_tally *tally, const struct pnl_sequence *sequence,
                                size_t steps)
{
    for (size_t i = 0; i < steps && i < pnl_sequence_count(sequence); i++) {
        uint8_t kind = pnl_sequence_step(sequence, i)->kind;
        tally->touches += kind == PNL_FUZZ_TOUCH || kind == PNL_FUZZ_PRESS || kind == PNL_FUZZ_KEY;
        tally->screens += kind == PNL_FUZZ_PIXELS;
    }
}

static void run_sequences(struct fuzzer *fuzzer)
{
    struct pnl_fuzz_tally *tally = &fuzzer->campaign->tally;
    struct pnl_session *session = fuzzer->rig->session;
    for (size_t idle = 0; show_progress(fuzzer, false), !is_over(fuzzer);) {
        pnl_dry_run_next(fuzzer->dry_run, &fuzzer->sequence);
        idle = pnl_sequence_sends(&fuzzer->sequence) == 0 ? idle + 1 : 0;
        if (idle == MOST_IDLE_SEQUENCES) {
            pnl_error_set(&fuzzer->rig->stop, "there is nothing that may be sent to this panel");
        }
        if (idle > 0) {
            continue;
        }
        prepare_panel(fuzzer);
        struct pnl_sequence_result result;
        struct pnl_exchange_log before = pnl_session_log(session);
        pnl_rig_try(fuzzer->rig, &fuzzer->sequence, &result);
        tally->sequences++;
        tally->commands += pnl_session_log(session).sent_count - before.sent_count;
        tally->exchanges += pnl_session_log(session).heard_count - before.heard_count;
        count_control_steps(tally, &fuzzer->sequence, result.steps_run);
        if (result.verdict != PNL_PASS) {
            take_result(fuzzer, &result);
        }
        if (!pnl_rig_counts_as_finding(fuzzer->rig, &result)) {
            remember(fuzzer);
        }
    }
}

static void report_no_finding(struct fuzzer *fuzzer)
{
    struct pnl_campaign *campaign = fuzzer->campaign;
    struct pnl_case summary = {campaign->options.settings.protocol, "fuzz", "", .section = "",
                               .says = "No generated command makes the panel break a rule."};
    const struct pnl_case *test =
        pnl_arena_copy(&campaign->findings.arena, &summary, sizeof summary);
    struct pnl_result result;
    pnl_result_init(&result, test, 0);
    result.duration_us = campaign->tally.elapsed_us;
    if (campaign->tally.commands == 0) {
        result.verdict = PNL_SKIP;
        result.reason = "not run, as the run stopped";
    }
    if (test) {
        pnl_report_add(fuzzer->report, &result);
    }
}

void pnl_fuzz(struct pnl_campaign *campaign, struct pnl_report *report)
{
    struct fuzzer fuzzer = {campaign, report, pnl_rig_create(&campaign->options, report->is_strict),
                            .start_us = pnl_monotonic_us()};
    pnl_buffer_add(&report->settings, &campaign->options.settings, sizeof(struct pnl_settings));
    if (!fuzzer.rig) {
        report->arena.failed = true;
        return;
    }
    /* Every sequence would be made for the test project, so there is nothing to do without it. */
    struct pnl_error absence;
    if (pnl_test_project_is_absent(fuzzer.rig->session, &fuzzer.rig->stop, &absence) &&
        !pnl_rig_is_halted(fuzzer.rig)) {
        fuzzer.rig->stop = absence;
        report->lacks_test_project = true;
    }
    if (!pnl_rig_is_halted(fuzzer.rig) &&
        (fuzzer.dry_run = pnl_dry_run_create(fuzzer.rig, campaign->seed, &fuzzer.rig->stop))) {
        if (*fuzzer.rig->note.text && campaign->note) {
            campaign->note(campaign->context, fuzzer.rig->note.text);
        }
        run_sequences(&fuzzer);
    }
    pnl_rig_restore(fuzzer.rig, report);
    if (campaign->tally.findings == 0) {
        report_no_finding(&fuzzer);
    }
    report->stop = fuzzer.rig->stop;
    report->duration_us = pnl_monotonic_us() - fuzzer.start_us;
    report->was_interrupted = pnl_session_is_interrupted(fuzzer.rig->session);
    if (report->was_interrupted) {
        pnl_error_set(&report->stop, "interrupted");
    }
    pnl_dry_run_destroy(fuzzer.dry_run);
    pnl_rig_destroy(fuzzer.rig);
    pnl_sequence_free(&fuzzer.sequence);
    pnl_sequence_free(&fuzzer.history);
    pnl_buffer_free(&fuzzer.results);
    pnl_buffer_free(&fuzzer.kept);
}
