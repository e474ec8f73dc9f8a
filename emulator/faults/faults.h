/*
 * A fault is a realistic bug that can be injected into a simulated panel. Each protocol has a
 * catalogue of them in corpus/PROTOCOL/faults.txt.
 */
#ifndef PNL_EMULATOR_FAULTS_FAULTS_H
#define PNL_EMULATOR_FAULTS_FAULTS_H

#include "oracles/panel.h"
#include "support/arena.h"

/* What a test needs in order to see the fault break a documented rule. */
enum pnl_visibility {
    PNL_SHOWS_ON_WIRE,      /* only the panel's bytes: no touch input, project or permit */
    PNL_SHOWS_WITH_PROJECT, /* the same, once the panel holds the test project */
    PNL_SHOWS_ON_PANEL, /* a look at the screen, sound, touch input, a permit or other settings */
    PNL_SHOWS_AS_QUIRK, /* it breaks none, because the manual leaves the matter open */
};

struct pnl_fault_step;

struct pnl_fault {
    struct pnl_fault_hook hook; /* a panel has the fault if `fault` in its settings points here */
    const char *name;
    const char *kind;
    const char *summary;
    enum pnl_visibility visibility;
    /* A built-in case that catches it; NULL if the panel is not even found. */
    const char *caught_by;
    uint32_t clock_percent;
    const struct pnl_fault_step *steps;
    size_t step_count;
};

struct pnl_catalogue {
    const struct pnl_fault *faults;
    size_t count;
    struct pnl_arena arena;
};

/* Returns the built-in faults, which are read once and cached, or NULL on an error. */
const struct pnl_catalogue *pnl_catalogue_of(const struct pnl_protocol *protocol,
                                             struct pnl_error *error);
const struct pnl_fault *pnl_fault_find(const struct pnl_protocol *protocol, const char *name,
                                       struct pnl_error *error);
const char *pnl_visibility_name(enum pnl_visibility visibility);

/*
 * Fills an empty catalogue. The caller frees its arena, even after a failure. `path` is used only
 * in error messages.
 */
bool pnl_catalogue_parse(struct pnl_catalogue *catalogue, const struct pnl_protocol *protocol,
                         const char *path, const char *text, size_t length,
                         struct pnl_error *error);

#endif
