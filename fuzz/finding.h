/* From a failing trial to a short vector on disk. */
#ifndef PNL_FUZZ_FINDING_H
#define PNL_FUZZ_FINDING_H

#include "fuzz/rig.h"

/* In moves; with a trial after it, it must still fit a case. */
enum { PNL_LONGEST_HISTORY = 2000 };

struct pnl_fuzz_finding {
    struct pnl_rig *rig;
    const char *folder;  /* NULL to write no file */
    const char *origin;  /* for the file's heading: how it was found */
    int64_t deadline_us; /* for shrinking, on the monotonic clock */

    struct pnl_sequence sequence;
    struct pnl_sequence_result result;
    bool is_confirmed;
    char id[128];
    struct pnl_buffer path;
    struct pnl_buffer text;
    struct pnl_error unsaved; /* why the file could not be written, or empty */
};

/*
 * Takes `sequence` and `result` as they were seen. Saves them at once, confirms them on a restarted
 * panel, and saves each shorter form. `history`, which may be NULL, is what the panel had before.
 */
void pnl_pursue(struct pnl_fuzz_finding *finding, const char *name,
                const struct pnl_sequence *history);
void pnl_fuzz_finding_free(struct pnl_fuzz_finding *finding);

#endif
