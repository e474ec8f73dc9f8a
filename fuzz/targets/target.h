/* What the libFuzzer targets share. */
#ifndef PNL_FUZZ_TARGETS_TARGET_H
#define PNL_FUZZ_TARGETS_TARGET_H

#include "oracles/protocol.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

struct fuzz_input {
    const uint8_t *bytes;
    size_t length;
};

/* Zeros once the input is used up. */
static inline uint8_t fuzz_byte(struct fuzz_input *input)
{
    if (input->length == 0) {
        return 0;
    }
    input->length--;
    return *input->bytes++;
}

static inline void fuzz_require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "broken: %s\n", what);
        abort();
    }
}

/* The first bytes choose the protocol, and a value for each setting that has choices. */
static inline void fuzz_settings(struct fuzz_input *input, struct pnl_settings *settings)
{
    size_t protocols = 1;
    while (pnl_protocol_at(protocols)) {
        protocols++;
    }
    const char *only = getenv("PANELCHECK_FUZZ_PROTOCOL");
    struct pnl_error error;
    const struct pnl_protocol *protocol = pnl_protocol_at(fuzz_byte(input) % protocols);
    protocol = only ? pnl_protocol_find(only, &error) : protocol;
    fuzz_require(protocol != NULL, "PANELCHECK_FUZZ_PROTOCOL names a protocol");
    pnl_settings_init(settings, protocol);
    /* A small screen keeps drawing cheap, and is often left. */
    settings->values[PNL_SET_WIDTH] = 40;
    settings->values[PNL_SET_HEIGHT] = 30;
    settings->given = 1U << PNL_SET_WIDTH | 1U << PNL_SET_HEIGHT;
    uint32_t choices = 0;
    for (size_t i = 0; i < 3; i++) {
        choices |= (uint32_t)fuzz_byte(input) << 8 * i;
    }
    for (size_t i = 0; i < pnl_setting_count(settings->protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(settings->protocol, i);
        uint32_t count = 0;
        while (count < PNL_MAX_CHOICES && setting->choices[count]) {
            count++;
        }
        if (count > 0) {
            settings->values[i] = choices % count;
            choices /= count;
        }
    }
}

#endif
