/*
 * A profile records what one panel does where its manual is silent. The file format is in
 * docs/profiles.md.
 */
#ifndef PNL_CONFORMANCE_PROFILES_PROFILE_H
#define PNL_CONFORMANCE_PROFILES_PROFILE_H

#include "conformance/judge/result.h"

/* The sections of the file, in order. */
enum pnl_profile_part {
    PNL_PART_PROFILE,
    PNL_PART_LINK,
    PNL_PART_SETTINGS,
    PNL_PART_LATENCY,  /* microseconds, by command or "default" */
    PNL_PART_RULES,    /* related and assumed rules that the panel breaks */
    PNL_PART_CASES,    /* related and assumed cases in which it differs, and how */
    PNL_PART_OBSERVED, /* answers for which there is no setting */
    PNL_PART_OPEN,     /* questions with no answer, each with the reason */
    PNL_PART_COUNT,
};

struct pnl_profile_entry {
    enum pnl_profile_part part;
    const char *key;
    const char *value; /* normalised, however the file spells it */
    const char *notes; /* its comment, which holds the evidence; each line ends in \n */
    unsigned line;
};

/* All zero is an empty profile. */
struct pnl_profile {
    const char *name; /* its path, or a stock profile's name */
    const struct pnl_protocol *protocol;
    struct pnl_buffer entries;
    const uint32_t *latency_us; /* indexed by row of the command table; or NULL */
    struct pnl_arena arena;
};

const char *pnl_profile_part_name(enum pnl_profile_part part);
size_t pnl_profile_count(const struct pnl_profile *profile);
const struct pnl_profile_entry *pnl_profile_entry(const struct pnl_profile *profile, size_t index);
/* Returns NULL if there is no such entry. */
const struct pnl_profile_entry *pnl_profile_find(const struct pnl_profile *profile,
                                                 enum pnl_profile_part part, const char *key);
/* Whether the key is in PNL_PART_SETTINGS or any later part. */
bool pnl_profile_has(const struct pnl_profile *profile, const char *key);
/* Copies the texts, and replaces any entry that has the same part and key. */
void pnl_profile_put(struct pnl_profile *profile, struct pnl_profile_entry entry);
void pnl_profile_drop(struct pnl_profile *profile, enum pnl_profile_part part, const char *key);
bool pnl_profile_had_memory(const struct pnl_profile *profile);
void pnl_profile_write(struct pnl_buffer *out, const struct pnl_profile *profile);
void pnl_profile_free(struct pnl_profile *profile);

/* These are in reader.c. The caller frees the profile, even after a failure. */
bool pnl_profile_parse(struct pnl_profile *profile, const char *name, const void *bytes,
                       size_t length, struct pnl_error *error);
/* `name` is a path or, if there is no such file, the name of a stock profile. */
bool pnl_profile_read(struct pnl_profile *profile, const char *name, struct pnl_error *error);
bool pnl_stock_profile_read(struct pnl_profile *profile, const char *name, struct pnl_error *error);
/* Gives the name of a stock profile. Returns false if `index` is past the last. */
bool pnl_stock_profile_name(size_t index, char *name, size_t capacity);

/* These are in use.c. */
/*
 * PNL_FOR_JUDGE skips the settings that can contradict the manual. PNL_FOR_TWIN, which is for
 * emulating that panel, takes them all. The profile must outlive the settings.
 */
enum pnl_profile_use { PNL_FOR_JUDGE, PNL_FOR_TWIN };
void pnl_profile_apply(const struct pnl_profile *profile, enum pnl_profile_use use,
                       struct pnl_settings *settings);
/* Describes a quirk in the form that the [cases] section uses, such as "wrong at 6: 5A". */
void pnl_describe_quirk(struct pnl_buffer *out, const struct pnl_result *result);
/* Marks a quirk as accepted if the profile lists that case with the same difference. */
void pnl_profile_accept_quirks(const struct pnl_profile *profile, struct pnl_result *result);

#endif
