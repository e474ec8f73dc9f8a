/* A run with two targets, as two command lines with one each. */
#ifndef PNL_CLI_PAIR_H
#define PNL_CLI_PAIR_H

#include "cli/cli.h"

/* All zero is empty. */
struct target_pair {
    struct arguments reference;
    struct arguments port;
    struct pnl_buffer reference_images;
};

size_t target_count(const struct arguments *arguments);
/* The caller frees the pair in any case. */
bool split_targets(const struct arguments *arguments, struct target_pair *pair,
                   struct pnl_error *error);
void free_target_pair(struct target_pair *pair);

#endif
