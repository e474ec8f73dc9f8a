/* A contrast lists how two results, or two profiles, differ. docs/comparing.md says what counts. */
#ifndef PNL_CHARACTERISE_DIFF_CONTRAST_H
#define PNL_CHARACTERISE_DIFF_CONTRAST_H

#include "conformance/profiles/profile.h"

struct pnl_contrast_entry {
    const char *place;               /* a case, or a section of a profile */
    const struct pnl_result *second; /* the case's result on the second side, or NULL */
    struct pnl_divergence divergence;
};

/* All zero is an empty contrast. */
struct pnl_contrast {
    struct pnl_buffer entries; /* the entries for one place are adjacent */
    /* Printable lines about things worth knowing that are not differences. */
    struct pnl_buffer notes;
    size_t compared; /* how many cases or values were compared */
    struct pnl_arena arena;
};

/* These are in results.c. `names` are what the notes call the two sides. */
void pnl_contrast_results(struct pnl_contrast *contrast, const struct pnl_report *const reports[2],
                          const char *const names[2]);
/* Sets the report's reference, and adds each case's divergences. `contrast` owns their texts. */
void pnl_report_compare(struct pnl_report *report, const struct pnl_report *reference,
                        struct pnl_contrast *contrast);
/* This is in profiles.c. */
void pnl_contrast_profiles(struct pnl_contrast *contrast, const struct pnl_profile profiles[2]);

/*
 * These are in contrast.c. Adding copies the texts, any of which may be NULL, and drops an entry
 * that repeats one for the same place.
 */
void pnl_contrast_add(struct pnl_contrast *contrast, struct pnl_contrast_entry entry);
void pnl_contrast_note(struct pnl_contrast *contrast, const char *format, ...) PNL_PRINTF(2, 3);
size_t pnl_contrast_count(const struct pnl_contrast *contrast);
const struct pnl_contrast_entry *pnl_contrast_entry(const struct pnl_contrast *contrast,
                                                    size_t index);
bool pnl_contrast_had_memory(const struct pnl_contrast *contrast);
void pnl_contrast_free(struct pnl_contrast *contrast);

#endif
