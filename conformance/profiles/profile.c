#include "conformance/profiles/profile.h"

#include "support/ini_file.h"

static const struct {
    const char *name;
    const char *meaning;
} parts[PNL_PART_COUNT] = {
    {"profile", ""},
    {"link", ""},
    {"settings", ""},
    {"latency_us", "From the end of a request to the start of its reply, link included."},
    {"rules", "Related and assumed rules that this panel breaks."},
    {"cases", "Related and assumed cases in which it differs, and how."},
    {"observed", "Answers for which there is no setting. Only diff and report use them."},
    {"open", "Questions that got no answer, and why."},
};

const char *pnl_profile_part_name(enum pnl_profile_part part)
{
    return parts[part].name;
}

size_t pnl_profile_count(const struct pnl_profile *profile)
{
    return PNL_BUFFER_COUNT(&profile->entries, struct pnl_profile_entry);
}

const struct pnl_profile_entry *pnl_profile_entry(const struct pnl_profile *profile, size_t index)
{
    return (const struct pnl_profile_entry *)profile->entries.data + index;
}

static size_t index_of(const struct pnl_profile *profile, enum pnl_profile_part part,
                       const char *key)
{
    size_t index = 0;
    while (index < pnl_profile_count(profile) &&
           (pnl_profile_entry(profile, index)->part != part ||
            strcmp(pnl_profile_entry(profile, index)->key, key) != 0)) {
        index++;
    }
    return index;
}

const struct pnl_profile_entry *pnl_profile_find(const struct pnl_profile *profile,
                                                 enum pnl_profile_part part, const char *key)
{
    size_t index = index_of(profile, part, key);
    return index < pnl_profile_count(profile) ? pnl_profile_entry(profile, index) : NULL;
}

bool pnl_profile_has(const struct pnl_profile *profile, const char *key)
{
    for (enum pnl_profile_part part = PNL_PART_SETTINGS; part < PNL_PART_COUNT; part++) {
        if (pnl_profile_find(profile, part, key)) {
            return true;
        }
    }
    return false;
}

void pnl_profile_put(struct pnl_profile *profile, struct pnl_profile_entry entry)
{
    size_t index = index_of(profile, entry.part, entry.key);
    entry.key = pnl_arena_text(&profile->arena, entry.key);
    entry.value = pnl_arena_text(&profile->arena, entry.value);
    entry.notes = pnl_arena_text(&profile->arena, entry.notes ? entry.notes : "");
    if (profile->arena.failed) {
        return;
    }
    if (index < pnl_profile_count(profile)) {
        ((struct pnl_profile_entry *)profile->entries.data)[index] = entry;
    } else {
        pnl_buffer_add(&profile->entries, &entry, sizeof entry);
    }
}

void pnl_profile_drop(struct pnl_profile *profile, enum pnl_profile_part part, const char *key)
{
    struct pnl_profile_entry *entries = profile->entries.data;
    size_t index = index_of(profile, part, key);
    if (index < pnl_profile_count(profile)) {
        profile->entries.length -= sizeof *entries;
        memmove(entries + index, entries + index + 1,
                profile->entries.length - index * sizeof *entries);
    }
}

bool pnl_profile_had_memory(const struct pnl_profile *profile)
{
    return !profile->arena.failed && !profile->entries.failed;
}

static void write_part(struct pnl_buffer *out, const struct pnl_profile *profile,
                       enum pnl_profile_part part)
{
    bool has_heading = false;
    for (size_t i = 0; i < pnl_profile_count(profile); i++) {
        const struct pnl_profile_entry *entry = pnl_profile_entry(profile, i);
        if (entry->part != part) {
            continue;
        }
        if (!has_heading || *entry->notes) {
            pnl_buffer_add_text(out, "\n");
        }
        if (!has_heading) {
            pnl_add_ini_notes(out, parts[part].meaning);
            pnl_buffer_printf(out, "[%s]\n", parts[part].name);
        }
        has_heading = true;
        pnl_add_ini_notes(out, entry->notes);
        pnl_add_ini_value(out, entry->key, entry->value);
    }
}

void pnl_profile_write(struct pnl_buffer *out, const struct pnl_profile *profile)
{
    pnl_add_ini_notes(out,
                      "What one panel does where its manual is silent, for panelcheck --profile.\n"
                      "In the comments, > went to the panel and < came back.");
    for (enum pnl_profile_part part = PNL_PART_PROFILE; part < PNL_PART_COUNT; part++) {
        write_part(out, profile, part);
    }
    out->failed |= !pnl_profile_had_memory(profile);
}

void pnl_profile_free(struct pnl_profile *profile)
{
    pnl_buffer_free(&profile->entries);
    pnl_arena_free(&profile->arena);
}
