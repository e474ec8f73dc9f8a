/* A judge does the pairing, since only an oracle knows when a command has changed the framing. */
#include "characterise/diff/conversation.h"

#include "conformance/judge/judge.h"
#include "conformance/notation/pattern.h"

#include <stdlib.h>

enum { MOST_TURNS = 16384, FENCES = 2 };

/* The runner waits longer than this for a poll's answer before it sends anything else. */
#define GIVEN_UP_US (50 * PNL_MS)

struct listener {
    struct pnl_conversation *conversation;
    const struct pnl_protocol *protocol;
    struct pnl_judge *judge;
    struct pnl_decoder requests;
    bool ignores_fence[FENCES];
    size_t last_request;
    size_t last_fence[FENCES];
    int64_t now_us;
};

static bool has_body(const struct pnl_message *message, const struct pnl_body *body)
{
    return message->damage == PNL_INTACT && !message->is_continuation && body->length > 0 &&
           message->body_length == body->length &&
           memcmp(pnl_message_body(message), body->bytes, body->length) == 0;
}

static bool step_sends(const struct pnl_protocol *protocol, const struct pnl_step *step,
                       const struct pnl_body *body)
{
    struct pnl_settings settings;
    struct pnl_buffer bytes = {0};
    struct pnl_error ignored;
    struct pnl_message message;
    pnl_settings_init(&settings, protocol);
    struct pnl_link_settings link_settings = protocol->link_settings(&settings);
    pnl_template_render(&bytes, step->message, protocol->codec, &link_settings, PNL_HOST, NULL,
                        &ignored);
    struct pnl_decoder decoder = {.codec = protocol->codec, .sender = PNL_HOST};
    struct pnl_input input = {bytes.data, bytes.length, PNL_END_OF_INPUT};
    bool is_found = false;
    while (!is_found && bytes.data &&
           pnl_decoder_follow(&decoder, &link_settings, &input, &message)) {
        is_found = has_body(&message, body);
    }
    pnl_buffer_free(&bytes);
    return is_found;
}

bool pnl_result_ignores_fence(const struct pnl_result *result, size_t fence)
{
    const struct pnl_case *test = result->test;
    for (size_t i = 0; i < test->step_count; i++) {
        if (test->steps[i].kind == PNL_STEP_SEND &&
            step_sends(test->protocol, &test->steps[i], &test->protocol->fences[fence])) {
            return false;
        }
    }
    return test->step_count > 0 || result->ignores_fence[fence];
}

size_t pnl_turn_count(const struct pnl_conversation *conversation)
{
    return PNL_BUFFER_COUNT(&conversation->turns, struct pnl_turn);
}

struct pnl_turn *pnl_turn_at(const struct pnl_conversation *conversation, size_t index)
{
    return (struct pnl_turn *)conversation->turns.data + index;
}

static bool add_turn(struct listener *listener, struct pnl_turn *turn)
{
    struct pnl_conversation *conversation = listener->conversation;
    turn->time_us = listener->now_us;
    conversation->is_cut |= pnl_turn_count(conversation) == MOST_TURNS;
    return !conversation->is_cut && pnl_buffer_add(&conversation->turns, turn, sizeof *turn);
}

/* Joins adjacent pieces of noise, since where a read splits them depends on the link. */
static bool extends_noise(struct pnl_conversation *conversation, const struct pnl_message *message)
{
    size_t count = pnl_turn_count(conversation);
    struct pnl_message *last = count > 0 ? &pnl_turn_at(conversation, count - 1)->message : NULL;
    if (!last || last->sender != PNL_PANEL || last->damage != PNL_NOISE ||
        message->damage != PNL_NOISE || last->length + message->length > PNL_MAX_MESSAGE) {
        return false;
    }
    memcpy(last->bytes + last->length, message->bytes, message->length);
    last->length += message->length;
    return true;
}

static void take_from_panel(void *context, const struct pnl_message *message, enum pnl_role role,
                            uint32_t tag)
{
    struct listener *listener = context;
    struct pnl_conversation *conversation = listener->conversation;
    struct pnl_turn turn = {*message, .request = PNL_NO_TURN};
    if (role == PNL_REPLY && tag > 0) {
        struct pnl_turn *request = pnl_turn_at(conversation, tag - 1);
        request->is_answered = true;
        turn.request = tag - 1;
        turn.is_fence = request->is_fence;
        turn.is_runners = request->is_runners;
    }
    /* A late answer to a poll. */
    for (size_t i = 0; i < FENCES && role != PNL_REPLY; i++) {
        size_t poll = listener->last_fence[i];
        if (poll != PNL_NO_TURN &&
            conversation->codec->answers(&pnl_turn_at(conversation, poll)->message, message)) {
            turn.is_fence = turn.is_runners = true;
        }
    }
    if (!extends_noise(conversation, message)) {
        add_turn(listener, &turn);
    }
}

static void forget_unanswered_poll(struct listener *listener)
{
    const struct pnl_turn *last = listener->last_request != PNL_NO_TURN
                                      ? pnl_turn_at(listener->conversation, listener->last_request)
                                      : NULL;
    if (last && last->is_fence && !last->is_answered &&
        listener->now_us - last->time_us >= GIVEN_UP_US) {
        pnl_judge_excuse_replies(listener->judge);
    }
}

static void take_from_host(struct listener *listener, struct pnl_input input)
{
    struct pnl_conversation *conversation = listener->conversation;
    forget_unanswered_poll(listener);
    for (;;) {
        struct pnl_link_settings link_settings = pnl_judge_host_link_settings(listener->judge);
        struct pnl_turn turn = {.request = PNL_NO_TURN};
        size_t index = pnl_turn_count(conversation);
        if (!pnl_decoder_next(&listener->requests, &link_settings, &input, &turn.message) ||
            !add_turn(listener, &turn)) {
            return;
        }
        for (size_t i = 0; i < FENCES; i++) {
            if (has_body(&turn.message, &listener->protocol->fences[i])) {
                pnl_turn_at(conversation, index)->is_fence = true;
                pnl_turn_at(conversation, index)->is_runners = listener->ignores_fence[i];
                listener->last_fence[i] = index;
            }
        }
        listener->last_request = index;
        pnl_judge_host(listener->judge, turn.message.bytes, turn.message.length,
                       pnl_instant(listener->now_us), (uint32_t)index + 1);
    }
}

/* Whether this write ends the host's message. On a bus, silence ends an unfinished one. */
static bool ends_message(const struct pnl_codec *codec, const struct pnl_transcript *transcript,
                         size_t index)
{
    const struct pnl_event *event = pnl_transcript_event(transcript, index);
    return index + 1 == pnl_transcript_count(transcript) || codec->medium == PNL_I2C ||
           (codec->medium == PNL_RTU &&
            (event[1].sender == PNL_PANEL || event[1].time_us - event->time_us >= GIVEN_UP_US));
}

void pnl_conversation_decode(struct pnl_conversation *conversation,
                             const struct pnl_settings *settings, const struct pnl_result *result)
{
    const struct pnl_transcript *transcript = &result->transcript;
    const struct pnl_codec *codec = settings->protocol->codec;
    struct listener listener = {
        conversation, settings->protocol, .requests = {.codec = codec, .sender = PNL_HOST},
        .last_request = PNL_NO_TURN, .last_fence = {PNL_NO_TURN, PNL_NO_TURN}};
    struct pnl_judge_setup setup = {*settings, {NULL, &listener}, .heard = take_from_panel};
    *conversation = (struct pnl_conversation){.codec = codec};
    if (pnl_transcript_count(transcript) == 0) {
        return;
    }
    /* A result read from a file has neither of these, and a live one must decode the same way. */
    setup.settings.project = NULL;
    setup.settings.has_timing = false;
    listener.judge = pnl_judge_create(&setup);
    if (!listener.judge) {
        conversation->turns.failed = true;
        return;
    }
    for (size_t i = 0; i < FENCES; i++) {
        listener.ignores_fence[i] = pnl_result_ignores_fence(result, i);
    }
    pnl_judge_forget(listener.judge);
    for (size_t i = 0; i < pnl_transcript_count(transcript) && !conversation->is_cut; i++) {
        const struct pnl_event *event = pnl_transcript_event(transcript, i);
        const uint8_t *bytes = pnl_transcript_bytes(transcript, event);
        listener.now_us = pnl_later(listener.now_us, event->time_us - result->start_us);
        if (event->sender == PNL_PANEL) {
            pnl_judge_panel(listener.judge, bytes, event->length, listener.now_us);
        } else {
            bool is_end = ends_message(codec, transcript, i);
            take_from_host(&listener,
                           (struct pnl_input){bytes, event->length,
                                              is_end ? PNL_END_OF_INPUT : PNL_MORE_MAY_COME});
        }
    }
    conversation->is_cut |= transcript->dropped > 0 && transcript->limit > 0 &&
                            transcript->bytes.length >= transcript->limit;
    pnl_judge_give_up(listener.judge, listener.now_us);
    pnl_judge_destroy(listener.judge);
}

size_t pnl_conversation_find(const struct pnl_conversation *conversation, enum pnl_side sender,
                             const char *hex, int64_t near_us)
{
    struct pnl_buffer spelt = {0};
    size_t length = (strlen(hex) + 1) / 3;
    size_t best = PNL_NO_TURN;
    int64_t best_distance_us = INT64_MAX;
    for (size_t i = 0; i < pnl_turn_count(conversation); i++) {
        const struct pnl_turn *turn = pnl_turn_at(conversation, i);
        int64_t distance_us = llabs(turn->time_us - near_us);
        if (turn->message.sender != sender || turn->message.length != length ||
            distance_us >= best_distance_us) {
            continue;
        }
        pnl_buffer_clear(&spelt);
        pnl_buffer_hex(&spelt, turn->message.bytes, length);
        if (strcmp(pnl_buffer_text(&spelt), hex) == 0) {
            best = i;
            best_distance_us = distance_us;
        }
    }
    pnl_buffer_free(&spelt);
    return best;
}

void pnl_conversation_free(struct pnl_conversation *conversation)
{
    pnl_buffer_free(&conversation->turns);
}
