/*
 * This is the mutator for the targets whose input is a sequence. It mostly uses the generator of
 * `panelcheck fuzz`, and sometimes libFuzzer's own byte mutations, which use the dictionary.
 */
#include "tests/fuzz/target.h"

#include "fuzz/generator.h"

#include <string.h>

/* One mutation in this many changes the head, and one in this many is left to libFuzzer. */
enum { HEAD_ODDS = 16, BYTE_MUTATION_ODDS = 5 };

static struct pnl_generator *generator_for(size_t index)
{
    static struct pnl_generator generators[FUZZ_MOST_PROTOCOLS];
    struct pnl_generator *generator = &generators[index];
    if (!generator->settings.protocol) {
        struct pnl_settings settings;
        struct pnl_error error;
        pnl_settings_init(&settings, pnl_protocol_at(index));
        fuzz_require(pnl_generator_init(generator, &settings, 0, &error), error.text);
        generator->makes_custom_steps = true;
    }
    return generator;
}

size_t fuzz_mutate_sequence(uint8_t *data, size_t size, size_t capacity, unsigned seed,
                            size_t head_length)
{
    struct pnl_random random = {seed};
    if (capacity <= head_length) {
        return LLVMFuzzerMutate(data, size, capacity);
    }
    if (size < head_length) {
        memset(data + size, 0, head_length - size);
        size = head_length;
    }
    if (pnl_one_in(&random, HEAD_ODDS)) {
        data[pnl_random_below(&random, head_length)] = (uint8_t)pnl_random_next(&random);
        return size;
    }
    uint8_t *packed = data + head_length;
    size -= head_length;
    capacity -= head_length;
    if (size > 0 && pnl_one_in(&random, BYTE_MUTATION_ODDS)) {
        return head_length + LLVMFuzzerMutate(packed, size, capacity);
    }
    return head_length + pnl_mutate_packed(generator_for(fuzz_protocol_index(data[0])), packed,
                                           size, capacity, (unsigned)pnl_random_next(&random));
}
