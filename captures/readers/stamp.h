/* This parses timestamps in the forms that logs and logic analysers write. */
#ifndef PNL_CAPTURES_READERS_STAMP_H
#define PNL_CAPTURES_READERS_STAMP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum pnl_stamp_kind {
    PNL_STAMP_NUMBER, /* a whole number with no unit, read as seconds */
    PNL_STAMP_SPAN,
    PNL_STAMP_TIME_OF_DAY, /* with no date, or a date whose day and month order is uncertain */
    PNL_STAMP_DATE,
};

struct pnl_stamp {
    enum pnl_stamp_kind kind;
    int64_t time_us;
    int64_t resolution_us;
};

/*
 * Parses "1.5", "-2e-3", "20 ms", "10:00:01,5" or "2026-01-31T10:00:01Z". Returns the length of the
 * timestamp, or 0 if there is none.
 */
size_t pnl_parse_stamp(const char *text, struct pnl_stamp *stamp);

#endif
