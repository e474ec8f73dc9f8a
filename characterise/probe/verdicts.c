/* This file repeats an experiment, and turns its readings into one entry of the profile. */
#include "characterise/probe/prober.h"

#include "support/text.h"

/* Measurements agree if they lie within a quarter, or this much, of their median. */
enum { ROUGH_SLACK = 15 };

static const struct {
    const char *name;
    void (*make)(const struct pnl_experiment *experiment);
} methods[] = {
    {"reply", pnl_by_reply},
    {"largest", pnl_by_largest},
    {"cases", pnl_by_cases},
    {"rule", pnl_by_rule},
    {"pause", pnl_by_pause},
    {"gap", pnl_by_gap},
    {"boot", pnl_by_boot},
    {"recovery", pnl_by_recovery},
    {"burst", pnl_by_burst},
    {"queue", pnl_by_queue},
    {"empty-read", pnl_by_empty_read},
    {"long-read", pnl_by_long_read},
    {"int-release", pnl_by_int_release},
};

struct tally {
    struct pnl_reading first;
    struct pnl_buffer all; /* the texts of all the readings, as a list */
    int64_t numbers[PNL_MOST_REPEATS];
    size_t count;
    bool is_mixed;
};

static void count_in(struct tally *tally, struct pnl_reading *reading)
{
    uint32_t number = 0;
    pnl_parse_number(reading->text.text, &number);
    tally->numbers[tally->count] = number;
    pnl_buffer_printf(&tally->all, "%s%s", tally->count == 0 ? "" : ", then ", reading->text.text);
    if (tally->count++ == 0) {
        tally->first = *reading;
        return;
    }
    tally->is_mixed |= reading->kind != tally->first.kind ||
                       (reading->kind != PNL_READ_ROUGH &&
                        strcmp(reading->text.text, tally->first.text.text) != 0);
    pnl_buffer_free(&reading->evidence);
}

static void average(struct tally *tally)
{
    int64_t median = pnl_median(tally->numbers, tally->count);
    int64_t slack = pnl_later(median / 4, ROUGH_SLACK);
    tally->is_mixed |=
        median - tally->numbers[0] > slack || tally->numbers[tally->count - 1] - median > slack;
    pnl_error_set(&tally->first.text, "%ld", (long)median);
    if (tally->numbers[0] != tally->numbers[tally->count - 1]) {
        pnl_buffer_printf(&tally->first.evidence, "The median of %s.\n",
                          pnl_buffer_text(&tally->all));
    }
}

bool pnl_adopt_answer(struct pnl_prober *prober, const char *key, const char *value,
                      const char *notes)
{
    const struct pnl_protocol *protocol = prober->settings->protocol;
    struct pnl_error ignored;
    size_t index = 0;
    uint32_t number = 0;
    if (!pnl_setting_find(protocol, key, &index, &ignored) ||
        !pnl_setting_parse(pnl_setting_at(protocol, index), value, &number, &ignored)) {
        return false;
    }
    pnl_prober_record(prober, PNL_PART_SETTINGS, key, value, notes);
    if (prober->settings->values[index] != number) {
        prober->settings->values[index] = number;
        pnl_prober_renew(prober);
    }
    return true;
}

static void record(struct pnl_prober *prober, const struct pnl_question *question,
                   struct tally *tally)
{
    const struct pnl_reading *reading = &tally->first;
    const char *value = reading->text.text;
    struct pnl_buffer notes = {0};
    struct pnl_error text;
    pnl_buffer_printf(&notes, "%s\n%s", question->asks, pnl_buffer_text(&reading->evidence));
    /* Another question with the same key may give, or have given, an answer. */
    if (reading->kind == PNL_READ_NOTHING &&
        (question->has_fallback || pnl_profile_has(prober->profile, question->key))) {
        pnl_buffer_free(&notes);
        return;
    }
    pnl_profile_drop(prober->profile, PNL_PART_OBSERVED, question->key);
    pnl_profile_drop(prober->profile, PNL_PART_OPEN, question->key);
    if (tally->is_mixed) {
        pnl_error_set(&text, "unstable: %s", pnl_buffer_text(&tally->all));
        pnl_prober_record(prober, PNL_PART_OPEN, question->key, text.text, notes.data);
    } else if (reading->kind == PNL_READ_NOTHING) {
        pnl_prober_record(prober, PNL_PART_OPEN, question->key, value, notes.data);
    } else if (strcmp(question->method.list[0], "rule") == 0 && strcmp(value, "broken") == 0) {
        pnl_accept_rule(prober, question->key, notes.data);
    } else if (reading->kind == PNL_READ_STRANGE ||
               !pnl_adopt_answer(prober, question->key, value, notes.data)) {
        pnl_prober_record(prober, PNL_PART_OBSERVED, question->key, value, notes.data);
    }
    if (question->breaks && !tally->is_mixed && reading->kind != PNL_READ_NOTHING &&
        strcmp(value, "0") != 0) {
        pnl_accept_rule(prober, question->breaks, notes.data);
    }
    prober->report.arena.failed |= notes.failed || reading->evidence.failed || tally->all.failed;
    pnl_buffer_free(&notes);
}

static void repeat(struct pnl_experiment experiment, void (*make)(const struct pnl_experiment *))
{
    struct pnl_prober *prober = experiment.prober;
    struct tally tally = {0};
    while (tally.count < prober->probe->repeats && !pnl_prober_is_halted(prober) &&
           (tally.count == 0 || strncmp(tally.first.text.text, "not asked", 9) != 0)) {
        struct pnl_reading reading = {PNL_READ_NOTHING,
                                      .text = {"cannot be had: it could not be sent"}};
        experiment.reading = &reading;
        if (experiment.question->leaves_traces && !prober->probe->is_thorough) {
            PNL_READ(&experiment, NOTHING, "not asked: needs --thorough");
        } else if (pnl_may_run(&experiment, experiment.test)) {
            make(&experiment);
        }
        count_in(&tally, &reading);
    }
    if (tally.count > 0 && tally.first.kind == PNL_READ_ROUGH) {
        average(&tally);
    }
    /* A hang is worth recording, even though the probe cannot go on. */
    if (!pnl_prober_is_halted(prober) ||
        (tally.count == 1 && tally.first.kind == PNL_READ_STRANGE &&
         !prober->probe->was_interrupted)) {
        record(prober, experiment.question, &tally);
    }
    pnl_buffer_free(&tally.first.evidence);
    pnl_buffer_free(&tally.all);
}

void pnl_ask_question(struct pnl_prober *prober, const struct pnl_question *question)
{
    const char *method = question->method.list[0];
    struct pnl_suite suite = {0};
    struct pnl_reading unused = {0};
    struct pnl_experiment experiment = {prober, prober->session, question, NULL, &unused};
    size_t index = 0;
    if (pnl_profile_find(prober->profile, PNL_PART_SETTINGS, question->key) ||
        pnl_profile_find(prober->profile, PNL_PART_RULES, question->key)) {
        return;
    }
    while (index < PNL_COUNT(methods) && strcmp(methods[index].name, method) != 0) {
        index++;
    }
    experiment.test =
        pnl_question_case(question, 1, prober->settings->protocol, &suite, &prober->report.stop);
    if (index < PNL_COUNT(methods)) {
        repeat(experiment, methods[index].make);
    } else if (strcmp(method, "latency") != 0) {
        pnl_error_set(&prober->report.stop, "%s: there is no method '%s'", question->key, method);
    } else if (experiment.test) {
        pnl_measure_latency(&experiment);
    }
    pnl_suite_free(&suite);
}
