/* What probe asks of a protocol, from corpus/PROTOCOL/questions.txt; see docs/architecture.md. */
#ifndef PNL_CHARACTERISE_PROBE_QUESTIONS_H
#define PNL_CHARACTERISE_PROBE_QUESTIONS_H

#include "conformance/vectors/suite.h"

enum { PNL_MOST_WORDS = 24, PNL_MOST_ANSWERS = 8 };

/* "is VALUE if CONDITION" */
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

/* Each of `keys` has no answer, for this reason. With none, they are no facts of a panel. */
struct pnl_excuse {
    struct pnl_words keys;
    const char *reason;
};

/* All zero is empty. */
struct pnl_questionnaire {
    struct pnl_words rates;
    struct pnl_words framings;
    struct pnl_buffer searches; /* of pnl_words: a setting of the link, then likely values */
    struct pnl_words sweep;     /* such a setting, all of whose values can be tried; "hazardous" */
    struct pnl_buffer questions;
    struct pnl_buffer excuses;
    struct pnl_buffer harmless; /* of const char *: globs of the cases that leave no trace */
    struct pnl_arena arena;
};

bool pnl_questionnaire_read(struct pnl_questionnaire *form, const struct pnl_protocol *protocol,
                            struct pnl_error *error);
size_t pnl_question_count(const struct pnl_questionnaire *form);
const struct pnl_question *pnl_question_at(const struct pnl_questionnaire *form, size_t index);
void pnl_questionnaire_free(struct pnl_questionnaire *form);

/*
 * Adds the question's steps as a case, with `n` in place of {n}. Beyond its step_count follows a
 * '<' step for each answer whose condition is a message.
 */
const struct pnl_case *pnl_question_case(const struct pnl_question *question, uint32_t n,
                                         const struct pnl_protocol *protocol,
                                         struct pnl_suite *suite, struct pnl_error *error);

#endif
