/* This file parses the lines that do something: send, expect, wait, touch and so on. */
#include "conformance/vectors/reader.h"

#include "conformance/notation/pattern.h"
#include "oracles/i2c.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

enum { STEP_LIMIT = 4096 };
#define WAIT_LIMIT_US (3600 * PNL_SECOND)

bool pnl_reader_add_step(struct pnl_reader *reader, struct pnl_step step)
{
    if (PNL_BUFFER_COUNT(&reader->steps, struct pnl_step) == STEP_LIMIT) {
        return PNL_FAIL(reader->error, "a case can have at most %d steps", STEP_LIMIT);
    }
    step.line = reader->line;
    reader->last_message = step.message;
    return pnl_buffer_add(&reader->steps, &step, sizeof step) || PNL_NO_MEMORY(reader->error);
}

static struct pnl_notation notation_for(struct pnl_reader *reader, enum pnl_side sender)
{
    return (struct pnl_notation){reader->current.protocol->codec, &reader->suite->arena,
                                 &reader->variables, sender == PNL_PANEL};
}

/*
 * Parses a message, and frames it with the default settings to check that it fits in a frame. If
 * `first` is not NULL, it gets the first message that those bytes decode to.
 */
static struct pnl_template *read_message(struct pnl_reader *reader, enum pnl_side sender,
                                         char *text, struct pnl_message *first)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    struct pnl_notation notation = notation_for(reader, sender);
    struct pnl_template *template = pnl_parse_message(&notation, sender, text, reader->error);
    struct pnl_link_settings link_settings = pnl_factory_link_settings(protocol);
    struct pnl_pattern pattern;
    /* The mode is known only when the case runs, so assume the wide one. */
    link_settings.mode |= PNL_MODE_WIDE;
    if (!template || !pnl_pattern_make(&pattern, template, protocol->codec, &link_settings, sender,
                                       NULL, reader->error)) {
        return NULL;
    }
    reader->written += pattern.length;
    if (protocol->codec->medium == PNL_I2C && sender == PNL_HOST &&
        reader->written > PNL_LONGEST_TRANSACTION) {
        pnl_error_set(reader->error, "a transaction can have at most %d bytes",
                      PNL_LONGEST_TRANSACTION);
        return NULL;
    }
    if (first) {
        pnl_codec_decode(protocol->codec, &link_settings, sender, pattern.bytes, pattern.length,
                         first);
    }
    template->line = reader->line;
    return template;
}

static bool add_message_step(struct pnl_reader *reader, struct pnl_step step, enum pnl_side sender,
                             char *text)
{
    reader->written = 0;
    step.message = read_message(reader, sender, text, NULL);
    return step.message && pnl_reader_add_step(reader, step);
}

/* Whether the last step, or the one before a final wait, expects a request from the panel. */
static bool holds_request(const struct pnl_reader *reader)
{
    const struct pnl_step *steps = reader->steps.data;
    size_t count = PNL_BUFFER_COUNT(&reader->steps, struct pnl_step);
    count -= count > 0 && steps[count - 1].kind == PNL_STEP_WAIT;
    return count > 0 && steps[count - 1].kind == PNL_STEP_EXPECT;
}

static bool parse_send(struct pnl_reader *reader, char *rest)
{
    struct pnl_step step = reader->split;
    const struct pnl_codec *codec = reader->current.protocol->codec;
    if (codec->asker == PNL_PANEL && !holds_request(reader)) {
        return PNL_FAIL(reader->error,
                        "a '>' line answers the '<' line before it, and there is none");
    }
    step.kind = PNL_STEP_SEND;
    reader->split = (struct pnl_step){0};
    return add_message_step(reader, step, PNL_HOST, rest);
}

static bool suits_asker(struct pnl_reader *reader, enum pnl_side asker)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    return protocol->codec->asker == asker ||
           PNL_FAIL(reader->error, "this line is not for %s, where the %s sends the requests",
                    protocol->name, pnl_side_name(protocol->codec->asker));
}

static bool parse_undo(struct pnl_reader *reader, char *rest)
{
    return suits_asker(reader, PNL_HOST) &&
           add_message_step(reader, (struct pnl_step){.kind = PNL_STEP_UNDO}, PNL_HOST, rest);
}

static bool parse_expect(struct pnl_reader *reader, char *rest)
{
    return add_message_step(reader, (struct pnl_step){.kind = PNL_STEP_EXPECT}, PNL_PANEL, rest);
}

static bool parse_never(struct pnl_reader *reader, char *rest)
{
    return suits_asker(reader, PNL_PANEL) &&
           add_message_step(reader, (struct pnl_step){.kind = PNL_STEP_NEVER}, PNL_PANEL, rest);
}

static bool parse_given(struct pnl_reader *reader, char *rest)
{
    return suits_asker(reader, PNL_HOST) &&
           add_message_step(reader, (struct pnl_step){.kind = PNL_STEP_GIVEN}, PNL_PANEL, rest);
}

static bool parse_keep(struct pnl_reader *reader, char *rest)
{
    struct pnl_message request = {0};
    reader->written = 0;
    struct pnl_template *template = read_message(reader, PNL_HOST, rest, &request);
    if (!template) {
        return false;
    }
    if (!template->is_body || template->slave_id != PNL_USUAL_ID || !request.command ||
        !request.command->restored_by) {
        return PNL_FAIL(reader->error, "keep takes a read, by name, that can be written back");
    }
    return pnl_reader_add_step(reader,
                               (struct pnl_step){.kind = PNL_STEP_KEEP, .message = template});
}

static bool last_step_is(const struct pnl_reader *reader, enum pnl_step_kind one,
                         enum pnl_step_kind other)
{
    const struct pnl_step *steps = reader->steps.data;
    size_t count = PNL_BUFFER_COUNT(&reader->steps, struct pnl_step);
    return reader->last_message && (steps[count - 1].kind == one || steps[count - 1].kind == other);
}

static bool chain(struct pnl_reader *reader, enum pnl_side sender, char *text)
{
    reader->last_message->next = read_message(reader, sender, text, NULL);
    reader->last_message = reader->last_message->next;
    return reader->last_message != NULL;
}

static bool parse_more(struct pnl_reader *reader, char *rest)
{
    return last_step_is(reader, PNL_STEP_SEND, PNL_STEP_UNDO)
               ? chain(reader, PNL_HOST, rest)
               : PNL_FAIL(reader->error, "'+' must follow a '>' or undo line");
}

static bool parse_alternative(struct pnl_reader *reader, char *rest)
{
    return last_step_is(reader, PNL_STEP_EXPECT, PNL_STEP_GIVEN)
               ? chain(reader, PNL_PANEL, rest)
               : PNL_FAIL(reader->error, "'|' must follow a '<' or given line");
}

bool pnl_reader_time(struct pnl_reader *reader, char *text, int64_t *time_us)
{
    static const struct {
        const char *name;
        double length_us;
    } units[] = {{"us", 1}, {"ms", 1e3}, {"s", 1e6}};
    char *unit = NULL;
    double amount = strtod(text, &unit);
    bool is_decimal = unit > text && unit == text + strspn(text, "0123456789.");
    for (size_t i = 0; is_decimal && i < PNL_COUNT(units); i++) {
        if (strcmp(pnl_trim(unit), units[i].name) != 0) {
            continue;
        }
        if (amount * units[i].length_us > (double)WAIT_LIMIT_US) {
            return PNL_FAIL(reader->error, "a time can be at most one hour");
        }
        *time_us = (int64_t)(amount * units[i].length_us);
        return true;
    }
    return PNL_FAIL(reader->error, "'%.40s' is not a time: write 500us, 200ms or 1.5s", text);
}

static bool parse_wait(struct pnl_reader *reader, char *rest)
{
    struct pnl_step step = {.kind = PNL_STEP_WAIT};
    return pnl_reader_time(reader, rest, &step.time_us) && pnl_reader_add_step(reader, step);
}

static bool parse_split(struct pnl_reader *reader, char *rest)
{
    struct pnl_step *split = &reader->split;
    const char *length = pnl_next_word(&rest);
    const char *every = pnl_next_word(&rest);
    if (reader->current.protocol->codec->medium == PNL_I2C) {
        return PNL_FAIL(reader->error, "a transaction cannot be split; give each its own '>' line");
    }
    *split = (struct pnl_step){.line = reader->line, .time_us = PNL_MS};
    if (!length || !pnl_parse_number(length, &split->piece_length) || split->piece_length == 0 ||
        (every && strcmp(every, "every") != 0)) {
        return PNL_FAIL(reader->error, "write 'split BYTES' or 'split BYTES every TIME'");
    }
    return !every || pnl_reader_time(reader, pnl_trim(rest), &split->time_us);
}

bool pnl_reader_point(struct pnl_reader *reader, char **rest, struct pnl_point *point)
{
    uint32_t values[2] = {0, 0};
    for (size_t i = 0; i < 2; i++) {
        const char *word = pnl_next_token(rest, " \t,");
        if (!word || !pnl_parse_number(word, &values[i]) || values[i] > UINT16_MAX) {
            return PNL_FAIL(reader->error, "give X and Y, each from 0 to 65535");
        }
    }
    *point = (struct pnl_point){(int)values[0], (int)values[1]};
    return true;
}

static bool add_point_step(struct pnl_reader *reader, enum pnl_step_kind kind, char *rest)
{
    struct pnl_step step = {.kind = kind};
    return pnl_reader_point(reader, &rest, &step.point) && pnl_reader_expect_end(reader, rest) &&
           pnl_reader_add_step(reader, step);
}

static bool parse_key(struct pnl_reader *reader, char *rest)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    uint32_t key = 0;
    if (protocol->key_count == 0) {
        return PNL_FAIL(reader->error, "%s has no keypad", protocol->name);
    }
    if (!pnl_parse_number(rest, &key) || key >= protocol->key_count) {
        return PNL_FAIL(reader->error, "give a key from 0 to %d", protocol->key_count - 1);
    }
    return pnl_reader_add_step(reader,
                               (struct pnl_step){.kind = PNL_STEP_KEY, .key = (uint8_t)key});
}

static bool add_prose_step(struct pnl_reader *reader, enum pnl_step_kind kind, const char *text)
{
    struct pnl_step step = {.kind = kind, .text = pnl_arena_text(&reader->suite->arena, text)};
    return (*text != '\0' || PNL_FAIL(reader->error, "the text is missing")) &&
           pnl_reader_add_step(reader, step);
}

static bool parse_ask(struct pnl_reader *reader, char *rest)
{
    return add_prose_step(reader, PNL_STEP_ASK, rest);
}

static bool parse_tell(struct pnl_reader *reader, char *rest)
{
    return add_prose_step(reader, PNL_STEP_TELL, rest);
}

static bool parse_touch(struct pnl_reader *reader, char *rest)
{
    return add_point_step(reader, PNL_STEP_TOUCH, rest);
}

static bool parse_press(struct pnl_reader *reader, char *rest)
{
    return add_point_step(reader, PNL_STEP_PRESS, rest);
}

static bool add_bare_step(struct pnl_reader *reader, enum pnl_step_kind kind, char *rest)
{
    return pnl_reader_expect_end(reader, rest) &&
           pnl_reader_add_step(reader, (struct pnl_step){.kind = kind});
}

static bool parse_release(struct pnl_reader *reader, char *rest)
{
    return add_bare_step(reader, PNL_STEP_RELEASE, rest);
}

static bool parse_power(struct pnl_reader *reader, char *rest)
{
    return add_bare_step(reader, PNL_STEP_POWER, rest);
}

static bool parse_silence(struct pnl_reader *reader, char *rest)
{
    struct pnl_step step = {.kind = PNL_STEP_SILENCE, .counts_events = strcmp(rest, "all") == 0};
    return (step.counts_events || pnl_reader_expect_end(reader, rest)) &&
           pnl_reader_add_step(reader, step);
}

static bool parse_resync(struct pnl_reader *reader, char *rest)
{
    return suits_asker(reader, PNL_HOST) && add_bare_step(reader, PNL_STEP_RESYNC, rest);
}

static bool parse_round(struct pnl_reader *reader, char *rest)
{
    return suits_asker(reader, PNL_PANEL) && add_bare_step(reader, PNL_STEP_ROUND, rest);
}

static bool parse_ignore(struct pnl_reader *reader, char *rest)
{
    struct pnl_step step = {.kind = PNL_STEP_IGNORE};
    return suits_asker(reader, PNL_PANEL) &&
           (*rest ? pnl_reader_time(reader, rest, &step.time_us)
                  : holds_request(reader) ||
                        PNL_FAIL(reader->error, "ignore must follow a '<' line, or have a time")) &&
           pnl_reader_add_step(reader, step);
}

static bool parse_repeat(struct pnl_reader *reader, char *rest)
{
    size_t end = PNL_BUFFER_COUNT(&reader->steps, struct pnl_step);
    size_t first = end;
    uint32_t times = 0;
    while (first-- > 0 && ((struct pnl_step *)reader->steps.data)[first].kind != PNL_STEP_SEND) {
    }
    if (first >= end || !pnl_parse_number(rest, &times) || times == 0) {
        return PNL_FAIL(reader->error, "write 'repeat TIMES' after a '>' line and its replies");
    }
    bool ok = suits_asker(reader, PNL_HOST);
    for (size_t i = 0; ok && i < (size_t)(times - 1) * (end - first); i++) {
        ok = pnl_reader_add_step(reader, ((struct pnl_step *)reader->steps.data)[first + i]);
    }
    reader->last_message = NULL;
    return ok;
}

const struct pnl_line_kind pnl_step_lines[] = {
    {">", PNL_IN_CASE, PNL_MESSAGE, parse_send},
    {"+", PNL_IN_CASE, PNL_MESSAGE, parse_more},
    {"<", PNL_IN_CASE, PNL_MESSAGE, parse_expect},
    {"|", PNL_IN_CASE, PNL_MESSAGE, parse_alternative},
    {"split", PNL_IN_CASE, PNL_WORDS, parse_split},
    {"given", PNL_IN_CASE, PNL_MESSAGE, parse_given},
    {"silence", PNL_IN_CASE, PNL_WORDS, parse_silence},
    {"repeat", PNL_IN_CASE, PNL_WORDS, parse_repeat},
    {"resync", PNL_IN_CASE, PNL_WORDS, parse_resync},
    {"never", PNL_IN_CASE, PNL_MESSAGE, parse_never},
    {"ignore", PNL_IN_CASE, PNL_WORDS, parse_ignore},
    {"round", PNL_IN_CASE, PNL_WORDS, parse_round},
    {"keep", PNL_IN_CASE, PNL_MESSAGE, parse_keep},
    {"undo", PNL_IN_CASE, PNL_MESSAGE, parse_undo},
    {"ask", PNL_IN_CASE, PNL_PROSE, parse_ask},
    {"tell", PNL_IN_CASE, PNL_PROSE, parse_tell},
    {0},
};

/* A scenario has these too. */
const struct pnl_line_kind pnl_touch_input_lines[] = {
    {"wait", PNL_IN_CASE, PNL_WORDS, parse_wait},
    {"touch", PNL_IN_CASE, PNL_WORDS, parse_touch},
    {"press", PNL_IN_CASE, PNL_WORDS, parse_press},
    {"release", PNL_IN_CASE, PNL_WORDS, parse_release},
    {"key", PNL_IN_CASE, PNL_MESSAGE, parse_key},
    {"power", PNL_IN_CASE, PNL_WORDS, parse_power},
    {0},
};
