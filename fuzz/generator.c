#include "fuzz/compose.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { POOL_LIMIT = 4096, FAVOURITES = 6, LONGEST_OWN = 64, LONGEST_JOINED = 64 };

static size_t pool_size(const struct pnl_generator *generator)
{
    return PNL_BUFFER_COUNT(&generator->pool, struct pnl_trial);
}

static struct pnl_trial *pooled(const struct pnl_generator *generator, size_t index)
{
    return (struct pnl_trial *)generator->pool.data + index;
}

void pnl_generator_keep(struct pnl_generator *generator, const struct pnl_trial *trial)
{
    size_t count = pool_size(generator);
    size_t index = count < generator->built_in_count + POOL_LIMIT
                       ? count
                       : generator->built_in_count + pnl_pick(generator, POOL_LIMIT);
    if (index < count ||
        pnl_buffer_add(&generator->pool, &(struct pnl_trial){0}, sizeof(struct pnl_trial))) {
        pnl_trial_clear(pooled(generator, index));
        pnl_trial_append(pooled(generator, index), trial);
    }
}

static void learn_from(struct pnl_generator *generator, const struct pnl_case *test)
{
    struct pnl_trial trial = {0};
    pnl_trial_from_case(&trial, test, &generator->settings);
    if (pnl_trial_sends(&trial) > 0) {
        pnl_generator_keep(generator, &trial);
        generator->built_in_count = pool_size(generator);
    }
    for (size_t i = 0; i < pnl_trial_count(&trial); i++) {
        const struct pnl_move *move = pnl_trial_move(&trial, i);
        if (move->kind == PNL_MOVE_COMMAND) {
            pnl_trial_add(&generator->examples[move->detail], move);
        }
    }
    pnl_trial_free(&trial);
}

bool pnl_generator_init(struct pnl_generator *generator, const struct pnl_settings *settings,
                        uint64_t seed, struct pnl_error *error)
{
    struct pnl_suite suite = {0};
    *generator = (struct pnl_generator){*settings, .random = {seed}, .most_moves = PNL_MAX_MOVES};
    generator->examples =
        pnl_allocate(settings->protocol->codec->command_count * sizeof(struct pnl_trial));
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
        pnl_trial_free(pooled(generator, i));
    }
    for (size_t i = 0; generator->examples && i < pnl_generator_codec(generator)->command_count;
         i++) {
        pnl_trial_free(&generator->examples[i]);
    }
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

static const struct pnl_trial *any_pooled(struct pnl_generator *generator)
{
    size_t count = pnl_chance(generator, 2) ? generator->built_in_count : pool_size(generator);
    return pooled(generator, pnl_pick(generator, count));
}

/* One that `trial` has, or else any. */
static const struct pnl_command *command_like(struct pnl_generator *generator,
                                              const struct pnl_trial *trial)
{
    size_t count = pnl_trial_count(trial);
    const struct pnl_move *move =
        count > 0 ? pnl_trial_move(trial, pnl_pick(generator, count)) : NULL;
    const struct pnl_command *command =
        move && move->kind == PNL_MOVE_COMMAND
            ? &pnl_generator_codec(generator)->commands[move->detail]
            : NULL;
    return command && pnl_generator_may_use(generator, command) ? command : any_command(generator);
}

static struct pnl_move own_move(struct pnl_generator *generator)
{
    struct pnl_move move = {PNL_MOVE_OWN, (uint8_t)pnl_pick(generator, 256),
                            .length = (uint8_t)pnl_pick(generator, LONGEST_OWN)};
    for (size_t i = 0; i < move.length; i++) {
        move.bytes[i] = (uint8_t)pnl_pick(generator, pnl_chance(generator, 2) ? 16 : 256);
    }
    return move;
}

static void insert_move(struct pnl_generator *generator, struct pnl_trial *trial, size_t index,
                        const struct pnl_command *command)
{
    static const uint8_t waits[] = {1, 5, 25, 25, 25, 60, 110, 255};
    struct pnl_move move = {PNL_MOVE_WAIT, .detail = waits[pnl_pick(generator, sizeof waits)]};
    if (generator->makes_own_moves && pnl_chance(generator, 6)) {
        move = own_move(generator);
    } else if (!pnl_chance(generator, 12)) {
        if (!pnl_compose(generator, trial, command, &move) ||
            (pnl_chance(generator, 32) && !pnl_spoil(generator, &move))) {
            return;
        }
        bool splits =
            pnl_generator_codec(generator)->medium == PNL_STREAM && pnl_chance(generator, 64);
        move.piece_length = (uint8_t)(splits ? 1 + pnl_pick(generator, move.length) : 0);
    }
    pnl_trial_insert(trial, index, &move);
}

/* A read before the write as well makes known what the write must leave alone. */
static void add_read_back(struct pnl_generator *generator, struct pnl_trial *trial, size_t index)
{
    const struct pnl_move *written = pnl_trial_move(trial, index);
    struct pnl_move read;
    if (written->kind == PNL_MOVE_COMMAND &&
        pnl_compose_read_back(generator, trial, written, &read)) {
        size_t end = pnl_trial_count(trial);
        pnl_trial_insert(trial, pnl_chance(generator, 4) ? index + 1 : end, &read);
        if (pnl_chance(generator, 2)) {
            pnl_trial_insert(trial, index, &read);
        }
    }
}

static void splice(struct pnl_generator *generator, struct pnl_trial *trial, size_t index)
{
    const struct pnl_trial *other = any_pooled(generator);
    size_t count = pnl_trial_count(other);
    size_t first =
        count > generator->most_moves ? pnl_pick(generator, count - generator->most_moves + 1) : 0;
    for (size_t i = first; i < count && i < first + generator->most_moves; i++) {
        pnl_trial_insert(trial, index++, pnl_trial_move(other, i));
    }
}

/* Puts a move and the next into one write. */
static void join(struct pnl_generator *generator, struct pnl_trial *trial, size_t index)
{
    const struct pnl_protocol *protocol = generator->settings.protocol;
    struct pnl_wire wire = protocol->wire(&generator->settings);
    struct pnl_message messages[2];
    if (protocol->codec->medium == PNL_STREAM && index + 1 < pnl_trial_count(trial) &&
        pnl_move_render(pnl_trial_move(trial, index), protocol->codec, &wire, &messages[0]) &&
        pnl_move_render(pnl_trial_move(trial, index + 1), protocol->codec, &wire, &messages[1]) &&
        messages[0].length + messages[1].length <= LONGEST_JOINED) {
        memcpy(messages[0].bytes + messages[0].length, messages[1].bytes, messages[1].length);
        pnl_move_of_bytes(pnl_trial_move(trial, index), messages[0].bytes,
                          messages[0].length + messages[1].length);
        pnl_trial_remove(trial, index + 1, 1);
    }
}

static void mutate_once(struct pnl_generator *generator, struct pnl_trial *trial)
{
    size_t count = pnl_trial_count(trial);
    size_t gap = pnl_pick(generator, count + 1);
    uint32_t way = count == 0 ? 0 : pnl_pick(generator, 16);
    if (way < 4) {
        insert_move(generator, trial, gap,
                    way % 2 ? command_like(generator, trial) : any_command(generator));
        return;
    }
    size_t index = pnl_pick(generator, count);
    struct pnl_move *move = pnl_trial_move(trial, index);
    if (way == 4) {
        pnl_trial_remove(trial, index,
                         1 + pnl_pick(generator, pnl_chance(generator, 4) ? count - index : 1));
    } else if (way == 5) {
        pnl_trial_insert(trial, gap, move);
    } else if (way == 6 && pnl_chance(generator, 2)) {
        join(generator, trial, index);
    } else if (way == 6) {
        splice(generator, trial, gap);
    } else if (way < 10) {
        add_read_back(generator, trial, index);
    } else if (move->kind == PNL_MOVE_OWN) {
        move->bytes[pnl_pick(generator, move->length + 1U) % PNL_MAX_MOVE] =
            (uint8_t)pnl_pick(generator, 256);
    } else if (way == 10 || move->kind != PNL_MOVE_COMMAND) {
        pnl_spoil(generator, move);
    } else {
        pnl_vary(generator, trial, move);
    }
}

static void trim(const struct pnl_generator *generator, struct pnl_trial *trial)
{
    if (pnl_trial_count(trial) > generator->most_moves) {
        pnl_trial_remove(trial, generator->most_moves,
                         pnl_trial_count(trial) - generator->most_moves);
    }
}

void pnl_mutate(struct pnl_generator *generator, struct pnl_trial *trial)
{
    for (uint32_t left = 1 + pnl_pick(generator, 1U << pnl_pick(generator, 4)); left > 0; left--) {
        mutate_once(generator, trial);
    }
    trim(generator, trial);
}

/* A few commands, used often, reach deeper than all of them used once. */
static void start_afresh(struct pnl_generator *generator, struct pnl_trial *trial)
{
    const struct pnl_command *favourites[FAVOURITES] = {0};
    const struct pnl_trial *model = any_pooled(generator);
    size_t count = 2 + pnl_pick(generator, FAVOURITES - 1);
    for (size_t i = 0; i < count; i++) {
        favourites[i] =
            pnl_chance(generator, 2) ? command_like(generator, model) : any_command(generator);
    }
    for (uint32_t left = 2 + pnl_pick(generator, generator->most_moves / 2); left > 0; left--) {
        insert_move(generator, trial, pnl_trial_count(trial),
                    favourites[pnl_pick(generator, count)]);
    }
    for (size_t i = pnl_trial_count(trial); i-- > 0;) {
        if (pnl_chance(generator, 2)) {
            add_read_back(generator, trial, i);
        }
    }
    trim(generator, trial);
}

void pnl_generate(struct pnl_generator *generator, struct pnl_trial *trial)
{
    pnl_trial_clear(trial);
    generator->keeps_to_documented = !pnl_chance(generator, 8);
    if (pnl_chance(generator, 2)) {
        start_afresh(generator, trial);
    } else {
        splice(generator, trial, 0);
        pnl_mutate(generator, trial);
    }
}

size_t pnl_mutate_packed(struct pnl_generator *generator, uint8_t *data, size_t size,
                         size_t capacity, unsigned seed)
{
    struct pnl_trial trial = {0};
    generator->random.state = pnl_mix(seed);
    pnl_trial_unpack(&trial, pnl_generator_codec(generator), data, size);
    if (pnl_trial_count(&trial) == 0 || pnl_chance(generator, 16)) {
        pnl_generate(generator, &trial);
    } else {
        pnl_mutate(generator, &trial);
    }
    size = pnl_trial_pack(&trial, data, capacity);
    pnl_trial_free(&trial);
    return size;
}
