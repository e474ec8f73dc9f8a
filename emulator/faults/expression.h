/* Arithmetic on a message's fields, worked out from left to right. */
#ifndef PNL_EMULATOR_FAULTS_EXPRESSION_H
#define PNL_EMULATOR_FAULTS_EXPRESSION_H

#include "codecs/message.h"
#include "support/error.h"

enum { PNL_FAULT_VARIABLES = 6, PNL_FAULT_TERMS = 8 };

/* Written with an @. */
enum pnl_fact {
    PNL_FACT_BYTE,   /* of the whole frame */
    PNL_FACT_LENGTH, /* likewise */
    PNL_FACT_ITEMS,
    PNL_FACT_INDEX,  /* of the item in hand */
    PNL_FACT_MS,     /* since power-on */
    PNL_FACT_SPLIT,  /* 1 if the message came in more than one read */
    PNL_FACT_QUEUED, /* how many messages came before it in the same read */
    PNL_FACT_COUNT,
};

struct pnl_operand {
    enum { PNL_OPERAND_NUMBER, PNL_OPERAND_VARIABLE, PNL_OPERAND_FACT, PNL_OPERAND_FIELD } kind;
    int64_t value;    /* the number, or which variable or fact */
    const char *name; /* of a field */
    bool has_index;
    int64_t index; /* a negative one counts from the end */
};

struct pnl_expression {
    size_t count;
    struct pnl_operand operands[PNL_FAULT_TERMS];
    uint8_t operators[PNL_FAULT_TERMS]; /* each comes before its operand */
};

struct pnl_variable_names {
    const char *names[PNL_FAULT_VARIABLES];
    size_t count;
};

/* What an expression can see besides the message. */
struct pnl_scope {
    int64_t variables[PNL_FAULT_VARIABLES];
    int64_t facts[PNL_FACT_COUNT];
};

/* Both cut the text up and point into it. The second stops after a "where". */
bool pnl_operand_parse(struct pnl_operand *operand, char *word, struct pnl_variable_names *names,
                       struct pnl_error *error);
bool pnl_expression_parse(struct pnl_expression *expression, char **cursor,
                          struct pnl_variable_names *names, struct pnl_error *error);

/* Where a field or a byte lies in a message. */
struct pnl_place {
    size_t offset;
    struct pnl_form form;
    const struct pnl_field *field; /* NULL for a byte */
};

/* NULL if the command has none of that name. */
const struct pnl_field *pnl_fault_field(const struct pnl_command *command, const char *name);
size_t pnl_tail_items(const struct pnl_message *message);
/* Whether it names the message's list with no index, and so stands for each item in turn. */
bool pnl_operand_ranges(const struct pnl_operand *operand, const struct pnl_message *message);
/* These two are false if the message lacks something that is named. */
bool pnl_operand_place(const struct pnl_operand *operand, const struct pnl_message *message,
                       const struct pnl_scope *scope, struct pnl_place *place);
bool pnl_expression_value(const struct pnl_expression *expression,
                          const struct pnl_message *message, const struct pnl_scope *scope,
                          int64_t *value);

#endif
