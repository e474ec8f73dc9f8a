#include "captures/conversion.h"

#include "captures/variation.h"
#include "conformance/links/traffic.h"
#include "conformance/notation/print.h"
#include "conformance/vectors/suite.h"
#include "oracles/i2c.h"
#include "support/text.h"

#include <string.h>

/* These keep the output inside the limits of a vector file. */
enum {
    MOST_MESSAGES = 40000,
    MESSAGES_A_CASE = 1000,
    PIECES_A_WRITE = 8,
    OUTPUT_LIMIT = PNL_VECTOR_LIMIT_MIB << 20
};
enum { OLDEST_UNANSWERED = 64 };
#define SHORTEST_WAIT_US (20 * PNL_MS)
#define LONGEST_WAIT_US (10 * PNL_SECOND)

/* What the recording shows around one request. */
struct outcome {
    struct pnl_message reply; /* the reply or its first piece; its length is 0 if there is none */
    int64_t wait_us;          /* the pause before the request */
    size_t events;            /* how many uploads and other unrequested messages followed it */
};

struct conversion {
    const struct pnl_settings *settings;
    const struct pnl_codec *codec;
    struct pnl_traffic traffic;
    struct pnl_buffer sent;     /* a pnl_sent for each request */
    struct pnl_buffer outcomes; /* an outcome for each request */
    size_t first_unanswered;
    bool is_timed;
    bool is_too_long;
    int64_t now_us;
    int64_t last_us; /* the time of the previous message */
    int64_t replay_us;
    struct pnl_buffer *out;
};

static size_t sent_count(const struct conversion *conversion)
{
    return PNL_BUFFER_COUNT(&conversion->outcomes, struct outcome);
}

static void take_request(struct conversion *conversion, const struct pnl_message *message)
{
    struct outcome outcome = {0};
    int64_t pause_us = conversion->is_timed ? conversion->now_us - conversion->last_us : 0;
    conversion->is_too_long |= sent_count(conversion) == MOST_MESSAGES;
    /*
     * Skip a fragment at the start of the recording, since it would only put the panel out of sync.
     */
    if (conversion->is_too_long || (sent_count(conversion) == 0 && message->damage != PNL_INTACT)) {
        return;
    }
    if (sent_count(conversion) > 0 && pause_us >= SHORTEST_WAIT_US && !message->is_continuation) {
        outcome.wait_us = pnl_earlier(pause_us, LONGEST_WAIT_US) / PNL_MS * PNL_MS;
    }
    conversion->replay_us += outcome.wait_us;
    struct pnl_sent sent = {*message, conversion->traffic.link_settings, conversion->replay_us};
    sent.link_settings.mode = message->mode;
    if (pnl_buffer_add(&conversion->sent, &sent, sizeof sent)) {
        pnl_buffer_add(&conversion->outcomes, &outcome, sizeof outcome);
    }
}

static void take_reply(struct conversion *conversion, const struct pnl_message *message)
{
    const struct pnl_sent *sent = conversion->sent.data;
    struct outcome *outcomes = conversion->outcomes.data;
    size_t count = sent_count(conversion);
    size_t reach = conversion->codec->medium == PNL_RTU ? 1 : OLDEST_UNANSWERED;
    size_t first =
        count - conversion->first_unanswered > reach ? count - reach : conversion->first_unanswered;
    for (size_t i = first; i < count && !message->is_continuation; i++) {
        if (conversion->codec->answers(&sent[i].message, message)) {
            outcomes[i].reply = *message;
            conversion->first_unanswered = i + 1;
            return;
        }
    }
    if (count > 0 && !message->is_continuation) {
        outcomes[count - 1].events++;
    }
}

static void take_message(void *context, const struct pnl_message *message)
{
    struct conversion *conversion = context;
    if (message->sender == conversion->codec->asker) {
        take_request(conversion, message);
    } else {
        take_reply(conversion, message);
    }
    conversion->last_us = conversion->now_us;
}

static void take_chunk(void *context, const struct pnl_chunk *chunk)
{
    struct conversion *conversion = context;
    conversion->now_us = chunk->time_us;
    pnl_traffic_feed(&conversion->traffic, chunk->sender,
                     (struct pnl_input){chunk->bytes, chunk->length, PNL_MORE_MAY_COME});
}

static void add_line(struct conversion *conversion, const char *mark,
                     const struct pnl_message *message, const bool *varies)
{
    pnl_buffer_printf(conversion->out, "  %s ", mark);
    if (message->damage != PNL_INTACT || message->is_continuation ||
        (message->owed > 0 && !varies)) {
        pnl_buffer_hex(conversion->out, message->bytes, message->length);
    } else {
        pnl_print_message_with(conversion->out, conversion->codec, message, varies);
    }
    pnl_buffer_printf(conversion->out, "\n");
}

static void add_any(struct conversion *conversion, const char *mark, const struct pnl_command *row)
{
    pnl_buffer_printf(conversion->out, "  %s ", mark);
    pnl_print_any(conversion->out, row);
    pnl_buffer_printf(conversion->out, "\n");
}

/*
 * Allows both the reply and its refusals, since whether a panel refuses may depend on what it
 * holds. The judge still fails a wrong refusal.
 */
static void add_alternatives(struct conversion *conversion, const struct pnl_command *request,
                             const struct pnl_command *given)
{
    if (given != request->reply) {
        add_any(conversion, "|", request->reply);
    }
    for (size_t i = 0; i < PNL_MAX_REFUSALS && request->refusals[i]; i++) {
        if (given != request->refusals[i] && conversion->codec->medium != PNL_RTU) {
            add_any(conversion, "|", request->refusals[i]);
        }
    }
}

static void add_exchange(struct conversion *conversion, struct pnl_history history,
                         const struct outcome *outcome)
{
    const struct pnl_message *request = &history.sent[history.count - 1].message;
    size_t pieces = 0;
    while (pieces + 1 < history.count &&
           history.sent[history.count - 1 - pieces].message.is_continuation) {
        pieces++;
    }
    if (outcome->wait_us > 0) {
        pnl_buffer_printf(conversion->out, "  wait %ldms\n", (long)(outcome->wait_us / PNL_MS));
    }
    if (conversion->codec->medium == PNL_I2C && request->length > PNL_LONGEST_TRANSACTION) {
        add_line(conversion, "# Not sent, as it is too long for a bridge:", request, NULL);
        pnl_buffer_printf(conversion->out, "  resync\n");
        return;
    }
    add_line(conversion, pieces % PIECES_A_WRITE == 0 ? ">" : "+", request, NULL);
    if (request->owed > 0) {
        return;
    }
    enum pnl_expectation expectation =
        request->damage == PNL_INTACT ? pnl_history_expects(history) : PNL_EXPECTS_ANYTHING;
    bool is_due = request->damage == PNL_INTACT && request->command->reply &&
                  (expectation == PNL_EXPECTS_REPLY || pieces > 0);
    if (is_due && outcome->reply.length > 0 && pieces == 0) {
        bool varies[PNL_MAX_MESSAGE];
        const struct pnl_rule *broken = pnl_find_variation(history, &outcome->reply, varies);
        if (broken) {
            pnl_buffer_printf(conversion->out, "  # The recorded reply broke %s.\n", broken->id);
        }
        add_line(conversion, "<", &outcome->reply, varies);
        add_alternatives(conversion, request->command, outcome->reply.command);
    } else if (is_due) {
        add_any(conversion, "<", request->command->reply);
        add_alternatives(conversion, request->command, request->command->reply);
    } else if (expectation != PNL_EXPECTS_NOTHING) {
        pnl_buffer_printf(conversion->out, "  resync\n");
    }
}

/*
 * This is for a panel that sends the requests. The data that it writes depends on its state, so
 * that data becomes wildcards.
 */
static void add_served_exchange(struct conversion *conversion, const struct pnl_message *request,
                                const struct outcome *outcome)
{
    bool varies[PNL_MAX_MESSAGE] = {false};
    if (request->damage != PNL_INTACT) {
        return;
    }
    size_t head = request->body_offset + pnl_command_head_length(request->command, request->mode);
    for (size_t at = head; at < request->body_offset + request->body_length; at++) {
        varies[at] = true;
    }
    /* A write of one value ends in that value, and the answer must echo whichever value comes. */
    const struct pnl_command *reply = request->command->reply;
    size_t count = pnl_command_field_count(request->command);
    bool is_repeated =
        reply && count > 0 && !pnl_command_tail(reply) && reply->fields[count - 1].name &&
        strcmp(reply->fields[count - 1].name, request->command->fields[count - 1].name) == 0;
    varies[request->body_offset + request->body_length - 1] |= is_repeated;
    add_line(conversion, "<", request, varies);
    if (outcome->reply.length == 0) {
        pnl_buffer_printf(conversion->out, "  ignore\n");
    } else if (!is_repeated || outcome->reply.command != reply) {
        add_line(conversion, ">", &outcome->reply, NULL);
    }
}

static void add_cases(struct conversion *conversion, const char *id)
{
    const struct pnl_sent *sent = conversion->sent.data;
    const struct outcome *outcomes = conversion->outcomes.data;
    size_t count = sent_count(conversion);
    struct pnl_history history = {conversion->settings, sent, 0, conversion->is_timed};
    for (size_t i = 0, cases = 0; i < count && conversion->out->length <= OUTPUT_LIMIT; i++) {
        if (i == 0 || (history.count >= MESSAGES_A_CASE && !sent[i].message.is_continuation)) {
            pnl_buffer_printf(conversion->out,
                              count > MESSAGES_A_CASE ? "\ncase %s/%zu\n" : "\ncase %s\n", id,
                              ++cases);
            history.sent = sent + i;
            history.count = 0;
        }
        history.count++;
        if (conversion->codec->asker == PNL_PANEL) {
            add_served_exchange(conversion, &sent[i].message, &outcomes[i]);
        } else {
            add_exchange(conversion, history, &outcomes[i]);
        }
        if (outcomes[i].events > 0) {
            pnl_buffer_printf(conversion->out,
                              "  # Left out: %zu that answered nothing, such as touches.\n",
                              outcomes[i].events);
        }
    }
}

bool pnl_convert_recording(struct pnl_recording *recording, const struct pnl_reading *reading,
                           const char *id, struct pnl_buffer *out, struct pnl_error *error)
{
    const struct pnl_protocol *protocol = reading->settings.protocol;
    /* No reply depends on the pixels, and drawing a full screen for each replay would be slow. */
    struct pnl_settings settings = reading->settings;
    settings.values[PNL_SET_WIDTH] = settings.values[PNL_SET_HEIGHT] = 1;
    struct conversion conversion = {&settings,
                                    protocol->codec,
                                    {protocol->codec, protocol->link_settings(&reading->settings),
                                     take_message, .context = &conversion},
                                    .is_timed = recording->is_timed,
                                    .out = out};
    bool ok = pnl_demultiplex_recording(recording, reading,
                                        (struct pnl_chunk_sink){take_chunk, &conversion}) ||
              PNL_FAIL(error, "%s", recording->error.text);
    pnl_traffic_free(&conversion.traffic);
    if (ok && !conversion.is_too_long) {
        pnl_buffer_printf(out, "format 1\nprotocol %s\n", protocol->name);
        add_cases(&conversion, id);
    }
    ok = ok &&
         (!(conversion.sent.failed || conversion.outcomes.failed || out->failed) ||
          PNL_NO_MEMORY(error)) &&
         (sent_count(&conversion) > 0 ||
          PNL_FAIL(error, "%s: it holds no sound request of the %s's", recording->name,
                   pnl_side_name(protocol->codec->asker))) &&
         ((!conversion.is_too_long && out->length <= OUTPUT_LIMIT) ||
          PNL_FAIL(error,
                   "%s: a vector file holds at most %d requests and 4 MiB; cut the capture first",
                   recording->name, MOST_MESSAGES));
    pnl_buffer_free(&conversion.sent);
    pnl_buffer_free(&conversion.outcomes);
    return ok;
}
