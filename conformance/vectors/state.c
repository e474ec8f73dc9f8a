/* This file parses the lines that name a state key or an object: state, set and object. */
#include "conformance/vectors/reader.h"

#include "conformance/notation/object.h"
#include "conformance/notation/query.h"
#include "conformance/notation/quotes.h"
#include "support/text.h"

#include <string.h>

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
    if (!pnl_parse_query(reader->current.protocol, strsep(&rest, "="), &step.query,
                         reader->error)) {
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
    if (reader->current.is_judged && (*rest == '\0' || *rest == '#')) {
        return pnl_reader_add_step(reader, (struct pnl_step){.kind = PNL_STEP_KNOWN_STATE});
    }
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
