/*
 * A probe measures what a panel does where its manual is silent, and fills a profile.
 * docs/probing.md describes it.
 */
#ifndef PNL_CHARACTERISE_PROBE_PROBE_H
#define PNL_CHARACTERISE_PROBE_PROBE_H

#include "conformance/runner/run.h"

/* Any of the functions may be NULL. */
struct pnl_probe_observer {
    /* `total` is 0 while the probe is still looking for the panel. */
    void (*starting)(void *context, const char *what, size_t done, size_t total);
    void (*answered)(void *context, const struct pnl_profile_entry *entry);
    /* Reports something that the probe changed on the panel and could not restore. */
    void (*warned)(void *context, const char *text);
    void *context;
};

enum { PNL_MOST_REPEATS = 100 };

struct pnl_probe {
    struct pnl_run_options options;
    uint32_t repeats;
    bool is_thorough; /* it may leave the panel changed, as a run does */
    struct pnl_probe_observer observer;

    bool has_found_panel;
    bool was_interrupted;
    struct pnl_error no_test_project; /* empty unless the panel lacks it, despite --have */
    size_t cases_tried;
};

/*
 * Adds to `profile`. Returns false if it had to stop; the profile then has what was found so far.
 */
bool pnl_probe(struct pnl_probe *probe, struct pnl_profile *profile, struct pnl_error *error);

#endif
