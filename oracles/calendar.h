/* These functions convert BCD, and convert dates in the years 2000 to 2099 to and from seconds
 * since the start of 2000. */
#ifndef PNL_ORACLES_CALENDAR_H
#define PNL_ORACLES_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

enum { PNL_DAY_SECONDS = 86400 };

struct pnl_date {
    int year; /* 0 to 99 */
    int month;
    int day;
    int hour;
    int minute;
    int second;
};

/* Returns -1 unless both digits are decimal. */
int pnl_from_bcd(uint8_t byte);
uint8_t pnl_to_bcd(int64_t value);

bool pnl_date_is_valid(const struct pnl_date *date);
int64_t pnl_date_to_seconds(const struct pnl_date *date);
/* Wraps at either end of the century. */
struct pnl_date pnl_date_from_seconds(int64_t seconds);
/* Sunday is 0. */
int pnl_weekday(int64_t seconds);

#endif
