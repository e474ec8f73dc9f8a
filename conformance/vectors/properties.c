/* This file parses the lines that describe a case, such as spec, says, evidence and needs. */
#include "conformance/vectors/reader.h"

#include "conformance/notation/abilities.h"
#include "support/text.h"

#include <string.h>

enum { SAYS_LIMIT = 8192 };

static bool set_text(struct pnl_reader *reader, const char **field, const char *text)
{
    *field = pnl_arena_text(&reader->suite->arena, text);
    return *text != '\0' || PNL_FAIL(reader->error, "the text is missing");
}

static bool parse_spec(struct pnl_reader *reader, char *rest)
{
    return set_text(reader, &reader->current.section, rest);
}

/* A second line continues the first. */
static bool parse_says(struct pnl_reader *reader, char *rest)
{
    struct pnl_buffer joined = {0};
    const char *before = reader->current.says;
    if (strlen(before) + strlen(rest) >= SAYS_LIMIT) {
        return PNL_FAIL(reader->error, "a case can say at most %d bytes", SAYS_LIMIT);
    }
    pnl_buffer_printf(&joined, "%s%s%s", before, *before ? " " : "", rest);
    bool ok = set_text(reader, &reader->current.says, pnl_buffer_text(&joined));
    pnl_buffer_free(&joined);
    return ok;
}

static bool parse_evidence(struct pnl_reader *reader, char *rest)
{
    for (enum pnl_evidence evidence = PNL_DOCUMENTED; evidence <= PNL_ASSUMED; evidence++) {
        if (strcmp(rest, pnl_evidence_name(evidence)) == 0) {
            reader->current.evidence = evidence;
            return true;
        }
    }
    return PNL_FAIL(reader->error, "evidence is documented, related or assumed, not '%.40s'", rest);
}

static bool need_setting(struct pnl_reader *reader, char *text)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    struct pnl_need need = {.next = reader->current.needs};
    if (!pnl_setting_find(protocol, strsep(&text, "="), &need.setting, reader->error)) {
        return false;
    }
    for (const char *value = NULL; (value = strsep(&text, "|"));) {
        if (need.value_count == PNL_MAX_CHOICES) {
            return PNL_FAIL(reader->error, "at most %d values can be listed", PNL_MAX_CHOICES);
        }
        if (!pnl_setting_parse(pnl_setting_at(protocol, need.setting), value,
                               &need.values[need.value_count++], reader->error)) {
            return false;
        }
    }
    reader->current.needs = pnl_arena_copy(&reader->suite->arena, &need, sizeof need);
    return true;
}

static bool need_asset(struct pnl_reader *reader, const char *name)
{
    size_t index = 0;
    if (!pnl_asset_find(reader->current.protocol, name ? name : "", &index, reader->error)) {
        return false;
    }
    reader->current.assets |= 1U << index;
    return true;
}

static bool need_screen(struct pnl_reader *reader, char **rest)
{
    struct pnl_point *size = &reader->current.least_screen;
    return (pnl_reader_point(reader, rest, size) && size->x <= PNL_MAX_IMAGE_SIDE &&
            size->y <= PNL_MAX_IMAGE_SIDE) ||
           PNL_FAIL(reader->error, "write 'screen WIDTH HEIGHT', each up to %d",
                    PNL_MAX_IMAGE_SIDE);
}

static bool need_control_line(struct pnl_reader *reader, const char *name)
{
    unsigned line = pnl_ability_named(name ? name : "");
    struct pnl_buffer names = {0};
    reader->current.control_lines |= line;
    if (line == 0) {
        pnl_print_abilities(&names, PNL_CONTROL_LINES, ", ");
        pnl_error_set(reader->error, "after 'control' comes one of: %s", pnl_buffer_text(&names));
        pnl_buffer_free(&names);
    }
    return line != 0;
}

static bool parse_needs(struct pnl_reader *reader, char *rest)
{
    bool ok = *rest != '\0' || PNL_FAIL(reader->error, "say what the case needs");
    for (char *word = NULL; ok && (word = pnl_next_word(&rest));) {
        if (strchr(word, '=')) {
            ok = need_setting(reader, word);
        } else if (strcmp(word, "asset") == 0) {
            ok = need_asset(reader, pnl_next_word(&rest));
        } else if (strcmp(word, "screen") == 0) {
            ok = need_screen(reader, &rest);
        } else if (strcmp(word, "control") == 0) {
            ok = need_control_line(reader, pnl_next_word(&rest));
        } else if (strcmp(word, "hazardous") == 0) {
            reader->current.needs_hazardous = true;
        } else if (strcmp(word, "operator") == 0) {
            reader->current.needs_operator = true;
        } else if (strcmp(word, "oracle") == 0) {
            reader->current.needs_oracle = true;
        } else {
            ok = PNL_FAIL(reader->error,
                          "a case needs KEY=VALUE, asset NAME, screen WIDTH HEIGHT, control LINE, "
                          "hazardous, operator or oracle, not '%.40s'",
                          word);
        }
    }
    return ok;
}

static bool parse_misuse(struct pnl_reader *reader, char *rest)
{
    const struct pnl_protocol *protocol = reader->current.protocol;
    struct pnl_suggestion suggestion = {.typed = rest};
    for (size_t i = 1; i < protocol->rule_count; i++) {
        if (protocol->rules[i].binds != PNL_HOST) {
            continue;
        }
        if (strcmp(protocol->rules[i].id, rest) == 0) {
            pnl_bits_add(&reader->current.misuses, i);
            return true;
        }
        pnl_suggestion_offer(&suggestion, protocol->rules[i].id);
    }
    pnl_suggestion_error(&suggestion, "host rule", "'panelcheck list rules' has them",
                         reader->error);
    return false;
}

static bool parse_reframe(struct pnl_reader *reader, char *rest)
{
    reader->current.reframes = true;
    return pnl_reader_expect_end(reader, rest);
}

static bool parse_judged(struct pnl_reader *reader, char *rest)
{
    reader->current.is_judged = true;
    return pnl_reader_expect_end(reader, rest);
}

const struct pnl_line_kind pnl_property_lines[] = {
    {"spec", PNL_ANYWHERE, PNL_NAME, parse_spec},
    {"says", PNL_IN_CASE, PNL_PROSE, parse_says},
    {"evidence", PNL_ANYWHERE, PNL_WORDS, parse_evidence},
    {"needs", PNL_AFTER_PROTOCOL, PNL_WORDS, parse_needs},
    {"misuse", PNL_IN_CASE, PNL_WORDS, parse_misuse},
    {"reframe", PNL_ANYWHERE, PNL_WORDS, parse_reframe},
    {"judged", PNL_IN_CASE, PNL_WORDS, parse_judged},
    {0},
};
