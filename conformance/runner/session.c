#include "conformance/runner/session_state.h"

#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { INBOX_LIMIT = 8192, ANSWER_LIMIT = 1024 };

struct pnl_session *pnl_session_create(struct pnl_run_options *options, struct pnl_report *report)
{
    struct pnl_session *session = pnl_allocate(sizeof *session);
    if (session) {
        session->options = options;
        session->protocol = options->settings.protocol;
        session->report = report;
    }
    return session;
}

void pnl_session_destroy(struct pnl_session *session)
{
    if (session) {
        pnl_session_close(session);
        free(session);
    }
}

bool pnl_session_serves(const struct pnl_session *session)
{
    return session->protocol->oracle->serving != NULL;
}

int64_t pnl_session_now(const struct pnl_session *session)
{
    return session->link->ops->now_us(session->link);
}

int64_t pnl_session_reply_us(const struct pnl_session *session)
{
    return pnl_settings_time_us(&session->options->settings, PNL_SET_REPLY_MS);
}

int64_t pnl_session_patience_us(const struct pnl_session *session)
{
    return PNL_PATIENCE_FACTOR * pnl_session_reply_us(session);
}

bool pnl_session_is_interrupted(const struct pnl_session *session)
{
    const volatile sig_atomic_t *interrupts = session->options->interrupts;
    return interrupts && *interrupts > (session->is_cleaning_up ? 1 : 0);
}

bool pnl_session_can(const struct pnl_session *session, unsigned abilities)
{
    return pnl_link_can(session->link, abilities);
}

const char *pnl_session_control_error(const struct pnl_session *session)
{
    const struct pnl_control *control = session->link ? session->link->control : NULL;
    return control && control->is_broken ? control->why.text : NULL;
}

/* A case can still put things back over a link that has lost only its control channel. */
bool pnl_session_is_halted(const struct pnl_session *session)
{
    return session->link->is_lost || pnl_session_is_interrupted(session) ||
           (pnl_session_control_error(session) && !session->is_cleaning_up);
}

void pnl_session_unseen(struct pnl_session *session, const char *format, ...)
{
    if (session->unseen.text[0] == '\0') {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(session->unseen.text, sizeof session->unseen.text, format, arguments);
        va_end(arguments);
    }
}

void pnl_session_add_finding(struct pnl_session *session, struct pnl_stored_finding finding)
{
    if (finding.rule.binds == PNL_PANEL && pnl_session_control_error(session)) {
        return;
    }
    finding.line = session->line;
    finding.time_us = pnl_session_now(session);
    pnl_result_add_finding(session->result, &session->report->arena, finding);
}

/* A host rule is noted once, and not when the case breaks it on purpose or is cleaning up. */
static void take_finding(void *context, const struct pnl_finding *finding)
{
    struct pnl_session *session = context;
    if (!session->result || finding->rule == &pnl_lost_command_rule ||
        pnl_session_control_error(session)) {
        return;
    }
    if (finding->rule->binds == PNL_HOST) {
        size_t rule = (size_t)(finding->rule - session->protocol->rules);
        bool is_new = !pnl_bits_has(session->rules_noted, rule) &&
                      !pnl_bits_has(session->result->test->misuses, rule);
        pnl_bits_add(&session->rules_noted, rule);
        if (!is_new || session->is_cleaning_up) {
            return;
        }
    }
    pnl_result_add_oracle_finding(session->result, &session->report->arena, finding, session->line);
}

static void take_message(void *context, const struct pnl_message *message, enum pnl_role role,
                         uint32_t tag)
{
    struct pnl_session *session = context;
    session->heard_count += role == PNL_REPLY ? message->owed == 0 : pnl_session_serves(session);
    if (tag != 0) {
        session->is_query_answered = tag == session->query_tag && message->owed == 0;
        session->query_reply = *message;
        if (!message->is_continuation) {
            pnl_buffer_clear(&session->query_bytes);
        }
        session->report->arena.failed |=
            !pnl_buffer_add(&session->query_bytes, message->bytes, message->length);
        return;
    }

    bool is_upload =
        role == PNL_VOLUNTEERED && message->damage == PNL_INTACT && message->command->is_upload;
    if (is_upload && session->result) {
        session->result->uploads++;
    } else if (!is_upload && !session->is_cleaning_up &&
               session->answer_bytes.length < ANSWER_LIMIT) {
        session->first_answer =
            session->answer_bytes.length == 0 ? *message : session->first_answer;
        session->report->arena.failed |=
            !pnl_buffer_add(&session->answer_bytes, message->bytes, message->length);
    }
    struct pnl_heard heard = {*message, role};
    size_t limit = role == PNL_REPLY ? INBOX_LIMIT : INBOX_LIMIT / 2;
    if (PNL_BUFFER_COUNT(&session->inbox, struct pnl_heard) < limit) {
        session->report->arena.failed |= !pnl_buffer_add(&session->inbox, &heard, sizeof heard);
    }
}

static struct pnl_judge *make_judge(struct pnl_session *session, const struct pnl_link *link)
{
    struct pnl_judge_setup setup = {session->options->settings,
                                    {take_finding, session},
                                    take_message,
                                    .byte_us = session->byte_us};
    setup.settings.has_timing = link->has_timing;
    return pnl_judge_create(&setup);
}

void pnl_session_use_link(struct pnl_session *session, struct pnl_link *link)
{
    struct pnl_run_options *options = session->options;
    pnl_link_close(session->link);
    session->link = link;
    session->serial_line = options->target.line;
    session->openings++;
    options->abilities = link->control ? link->control->abilities : 0;
    options->target_assets = pnl_link_assets(link, session->protocol);
}

bool pnl_session_open(struct pnl_session *session, struct pnl_error *error)
{
    struct pnl_run_options *options = session->options;
    struct pnl_finding_sink sink = {take_finding, session};
    struct pnl_link *link = pnl_target_open(&options->target, &options->settings, sink, error);
    if (!link) {
        return false;
    }
    bool has_wire_time =
        !pnl_link_can(link, PNL_KEEPS_ASSUMPTIONS) && session->protocol->codec->medium != PNL_I2C;
    session->byte_us = has_wire_time ? pnl_line_byte_us(&options->target.line) : 0;
    struct pnl_judge *judge = make_judge(session, link);
    if (!judge) {
        pnl_link_close(link);
        return PNL_NO_MEMORY(error);
    }
    pnl_session_close(session);
    pnl_session_use_link(session, link);
    session->judge = judge;
    session->line_free_us = -PNL_NEVER;
    session->heard_us = -PNL_NEVER;
    session->controlled_us = -PNL_NEVER;
    session->restarted_us = -PNL_NEVER;
    session->guard = (struct pnl_guard){0};
    return true;
}

bool pnl_session_renew_judge(struct pnl_session *session, struct pnl_error *error)
{
    struct pnl_judge *judge = make_judge(session, session->link);
    if (!judge) {
        return PNL_NO_MEMORY(error);
    }
    pnl_judge_destroy(session->judge);
    session->judge = judge;
    return true;
}

void pnl_session_close(struct pnl_session *session)
{
    pnl_link_close(session->link);
    pnl_judge_destroy(session->judge);
    pnl_buffer_free(&session->inbox);
    pnl_buffer_free(&session->unclaimed);
    pnl_buffer_free(&session->query_bytes);
    pnl_buffer_free(&session->answer_bytes);
    session->link = NULL;
    session->judge = NULL;
    session->fault.rule = NULL;
}

void pnl_session_use_link_settings(struct pnl_session *session,
                                   const struct pnl_link_settings *link_settings)
{
    if (session->link->ops->set_line) {
        pnl_link_follow(session->link, &session->serial_line, link_settings);
        session->byte_us = pnl_line_byte_us(&session->serial_line);
    }
}

bool pnl_session_try_line(struct pnl_session *session, const struct pnl_line *line)
{
    struct pnl_link *link = session->link;
    struct pnl_error ignored;
    if (link->ops->set_line && !link->ops->set_line(link, line, &ignored)) {
        return false;
    }
    session->serial_line = *line;
    session->byte_us = pnl_line_byte_us(line);
    return true;
}

void pnl_session_note_line_free(struct pnl_session *session)
{
    session->line_free_us = pnl_earlier(session->line_free_us, pnl_session_now(session));
}

int64_t pnl_session_gap_end_us(const struct pnl_session *session)
{
    if (session->protocol->codec->medium != PNL_RTU) {
        return -PNL_NEVER;
    }
    return pnl_later(session->heard_us, session->line_free_us) +
           pnl_rtu_gap_us(pnl_judge_link_settings(session->judge)->baud);
}

/* Each kind of link fault is noted once in a case, and not while the panel may be restarting. */
static void take_fault(struct pnl_session *session)
{
    const struct pnl_rule *rule = session->link->fault.rule;
    if (!rule) {
        return;
    }
    session->fault = session->link->fault;
    session->link->fault.rule = NULL;
    size_t index = (size_t)(rule - session->protocol->rules);
    if (session->result && !pnl_bits_has(session->rules_noted, index) &&
        !pnl_rule_is_accepted(&session->options->settings, rule) &&
        !pnl_judge_panel_is_rebooting(session->judge)) {
        pnl_bits_add(&session->rules_noted, index);
        pnl_session_add_finding(
            session, (struct pnl_stored_finding){PNL_WRONG, *rule, .text = session->fault.text.text,
                                                 .offset = PNL_NO_OFFSET});
    }
}

static void record(struct pnl_session *session, enum pnl_side sender, const uint8_t *bytes,
                   size_t length)
{
    if (session->options->tap.hear) {
        pnl_tap_hear(session->options->tap, sender, pnl_session_now(session), bytes, length);
    }
    if (session->result && session->is_capturing) {
        session->result->transcript.dropped += length;
    } else if (session->result) {
        pnl_transcript_add(&session->result->transcript, sender, pnl_session_now(session), bytes,
                           length);
    }
}

bool pnl_session_write(struct pnl_session *session, const uint8_t *bytes, size_t length)
{
    struct pnl_link *link = session->link;
    int64_t wire_us = link->sends_at_once ? 0 : (int64_t)length * session->byte_us;
    int64_t deadline_us = pnl_later(pnl_session_now(session), session->line_free_us) + wire_us +
                          pnl_session_patience_us(session);
    record(session, PNL_HOST, bytes, length);
    if (!link->is_lost && !link->ops->write(link, bytes, length, deadline_us) && !link->is_lost) {
        link->is_lost = true;
        pnl_error_set(&link->loss, "the other end has stopped taking bytes");
    }
    session->line_free_us = pnl_later(pnl_session_now(session), session->line_free_us) + wire_us;
    take_fault(session);
    return !link->is_lost;
}

size_t pnl_session_read(struct pnl_session *session, uint8_t *bytes, size_t capacity,
                        int64_t deadline_us)
{
    size_t length = session->link->ops->read(session->link, bytes, capacity, deadline_us);
    record(session, PNL_PANEL, bytes, length);
    session->listened_us = pnl_session_now(session);
    session->heard_us = length > 0 ? session->listened_us : session->heard_us;
    take_fault(session);
    return length;
}

bool pnl_session_listen(struct pnl_session *session, int64_t deadline_us)
{
    uint8_t bytes[4096];
    if (pnl_session_is_halted(session)) {
        return false;
    }
    size_t length = pnl_session_read(session, bytes, sizeof bytes, deadline_us);
    int64_t now_us = pnl_session_now(session);
    if (length > 0) {
        pnl_judge_panel(session->judge, bytes, length, now_us - session->link->fetching_us);
    }
    /* A link faster than its nominal rate, such as a pty, has nothing left to send by now. */
    if (pnl_judge_all_is_confirmed(session->judge)) {
        session->line_free_us = pnl_earlier(session->line_free_us, now_us);
    }
    return now_us < deadline_us && !pnl_session_is_halted(session);
}

bool pnl_session_sleep(struct pnl_session *session, int64_t until_us)
{
    if (session->result) {
        int64_t idle_from_us = pnl_later(pnl_session_now(session), session->line_free_us);
        session->result->waited_us += pnl_later(0, until_us - idle_from_us);
    }
    while (pnl_session_listen(session, until_us)) {
    }
    return !pnl_session_is_halted(session);
}
