/* This file implements the GPIO pins. Nothing is wired to an emulated pin, so an input reads only
 * its pull-up. */
#include "oracles/ezlcd/model.h"

enum { IN = 1, OUT = 2, PULL_UP = 4, PULL_DOWN = 8, OPEN_DRAIN = 16, UNUSED = 32 };
enum { SET = 1, RESET = 2, TOGGLE = 4, TIMED = 8 };

static bool exists(const struct ez_model *model, size_t pin)
{
    return pin < PNL_SETTING(model, EZ_SETTING_PINS);
}

static bool is_timing(const struct ez_model *model, const struct ez_pin *pin)
{
    return PNL_NOW(model) < pin->ends_us;
}

static bool driven_level(const struct ez_model *model, const struct ez_pin *pin)
{
    return pin->ends_us == 0 || is_timing(model, pin) ? pin->level : pin->level_after;
}

bool pnl_ez_pin_level(const struct ez_model *model, size_t pin)
{
    const struct ez_pin *state = &model->pins[pin];
    bool is_high = driven_level(model, state);
    bool is_driven = state->flags & OUT && !(state->flags & OPEN_DRAIN && is_high);
    return is_driven ? is_high : state->flags & (IN | OUT) && state->flags & PULL_UP;
}

static enum pnl_ez_command config_outcome(const struct ez_model *model, uint32_t pin,
                                          uint32_t flags)
{
    if (!exists(model, pin)) {
        return EZ_BAD_PIN;
    }
    if (pin == PNL_SETTING(model, EZ_SETTING_BUTTON_PIN)) {
        return EZ_PIN_IS_BUTTON;
    }
    if (pin == PNL_SETTING(model, EZ_SETTING_ALTERNATE_PIN)) {
        return EZ_PIN_IS_ALTERNATE;
    }
    bool contradicts = (flags & (IN | OUT)) == (IN | OUT) ||
                       (flags & (PULL_UP | PULL_DOWN)) == (PULL_UP | PULL_DOWN);
    return contradicts || flags & UNUSED ? EZ_BAD_CONFIG : EZ_PIN_OK;
}

static void configure(struct ez_model *model, uint32_t pin)
{
    uint32_t flags = ez_value(model, 1);
    if (flags & UNUSED) {
        pnl_ez_fault(model, EZ_HOST_VALUE, 1, "bit 5 of the flags must be 0");
    }
    if (pnl_ez_answer(model, config_outcome(model, pin, flags), EZ_NO_RULE, "") == EZ_PIN_OK) {
        model->pins[pin] = (struct ez_pin){.is_known = true, .flags = (uint8_t)flags};
    } else if (!PNL_IS_SIMULATOR(model)) {
        /* The manual does not say that a refusal leaves the pin as it was. */
        model->pins[pin] = (struct ez_pin){0};
    }
}

static void read_pins(struct ez_model *model, uint32_t pin)
{
    const struct ez_pin *first = &model->pins[pin];
    bool is_multiple = ez_value(model, 1) & 1;
    enum pnl_ez_command row = first->flags & (IN | OUT) ? EZ_LEVELS : EZ_BAD_CONFIG;
    if (pnl_ez_answer(model, exists(model, pin) || first->is_known ? row : EZ_BAD_PIN,
                      ez_if((first->flags & (IN | OUT)) == IN && !is_multiple, EZ_PIN_OUTCOME),
                      "the pin is an input") != EZ_LEVELS) {
        return;
    }
    uint32_t bits = 0;
    for (uint32_t i = 0; i < (is_multiple ? 8 : 1) && pin + i < PNL_COUNT(model->pins); i++) {
        bits |= pnl_ez_pin_level(model, pin + i) ? 1U << i : 0;
    }
    uint32_t said = pnl_ez_answer_value(model, 0, bits, EZ_NO_RULE);
    if (!is_multiple && said > 1) {
        PNL_REPORT(model, EZ_PIN_OUTCOME, 1, "a single pin reads as %02X", said);
    } else if (first->is_level_known && !(first->flags & OPEN_DRAIN) && (said ^ bits) & 1) {
        PNL_REPORT(model, EZ_PIN_LEVEL, 1, "pin %u reads %u after it was written", pin, said & 1);
    }
}

static void write_pin(struct ez_model *model, uint32_t pin)
{
    struct ez_pin *state = &model->pins[pin];
    uint32_t function = ez_value(model, 1);
    uint32_t action = function & (SET | RESET | TOGGLE);
    bool is_plain = action == SET || action == RESET || action == TOGGLE;
    if (!is_plain) {
        pnl_ez_fault(model, EZ_HOST_PIN_FUNCTION, 1, "%02X has not just one of bits 0 to 2",
                     function);
    }
    enum pnl_ez_command row = state->flags & OUT ? EZ_PIN_OK : EZ_BAD_CONFIG;
    bool is_certain = state->is_known && is_plain && (state->flags & (IN | OUT)) != (IN | OUT);
    if (pnl_ez_answer(model, exists(model, pin) || state->is_known ? row : EZ_BAD_PIN,
                      ez_if(is_certain, EZ_PIN_OUTCOME),
                      row == EZ_PIN_OK ? "the pin is an output" : "the pin is no output") !=
        EZ_PIN_OK) {
        return;
    }
    bool before = driven_level(model, state);
    state->level = action & SET || (!(action & RESET) && before != (action == TOGGLE));
    state->level_after = before;
    state->ends_us = function & TIMED ? PNL_NOW(model) + ez_value(model, 2) * PNL_MS : 0;
    if (function & TIMED && ez_value(model, 2) == 0) {
        state->level = before;
    }
    state->is_level_known =
        is_certain && !(function & TIMED) && (action != TOGGLE || state->is_level_known);
}

/* The manual does not say whether a timed write is answered when it starts or when it ends. */
bool pnl_ez_may_be_timing(const struct ez_model *model, const struct pnl_message *request)
{
    return pnl_message_is(request, &pnl_ez_commands[EZ_GPIO_WRITE]) &&
           pnl_message_value(request, 1, 0) & TIMED &&
           pnl_message_value(request, 2, 0) > PNL_SETTING(model, PNL_SET_REPLY_MS);
}

void pnl_ez_use_pin(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    model->pins_end = (size_t)pnl_later((int64_t)model->pins_end, ez_value(model, 0) + 1);
    (id == EZ_GPIO_CONFIG ? configure
     : id == EZ_GPIO_READ ? read_pins
                          : write_pin)(model, ez_value(model, 0));
}
