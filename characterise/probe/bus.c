/*
 * These experiments measure how an I2C panel behaves on its bus. Each has one step, which is a
 * request that has a reply.
 */
#include "characterise/probe/prober.h"

#include "conformance/links/i2c_link.h"

enum { MOST_QUEUED = 48, FILLER_READS = 6, MOST_FILLER_TRIES = 4 };

static struct pnl_i2c_link *bus_of(const struct pnl_experiment *experiment,
                                   struct pnl_message *request)
{
    struct pnl_i2c_link *link = pnl_i2c_link_of(pnl_session_link(experiment->session));
    if (!link) {
        PNL_READ(experiment, NOTHING, "not asked: this target has no bus");
    }
    return link && pnl_step_message(experiment, 0, request) ? link : NULL;
}

static void pause_for(const struct pnl_experiment *experiment, int64_t time_us)
{
    pnl_i2c_pause_until(pnl_i2c_link_of(pnl_session_link(experiment->session)),
                        pnl_session_now(experiment->session) + time_us);
}

/* Sends the request, and leaves its reply unread. */
static bool ask(const struct pnl_experiment *experiment, const struct pnl_message *request)
{
    struct pnl_session *session = experiment->session;
    bool is_sent = pnl_raw_send(session, pnl_judge_link_settings(pnl_session_judge(session)),
                                request->bytes, request->length);
    pause_for(experiment,
              pnl_link_slack_us(experiment->prober->settings) + 3 * experiment->prober->fence_us);
    return is_sent;
}

static bool read_noted(const struct pnl_experiment *experiment, struct pnl_i2c_link *link,
                       uint8_t *bytes, size_t length)
{
    bool is_read = link->bus->read(link, bytes, length) == PNL_TRANSFERRED;
    pnl_note_bytes(&experiment->reading->evidence, PNL_PANEL, bytes, is_read ? length : 0);
    return is_read;
}

static void finish(const struct pnl_experiment *experiment, struct pnl_i2c_link *link,
                   size_t unread)
{
    uint8_t byte = 0;
    link->overdue_us = PNL_NEVER;
    for (; unread > 0 && link->bus->read(link, &byte, 1) == PNL_TRANSFERRED; unread--) {
    }
    pnl_raw_end(experiment->prober);
}

static size_t reply_length(const struct pnl_message *request)
{
    return pnl_command_head_length(request->command->reply, request->mode);
}

void pnl_by_queue(const struct pnl_experiment *experiment)
{
    struct pnl_session *session = experiment->session;
    struct pnl_hearing hearing = {0};
    struct pnl_message request;
    if (!bus_of(experiment, &request)) {
        return;
    }
    for (size_t i = 0; i < MOST_QUEUED && ask(experiment, &request); i++) {
    }
    pnl_raw_hear(session, pnl_judge_link_settings(pnl_session_judge(session)), &request,
                 MOST_QUEUED, pnl_session_reply_us(session), &hearing);
    pnl_note_bytes(&experiment->reading->evidence, PNL_HOST, request.bytes, request.length);
    pnl_buffer_printf(&experiment->reading->evidence,
                      "%d of these, with no read between, left %zu answers.\n", MOST_QUEUED,
                      hearing.answers);
    if (hearing.answers < MOST_QUEUED) {
        PNL_READ(experiment, VALUE, "%zu", hearing.answers);
    } else {
        PNL_READ(experiment, STRANGE, "%d or more", MOST_QUEUED);
    }
    pnl_buffer_free(&hearing.bytes);
    pnl_raw_end(experiment->prober);
}

void pnl_by_empty_read(const struct pnl_experiment *experiment)
{
    struct pnl_message request;
    struct pnl_i2c_link *link = bus_of(experiment, &request);
    uint8_t bytes[FILLER_READS] = {0};
    bool is_read = link != NULL;
    bool is_even = false;
    /* The first reads may get a late answer to an earlier poll. */
    for (int tries = 0; tries < MOST_FILLER_TRIES && is_read && !is_even; tries++) {
        for (size_t i = 0; i < FILLER_READS && is_read; i++) {
            is_read = read_noted(experiment, link, &bytes[i], 1);
        }
        is_even = is_read && memcmp(bytes, bytes + 1, FILLER_READS - 1) == 0;
    }
    if (is_even) {
        PNL_READ(experiment, VALUE, "%02X", bytes[0]);
    } else if (link) {
        PNL_READ(experiment, STRANGE, is_read ? "bytes that differ" : "the read is refused");
    }
}

void pnl_by_long_read(const struct pnl_experiment *experiment)
{
    struct pnl_message request;
    struct pnl_i2c_link *link = bus_of(experiment, &request);
    uint8_t singly[PNL_MAX_MESSAGE] = {0};
    uint8_t at_once[PNL_MAX_MESSAGE] = {0};
    if (!link || !ask(experiment, &request)) {
        return;
    }
    size_t length = reply_length(&request);
    for (size_t i = 0; i < length; i++) {
        link->bus->read(link, &singly[i], 1);
    }
    pnl_note_bytes(&experiment->reading->evidence, PNL_HOST, request.bytes, request.length);
    bool works = ask(experiment, &request) && read_noted(experiment, link, at_once, length) &&
                 memcmp(singly, at_once, length) == 0;
    if (singly[0] == request.command->reply->opcode) {
        PNL_READ(experiment, VALUE, works ? "work" : "fail");
    }
    finish(experiment, link, works ? 0 : length);
}

void pnl_by_int_release(const struct pnl_experiment *experiment)
{
    struct pnl_message request;
    struct pnl_i2c_link *link = bus_of(experiment, &request);
    if (!link || !ask(experiment, &request)) {
        return;
    }
    size_t length = reply_length(&request);
    size_t taken = 0;
    pnl_note_bytes(&experiment->reading->evidence, PNL_HOST, request.bytes, request.length);
    for (uint8_t byte = 0;
         taken < length && link->bus->int_is_low(link) && read_noted(experiment, link, &byte, 1);
         taken++) {
        pause_for(experiment, pnl_link_slack_us(experiment->prober->settings) / 2);
    }
    pnl_buffer_printf(&experiment->reading->evidence, "INT was low before each of these reads.\n");
    if (taken == 1 || (taken == length && !link->bus->int_is_low(link))) {
        PNL_READ(experiment, VALUE, taken == 1 ? "first-byte" : "last-byte");
    } else {
        PNL_READ(experiment, STRANGE, "INT is still low before read %zu", taken);
    }
    finish(experiment, link, length - taken);
}
