/* This file parses a profile, and refuses any entry that it could not apply. */
#include "conformance/profiles/profile.h"

#include "conformance/links/line.h"
#include "support/embedded.h"
#include "support/file.h"
#include "support/ini_file.h"
#include "support/text.h"

#include <fnmatch.h>

enum { FILE_LIMIT_MIB = 1, ENTRY_LIMIT = 4096, FORMAT_VERSION = 1, LONGEST_LATENCY_US = 600000000 };

struct reader {
    struct pnl_profile *profile;
    enum pnl_profile_part part;
    struct pnl_suite built_in; /* the built-in cases, loaded when the file first names one */
    /* The normalised form of the current value; empty to keep it as written. */
    struct pnl_buffer spelling;
    struct pnl_error *error;
};

static bool is_one_of(const char *typed, const char *const *names, const char *kind,
                      const char *hint, struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = typed};
    for (; *names; names++) {
        if (strcmp(typed, *names) == 0) {
            return true;
        }
        pnl_suggestion_offer(&suggestion, *names);
    }
    pnl_suggestion_error(&suggestion, kind, hint, error);
    return false;
}

static bool check_number(struct reader *reader, const struct pnl_ini_value *found, uint32_t least,
                         uint32_t most)
{
    struct pnl_setting number = {found->key, .least = least, .most = most};
    uint32_t value = 0;
    if (!pnl_setting_parse(&number, found->value, &value, reader->error)) {
        return false;
    }
    pnl_buffer_printf(&reader->spelling, "%u", value);
    return true;
}

static bool check_heading(struct reader *reader, const struct pnl_ini_value *found)
{
    static const char *const keys[] = {"format", "protocol", "about", "measured", "target", NULL};
    uint32_t version = 0;
    if (strcmp(found->key, "format") == 0) {
        return (pnl_parse_number(found->value, &version) && version == FORMAT_VERSION) ||
               PNL_FAIL(reader->error, "this panelcheck reads format %d, not '%.20s'",
                        FORMAT_VERSION, found->value);
    }
    if (strcmp(found->key, "protocol") == 0) {
        const struct pnl_protocol *protocol = pnl_protocol_find(found->value, reader->error);
        reader->profile->protocol = protocol;
        pnl_buffer_add_text(&reader->spelling, protocol ? protocol->name : "");
        return protocol != NULL;
    }
    return is_one_of(found->key, keys, "key",
                     "[profile] has format, protocol, about, measured and target", reader->error);
}

static bool check_link(struct reader *reader, const struct pnl_ini_value *found)
{
    static const char *const keys[] = {"baud", "framing", NULL};
    struct pnl_line line;
    if (strcmp(found->key, "baud") == 0) {
        return check_number(reader, found, PNL_LEAST_BAUD, PNL_MOST_BAUD);
    }
    if (!is_one_of(found->key, keys, "key", "[link] has baud and framing", reader->error) ||
        !pnl_line_parse(&line, found->value, reader->error)) {
        return false;
    }
    pnl_buffer_printf(&reader->spelling, "8%c%d", line.parity, line.stop_bits);
    return true;
}

static bool check_setting(struct reader *reader, const struct pnl_ini_value *found)
{
    const struct pnl_protocol *protocol = reader->profile->protocol;
    size_t index = 0;
    uint32_t value = 0;
    if (strcmp(found->key, "baud") == 0 || strcmp(found->key, "framing") == 0) {
        return PNL_FAIL(reader->error, "%s goes under [link]", found->key);
    }
    if (strchr(found->value, '#')) {
        return PNL_FAIL(reader->error, "a comment after a value starts with a space and ;");
    }
    if (!pnl_setting_find(protocol, found->key, &index, reader->error) ||
        !pnl_setting_parse(pnl_setting_at(protocol, index), found->value, &value, reader->error)) {
        return false;
    }
    pnl_setting_print(&reader->spelling, pnl_setting_at(protocol, index), value);
    return true;
}

static bool check_latency(struct reader *reader, const struct pnl_ini_value *found)
{
    const struct pnl_codec *codec = reader->profile->protocol->codec;
    struct pnl_suggestion suggestion = {.typed = found->key};
    pnl_suggestion_offer(&suggestion, "default");
    for (size_t i = 0; i < codec->command_count; i++) {
        if (codec->commands[i].sender == PNL_HOST && codec->commands[i].reply) {
            pnl_suggestion_offer(&suggestion, codec->commands[i].name);
        }
    }
    if (!suggestion.best || strcmp(suggestion.best, found->key) != 0) {
        pnl_suggestion_error(&suggestion, "command with a reply",
                             "'panelcheck list commands' has them", reader->error);
        return false;
    }
    return check_number(reader, found, 0, LONGEST_LATENCY_US);
}

static bool may_be_excused(struct reader *reader, const char *id, enum pnl_evidence evidence)
{
    return evidence != PNL_DOCUMENTED ||
           PNL_FAIL(reader->error,
                    "%s is documented, so a profile cannot excuse it; that takes a baseline", id);
}

static bool check_rule(struct reader *reader, const struct pnl_ini_value *found)
{
    const struct pnl_protocol *protocol = reader->profile->protocol;
    struct pnl_suggestion suggestion = {.typed = found->key};
    pnl_buffer_add_text(&reader->spelling, "broken");
    for (size_t i = 1; i < protocol->rule_count; i++) {
        const struct pnl_rule *rule = &protocol->rules[i];
        if (rule->binds == PNL_PANEL && strcmp(rule->id, found->key) == 0) {
            return may_be_excused(reader, rule->id, rule->evidence) &&
                   (strcasecmp(found->value, "broken") == 0 ||
                    PNL_FAIL(reader->error, "write '%s = broken', or take the line out", rule->id));
        }
        if (rule->binds == PNL_PANEL) {
            pnl_suggestion_offer(&suggestion, rule->id);
        }
    }
    pnl_suggestion_error(&suggestion, "panel rule", "'panelcheck list rules' has them",
                         reader->error);
    return false;
}

static bool check_case(struct reader *reader, const struct pnl_ini_value *found)
{
    struct pnl_suggestion suggestion = {.typed = found->key};
    if (pnl_suite_count(&reader->built_in) == 0 &&
        !pnl_suite_add_built_in(&reader->built_in, reader->profile->protocol, reader->error)) {
        return false;
    }
    if (!pnl_is_case_id(found->key) || *found->value == '\0') {
        return PNL_FAIL(reader->error, "write 'CASE-ID = HOW IT DIFFERS', as probe does");
    }
    for (size_t i = 0; i < pnl_suite_count(&reader->built_in); i++) {
        const struct pnl_case *test = pnl_suite_case(&reader->built_in, i);
        if (strcmp(test->id, found->key) == 0) {
            return may_be_excused(reader, test->id, test->evidence);
        }
    }
    for (size_t i = 0; i < pnl_suite_count(&reader->built_in); i++) {
        pnl_suggestion_offer(&suggestion, pnl_suite_case(&reader->built_in, i)->id);
    }
    pnl_suggestion_error(&suggestion, "case", "'panelcheck list cases' has them", reader->error);
    return false;
}

static bool check_text(struct reader *reader, const struct pnl_ini_value *found)
{
    return pnl_is_case_id(found->key) ||
           PNL_FAIL(reader->error, "a key has letters, digits and / - _ .");
}

/* [open] is the last section, so a setting that is appended to the file lands there by mistake. */
static bool check_open(struct reader *reader, const struct pnl_ini_value *found)
{
    struct pnl_error ignored;
    struct reader as_setting = {reader->profile, .error = &ignored};
    bool is_setting = check_setting(&as_setting, found);
    pnl_buffer_free(&as_setting.spelling);
    return is_setting ? PNL_FAIL(reader->error,
                                 "%s has no effect under [open]; move it to [settings]", found->key)
                      : check_text(reader, found);
}

static bool choose_part(struct reader *reader, const char *section)
{
    const char *names[PNL_PART_COUNT + 1] = {0};
    for (enum pnl_profile_part part = PNL_PART_PROFILE; part < PNL_PART_COUNT; part++) {
        names[part] = pnl_profile_part_name(part);
        reader->part = strcmp(section, names[part]) == 0 ? part : reader->part;
    }
    return is_one_of(section, names, "section",
                     "a profile has profile, link, settings, latency_us, rules, cases, observed "
                     "and open",
                     reader->error) &&
           (reader->part == PNL_PART_PROFILE || reader->profile->protocol ||
            PNL_FAIL(reader->error, "name the protocol first, under [profile]"));
}

static bool take_value(void *context, const struct pnl_ini_value *found, struct pnl_error *error)
{
    static bool (*const checks[PNL_PART_COUNT])(struct reader *, const struct pnl_ini_value *) = {
        check_heading, check_link, check_setting, check_latency,
        check_rule,    check_case, check_text,    check_open};
    struct reader *reader = context;
    struct pnl_profile *profile = reader->profile;
    if (!found->key) {
        return choose_part(reader, found->section);
    }
    if (*found->section == '\0') {
        return PNL_FAIL(error, "a profile starts with [profile]");
    }
    const struct pnl_profile_entry *earlier = pnl_profile_find(profile, reader->part, found->key);
    if (earlier) {
        return PNL_FAIL(error, "%s is already at line %u", found->key, earlier->line);
    }
    if (pnl_profile_count(profile) == ENTRY_LIMIT) {
        return PNL_FAIL(error, "a profile can have at most %d values", ENTRY_LIMIT);
    }
    pnl_buffer_clear(&reader->spelling);
    if (!checks[reader->part](reader, found)) {
        return false;
    }
    const char *value = reader->spelling.length > 0 ? reader->spelling.data : found->value;
    pnl_profile_put(profile, (struct pnl_profile_entry){reader->part, found->key, value,
                                                        found->notes, found->line});
    return (pnl_profile_had_memory(profile) && !reader->spelling.failed) || PNL_NO_MEMORY(error);
}

static bool tabulate_latency(struct pnl_profile *profile, struct pnl_error *error)
{
    const struct pnl_codec *codec = profile->protocol->codec;
    const struct pnl_profile_entry *usual = pnl_profile_find(profile, PNL_PART_LATENCY, "default");
    struct pnl_buffer table = {0};
    for (size_t i = 0; i < codec->command_count; i++) {
        const struct pnl_profile_entry *entry =
            pnl_profile_find(profile, PNL_PART_LATENCY, codec->commands[i].name);
        uint32_t latency_us = 0;
        if (codec->commands[i].reply && (entry || usual)) {
            pnl_parse_number((entry ? entry : usual)->value, &latency_us);
        }
        pnl_buffer_add(&table, &latency_us, sizeof latency_us);
    }
    profile->latency_us = pnl_arena_take(&profile->arena, &table);
    return profile->latency_us || PNL_NO_MEMORY(error);
}

bool pnl_profile_parse(struct pnl_profile *profile, const char *name, const void *bytes,
                       size_t length, struct pnl_error *error)
{
    struct reader reader = {profile, .error = error};
    profile->name = name;
    bool ok = pnl_parse_ini(name, bytes, length, (struct pnl_ini_sink){take_value, &reader}, error);
    pnl_suite_free(&reader.built_in);
    pnl_buffer_free(&reader.spelling);
    return ok &&
           (profile->protocol ||
            PNL_FAIL(error, "%.400s:1: a profile names its protocol, under [profile]", name)) &&
           tabulate_latency(profile, error);
}

static const struct pnl_embedded_file *stock_file(size_t index, char *name, size_t capacity)
{
    for (size_t i = 0; i < pnl_embedded_file_count; i++) {
        const char *path = pnl_embedded_files[i].path;
        if (fnmatch("corpus/*/profiles/*.ini", path, 0) == 0 && index-- == 0) {
            const char *base = strrchr(path, '/') + 1;
            snprintf(name, capacity, "%.*s", (int)strcspn(base, "."), base);
            return &pnl_embedded_files[i];
        }
    }
    return NULL;
}

bool pnl_stock_profile_name(size_t index, char *name, size_t capacity)
{
    return stock_file(index, name, capacity) != NULL;
}

bool pnl_stock_profile_read(struct pnl_profile *profile, const char *name, struct pnl_error *error)
{
    enum { MOST_STOCK = 32 };
    char names[MOST_STOCK][48];
    struct pnl_suggestion suggestion = {.typed = name};
    const struct pnl_embedded_file *file = NULL;
    for (size_t i = 0; i < MOST_STOCK && (file = stock_file(i, names[i], sizeof *names)); i++) {
        if (strcasecmp(names[i], name) == 0) {
            return pnl_profile_parse(profile, name, file->bytes, file->length, error);
        }
        pnl_suggestion_offer(&suggestion, names[i]);
    }
    pnl_suggestion_error(&suggestion, "file or stock profile",
                         "'panelcheck list profiles' has the stock ones", error);
    return false;
}

bool pnl_profile_read(struct pnl_profile *profile, const char *name, struct pnl_error *error)
{
    if (!strpbrk(name, "./") && strcmp(name, "-") != 0 && !pnl_is_file(name)) {
        return pnl_stock_profile_read(profile, name, error);
    }
    struct pnl_buffer contents = {0};
    bool ok = pnl_read_file(name, FILE_LIMIT_MIB, &contents, error) &&
              pnl_profile_parse(profile, name, contents.data, contents.length, error);
    pnl_buffer_free(&contents);
    return ok;
}
