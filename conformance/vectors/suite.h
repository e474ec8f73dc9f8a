/*
 * A suite is a list of cases, and a case is a list of steps. They are read from vector (.vec)
 * files, whose format is in docs/vectors.md.
 */
#ifndef PNL_CONFORMANCE_VECTORS_SUITE_H
#define PNL_CONFORMANCE_VECTORS_SUITE_H

#include "conformance/notation/template.h"
#include "oracles/protocol.h"
#include "oracles/raster/raster.h"

enum { PNL_VECTOR_LIMIT_MIB = 4 };

enum pnl_step_kind {
    PNL_STEP_SEND,
    PNL_STEP_EXPECT,
    PNL_STEP_GIVEN,
    PNL_STEP_SILENCE,
    PNL_STEP_WAIT,
    PNL_STEP_RESYNC,
    PNL_STEP_IGNORE,
    PNL_STEP_NEVER,
    PNL_STEP_ROUND,
    PNL_STEP_KEEP,
    PNL_STEP_UNDO,
    PNL_STEP_TOUCH,
    PNL_STEP_PRESS,
    PNL_STEP_RELEASE,
    PNL_STEP_KEY,
    PNL_STEP_POWER,
    PNL_STEP_STATE,
    PNL_STEP_KNOWN_STATE, /* `state` with no key */
    PNL_STEP_SET,
    PNL_STEP_SCREEN,
    PNL_STEP_ASK,
    PNL_STEP_TELL,
    PNL_STEP_OBJECT,

    /* Only a scenario has the steps below. */
    PNL_STEP_AWAIT,
    PNL_STEP_WITHIN,
    PNL_STEP_SHOW,
    PNL_STEP_SCREENSHOT,
    PNL_STEP_QUIT,
};

#define PNL_TAP_US (100 * PNL_MS)

enum pnl_claim_kind {
    PNL_CLAIM_ALL,  /* every pixel of the box has the colour */
    PNL_CLAIM_SOME, /* at least one pixel has it */
    PNL_CLAIM_IMAGE,
    PNL_CLAIM_AS_ORACLE, /* the whole screen matches the oracle's; `box` is unused */
};

struct pnl_claim {
    enum pnl_claim_kind kind;
    struct pnl_box box;
    uint32_t colour;
    struct pnl_image image; /* in the suite's arena */
};

struct pnl_step {
    enum pnl_step_kind kind;
    unsigned line;
    struct pnl_template *message; /* the message, or the values of a `state` or `set` line */
    int64_t time_us;              /* a wait, or the pause between pieces */
    uint32_t piece_length;        /* 0 unless the message is split */
    struct pnl_point point;
    uint8_t key;
    bool counts_events; /* for `silence all`: even an event breaks the silence */
    struct pnl_query query;
    const struct pnl_object *object;
    const struct pnl_claim *claim;
    const char *text; /* for the operator, or a screenshot's path */
};

struct pnl_need {
    size_t setting;
    uint32_t values[PNL_MAX_CHOICES];
    size_t value_count;
    const struct pnl_need *next;
};

struct pnl_case {
    const struct pnl_protocol *protocol;
    const char *id;
    const char *file;
    unsigned line;
    bool is_built_in; /* also if its file is an unchanged copy of a built-in vector */
    bool is_from_disk;
    const char *section; /* this and `says` are "" if not given */
    const char *says;
    enum pnl_evidence evidence;
    const struct pnl_need *needs;
    uint32_t assets;               /* the assets that it needs, a bit for each of the protocol's */
    struct pnl_point least_screen; /* the smallest width and height that it needs */
    unsigned control_lines;        /* the pnl_ability of each line that `needs control` names */
    bool needs_hazardous;
    bool needs_operator;
    bool needs_oracle;
    bool reframes;
    bool is_judged;
    pnl_rule_set misuses;
    const struct pnl_step *steps;
    size_t step_count;
};

/* All zero is an empty suite. */
struct pnl_suite {
    struct pnl_buffer cases;
    struct pnl_arena arena;
};

/*
 * Adds the cases in a text. `protocol` may be NULL if the text names its own. Any images that it
 * names must be built-in files.
 */
bool pnl_suite_parse(struct pnl_suite *suite, const char *name, const void *bytes, size_t length,
                     const struct pnl_protocol *protocol, struct pnl_error *error);
bool pnl_suite_add_file(struct pnl_suite *suite, const char *path,
                        const struct pnl_protocol *protocol, struct pnl_error *error);
/*
 * These two add a scenario, or one line of one, as a single case. A line that is not a step adds
 * nothing.
 */
bool pnl_suite_add_scenario(struct pnl_suite *suite, const char *path,
                            const struct pnl_protocol *protocol, struct pnl_error *error);
bool pnl_suite_add_scenario_line(struct pnl_suite *suite, const void *bytes, size_t length,
                                 const struct pnl_protocol *protocol, struct pnl_error *error);
/* Adds the built-in cases in the order of the manual's sections. A NULL protocol means all. */
bool pnl_suite_add_built_in(struct pnl_suite *suite, const struct pnl_protocol *protocol,
                            struct pnl_error *error);
bool pnl_suite_check_ids(const struct pnl_suite *suite, struct pnl_error *error);
/* Keeps the cases that match a glob. Fails if some glob matches none. */
bool pnl_suite_select(struct pnl_suite *suite, char *const *globs, size_t count,
                      struct pnl_error *error);

size_t pnl_suite_count(const struct pnl_suite *suite);
const struct pnl_case *pnl_suite_case(const struct pnl_suite *suite, size_t index);
bool pnl_is_case_id(const char *id);
bool pnl_case_has_step(const struct pnl_case *test, enum pnl_step_kind kind);
bool pnl_case_needs_touch_input(const struct pnl_case *test);
void pnl_suite_free(struct pnl_suite *suite);

#endif
