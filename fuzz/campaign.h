/*
 * A campaign fuzzes one target until it reaches its limit of time, commands or findings. See
 * docs/fuzzing.md.
 */
#ifndef PNL_FUZZ_CAMPAIGN_H
#define PNL_FUZZ_CAMPAIGN_H

#include "conformance/runner/run.h"

struct pnl_fuzz_tally {
    int64_t elapsed_us;
    uint64_t sequences;
    uint64_t commands;
    uint64_t exchanges; /* replies that the judge checked, including those to fences */
    uint64_t touches;   /* and keys */
    uint64_t screens;   /* comparisons of the screen through a control */
    size_t behaviours;
    size_t findings;
    uint64_t duplicates;
    uint64_t quirks;
    size_t shortest; /* the number of commands in the shortest finding */
    bool is_shrinking;
};

struct pnl_campaign {
    struct pnl_run_options options;
    uint32_t seed;
    uint64_t most_commands; /* this and the next two are 0 for no limit */
    int64_t longest_us;
    size_t most_findings;
    const char *folder; /* NULL to write no files */
    const char *origin;

    /*
     * Either may be NULL. `progress` is called before each sequence. `found` is called for each
     * finding, and with a NULL result for the first quirk of each rule.
     */
    void (*progress)(void *context, const struct pnl_fuzz_tally *tally);
    void (*found)(void *context, const struct pnl_result *result, const char *text);
    /* May be NULL too. It is told, at the start, what of the control will not be used. */
    void (*note)(void *context, const char *text);
    void *context;

    struct pnl_fuzz_tally tally;
    struct pnl_suite findings; /* the caller frees it, after the report */
};

/*
 * Runs the campaign. Adds a result to `report` for each finding, or a single result if there is
 * none.
 */
void pnl_fuzz(struct pnl_campaign *campaign, struct pnl_report *report);

#endif
