#include "captures/dissector/derived_tables.h"

#include "captures/dissector/lua_text.h"
#include "oracles/i2c.h"

#include <string.h>

size_t pnl_lua_row(const struct pnl_codec *codec, const struct pnl_command *command)
{
    return command ? (size_t)(command - codec->commands) + 1 : 0;
}

static void write_link_settings(struct pnl_buffer *out, const char *key,
                                struct pnl_link_settings link_settings)
{
    pnl_buffer_printf(out, "%s={header=0x%04X, mode=%u, host_crc=%s, panel_crc=%s}, ", key,
                      link_settings.header, link_settings.mode,
                      link_settings.has_checksum[PNL_HOST] ? "true" : "false",
                      link_settings.has_checksum[PNL_PANEL] ? "true" : "false");
}

/* Returns the bits of the link settings that flip when one setting takes this value. */
static struct pnl_link_settings flips_of(const struct pnl_settings *settings, size_t index,
                                         uint32_t value)
{
    struct pnl_settings changed = *settings;
    changed.values[index] = value;
    struct pnl_link_settings before = settings->protocol->link_settings(settings);
    struct pnl_link_settings after = settings->protocol->link_settings(&changed);
    return (struct pnl_link_settings){
        .header = before.header ^ after.header,
        .mode = before.mode ^ after.mode,
        .has_checksum = {before.has_checksum[PNL_HOST] != after.has_checksum[PNL_HOST],
                         before.has_checksum[PNL_PANEL] != after.has_checksum[PNL_PANEL]}};
}

static void start_setting(struct pnl_buffer *out, const struct pnl_setting *setting)
{
    pnl_buffer_printf(out, "\n    {");
    pnl_lua_string(out, "name", setting->name);
    pnl_lua_string(out, "summary", setting->summary);
}

static void write_choice_setting(struct pnl_buffer *out, const struct pnl_settings *settings,
                                 size_t index)
{
    const struct pnl_setting *setting = pnl_setting_at(settings->protocol, index);
    uint32_t count = 0;
    bool matters = false;
    for (; count < PNL_MAX_CHOICES && setting->choices[count]; count++) {
        struct pnl_link_settings flips = flips_of(settings, index, count);
        matters = matters || flips.header || flips.mode || flips.has_checksum[PNL_HOST] ||
                  flips.has_checksum[PNL_PANEL];
    }
    if (!matters) {
        return;
    }
    start_setting(out, setting);
    pnl_buffer_printf(out, "initial=%u, choices={", settings->values[index] + 1);
    for (uint32_t value = 0; value < count; value++) {
        pnl_buffer_printf(out, "\n      {");
        pnl_lua_string(out, "name", setting->choices[value]);
        write_link_settings(out, "flips", flips_of(settings, index, value));
        pnl_buffer_printf(out, "},");
    }
    pnl_buffer_printf(out, "}},");
}

static void write_hex_setting(struct pnl_buffer *out, const struct pnl_settings *settings,
                              size_t index)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    const struct pnl_setting *setting = pnl_setting_at(settings->protocol, index);
    /*
     * A panel that is the master talks to any slave id, so the header setting does not matter
     * there.
     */
    uint16_t unit = codec->asker == PNL_HOST
                        ? flips_of(settings, index, settings->values[index] ^ 1).header
                        : 0;
    bool is_of_bus =
        codec->medium == PNL_I2C && (index == PNL_SET_ADDRESS || index == PNL_SET_EMPTY_READ);
    if (unit == 0 && !is_of_bus) {
        return;
    }
    struct pnl_buffer domain = {0};
    pnl_setting_print_domain(&domain, setting);
    start_setting(out, setting);
    pnl_lua_string(out, "domain", pnl_buffer_text(&domain));
    pnl_lua_number(out, "initial", settings->values[index]);
    pnl_lua_number(out, "digits", (uint64_t)setting->hex_digits);
    pnl_lua_number(out, "least", setting->least);
    pnl_lua_number(out, "most", setting->most > 0 ? setting->most : UINT32_MAX);
    if (unit > 0) {
        pnl_lua_number(out, "header_unit", unit);
    }
    pnl_buffer_printf(out, "},");
    out->failed = out->failed || domain.failed;
    pnl_buffer_free(&domain);
}

void pnl_lua_link(struct pnl_buffer *out, const struct pnl_settings *settings)
{
    write_link_settings(out, "\n  wire", settings->protocol->link_settings(settings));
    pnl_buffer_printf(out, "\n  settings={");
    for (size_t i = 0; i < pnl_setting_count(settings->protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(settings->protocol, i);
        if (setting->choices[0]) {
            write_choice_setting(out, settings, i);
        } else if (setting->hex_digits > 0) {
            write_hex_setting(out, settings, i);
        }
    }
    pnl_buffer_printf(out, "},");
}

/*
 * A command's effect on the mode. The new mode is `set`, plus the `keep` bits of the old mode and
 * the `restore` bits of the starting mode.
 */
struct effect {
    uint8_t set;
    uint8_t keep;
    uint8_t restore;
};

static struct effect effect_of(const struct pnl_codec *codec, const struct pnl_command *command,
                               uint8_t argument)
{
    size_t length = pnl_command_head_length(command, 0);
    struct pnl_message request = {.sender = command->sender,
                                  .command = command,
                                  .length = length,
                                  .body_length = length,
                                  .bytes = {command->opcode, argument}};
    struct pnl_link_settings candidates[] = {
        {.mode = 0}, {.mode = UINT8_MAX}, {.start_mode = UINT8_MAX}};
    for (size_t i = 0; i < PNL_COUNT(candidates); i++) {
        pnl_codec_follow(codec, &request, &candidates[i]);
    }
    uint8_t set = candidates[0].mode;
    return (struct effect){set, candidates[1].mode ^ set, candidates[2].mode ^ set};
}

static void write_effect(struct pnl_buffer *out, struct effect effect)
{
    pnl_buffer_printf(out, "={set=%u, keep=%u, restore=%u}, ", effect.set, effect.keep,
                      effect.restore);
}

void pnl_lua_effects(struct pnl_buffer *out, const struct pnl_codec *codec,
                     const struct pnl_command *command)
{
    struct effect usual = effect_of(codec, command, 0);
    struct pnl_buffer others = {0};
    for (unsigned argument = 1; argument <= UINT8_MAX; argument++) {
        struct effect effect = effect_of(codec, command, (uint8_t)argument);
        if (memcmp(&effect, &usual, sizeof effect) != 0) {
            pnl_buffer_printf(&others, "[%u]", argument);
            write_effect(&others, effect);
        }
    }
    if (others.length > 0 || usual.keep != UINT8_MAX) {
        pnl_buffer_printf(out, "effects={%susual", pnl_buffer_text(&others));
        write_effect(out, usual);
        pnl_buffer_printf(out, "}, ");
    }
    out->failed = out->failed || others.failed;
    pnl_buffer_free(&others);
}

static size_t unasked_row(const struct pnl_codec *codec, unsigned mode, unsigned lead)
{
    struct pnl_link_settings link_settings = {.mode = (uint8_t)mode};
    struct pnl_message message;
    uint8_t byte = (uint8_t)lead;
    return pnl_codec_decode(codec, &link_settings, PNL_PANEL, &byte, 1, &message)
               ? pnl_lua_row(codec, message.command)
               : 0;
}

void pnl_lua_unasked(struct pnl_buffer *out, const struct pnl_codec *codec)
{
    unsigned modes = 0;
    for (unsigned bit = 1; bit <= UINT8_MAX; bit <<= 1) {
        for (unsigned lead = 0; lead <= UINT8_MAX; lead++) {
            modes |= unasked_row(codec, bit, lead) != unasked_row(codec, 0, lead) ? bit : 0;
        }
    }
    pnl_buffer_printf(out, "\n  unasked_modes=%u, unasked={", modes);
    for (unsigned mode = 0; mode <= modes; mode++) {
        if (mode & ~modes) {
            continue;
        }
        pnl_buffer_printf(out, "\n    [%u]={", mode);
        for (unsigned lead = 0; lead <= UINT8_MAX; lead++) {
            size_t row = unasked_row(codec, mode, lead);
            if (row > 0) {
                pnl_buffer_printf(out, "[0x%02X]=%zu, ", lead, row);
            }
        }
        pnl_buffer_printf(out, "},");
    }
    pnl_buffer_printf(out, "},");
}
