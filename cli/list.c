/* The `list` subcommand prints tables of protocols, commands, cases, settings and the like. Columns
 * are aligned on a terminal, and separated by tabs in a pipe. */
#include "cli/cli.h"

#include "conformance/notation/object.h"
#include "conformance/notation/print.h"
#include "emulator/faults/faults.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { MOST_COLUMNS = 8 };

static void list_field(struct pnl_buffer *out, const struct pnl_field *field)
{
    pnl_buffer_printf(out, "%s%s=", field->name, field->flags & PNL_WIDENS ? "*" : "");
    if (field->flags & PNL_TEXT) {
        pnl_buffer_printf(out, pnl_field_has_items(field) ? "\"..\"" : "\".\"");
        return;
    }
    pnl_print_field_range(out, field);
    pnl_buffer_printf(out, "%s%s", field->kind == PNL_FIELD_LIST ? ",.." : "",
                      field->flags & PNL_LOW_FIRST ? "(LE)" : "");
}

static void list_meaning(struct pnl_buffer *out, const struct pnl_command *command)
{
    pnl_buffer_printf(out, "%s", command->summary);
    if (command->reply) {
        pnl_buffer_printf(out, ". Reply: %s", command->reply->name);
    }
    for (size_t i = 0; i < PNL_MAX_REFUSALS && command->refusals[i]; i++) {
        pnl_buffer_printf(out, ", %s", command->refusals[i]->name);
    }
    pnl_buffer_printf(out, "%s\n", command->is_unsupported ? ". Marked unsupported" : "");
}

static bool list_commands(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                          struct pnl_error *error)
{
    (void)error;
    for (size_t i = 0; i < protocol->codec->command_count; i++) {
        const struct pnl_command *command = &protocol->codec->commands[i];
        char code[8] = "-";
        if (command->opcode_kind != PNL_NO_OPCODE) {
            snprintf(code, sizeof code, command->opcode_kind == PNL_HAS_OPCODE ? "%02X" : "unknown",
                     command->opcode);
        }
        pnl_buffer_printf(out, "%s\t%s\t%s\t", command->name, code, pnl_side_name(command->sender));
        for (size_t j = 0; j < pnl_command_field_count(command); j++) {
            pnl_buffer_printf(out, "%s", j == 0 ? "" : " ");
            list_field(out, &command->fields[j]);
        }
        pnl_buffer_printf(out, "\t%s\t%s\t", command->section,
                          pnl_evidence_name(command->evidence));
        list_meaning(out, command);
    }
    return true;
}

static bool list_cases(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                       struct pnl_error *error)
{
    struct pnl_suite suite = {0};
    bool ok = pnl_suite_add_built_in(&suite, protocol, error);
    for (size_t i = 0; ok && i < pnl_suite_count(&suite); i++) {
        const struct pnl_case *test = pnl_suite_case(&suite, i);
        pnl_buffer_printf(out, "%s\t%s\t%s\t%s\n", test->id, test->section,
                          pnl_evidence_name(test->evidence), test->says);
    }
    pnl_suite_free(&suite);
    return ok;
}

static bool list_settings(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                          struct pnl_error *error)
{
    (void)error;
    struct pnl_settings defaults;
    pnl_settings_init(&defaults, protocol);
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(protocol, i);
        pnl_buffer_printf(out, "%s\t", setting->name);
        pnl_setting_print(out, setting, defaults.values[i]);
        pnl_buffer_printf(out, "\t");
        pnl_setting_print_domain(out, setting);
        pnl_buffer_printf(out, "\t%s\t%s\n", pnl_evidence_name(setting->evidence),
                          setting->summary);
    }
    return true;
}

static void list_rule(struct pnl_buffer *out, const struct pnl_rule *rule, const char *bound)
{
    pnl_buffer_printf(out, "%s\t%s\t%s\t%s\t%s\n", rule->id, bound, rule->section,
                      pnl_evidence_name(rule->evidence), rule->text);
}

static bool list_rules(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                       struct pnl_error *error)
{
    (void)error;
    for (size_t i = 1; i < protocol->rule_count; i++) {
        list_rule(out, &protocol->rules[i], pnl_side_name(protocol->rules[i].binds));
    }
    for (size_t i = 0; protocol->objects && i < protocol->objects->rule_count; i++) {
        list_rule(out, &protocol->objects->rules[i], "project");
    }
    return true;
}

static bool list_records(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                         struct pnl_error *error)
{
    (void)error;
    for (size_t i = 0; protocol->objects && i < protocol->objects->table->count; i++) {
        const struct pnl_record *record = &protocol->objects->table->records[i];
        pnl_buffer_printf(out, "%s\t%u", record->name, record->length);
        for (const struct pnl_record_field *field = record->fields; field->width > 0; field++) {
            pnl_buffer_printf(out, field == record->fields ? "\t" : " ");
            pnl_print_record_field(out, protocol->objects->table, field);
        }
        pnl_buffer_printf(out, "\t%s\t%s\n", record->section, record->summary);
    }
    return true;
}

static bool list_state(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                       struct pnl_error *error)
{
    (void)error;
    for (size_t i = 0; i < protocol->state_key_count; i++) {
        const struct pnl_state_key *key = &protocol->state_keys[i];
        pnl_buffer_printf(out, "%s%s\t%s%s\n", key->name, key->last_index > 0 ? "[N]" : "",
                          key->summary, key->can_be_set ? ". Can be set" : "");
    }
    return true;
}

static bool list_assets(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                        struct pnl_error *error)
{
    (void)error;
    for (size_t i = 0; i < protocol->asset_count; i++) {
        pnl_buffer_printf(out, "%s\t%s\n", protocol->assets[i].name, protocol->assets[i].summary);
    }
    return true;
}

static bool list_faults(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                        struct pnl_error *error)
{
    const struct pnl_catalogue *catalogue = pnl_catalogue_of(protocol, error);
    for (size_t i = 0; catalogue && i < catalogue->count; i++) {
        const struct pnl_fault *fault = &catalogue->faults[i];
        pnl_buffer_printf(out, "%s\t%s\t%s\t%s\t%s\n", fault->name, protocol->name, fault->kind,
                          pnl_visibility_name(fault->visibility), fault->summary);
    }
    return catalogue != NULL;
}

static bool list_profiles(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                          struct pnl_error *error)
{
    char name[48];
    bool ok = true;
    for (size_t i = 0; ok && pnl_stock_profile_name(i, name, sizeof name); i++) {
        struct pnl_profile profile = {0};
        ok = pnl_stock_profile_read(&profile, name, error);
        const struct pnl_profile_entry *about =
            pnl_profile_find(&profile, PNL_PART_PROFILE, "about");
        if (ok && profile.protocol == protocol) {
            pnl_buffer_printf(out, "%s\t%s\t%s\n", name, protocol->name, about ? about->value : "");
        }
        pnl_profile_free(&profile);
    }
    return ok;
}

static bool list_protocol(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                          struct pnl_error *error)
{
    (void)error;
    pnl_buffer_printf(out, "%s\t%s\t%s\n", protocol->name, protocol->title, protocol->manual);
    return true;
}

static const struct topic {
    const char *name;
    const char *columns;
    bool (*list)(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                 struct pnl_error *error);
} topics[] = {
    {"protocols", "PROTOCOL\tPANEL\tMANUAL", list_protocol},
    {"commands", "COMMAND\tCODE\tFROM\tFIELDS\tSECTION\tEVIDENCE\tMEANING", list_commands},
    {"cases", "CASE\tSECTION\tEVIDENCE\tSAYS", list_cases},
    {"settings", "SETTING\tDEFAULT\tVALUES\tEVIDENCE\tMEANING", list_settings},
    {"rules", "RULE\tBINDS\tSECTION\tEVIDENCE\tSAYS", list_rules},
    {"records", "RECORD\tBYTES\tFIELDS\tSECTION\tMEANING", list_records},
    {"objects", "", NULL},
    {"state", "KEY\tMEANING", list_state},
    {"assets", "ASSET\tMEANING", list_assets},
    {"faults", "FAULT\tPROTOCOL\tKIND\tSHOWS\tMEANING", list_faults},
    {"profiles", "PROFILE\tPROTOCOL\tABOUT", list_profiles},
};

static void print_aligned(const char *table)
{
    int widths[MOST_COLUMNS] = {0};
    for (int pass = 0; pass < 2; pass++) {
        size_t column = 0;
        for (const char *cell = table; *cell;) {
            int length = (int)strcspn(cell, "\t\n");
            bool is_last = cell[length] == '\n';
            widths[column] = length > widths[column] ? length : widths[column];
            if (pass == 1) {
                printf("%-*.*s%s", is_last ? 0 : widths[column], length, cell,
                       is_last ? "\n" : "  ");
            }
            column = is_last ? 0 : (column + 1) % MOST_COLUMNS;
            cell += length + 1;
        }
    }
}

static const struct topic *choose_topic(const struct arguments *arguments, struct pnl_error *error)
{
    const char *fallback = arguments->values[OPTION_PROTOCOL] ? "commands" : "protocols";
    struct pnl_suggestion suggestion = {
        arguments->operand_count > 0 ? operands(arguments)[0] : fallback, NULL, 0};
    for (size_t i = 0; i < PNL_COUNT(topics) && arguments->operand_count < 2; i++) {
        if (strcasecmp(topics[i].name, suggestion.typed) == 0) {
            return &topics[i];
        }
        pnl_suggestion_offer(&suggestion, topics[i].name);
    }
    if (arguments->operand_count > 1) {
        pnl_error_set(error, "list takes one topic");
    } else {
        pnl_suggestion_error(&suggestion, "topic", "'panelcheck list --help' has them", error);
    }
    return NULL;
}

/* Prints each object as an `object` line that can be pasted into a vector. */
static int list_objects(const struct arguments *arguments, struct pnl_error *error)
{
    struct pnl_settings settings;
    struct pnl_project project = {0};
    struct pnl_buffer line = {0};
    bool ok = read_protocol_settings(arguments, &settings, error) &&
              (settings.protocol->objects ||
               PNL_FAIL(error, "%s has no objects", settings.protocol->name)) &&
              (arguments->values[OPTION_PROJECT] || PNL_FAIL(error, "give --project DIR")) &&
              read_project(arguments, &settings, &project, error);
    struct pnl_objects objects =
        ok ? settings.protocol->objects->of(&project) : (struct pnl_objects){0};
    for (size_t i = 0; i < objects.count; i++) {
        pnl_buffer_clear(&line);
        pnl_print_object(&line, settings.protocol->objects->table, &objects.list[i]);
        printf("object %s\n", pnl_buffer_text(&line));
    }
    ok = ok && (!line.failed || PNL_NO_MEMORY(error));
    pnl_buffer_free(&line);
    pnl_project_free(&project);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

static int list(const struct arguments *arguments, struct pnl_error *error)
{
    const struct pnl_protocol *chosen = NULL;
    const struct topic *topic = choose_topic(arguments, error);
    if (!topic || !choose_protocol(arguments, false, &chosen, error)) {
        return EXIT_USAGE;
    }
    if (!topic->list) {
        return list_objects(arguments, error);
    }
    struct pnl_buffer table = {0};
    bool is_for_people = isatty(STDOUT_FILENO);
    bool ok = true;
    if (is_for_people) {
        pnl_buffer_printf(&table, "%s\n", topic->columns);
    }
    for (size_t i = 0; ok && pnl_protocol_at(i); i++) {
        ok = (chosen && chosen != pnl_protocol_at(i)) ||
             topic->list(&table, pnl_protocol_at(i), error);
    }
    ok = ok && (!table.failed || PNL_NO_MEMORY(error));
    if (ok && is_for_people) {
        print_aligned(pnl_buffer_text(&table));
    } else if (ok) {
        fputs(pnl_buffer_text(&table), stdout);
    }
    if (ok && topic->list == list_assets) {
        fflush(stdout);
        point_to_test_projects(chosen);
    }
    pnl_buffer_free(&table);
    return ok ? EXIT_CLEAN : EXIT_USAGE;
}

const struct subcommand list_subcommand = {
    .name = "list",
    .summary = "Show protocols, commands, cases, settings, rules, faults and a project's objects",
    .usage =
        "[-p PROTO] "
        "[protocols|commands|cases|settings|rules|state|assets|faults|profiles|records|objects]",
    .example = "-p unicview settings",
    .takes = {TAKES(PROTOCOL), TAKES(PROJECT)},
    .run = list,
};
