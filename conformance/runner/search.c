/* Getting in step with a panel whose state is unknown. The judge does not see this traffic. */
#include "conformance/runner/session.h"

#include <string.h>

#define POLL_US (100 * PNL_MS)

enum { HEARD_LIMIT = 1024 };

struct search {
    struct pnl_session *session;
    /* The wire that the judge believes in, then the one that the run began with. */
    struct pnl_wire wires[2];
    size_t wire_count;
    uint8_t window[2 * PNL_MAX_MESSAGE];
    size_t window_length;
    struct pnl_buffer *heard;
};

static bool window_holds_answer(struct search *search, const struct pnl_wire *wire,
                                const struct pnl_body *body)
{
    const struct pnl_codec *codec = search->session->protocol->codec;
    struct pnl_message request;
    struct pnl_message reply;
    pnl_session_frame(search->session, wire, body, &request);
    for (size_t at = 0; pnl_codec_decode(codec, wire, PNL_PANEL, search->window + at,
                                         search->window_length - at, &reply);) {
        if (codec->answers(&request, &reply)) {
            search->window_length = 0;
            return true;
        }
        at += reply.damage == PNL_NOISE ? reply.length : 1;
    }
    return false;
}

/* Returns the wire on which the answer came, or NULL. */
static const struct pnl_wire *await_answer(struct search *search, const struct pnl_body *body,
                                           int64_t wait_us)
{
    struct pnl_session *session = search->session;
    int64_t deadline_us = session->line_free_us + wait_us + 16 * session->byte_us;
    do {
        if (search->window_length > PNL_MAX_MESSAGE) {
            size_t stale = search->window_length - PNL_MAX_MESSAGE;
            memmove(search->window, search->window + stale, PNL_MAX_MESSAGE);
            search->window_length = PNL_MAX_MESSAGE;
        }
        uint8_t *fresh = search->window + search->window_length;
        size_t length = pnl_session_read(session, fresh, PNL_MAX_MESSAGE, deadline_us);
        search->window_length += length;
        if (search->heard && search->heard->length < HEARD_LIMIT) {
            pnl_buffer_add(search->heard, fresh, length);
        }
        for (size_t i = 0; i < search->wire_count && length > 0; i++) {
            if (window_holds_answer(search, &search->wires[i], body)) {
                return &search->wires[i];
            }
        }
    } while (pnl_session_now(session) < deadline_us && !pnl_session_is_halted(session));
    return NULL;
}

static void pad(struct pnl_session *session)
{
    uint8_t padding[PNL_MAX_MESSAGE];
    memset(padding, session->protocol->codec->padding, sizeof padding);
    pnl_session_write(session, padding, sizeof padding);
    session->guard = (struct pnl_guard){0};
}

static void poll_with(struct pnl_session *session, const struct pnl_wire *wire,
                      const struct pnl_body *body)
{
    struct pnl_message request;
    pnl_session_frame(session, wire, body, &request);
    pnl_session_use_baud(session, wire->baud);
    /* The poll's own bytes could complete a hazardous command that a vector left open. */
    if (pnl_run_is_guarded(session->options) &&
        session->protocol->hazard(&session->guard, wire, request.bytes, request.length)) {
        pad(session);
    }
    pnl_session_write(session, request.bytes, request.length);
}

static bool is_same_wire(const struct pnl_wire *left, const struct pnl_wire *right)
{
    return left->baud == right->baud && left->header == right->header &&
           memcmp(left->has_checksum, right->has_checksum, sizeof left->has_checksum) == 0;
}

static bool is_echo(const struct search *search)
{
    /* In mid-run, the same bytes could be data in a reply that is still on its way. */
    return search->heard && !search->session->result &&
           pnl_session_hears_itself(search->session, search->heard);
}

static const struct pnl_wire *poll_until(struct search *search, int64_t patience_us)
{
    struct pnl_session *session = search->session;
    const struct pnl_body *fence = &session->protocol->fences[0];
    int64_t start_us = pnl_session_now(session);
    /* A panel may be waiting for the rest of a frame; one that is restarting gets longer. */
    int64_t pad_us =
        start_us + (pnl_judge_panel_is_away(session->judge) ? pnl_session_patience_us(session)
                                                            : pnl_session_reply_us(session));
    if (pnl_judge_is_mid_message(session->judge)) {
        pad_us = start_us;
    }
    for (size_t attempt = 0; !pnl_session_is_halted(session) && !is_echo(search); attempt++) {
        if (pnl_session_now(session) >= pad_us) {
            pad(session);
            pad_us = session->line_free_us + pnl_session_patience_us(session);
        }
        poll_with(session, &search->wires[attempt % search->wire_count], fence);
        const struct pnl_wire *found =
            await_answer(search, fence, pnl_scaled(POLL_US, session->options->settings.time_scale));
        if (found || (attempt > 0 && pnl_session_now(session) - start_us >= patience_us)) {
            return found;
        }
    }
    return NULL;
}

bool pnl_session_find_panel(struct pnl_session *session, int64_t patience_us,
                            struct pnl_buffer *heard)
{
    const struct pnl_protocol *protocol = session->protocol;
    struct search search = {.session = session, .heard = heard};
    pnl_judge_excuse_replies(session->judge);
    if (!pnl_session_sleep(session, pnl_session_fence_ready_us(session))) {
        return false;
    }
    search.wires[0] = *pnl_judge_wire(session->judge);
    search.wires[1] = protocol->wire(&session->options->settings);
    search.wire_count =
        session->is_cleaning_up && !is_same_wire(&search.wires[0], &search.wires[1]) ? 2 : 1;
    const struct pnl_wire *found = poll_until(&search, patience_us);
    if (!found) {
        return false;
    }
    /* Answers to earlier polls may still be on their way; they come before this one's. */
    poll_with(session, found, &protocol->fences[1]);
    await_answer(&search, &protocol->fences[1], pnl_session_patience_us(session));
    session->line_free_us = pnl_session_now(session);
    pnl_judge_resume(session->judge, found, pnl_session_now(session));
    pnl_buffer_clear(&session->inbox);
    pnl_buffer_clear(&session->unclaimed);
    return !pnl_session_is_halted(session);
}
