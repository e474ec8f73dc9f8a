/* Fuzzes one target until its time or its count of commands is up. See docs/fuzzing.md. */
#ifndef PNL_FUZZ_CAMPAIGN_H
#define PNL_FUZZ_CAMPAIGN_H

#include "conformance/runner/run.h"

struct pnl_fuzz_tally {
    int64_t elapsed_us;
    uint64_t sequences;
    uint64_t commands;
    uint64_t exchanges; /* replies that the judge checked, those to fences included */
    size_t behaviours;
    size_t findings;
    uint64_t duplicates;
    uint64_t quirks;
    size_t shortest; /* the commands of the shortest finding */
    bool is_shrinking;
};

struct pnl_campaign {
    struct pnl_run_options options;
    uint32_t seed;
    uint64_t most_commands; /* 0 for no limit, like the next two */
    int64_t longest_us;
    size_t most_findings;
    const char *folder; /* NULL to write no files */
    const char *origin;

    /* Both may be NULL. The first is called before each trial; the second for each new rule that a
     * quirk breaks, with no result, and for each finding. */
    void (*progress)(void *context, const struct pnl_fuzz_tally *tally);
    void (*found)(void *context, const struct pnl_result *result, const char *text);
    void *context;

    struct pnl_fuzz_tally tally;
    struct pnl_suite findings; /* the caller frees it, after the report */
};

/* Adds a result for each finding, or else one for the whole campaign. */
void pnl_fuzz(struct pnl_campaign *campaign, struct pnl_report *report);

#endif
