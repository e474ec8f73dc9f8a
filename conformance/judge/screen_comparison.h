/*
 * This compares a panel's screen with a vector's claims about it, and with what the monitor drew.
 */
#ifndef PNL_CONFORMANCE_JUDGE_SCREEN_COMPARISON_H
#define PNL_CONFORMANCE_JUDGE_SCREEN_COMPARISON_H

#include "conformance/vectors/suite.h"

/* Enough for a 16-bit frame buffer, and for either way of widening RGB565. */
enum { PNL_COLOUR_TOLERANCE = 8 };

struct pnl_comparison {
    const struct pnl_image *actual;
    struct pnl_image *expected; /* the monitor's raster */
    bool spares_unfixed;        /* skip the pixels in which a real panel may differ (PNL_UNFIXED) */
    /*
     * If this is not empty, each comparison is painted into it, and the pixels of a failed claim
     * are painted into `expected`.
     */
    struct pnl_image difference;
};

struct pnl_tally {
    size_t compared;
    size_t wrong;
    /* These describe the first wrong pixel. */
    struct pnl_point point;
    uint32_t actual;
    uint32_t expected;
};

/*
 * Creates the `difference` image. It will be grey where the pixels agree, red where they do not,
 * and blue where nothing was compared.
 */
bool pnl_comparison_illustrate(struct pnl_comparison *comparison, struct pnl_error *error);
/* The claim's box must be inside both images. */
struct pnl_tally pnl_compare_claim(struct pnl_comparison *comparison,
                                   const struct pnl_claim *claim);
/* `claim` may be NULL. */
void pnl_describe_tally(const struct pnl_tally *tally, const struct pnl_claim *claim,
                        struct pnl_error *text);
/* Compares only the expected pixels that have this certainty, where the two images overlap. */
struct pnl_tally pnl_compare_raster(struct pnl_comparison *comparison,
                                    enum pnl_certainty certainty);

#endif
