/* Mutates mostly by the command table, and sometimes as libFuzzer would, with its dictionary. */
#include "fuzz/targets/target.h"

#include "fuzz/generator.h"

#include <string.h>

enum { HEAD_ODDS = 16, BLIND_ODDS = 5, FRESH_ODDS = 16, LONGEST_INPUT = 512 };

static struct pnl_generator *generator_for(size_t index)
{
    static struct pnl_generator generators[FUZZ_MOST_PROTOCOLS];
    struct pnl_generator *generator = &generators[index];
    if (!generator->settings.protocol) {
        struct pnl_settings settings;
        struct pnl_error error;
        pnl_settings_init(&settings, pnl_protocol_at(index));
        fuzz_require(pnl_generator_init(generator, &settings, 0, &error), error.text);
        generator->makes_own_moves = true;
    }
    return generator;
}

/* As pnl_mutate_packed, but it keeps its memory, which ASan is slow to hand out. */
static size_t mutate_moves(struct pnl_generator *generator, uint8_t *data, size_t size,
                           size_t capacity, uint64_t seed, size_t most_moves)
{
    static struct pnl_trial trial;
    generator->random.state = seed;
    generator->most_moves = most_moves;
    pnl_trial_unpack(&trial, generator->settings.protocol->codec, data, size);
    if (pnl_trial_count(&trial) == 0 || pnl_one_in(&generator->random, FRESH_ODDS)) {
        pnl_generate(generator, &trial);
    } else {
        pnl_mutate(generator, &trial);
    }
    return pnl_trial_pack(&trial, data, capacity);
}

size_t fuzz_mutate_trial(uint8_t *data, size_t size, size_t capacity, unsigned seed,
                         size_t head_length, size_t most_moves)
{
    struct pnl_random random = {seed};
    if (capacity <= head_length) {
        return LLVMFuzzerMutate(data, size, capacity);
    }
    capacity = capacity < LONGEST_INPUT ? capacity : LONGEST_INPUT;
    size = size < capacity ? size : capacity;
    if (size < head_length) {
        memset(data + size, 0, head_length - size);
        size = head_length;
    }
    if (pnl_one_in(&random, HEAD_ODDS)) {
        data[pnl_random_below(&random, head_length)] = (uint8_t)pnl_random_next(&random);
        return size;
    }
    uint8_t *trial = data + head_length;
    size -= head_length;
    capacity -= head_length;
    return head_length + (size > 0 && pnl_one_in(&random, BLIND_ODDS)
                              ? LLVMFuzzerMutate(trial, size, capacity)
                              : mutate_moves(generator_for(fuzz_protocol_index(data[0])), trial,
                                             size, capacity, pnl_random_next(&random), most_moves));
}
