/* A search gets in sync with a panel whose state is unknown. The judge does not see its traffic. */
#include "conformance/runner/session_state.h"

#include <string.h>

#define POLL_US (100 * PNL_MS)

#define QUIET_US (20 * PNL_MS)

enum {
    HEARD_LIMIT = 1024,
    /* The most repeats of the padding, for a message known to be open and for one that may be. */
    CLOSING_LIMIT = 4 << 20,
    LAST_RESORT = 16 << 10,
};

struct search {
    struct pnl_session *session;
    /* The link settings that the judge believes in, then those that the run began with. */
    struct pnl_link_settings candidates[2];
    size_t candidate_count;
    uint8_t window[2 * PNL_MAX_MESSAGE];
    size_t window_length;
    struct pnl_buffer *heard;
    size_t polls;
    int64_t took_us;       /* From the first poll to an answer. */
    bool saw_first_answer; /* The first fence was answered, whichever was awaited. */
};

static bool window_holds_answer(struct search *search,
                                const struct pnl_link_settings *link_settings,
                                const struct pnl_body *body)
{
    const struct pnl_codec *codec = search->session->protocol->codec;
    struct pnl_message request;
    struct pnl_message first;
    struct pnl_message reply;
    struct pnl_scan scan = {link_settings, PNL_PANEL, PNL_END_OF_INPUT, .awaited = &request};
    pnl_session_frame(search->session, link_settings, body, &request);
    pnl_session_frame(search->session, link_settings, &search->session->protocol->fences[0],
                      &first);
    for (size_t at = 0;
         pnl_codec_scan(codec, &scan, search->window + at, search->window_length - at, &reply);) {
        search->saw_first_answer |= codec->answers(&first, &reply);
        if (codec->answers(&request, &reply)) {
            search->window_length = 0;
            return true;
        }
        bool is_event = reply.damage == PNL_INTACT && !codec->wrap;
        at += reply.damage == PNL_NOISE || is_event ? reply.length : 1;
    }
    return false;
}

static size_t read_some(struct search *search, uint8_t *bytes, int64_t deadline_us)
{
    size_t length = pnl_session_read(search->session, bytes, PNL_MAX_MESSAGE, deadline_us);
    if (search->heard && search->heard->length < HEARD_LIMIT) {
        pnl_buffer_add(search->heard, bytes, length);
    }
    return length;
}

/* Returns the link settings with which the answer came, or NULL. */
static const struct pnl_link_settings *await_answer(struct search *search,
                                                    const struct pnl_body *body, int64_t wait_us)
{
    struct pnl_session *session = search->session;
    int64_t deadline_us = session->line_free_us + wait_us + 16 * session->byte_us;
    do {
        if (search->window_length > PNL_MAX_MESSAGE) {
            size_t stale = search->window_length - PNL_MAX_MESSAGE;
            memmove(search->window, search->window + stale, PNL_MAX_MESSAGE);
            search->window_length = PNL_MAX_MESSAGE;
        }
        size_t length = read_some(search, search->window + search->window_length, deadline_us);
        search->window_length += length;
        for (size_t i = 0; i < search->candidate_count && length > 0; i++) {
            if (window_holds_answer(search, &search->candidates[i], body)) {
                return &search->candidates[i];
            }
        }
    } while (pnl_session_now(session) < deadline_us && !pnl_session_is_halted(session));
    return NULL;
}

static void pad(struct pnl_session *session, size_t repeats)
{
    const struct pnl_padding *padding = &session->protocol->codec->padding;
    uint8_t bytes[PNL_MAX_MESSAGE];
    while (repeats > 0 && !pnl_session_is_halted(session)) {
        size_t length = 0;
        for (; repeats > 0 && length + padding->length <= sizeof bytes; repeats--) {
            memcpy(bytes + length, padding->bytes, padding->length);
            length += padding->length;
        }
        pnl_session_write(session, bytes, length);
    }
    session->guard = (struct pnl_guard){0};
}

static void poll_with(struct pnl_session *session, const struct pnl_link_settings *link_settings,
                      const struct pnl_body *body)
{
    struct pnl_message request;
    pnl_session_frame(session, link_settings, body, &request);
    pnl_session_use_link_settings(session, link_settings);
    int64_t gap_end_us = pnl_session_gap_end_us(session);
    while (pnl_session_now(session) < gap_end_us && !pnl_session_is_halted(session)) {
        uint8_t stale[PNL_MAX_MESSAGE];
        pnl_session_read(session, stale, sizeof stale, gap_end_us);
    }
    /* The poll's own bytes could complete a hazardous command that a vector left open. */
    if (session->protocol
            ->hazard(&session->guard, link_settings, pnl_run_permits(session->options),
                     request.bytes, request.length)
            .text) {
        pad(session, session->protocol->codec->padding.repeats);
    }
    pnl_session_write(session, request.bytes, request.length);
}

static bool are_same_link_settings(const struct pnl_link_settings *left,
                                   const struct pnl_link_settings *right)
{
    return left->baud == right->baud && left->framing == right->framing &&
           left->header == right->header &&
           memcmp(left->has_checksum, right->has_checksum, sizeof left->has_checksum) == 0;
}

static bool is_echo(const struct search *search)
{
    /* In mid-run, the same bytes could be data in a reply that is still on its way. */
    return search->heard && !search->session->result &&
           pnl_session_hears_itself(search->session, search->heard);
}

static bool has_two_fences(const struct pnl_protocol *protocol)
{
    return memcmp(&protocol->fences[0], &protocol->fences[1], sizeof *protocol->fences) != 0;
}

/* With two distinct fences, the second one's answer shows that all earlier answers have come. */
static bool needs_quiet(const struct pnl_protocol *protocol)
{
    return !has_two_fences(protocol) || pnl_codec_is_unframed(protocol->codec);
}

static const struct pnl_link_settings *poll_until(struct search *search, int64_t pad_us,
                                                  int64_t patience_us)
{
    struct pnl_session *session = search->session;
    const struct pnl_body *fence = &session->protocol->fences[0];
    int64_t start_us = pnl_later(pnl_session_now(session), session->line_free_us);
    pad_us += start_us;
    for (size_t attempt = 0; !pnl_session_is_halted(session) && !is_echo(search); attempt++) {
        if (pnl_later(pnl_session_now(session), start_us) >= pad_us) {
            pad(session, session->protocol->codec->padding.repeats);
            pad_us = session->line_free_us + pnl_session_patience_us(session);
        }
        /* A poll with the wrong settings is noise, after which a panel may lose the next few. */
        size_t in_a_row = 1 + session->options->settings.values[PNL_SET_NOISE_LOSES];
        poll_with(session,
                  &search->candidates[search->polls++ / in_a_row % search->candidate_count], fence);
        int64_t wait_us = pnl_scaled(POLL_US, session->options->settings.time_scale);
        if (needs_quiet(session->protocol)) {
            /* A slow panel answers every poll in its own time, so they are kept few. */
            wait_us = pnl_later(wait_us, search->took_us / 2);
        }
        const struct pnl_link_settings *found = await_answer(search, fence, wait_us);
        search->took_us = pnl_session_now(session) - start_us;
        if (found || (attempt > 0 && pnl_session_now(session) - start_us >= patience_us)) {
            return found;
        }
    }
    return NULL;
}

/* A panel may be waiting for the rest of a message; one that is restarting gets longer. */
static const struct pnl_link_settings *rouse(struct search *search, int64_t patience_us)
{
    struct pnl_session *session = search->session;
    bool has_framing = !pnl_codec_is_unframed(session->protocol->codec);
    int64_t pad_us = pnl_judge_panel_is_rebooting(session->judge) ? pnl_session_patience_us(session)
                                                                  : pnl_session_reply_us(session);
    if (pnl_judge_is_mid_message(session->judge) && has_framing) {
        pad_us = 0;
    } else if (pnl_judge_is_mid_message(session->judge)) {
        /* Without framing, a byte too many is a command. */
        pad(session, pnl_judge_padding_needed(session->judge, CLOSING_LIMIT));
    }
    const struct pnl_link_settings *found = poll_until(search, pad_us, patience_us);
    if (!found && !has_framing && session->result) {
        pad(session, LAST_RESORT);
        found = poll_until(search, patience_us, pnl_session_reply_us(session));
    }
    return found;
}

/* Lets the answers to earlier polls, and the rest of a long reply, go by. */
static void await_quiet(struct search *search, int64_t patience_us)
{
    struct pnl_session *session = search->session;
    int64_t quiet_us =
        pnl_scaled(QUIET_US, session->options->settings.time_scale) + 16 * session->byte_us;
    if (search->polls > 1) {
        quiet_us +=
            pnl_earlier(search->took_us + search->took_us / 4, pnl_session_patience_us(session));
    }
    int64_t end_us =
        pnl_session_now(session) + patience_us + (int64_t)(search->polls - 1) * quiet_us;
    int64_t deadline_us = pnl_session_now(session) + quiet_us;
    while (pnl_session_now(session) < pnl_earlier(deadline_us, end_us) &&
           !pnl_session_is_halted(session)) {
        uint8_t bytes[PNL_MAX_MESSAGE];
        if (read_some(search, bytes, deadline_us) > 0) {
            deadline_us = pnl_session_now(session) + quiet_us;
        }
    }
}

/* Answers to earlier polls may still be on their way; they come before the second fence's. */
static void confirm(struct search *search, struct pnl_link_settings *link_settings,
                    int64_t patience_us)
{
    struct pnl_session *session = search->session;
    const struct pnl_protocol *protocol = session->protocol;
    if (needs_quiet(protocol)) {
        await_quiet(search, patience_us);
    }
    if (!has_two_fences(protocol)) {
        return;
    }
    search->saw_first_answer = false;
    if (protocol->mode_probe.length > 0) {
        pnl_session_write(session, protocol->mode_probe.bytes, protocol->mode_probe.length);
    }
    poll_with(session, link_settings, &protocol->fences[1]);
    await_answer(search, &protocol->fences[1], pnl_session_patience_us(session));
    if (protocol->mode_probe.length > 0) {
        link_settings->mode =
            (uint8_t)(search->saw_first_answer ? link_settings->mode & ~PNL_MODE_WIDE
                                               : link_settings->mode | PNL_MODE_WIDE);
    }
}

bool pnl_session_find_panel(struct pnl_session *session, int64_t patience_us,
                            struct pnl_buffer *heard)
{
    if (pnl_session_serves(session)) {
        return pnl_serve_until_heard(session, patience_us, heard);
    }
    struct search search = {.session = session, .heard = heard};
    int64_t backlog_us = pnl_earlier((int64_t)pnl_judge_reply_owed(session->judge), CLOSING_LIMIT) *
                         session->byte_us;
    pnl_judge_excuse_replies(session->judge);
    if (!pnl_session_sleep(session, pnl_session_fence_ready_us(session))) {
        return false;
    }
    search.candidates[0] = *pnl_judge_link_settings(session->judge);
    search.candidates[1] = session->protocol->link_settings(&session->options->settings);
    search.candidate_count =
        session->is_cleaning_up &&
                !are_same_link_settings(&search.candidates[0], &search.candidates[1])
            ? 2
            : 1;
    const struct pnl_link_settings *found = rouse(&search, patience_us + backlog_us);
    if (!found) {
        return false;
    }
    struct pnl_link_settings link_settings = *found;
    confirm(&search, &link_settings, pnl_session_patience_us(session) + backlog_us);
    session->line_free_us = pnl_session_now(session);
    pnl_judge_resume(session->judge, &link_settings, pnl_session_now(session));
    pnl_buffer_clear(&session->inbox);
    pnl_buffer_clear(&session->unclaimed);
    return !pnl_session_is_halted(session);
}
