#include "oracles/settings.h"

#include "oracles/protocol.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { ADAPTER_LATENCY_MS = 20, TURNAROUND_MS = 100 };

static const struct pnl_setting common[PNL_COMMON_SETTINGS] = {
    [PNL_SET_REPLY_MS] = {"reply_ms", .least = 1, .most = 600000, .initial = 500,
                          .evidence = PNL_ASSUMED,
                          .summary = "A reply is late after this, and missing after four times it"},
    [PNL_SET_READY_MS] = {"ready_ms", .least = 1, .most = 600000, .initial = 5000,
                          .evidence = PNL_ASSUMED,
                          .summary = "How long to poll a panel that is starting up"},
    [PNL_SET_GAP_MS] = {"gap_ms", .most = 600000, .evidence = PNL_ASSUMED,
                        .summary = "The panel drops a frame that pauses this long; 0 is never, or "
                                   "what Modbus RTU lays down"},
    [PNL_SET_JITTER_MS] = {"jitter_ms", .most = 600000, .initial = 5, .evidence = PNL_ASSUMED,
                           .summary = "How far the link may shift a command in time"},
    [PNL_SET_WIDTH] = {"width", .least = 1, .most = 4096, .evidence = PNL_ASSUMED,
                       .summary = "Screen width in pixels"},
    [PNL_SET_HEIGHT] = {"height", .least = 1, .most = 4096, .evidence = PNL_ASSUMED,
                        .summary = "Screen height in pixels"},
    [PNL_SET_DRIFT_PERCENT] = {"drift_percent", .most = 10, .initial = 1, .evidence = PNL_ASSUMED,
                               .summary = "How fast or slow the panel's clocks may run"},
    [PNL_SET_NOISE_LOSES] = {"noise_loses", .most = 8, .evidence = PNL_ASSUMED,
                             .summary =
                                 "Emulated: how many good commands are lost after bad input"},
    [PNL_SET_BURST_FRAMES] =
        {"burst_frames", .most = 65535, .evidence = PNL_ASSUMED,
         .summary =
             "Emulated: of the commands in one read, those after this many are lost; 0 is none"},
};

size_t pnl_setting_count(const struct pnl_protocol *protocol)
{
    return PNL_COMMON_SETTINGS + protocol->setting_count;
}

const struct pnl_setting *pnl_setting_at(const struct pnl_protocol *protocol, size_t index)
{
    return index < PNL_COMMON_SETTINGS ? &common[index]
                                       : &protocol->settings[index - PNL_COMMON_SETTINGS];
}

void pnl_settings_init(struct pnl_settings *settings, const struct pnl_protocol *protocol)
{
    *settings =
        (struct pnl_settings){.protocol = protocol,
                              .baud = protocol->baud > 0 ? protocol->baud : PNL_DEFAULT_BAUD,
                              .framing = protocol->stop_bits == 2 ? PNL_8N2 : PNL_8N1,
                              .time_scale = 1};
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        settings->values[i] = pnl_setting_at(protocol, i)->initial;
    }
    settings->values[PNL_SET_WIDTH] = (uint32_t)protocol->width;
    settings->values[PNL_SET_HEIGHT] = (uint32_t)protocol->height;
}

int64_t pnl_settings_time_us(const struct pnl_settings *settings, size_t index)
{
    return pnl_scaled(settings->values[index] * PNL_MS, settings->time_scale);
}

int64_t pnl_link_slack_us(const struct pnl_settings *settings)
{
    return pnl_scaled((settings->values[PNL_SET_JITTER_MS] + ADAPTER_LATENCY_MS) * PNL_MS,
                      settings->time_scale);
}

/* 3.5 characters of 11 bits, but fixed above 19200 baud (Modbus over Serial Line, 2.5.1.1). */
int64_t pnl_rtu_gap_us(uint32_t baud)
{
    return baud > 19200 ? 1750 : 38500000 / baud + 1;
}

int64_t pnl_rtu_turnaround_us(const struct pnl_settings *settings)
{
    return pnl_scaled(TURNAROUND_MS * PNL_MS, settings->time_scale) +
           pnl_rtu_gap_us(settings->baud) + pnl_settings_time_us(settings, PNL_SET_GAP_MS);
}

bool pnl_setting_find(const struct pnl_protocol *protocol, const char *name, size_t *index,
                      struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = name};
    for (*index = 0; *index < pnl_setting_count(protocol); ++*index) {
        const char *candidate = pnl_setting_at(protocol, *index)->name;
        if (strcasecmp(candidate, name) == 0) {
            return true;
        }
        pnl_suggestion_offer(&suggestion, candidate);
    }
    pnl_suggestion_error(&suggestion, "setting", "'panelcheck list settings' has them", error);
    return false;
}

static bool parse_value(const struct pnl_setting *setting, const char *text, uint32_t *value)
{
    if (setting->choices[0]) {
        for (*value = 0; *value < PNL_MAX_CHOICES && setting->choices[*value]; ++*value) {
            if (strcasecmp(setting->choices[*value], text) == 0) {
                return true;
            }
        }
        return false;
    }
    if (setting->hex_digits > 0) {
        const char *digits = strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
        char prefixed[16];
        snprintf(prefixed, sizeof prefixed, "0x%s", digits);
        return strlen(digits) == (size_t)setting->hex_digits && pnl_parse_number(prefixed, value) &&
               (setting->most == 0 || (*value >= setting->least && *value <= setting->most));
    }
    return pnl_parse_number(text, value) && *value >= setting->least && *value <= setting->most;
}

bool pnl_setting_parse(const struct pnl_setting *setting, const char *text, uint32_t *value,
                       struct pnl_error *error)
{
    if (parse_value(setting, text, value)) {
        return true;
    }
    struct pnl_buffer domain = {0};
    pnl_setting_print_domain(&domain, setting);
    pnl_error_set(error, "%s takes %s, not '%.60s'", setting->name, pnl_buffer_text(&domain), text);
    pnl_buffer_free(&domain);
    return false;
}

bool pnl_settings_assign(struct pnl_settings *settings, const char *assignment,
                         struct pnl_error *error)
{
    const char *equals = strchr(assignment, '=');
    if (!equals) {
        return PNL_FAIL(error, "'%.60s' is not KEY=VALUE", assignment);
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)(equals - assignment), assignment);
    size_t index = 0;
    uint32_t value = 0;
    if (!pnl_setting_find(settings->protocol, name, &index, error) ||
        !pnl_setting_parse(pnl_setting_at(settings->protocol, index), equals + 1, &value, error)) {
        return false;
    }
    settings->values[index] = value;
    pnl_bits_add(&settings->given, index);
    return true;
}

void pnl_settings_adopt(struct pnl_settings *settings, size_t index, uint32_t value)
{
    if (!pnl_bits_has(settings->given, index)) {
        settings->values[index] = value;
    }
}

void pnl_setting_print(struct pnl_buffer *out, const struct pnl_setting *setting, uint32_t value)
{
    if (setting->choices[0]) {
        pnl_buffer_printf(out, "%s", setting->choices[value]);
    } else if (setting->hex_digits > 0) {
        pnl_buffer_printf(out, "%0*X", setting->hex_digits, value);
    } else {
        pnl_buffer_printf(out, "%u", value);
    }
}

void pnl_setting_print_domain(struct pnl_buffer *out, const struct pnl_setting *setting)
{
    if (setting->hex_digits > 0) {
        pnl_buffer_printf(out, "%d hex digits", setting->hex_digits);
        if (setting->most > 0) {
            pnl_buffer_printf(out, ", %02X to %02X", setting->least, setting->most);
        }
    } else if (!setting->choices[0]) {
        pnl_buffer_printf(out, "%u to %u", setting->least, setting->most);
    }
    for (size_t i = 0; i < PNL_MAX_CHOICES && setting->choices[i]; i++) {
        bool is_last = i + 1 == PNL_MAX_CHOICES || !setting->choices[i + 1];
        pnl_buffer_printf(out, "%s%s", i == 0 ? "" : is_last ? " or " : ", ", setting->choices[i]);
    }
}
