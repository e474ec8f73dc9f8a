/* Alignment pairs each message that one panel sent in a case with its counterpart from another. */
#ifndef PNL_CHARACTERISE_DIFF_ALIGNMENT_H
#define PNL_CHARACTERISE_DIFF_ALIGNMENT_H

#include "characterise/diff/conversation.h"

/* One of the two is NULL where a message has no counterpart. */
struct pnl_pair {
    struct pnl_turn *turns[2];
};

/*
 * Appends a pnl_pair for each message. The replies come first, paired by their requests.
 * Unrequested messages are paired separately, since their place among the replies depends on
 * timing. Answers to the runner's own requests are left out.
 */
void pnl_align(const struct pnl_conversation *one, const struct pnl_conversation *other,
               struct pnl_buffer *pairs);
/*
 * Returns the offset of the first content byte that differs and does not depend on a clock, or
 * PNL_NO_OFFSET.
 */
size_t pnl_pair_difference(const struct pnl_pair *pair);

#endif
