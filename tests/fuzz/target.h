/* This header declares the helpers that the libFuzzer targets share. See docs/campaigns.md. */
#ifndef PNL_TESTS_FUZZ_TARGET_H
#define PNL_TESTS_FUZZ_TARGET_H

#include "oracles/protocol.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed);
/* This is weak because a replay program has no libFuzzer, and never mutates. */
__attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

enum { FUZZ_SETTINGS_LENGTH = 4, FUZZ_MOST_PROTOCOLS = 16 };

struct fuzz_input {
    const uint8_t *bytes;
    size_t length;
};

/* Takes the next byte, or 0 once the input is used up. */
static inline uint8_t fuzz_byte(struct fuzz_input *input)
{
    if (input->length == 0) {
        return 0;
    }
    input->length--;
    return *input->bytes++;
}

/* Takes `width` bytes, high byte first. */
static inline uint32_t fuzz_value(struct fuzz_input *input, size_t width)
{
    uint32_t value = 0;
    for (size_t i = 0; i < width; i++) {
        value = value << 8 | fuzz_byte(input);
    }
    return value;
}

static inline void fuzz_require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "broken: %s\n", what);
        abort();
    }
}

/* Returns the index of the protocol that an input's first byte selects. */
size_t fuzz_protocol_index(uint8_t byte);
/*
 * Takes the first bytes of an input. They select the protocol, and a value for each setting that
 * has choices.
 */
void fuzz_settings(struct fuzz_input *input, struct pnl_settings *settings);
/* Appends the bytes that fuzz_settings would read as `settings`. */
void fuzz_add_settings(struct pnl_buffer *out, const struct pnl_settings *settings);

/* Mutates an input that has a head of `head_length` bytes, which starts with the settings, and then
 * a packed sequence. */
size_t fuzz_mutate_sequence(uint8_t *data, size_t size, size_t capacity, unsigned seed,
                            size_t head_length);

/* Whether the two buffers hold the same bytes. */
bool fuzz_same_bytes(const struct pnl_buffer *one, const struct pnl_buffer *other);
bool fuzz_exact_pixels_agree(const struct pnl_image *expected, const struct pnl_image *actual);
/* Aborts unless the error starts with "NAME:LINE: ", where LINE is a line of `text`. */
void fuzz_require_place(const struct pnl_error *error, const char *name, struct fuzz_input text);
/* Returns a path from which `contents` can be read, until the next call. */
const char *fuzz_file_of(const void *contents, size_t length);

#endif
