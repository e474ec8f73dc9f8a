/* These are the steps that check a reply: '<', given and silence. */
#include "conformance/runner/steps.h"

#include "conformance/notation/print.h"

struct wait {
    struct pnl_session *session;
    const struct pnl_step *step;
    const struct pnl_command *latest; /* The command that the unclaimed bytes start with. */
    struct pnl_message set_aside;     /* The last thing that came and was not the reply. */
    bool has_timed_out;               /* Otherwise a later fence was answered first. */
    /* These belong to the alternative that matched best. */
    struct pnl_pattern pattern;
    struct pnl_difference difference;
};

struct pnl_rule pnl_case_rule(const struct pnl_case *test)
{
    return (struct pnl_rule){"", PNL_PANEL, test->evidence, test->section, test->says};
}

enum pnl_outcome pnl_case_fails(struct pnl_session *session, struct pnl_stored_finding finding)
{
    finding.rule = pnl_case_rule(session->result->test);
    pnl_session_add_finding(session, finding);
    return PNL_STEP_FAILED;
}

static bool lay_out(struct wait *wait, const struct pnl_template *template)
{
    struct pnl_session *session = wait->session;
    struct pnl_error ignored;
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(session->judge);
    /* A request that changes the slave id is still answered under the old one. */
    if (session->protocol->codec->medium == PNL_RTU && !pnl_session_serves(session)) {
        link_settings.header = session->asked_header;
    }
    return pnl_pattern_make(&wait->pattern, template, session->protocol->codec, &link_settings,
                            PNL_PANEL, &session->bindings, &ignored);
}

static enum pnl_match compare(struct wait *wait, const uint8_t *bytes, size_t length)
{
    const struct pnl_template *best = wait->step->message;
    struct pnl_difference furthest = {0};
    for (const struct pnl_template *next = best; next; next = next->next) {
        struct pnl_difference difference = {0};
        /* A line that ends in ... may have no opcode to compare, so the commands must agree. */
        bool may_match = !next->is_open_ended || !next->command || next->command == wait->latest;
        if (may_match && lay_out(wait, next) &&
            pnl_pattern_match(&wait->pattern, bytes, length, &wait->session->bindings,
                              &difference) == PNL_MATCH) {
            return PNL_MATCH;
        }
        if (next == best || difference.offset > furthest.offset) {
            furthest = difference;
            best = next;
        }
    }
    lay_out(wait, best);
    wait->difference = furthest;
    return furthest.offset == SIZE_MAX ? PNL_MATCH_SO_FAR : PNL_MISMATCH;
}

/* Moves messages from the inbox to the unclaimed bytes until those decide the matter. */
static enum pnl_match take_from_inbox(struct wait *wait)
{
    struct pnl_buffer *inbox = &wait->session->inbox;
    struct pnl_buffer *bytes = &wait->session->unclaimed;
    enum pnl_match match =
        bytes->length > 0 ? compare(wait, bytes->data, bytes->length) : PNL_MATCH_SO_FAR;
    size_t taken = 0;
    for (; match == PNL_MATCH_SO_FAR && taken < PNL_BUFFER_COUNT(inbox, struct pnl_heard);
         taken++) {
        const struct pnl_heard *heard = (const struct pnl_heard *)inbox->data + taken;
        size_t before = bytes->length;
        if (heard->message.is_continuation && wait->session->skips_rest) {
            continue;
        }
        wait->session->skips_rest = false;
        wait->latest = before == 0 ? heard->message.command : wait->latest;
        pnl_buffer_add(bytes, heard->message.bytes, heard->message.length);
        match = compare(wait, bytes->data, bytes->length);
        bool is_solicited = heard->role == PNL_REPLY || heard->role == PNL_UNSPECIFIED;
        bool takes_anything =
            wait->pattern.template->is_open_ended && !wait->pattern.template->command;
        bool fits = (match == PNL_MATCH && !takes_anything) ||
                    (match == PNL_MATCH_SO_FAR && heard->message.damage == PNL_INTACT);
        if (!is_solicited && !fits) {
            wait->set_aside = heard->message;
            bytes->length = before;
            match = PNL_MATCH_SO_FAR;
        }
    }
    pnl_buffer_drop_front(inbox, taken * sizeof(struct pnl_heard));
    return match;
}

static void describe_difference(struct wait *wait, const uint8_t *bytes, struct pnl_buffer *field,
                                struct pnl_buffer *text)
{
    const struct pnl_session *session = wait->session;
    const struct pnl_difference *difference = &wait->difference;
    struct pnl_message expected;
    struct pnl_scan scan = {pnl_judge_link_settings(session->judge), PNL_PANEL, PNL_END_OF_INPUT,
                            .awaited = &session->last_request};
    if (pnl_codec_scan(session->protocol->codec, &scan, wait->pattern.bytes, wait->pattern.length,
                       &expected)) {
        /* Without framing, the last request may not be the one that says how to read it. */
        if (wait->pattern.template->command && pnl_codec_is_unframed(session->protocol->codec)) {
            expected.command = wait->pattern.template->command;
            expected.length = expected.body_length = wait->pattern.length;
        }
        pnl_print_field_at(field, session->protocol->codec, &expected, difference->offset);
    }
    if (field->length == 0) {
        pnl_buffer_printf(field, "byte %zu", difference->offset);
    }
    struct pnl_cell framing = {1, .mask = 0xFF, .value = wait->pattern.bytes[difference->offset]};
    const struct pnl_cell *cell = difference->cell ? difference->cell : &framing;
    size_t at = difference->cell ? difference->cell_offset : difference->offset;
    pnl_buffer_printf(text, "%s is ", pnl_buffer_text(field));
    pnl_print_value(text, cell->width, pnl_cell_load(cell, bytes + at, wait->pattern.mode));
    pnl_buffer_printf(text, ", expected ");
    pnl_print_cell(text, cell, &session->bindings);
}

static enum pnl_outcome report(struct wait *wait, enum pnl_finding_kind kind, const char *cause,
                               const uint8_t *bytes, size_t length)
{
    struct pnl_buffer text = {0};
    struct pnl_buffer field = {0};
    struct pnl_buffer expected = {0};
    struct pnl_buffer actual = {0};
    bool differs = compare(wait, bytes, length) == PNL_MISMATCH && length > 0;
    pnl_buffer_printf(&text, "%s", cause);
    if (differs && wait->difference.offset >= wait->pattern.length) {
        pnl_buffer_printf(&text, "this is no %s", wait->pattern.template->command->name);
    } else if (differs) {
        describe_difference(wait, bytes, &field, &text);
    }
    pnl_print_pattern(&expected, &wait->pattern);
    pnl_buffer_hex(&actual, bytes, length);
    enum pnl_outcome outcome = PNL_STEP_UNMET;
    /*
     * For a `given` line, another value only skips the case, and silence is left to the judge. A
     * reply of the wrong form still fails.
     */
    if (wait->step->kind == PNL_STEP_GIVEN && (kind == PNL_MISSING || wait->difference.cell)) {
        pnl_error_set(&wait->session->unmet, "needs what line %u asks of the panel: %s",
                      wait->step->line, pnl_buffer_text(&text));
    } else {
        outcome = pnl_case_fails(wait->session,
                                 (struct pnl_stored_finding){
                                     .kind = kind,
                                     .text = text.data,
                                     .field = field.data,
                                     .expected = expected.data,
                                     .actual = actual.data,
                                     .offset = differs ? wait->difference.offset : PNL_NO_OFFSET});
    }
    pnl_buffer_free(&text);
    pnl_buffer_free(&field);
    pnl_buffer_free(&expected);
    pnl_buffer_free(&actual);
    return outcome;
}

/* Once the reply is late, a fence tells a reply that is missing from one that is slow. */
static enum pnl_match await_reply(struct wait *wait)
{
    struct pnl_session *session = wait->session;
    /* A panel that is starting cannot take a fence, and may announce itself at the end. */
    bool is_rebooting = pnl_judge_panel_is_rebooting(session->judge);
    int64_t deadline_us = pnl_later(pnl_session_now(session), session->line_free_us) +
                          PNL_MAX_MESSAGE * session->byte_us +
                          pnl_settings_time_us(&session->options->settings,
                                               is_rebooting ? PNL_SET_READY_MS : PNL_SET_REPLY_MS);
    enum pnl_match match = take_from_inbox(wait);
    for (bool has_time = true; match == PNL_MATCH_SO_FAR && has_time;) {
        has_time = pnl_session_listen(session, deadline_us);
        match = take_from_inbox(wait);
    }
    if (match != PNL_MATCH_SO_FAR || pnl_session_is_halted(session)) {
        return match;
    }
    bool is_fenced = !pnl_judge_panel_may_be_deaf(session->judge) &&
                     !pnl_judge_is_mid_message(session->judge) && pnl_session_ask_fence(session);
    deadline_us += (PNL_PATIENCE_FACTOR - 1) * pnl_session_reply_us(session);
    for (bool has_time = true; match == PNL_MATCH_SO_FAR && has_time;) {
        deadline_us = pnl_later(deadline_us, pnl_judge_deadline_us(session->judge));
        has_time =
            pnl_session_listen(session, deadline_us) && !(is_fenced && session->is_query_answered);
        match = take_from_inbox(wait);
    }
    wait->has_timed_out = !is_fenced || !session->is_query_answered;
    if (match == PNL_MATCH_SO_FAR && !pnl_session_is_halted(session)) {
        pnl_judge_give_up(session->judge, pnl_session_now(session));
        match = take_from_inbox(wait);
    }
    return match;
}

enum pnl_outcome pnl_expect_reply(struct pnl_session *session, const struct pnl_step *step)
{
    struct wait wait = {.session = session, .step = step};
    struct pnl_buffer *bytes = &session->unclaimed;
    enum pnl_match match = await_reply(&wait);
    if (match == PNL_MATCH) {
        session->skips_rest = wait.pattern.template->is_open_ended;
        pnl_buffer_drop_front(bytes, session->skips_rest ? bytes->length : wait.pattern.length);
        return PNL_STEP_DONE;
    }
    if (match == PNL_MISMATCH) {
        return report(&wait, PNL_WRONG, "", bytes->data, bytes->length);
    }
    if (pnl_session_is_halted(session)) {
        return PNL_STEP_HALTED;
    }
    if (bytes->length > 0) {
        return report(&wait, PNL_WRONG, "the reply stops short", bytes->data, bytes->length);
    }
    const char *cause =
        wait.has_timed_out ? "no reply came in time; --time-scale allows more" : "no reply came";
    return report(&wait, PNL_MISSING,
                  wait.set_aside.length > 0 ? "no reply came; in what came instead, " : cause,
                  wait.set_aside.bytes, wait.set_aside.length);
}

size_t pnl_step_agreement(struct pnl_session *session, const struct pnl_step *step,
                          const struct pnl_message *message)
{
    struct wait wait = {.session = session, .step = step, .latest = message->command};
    enum pnl_match match = compare(&wait, message->bytes, message->length);
    return match == PNL_MATCH      ? SIZE_MAX
           : match == PNL_MISMATCH ? wait.difference.offset
                                   : message->length;
}

enum pnl_outcome pnl_step_is_missing(struct pnl_session *session, const struct pnl_step *step,
                                     const char *cause, const struct pnl_message *nearest)
{
    struct wait wait = {.session = session, .step = step, .latest = nearest->command};
    return report(&wait, PNL_MISSING, cause, nearest->bytes, nearest->length);
}

enum pnl_outcome pnl_case_hears_too_much(struct pnl_session *session, const char *text,
                                         const uint8_t *bytes, size_t length)
{
    struct pnl_buffer actual = {0};
    pnl_buffer_hex(&actual, bytes, length);
    pnl_case_fails(session, (struct pnl_stored_finding){
                                .kind = PNL_WRONG, .text = text, .actual = actual.data});
    pnl_buffer_free(&actual);
    return PNL_STEP_FAILED;
}

enum pnl_outcome pnl_expect_all_claimed(struct pnl_session *session)
{
    const struct pnl_buffer *rest = &session->unclaimed;
    return rest->length == 0
               ? PNL_STEP_DONE
               : pnl_case_hears_too_much(session, "the reply goes on after what was expected",
                                         rest->data, rest->length);
}

enum pnl_outcome pnl_expect_silence(struct pnl_session *session, const struct pnl_step *step)
{
    bool is_fenced = pnl_session_fence(session);
    const struct pnl_heard *inbox = session->inbox.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&session->inbox, struct pnl_heard); i++) {
        bool is_event = step->counts_events && inbox[i].message.damage == PNL_INTACT &&
                        inbox[i].message.command->is_upload;
        bool is_solicited = inbox[i].role == PNL_REPLY || inbox[i].role == PNL_UNSPECIFIED;
        if ((is_event || is_solicited) && !inbox[i].message.is_continuation) {
            return pnl_case_hears_too_much(session, "the panel should have been silent",
                                           inbox[i].message.bytes, inbox[i].message.length);
        }
    }
    pnl_buffer_clear(&session->inbox);
    return is_fenced ? PNL_STEP_DONE : PNL_STEP_HALTED;
}
