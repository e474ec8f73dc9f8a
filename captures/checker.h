/*
 * Judges both sides of a recording. It stands between that and the judge, and allows for what only
 * a recording has: a start and an end anywhere, rough times or none, and hands on the screen.
 */
#ifndef PNL_CAPTURES_CHECKER_H
#define PNL_CAPTURES_CHECKER_H

#include "captures/demultiplexer.h"
#include "conformance/judge/result.h"

struct pnl_capture_check {
    struct pnl_recording *recording;
    const struct pnl_reading *reading;
    bool is_touched;     /* somebody used the screen */
    bool may_be_misread; /* another reading suits it better */
    struct pnl_report *report;
    const struct pnl_case *cases; /* by side; each gets a result */
    void (*on_finding)(void *context, const struct pnl_result *result,
                       const struct pnl_stored_finding *finding);
    void *context;
    struct pnl_chunk_sink monitor; /* may be empty; gets each chunk too */
};

/* False if the recording could not be read to its end. */
bool pnl_check_capture(const struct pnl_capture_check *setup);

#endif
