/*
 * Typed access to JSON that nobody has vouched for. After the first mistake, which is kept with its
 * place, every function gives something harmless, so that a series of them needs one check.
 */
#ifndef PNL_REPORTS_JSON_MEMBERS_H
#define PNL_REPORTS_JSON_MEMBERS_H

#include "support/arena.h"

#include <jansson.h>

struct pnl_json_reading {
    struct pnl_arena *arena; /* for texts */
    struct pnl_error *error;
    bool has_failed;
};

struct pnl_json_node {
    struct pnl_json_reading *reading;
    json_t *value; /* NULL if it is absent or null */
    char path[96]; /* "cases[3].id" */
};

void pnl_json_refuse(const struct pnl_json_node *node, const char *format, ...) PNL_PRINTF(2, 3);
struct pnl_json_node pnl_json_member(const struct pnl_json_node *object, const char *key);
struct pnl_json_node pnl_json_required(const struct pnl_json_node *object, const char *key);
struct pnl_json_node pnl_json_item(const struct pnl_json_node *array, size_t index);

/* What is absent reads as empty, 0 or false. */
size_t pnl_json_length(const struct pnl_json_node *array);
/* A printable copy. */
const char *pnl_json_text(struct pnl_json_node node);
/* "5A A5"; with `allows_wildcards`, any digit may be a ?. It lasts as long as the JSON does. */
const char *pnl_json_hex(struct pnl_json_node node, bool allows_wildcards);
int64_t pnl_json_integer(struct pnl_json_node node, int64_t least, int64_t most);
bool pnl_json_boolean(struct pnl_json_node node);
/* The position of its text among `names`, which end in NULL. */
size_t pnl_json_choice(struct pnl_json_node node, const char *const *names);

#endif
