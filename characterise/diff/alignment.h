/* Sets what one panel sent in a case beside what another did. */
#ifndef PNL_CHARACTERISE_DIFF_ALIGNMENT_H
#define PNL_CHARACTERISE_DIFF_ALIGNMENT_H

#include "characterise/diff/conversation.h"

/* One of the two is NULL where a message has no counterpart. */
struct pnl_pair {
    struct pnl_turn *turns[2];
};

/*
 * Appends pairs: first the replies, by their requests, and then what came unasked, as its place
 * among the replies is a matter of timing. Answers to the runner's own requests are left out.
 */
void pnl_align(const struct pnl_conversation *one, const struct pnl_conversation *other,
               struct pnl_buffer *pairs);
/* The first byte of their content that differs and is no clock's, or PNL_NO_OFFSET. */
size_t pnl_pair_difference(const struct pnl_pair *pair);

#endif
