/* This file compares two profiles, value by value. */
#include "characterise/diff/contrast.h"

#include "support/text.h"

#include <ctype.h>
#include <stdlib.h>

/* Two measured times differ only if they are further apart than both of these. */
enum { TOLERANCE_PERCENT = 25, TOLERANCE_US = 3000 };

/* What a profile has to say on one key. */
struct statement {
    const struct pnl_profile_entry *entry; /* NULL if it gives no value */
    bool is_default;                       /* it is a latency that comes from "default" */
    bool is_open;
};

static struct statement statement_of(const struct pnl_profile *profile, enum pnl_profile_part part,
                                     const char *key)
{
    struct statement statement = {.entry = pnl_profile_find(profile, part, key)};
    struct pnl_error question;
    pnl_error_set(&question, "%s%s", part == PNL_PART_LATENCY ? "latency/" : "", key);
    statement.is_open = !statement.entry && pnl_profile_find(profile, PNL_PART_OPEN, question.text);
    if (!statement.entry && !statement.is_open && part == PNL_PART_LATENCY) {
        statement.entry = pnl_profile_find(profile, part, "default");
        statement.is_default = statement.entry != NULL;
    }
    return statement;
}

static const struct pnl_setting *setting_of(const struct pnl_profile *profile,
                                            const struct pnl_profile_entry *entry)
{
    struct pnl_error ignored;
    size_t index = 0;
    return entry->part == PNL_PART_SETTINGS &&
                   pnl_setting_find(profile->protocol, entry->key, &index, &ignored)
               ? pnl_setting_at(profile->protocol, index)
               : NULL;
}

/* Returns the entry's unit in microseconds, or 0 if the entry is not a measured time. */
static int64_t unit_us(const struct pnl_profile *profile, const struct pnl_profile_entry *entry)
{
    const struct pnl_setting *setting = setting_of(profile, entry);
    const char *ending = strrchr(entry->key, '_');
    if (setting && !setting->choices[0] && ending && strcmp(ending, "_ms") == 0) {
        return PNL_MS;
    }
    return entry->part == PNL_PART_LATENCY;
}

static bool times_agree(const char *one, const char *other, int64_t unit)
{
    uint32_t values[2] = {0};
    if (!pnl_parse_number(one, &values[0]) || !pnl_parse_number(other, &values[1])) {
        return false;
    }
    int64_t apart = llabs((int64_t)values[0] - values[1]);
    return apart * unit <= TOLERANCE_US ||
           apart * 100 <= pnl_later(values[0], values[1]) * TOLERANCE_PERCENT;
}

/* Under [cases], a ? stands for a digit that varies on that panel. */
static bool quirks_agree(const char *one, const char *other)
{
    while (*one && *other &&
           (*one == '?' || *other == '?' ||
            tolower((unsigned char)*one) == tolower((unsigned char)*other))) {
        one++;
        other++;
    }
    return *one == *other;
}

static bool values_agree(const struct pnl_profile *profile, const struct pnl_profile_entry *one,
                         const struct pnl_profile_entry *other)
{
    if (unit_us(profile, one) > 0) {
        return times_agree(one->value, other->value, unit_us(profile, one));
    }
    return one->part == PNL_PART_CASES ? quirks_agree(one->value, other->value)
                                       : strcmp(one->value, other->value) == 0;
}

static void describe(struct pnl_buffer *out, const struct pnl_profile *profile,
                     const struct pnl_profile_entry *asked, struct statement statement)
{
    const struct pnl_setting *setting = setting_of(profile, asked);
    if (statement.entry) {
        pnl_buffer_printf(out, "%s%s", statement.entry->value,
                          statement.is_default ? " (its default)" : "");
        return;
    }
    pnl_buffer_add_text(out, statement.is_open ? "open" : "not stated");
    if (setting && !statement.is_open) {
        struct pnl_settings initial;
        struct pnl_error ignored;
        size_t index = 0;
        pnl_settings_init(&initial, profile->protocol);
        pnl_setting_find(profile->protocol, setting->name, &index, &ignored);
        pnl_buffer_add_text(out, " (the default is ");
        pnl_setting_print(out, setting, initial.values[index]);
        pnl_buffer_add_text(out, ")");
    }
}

static void compare_key(struct pnl_contrast *contrast, const struct pnl_profile profiles[2],
                        const struct pnl_profile_entry *asked)
{
    struct statement statements[2];
    struct pnl_buffer texts[2] = {{0}};
    struct pnl_buffer place = {0};
    for (size_t side = 0; side < 2; side++) {
        statements[side] = statement_of(&profiles[side], asked->part, asked->key);
    }
    contrast->compared++;
    if (statements[0].entry && statements[1].entry &&
        values_agree(&profiles[0], statements[0].entry, statements[1].entry)) {
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        describe(&texts[side], &profiles[side], asked, statements[side]);
    }
    pnl_buffer_printf(&place, "[%s]", pnl_profile_part_name(asked->part));
    pnl_contrast_add(contrast,
                     (struct pnl_contrast_entry){
                         place.data, NULL, {asked->key, .texts = {texts[0].data, texts[1].data}}});
    contrast->arena.failed |= place.failed || texts[0].failed || texts[1].failed;
    pnl_buffer_free(&place);
    pnl_buffer_free(&texts[0]);
    pnl_buffer_free(&texts[1]);
}

/*
 * An open question is not a difference in itself: if the other profile does not mention it, neither
 * has an answer.
 */
static bool is_compared(const struct pnl_profile_entry *entry)
{
    return entry->part != PNL_PART_OPEN &&
           (entry->part != PNL_PART_PROFILE || strcmp(entry->key, "protocol") == 0);
}

/* These are only noted. A case that passes leaves no entry, so the other panel may have passed. */
static void note_open_questions(struct pnl_contrast *contrast, const struct pnl_profile *profile,
                                const struct pnl_profile *other)
{
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        const struct pnl_profile_entry *entry = pnl_profile_entry(profile, i);
        if (entry->part == PNL_PART_OPEN && !pnl_profile_has(other, entry->key)) {
            pnl_contrast_note(contrast, "%.200s is open only in %.400s.", entry->key,
                              profile->name);
        }
    }
}

void pnl_contrast_profiles(struct pnl_contrast *contrast, const struct pnl_profile profiles[2])
{
    bool share_protocol = profiles[0].protocol == profiles[1].protocol;
    for (enum pnl_profile_part part = PNL_PART_PROFILE;
         part < (share_protocol ? PNL_PART_COUNT : PNL_PART_SETTINGS); part++) {
        for (size_t side = 0; side < 2; side++) {
            for (size_t i = 0; i < pnl_profile_count(&profiles[side]); i++) {
                const struct pnl_profile_entry *entry = pnl_profile_entry(&profiles[side], i);
                if (entry->part == part && is_compared(entry) &&
                    (side == 0 || !pnl_profile_find(&profiles[0], part, entry->key))) {
                    compare_key(contrast, profiles, entry);
                }
            }
        }
    }
    if (share_protocol) {
        note_open_questions(contrast, &profiles[0], &profiles[1]);
        note_open_questions(contrast, &profiles[1], &profiles[0]);
    } else {
        pnl_contrast_note(contrast, "The protocols differ, so only the link is compared.");
    }
}
