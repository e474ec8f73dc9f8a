#include "reports/json_reader.h"

#include "characterise/diff/case_index.h"
#include "reports/json_members.h"
#include "reports/reports.h"
#include "support/text.h"

/* Times are limited to three years, so that no sum of them can overflow. */
#define LONGEST_US INT64_C(100000000000000)

enum { MOST_FINDINGS = 10000, MOST_NAMES = 8 };

typedef const struct pnl_json_node *node;

static const char *text_of(node object, const char *key)
{
    return pnl_json_text(pnl_json_member(object, key));
}

static int64_t time_of(node object, const char *key)
{
    return pnl_json_integer(pnl_json_member(object, key), -LONGEST_US, LONGEST_US);
}

static uint32_t count_of(node object, const char *key)
{
    int64_t count = pnl_json_integer(pnl_json_member(object, key), 0, INT64_MAX);
    return (uint32_t)pnl_earlier(count, UINT32_MAX);
}

static bool flag_of(node object, const char *key)
{
    return pnl_json_boolean(pnl_json_member(object, key));
}

static enum pnl_side side_of(node object, const char *key)
{
    const char *names[] = {pnl_side_name(PNL_HOST), pnl_side_name(PNL_PANEL), NULL};
    return (enum pnl_side)pnl_json_choice(pnl_json_required(object, key), names);
}

static enum pnl_evidence evidence_of(node object)
{
    const char *names[] = {pnl_evidence_name(PNL_DOCUMENTED), pnl_evidence_name(PNL_RELATED),
                           pnl_evidence_name(PNL_ASSUMED), NULL};
    return (enum pnl_evidence)pnl_json_choice(pnl_json_member(object, "evidence"), names);
}

static const char *hex_of(node object, const char *key)
{
    struct pnl_json_node member = pnl_json_member(object, key);
    return *pnl_json_hex(member, true) ? pnl_json_text(member) : "";
}

static const struct pnl_protocol *protocol_of(node object, const char *key)
{
    struct pnl_json_node name = pnl_json_required(object, key);
    struct pnl_error error;
    const struct pnl_protocol *protocol = pnl_protocol_find(pnl_json_text(name), &error);
    if (!protocol) {
        pnl_json_refuse(&name, "%s", error.text);
    }
    return protocol;
}

static void read_protocol(struct pnl_report *report, node object)
{
    const struct pnl_protocol *protocol = protocol_of(object, "name");
    struct pnl_json_node values = pnl_json_member(object, "settings");
    struct pnl_json_node scale = pnl_json_member(object, "time_scale");
    struct pnl_settings settings;
    if (!protocol || pnl_report_settings(report, protocol)) {
        pnl_json_refuse(object, "names a protocol for the second time");
        return;
    }
    pnl_settings_init(&settings, protocol);
    int64_t baud = pnl_json_integer(pnl_json_member(object, "baud"), 1, UINT32_MAX);
    settings.baud = baud > 0 ? (uint32_t)baud : settings.baud;
    settings.time_scale = scale.value ? json_number_value(scale.value) : 1;
    if (settings.time_scale < 0.01 || settings.time_scale > 1000) {
        pnl_json_refuse(&scale, "must be a number from 0.01 to 1000");
    }
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(protocol, i);
        struct pnl_json_node value = pnl_json_member(&values, setting->name);
        struct pnl_error error;
        if (value.value &&
            !pnl_setting_parse(setting, pnl_json_text(value), &settings.values[i], &error)) {
            pnl_json_refuse(&value, "%s", error.text);
        }
    }
    pnl_buffer_add(&report->settings, &settings, sizeof settings);
}

/* Accepts only names that a run could have written, so that a result cannot ask for other files. */
static const char *read_images(node finding)
{
    struct pnl_json_node paths = pnl_json_member(finding, "images");
    if (pnl_json_length(&paths) == 0) {
        return "";
    }
    const char *first = pnl_json_text(pnl_json_item(&paths, 0));
    size_t start = strlen(first) - strlen(pnl_image_endings[0]);
    if (start > strlen(first) || strcmp(first + start, pnl_image_endings[0]) != 0) {
        pnl_json_refuse(&paths, "the first must end in %s", pnl_image_endings[0]);
        return "";
    }
    const char *copy = pnl_arena_copy(finding->reading->arena, first, start);
    return copy ? copy : "";
}

static void read_finding(struct pnl_result *result, node object)
{
    const char *kinds[MOST_NAMES] = {0};
    for (enum pnl_finding_kind kind = PNL_WRONG; kind <= PNL_UNRESTORED; kind++) {
        kinds[kind] = pnl_finding_kind_name(kind);
    }
    struct pnl_stored_finding finding = {
        .kind = (enum pnl_finding_kind)pnl_json_choice(pnl_json_required(object, "kind"), kinds)};
    finding.rule.id = text_of(object, "rule");
    finding.rule.binds = side_of(object, "side");
    finding.rule.evidence = evidence_of(object);
    finding.rule.section = text_of(object, "section");
    finding.rule.text = text_of(object, "says");
    finding.line = count_of(object, "line");
    finding.time_us = time_of(object, "time_us");
    finding.text = text_of(object, "message");
    finding.field = text_of(object, "field");
    finding.expected = hex_of(object, "expected");
    finding.actual = hex_of(object, "actual");
    finding.offset =
        pnl_json_member(object, "offset").value ? count_of(object, "offset") : PNL_NO_OFFSET;
    finding.images = read_images(object);
    pnl_buffer_add(&result->findings, &finding, sizeof finding);
    if (pnl_finding_count(result) > MOST_FINDINGS) {
        pnl_json_refuse(object, "a case can have at most %d findings", MOST_FINDINGS);
    }
}

static void read_event(struct pnl_result *result, node object)
{
    struct pnl_buffer bytes = {0};
    enum pnl_side sender = side_of(object, "from");
    const char *hex = pnl_json_hex(pnl_json_required(object, "bytes"), false);
    for (size_t i = 0, length = strlen(hex); i < length; i += 3) {
        uint8_t byte = (uint8_t)(16 * pnl_hex_digit(hex[i]) + pnl_hex_digit(hex[i + 1]));
        pnl_buffer_add(&bytes, &byte, 1);
    }
    pnl_transcript_add(&result->transcript, sender, time_of(object, "time_us"), bytes.data,
                       bytes.length);
    result->transcript.bytes.failed |= bytes.failed;
    pnl_buffer_free(&bytes);
}

static void read_answer(struct pnl_result *result, node object)
{
    const char *names[] = {pnl_answer_name(PNL_ANSWER_YES), pnl_answer_name(PNL_ANSWER_NO),
                           pnl_answer_name(PNL_ANSWER_NONE), NULL};
    struct pnl_exchange exchange = {.line = count_of(object, "line")};
    exchange.prompt = text_of(object, "prompt");
    exchange.answer = (enum pnl_answer)pnl_json_choice(pnl_json_required(object, "answer"), names);
    pnl_buffer_add(&result->answers, &exchange, sizeof exchange);
}

static void read_divergence(struct pnl_result *result, node object)
{
    struct pnl_divergence divergence = {.subject = text_of(object, "subject")};
    divergence.field = text_of(object, "field");
    for (size_t i = 0; i < 2; i++) {
        struct pnl_json_node side = pnl_json_required(object, pnl_pair_names[i]);
        divergence.texts[i] = text_of(&side, "text");
        divergence.bytes[i] = hex_of(&side, "bytes");
    }
    pnl_buffer_add(&result->divergences, &divergence, sizeof divergence);
}

static void read_each(struct pnl_result *result, node object, const char *key,
                      void (*read)(struct pnl_result *, node))
{
    struct pnl_json_node array = pnl_json_member(object, key);
    for (size_t i = 0; i < pnl_json_length(&array); i++) {
        struct pnl_json_node item = pnl_json_item(&array, i);
        read(result, &item);
    }
}

static const struct pnl_case *read_test(struct pnl_report *report, node object)
{
    struct pnl_case test = {.protocol = protocol_of(object, "protocol")};
    struct pnl_json_node id = pnl_json_required(object, "id");
    test.id = pnl_json_text(id);
    test.file = text_of(object, "file");
    test.line = count_of(object, "line");
    test.section = text_of(object, "section");
    test.says = text_of(object, "says");
    test.evidence = evidence_of(object);
    if (!pnl_is_case_id(test.id)) {
        pnl_json_refuse(&id, "'%.60s' is no case id", test.id);
    }
    if (!pnl_report_settings(report, test.protocol)) {
        pnl_json_refuse(object, "its protocol is not among \"protocols\"");
    }
    return object->reading->has_failed ? NULL : pnl_arena_copy(&report->arena, &test, sizeof test);
}

static void read_case(struct pnl_report *report, node object)
{
    const struct pnl_case *test = read_test(report, object);
    const char *verdicts[PNL_VERDICT_COUNT + 1] = {0};
    struct pnl_result result;
    if (!test) {
        return;
    }
    for (enum pnl_verdict verdict = PNL_PASS; verdict < PNL_VERDICT_COUNT; verdict++) {
        verdicts[verdict] = pnl_verdict_name(verdict);
    }
    pnl_result_init(&result, test, 0);
    result.verdict =
        (enum pnl_verdict)pnl_json_choice(pnl_json_required(object, "verdict"), verdicts);
    result.reason = text_of(object, "reason");
    result.is_accepted = flag_of(object, "accepted");
    result.duration_us = time_of(object, "duration_us");
    result.waited_us = time_of(object, "waited_us");
    result.uploads = count_of(object, "uploads");
    result.findings_dropped = count_of(object, "findings_dropped");
    result.transcript.dropped = count_of(object, "transcript_bytes_dropped");
    struct pnl_json_node fences = pnl_json_member(object, "runner_fences");
    for (size_t i = 0; i < PNL_COUNT(result.ignores_fence) && i < pnl_json_length(&fences); i++) {
        result.ignores_fence[i] = pnl_json_boolean(pnl_json_item(&fences, i));
    }
    read_each(&result, object, "operator", read_answer);
    read_each(&result, object, "findings", read_finding);
    read_each(&result, object, "differences", read_divergence);
    read_each(&result, object, "transcript", read_event);
    report->arena.failed |=
        result.answers.failed || result.findings.failed || result.divergences.failed;
    pnl_report_add(report, &result);
}

static void read_report(struct pnl_report *report, node object)
{
    object->reading->arena = &report->arena;
    if (strcmp(text_of(object, "format"), "panelcheck-result") != 0) {
        pnl_json_refuse(object, "it is JSON, but \"format\" is not \"panelcheck-result\"");
    }
    struct pnl_json_node version = pnl_json_required(object, "version");
    int64_t number = pnl_json_integer(version, 1, INT32_MAX);
    if (number > PNL_RESULT_VERSION) {
        pnl_json_refuse(&version, "this panelcheck reads version %d, not %d", PNL_RESULT_VERSION,
                        (int)number);
    }
    report->target = text_of(object, "target");
    report->is_strict = flag_of(object, "strict");
    report->was_simulated = flag_of(object, "simulated");
    report->duration_us = time_of(object, "duration_us");
    const char *stop = text_of(object, "stopped");
    if (!pnl_json_boolean(pnl_json_required(object, "complete"))) {
        pnl_error_set(&report->stop, "%s", *stop ? stop : "no reason is given");
    }
    struct pnl_json_node protocols = pnl_json_required(object, "protocols");
    for (size_t i = 0; i < pnl_json_length(&protocols); i++) {
        struct pnl_json_node item = pnl_json_item(&protocols, i);
        read_protocol(report, &item);
    }
    struct pnl_json_node cases = pnl_json_required(object, "cases");
    for (size_t i = 0; i < pnl_json_length(&cases); i++) {
        struct pnl_json_node item = pnl_json_item(&cases, i);
        read_case(report, &item);
    }
    struct pnl_buffer index = pnl_index_cases(report);
    const struct pnl_result *duplicate = pnl_index_duplicate(&index);
    if (index.failed || !pnl_report_had_memory(report)) {
        pnl_json_refuse(object, "out of memory");
    } else if (duplicate) {
        pnl_json_refuse(&cases, "%s is there twice", duplicate->test->id);
    }
    pnl_buffer_free(&index);
}

bool pnl_saved_result_parse(struct pnl_saved_result *saved, const char *name, const char *text,
                            struct pnl_error *error)
{
    json_error_t cause;
    struct pnl_json_reading reading = {.error = error};
    struct pnl_json_node root = {&reading, json_loads(text, JSON_REJECT_DUPLICATES, &cause), ""};
    if (!root.value) {
        return PNL_FAIL(error, "%.400s:%d: damaged JSON: %s", name, cause.line, cause.text);
    }
    read_report(&saved->report, &root);
    struct pnl_json_node reference = pnl_json_member(&root, "reference");
    if (reference.value) {
        read_report(&saved->reference, &reference);
        saved->report.reference = &saved->reference;
    }
    json_decref(root.value);
    if (reading.has_failed) {
        pnl_error_prefix(error, "%.400s: ", name);
    }
    return !reading.has_failed;
}

void pnl_saved_result_free(struct pnl_saved_result *saved)
{
    pnl_report_free(&saved->report);
    pnl_report_free(&saved->reference);
}
