/* Mutates mostly by the command table, and sometimes as libFuzzer would, with its dictionary. */
#include "tests/fuzz/target.h"

#include "fuzz/generator.h"

#include <string.h>

enum { HEAD_ODDS = 16, HEADLESS_ODDS = 8, FRESH_ODDS = 32, CUT_ODDS = 2, LONGEST_INPUT = 512 };
enum { GROWTH = 2, LEAP_ODDS = 32, BULK_ODDS = 2048, BULK_BYTES = 1024 };

static struct pnl_generator *generator_for(size_t index)
{
    static struct pnl_generator generators[FUZZ_MOST_PROTOCOLS];
    struct pnl_generator *generator = &generators[index];
    if (!generator->settings.protocol) {
        struct pnl_settings settings;
        struct pnl_error error;
        pnl_settings_init(&settings, pnl_protocol_at(index));
        fuzz_require(pnl_generator_init(generator, &settings, 0, &error), error.text);
        generator->makes_own_steps = true;
    }
    return generator;
}

/* A read of megabytes takes as long as a thousand other runs, so few are passed on. */
static void thin_out_bulk(const struct pnl_codec *codec, struct pnl_fuzz_step *step)
{
    struct pnl_link_settings link_settings = {.mode = PNL_FUZZ_MODE};
    struct pnl_message request;
    for (size_t at = 0; step->kind <= PNL_FUZZ_BYTES &&
                        pnl_codec_decode(codec, &link_settings, PNL_HOST, step->bytes + at,
                                         step->length - at, &request);
         at += request.length) {
        const struct pnl_field *field = pnl_bulk_count(&request);
        if (field) {
            struct pnl_form form = pnl_field_form(field, PNL_FUZZ_MODE);
            uint8_t *count = step->bytes + at + request.length - form.width;
            pnl_store_as(count, form, pnl_load_as(count, form) % BULK_BYTES);
        }
    }
}

/* Most mutations add moves. With this, libFuzzer finds the short form of what it keeps. */
static void cut_steps(struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    size_t count = pnl_sequence_count(sequence);
    size_t length = 1 + pnl_random_below(&generator->random, count - 1);
    pnl_sequence_remove(sequence, pnl_random_below(&generator->random, count - length + 1), length);
}

static void mutate_steps(struct pnl_generator *generator, struct pnl_sequence *sequence)
{
    /* A trial mostly grows a little at a time, and stays longer only if that reaches more. */
    size_t modest = pnl_sequence_count(sequence) + GROWTH;
    if (modest < generator->most_steps && !pnl_one_in(&generator->random, LEAP_ODDS)) {
        generator->most_steps = modest;
    }
    if (pnl_sequence_count(sequence) == 0 || pnl_one_in(&generator->random, FRESH_ODDS)) {
        pnl_generate(generator, sequence);
    } else if (pnl_sequence_count(sequence) > 1 && pnl_one_in(&generator->random, CUT_ODDS)) {
        cut_steps(generator, sequence);
    } else {
        pnl_mutate(generator, sequence);
    }
}

/* As pnl_mutate_packed, but it keeps its memory, which ASan is slow to hand out. */
static size_t mutate_packed(struct pnl_generator *generator, uint8_t *data, size_t size,
                            size_t capacity, bool avoids_bulk)
{
    static struct pnl_sequence sequence;
    const struct pnl_codec *codec = generator->settings.protocol->codec;
    bool is_headless = size > 0 && pnl_one_in(&generator->random, HEADLESS_ODDS);
    bool thins =
        avoids_bulk && pnl_codec_is_unframed(codec) && !pnl_one_in(&generator->random, BULK_ODDS);
    size = is_headless ? LLVMFuzzerMutate(data, size, capacity) : size;
    if (is_headless && !thins) {
        return size;
    }
    pnl_sequence_unpack(&sequence, codec, data, size);
    if (!is_headless) {
        mutate_steps(generator, &sequence);
    }
    for (size_t i = 0; thins && i < pnl_sequence_count(&sequence); i++) {
        thin_out_bulk(codec, pnl_sequence_step(&sequence, i));
    }
    return pnl_sequence_pack(&sequence, data, capacity);
}

size_t fuzz_mutate_sequence(uint8_t *data, size_t size, size_t capacity, unsigned seed,
                            struct fuzz_shape shape)
{
    size_t head_length = shape.head_length;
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
    }
    struct pnl_generator *generator = generator_for(fuzz_protocol_index(data[0]));
    generator->random.state = pnl_random_next(&random);
    generator->most_steps = shape.most_steps;
    return head_length + mutate_packed(generator, data + head_length, size - head_length,
                                       capacity - head_length, shape.avoids_bulk);
}
