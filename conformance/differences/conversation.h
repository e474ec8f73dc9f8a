/* A case's transcript as messages, with each reply tied to its request. */
#ifndef PNL_CONFORMANCE_DIFFERENCES_CONVERSATION_H
#define PNL_CONFORMANCE_DIFFERENCES_CONVERSATION_H

#include "conformance/result.h"

#define PNL_NO_TURN SIZE_MAX

struct pnl_turn {
    struct pnl_message message;
    int64_t time_us;  /* of its last byte, from the start of the case */
    size_t request;   /* the turn that a reply answers, or PNL_NO_TURN */
    bool is_answered; /* of a request */
    bool is_fence;    /* it is like a fence or a poll, or answers one */
    bool is_runners;  /* and the case itself sends no such request */
    bool is_clock[PNL_MAX_MESSAGE]; /* by byte of its content; see clocks.h */
};

struct pnl_conversation {
    const struct pnl_codec *codec;
    struct pnl_buffer turns; /* `failed` if memory ran out */
    bool is_cut;             /* more was said than is kept */
};

/* Whether only the runner sends this one of the protocol's two fences during the case. */
bool pnl_result_ignores_fence(const struct pnl_result *result, size_t fence);

void pnl_conversation_decode(struct pnl_conversation *conversation,
                             const struct pnl_settings *settings, const struct pnl_result *result);
size_t pnl_turn_count(const struct pnl_conversation *conversation);
struct pnl_turn *pnl_turn_at(const struct pnl_conversation *conversation, size_t index);
/* Of the turns with the bytes that `hex` spells, the nearest in time; or PNL_NO_TURN. */
size_t pnl_conversation_find(const struct pnl_conversation *conversation, enum pnl_side sender,
                             const char *hex, int64_t near_us);
void pnl_conversation_free(struct pnl_conversation *conversation);

/* What is compared of a message: its body, or all of it if it is damaged. */
size_t pnl_content_offset(const struct pnl_message *message);
size_t pnl_content_length(const struct pnl_message *message);
bool pnl_same_content(const struct pnl_message *one, const struct pnl_message *other);
/* By name if it is sound, and else its fault. */
void pnl_describe_message(struct pnl_buffer *out, const struct pnl_codec *codec,
                          const struct pnl_message *message, const bool *varies);

#endif
