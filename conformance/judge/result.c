#include "conformance/judge/result.h"

#include "conformance/judge/judge.h"
#include "conformance/notation/print.h"

#include <string.h>

enum { FINDING_LIMIT = 20, TRANSCRIPT_LIMIT = 256 << 10 };

const char *const pnl_image_endings[PNL_IMAGE_KINDS] = {"-expected.png", "-actual.png",
                                                        "-difference.png"};

const char *pnl_answer_name(enum pnl_answer answer)
{
    static const char *const names[] = {"yes", "no", "none"};
    return names[answer];
}

const char *pnl_verdict_name(enum pnl_verdict verdict)
{
    static const char *const names[PNL_VERDICT_COUNT] = {"pass", "fail",  "quirk", "unverified",
                                                         "skip", "xfail", "xpass"};
    return names[verdict];
}

const char *pnl_finding_kind_name(enum pnl_finding_kind kind)
{
    static const char *const names[] = {"wrong", "missing", "late", "lost", "misuse", "unrestored"};
    return names[kind];
}

size_t pnl_finding_count(const struct pnl_result *result)
{
    return PNL_BUFFER_COUNT(&result->findings, struct pnl_stored_finding);
}

const struct pnl_stored_finding *pnl_finding_at(const struct pnl_result *result, size_t index)
{
    return (const struct pnl_stored_finding *)result->findings.data + index;
}

static const char *copy_text(struct pnl_arena *arena, const char *text)
{
    const char *copy = text && *text ? pnl_arena_text(arena, text) : NULL;
    return copy ? copy : "";
}

void pnl_result_add_finding(struct pnl_result *result, struct pnl_arena *arena,
                            struct pnl_stored_finding finding)
{
    /*
     * A finding against the panel is no stronger than the evidence for its case or for the commands
     * sent. The case's evidence does not apply to a lost panel, which no case excuses.
     */
    enum pnl_evidence best =
        finding.kind != PNL_LOST && result->test->evidence > result->evidence_limit
            ? result->test->evidence
            : result->evidence_limit;
    if (finding.rule.binds == PNL_PANEL && finding.rule.evidence < best) {
        finding.rule.evidence = best;
    }
    size_t alike = 0;
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        /* Weaker findings of a rule do not count, so that they cannot crowd out one that fails. */
        const struct pnl_rule *earlier = &pnl_finding_at(result, i)->rule;
        alike +=
            strcmp(earlier->id, finding.rule.id) == 0 && earlier->evidence <= finding.rule.evidence;
    }
    if (alike >= result->finding_limit && finding.kind != PNL_UNRESTORED) {
        result->findings_dropped++;
        return;
    }
    finding.images = copy_text(arena, finding.images);
    finding.text = copy_text(arena, finding.text);
    finding.field = copy_text(arena, finding.field);
    finding.expected = copy_text(arena, finding.expected);
    finding.actual = copy_text(arena, finding.actual);
    arena->failed |= !pnl_buffer_add(&result->findings, &finding, sizeof finding);
}

static enum pnl_finding_kind kind_of(const struct pnl_finding *finding)
{
    if (finding->rule->binds == PNL_HOST) {
        return PNL_MISUSE;
    }
    if (finding->rule == &pnl_late_rule) {
        return PNL_LATE;
    }
    /* A finding against the panel can point at a request only if nothing answered it. */
    return finding->message->sender == PNL_HOST ? PNL_MISSING : PNL_WRONG;
}

void pnl_result_add_oracle_finding(struct pnl_result *result, struct pnl_arena *arena,
                                   const struct pnl_finding *finding, unsigned line)
{
    struct pnl_buffer field = {0};
    struct pnl_buffer bytes = {0};
    pnl_print_field_at(&field, result->test->protocol->codec, finding->message, finding->offset);
    pnl_buffer_hex(&bytes, finding->message->bytes, finding->message->length);
    struct pnl_stored_finding stored = {
        .kind = kind_of(finding),
        .rule = *finding->rule,
        .line = line,
        .time_us = finding->time_us,
        .text = finding->text,
        .field = field.data,
        .actual = kind_of(finding) == PNL_MISSING ? NULL : bytes.data,
        .offset = finding->offset,
    };
    pnl_result_add_finding(result, arena, stored);
    pnl_buffer_free(&field);
    pnl_buffer_free(&bytes);
}

enum pnl_verdict pnl_result_verdict_for(const struct pnl_result *result, enum pnl_side side)
{
    enum pnl_verdict verdict = PNL_PASS;
    for (size_t i = 0; i < pnl_finding_count(result) && verdict != PNL_FAILED; i++) {
        const struct pnl_rule *rule = &pnl_finding_at(result, i)->rule;
        if (rule->binds == side) {
            verdict = rule->evidence == PNL_DOCUMENTED ? PNL_FAILED : PNL_QUIRK;
        }
    }
    return verdict;
}

static int importance(const struct pnl_stored_finding *finding)
{
    return 8 * (finding->rule.binds == PNL_PANEL) + 4 * (finding->kind == PNL_LOST) +
           2 * (finding->rule.evidence == PNL_DOCUMENTED) + (*finding->rule.id == '\0');
}

const struct pnl_stored_finding *pnl_result_headline(const struct pnl_result *result)
{
    const struct pnl_stored_finding *best = NULL;
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        const struct pnl_stored_finding *finding = pnl_finding_at(result, i);
        best = !best || importance(finding) > importance(best) ? finding : best;
    }
    return best;
}

bool pnl_result_is_lost(const struct pnl_result *result)
{
    const struct pnl_stored_finding *headline = pnl_result_headline(result);
    return headline && headline->kind == PNL_LOST;
}

size_t pnl_divergence_count(const struct pnl_result *result)
{
    return PNL_BUFFER_COUNT(&result->divergences, struct pnl_divergence);
}

const struct pnl_divergence *pnl_divergence_at(const struct pnl_result *result, size_t index)
{
    return (const struct pnl_divergence *)result->divergences.data + index;
}

void pnl_result_init(struct pnl_result *result, const struct pnl_case *test, int64_t now_us)
{
    *result = (struct pnl_result){.test = test,
                                  .reason = "",
                                  .finding_limit = FINDING_LIMIT,
                                  .transcript.limit = TRANSCRIPT_LIMIT,
                                  .start_us = now_us};
}

void pnl_result_free(struct pnl_result *result)
{
    pnl_buffer_free(&result->findings);
    pnl_buffer_free(&result->answers);
    pnl_buffer_free(&result->divergences);
    pnl_transcript_free(&result->transcript);
}

void pnl_report_add(struct pnl_report *report, struct pnl_result *result)
{
    report->arena.failed |= pnl_transcript_failed(&result->transcript);
    if (!pnl_buffer_add(&report->results, result, sizeof *result)) {
        pnl_result_free(result);
    }
}

void pnl_report_conclude(struct pnl_report *report, struct pnl_result *result,
                         const struct pnl_settings *settings, int64_t now_us)
{
    result->verdict = pnl_result_verdict_for(result, PNL_HOST);
    result->duration_us = now_us - result->start_us;
    report->duration_us = result->duration_us;
    pnl_buffer_add(&report->settings, settings, sizeof *settings);
    pnl_report_add(report, result);
}

size_t pnl_report_count(const struct pnl_report *report)
{
    return PNL_BUFFER_COUNT(&report->results, struct pnl_result);
}

const struct pnl_result *pnl_report_result(const struct pnl_report *report, size_t index)
{
    return (const struct pnl_result *)report->results.data + index;
}

size_t pnl_report_tally(const struct pnl_report *report, enum pnl_verdict verdict)
{
    size_t tally = 0;
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        tally += pnl_report_result(report, i)->verdict == verdict;
    }
    return tally;
}

const struct pnl_settings *pnl_report_settings(const struct pnl_report *report,
                                               const struct pnl_protocol *protocol)
{
    const struct pnl_settings *settings = report->settings.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&report->settings, *settings); i++) {
        if (settings[i].protocol == protocol) {
            return &settings[i];
        }
    }
    return NULL;
}

size_t pnl_report_diverging(const struct pnl_report *report)
{
    size_t count = 0;
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        count += pnl_divergence_count(pnl_report_result(report, i)) > 0;
    }
    return count;
}

bool pnl_report_objects_to_verdict(const struct pnl_report *report, const struct pnl_result *result)
{
    return result->verdict == PNL_FAILED || result->verdict == PNL_XPASS ||
           (result->verdict == PNL_QUIRK && report->is_strict && !result->is_accepted);
}

bool pnl_report_objects_to(const struct pnl_report *report, const struct pnl_result *result)
{
    return pnl_report_objects_to_verdict(report, result) || pnl_divergence_count(result) > 0;
}

size_t pnl_report_objections(const struct pnl_report *report)
{
    size_t count = 0;
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        count += pnl_report_objects_to(report, pnl_report_result(report, i));
    }
    return count;
}

bool pnl_report_is_simulated(const struct pnl_report *report)
{
    /* A report with no command line is of a file, which might itself be named "oracle". */
    return report->was_simulated || (report->command && (strcmp(report->target, "oracle") == 0 ||
                                                         strcmp(report->target, "simulated") == 0));
}

bool pnl_report_is_complete(const struct pnl_report *report)
{
    return report->stop.text[0] == '\0';
}

bool pnl_report_had_memory(const struct pnl_report *report)
{
    return !report->arena.failed && !report->results.failed && !report->settings.failed;
}

void pnl_report_free(struct pnl_report *report)
{
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        pnl_result_free((struct pnl_result *)report->results.data + i);
    }
    pnl_buffer_free(&report->results);
    pnl_buffer_free(&report->settings);
    pnl_arena_free(&report->arena);
}
