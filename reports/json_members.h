/*
 * These functions read typed values from untrusted JSON. The first error is kept, with its path.
 * After it, every function returns a harmless value, so a series of calls needs only one check.
 */
#ifndef PNL_REPORTS_JSON_MEMBERS_H
#define PNL_REPORTS_JSON_MEMBERS_H

#include "support/arena.h"

#include <jansson.h>

struct pnl_json_reading {
    struct pnl_arena *arena; /* holds the copies of texts */
    struct pnl_error *error;
    bool has_failed;
};

struct pnl_json_node {
    struct pnl_json_reading *reading;
    json_t *value; /* NULL if it is absent or null */
    char path[96]; /* such as "cases[3].id" */
};

void pnl_json_refuse(const struct pnl_json_node *node, const char *format, ...) PNL_PRINTF(2, 3);
struct pnl_json_node pnl_json_member(const struct pnl_json_node *object, const char *key);
struct pnl_json_node pnl_json_required(const struct pnl_json_node *object, const char *key);
struct pnl_json_node pnl_json_item(const struct pnl_json_node *array, size_t index);

/* An absent value reads as empty, 0 or false. */
size_t pnl_json_length(const struct pnl_json_node *array);
/* Returns a printable copy of the text. */
const char *pnl_json_text(struct pnl_json_node node);
/*
 * Returns hex such as "5A A5", which lasts as long as the JSON does. With `allows_wildcards`, any
 * digit may be a ?.
 */
const char *pnl_json_hex(struct pnl_json_node node, bool allows_wildcards);
int64_t pnl_json_integer(struct pnl_json_node node, int64_t least, int64_t most);
bool pnl_json_boolean(struct pnl_json_node node);
/* Returns the index of the node's text in `names`, which ends with NULL. */
size_t pnl_json_choice(struct pnl_json_node node, const char *const *names);

#endif
