/* This compares the results of one case on two panels. */
#ifndef PNL_CHARACTERISE_DIFF_CASES_H
#define PNL_CHARACTERISE_DIFF_CASES_H

#include "characterise/diff/clocks.h"
#include "characterise/diff/contrast.h"

struct pnl_case_pair {
    struct pnl_contrast *contrast;
    const char *place;
    const struct pnl_result *results[2];
    struct pnl_run_twins *twins; /* one for each side, with its report */
    struct pnl_conversation conversations[2];
    struct pnl_request_sets *requests;
    size_t first_entry; /* the index of this case's first entry in `contrast` */
};

/* These are in cases.c. Returns false if a transcript is too long to be compared to its end. */
bool pnl_compare_case(struct pnl_case_pair *pair);
/* Adds a difference to the contrast, unless the case has too many already. */
void pnl_case_differs(struct pnl_case_pair *pair, struct pnl_divergence divergence);

/* These are in replies.c. */
/* If the replies differ at all, marks the bytes that depend on a clock in both conversations. */
void pnl_find_clocks(struct pnl_case_pair *pair);
void pnl_compare_replies(struct pnl_case_pair *pair);

/*
 * These are in requests.c. Where the panel sends the requests, this holds the distinct requests of
 * each side, over the cases that both have run.
 */
struct pnl_request_sets {
    struct pnl_buffer sides[2];
};
void pnl_collect_requests(struct pnl_request_sets *sets, const struct pnl_case_pair *pair);
/* Adds a difference for each request that only one side sent, and frees the sets. */
void pnl_compare_requests(struct pnl_request_sets *sets, struct pnl_contrast *contrast);

#endif
