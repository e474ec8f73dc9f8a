/* A target pair is a run with two targets, held as two command lines with one target each. */
#ifndef PNL_CLI_PAIR_H
#define PNL_CLI_PAIR_H

#include "cli/cli.h"

/* A zeroed struct is an empty pair. */
struct target_pair {
    struct arguments reference;
    struct arguments port;
    struct pnl_buffer reference_images;
};

size_t target_count(const struct arguments *arguments);
/* The caller frees the pair, even on failure. */
bool split_targets(const struct arguments *arguments, struct target_pair *pair,
                   struct pnl_error *error);
void free_target_pair(struct target_pair *pair);

#endif
