/* A conversation is a case's transcript decoded into messages, each reply linked to its request. */
#ifndef PNL_CHARACTERISE_DIFF_CONVERSATION_H
#define PNL_CHARACTERISE_DIFF_CONVERSATION_H

#include "characterise/diff/turn.h"
#include "conformance/judge/result.h"

struct pnl_conversation {
    const struct pnl_codec *codec;
    struct pnl_buffer turns; /* its `failed` is set if memory ran out */
    bool is_cut;             /* it was too long, so only its start is here */
};

/*
 * Whether the case's own steps never send this fence, so that any in the transcript is the
 * runner's. `fence` picks one of the protocol's two.
 */
bool pnl_result_ignores_fence(const struct pnl_result *result, size_t fence);

void pnl_conversation_decode(struct pnl_conversation *conversation,
                             const struct pnl_settings *settings, const struct pnl_result *result);
size_t pnl_turn_count(const struct pnl_conversation *conversation);
struct pnl_turn *pnl_turn_at(const struct pnl_conversation *conversation, size_t index);
/* Returns the turn nearest to `near_us` whose bytes are `hex`, or PNL_NO_TURN. */
size_t pnl_conversation_find(const struct pnl_conversation *conversation, enum pnl_side sender,
                             const char *hex, int64_t near_us);
void pnl_conversation_free(struct pnl_conversation *conversation);

#endif
