/* This file parses a fault catalogue, and checks its names against the protocol's command table. */
#include "emulator/faults/steps.h"

#include "conformance/notation/pattern.h"
#include "support/text.h"

#include <string.h>

struct reader {
    const struct pnl_codec *codec;
    struct pnl_arena *arena;
    struct pnl_buffer faults;
    struct pnl_buffer steps; /* this and the members below are for the fault being read */
    struct pnl_fault fault;
    bool has_visibility;
    struct pnl_variable_names variables;
    struct pnl_fault_step subject; /* its triggers say which commands the current message can be */
    struct pnl_error *error;
};

static const char *const verbs[] = {
    [PNL_FAULT_ON] = "on",           [PNL_FAULT_IF] = "if",         [PNL_FAULT_HOLDS] = "holds",
    [PNL_FAULT_LET] = "let",         [PNL_FAULT_SET] = "set",       [PNL_FAULT_FLIP] = "flip",
    [PNL_FAULT_RESIZE] = "resize",   [PNL_FAULT_BECOME] = "become", [PNL_FAULT_MEND] = "mend",
    [PNL_FAULT_DROP] = "drop",       [PNL_FAULT_REPEAT] = "repeat", [PNL_FAULT_THEN] = "then",
    [PNL_FAULT_STALE] = "stale",     [PNL_FAULT_DELAY] = "delay",   [PNL_FAULT_HANG] = "hang",
    [PNL_FAULT_RESTART] = "restart", [PNL_FAULT_SWAP] = "swap",
};

static const struct {
    const char *name;
    enum pnl_side sender;
    enum pnl_damage damage;
} classes[] = {
    {"host", PNL_HOST, PNL_INTACT},
    {"panel", PNL_PANEL, PNL_INTACT},
    {"noise", PNL_HOST, PNL_NOISE},
    {"bad-checksum", PNL_HOST, PNL_BAD_CHECKSUM},
    {"unknown-command", PNL_HOST, PNL_UNKNOWN_COMMAND},
    {"bad-shape", PNL_HOST, PNL_BAD_SHAPE},
};

static bool read_trigger(struct reader *reader, char *word, struct pnl_trigger *trigger)
{
    char *last = word + strlen(word) - 1;
    trigger->is_for_rest = *last == '+';
    if (trigger->is_for_rest) {
        *last = '\0';
    }
    for (size_t i = 0; i < PNL_COUNT(classes); i++) {
        if (strcmp(classes[i].name, word) == 0) {
            trigger->sender = classes[i].sender;
            trigger->damage = classes[i].damage;
            return true;
        }
    }
    trigger->command = pnl_command_named(reader->codec, word);
    if (!trigger->command) {
        return PNL_FAIL(reader->error, "there is no command '%.40s'", word);
    }
    trigger->sender = trigger->command->sender;
    return true;
}

static bool read_triggers(struct reader *reader, char **cursor, struct pnl_fault_step *step)
{
    for (char *word = NULL;
         step->trigger_count < PNL_FAULT_TRIGGERS && (word = pnl_next_word(cursor));) {
        if (!read_trigger(reader, word, &step->triggers[step->trigger_count++])) {
            return false;
        }
    }
    reader->subject = *step;
    return step->trigger_count > 0 || PNL_FAIL(reader->error, "'on' needs a command");
}

/* Notes that, for the steps that follow, the current message is this command. */
static bool turn_to(struct reader *reader, const struct pnl_command *command)
{
    for (size_t i = 0; i < reader->subject.trigger_count; i++) {
        struct pnl_trigger *trigger = &reader->subject.triggers[i];
        if (!command || command->sender != trigger->sender) {
            return PNL_FAIL(reader->error, "name a command that goes the same way as the rule's");
        }
        trigger->command = command;
    }
    return true;
}

static bool read_message(struct reader *reader, char **cursor, struct pnl_fault_step *step)
{
    struct pnl_notation notation = {.codec = reader->codec, .arena = reader->arena};
    enum pnl_side sender = reader->subject.triggers[0].sender;
    const struct pnl_template *template =
        pnl_parse_message(&notation, sender, *cursor, reader->error);
    if (!template) {
        return false;
    }
    /* Render the body alone, because the link's framing is not known yet. */
    struct pnl_template body = *template;
    struct pnl_buffer bytes = {0};
    body.is_body = false;
    bool ok = pnl_template_render(&bytes, &body, reader->codec, &(struct pnl_link_settings){0},
                                  sender, NULL, reader->error);
    step->command = template->command;
    step->bytes = ok ? pnl_arena_copy(reader->arena, bytes.data, bytes.length) : NULL;
    step->length = bytes.length;
    pnl_buffer_free(&bytes);
    *cursor = "";
    return ok && (step->verb == PNL_FAULT_HOLDS || turn_to(reader, step->command));
}

static bool read_target(struct reader *reader, char **cursor, enum pnl_fault_verb verb,
                        struct pnl_operand *target)
{
    if (!pnl_operand_parse(target, pnl_next_word(cursor), &reader->variables, reader->error)) {
        return false;
    }
    if (verb == PNL_FAULT_LET) {
        return target->kind == PNL_OPERAND_VARIABLE ||
               PNL_FAIL(reader->error, "'let' takes a $variable");
    }
    return target->kind == PNL_OPERAND_FIELD ||
           (target->kind == PNL_OPERAND_FACT && target->value == PNL_FACT_BYTE) ||
           PNL_FAIL(reader->error, "'%s' takes a field or @byte[N]", verbs[verb]);
}

static bool read_expression(struct reader *reader, char **cursor, struct pnl_expression *expression)
{
    return pnl_expression_parse(expression, cursor, &reader->variables, reader->error);
}

static bool read_assignment(struct reader *reader, char **cursor, struct pnl_fault_step *step)
{
    if (!read_target(reader, cursor, step->verb, &step->target)) {
        return false;
    }
    const char *sign = pnl_next_word(cursor);
    return ((sign && strcmp(sign, "=") == 0) || PNL_FAIL(reader->error, "'=' is missing")) &&
           read_expression(reader, cursor, &step->value) &&
           (step->verb == PNL_FAULT_LET || **cursor == '\0' ||
            read_expression(reader, cursor, &step->condition));
}

static bool read_arguments(struct reader *reader, char **cursor, struct pnl_fault_step *step)
{
    switch (step->verb) {
    case PNL_FAULT_ON:
        return read_triggers(reader, cursor, step);
    case PNL_FAULT_HOLDS:
    case PNL_FAULT_THEN:
        return read_message(reader, cursor, step);
    case PNL_FAULT_LET:
    case PNL_FAULT_SET:
        return read_assignment(reader, cursor, step);
    case PNL_FAULT_FLIP:
        return read_target(reader, cursor, step->verb, &step->target);
    case PNL_FAULT_SWAP:
        step->value.count = 1;
        return read_target(reader, cursor, step->verb, &step->target) &&
               read_target(reader, cursor, step->verb, &step->value.operands[0]);
    case PNL_FAULT_BECOME:
        step->command = pnl_command_named(reader->codec, *cursor);
        *cursor = "";
        return turn_to(reader, step->command);
    case PNL_FAULT_IF:
    case PNL_FAULT_RESIZE:
    case PNL_FAULT_DELAY:
        return read_expression(reader, cursor, &step->value);
    case PNL_FAULT_STALE:
    case PNL_FAULT_HANG:
        return **cursor == '\0' || read_expression(reader, cursor, &step->value);
    default:
        return true;
    }
}

/* A mistyped field would disable the fault, which would then look like one that no case catches. */
static bool check_fields(const struct reader *reader, const struct pnl_operand *operands,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0;
             operands[i].kind == PNL_OPERAND_FIELD && j < reader->subject.trigger_count; j++) {
            const struct pnl_command *command = reader->subject.triggers[j].command;
            if (!command || !pnl_fault_field(command, operands[i].name)) {
                return PNL_FAIL(reader->error, "%s has no field '%.40s'",
                                command ? command->name : "a class of messages", operands[i].name);
            }
        }
    }
    return true;
}

static bool read_step(struct reader *reader, const char *verb, char *rest)
{
    struct pnl_fault_step step = {0};
    while (step.verb < PNL_COUNT(verbs) && strcmp(verbs[step.verb], verb) != 0) {
        step.verb++;
    }
    if (step.verb == PNL_COUNT(verbs)) {
        return PNL_FAIL(reader->error, "unknown step '%.40s'", verb);
    }
    if (step.verb != PNL_FAULT_ON && reader->steps.length == 0) {
        return PNL_FAIL(reader->error, "'%s' needs an 'on' before it", verb);
    }
    return read_arguments(reader, &rest, &step) &&
           (*rest == '\0' || PNL_FAIL(reader->error, "'%.40s' is too much", rest)) &&
           check_fields(reader, &step.target, 1) &&
           check_fields(reader, step.value.operands, step.value.count) &&
           check_fields(reader, step.condition.operands, step.condition.count) &&
           (pnl_buffer_add(&reader->steps, &step, sizeof step) || PNL_NO_MEMORY(reader->error));
}

static bool end_fault(struct reader *reader)
{
    struct pnl_fault *fault = &reader->fault;
    if (!fault->name) {
        return true;
    }
    fault->step_count = PNL_BUFFER_COUNT(&reader->steps, struct pnl_fault_step);
    if (!fault->kind || !fault->summary || !reader->has_visibility ||
        (fault->step_count == 0 && fault->clock_percent == 100)) {
        return PNL_FAIL(reader->error, "%s needs 'kind', 'shows', 'says', and 'on' or 'clock'",
                        fault->name);
    }
    fault->steps =
        pnl_arena_copy(reader->arena, pnl_buffer_text(&reader->steps), reader->steps.length);
    return pnl_buffer_add(&reader->faults, fault, sizeof *fault) || PNL_NO_MEMORY(reader->error);
}

static bool start_fault(struct reader *reader, const char *name)
{
    if (!end_fault(reader)) {
        return false;
    }
    const struct pnl_fault *faults = reader->faults.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&reader->faults, struct pnl_fault); i++) {
        if (strcmp(faults[i].name, name) == 0) {
            return PNL_FAIL(reader->error, "there is a fault %.60s already", name);
        }
    }
    reader->fault = (struct pnl_fault){pnl_faulty_oracle_hook, name, .clock_percent = 100};
    reader->has_visibility = false;
    reader->variables.count = 0;
    pnl_buffer_clear(&reader->steps);
    return true;
}

static bool read_visibility(struct reader *reader, const char *name)
{
    for (int visibility = PNL_SHOWS_ON_WIRE; visibility <= PNL_SHOWS_AS_QUIRK; visibility++) {
        if (strcmp(pnl_visibility_name((enum pnl_visibility)visibility), name) == 0) {
            reader->fault.visibility = (enum pnl_visibility)visibility;
            reader->has_visibility = true;
            return true;
        }
    }
    return PNL_FAIL(reader->error, "'shows' takes wire, project, panel or quirk");
}

static bool read_line(struct reader *reader, char *line)
{
    struct pnl_fault *fault = &reader->fault;
    line[strcspn(line, "#")] = '\0';
    const char *word = pnl_next_word(&line);
    char *rest = pnl_trim(line);
    if (!word) {
        return true;
    }
    if (strcmp(word, "fault") == 0) {
        return start_fault(reader, rest);
    }
    if (!fault->name) {
        return PNL_FAIL(reader->error, "'%.40s' needs a 'fault' before it", word);
    }
    if (strcmp(word, "kind") == 0) {
        fault->kind = rest;
    } else if (strcmp(word, "says") == 0) {
        fault->summary = rest;
    } else if (strcmp(word, "caught-by") == 0) {
        fault->caught_by = rest;
    } else if (strcmp(word, "shows") == 0) {
        return read_visibility(reader, rest);
    } else if (strcmp(word, "clock") == 0) {
        return (pnl_parse_number(rest, &fault->clock_percent) && fault->clock_percent >= 1 &&
                fault->clock_percent <= 1000) ||
               PNL_FAIL(reader->error, "'clock' takes a percentage from 1 to 1000");
    } else {
        return read_step(reader, word, rest);
    }
    return true;
}

bool pnl_catalogue_parse(struct pnl_catalogue *catalogue, const struct pnl_protocol *protocol,
                         const char *path, const char *text, size_t length, struct pnl_error *error)
{
    struct reader reader = {.codec = protocol->codec, .arena = &catalogue->arena, .error = error};
    struct pnl_buffer terminated = {0};
    char *cursor = pnl_buffer_add(&terminated, text, length)
                       ? pnl_arena_text(reader.arena, pnl_buffer_text(&terminated))
                       : NULL;
    bool ok = cursor || PNL_NO_MEMORY(error);
    unsigned number = 0;
    for (char *line = NULL; ok && (line = pnl_next_line(&cursor));) {
        number++;
        ok = read_line(&reader, line);
    }
    ok = ok && end_fault(&reader);
    if (ok) {
        catalogue->faults =
            pnl_arena_copy(reader.arena, pnl_buffer_text(&reader.faults), reader.faults.length);
        catalogue->count = PNL_BUFFER_COUNT(&reader.faults, struct pnl_fault);
        ok = !reader.arena->failed || PNL_NO_MEMORY(error);
    } else {
        pnl_error_prefix(error, "%s:%u: ", path, number);
    }
    pnl_buffer_free(&terminated);
    pnl_buffer_free(&reader.faults);
    pnl_buffer_free(&reader.steps);
    return ok;
}
