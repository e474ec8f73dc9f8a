/* The lines that name a state key or an object. */
#include "conformance/vectors/reader.h"

#include "conformance/notation/object.h"
#include "conformance/notation/quotes.h"
#include "support/text.h"

#include <string.h>

static bool find_key(struct pnl_reader *reader, const char *name, size_t *index)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    struct pnl_suggestion suggestion = {.typed = name};
    for (*index = 0; *index < protocol->state_key_count; ++*index) {
        if (strcmp(protocol->state_keys[*index].name, name) == 0) {
            return true;
        }
        pnl_suggestion_offer(&suggestion, protocol->state_keys[*index].name);
    }
    pnl_suggestion_error(&suggestion, "state", "'panelcheck list state' has them", reader->error);
    return false;
}

/* `text` is what follows the opening bracket, or NULL. */
static bool read_index(struct pnl_reader *reader, const struct pnl_state_key *key, char *text,
                       uint32_t *index)
{
    if (key->last_index == 0) {
        return !text || PNL_FAIL(reader->error, "%s takes no index", key->name);
    }
    char *number = text ? strsep(&text, "]") : NULL;
    return (text && *pnl_trim(text) == '\0' && pnl_parse_number(pnl_trim(number), index) &&
            *index <= key->last_index) ||
           PNL_FAIL(reader->error, "write %s[N], with N up to 0x%X", key->name, key->last_index);
}

bool pnl_reader_query(struct pnl_reader *reader, char *text, struct pnl_query *query)
{
    pnl_lowercase(text);
    return find_key(reader, pnl_trim(strsep(&text, "[")), &query->key) &&
           read_index(reader, &reader->current.protocol->state_keys[query->key], text,
                      &query->index);
}

static bool read_values(struct pnl_reader *reader, struct pnl_step *step, const char *text)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    const struct pnl_state_key *key = &protocol->state_keys[step->query.key];
    bool sets = step->kind == PNL_STEP_SET;
    struct pnl_notation notation = {protocol->codec, &reader->suite->arena,
                                    sets ? NULL : &reader->variables, !sets};
    struct pnl_buffer plain = {0};
    if (pnl_unquote(&plain, text, key->charset ? key->charset : protocol->codec->charset,
                    reader->error) &&
        (!strchr(plain.data, '=') || PNL_FAIL(reader->error, "give one key a line"))) {
        step->message =
            pnl_parse_values(&notation, key->width, pnl_trim(plain.data), reader->error);
    }
    pnl_buffer_free(&plain);
    return step->message != NULL;
}

static bool add_state_step(struct pnl_reader *reader, enum pnl_step_kind kind, char *rest)
{
    struct pnl_step step = {.kind = kind};
    bool sets = kind == PNL_STEP_SET;
    if (rest[strcspn(rest, "=#")] != '=') {
        return PNL_FAIL(reader->error, "write '%s KEY=VALUES', one key a line",
                        sets ? "set" : "state");
    }
    if (!pnl_reader_query(reader, strsep(&rest, "="), &step.query)) {
        return false;
    }
    const struct pnl_state_key *key = &reader->current.protocol->state_keys[step.query.key];
    if (sets && !key->can_be_set) {
        return PNL_FAIL(reader->error, "%s cannot be set", key->name);
    }
    if (!read_values(reader, &step, rest)) {
        return false;
    }
    size_t room = key->last_index - step.query.index + 1;
    step.query.count = step.message->count;
    return (!key->can_be_set || (step.query.count > 0 && step.query.count <= room) ||
            PNL_FAIL(reader->error, "here %s takes from 1 to %zu values", key->name, room)) &&
           pnl_reader_add_step(reader, step);
}

static bool parse_state(struct pnl_reader *reader, char *rest)
{
    return add_state_step(reader, PNL_STEP_STATE, rest);
}

static bool parse_set(struct pnl_reader *reader, char *rest)
{
    return add_state_step(reader, PNL_STEP_SET, rest);
}

static bool parse_object(struct pnl_reader *reader, char *rest)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    struct pnl_object object;
    if (!protocol->objects) {
        return PNL_FAIL(reader->error, "%s has no objects", protocol->name);
    }
    return pnl_parse_object(protocol->objects->table, rest, &object, reader->error) &&
           pnl_check_object(protocol->objects->table, &object, reader->error) &&
           pnl_reader_add_step(reader,
                               (struct pnl_step){.kind = PNL_STEP_OBJECT,
                                                 .object = pnl_arena_copy(&reader->suite->arena,
                                                                          &object, sizeof object)});
}

const struct pnl_line_kind pnl_state_lines[] = {
    {"state", PNL_IN_CASE, PNL_AS_WRITTEN, parse_state},
    {"set", PNL_IN_CASE, PNL_AS_WRITTEN, parse_set},
    {"object", PNL_IN_CASE, PNL_AS_WRITTEN, parse_object},
    {0},
};
