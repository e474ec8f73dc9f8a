#include "oracles/protocol.h"

#include "oracles/ezlcd/descriptor.h"
#include "oracles/mise/descriptor.h"
#include "oracles/modbus/descriptor.h"
#include "oracles/unicview/descriptor.h"
#include "oracles/vlcds/descriptor.h"
#include "support/text.h"

#include <string.h>
#include <strings.h>

static const struct pnl_protocol *const protocols[] = {
    &pnl_uv_protocol,
    &pnl_mb_slave_protocol,
    &pnl_mb_master_protocol,
    &pnl_ez_protocol,
    &pnl_mise_protocol,
    &pnl_vl_protocol,
    NULL,
};

const struct pnl_protocol *pnl_protocol_at(size_t index)
{
    return protocols[index];
}

const struct pnl_protocol *pnl_protocol_find(const char *name, struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = name};
    for (size_t i = 0; protocols[i]; i++) {
        if (strcasecmp(protocols[i]->name, name) == 0) {
            return protocols[i];
        }
        pnl_suggestion_offer(&suggestion, protocols[i]->name);
    }
    pnl_suggestion_error(&suggestion, "protocol", "'panelcheck list' has them", error);
    return NULL;
}

bool pnl_rule_is_accepted(const struct pnl_settings *settings, const struct pnl_rule *rule)
{
    for (size_t i = 0; (i = pnl_bits_next(settings->accepted_rules, i)) < PNL_BIT_SET_SIZE; i++) {
        if (rule == &settings->protocol->rules[i]) {
            return true;
        }
    }
    return false;
}

const char *pnl_section_title(const struct pnl_protocol *protocol, const char *number)
{
    const char *title = "";
    for (size_t i = 0; i < protocol->section_count; i++) {
        size_t length = strlen(protocol->sections[i].number);
        if (strncmp(number, protocol->sections[i].number, length) == 0 &&
            (number[length] == '\0' || strchr("., ", number[length]))) {
            title = protocol->sections[i].title;
        }
    }
    /* Some manuals are cited by command name, not by section number. */
    for (size_t i = 0; *title == '\0' && i < protocol->codec->command_count; i++) {
        const struct pnl_command *command = &protocol->codec->commands[i];
        title = strcmp(command->section, number) == 0 ? command->summary : title;
    }
    return title;
}

bool pnl_asset_find(const struct pnl_protocol *protocol, const char *name, size_t *index,
                    struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = name};
    for (*index = 0; *index < protocol->asset_count; ++*index) {
        if (strcasecmp(protocol->assets[*index].name, name) == 0) {
            return true;
        }
        pnl_suggestion_offer(&suggestion, protocol->assets[*index].name);
    }
    pnl_suggestion_error(&suggestion, "asset", "'panelcheck list assets' has them", error);
    return false;
}
