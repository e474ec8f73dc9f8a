/* Compares one case as two panels took it. */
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
    size_t first_entry; /* of the contrast, for this case */
};

/* cases.c. Returns false if a transcript is too long to be compared to its end. */
bool pnl_compare_case(struct pnl_case_pair *pair);
/* Adds it to the contrast, unless the case has many already. */
void pnl_case_differs(struct pnl_case_pair *pair, struct pnl_divergence divergence);

/* replies.c */
/* Marks the clocks in both conversations, if the replies differ at all. */
void pnl_find_clocks(struct pnl_case_pair *pair);
void pnl_compare_replies(struct pnl_case_pair *pair);

/* requests.c. For a panel that sends the requests, over the cases that both have run. */
struct pnl_request_sets {
    struct pnl_buffer sides[2];
};
void pnl_collect_requests(struct pnl_request_sets *sets, const struct pnl_case_pair *pair);
/* Frees the sets. */
void pnl_compare_requests(struct pnl_request_sets *sets, struct pnl_contrast *contrast);

#endif
