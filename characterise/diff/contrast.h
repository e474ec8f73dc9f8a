/* How two results, or two profiles, differ. docs/comparing.md says what counts. */
#ifndef PNL_CHARACTERISE_DIFF_CONTRAST_H
#define PNL_CHARACTERISE_DIFF_CONTRAST_H

#include "conformance/profiles/profile.h"

struct pnl_contrast_entry {
    const char *place;               /* a case, or a section of a profile */
    const struct pnl_result *second; /* the case on that side, or NULL */
    struct pnl_divergence divergence;
};

/* All zero is empty. */
struct pnl_contrast {
    struct pnl_buffer entries; /* those of one place are together */
    struct pnl_buffer notes;   /* printable lines, on what is no difference and yet worth knowing */
    size_t compared;           /* cases, or values */
    struct pnl_arena arena;
};

/* results.c. The names stand for the two sides in notes. */
void pnl_contrast_results(struct pnl_contrast *contrast, const struct pnl_report *const reports[2],
                          const char *const names[2]);
/* Gives the report its reference, and each case its divergences, whose texts `contrast` owns. */
void pnl_report_compare(struct pnl_report *report, const struct pnl_report *reference,
                        struct pnl_contrast *contrast);
/* profiles.c */
void pnl_contrast_profiles(struct pnl_contrast *contrast, const struct pnl_profile profiles[2]);

/* contrast.c. Copies the texts, any of which may be NULL. A repeat in one place is dropped. */
void pnl_contrast_add(struct pnl_contrast *contrast, struct pnl_contrast_entry entry);
void pnl_contrast_note(struct pnl_contrast *contrast, const char *format, ...) PNL_PRINTF(2, 3);
size_t pnl_contrast_count(const struct pnl_contrast *contrast);
const struct pnl_contrast_entry *pnl_contrast_entry(const struct pnl_contrast *contrast,
                                                    size_t index);
bool pnl_contrast_had_memory(const struct pnl_contrast *contrast);
void pnl_contrast_free(struct pnl_contrast *contrast);

#endif
