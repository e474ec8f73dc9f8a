#include "conformance/notation/query.h"

#include "support/text.h"

static bool find_key(const struct pnl_protocol *protocol, const char *name, size_t *index,
                     struct pnl_error *error)
{
    struct pnl_suggestion suggestion = {.typed = name};
    for (*index = 0; *index < protocol->state_key_count; ++*index) {
        if (strcmp(protocol->state_keys[*index].name, name) == 0) {
            return true;
        }
        pnl_suggestion_offer(&suggestion, protocol->state_keys[*index].name);
    }
    pnl_suggestion_error(&suggestion, "state", "'panelcheck list state' has them", error);
    return false;
}

/* `text` is what follows the opening bracket, or NULL. */
static bool read_index(const struct pnl_state_key *key, char *text, uint32_t *index,
                       struct pnl_error *error)
{
    if (key->last_index == 0) {
        return !text || PNL_FAIL(error, "%s takes no index", key->name);
    }
    char *number = text ? strsep(&text, "]") : NULL;
    return (text && *pnl_trim(text) == '\0' && pnl_parse_number(pnl_trim(number), index) &&
            *index <= key->last_index) ||
           PNL_FAIL(error, "write %s[N], with N up to 0x%X", key->name, key->last_index);
}

bool pnl_parse_query(const struct pnl_protocol *protocol, char *text, struct pnl_query *query,
                     struct pnl_error *error)
{
    pnl_lowercase(text);
    return find_key(protocol, pnl_trim(strsep(&text, "[")), &query->key, error) &&
           read_index(&protocol->state_keys[query->key], text, &query->index, error);
}
