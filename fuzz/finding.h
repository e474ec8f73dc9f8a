/* A fuzz finding is a failing sequence that is confirmed, shrunk and saved as a vector. */
#ifndef PNL_FUZZ_FINDING_H
#define PNL_FUZZ_FINDING_H

#include "fuzz/rig.h"

/*
 * The most earlier steps that are replayed. With a sequence after them, they must still fit a case.
 */
enum { PNL_LONGEST_HISTORY = 2000 };

struct pnl_fuzz_finding {
    struct pnl_rig *rig;
    const char *folder;  /* NULL to write no file */
    const char *origin;  /* how it was found, for the file's first line */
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
 * The caller fills in `sequence` and `result`. This saves them at once, confirms them on a
 * restarted panel, and saves each shorter form. `history` holds the steps that the panel got
 * before, and may be NULL.
 */
void pnl_pursue(struct pnl_fuzz_finding *finding, const char *name,
                const struct pnl_sequence *history);
/* Only saves `sequence`, for when the target cannot be run again. The caller fills in `result`. */
void pnl_save_unshrunk(struct pnl_fuzz_finding *finding, const char *name,
                       const struct pnl_sequence *sequence);
void pnl_fuzz_finding_free(struct pnl_fuzz_finding *finding);

#endif
