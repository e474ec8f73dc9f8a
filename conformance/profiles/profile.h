/* What is known of one panel where its manual is silent. The format is in docs/profiles.md. */
#ifndef PNL_CONFORMANCE_PROFILES_PROFILE_H
#define PNL_CONFORMANCE_PROFILES_PROFILE_H

#include "conformance/judge/result.h"

/* The sections of the file, in order. */
enum pnl_profile_part {
    PNL_PART_PROFILE,
    PNL_PART_LINK,
    PNL_PART_SETTINGS,
    PNL_PART_LATENCY,  /* microseconds, by command or "default" */
    PNL_PART_RULES,    /* related and assumed ones that the panel breaks */
    PNL_PART_CASES,    /* likewise, each with how it differs */
    PNL_PART_OBSERVED, /* answers for which there is no setting */
    PNL_PART_OPEN,     /* questions with no answer, each with the reason */
    PNL_PART_COUNT,
};

struct pnl_profile_entry {
    enum pnl_profile_part part;
    const char *key;
    const char *value; /* in one spelling, however the file has it */
    const char *notes; /* its comment, which holds the evidence; each line ends in \n */
    unsigned line;
};

/* All zero is empty. */
struct pnl_profile {
    const char *name; /* its path, or a stock profile's name */
    const struct pnl_protocol *protocol;
    struct pnl_buffer entries;
    const uint32_t *latency_us; /* by row of the command table; NULL if it gives none */
    struct pnl_arena arena;
};

const char *pnl_profile_part_name(enum pnl_profile_part part);
size_t pnl_profile_count(const struct pnl_profile *profile);
const struct pnl_profile_entry *pnl_profile_entry(const struct pnl_profile *profile, size_t index);
/* NULL if there is none. */
const struct pnl_profile_entry *pnl_profile_find(const struct pnl_profile *profile,
                                                 enum pnl_profile_part part, const char *key);
/* In any part from the settings on. */
bool pnl_profile_has(const struct pnl_profile *profile, const char *key);
/* Copies the texts, and replaces an entry with that part and key. */
void pnl_profile_put(struct pnl_profile *profile, struct pnl_profile_entry entry);
void pnl_profile_drop(struct pnl_profile *profile, enum pnl_profile_part part, const char *key);
bool pnl_profile_had_memory(const struct pnl_profile *profile);
void pnl_profile_write(struct pnl_buffer *out, const struct pnl_profile *profile);
void pnl_profile_free(struct pnl_profile *profile);

/* reader.c. The caller frees the profile in any case. */
bool pnl_profile_parse(struct pnl_profile *profile, const char *name, const void *bytes,
                       size_t length, struct pnl_error *error);
/* Takes a path; or, if there is no such file, the name of a stock profile. */
bool pnl_profile_read(struct pnl_profile *profile, const char *name, struct pnl_error *error);
bool pnl_stock_profile_read(struct pnl_profile *profile, const char *name, struct pnl_error *error);
/* False past the last. */
bool pnl_stock_profile_name(size_t index, char *name, size_t capacity);

/* use.c */
/* A judge takes no setting that contradicts the manual; a twin does. The profile must last. */
enum pnl_profile_use { PNL_FOR_JUDGE, PNL_FOR_TWIN };
void pnl_profile_apply(const struct pnl_profile *profile, enum pnl_profile_use use,
                       struct pnl_settings *settings);
/* How a quirk differs, as [cases] has it: "wrong at 6: 5A". */
void pnl_describe_quirk(struct pnl_buffer *out, const struct pnl_result *result);
/* Marks a quirk as accepted if the profile has that case differing in that way. */
void pnl_profile_accept_quirks(const struct pnl_profile *profile, struct pnl_result *result);

#endif
