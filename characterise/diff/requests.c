/*
 * This file compares panels that send the requests. Such a panel chooses its own order and pace, so
 * it is chance which requests fall into a case. Only the set of requests in the whole run is
 * compared.
 */
#include "characterise/diff/cases.h"

/* Once a panel has sent one request ROUNDS times, it has had the time to send all of them. */
enum { ROUNDS = 3, MOST_REQUESTS = 1024 };

struct request {
    struct pnl_turn turn;
    size_t count;
    /* The second side's result for the case in which it first came. */
    const struct pnl_result *second;
};

static struct request *find(const struct pnl_buffer *set, const struct pnl_message *message)
{
    struct request *requests = set->data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(set, *requests); i++) {
        if (requests[i].turn.message.command == message->command &&
            pnl_same_content(&requests[i].turn.message, message)) {
            return &requests[i];
        }
    }
    return NULL;
}

void pnl_collect_requests(struct pnl_request_sets *sets, const struct pnl_case_pair *pair)
{
    for (size_t side = 0; side < 2; side++) {
        struct pnl_buffer *set = &sets->sides[side];
        for (size_t i = 0; i < pnl_turn_count(&pair->conversations[side]); i++) {
            const struct pnl_turn *turn = pnl_turn_at(&pair->conversations[side], i);
            const struct pnl_message *message = &turn->message;
            if (message->sender != PNL_PANEL || message->damage != PNL_INTACT) {
                continue;
            }
            struct request *known = find(set, message);
            if (known) {
                known->count++;
            } else if (PNL_BUFFER_COUNT(set, struct request) < MOST_REQUESTS) {
                pnl_buffer_add(set, &(struct request){*turn, 1, pair->results[1]},
                               sizeof(struct request));
            }
        }
    }
}

static bool has_gone_round(const struct pnl_buffer *set)
{
    const struct request *requests = set->data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(set, *requests); i++) {
        if (requests[i].count >= ROUNDS) {
            return true;
        }
    }
    return false;
}

static void add_request(struct pnl_contrast *contrast, const struct request *request, size_t side)
{
    struct pnl_buffer text = {0};
    struct pnl_buffer hex = {0};
    const struct pnl_case *test = request->second->test;
    struct pnl_contrast_entry entry = {
        test->id, request->second, {.subject = "request, in the whole run"}};
    pnl_describe_turn(&text, test->protocol->codec, &request->turn);
    pnl_spell_turn(&hex, &request->turn);
    entry.divergence.texts[side] = text.data;
    entry.divergence.bytes[side] = hex.data;
    entry.divergence.texts[!side] = "never sent";
    pnl_contrast_add(contrast, entry);
    contrast->arena.failed |= text.failed || hex.failed;
    pnl_buffer_free(&text);
    pnl_buffer_free(&hex);
}

void pnl_compare_requests(struct pnl_request_sets *sets, struct pnl_contrast *contrast)
{
    for (size_t side = 0; side < 2; side++) {
        const struct request *requests = sets->sides[side].data;
        const struct pnl_buffer *others = &sets->sides[!side];
        size_t count = has_gone_round(others) ? PNL_BUFFER_COUNT(&sets->sides[side], *requests) : 0;
        for (size_t i = 0; i < count; i++) {
            if (!find(others, &requests[i].turn.message)) {
                add_request(contrast, &requests[i], side);
            }
        }
    }
    for (size_t side = 0; side < 2; side++) {
        contrast->arena.failed |= sets->sides[side].failed;
        pnl_buffer_free(&sets->sides[side]);
    }
}
