#include "emulator/faults/expression.h"

#include "support/text.h"

#include <ctype.h>
#include <string.h>

enum operation {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER,
    AND,
    OR,
    XOR,
    LEFT,
    RIGHT,
    EQUAL,
    UNEQUAL,
    LESS,
    MORE,
    AT_MOST,
    AT_LEAST,
    LESSER,
    GREATER,
    OPERATIONS,
};

static const char *const operator_names[OPERATIONS] = {
    "+",  "-",  "*",  "/", "%", "&",  "|",  "^",   "<<",
    ">>", "==", "!=", "<", ">", "<=", ">=", "min", "max",
};

static const char *const fact_names[PNL_FACT_COUNT] = {
    "@byte", "@length", "@items", "@index", "@ms", "@split", "@queued",
};

static size_t position_of(const char *word, const char *const *names, size_t count)
{
    size_t position = 0;
    while (position < count && strcmp(names[position], word) != 0) {
        position++;
    }
    return position;
}

static bool parse_signed(const char *word, int64_t *value, struct pnl_error *error)
{
    bool is_negative = word[0] == '-';
    uint32_t size = 0;
    if (!pnl_parse_number(word + is_negative, &size)) {
        return PNL_FAIL(error, "'%.40s' is not a number", word);
    }
    *value = is_negative ? -(int64_t)size : size;
    return true;
}

static bool parse_variable(struct pnl_operand *operand, const char *word,
                           struct pnl_variable_names *names, struct pnl_error *error)
{
    size_t position = position_of(word, names->names, names->count);
    if (position == PNL_FAULT_VARIABLES) {
        return PNL_FAIL(error, "a fault has at most %d variables", PNL_FAULT_VARIABLES);
    }
    names->names[position] = word;
    names->count += position == names->count;
    operand->kind = PNL_OPERAND_VARIABLE;
    operand->value = (int64_t)position;
    return true;
}

bool pnl_operand_parse(struct pnl_operand *operand, char *word, struct pnl_variable_names *names,
                       struct pnl_error *error)
{
    *operand = (struct pnl_operand){.kind = PNL_OPERAND_NUMBER};
    if (!word) {
        return PNL_FAIL(error, "a value is missing");
    }
    if (word[0] == '-' || isdigit((unsigned char)word[0])) {
        return parse_signed(word, &operand->value, error);
    }
    if (word[0] == '$') {
        return parse_variable(operand, word, names, error);
    }
    char *bracket = strchr(word, '[');
    char *last = word + strlen(word) - 1;
    if (bracket && *last == ']') {
        *bracket = '\0';
        *last = '\0';
        operand->has_index = true;
        if (!parse_signed(bracket + 1, &operand->index, error)) {
            return false;
        }
    }
    operand->name = word;
    operand->kind = word[0] == '@' ? PNL_OPERAND_FACT : PNL_OPERAND_FIELD;
    operand->value = (int64_t)position_of(word, fact_names, PNL_FACT_COUNT);
    return word[0] != '@' || operand->value < PNL_FACT_COUNT ||
           PNL_FAIL(error, "there is no %.40s", word);
}

bool pnl_expression_parse(struct pnl_expression *expression, char **cursor,
                          struct pnl_variable_names *names, struct pnl_error *error)
{
    size_t operation = ADD;
    for (expression->count = 0; expression->count < PNL_FAULT_TERMS;) {
        expression->operators[expression->count] = (uint8_t)operation;
        if (!pnl_operand_parse(&expression->operands[expression->count++], pnl_next_word(cursor),
                               names, error)) {
            return false;
        }
        const char *word = pnl_next_word(cursor);
        if (!word || strcmp(word, "where") == 0) {
            return true;
        }
        operation = position_of(word, operator_names, OPERATIONS);
        if (operation == OPERATIONS) {
            return PNL_FAIL(error, "'%.40s' is not an operator", word);
        }
    }
    return PNL_FAIL(error, "an expression has at most %d values", PNL_FAULT_TERMS);
}

const struct pnl_field *pnl_fault_field(const struct pnl_command *command, const char *name)
{
    for (size_t i = 0; i < PNL_MAX_FIELDS && command->fields[i].name; i++) {
        if (strcmp(command->fields[i].name, name) == 0) {
            return &command->fields[i];
        }
    }
    return NULL;
}

size_t pnl_tail_items(const struct pnl_message *message)
{
    const struct pnl_field *tail =
        message->damage == PNL_INTACT ? pnl_command_tail(message->command) : NULL;
    return tail ? pnl_message_items(message, (size_t)(tail - message->command->fields)) : 0;
}

static const struct pnl_field *field_of(const struct pnl_operand *operand,
                                        const struct pnl_message *message)
{
    return operand->kind == PNL_OPERAND_FIELD && message->damage == PNL_INTACT
               ? pnl_fault_field(message->command, operand->name)
               : NULL;
}

bool pnl_operand_ranges(const struct pnl_operand *operand, const struct pnl_message *message)
{
    const struct pnl_field *field = field_of(operand, message);
    return field && pnl_field_has_items(field) && !operand->has_index;
}

static bool choose_item(const struct pnl_operand *operand, const struct pnl_scope *scope,
                        size_t count, size_t *item)
{
    int64_t index = operand->has_index ? operand->index : scope->facts[PNL_FACT_INDEX];
    *item = (size_t)(index < 0 ? index + (int64_t)count : index);
    return *item < count;
}

bool pnl_operand_place(const struct pnl_operand *operand, const struct pnl_message *message,
                       const struct pnl_scope *scope, struct pnl_place *place)
{
    if (operand->kind == PNL_OPERAND_FACT) {
        *place = (struct pnl_place){.form.width = 1};
        return choose_item(operand, scope, message->length, &place->offset);
    }
    const struct pnl_field *field = field_of(operand, message);
    size_t item = 0;
    if (!field ||
        (pnl_field_has_items(field) ? !choose_item(operand, scope, pnl_tail_items(message), &item)
                                    : message->is_continuation)) {
        return false;
    }
    *place = (struct pnl_place){
        pnl_message_offset(message, (size_t)(field - message->command->fields), item),
        pnl_field_form(field, message->mode), field};
    return true;
}

static bool operand_value(const struct pnl_operand *operand, const struct pnl_message *message,
                          const struct pnl_scope *scope, int64_t *value)
{
    struct pnl_place place;
    if (operand->kind == PNL_OPERAND_NUMBER) {
        *value = operand->value;
    } else if (operand->kind == PNL_OPERAND_VARIABLE) {
        *value = scope->variables[operand->value];
    } else if (operand->kind == PNL_OPERAND_FACT && operand->value == PNL_FACT_LENGTH) {
        *value = (int64_t)message->length;
    } else if (operand->kind == PNL_OPERAND_FACT && operand->value == PNL_FACT_ITEMS) {
        *value = (int64_t)pnl_tail_items(message);
    } else if (operand->kind == PNL_OPERAND_FACT && operand->value != PNL_FACT_BYTE) {
        *value = scope->facts[operand->value];
    } else if (pnl_operand_place(operand, message, scope, &place)) {
        uint32_t bits = pnl_load_as(message->bytes + place.offset, place.form);
        bool is_signed = place.field && place.field->flags & PNL_SIGNED;
        *value = is_signed ? (int64_t)pnl_signed(bits, place.field->width) : (int64_t)bits;
    } else {
        return false;
    }
    return true;
}

/* Uses unsigned arithmetic where a signed result could overflow. */
static int64_t apply(enum operation operation, int64_t left, int64_t right)
{
    switch (operation) {
    case ADD:
        return (int64_t)((uint64_t)left + (uint64_t)right);
    case SUBTRACT:
        return (int64_t)((uint64_t)left - (uint64_t)right);
    case MULTIPLY:
        return (int64_t)((uint64_t)left * (uint64_t)right);
    case DIVIDE:
        return right > 0 ? left / right : 0;
    case REMAINDER:
        return right > 0 ? left % right : 0;
    case AND:
        return left & right;
    case OR:
        return left | right;
    case XOR:
        return left ^ right;
    case LEFT:
        return (int64_t)((uint64_t)left << (right & 63));
    case RIGHT:
        return (int64_t)((uint64_t)left >> (right & 63));
    case EQUAL:
        return left == right;
    case UNEQUAL:
        return left != right;
    case LESS:
        return left < right;
    case MORE:
        return left > right;
    case AT_MOST:
        return left <= right;
    case AT_LEAST:
        return left >= right;
    case LESSER:
        return left < right ? left : right;
    default:
        return left > right ? left : right;
    }
}

bool pnl_expression_value(const struct pnl_expression *expression,
                          const struct pnl_message *message, const struct pnl_scope *scope,
                          int64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < expression->count; i++) {
        int64_t term = 0;
        if (!operand_value(&expression->operands[i], message, scope, &term)) {
            return false;
        }
        *value = apply(expression->operators[i], *value, term);
    }
    return true;
}
