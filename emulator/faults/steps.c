#include "emulator/faults/steps.h"

#include <string.h>

struct work {
    struct pnl_fault_memory *memory;
    struct pnl_scope *scope;
    struct pnl_edit *edit;
    struct pnl_message *message; /* points into `edit` */
    struct pnl_fate *fate;
    bool is_dropped;
};

static bool is_triggered(const struct pnl_fault_step *step, const struct pnl_message *message)
{
    for (size_t i = 0; i < step->trigger_count; i++) {
        const struct pnl_trigger *trigger = &step->triggers[i];
        if (trigger->sender == message->sender && trigger->damage == message->damage &&
            trigger->is_for_rest == message->is_continuation &&
            (!trigger->command || trigger->command == message->command)) {
            return true;
        }
    }
    return false;
}

static bool is_true(const struct work *work, const struct pnl_expression *expression)
{
    int64_t value = 0;
    return pnl_expression_value(expression, work->message, work->scope, &value) && value != 0;
}

/*
 * A condition on a list is met if any item meets it. The first such item becomes the current one.
 */
static bool is_met(struct work *work, const struct pnl_expression *condition)
{
    bool ranges = false;
    for (size_t i = 0; i < condition->count; i++) {
        ranges |= pnl_operand_ranges(&condition->operands[i], work->message);
    }
    for (size_t item = 0; ranges && item < pnl_tail_items(work->message); item++) {
        work->scope->facts[PNL_FACT_INDEX] = (int64_t)item;
        if (is_true(work, condition)) {
            return true;
        }
    }
    return !ranges && is_true(work, condition);
}

static bool holds(const struct pnl_message *message, const struct pnl_fault_step *step)
{
    return message->body_length > 1 && memmem(pnl_message_body(message) + 1,
                                              message->body_length - 1, step->bytes, step->length);
}

/*
 * Reframes the message after an edit. Only an edit to a raw byte from the panel may leave it
 * damaged, because a model must never get a message whose bytes disagree with its description.
 */
static void seal(struct work *work, const struct pnl_fault_step *step)
{
    if (step->target.kind == PNL_OPERAND_FIELD || work->message->sender == PNL_HOST) {
        pnl_edit_reframe(work->edit);
    }
}

static bool change_one(struct work *work, const struct pnl_fault_step *step)
{
    struct pnl_place place;
    int64_t value = 0;
    if (!pnl_operand_place(&step->target, work->message, work->scope, &place) ||
        !pnl_expression_value(&step->value, work->message, work->scope, &value)) {
        return false;
    }
    if (step->verb == PNL_FAULT_FLIP) {
        value = pnl_load_as(work->message->bytes + place.offset, place.form);
        place.form.is_low_first = !place.form.is_low_first;
    }
    if (step->condition.count == 0 || is_true(work, &step->condition)) {
        pnl_edit_store(work->edit, place, value);
    }
    return true;
}

static bool change(struct work *work, const struct pnl_fault_step *step)
{
    bool is_there = true;
    if (pnl_operand_ranges(&step->target, work->message)) {
        for (size_t item = 0; item < pnl_tail_items(work->message); item++) {
            work->scope->facts[PNL_FACT_INDEX] = (int64_t)item;
            change_one(work, step);
        }
    } else {
        is_there = change_one(work, step);
    }
    if (is_there) {
        seal(work, step);
    }
    return is_there;
}

/* Swaps two values in one step, since with only one of two sizes changed the data would not fit. */
static bool exchange(struct work *work, const struct pnl_fault_step *step)
{
    const struct pnl_operand *operands[] = {&step->target, &step->value.operands[0]};
    struct pnl_place places[2];
    uint32_t values[2];
    for (size_t i = 0; i < 2; i++) {
        if (!pnl_operand_place(operands[i], work->message, work->scope, &places[i])) {
            return false;
        }
        values[i] = pnl_load_as(work->message->bytes + places[i].offset, places[i].form);
    }
    pnl_edit_store(work->edit, places[0], values[1]);
    pnl_edit_store(work->edit, places[1], values[0]);
    seal(work, step);
    return true;
}

static void pass_on(struct work *work)
{
    if (!work->is_dropped && work->fate->count < PNL_COUNT(work->fate->messages)) {
        work->fate->messages[work->fate->count++] = *work->message;
    }
}

/*
 * Runs `repeat`, `then` or `stale`. These add or replace messages, which must not happen between
 * the pieces of a long message.
 */
static bool reshuffle(struct work *work, const struct pnl_fault_step *step)
{
    if (!pnl_message_is_whole(work->message)) {
        return false;
    }
    if (step->verb == PNL_FAULT_STALE) {
        struct pnl_message before = work->memory->stale;
        work->memory->stale = *work->message;
        if (before.length > 0 && before.sender == work->message->sender &&
            (step->value.count == 0 || is_true(work, &step->value))) {
            *work->message = before;
        }
        return true;
    }
    pass_on(work);
    if (step->verb == PNL_FAULT_THEN) {
        pnl_edit_replace(work->edit, step->command, step->bytes, step->length);
        work->is_dropped = false;
    }
    return true;
}

static int64_t duration_us(int64_t ms)
{
    return pnl_earlier(pnl_later(ms, 0), PNL_NEVER / PNL_MS) * PNL_MS;
}

static bool use_value(struct work *work, const struct pnl_fault_step *step)
{
    int64_t value = 0;
    if (!pnl_expression_value(&step->value, work->message, work->scope, &value)) {
        return false;
    }
    if (step->verb == PNL_FAULT_LET) {
        work->scope->variables[step->target.value] = value;
    } else if (step->verb == PNL_FAULT_RESIZE) {
        pnl_edit_resize(work->edit, (size_t)pnl_later(value, 0));
    } else if (step->verb == PNL_FAULT_DELAY) {
        work->fate->delay_us = duration_us(value);
    } else {
        work->fate->hang_us = step->value.count > 0 ? duration_us(value) : PNL_NEVER;
    }
    return true;
}

/* Returns false if the steps up to the next `on` are to be skipped. */
static bool take_step(struct work *work, const struct pnl_fault_step *step)
{
    switch (step->verb) {
    case PNL_FAULT_ON:
        work->scope->facts[PNL_FACT_INDEX] = 0;
        return !work->is_dropped && is_triggered(step, work->message);
    case PNL_FAULT_IF:
        return is_met(work, &step->value);
    case PNL_FAULT_HOLDS:
        return holds(work->message, step);
    case PNL_FAULT_SET:
    case PNL_FAULT_FLIP:
        return change(work, step);
    case PNL_FAULT_SWAP:
        return exchange(work, step);
    case PNL_FAULT_BECOME:
        pnl_edit_become(work->edit, step->command);
        return true;
    case PNL_FAULT_MEND:
        pnl_edit_reframe(work->edit);
        return true;
    case PNL_FAULT_DROP:
        work->is_dropped = !work->message->is_continuation;
        return true;
    case PNL_FAULT_REPEAT:
    case PNL_FAULT_THEN:
    case PNL_FAULT_STALE:
        return reshuffle(work, step);
    case PNL_FAULT_RESTART:
        work->fate->restarts = true;
        return true;
    default:
        return use_value(work, step);
    }
}

void pnl_fault_decide(const struct pnl_fault *fault, struct pnl_fault_memory *memory,
                      struct pnl_edit *edit, struct pnl_fate *fate)
{
    bool *is_dropping = &memory->is_dropping[edit->message.sender];
    struct work work = {memory, &memory->scope,
                        edit,   &edit->message,
                        fate,   *is_dropping && edit->message.is_continuation};
    bool is_going = false;
    for (size_t i = 0; i < fault->step_count; i++) {
        if (is_going || fault->steps[i].verb == PNL_FAULT_ON) {
            is_going = take_step(&work, &fault->steps[i]);
        }
    }
    *is_dropping = work.is_dropped;
    pass_on(&work);
}
