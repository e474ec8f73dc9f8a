/* A turn is one decoded message of a conversation. */
#ifndef PNL_CHARACTERISE_DIFF_TURN_H
#define PNL_CHARACTERISE_DIFF_TURN_H

#include "codecs/codec.h"
#include "support/buffer.h"

#define PNL_NO_TURN SIZE_MAX

struct pnl_turn {
    struct pnl_message message;
    int64_t time_us;  /* of its last byte, from the start of the case */
    size_t request;   /* the turn that a reply answers, or PNL_NO_TURN */
    bool is_answered; /* for a request */
    bool is_fence;    /* it has the bytes of a fence, as a poll does, or it answers one */
    bool is_runners;  /* the same, and the case itself sends no such request */
    bool is_clock[PNL_MAX_MESSAGE]; /* which content bytes depend on the time; see clocks.h */
};

/* A message's content is the part that is compared: its body, or all of it if it is damaged. */
size_t pnl_content_offset(const struct pnl_message *message);
size_t pnl_content_length(const struct pnl_message *message);
bool pnl_same_content(const struct pnl_message *one, const struct pnl_message *other);
/*
 * The first prints a turn by name, or names its damage. The second prints it as hex. Both use
 * wildcards for the bytes that depend on a clock.
 */
void pnl_describe_turn(struct pnl_buffer *out, const struct pnl_codec *codec,
                       const struct pnl_turn *turn);
void pnl_spell_turn(struct pnl_buffer *out, const struct pnl_turn *turn);

#endif
