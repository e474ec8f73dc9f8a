/*
 * The capture checker judges both sides of a recording. It feeds the judge, and allows for what is
 * special about a recording: it can start and end anywhere, its times may be rough or missing, and
 * someone may have touched the screen.
 */
#ifndef PNL_CAPTURES_CHECKER_H
#define PNL_CAPTURES_CHECKER_H

#include "captures/demultiplexer.h"
#include "conformance/judge/result.h"

struct pnl_capture_check {
    struct pnl_recording *recording;
    const struct pnl_reading *reading;
    bool is_touched;     /* somebody used the screen */
    bool may_be_misread; /* other settings or directions fit the recording better */
    struct pnl_report *report;
    const struct pnl_case *cases; /* one for the host and one for the panel; each gets a result */
    void (*on_finding)(void *context, const struct pnl_result *result,
                       const struct pnl_stored_finding *finding);
    void *context;
    struct pnl_chunk_sink monitor; /* if not empty, it also gets each chunk */
};

/* False if the recording could not be read to its end. */
bool pnl_check_capture(const struct pnl_capture_check *setup);

#endif
