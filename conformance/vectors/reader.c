/*
 * This file reads a vector file or a scenario, hands each line to its parser, and builds the cases.
 */
#include "conformance/vectors/reader.h"

#include "conformance/notation/quotes.h"
#include "support/embedded.h"
#include "support/encoding.h"
#include "support/file.h"
#include "support/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { LINE_LIMIT = 8192, ID_LIMIT = 200, EXPANDED_LIMIT_MIB = 128, FORMAT_VERSION = 1 };

bool pnl_is_case_id(const char *id)
{
    return strlen(id) <= ID_LIMIT && isalnum((unsigned char)id[0]) &&
           id[strspn(id, "abcdefghijklmnopqrstuvwxyz0123456789/-_.")] == '\0';
}

struct pnl_link_settings pnl_factory_link_settings(const struct pnl_protocol *protocol)
{
    struct pnl_settings factory;
    pnl_settings_init(&factory, protocol);
    return protocol->link_settings(&factory);
}

bool pnl_reader_expect_end(struct pnl_reader *reader, char *rest)
{
    const char *word = pnl_next_word(&rest);
    return !word || PNL_FAIL(reader->error, "unexpected '%.40s'", word);
}

char *pnl_reader_file_name(char **rest)
{
    return **rest == '"' ? pnl_next_token(rest, "\"") : pnl_next_word(rest);
}

static bool close_case(struct pnl_reader *reader)
{
    struct pnl_case *test = &reader->current;
    if (reader->split.piece_length != 0) {
        reader->line = reader->split.line;
        return PNL_FAIL(reader->error, "no '>' line follows this split");
    }
    if (reader->is_in_setup) {
        reader->setup = reader->steps;
        reader->steps = (struct pnl_buffer){0};
        reader->is_in_setup = false;
        return reader->variables.count == 0 ||
               PNL_FAIL(reader->error, "the setup above cannot remember values");
    }
    if (!reader->is_in_case || !test->protocol) {
        return true;
    }
    struct pnl_step *steps = reader->steps.data;
    test->step_count = PNL_BUFFER_COUNT(&reader->steps, struct pnl_step);
    if (reader->steps.length == reader->setup.length) {
        reader->line = test->line;
        return reader->is_scenario ? PNL_FAIL(reader->error, "the scenario has no steps")
                                   : PNL_FAIL(reader->error, "case %s has no steps", test->id);
    }
    struct pnl_link_settings link_settings = pnl_factory_link_settings(test->protocol);
    for (size_t i = 0; i < test->step_count; i++) {
        enum pnl_step_kind kind = steps[i].kind;
        bool is_heard = kind == PNL_STEP_EXPECT || kind == PNL_STEP_GIVEN || kind == PNL_STEP_NEVER;
        for (struct pnl_template *message = steps[i].message;
             message && test->reframes && kind != PNL_STEP_STATE && kind != PNL_STEP_SET;
             message = message->next) {
            pnl_template_unframe(message, test->protocol->codec, &link_settings,
                                 is_heard ? PNL_PANEL : PNL_HOST);
        }
    }
    test->steps = pnl_arena_take(&reader->suite->arena, &reader->steps);
    return (test->steps && pnl_buffer_add(&reader->suite->cases, test, sizeof *test)) ||
           PNL_NO_MEMORY(reader->error);
}

static bool parse_case(struct pnl_reader *reader, char *rest)
{
    if (!close_case(reader)) {
        return false;
    }
    const char *id = pnl_next_word(&rest);
    if (!id || !pnl_is_case_id(id)) {
        return PNL_FAIL(reader->error,
                        "a case needs an id of up to %d letters, digits and / - _ . that starts "
                        "with a letter or digit",
                        ID_LIMIT);
    }
    if (!reader->is_in_case) {
        reader->defaults = reader->current;
    }
    reader->is_in_case = true;
    reader->current = reader->defaults;
    reader->current.id = pnl_arena_text(&reader->suite->arena, id);
    reader->current.line = reader->line;
    reader->last_message = NULL;
    reader->variables.count = 0;
    reader->variables.slots = 0;
    pnl_buffer_add(&reader->steps, reader->setup.data, reader->setup.length);
    return pnl_reader_expect_end(reader, rest);
}

static bool parse_setup(struct pnl_reader *reader, char *rest)
{
    if (reader->is_in_case || reader->is_in_setup) {
        return PNL_FAIL(reader->error, "a file has one setup, before its first case");
    }
    reader->is_in_setup = true;
    return pnl_reader_expect_end(reader, rest);
}

static bool parse_protocol(struct pnl_reader *reader, char *rest)
{
    const char *name = pnl_next_word(&rest);
    const struct pnl_protocol *protocol = pnl_protocol_find(name ? name : "", reader->error);
    if (!protocol) {
        return false;
    }
    if (reader->current.protocol && reader->current.protocol != protocol) {
        return PNL_FAIL(reader->error, "this is for %s, but %s was chosen", protocol->name,
                        reader->current.protocol->name);
    }
    reader->current.protocol = protocol;
    return pnl_reader_expect_end(reader, rest);
}

static bool parse_format(struct pnl_reader *reader, char *rest)
{
    uint32_t version = 0;
    return (pnl_parse_number(rest, &version) && version == FORMAT_VERSION) ||
           PNL_FAIL(reader->error, "this panelcheck reads format %d, not '%.20s'", FORMAT_VERSION,
                    rest);
}

static const struct pnl_line_kind heading_lines[] = {
    {"format", PNL_ANYWHERE, PNL_WORDS, parse_format},
    {"protocol", PNL_ANYWHERE, PNL_WORDS, parse_protocol},
    {0},
};

static const struct pnl_line_kind case_lines[] = {
    {"case", PNL_AFTER_PROTOCOL, PNL_WORDS, parse_case},
    {"setup", PNL_AFTER_PROTOCOL, PNL_WORDS, parse_setup},
    {0},
};

static const struct pnl_line_kind *find_kind(struct pnl_reader *reader, const char *keyword)
{
    static const struct pnl_line_kind *const for_vectors[] = {
        heading_lines,         case_lines,      pnl_property_lines, pnl_step_lines,
        pnl_touch_input_lines, pnl_claim_lines, pnl_state_lines,    NULL};
    static const struct pnl_line_kind *const for_scenarios[] = {
        heading_lines,   pnl_scenario_lines, pnl_touch_input_lines,
        pnl_claim_lines, pnl_state_lines,    NULL};
    const struct pnl_line_kind *const *tables = reader->is_scenario ? for_scenarios : for_vectors;
    for (size_t i = 0; tables[i]; i++) {
        for (const struct pnl_line_kind *kind = tables[i]; kind->keyword; kind++) {
            if (strcmp(kind->keyword, keyword) == 0) {
                return kind;
            }
        }
    }
    struct pnl_suggestion suggestion = {.typed = keyword};
    for (size_t i = 0; tables[i]; i++) {
        for (const struct pnl_line_kind *kind = tables[i]; kind->keyword; kind++) {
            pnl_suggestion_offer(&suggestion, kind->keyword);
        }
    }
    pnl_suggestion_error(&suggestion, "keyword",
                         reader->is_scenario
                             ? "a scenario has touch, press, release, key, wait, within, >, state, "
                               "pixel, area, ink, image, show, screenshot, set, object and quit"
                             : "a message needs > or < before it",
                         reader->error);
    return NULL;
}

static void cut_comment(char *text, bool is_prose)
{
    for (char *at = strchr(text, '#'); at; at = strchr(at + 1, '#')) {
        if (!is_prose || at == text || isblank((unsigned char)at[-1])) {
            *at = '\0';
            return;
        }
    }
}

static bool parse_rest(struct pnl_reader *reader, const struct pnl_line_kind *kind, char *rest)
{
    if (kind->form == PNL_AS_WRITTEN) {
        return kind->parse(reader, rest);
    }
    if (kind->form != PNL_MESSAGE) {
        cut_comment(rest, kind->form == PNL_PROSE);
        if (kind->form == PNL_WORDS) {
            pnl_lowercase(rest);
        }
        return kind->parse(reader, pnl_trim(rest));
    }
    struct pnl_buffer plain = {0};
    bool ok = pnl_unquote(&plain, rest, reader->current.protocol->codec->charset, reader->error) &&
              kind->parse(reader, pnl_trim(plain.data));
    pnl_buffer_free(&plain);
    return ok;
}

static bool parse_line(struct pnl_reader *reader, char *line)
{
    if (strlen(line) > LINE_LIMIT) {
        return PNL_FAIL(reader->error, "a line can have at most %d bytes", LINE_LIMIT);
    }
    line = pnl_trim(line);
    if (*line == '\0' || *line == '#') {
        return true;
    }
    char keyword[48];
    size_t length = strchr("><+|", *line) ? 1 : strcspn(line, " \t#");
    snprintf(keyword, sizeof keyword, "%.*s", (int)length, line);
    pnl_lowercase(keyword);
    const struct pnl_line_kind *kind = find_kind(reader, keyword);
    if (!kind) {
        return false;
    }
    if (kind->place != PNL_ANYWHERE && !reader->current.protocol) {
        return PNL_FAIL(reader->error, "name the protocol first, with a 'protocol' line or -p");
    }
    if (kind->place == PNL_IN_CASE && !reader->is_in_case && !reader->is_in_setup) {
        return PNL_FAIL(reader->error, "'%s' belongs in a case; start one with 'case ID'", keyword);
    }
    if (!parse_rest(reader, kind, line + length)) {
        return false;
    }
    if (reader->suite->arena.failed || reader->steps.failed) {
        return PNL_NO_MEMORY(reader->error);
    }
    return reader->suite->arena.size >> 20 < EXPANDED_LIMIT_MIB ||
           PNL_FAIL(reader->error, "the vectors expand to more than %d MiB", EXPANDED_LIMIT_MIB);
}

/* Stops early, with no error, once `until_protocol` is set and the protocol is known. */
static bool parse_text(struct pnl_reader *reader, char *text, bool until_protocol)
{
    for (char *line = NULL; (line = pnl_next_line(&text));) {
        if (until_protocol && reader->current.protocol) {
            return true;
        }
        reader->line++;
        if (!parse_line(reader, line)) {
            return false;
        }
    }
    reader->line += reader->line == 0;
    return reader->is_in_case ? close_case(reader)
                              : PNL_FAIL(reader->error, "the file has no case");
}

static bool parse_bytes(struct pnl_reader *reader, const char *name, const void *bytes,
                        size_t length, bool until_protocol)
{
    struct pnl_buffer text = {0};
    reader->line = 0;
    const struct pnl_protocol *protocol = reader->current.protocol;
    bool ok = pnl_decode_text_in(protocol ? protocol->codec->charset : NULL, name, bytes, length,
                                 &text, reader->error);
    if (ok && !parse_text(reader, text.data, until_protocol)) {
        pnl_error_prefix(reader->error, "%s:%u: ", name, reader->line);
        ok = false;
    }
    pnl_buffer_free(&text);
    return ok;
}

/*
 * A file that is not Unicode is most likely in the code page of its panel's text. If the protocol
 * is not known yet, a first pass finds it.
 */
static bool parse_file(struct pnl_reader *reader, const char *name, const void *bytes,
                       size_t length)
{
    reader->current.file = pnl_arena_text(&reader->suite->arena, name);
    reader->current.section = "";
    reader->current.says = "";
    bool ok = (reader->current.protocol || pnl_is_unicode(bytes, length) ||
               parse_bytes(reader, name, bytes, length, true)) &&
              parse_bytes(reader, name, bytes, length, false);
    pnl_buffer_free(&reader->steps);
    pnl_buffer_free(&reader->setup);
    return ok;
}

bool pnl_suite_parse(struct pnl_suite *suite, const char *name, const void *bytes, size_t length,
                     const struct pnl_protocol *protocol, struct pnl_error *error)
{
    struct pnl_reader reader = {.suite = suite, .error = error, .current.protocol = protocol};
    return parse_file(&reader, name, bytes, length);
}

static bool is_built_in_text(const struct pnl_buffer *contents)
{
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const struct pnl_embedded_file *file = &pnl_embedded_files[i];
        if (file->length == contents->length &&
            memcmp(file->bytes, pnl_buffer_text(contents), file->length) == 0) {
            return true;
        }
    }
    return false;
}

/* An exported vector must give the same verdicts as the built-in one, so it counts as built in. */
static bool read_file(struct pnl_reader *reader, const char *path)
{
    struct pnl_buffer contents = {0};
    size_t first = pnl_suite_count(reader->suite);
    reader->is_from_disk = true;
    bool ok = pnl_read_file(path, PNL_VECTOR_LIMIT_MIB, &contents, reader->error) &&
              parse_file(reader, path, contents.data, contents.length);
    bool is_built_in = ok && is_built_in_text(&contents);
    struct pnl_case *cases = reader->suite->cases.data;
    for (size_t i = first; i < pnl_suite_count(reader->suite); i++) {
        cases[i].is_from_disk = true;
        cases[i].is_built_in = is_built_in;
    }
    pnl_buffer_free(&contents);
    return ok;
}

bool pnl_suite_add_file(struct pnl_suite *suite, const char *path,
                        const struct pnl_protocol *protocol, struct pnl_error *error)
{
    struct pnl_reader reader = {.suite = suite, .error = error, .current.protocol = protocol};
    return read_file(&reader, path);
}

static struct pnl_reader scenario_reader(struct pnl_suite *suite,
                                         const struct pnl_protocol *protocol,
                                         struct pnl_error *error)
{
    return (struct pnl_reader){suite,
                               error,
                               .is_from_disk = true,
                               .is_scenario = true,
                               .current = {protocol, "scenario", "", .line = 1},
                               .is_in_case = true};
}

bool pnl_suite_add_scenario(struct pnl_suite *suite, const char *path,
                            const struct pnl_protocol *protocol, struct pnl_error *error)
{
    struct pnl_reader reader = scenario_reader(suite, protocol, error);
    return read_file(&reader, path);
}

bool pnl_suite_add_scenario_line(struct pnl_suite *suite, const void *bytes, size_t length,
                                 const struct pnl_protocol *protocol, struct pnl_error *error)
{
    struct pnl_reader reader = scenario_reader(suite, protocol, error);
    struct pnl_buffer text = {0};
    bool ok = pnl_decode_text_in(protocol->codec->charset, "line", bytes, length, &text, error);
    char *rest = text.data;
    char *line = ok ? pnl_next_line(&rest) : NULL;
    ok = ok && (*rest == '\0' || PNL_FAIL(error, "end each line with a line feed")) &&
         (!line || parse_line(&reader, line)) && (reader.steps.length == 0 || close_case(&reader));
    pnl_buffer_free(&reader.steps);
    pnl_buffer_free(&text);
    return ok;
}
