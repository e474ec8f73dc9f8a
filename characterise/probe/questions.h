/*
 * A questionnaire is what `probe` asks of a protocol's panel. It is read from
 * corpus/PROTOCOL/questions.txt, whose format is in docs/architecture.md.
 */
#ifndef PNL_CHARACTERISE_PROBE_QUESTIONS_H
#define PNL_CHARACTERISE_PROBE_QUESTIONS_H

#include "conformance/vectors/suite.h"

enum { PNL_MOST_WORDS = 24, PNL_MOST_ANSWERS = 8 };

/* A line of the form "is VALUE if CONDITION". */
struct pnl_possible_answer {
    const char *value;
    const char *condition; /* a message, "nothing", a count, or the id of a case */
};

struct pnl_words {
    const char *list[PNL_MOST_WORDS];
    size_t count;
};

struct pnl_question {
    const char *key; /* a setting, a rule, or else the name of an observation */
    const char *asks;
    struct pnl_words method; /* its name, then its arguments */
    const char *breaks;      /* the rule that any answer but 0 breaks, or NULL */
    bool leaves_traces;
    bool has_fallback; /* the next question has the same key */
    const char *steps; /* lines of a vector */
    struct pnl_possible_answer answers[PNL_MOST_ANSWERS];
    size_t answer_count;
};

/*
 * Keys that have no experiment, and why. A NULL reason, from an `ours` line, means that they are
 * not facts about a panel.
 */
struct pnl_excuse {
    struct pnl_words keys;
    const char *reason;
};

/* All zero is an empty questionnaire. */
struct pnl_questionnaire {
    struct pnl_words rates;
    struct pnl_words framings;
    struct pnl_buffer searches; /* of pnl_words: a link setting, then its likely values */
    /* A link setting whose every value can be tried, then perhaps "hazardous". */
    struct pnl_words sweep;
    struct pnl_buffer questions;
    struct pnl_buffer excuses;
    /* Of const char *: globs of the cases that leave the panel unchanged. */
    struct pnl_buffer harmless;
    struct pnl_arena arena;
};

bool pnl_questionnaire_read(struct pnl_questionnaire *form, const struct pnl_protocol *protocol,
                            struct pnl_error *error);
size_t pnl_question_count(const struct pnl_questionnaire *form);
const struct pnl_question *pnl_question_at(const struct pnl_questionnaire *form, size_t index);
void pnl_questionnaire_free(struct pnl_questionnaire *form);

/*
 * Adds the question's steps to `suite` as a case, with `n` in place of {n}. After the case's
 * step_count steps comes a '<' step for each answer whose condition is a message.
 */
const struct pnl_case *pnl_question_case(const struct pnl_question *question, uint32_t n,
                                         const struct pnl_protocol *protocol,
                                         struct pnl_suite *suite, struct pnl_error *error);

#endif
