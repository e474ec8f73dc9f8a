#include "characterise/diff/alignment.h"

enum { LOOKAHEAD = 64 };

/* A cursor over either the replies in a conversation, or the other messages from its panel. */
struct lane {
    const struct pnl_conversation *conversation;
    struct pnl_buffer indices;
    size_t next;
};

static struct lane make_lane(const struct pnl_conversation *conversation, bool is_of_replies)
{
    struct lane lane = {.conversation = conversation};
    for (size_t i = 0; i < pnl_turn_count(conversation); i++) {
        const struct pnl_turn *turn = pnl_turn_at(conversation, i);
        if (turn->message.sender == PNL_PANEL && !turn->is_runners &&
            (turn->request != PNL_NO_TURN) == is_of_replies) {
            pnl_buffer_add(&lane.indices, &i, sizeof i);
        }
    }
    return lane;
}

static struct pnl_turn *peek(const struct lane *lane, size_t ahead)
{
    const size_t *indices = lane->indices.data;
    return lane->next + ahead < PNL_BUFFER_COUNT(&lane->indices, size_t)
               ? pnl_turn_at(lane->conversation, indices[lane->next + ahead])
               : NULL;
}

/* Returns the message to pair by: a reply's request, or else the message itself. */
static const struct pnl_message *key_of(const struct lane *lane, const struct pnl_turn *turn)
{
    return turn->request != PNL_NO_TURN ? &pnl_turn_at(lane->conversation, turn->request)->message
                                        : &turn->message;
}

/* Returns how far ahead in `lane` the match for the next message of `other` is, or LOOKAHEAD. */
static size_t distance_to_match(const struct lane *lane, const struct lane *other)
{
    const struct pnl_turn *wanted = peek(other, 0);
    for (size_t ahead = 0; ahead < LOOKAHEAD && peek(lane, ahead); ahead++) {
        const struct pnl_turn *turn = peek(lane, ahead);
        if (turn->message.is_continuation == wanted->message.is_continuation &&
            pnl_same_content(key_of(lane, turn), key_of(other, wanted))) {
            return ahead;
        }
    }
    return LOOKAHEAD;
}

static struct pnl_pair next_pair(const struct lane *lanes)
{
    struct pnl_pair pair = {{peek(&lanes[0], 0), peek(&lanes[1], 0)}};
    if (!pair.turns[0] || !pair.turns[1]) {
        return pair;
    }
    size_t distances[2] = {distance_to_match(&lanes[0], &lanes[1]),
                           distance_to_match(&lanes[1], &lanes[0])};
    if (distances[0] == 0) {
        return pair;
    }
    if (pair.turns[0]->is_fence != pair.turns[1]->is_fence) {
        pair.turns[pair.turns[0]->is_fence] = NULL;
    } else if (distances[0] < LOOKAHEAD || distances[1] < LOOKAHEAD) {
        pair.turns[distances[0] <= distances[1]] = NULL;
    } else if (pair.turns[0]->is_fence || key_of(&lanes[0], pair.turns[0])->command !=
                                              key_of(&lanes[1], pair.turns[1])->command) {
        /*
         * Two requests with the same command stay paired even if their bytes differ, as they may
         * carry a value that was read earlier.
         */
        pair.turns[1] = NULL;
    }
    return pair;
}

static void align_lanes(struct lane *lanes, struct pnl_buffer *pairs)
{
    while (peek(&lanes[0], 0) || peek(&lanes[1], 0)) {
        struct pnl_pair pair = next_pair(lanes);
        pnl_buffer_add(pairs, &pair, sizeof pair);
        lanes[0].next += pair.turns[0] != NULL;
        lanes[1].next += pair.turns[1] != NULL;
    }
    for (size_t side = 0; side < 2; side++) {
        pairs->failed |= lanes[side].indices.failed || lanes[side].conversation->turns.failed;
        pnl_buffer_free(&lanes[side].indices);
    }
}

void pnl_align(const struct pnl_conversation *one, const struct pnl_conversation *other,
               struct pnl_buffer *pairs)
{
    align_lanes((struct lane[]){make_lane(one, true), make_lane(other, true)}, pairs);
    align_lanes((struct lane[]){make_lane(one, false), make_lane(other, false)}, pairs);
}

size_t pnl_pair_difference(const struct pnl_pair *pair)
{
    const struct pnl_message *one = &pair->turns[0]->message;
    const struct pnl_message *other = &pair->turns[1]->message;
    size_t lengths[2] = {pnl_content_length(one), pnl_content_length(other)};
    size_t at = 0;
    for (; at < lengths[0] && at < lengths[1]; at++) {
        if (one->bytes[pnl_content_offset(one) + at] !=
                other->bytes[pnl_content_offset(other) + at] &&
            !pair->turns[0]->is_clock[at] && !pair->turns[1]->is_clock[at]) {
            return at;
        }
    }
    return lengths[0] == lengths[1] && one->damage == other->damage ? PNL_NO_OFFSET : at;
}
