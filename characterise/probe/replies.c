/* These experiments are cases, so the runner guards them, judges them and restores the panel. */
#include "characterise/probe/prober.h"

#include "conformance/notation/print.h"
#include "support/text.h"

/* Whether every step was carried out. The judge's findings about the replies do not matter here. */
static bool went_through(const struct pnl_experiment *experiment, const struct pnl_result *result)
{
    const struct pnl_stored_finding *own = pnl_finding_under(result, "");
    if (pnl_result_is_lost(result)) {
        PNL_READ(experiment, STRANGE, "the panel stops answering");
    } else if (own) {
        PNL_READ(experiment, NOTHING, "cannot be had: on the way to it, %s", own->text);
    } else if (result->verdict == PNL_SKIP || *pnl_session_log(experiment->session).unmet) {
        PNL_READ(experiment, NOTHING, "cannot be had: the panel is not in a state to show it");
    } else {
        return true;
    }
    return false;
}

static bool run(const struct pnl_experiment *experiment, const struct pnl_case *test,
                struct pnl_result *result)
{
    *result = (struct pnl_result){0};
    if (!pnl_may_run(experiment, test)) {
        return false;
    }
    pnl_prober_run(experiment->prober, test, result);
    pnl_buffer_clear(&experiment->reading->evidence);
    pnl_note_transcript(&experiment->reading->evidence, &result->transcript);
    return went_through(experiment, result);
}

static bool is_what_came(struct pnl_session *session, const struct pnl_template *template)
{
    struct pnl_pattern pattern;
    struct pnl_difference difference;
    struct pnl_error ignored;
    const struct pnl_buffer *came = pnl_session_log(session).answer_bytes;
    struct pnl_bindings bindings = *pnl_session_log(session).bindings;
    return came->length > 0 &&
           pnl_pattern_make(&pattern, template, pnl_session_protocol(session)->codec,
                            pnl_judge_link_settings(pnl_session_judge(session)), PNL_PANEL,
                            &bindings, &ignored) &&
           pnl_pattern_match(&pattern, came->data, came->length, &bindings, &difference) ==
               PNL_MATCH &&
           (template->is_open_ended || pattern.length == came->length);
}

/* Returns the value of the first known answer that matches what came, or NULL. */
static const char *known_answer(const struct pnl_experiment *experiment,
                                const struct pnl_case *test)
{
    const struct pnl_question *question = experiment->question;
    const struct pnl_step *condition = test->steps + test->step_count;
    for (size_t i = 0; i < question->answer_count; i++) {
        if (strcmp(question->answers[i].condition, "nothing") == 0
                ? pnl_session_log(experiment->session).answer_bytes->length == 0
                : is_what_came(experiment->session, condition++->message)) {
            return question->answers[i].value;
        }
    }
    return NULL;
}

static void read_what_came(const struct pnl_experiment *experiment)
{
    const struct pnl_session *session = experiment->session;
    const struct pnl_message *first = pnl_session_log(session).first_answer;
    struct pnl_buffer text = {0};
    if (pnl_session_log(session).answer_bytes->length == 0) {
        pnl_buffer_add_text(&text, "no reply");
    } else if (first->damage == PNL_INTACT &&
               first->length == pnl_session_log(session).answer_bytes->length) {
        pnl_print_message(&text, pnl_session_protocol(session)->codec, first);
    } else {
        pnl_buffer_hex(&text, pnl_session_log(session).answer_bytes->data,
                       pnl_session_log(session).answer_bytes->length);
    }
    PNL_READ(experiment, STRANGE, "%s", pnl_buffer_text(&text));
    pnl_buffer_free(&text);
}

/*
 * Joins the items of the named field into one number, high item first. If `name` is a number, it is
 * the offset of a byte in the reply.
 */
static bool take_field(const struct pnl_session *session, const char *name, uint32_t *value)
{
    const struct pnl_message *reply = pnl_session_log(session).first_answer;
    uint32_t place = 0;
    if (pnl_parse_number(name, &place) && place < pnl_session_log(session).answer_bytes->length) {
        *value = ((const uint8_t *)pnl_session_log(session).answer_bytes->data)[place];
        return true;
    }
    for (size_t i = 0; reply->damage == PNL_INTACT && i < pnl_command_field_count(reply->command);
         i++) {
        const struct pnl_field *field = &reply->command->fields[i];
        if (strcmp(field->name, name) == 0) {
            *value = 0;
            for (size_t item = 0;
                 item < (pnl_field_has_items(field) ? pnl_message_items(reply, i) : 1); item++) {
                *value = (uint32_t)((uint64_t)*value << 8 * field->width) |
                         pnl_message_value(reply, i, item);
            }
            return true;
        }
    }
    return false;
}

/*
 * Sets the reading from the answer. The answer "read" takes a number from the reply, as "by reply
 * FIELD [UNIT]" says.
 */
static void read_answer(const struct pnl_experiment *experiment, const char *answer)
{
    const struct pnl_words *method = &experiment->question->method;
    const struct pnl_protocol *protocol = pnl_session_protocol(experiment->session);
    uint32_t value = 0;
    uint32_t unit = 1;
    size_t index = 0;
    struct pnl_error ignored;
    if (answer && strcmp(answer, "read") != 0) {
        PNL_READ(experiment, VALUE, "%s", answer);
    } else if (answer && method->count > 1 &&
               take_field(experiment->session, method->list[1], &value) &&
               (method->count == 2 || pnl_parse_number(method->list[2], &unit)) &&
               pnl_setting_find(protocol, experiment->question->key, &index, &ignored)) {
        struct pnl_buffer text = {0};
        pnl_setting_print(&text, pnl_setting_at(protocol, index), value / unit);
        PNL_READ(experiment, VALUE, "%s", pnl_buffer_text(&text));
        pnl_buffer_free(&text);
    } else {
        read_what_came(experiment);
    }
}

void pnl_by_reply(const struct pnl_experiment *experiment)
{
    struct pnl_result result;
    if (run(experiment, experiment->test, &result)) {
        read_answer(experiment, known_answer(experiment, experiment->test));
    }
    pnl_result_free(&result);
}

/* Runs the question with `n` for {n}. Returns false if the experiment could not be carried out. */
static bool try_number(const struct pnl_experiment *experiment, uint32_t n, bool *holds,
                       struct pnl_buffer *evidence)
{
    struct pnl_session *session = experiment->session;
    struct pnl_suite suite = {0};
    struct pnl_result result = {0};
    const struct pnl_case *test =
        pnl_question_case(experiment->question, n, pnl_session_protocol(session), &suite,
                          &pnl_session_report(session)->stop);
    bool is_told = test && run(experiment, test, &result);
    *holds = is_told && known_answer(experiment, test);
    if (is_told) {
        pnl_buffer_clear(&evidence[*holds]);
        pnl_note_transcript(&evidence[*holds], &result.transcript);
    }
    pnl_result_free(&result);
    pnl_suite_free(&suite);
    return is_told;
}

/* "by largest LEAST MOST" finds the largest {n} that gets one of the known answers. */
void pnl_by_largest(const struct pnl_experiment *experiment)
{
    const struct pnl_words *method = &experiment->question->method;
    struct pnl_buffer evidence[2] = {{0}, {0}};
    uint32_t least = 0;
    uint32_t most = 0;
    bool is_told = method->count == 3 && pnl_parse_number(method->list[1], &least) &&
                   pnl_parse_number(method->list[2], &most);
    uint32_t holding = least - 1;
    for (uint32_t failing = most + 1, n = most; is_told && failing - holding > 1;) {
        bool holds = false;
        is_told = try_number(experiment, n, &holds, evidence);
        *(holds ? &holding : &failing) = n;
        n = n == most ? most - 1 : (holding + failing) / 2;
    }
    if (is_told) {
        PNL_READ(experiment, VALUE, "%u", holding);
        pnl_buffer_clear(&experiment->reading->evidence);
        pnl_buffer_printf(&experiment->reading->evidence, "%s%s", pnl_buffer_text(&evidence[1]),
                          pnl_buffer_text(&evidence[0]));
    }
    pnl_buffer_free(&evidence[0]);
    pnl_buffer_free(&evidence[1]);
}

static const struct pnl_case *built_in_case(const struct pnl_experiment *experiment, const char *id)
{
    const struct pnl_suite *suite = &experiment->prober->built_in;
    for (size_t i = 0; i < pnl_suite_count(suite); i++) {
        if (strcmp(pnl_suite_case(suite, i)->id, id) == 0) {
            return pnl_suite_case(suite, i);
        }
    }
    pnl_error_set(&experiment->prober->report.stop, "there is no case %s", id);
    return NULL;
}

/*
 * "by cases" gives the first "is VALUE if CASE" whose case passes with the setting at that value.
 */
void pnl_by_cases(const struct pnl_experiment *experiment)
{
    const struct pnl_question *question = experiment->question;
    struct pnl_prober *prober = experiment->prober;
    const struct pnl_settings before = *prober->settings;
    bool is_settled = false;
    bool was_renewed = false;
    for (size_t i = 0; i < question->answer_count && !is_settled && !pnl_prober_is_halted(prober);
         i++) {
        const struct pnl_case *test = built_in_case(experiment, question->answers[i].condition);
        struct pnl_error assignment;
        struct pnl_result result;
        pnl_error_set(&assignment, "%s=%s", question->key, question->answers[i].value);
        is_settled =
            !test ||
            !pnl_settings_assign(prober->settings, assignment.text, &prober->report.stop) ||
            !pnl_may_run(experiment, test);
        if (is_settled) {
            break;
        }
        if (was_renewed ||
            memcmp(before.values, prober->settings->values, sizeof before.values) != 0) {
            pnl_prober_renew(prober);
            was_renewed = true;
        }
        run(experiment, test, &result);
        is_settled = result.verdict == PNL_PASS || result.verdict == PNL_UNVERIFIED ||
                     result.verdict == PNL_SKIP;
        if (result.verdict == PNL_PASS) {
            PNL_READ(experiment, VALUE, "%s", question->answers[i].value);
        } else if (is_settled) {
            PNL_READ(experiment, NOTHING, "cannot be had: %s", result.reason);
        } else if (pnl_result_headline(&result)) {
            PNL_READ(experiment, STRANGE, "in %s, %s", test->id,
                     pnl_result_headline(&result)->text);
        }
        pnl_result_free(&result);
    }
    *prober->settings = before;
    if (was_renewed) {
        pnl_prober_renew(prober);
    }
}

/*
 * "by rule [CASE]" tells whether the judge sees the question's rule broken, in the question's steps
 * or in that case.
 */
void pnl_by_rule(const struct pnl_experiment *experiment)
{
    const struct pnl_words *method = &experiment->question->method;
    const struct pnl_case *test =
        method->count > 1 ? built_in_case(experiment, method->list[1]) : experiment->test;
    struct pnl_result result = {0};
    bool is_whole = test && run(experiment, test, &result);
    if (pnl_finding_under(&result, experiment->question->key)) {
        PNL_READ(experiment, VALUE, "broken");
    } else if (is_whole) {
        PNL_READ(experiment, VALUE, "kept");
    }
    pnl_result_free(&result);
}

/*
 * Where the panel sends the requests, measures the median time from an answer to its next request.
 */
void pnl_by_pause(const struct pnl_experiment *experiment)
{
    struct pnl_result result;
    struct pnl_buffer pauses = {0};
    bool is_whole = run(experiment, experiment->test, &result);
    for (size_t i = 1; i < pnl_transcript_count(&result.transcript); i++) {
        const struct pnl_event *answer = pnl_transcript_event(&result.transcript, i - 1);
        const struct pnl_event *request = pnl_transcript_event(&result.transcript, i);
        int64_t pause_us = request->time_us - answer->time_us -
                           pnl_wire_time_us(experiment->session, answer->length + 1);
        if (answer->sender == PNL_HOST && request->sender == PNL_PANEL) {
            pnl_buffer_add(&pauses, &pause_us, sizeof pause_us);
        }
    }
    if (is_whole && pauses.length == 0) {
        PNL_READ(experiment, NOTHING, "cannot be had: no request followed an answer");
    } else if (is_whole) {
        int64_t median_us = pnl_median(pauses.data, PNL_BUFFER_COUNT(&pauses, int64_t));
        PNL_READ(experiment, ROUGH, "%ld", (long)pnl_later(1, (median_us + PNL_MS / 2) / PNL_MS));
    }
    pnl_buffer_free(&pauses);
    pnl_result_free(&result);
}
