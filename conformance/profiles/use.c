/* This file applies a profile: it changes settings, and marks known quirks as accepted. */
#include "conformance/profiles/profile.h"

#include <ctype.h>

enum { BYTES_DESCRIBED = 8, HEX_STEP = 3 };

static void apply_setting(const struct pnl_profile_entry *entry, enum pnl_profile_use use,
                          struct pnl_settings *settings)
{
    struct pnl_error ignored;
    size_t index = 0;
    if (!pnl_setting_find(settings->protocol, entry->key, &index, &ignored)) {
        return;
    }
    const struct pnl_setting *setting = pnl_setting_at(settings->protocol, index);
    if (use == PNL_FOR_TWIN || !setting->can_contradict_manual) {
        pnl_setting_parse(setting, entry->value, &settings->values[index], &ignored);
        pnl_bits_add(&settings->given, index);
    }
}

void pnl_profile_apply(const struct pnl_profile *profile, enum pnl_profile_use use,
                       struct pnl_settings *settings)
{
    const struct pnl_protocol *protocol = profile->protocol;
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        if (pnl_profile_entry(profile, i)->part == PNL_PART_SETTINGS) {
            apply_setting(pnl_profile_entry(profile, i), use, settings);
        }
    }
    for (size_t i = 1; i < protocol->rule_count; i++) {
        if (pnl_profile_find(profile, PNL_PART_RULES, protocol->rules[i].id)) {
            pnl_bits_add(&settings->accepted_rules, i);
        }
    }
    settings->latency_us = profile->latency_us;
}

void pnl_describe_quirk(struct pnl_buffer *out, const struct pnl_result *result)
{
    const struct pnl_stored_finding *finding = pnl_result_headline(result);
    pnl_buffer_printf(out, "%s%s%s", pnl_finding_kind_name(finding->kind),
                      *finding->rule.id ? " by " : "", finding->rule.id);
    if (finding->offset != PNL_NO_OFFSET && finding->offset * HEX_STEP < strlen(finding->actual)) {
        pnl_buffer_printf(out, " at %zu: %.2s", finding->offset,
                          finding->actual + finding->offset * HEX_STEP);
    } else if (*finding->actual) {
        pnl_buffer_printf(out, ": %.*s", BYTES_DESCRIBED * HEX_STEP - 1, finding->actual);
    }
}

static bool fits(const char *pattern, const char *text)
{
    while (*pattern && *text &&
           (*pattern == '?' || tolower((unsigned char)*pattern) == tolower((unsigned char)*text))) {
        pattern++;
        text++;
    }
    return *pattern == *text;
}

void pnl_profile_accept_quirks(const struct pnl_profile *profile, struct pnl_result *result)
{
    const struct pnl_profile_entry *entry =
        result->test->protocol == profile->protocol && result->verdict == PNL_QUIRK
            ? pnl_profile_find(profile, PNL_PART_CASES, result->test->id)
            : NULL;
    if (!entry) {
        return;
    }
    struct pnl_buffer how = {0};
    pnl_describe_quirk(&how, result);
    result->is_accepted = fits(entry->value, pnl_buffer_text(&how));
    result->reason = result->is_accepted ? "as in the profile" : "not as the profile has it";
    pnl_buffer_free(&how);
}
