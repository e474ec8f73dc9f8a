/* Finds out what a panel does where its manual is silent. The manual is docs/probing.md. */
#ifndef PNL_CHARACTERISE_PROBE_PROBE_H
#define PNL_CHARACTERISE_PROBE_PROBE_H

#include "conformance/runner/run.h"

/* Any of the functions may be NULL. */
struct pnl_probe_observer {
    /* `total` is 0 while it looks for the panel. */
    void (*starting)(void *context, const char *what, size_t done, size_t total);
    void (*answered)(void *context, const struct pnl_profile_entry *entry);
    /* Something that was changed, and could not be put back. */
    void (*warned)(void *context, const char *text);
    void *context;
};

enum { PNL_MOST_REPEATS = 100 };

struct pnl_probe {
    struct pnl_run_options options;
    uint32_t repeats;
    bool is_thorough; /* it may leave the traces that a run does */
    struct pnl_probe_observer observer;

    bool has_found_panel;
    bool was_interrupted;
    size_t cases_tried;
};

/* Adds to `profile`. False if it had to stop; the profile then has what was found so far. */
bool pnl_probe(struct pnl_probe *probe, struct pnl_profile *profile, struct pnl_error *error);

#endif
