/* This file reads and writes the settings at the start of an input. Zeros select the defaults. */
#include "tests/fuzz/target.h"

enum { CHOICES_LENGTH = FUZZ_SETTINGS_LENGTH - 1 };

static size_t index_of(const struct pnl_protocol *protocol)
{
    size_t index = 0;
    while (pnl_protocol_at(index) != protocol) {
        index++;
    }
    return index;
}

size_t fuzz_protocol_index(uint8_t byte)
{
    static size_t first;
    static size_t count;
    if (count == 0) {
        const char *only = getenv("PANELCHECK_FUZZ_PROTOCOL");
        struct pnl_error error;
        const struct pnl_protocol *protocol = only ? pnl_protocol_find(only, &error) : NULL;
        fuzz_require(protocol || !only, "PANELCHECK_FUZZ_PROTOCOL names a protocol");
        first = only ? index_of(protocol) : 0;
        count = only ? 1 : index_of(NULL);
        fuzz_require(count > 0 && first + count <= FUZZ_MOST_PROTOCOLS, "the protocols fit");
    }
    return first + byte % count;
}

static uint32_t choice_count(const struct pnl_setting *setting)
{
    uint32_t count = 0;
    while (count < PNL_MAX_CHOICES && setting->choices[count]) {
        count++;
    }
    return count;
}

void fuzz_settings(struct fuzz_input *input, struct pnl_settings *settings)
{
    pnl_settings_init(settings, pnl_protocol_at(fuzz_protocol_index(fuzz_byte(input))));
    uint32_t choices = fuzz_value(input, CHOICES_LENGTH);
    for (size_t i = 0; choices > 0 && i < settings->protocol->setting_count; i++) {
        uint32_t *value = &settings->values[PNL_COMMON_SETTINGS + i];
        uint32_t count = choice_count(&settings->protocol->settings[i]);
        if (count > 0) {
            *value = (*value + choices) % count;
            choices /= count;
        }
    }
}

void fuzz_add_settings(struct pnl_buffer *out, const struct pnl_settings *settings)
{
    uint8_t bytes[FUZZ_SETTINGS_LENGTH] = {(uint8_t)index_of(settings->protocol)};
    uint32_t choices = 0;
    for (size_t i = settings->protocol->setting_count; i-- > 0;) {
        const struct pnl_setting *setting = &settings->protocol->settings[i];
        uint32_t count = choice_count(setting);
        if (count > 0) {
            uint32_t value = settings->values[PNL_COMMON_SETTINGS + i];
            choices = choices * count + (value + count - setting->initial) % count;
        }
    }
    fuzz_require(choices >> 8 * CHOICES_LENGTH == 0, "the choices fit their bytes");
    pnl_store(bytes + 1, CHOICES_LENGTH, choices);
    pnl_buffer_add(out, bytes, sizeof bytes);
}
