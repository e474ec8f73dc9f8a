#include "fuzz/compose.h"

#include "fuzz/screen_sequence.h"
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { POOL_LIMIT = 4096, FAVOURITES = 6, LONGEST_CUSTOM = 64, LONGEST_JOINED = 64 };
/* A screen sequence costs many ordinary ones, and libFuzzer goes on mutating those it keeps. */
enum { NEW_SCREEN_SEQUENCE_ODDS = 8 };

static size_t pool_size(const struct pnl_generator *generator)
{
    return PNL_BUFFER_COUNT(&generator->pool, struct pnl_sequence);
}

static struct pnl_sequence *pooled(const struct pnl_generator *generator, size_t index)
{
    return (struct pnl_sequence *)generator->pool.data + index;
}

void pnl_generator_keep(struct pnl_generator *generator, const struct pnl_sequence *sequence)
{
    size_t count = pool_size(generator);
    size_t index = count < generator->built_in_count + POOL_LIMIT
                       ? count
                       : generator->built_in_count + pnl_pick(generator, POOL_LIMIT);
    if (index < count ||
        pnl_buffer_add(&generator->pool, &(struct pnl_sequence){0}, sizeof(struct pnl_sequence))) {
        pnl_sequence_clear(pooled(generator, index));
        pnl_sequence_append(pooled(generator, index), sequence);
    }
}

/* A case with assets may need more than its objects, such as the icons of the test project. */
static void learn_objects(struct pnl_generator *generator, const struct pnl_case *test)
{
    struct pnl_sequence set = {0};
    for (size_t i = 0; i < test->step_count && test->assets == 0; i++) {
        if (test->steps[i].kind == PNL_STEP_OBJECT) {
            struct pnl_fuzz_step step = pnl_fuzz_object_step(test->steps[i].object, test->protocol);
            pnl_sequence_add(&set, &step);
        }
    }
    size_t count = pnl_sequence_count(&set);
    if (count == 0 || count > PNL_MAX_SEQUENCE_STEPS ||
        !pnl_buffer_add(&generator->object_sets, &set, sizeof set)) {
        pnl_sequence_free(&set);
    }
}

/* Protocols with the same records share their objects, since one may have few cases of its own. */
bool pnl_generator_use_control(struct pnl_generator *generator, unsigned abilities,
                               struct pnl_error *error)
{
    const struct pnl_object_support *own = generator->settings.protocol->objects;
    const struct pnl_protocol *protocol = NULL;
    struct pnl_suite suite = {0};
    bool ok = true;
    generator->abilities = abilities;
    for (size_t i = 0; own && abilities & PNL_CAN_PROJECT && (protocol = pnl_protocol_at(i)); i++) {
        if (protocol->objects && protocol->objects->table == own->table) {
            ok = ok && pnl_suite_add_built_in(&suite, protocol, error);
        }
    }
    for (size_t i = 0; ok && i < pnl_suite_count(&suite); i++) {
        learn_objects(generator, pnl_suite_case(&suite, i));
    }
    pnl_suite_free(&suite);
    return ok;
}

static void learn_from(struct pnl_generator *generator, const struct pnl_case *test)
{
    struct pnl_sequence sequence = {0};
    pnl_sequence_from_case(&sequence, test, &generator->settings);
    if (pnl_sequence_sends(&sequence) > 0) {
        pnl_generator_keep(generator, &sequence);
        generator->built_in_count = pool_size(generator);
    }
    for (size_t i = 0; i < pnl_sequence_count(&sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(&sequence, i);
        if (step->kind == PNL_FUZZ_COMMAND) {
            pnl_sequence_add(&generator->examples[step->detail], step);
        }
    }
    pnl_sequence_free(&sequence);
}

bool pnl_generator_init(struct pnl_generator *generator, const struct pnl_settings *settings,
                        uint64_t seed, struct pnl_error *error)
{
    struct pnl_suite suite = {0};
    *generator =
        (struct pnl_generator){*settings, .random = {seed}, .most_steps = PNL_MAX_SEQUENCE_STEPS};
    generator->examples =
        pnl_allocate(settings->protocol->codec->command_count * sizeof(struct pnl_sequence));
    bool ok = (generator->examples || PNL_NO_MEMORY(error)) &&
              pnl_suite_add_built_in(&suite, settings->protocol, error);
    for (size_t i = 0; ok && i < pnl_suite_count(&suite); i++) {
        learn_from(generator, pnl_suite_case(&suite, i));
    }
    pnl_suite_free(&suite);
    return ok && (generator->built_in_count > 0 || PNL_NO_MEMORY(error));
}

void pnl_generator_free(struct pnl_generator *generator)
{
    for (size_t i = 0; i < pool_size(generator); i++) {
        pnl_sequence_free(pooled(generator, i));
    }
    for (size_t i = 0; generator->examples && i < pnl_generator_codec(generator)->command_count;
         i++) {
        pnl_sequence_free(&generator->examples[i]);
    }
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&generator->object_sets, struct pnl_sequence); i++) {
        pnl_sequence_free((struct pnl_sequence *)generator->object_sets.data + i);
    }
    pnl_buffer_free(&generator->object_sets);
    pnl_buffer_free(&generator->pool);
    free(generator->examples);
    generator->examples = NULL;
}

bool pnl_generator_may_use(const struct pnl_generator *generator, const struct pnl_command *command)
{
    return command->sender == PNL_HOST && command->opcode_kind != PNL_UNKNOWN_OPCODE &&
           (!generator->keeps_to_documented ||
            (command->evidence == PNL_DOCUMENTED && !command->is_unsupported));
}

static const struct pnl_command *any_command(struct pnl_generator *generator)
{
    const struct pnl_codec *codec = pnl_generator_codec(generator);
    for (;;) {
        const struct pnl_command *command =
            &codec->commands[pnl_pick(generator, codec->command_count)];
        if (pnl_generator_may_use(generator, command)) {
            return command;
        }
    }
}

static const struct pnl_sequence *any_pooled(struct pnl_generator *generator)
{
    size_t count = pnl_chance(generator, 2) ? generator->built_in_count : pool_size(generator);
    return pooled(generator, pnl_pick(generator, count));
}

/* Picks a command that `sequence` already has, or else any command. */
static const struct pnl_command *command_like(struct pnl_generator *generator,
                                              const struct pnl_sequence *sequence)
{
    size_t count = pnl_sequence_count(sequence);
    const struct pnl_fuzz_step *step =
        count > 0 ? pnl_sequence_step(sequence, pnl_pick(generator, count)) : NULL;
    const struct pnl_command *command =
        step && step->kind == PNL_FUZZ_COMMAND
            ? &pnl_generator_codec(generator)->commands[step->detail]
            : NULL;
    return command && pnl_generator_may_use(generator, command) ? command : any_command(generator);
}

static struct pnl_fuzz_step custom_step(struct pnl_generator *generator)
{
    struct pnl_fuzz_step step = {PNL_FUZZ_CUSTOM, (uint8_t)pnl_pick(generator, 256),
                                 .length = (uint8_t)pnl_pick(generator, LONGEST_CUSTOM)};
    for (size_t i = 0; i < step.length; i++) {
        step.bytes[i] = (uint8_t)pnl_pick(generator, pnl_chance(generator, 2) ? 16 : 256);
    }
    return step;
}

static void insert_step(struct pnl_generator *generator, struct pnl_sequence *sequence,
                        size_t index, const struct pnl_command *command)
{
    static const uint8_t waits[] = {1, 5, 25, 25, 25, 60, 110, 255};
    struct pnl_fuzz_step step = {PNL_FUZZ_WAIT, .detail = waits[pnl_pick(generator, sizeof waits)]};
    if (generator->makes_custom_steps && pnl_chance(generator, 6)) {
        step = custom_step(generator);
    } else if (!pnl_chance(generator, 12)) {
        if (!pnl_compose(generator, sequence, command, &step) ||
            (pnl_chance(generator, 32) && !pnl_malform(generator, &step))) {
            return;
        }
        bool splits =
            pnl_generator_codec(generator)->medium == PNL_STREAM && pnl_chance(generator, 64);
        step.piece_length = (uint8_t)(splits ? 1 + pnl_pick(generator, step.length) : 0);
    }
    pnl_sequence_insert(sequence, index, &step);
}

/*
 * Sometimes it also reads before the write, so that the judge knows what the write must not change.
 */
static void add_read_back(struct pnl_generator *generator, struct pnl_sequence *sequence,
                          size_t index)
{
    const struct pnl_fuzz_step *written = pnl_sequence_step(sequence, index);
    struct pnl_fuzz_step read;
    if (written->kind == PNL_FUZZ_COMMAND &&
        pnl_compose_read_back(generator, sequence, written, &read)) {
        size_t end = pnl_sequence_count(sequence);
        pnl_sequence_insert(sequence, pnl_chance(generator, 4) ? index + 1 : end, &read);
        if (pnl_chance(generator, 2)) {
            pnl_sequence_insert(sequence, index, &read);
        }
    }
}

static void splice(struct pnl_generator *generator, struct pnl_sequence *sequence, size_t index)
{
    const struct pnl_sequence *other = any_pooled(generator);
    size_t count = pnl_sequence_count(other);
    size_t first =
        count > generator->most_steps ? pnl_pick(generator, count - generator->most_steps + 1) : 0;
    for (size_t i = first; i < count && i < first + generator->most_steps; i++) {
        pnl_sequence_insert(sequence, index++, pnl_sequence_step(other, i));
    }
}

/* Joins a step and the next one into a single write. */
static void join(struct pnl_generator *generator, struct pnl_sequence *sequence, size_t index)
{
    const struct pnl_protocol *protocol = generator->settings.protocol;
    struct pnl_link_settings link_settings = protocol->link_settings(&generator->settings);
    struct pnl_message messages[2];
    if (protocol->codec->medium == PNL_STREAM && index + 1 < pnl_sequence_count(sequence) &&
        pnl_fuzz_step_render(pnl_sequence_step(sequence, index), protocol->codec, &link_settings,
                             &messages[0]) &&
        pnl_fuzz_step_render(pnl_sequence_step(sequence, index + 1), protocol->codec,
                             &link_settings, &messages[1]) &&
        messages[0].length + messages[1].length <= LONGEST_JOINED) {
        memcpy(messages[0].bytes + messages[0].length, messages[1].bytes, messages[1].length);
        pnl_fuzz_step_of_bytes(pnl_sequence_step(sequence, index), messages[0].bytes,
                               messages[0].length + messages[1].length);
        pnl_sequence_remove(sequence, index + 1, 1);
    }
}

static void mutate_once(struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    size_t count = pnl_sequence_count(sequence);
    size_t gap = pnl_pick(generator, count + 1);
    uint32_t way = count == 0 ? 0 : pnl_pick(generator, 16);
    if (way < 4) {
        insert_step(generator, sequence, gap,
                    way % 2 ? command_like(generator, sequence) : any_command(generator));
        return;
    }
    size_t index = pnl_pick(generator, count);
    struct pnl_fuzz_step *step = pnl_sequence_step(sequence, index);
    if (way == 4) {
        pnl_sequence_remove(sequence, index,
                            1 + pnl_pick(generator, pnl_chance(generator, 4) ? count - index : 1));
    } else if (way == 5) {
        pnl_sequence_insert(sequence, gap, step);
    } else if (way == 6 && pnl_chance(generator, 2)) {
        join(generator, sequence, index);
    } else if (way == 6) {
        splice(generator, sequence, gap);
    } else if (way < 10) {
        add_read_back(generator, sequence, index);
    } else if (step->kind > PNL_FUZZ_CUSTOM) {
        pnl_vary_touch_input(generator, step);
    } else if (step->kind == PNL_FUZZ_CUSTOM) {
        step->bytes[pnl_pick(generator, step->length + 1U) % PNL_MAX_STEP_BYTES] =
            (uint8_t)pnl_pick(generator, 256);
    } else if (way == 10 || step->kind != PNL_FUZZ_COMMAND) {
        pnl_malform(generator, step);
    } else {
        pnl_vary(generator, sequence, step);
    }
}

static void trim(const struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    pnl_sequence_trim(sequence, generator->abilities && pnl_sequence_uses_control(sequence)
                                    ? PNL_MAX_SCREEN_STEPS
                                    : generator->most_steps);
}

void pnl_mutate(struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    for (uint32_t left = 1 + pnl_pick(generator, 1U << pnl_pick(generator, 4)); left > 0; left--) {
        mutate_once(generator, sequence);
    }
    trim(generator, sequence);
}

/* A few commands, used often, reach deeper than all of them used once. */
static void start_afresh(struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    const struct pnl_command *favourites[FAVOURITES] = {0};
    const struct pnl_sequence *model = any_pooled(generator);
    size_t count = 2 + pnl_pick(generator, FAVOURITES - 1);
    for (size_t i = 0; i < count; i++) {
        favourites[i] =
            pnl_chance(generator, 2) ? command_like(generator, model) : any_command(generator);
    }
    for (uint32_t left = 2 + pnl_pick(generator, generator->most_steps / 2); left > 0; left--) {
        insert_step(generator, sequence, pnl_sequence_count(sequence),
                    favourites[pnl_pick(generator, count)]);
    }
    for (size_t i = pnl_sequence_count(sequence); i-- > 0;) {
        if (pnl_chance(generator, 2)) {
            add_read_back(generator, sequence, i);
        }
    }
    trim(generator, sequence);
}

void pnl_generate(struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    pnl_sequence_clear(sequence);
    generator->keeps_to_documented = !pnl_chance(generator, 8);
    if (pnl_chance(generator, 2)) {
        start_afresh(generator, sequence);
    } else {
        splice(generator, sequence, 0);
        pnl_mutate(generator, sequence);
    }
}

size_t pnl_mutate_packed(struct pnl_generator *generator, uint8_t *data, size_t size,
                         size_t capacity, unsigned seed)
{
    struct pnl_sequence sequence = {0};
    generator->random.state = pnl_mix(seed);
    (generator->abilities ? pnl_sequence_unpack_all : pnl_sequence_unpack)(
        &sequence, pnl_generator_codec(generator), data, size);
    if (generator->abilities && pnl_chance(generator, NEW_SCREEN_SEQUENCE_ODDS)) {
        pnl_generate_screen_sequence(generator, &sequence, NULL);
    } else if (pnl_sequence_count(&sequence) == 0 || pnl_chance(generator, 16)) {
        pnl_generate(generator, &sequence);
    } else {
        pnl_mutate(generator, &sequence);
    }
    size = pnl_sequence_pack(&sequence, data, capacity);
    pnl_sequence_free(&sequence);
    return size;
}
