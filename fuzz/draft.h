/*
 * A draft holds a command as field values, which are easy to change. Its count and size fields are
 * filled in when it becomes a step.
 */
#ifndef PNL_FUZZ_DRAFT_H
#define PNL_FUZZ_DRAFT_H

#include "fuzz/sequence.h"

struct pnl_draft {
    const struct pnl_command *command;
    uint32_t values[PNL_MAX_FIELDS];
    size_t item_count; /* of its list or string */
    uint32_t items[PNL_MAX_STEP_BYTES];
};

/* `step` must be a PNL_FUZZ_COMMAND. */
void pnl_draft_of(struct pnl_draft *draft, const struct pnl_fuzz_step *step,
                  const struct pnl_codec *codec);
/* Returns false if the draft breaks the command table, or is too long for a step. */
bool pnl_draft_finish(const struct pnl_draft *draft, const struct pnl_codec *codec,
                      struct pnl_fuzz_step *step);
size_t pnl_most_items(const struct pnl_command *command);
/* Whether the fuzzer may choose the value. It may not for a count, a fixed key or a list. */
bool pnl_field_is_free(const struct pnl_field *field);
/* The index of the field with this name, or PNL_MAX_FIELDS. */
size_t pnl_field_named(const struct pnl_command *command, const char *name);

#endif
