/* Compares a screen with what a vector claims of it, and with an onlooker's raster. */
#ifndef PNL_CONFORMANCE_JUDGE_SCREEN_COMPARISON_H
#define PNL_CONFORMANCE_JUDGE_SCREEN_COMPARISON_H

#include "conformance/vectors/suite.h"

/* Enough for a 16-bit frame buffer, and for either way of widening RGB565. */
enum { PNL_COLOUR_TOLERANCE = 8 };

struct pnl_comparison {
    const struct pnl_image *actual;
    struct pnl_image *expected; /* the onlooker's raster */
    bool spares_unfixed;        /* a real panel may differ in those pixels */
    /* If not empty, it is painted as things are compared, and failed claims into `expected`. */
    struct pnl_image difference;
};

struct pnl_tally {
    size_t compared;
    size_t wrong;
    /* Of the first that is wrong. */
    struct pnl_point point;
    uint32_t actual;
    uint32_t expected;
};

/* Makes the difference: grey where they agree, red where not, blue where nothing is compared. */
bool pnl_comparison_illustrate(struct pnl_comparison *comparison, struct pnl_error *error);
/* The claim's box must be inside both images. */
struct pnl_tally pnl_compare_claim(struct pnl_comparison *comparison,
                                   const struct pnl_claim *claim);
/* `claim` may be NULL. */
void pnl_describe_tally(const struct pnl_tally *tally, const struct pnl_claim *claim,
                        struct pnl_error *text);
/* Compares the pixels of the raster that have this certainty, as far as both images reach. */
struct pnl_tally pnl_compare_raster(struct pnl_comparison *comparison,
                                    enum pnl_certainty certainty);

#endif
