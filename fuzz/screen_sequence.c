#include "fuzz/screen_sequence.h"

#include "conformance/notation/object.h"
#include "fuzz/compose.h"
#include "oracles/stimuli.h"

#include <string.h>

enum { ORDINARY_ODDS = 3, TRIES = 8, STEPS_A_CHECK = 6 };

static void add_bare(struct pnl_sequence *sequence, enum pnl_fuzz_step_kind kind)
{
    pnl_sequence_add(sequence, &(struct pnl_fuzz_step){.kind = (uint8_t)kind});
}

static void add_check(struct pnl_sequence *sequence)
{
    add_bare(sequence, PNL_FUZZ_PIXELS);
    add_bare(sequence, PNL_FUZZ_STATE);
}

static void add_command(struct pnl_generator *generator, struct pnl_sequence *sequence,
                        const struct pnl_stimulus *stimulus)
{
    const struct pnl_codec *codec = pnl_generator_codec(generator);
    struct pnl_draft draft = {&codec->commands[stimulus->row], .item_count = stimulus->item_count};
    struct pnl_fuzz_step step;
    memcpy(draft.values, stimulus->values, sizeof draft.values);
    memcpy(draft.items, stimulus->items, stimulus->item_count * sizeof *draft.items);
    if (pnl_draft_finish(&draft, codec, &step)) {
        pnl_sequence_add(sequence, &step);
    }
}

/* A failure after an undocumented command would only be a quirk. */
static bool suits(const struct pnl_generator *generator, const struct pnl_stimulus *rows,
                  const struct pnl_fuzz_step *step)
{
    return step->kind == PNL_FUZZ_COMMAND && step->detail >= rows->row &&
           step->detail <= rows->last_row &&
           pnl_fuzz_step_is_documented(step, pnl_generator_codec(generator));
}

static void add_any_command(struct pnl_generator *generator, struct pnl_sequence *sequence,
                            const struct pnl_stimulus *rows)
{
    for (size_t i = 0; i < TRIES; i++) {
        size_t row = rows->row + pnl_pick(generator, rows->last_row - rows->row + 1);
        const struct pnl_command *command = &pnl_generator_codec(generator)->commands[row];
        struct pnl_fuzz_step step;
        if (pnl_generator_may_use(generator, command) &&
            pnl_compose(generator, sequence, command, &step) && suits(generator, rows, &step)) {
            pnl_sequence_add(sequence, &step);
            return;
        }
    }
}

/* The checks are many, because one shape that leaves the screen can make all of it uncertain. */
static void add_ordinary_commands(struct pnl_generator *generator, struct pnl_sequence *sequence,
                                  const struct pnl_stimulus *rows)
{
    struct pnl_sequence ordinary = {0};
    size_t added = 0;
    for (size_t try = 0; try < TRIES && added < STEPS_A_CHECK; try++) {
        pnl_generate(generator, &ordinary);
        for (size_t i = 0; i < pnl_sequence_count(&ordinary); i++) {
            const struct pnl_fuzz_step *step = pnl_sequence_step(&ordinary, i);
            if (suits(generator, rows, step)) {
                pnl_sequence_add(sequence, step);
                if (++added % STEPS_A_CHECK == 0) {
                    add_check(sequence);
                }
            }
        }
    }
    if (added % STEPS_A_CHECK != 0) {
        add_check(sequence);
    }
    pnl_sequence_free(&ordinary);
}

static void add_stimulus(struct pnl_generator *generator, struct pnl_sequence *sequence,
                         const struct pnl_stimulus *stimulus)
{
    struct pnl_fuzz_step step = {.kind = PNL_FUZZ_WAIT};
    switch (stimulus->kind) {
    case PNL_STIMULUS_COMMAND:
        add_command(generator, sequence, stimulus);
        return;
    case PNL_STIMULUS_ANY_COMMAND:
        add_any_command(generator, sequence, stimulus);
        return;
    case PNL_STIMULUS_READY:
        return;
    case PNL_STIMULUS_CHECK:
        add_check(sequence);
        return;
    case PNL_STIMULUS_TAP:
    case PNL_STIMULUS_PRESS:
        step = pnl_fuzz_touch_step(
            stimulus->kind == PNL_STIMULUS_TAP ? PNL_FUZZ_TOUCH : PNL_FUZZ_PRESS, stimulus->point);
        break;
    case PNL_STIMULUS_RELEASE:
        step.kind = PNL_FUZZ_RELEASE;
        break;
    case PNL_STIMULUS_KEY:
        step = (struct pnl_fuzz_step){PNL_FUZZ_KEY, .detail = (uint8_t)stimulus->values[0]};
        break;
    case PNL_STIMULUS_WAIT:
        step.detail =
            (uint8_t)pnl_earlier(stimulus->values[0] * PNL_MS / PNL_WAIT_STEP_US, UINT8_MAX);
        break;
    }
    pnl_sequence_add(sequence, &step);
}

/* Adds the objects of one of the built-in cases, as steps and as pnl_object. */
static void add_objects(struct pnl_generator *generator, struct pnl_sequence *sequence,
                        struct pnl_buffer *objects)
{
    const struct pnl_sequence *sets = generator->object_sets.data;
    const struct pnl_sequence *set =
        &sets[pnl_pick(generator, PNL_BUFFER_COUNT(&generator->object_sets, struct pnl_sequence))];
    pnl_sequence_append(sequence, set);
    for (size_t i = 0; i < pnl_sequence_count(set); i++) {
        struct pnl_object object;
        if (pnl_fuzz_step_object(pnl_sequence_step(set, i), generator->settings.protocol,
                                 &object)) {
            pnl_buffer_add(objects, &object, sizeof object);
        }
    }
}

/* A project of the sequence's own is the rule if the panel's has no objects, and else is rare. */
static struct pnl_objects choose_objects(struct pnl_generator *generator,
                                         struct pnl_sequence *sequence, struct pnl_buffer *own)
{
    const struct pnl_settings *settings = &generator->settings;
    const struct pnl_object_support *support = settings->protocol->objects;
    struct pnl_objects held =
        support && settings->project ? support->of(settings->project) : (struct pnl_objects){0};
    if (!(generator->abilities & PNL_CAN_PROJECT) || generator->object_sets.length == 0 ||
        (held.count > 0 && !pnl_chance(generator, 3))) {
        return held;
    }
    add_objects(generator, sequence, own);
    return (struct pnl_objects){own->data, PNL_BUFFER_COUNT(own, struct pnl_object)};
}

void pnl_generate_screen_sequence(struct pnl_generator *generator, struct pnl_sequence *sequence,
                                  const struct pnl_sequence *answers)
{
    struct pnl_buffer own = {0};
    pnl_sequence_clear(sequence);
    struct pnl_objects objects = choose_objects(generator, sequence, &own);
    struct pnl_stimuli stimuli = {&generator->settings,
                                  objects.list,
                                  objects.count,
                                  &generator->random,
                                  generator->abilities & PNL_CAN_POWER,
                                  .can_touch = generator->abilities & PNL_CAN_PRESS};
    generator->settings.protocol->oracle->predictor->stimulate(&stimuli);
    add_bare(sequence, PNL_FUZZ_POWER);
    if (answers) {
        pnl_sequence_append(sequence, answers);
    }
    generator->keeps_to_documented = true;
    generator->keeps_on_screen = true;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&stimuli.list, struct pnl_stimulus); i++) {
        const struct pnl_stimulus *stimulus = (const struct pnl_stimulus *)stimuli.list.data + i;
        if (stimulus->kind == PNL_STIMULUS_READY && pnl_chance(generator, ORDINARY_ODDS)) {
            add_ordinary_commands(generator, sequence, stimulus);
            break;
        }
        add_stimulus(generator, sequence, stimulus);
    }
    generator->keeps_on_screen = false;
    pnl_fit_sequence(generator, sequence);
    pnl_buffer_free(&stimuli.list);
    pnl_buffer_free(&own);
}

static bool target_takes(const struct pnl_generator *generator, const struct pnl_fuzz_step *step)
{
    static const unsigned needs[PNL_FUZZ_KINDS] = {
        [PNL_FUZZ_TOUCH] = PNL_CAN_PRESS,   [PNL_FUZZ_PRESS] = PNL_CAN_PRESS,
        [PNL_FUZZ_RELEASE] = PNL_CAN_PRESS, [PNL_FUZZ_KEY] = PNL_CAN_KEY,
        [PNL_FUZZ_POWER] = PNL_CAN_POWER,   [PNL_FUZZ_PIXELS] = PNL_CAN_PIXELS,
        [PNL_FUZZ_STATE] = PNL_CAN_SHOW,    [PNL_FUZZ_OBJECT] = PNL_CAN_PROJECT,
    };
    const struct pnl_settings *settings = &generator->settings;
    struct pnl_point point = pnl_fuzz_step_point(step);
    struct pnl_object object;
    if (needs[step->kind] & ~generator->abilities) {
        return false;
    }
    switch (step->kind) {
    case PNL_FUZZ_TOUCH:
    case PNL_FUZZ_PRESS:
        return point.x < (int)settings->values[PNL_SET_WIDTH] &&
               point.y < (int)settings->values[PNL_SET_HEIGHT];
    case PNL_FUZZ_KEY:
        return step->detail < settings->protocol->key_count;
    case PNL_FUZZ_OBJECT:
        return pnl_fuzz_step_object(step, settings->protocol, &object);
    default:
        return true;
    }
}

/* A project holds its objects from the start, so a vector must name them first. */
static void move_objects_first(struct pnl_sequence *sequence)
{
    for (size_t i = 0, first_other = 0; i < pnl_sequence_count(sequence); i++) {
        struct pnl_fuzz_step step = *pnl_sequence_step(sequence, i);
        if (step.kind == PNL_FUZZ_OBJECT && first_other++ < i) {
            pnl_sequence_remove(sequence, i, 1);
            pnl_sequence_insert(sequence, first_other - 1, &step);
        }
    }
}

void pnl_fit_sequence(const struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    for (size_t i = pnl_sequence_count(sequence); i-- > 0;) {
        if (!target_takes(generator, pnl_sequence_step(sequence, i))) {
            pnl_sequence_remove(sequence, i, 1);
        }
    }
    if (!pnl_sequence_uses_control(sequence)) {
        return;
    }
    move_objects_first(sequence);
    /* The guard stops a hazardous answer in any case, and the request must keep its answer. */
    for (size_t i = 0; pnl_generator_codec(generator)->asker == PNL_HOST &&
                       (i = pnl_first_hazard(sequence, &generator->settings)) != SIZE_MAX;) {
        pnl_sequence_remove(sequence, i, 1);
    }
    pnl_sequence_trim(sequence, PNL_MAX_SCREEN_STEPS);
}

void pnl_vary_touch_input(struct pnl_generator *generator, struct pnl_fuzz_step *step)
{
    enum { NEAR = 8 };
    const uint32_t *values = generator->settings.values;
    struct pnl_point point = pnl_fuzz_step_point(step);
    if (step->kind == PNL_FUZZ_KEY && generator->settings.protocol->key_count > 0) {
        step->detail = (uint8_t)pnl_pick(generator, generator->settings.protocol->key_count);
    } else if (step->kind == PNL_FUZZ_TOUCH || step->kind == PNL_FUZZ_PRESS) {
        bool is_near = pnl_chance(generator, 2);
        int x = (int)pnl_pick(generator, is_near ? 2 * NEAR + 1 : values[PNL_SET_WIDTH]);
        int y = (int)pnl_pick(generator, is_near ? 2 * NEAR + 1 : values[PNL_SET_HEIGHT]);
        *step = pnl_fuzz_touch_step(
            step->kind, is_near ? (struct pnl_point){point.x + x - NEAR, point.y + y - NEAR}
                                : (struct pnl_point){x, y});
    }
}
