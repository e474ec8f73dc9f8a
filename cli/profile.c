/* These functions read --profile, and apply the profile to the rest of the command line. */
#include "cli/cli.h"

static void stand_in(struct arguments *arguments, enum option_id id, const char *key)
{
    const struct pnl_profile_entry *entry =
        pnl_profile_find(arguments->profile, PNL_PART_LINK, key);
    if (entry && !arguments->values[id]) {
        arguments->values[id] = entry->value;
    }
}

static void tell_what_is_left_out(const struct arguments *arguments)
{
    const struct pnl_profile *profile = arguments->profile;
    struct pnl_settings twin;
    struct pnl_settings judge;
    pnl_settings_init(&twin, profile->protocol);
    judge = twin;
    pnl_profile_apply(profile, PNL_FOR_TWIN, &twin);
    pnl_profile_apply(profile, arguments->profile_use, &judge);
    for (size_t i = 0; i < pnl_setting_count(profile->protocol); i++) {
        const struct pnl_profile_entry *entry = pnl_profile_find(
            profile, PNL_PART_SETTINGS, pnl_setting_at(profile->protocol, i)->name);
        if (entry && twin.values[i] != judge.values[i]) {
            say("%s:%u: only emulate follows %s = %s; this run goes by the manual", profile->name,
                entry->line, entry->key, entry->value);
        }
    }
}

static void tell_what_the_twin_lacks(const struct pnl_profile *profile)
{
    size_t count = 0;
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        enum pnl_profile_part part = pnl_profile_entry(profile, i)->part;
        count += part == PNL_PART_RULES || part == PNL_PART_CASES;
    }
    if (count > 0) {
        say("%s lists %zu broken rules or cases, which the emulator shows only as far as the "
            "settings say",
            profile->name, count);
    }
}

bool adopt_profile(struct arguments *arguments, const struct subcommand *subcommand,
                   struct pnl_profile *profile, struct pnl_error *error)
{
    const char *name = arguments->values[OPTION_PROFILE];
    const struct pnl_protocol *named = NULL;
    size_t count = 0;
    for (size_t i = 0; i < given_count(arguments); i++) {
        count += given_at(arguments, i)->id == OPTION_PROFILE;
    }
    if (count != 1) {
        return count == 0 || PNL_FAIL(error, "give one --profile, and any changes with --set");
    }
    if (!choose_protocol(arguments, false, &named, error) ||
        !pnl_profile_read(profile, name, error)) {
        return false;
    }
    if (named && named != profile->protocol) {
        return PNL_FAIL(error, "%.400s is for %s, but %s was chosen", name, profile->protocol->name,
                        named->name);
    }
    arguments->profile = profile;
    arguments->profile_use = subcommand->plays_panel ? PNL_FOR_TWIN : PNL_FOR_JUDGE;
    arguments->values[OPTION_PROTOCOL] = profile->protocol->name;
    stand_in(arguments, OPTION_BAUD, "baud");
    stand_in(arguments, OPTION_FRAMING, "framing");
    if (subcommand->plays_panel) {
        tell_what_the_twin_lacks(profile);
    } else if (subcommand->takes[OPTION_STRICT]) {
        tell_what_is_left_out(arguments);
    }
    return true;
}
