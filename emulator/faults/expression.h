/* An expression in a fault does arithmetic on a message's fields, strictly from left to right. */
#ifndef PNL_EMULATOR_FAULTS_EXPRESSION_H
#define PNL_EMULATOR_FAULTS_EXPRESSION_H

#include "codecs/message.h"
#include "support/error.h"

enum { PNL_FAULT_VARIABLES = 6, PNL_FAULT_TERMS = 8 };

/* A fact is a built-in value. Its name starts with @, as in @length. */
enum pnl_fact {
    PNL_FACT_BYTE,   /* a byte of the whole frame */
    PNL_FACT_LENGTH, /* the length of the whole frame */
    PNL_FACT_ITEMS,
    PNL_FACT_INDEX,  /* the index of the current list item */
    PNL_FACT_MS,     /* milliseconds since power-on */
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
    uint8_t operators[PNL_FAULT_TERMS]; /* operators[i] comes before operands[i] */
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

/* Both parsers modify the text and keep pointers into it. An expression ends after a "where". */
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

/* Returns NULL if the command has no field of that name. */
const struct pnl_field *pnl_fault_field(const struct pnl_command *command, const char *name);
size_t pnl_tail_items(const struct pnl_message *message);
/* Whether the operand names the message's list with no index, and so means each item in turn. */
bool pnl_operand_ranges(const struct pnl_operand *operand, const struct pnl_message *message);
/* These two return false if the message lacks a field, item or byte that is named. */
bool pnl_operand_place(const struct pnl_operand *operand, const struct pnl_message *message,
                       const struct pnl_scope *scope, struct pnl_place *place);
bool pnl_expression_value(const struct pnl_expression *expression,
                          const struct pnl_message *message, const struct pnl_scope *scope,
                          int64_t *value);

#endif
