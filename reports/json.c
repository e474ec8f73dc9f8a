/*
 * This file writes the JSON report. jansson's pack functions return NULL if any part is NULL, so
 * one check at the end covers them all.
 */
#include "reports/reports.h"

#include "characterise/diff/conversation.h"
#include "reports/json_reader.h"
#include "support/text.h"

#include <jansson.h>

static json_t *take_text(struct pnl_buffer *text)
{
    json_t *string = text->failed ? NULL : json_string(pnl_buffer_text(text));
    pnl_buffer_free(text);
    return string;
}

/* A file name need not be UTF-8, and JSON must be. */
static json_t *text_or_null(const char *text)
{
    struct pnl_buffer printable = {0};
    if (*text == '\0') {
        return json_null();
    }
    pnl_add_printable(&printable, text);
    return take_text(&printable);
}

static json_t *appended(json_t *array, json_t *item)
{
    if (json_array_append_new(array, item) == 0) {
        return array;
    }
    json_decref(array);
    return NULL;
}

static json_t *with_member(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) == 0) {
        return object;
    }
    json_decref(object);
    return NULL;
}

static json_t *line_or_null(unsigned line)
{
    return line > 0 ? json_integer(line) : json_null();
}

static json_t *images_json(const struct pnl_stored_finding *finding)
{
    json_t *paths = *finding->images ? json_array() : json_null();
    for (size_t i = 0; i < PNL_IMAGE_KINDS && *finding->images; i++) {
        struct pnl_buffer path = {0};
        pnl_add_printable(&path, finding->images);
        pnl_buffer_printf(&path, "%s", pnl_image_endings[i]);
        paths = appended(paths, take_text(&path));
    }
    return paths;
}

static json_t *answers_json(const struct pnl_result *result)
{
    const struct pnl_exchange *exchanges = result->answers.data;
    json_t *answers = json_array();
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&result->answers, struct pnl_exchange); i++) {
        answers = appended(answers, json_pack("{so so ss}", "line", line_or_null(exchanges[i].line),
                                              "prompt", text_or_null(exchanges[i].prompt), "answer",
                                              pnl_answer_name(exchanges[i].answer)));
    }
    return answers;
}

static json_t *finding_json(const struct pnl_result *result,
                            const struct pnl_stored_finding *finding)
{
    const struct pnl_rule *rule = &finding->rule;
    bool has_offset = finding->offset != PNL_NO_OFFSET && *finding->actual;
    return json_pack("{ss ss so ss so so so sI so so so so so so}", "kind",
                     pnl_finding_kind_name(finding->kind), "side", pnl_side_name(rule->binds),
                     "rule", text_or_null(rule->id), "evidence", pnl_evidence_name(rule->evidence),
                     "section", text_or_null(rule->section), "says", text_or_null(rule->text),
                     "line", line_or_null(finding->line), "time_us",
                     (json_int_t)pnl_later(finding->time_us - result->start_us, 0), "message",
                     text_or_null(finding->text), "field", text_or_null(finding->field), "expected",
                     text_or_null(finding->expected), "actual", text_or_null(finding->actual),
                     "offset", has_offset ? json_integer((json_int_t)finding->offset) : json_null(),
                     "images", images_json(finding));
}

static json_t *transcript_json(const struct pnl_result *result)
{
    json_t *events = json_array();
    for (size_t i = 0; i < pnl_transcript_count(&result->transcript); i++) {
        const struct pnl_event *event = pnl_transcript_event(&result->transcript, i);
        struct pnl_buffer hex = {0};
        pnl_buffer_hex(&hex, pnl_transcript_bytes(&result->transcript, event), event->length);
        events =
            appended(events, json_pack("{sI ss so}", "time_us",
                                       (json_int_t)(event->time_us - result->start_us), "from",
                                       pnl_side_name(event->sender), "bytes", take_text(&hex)));
    }
    return events;
}

static json_t *divergences_json(const struct pnl_result *result)
{
    json_t *divergences = json_array();
    for (size_t i = 0; i < pnl_divergence_count(result); i++) {
        const struct pnl_divergence *divergence = pnl_divergence_at(result, i);
        json_t *object = json_pack("{so so}", "subject", text_or_null(divergence->subject), "field",
                                   text_or_null(divergence->field));
        for (size_t side = 0; side < 2; side++) {
            object = with_member(object, pnl_pair_names[side],
                                 json_pack("{so so}", "text", text_or_null(divergence->texts[side]),
                                           "bytes", text_or_null(divergence->bytes[side])));
        }
        divergences = appended(divergences, object);
    }
    return divergences;
}

static json_t *fences_json(const struct pnl_result *result)
{
    return pnl_transcript_count(&result->transcript) == 0
               ? json_null()
               : json_pack("[bb]", pnl_result_ignores_fence(result, 0),
                           pnl_result_ignores_fence(result, 1));
}

static json_t *case_json(const struct pnl_result *result)
{
    const struct pnl_case *test = result->test;
    json_t *findings = json_array();
    for (size_t i = 0; i < pnl_finding_count(result); i++) {
        findings = appended(findings, finding_json(result, pnl_finding_at(result, i)));
    }
    json_t *object =
        json_pack("{ss ss so so so so ss ss so}", "protocol", test->protocol->name, "id", test->id,
                  "file", text_or_null(test->file), "line", line_or_null(test->line), "section",
                  text_or_null(test->section), "says", text_or_null(test->says), "evidence",
                  pnl_evidence_name(test->evidence), "verdict", pnl_verdict_name(result->verdict),
                  "reason", text_or_null(result->reason));
    object = with_member(object, "accepted", json_boolean(result->is_accepted));
    object = with_member(object, "duration_us", json_integer(result->duration_us));
    object = with_member(object, "waited_us", json_integer(result->waited_us));
    object = with_member(object, "uploads", json_integer((json_int_t)result->uploads));
    object = with_member(object, "operator", answers_json(result));
    object = with_member(object, "findings", findings);
    object =
        with_member(object, "findings_dropped", json_integer((json_int_t)result->findings_dropped));
    object = with_member(object, "differences", divergences_json(result));
    object = with_member(object, "runner_fences", fences_json(result));
    object = with_member(object, "transcript", transcript_json(result));
    return with_member(object, "transcript_bytes_dropped",
                       json_integer((json_int_t)result->transcript.dropped));
}

static json_t *protocol_json(const struct pnl_settings *settings)
{
    const struct pnl_protocol *protocol = settings->protocol;
    json_t *values = json_object();
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        struct pnl_buffer value = {0};
        pnl_setting_print(&value, pnl_setting_at(protocol, i), settings->values[i]);
        values = with_member(values, pnl_setting_at(protocol, i)->name, take_text(&value));
    }
    return json_pack("{ss ss sI sf so}", "name", protocol->name, "manual", protocol->manual, "baud",
                     (json_int_t)settings->baud, "time_scale", settings->time_scale, "settings",
                     values);
}

static int add_chunk(const char *bytes, size_t length, void *out)
{
    return pnl_buffer_add(out, bytes, length) ? 0 : -1;
}

static json_t *report_json(const struct pnl_report *report)
{
    json_t *protocols = json_array();
    json_t *summary = json_object();
    json_t *cases = json_array();
    const struct pnl_settings *settings = report->settings.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&report->settings, struct pnl_settings); i++) {
        protocols = appended(protocols, protocol_json(&settings[i]));
    }
    for (enum pnl_verdict verdict = PNL_PASS; verdict < PNL_VERDICT_COUNT; verdict++) {
        summary = with_member(summary, pnl_verdict_name(verdict),
                              json_integer((json_int_t)pnl_report_tally(report, verdict)));
    }
    for (size_t i = 0; i < pnl_report_count(report); i++) {
        cases = appended(cases, case_json(pnl_report_result(report, i)));
    }
    json_t *root = json_pack(
        "{ss si ss so sb sb so sI so so so}", "format", "panelcheck-result", "version",
        PNL_RESULT_VERSION, "panelcheck", PNL_VERSION, "target", text_or_null(report->target),
        "strict", report->is_strict, "complete", pnl_report_is_complete(report), "stopped",
        text_or_null(report->stop.text), "duration_us", (json_int_t)report->duration_us,
        "protocols", protocols, "summary", summary, "cases", cases);
    return with_member(root, "simulated", json_boolean(pnl_report_is_simulated(report)));
}

void pnl_write_json(struct pnl_buffer *out, const struct pnl_report *report)
{
    json_t *root = with_member(report_json(report), "reference",
                               report->reference ? report_json(report->reference) : json_null());
    if (!root || json_dump_callback(root, add_chunk, out, JSON_INDENT(1)) != 0) {
        out->failed = true;
    }
    pnl_buffer_add(out, "\n", 1);
    json_decref(root);
}
