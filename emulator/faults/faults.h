/* The fault catalogue: realistic ways for a panel to be wrong, from corpus/PROTOCOL/faults.txt. */
#ifndef PNL_EMULATOR_FAULTS_FAULTS_H
#define PNL_EMULATOR_FAULTS_FAULTS_H

#include "oracles/panel.h"
#include "support/arena.h"

/* What it takes to see a documented rule broken. */
enum pnl_visibility {
    PNL_SHOWS_ON_WIRE,      /* what the panel sends, with no finger, project or permit */
    PNL_SHOWS_WITH_PROJECT, /* the same, once the panel holds the test project */
    PNL_SHOWS_ON_PANEL,     /* eyes, ears, a finger, a permit or other settings */
    PNL_SHOWS_AS_QUIRK,     /* nothing will do: the manual leaves the matter open */
};

struct pnl_fault_step;

struct pnl_fault {
    struct pnl_fault_hook hook; /* a panel has the fault if `fault` in its settings points here */
    const char *name;
    const char *kind;
    const char *summary;
    enum pnl_visibility visibility;
    const char *caught_by; /* a built-in case; NULL if the panel is not even found */
    uint32_t clock_percent;
    const struct pnl_fault_step *steps;
    size_t step_count;
};

struct pnl_catalogue {
    const struct pnl_fault *faults;
    size_t count;
    struct pnl_arena arena;
};

/* The built-in faults, read once and kept. NULL on an error. */
const struct pnl_catalogue *pnl_catalogue_of(const struct pnl_protocol *protocol,
                                             struct pnl_error *error);
const struct pnl_fault *pnl_fault_find(const struct pnl_protocol *protocol, const char *name,
                                       struct pnl_error *error);
const char *pnl_visibility_name(enum pnl_visibility visibility);

/* Fills an empty catalogue, whose arena the caller frees in any case. `path` is for errors. */
bool pnl_catalogue_parse(struct pnl_catalogue *catalogue, const struct pnl_protocol *protocol,
                         const char *path, const char *text, size_t length,
                         struct pnl_error *error);

#endif
