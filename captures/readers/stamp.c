#include "captures/readers/stamp.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define SECOND_US INT64_C(1000000)

/* Takes up to `most` digits, and returns how many there were. */
static int take_digits(const char **at, int most, int64_t *value)
{
    int count = 0;
    for (*value = 0; count < most && isdigit((unsigned char)**at); count++) {
        *value = 10 * *value + (*(*at)++ - '0');
    }
    return count;
}

/* Takes three numbers with one of the separators between them. On failure it takes nothing. */
static bool take_three(const char **cursor, const char *separators, int64_t parts[3])
{
    const char *at = *cursor;
    for (int i = 0; i < 3; i++) {
        if (take_digits(&at, 4, &parts[i]) == 0 ||
            (i < 2 && (!*at || !strchr(separators, *at++)))) {
            return false;
        }
    }
    *cursor = at;
    return true;
}

/* Takes a decimal fraction, and returns it in millionths. */
static int64_t take_fraction(const char **at, const char *points, int64_t *resolution)
{
    int64_t fraction = 0;
    *resolution = SECOND_US;
    if (!**at || !strchr(points, **at) || !isdigit((unsigned char)(*at)[1])) {
        return 0;
    }
    for (++*at; isdigit((unsigned char)**at); ++*at) {
        fraction += *resolution > 1 ? (**at - '0') * (*resolution /= 10) : 0;
    }
    return fraction;
}

static void skip_zone(const char **at)
{
    const char *zone = *at;
    if (*zone == 'Z' || *zone == 'z') {
        ++*at;
    } else if ((*zone == '+' || *zone == '-') && strspn(zone + 1, "0123456789:") >= 4) {
        *at += 1 + strspn(zone + 1, "0123456789:");
    }
}

static size_t parse_clock(const char *text, struct pnl_stamp *stamp)
{
    const char *at = text;
    int64_t date[3] = {0};
    int64_t clock[3];
    bool has_date = take_three(&at, "-/.", date) && *at && strchr("Tt _", *at);
    at = has_date ? at + 1 : text;
    if (!take_three(&at, ":", clock) || clock[1] > 59 || clock[2] > 60) {
        return 0;
    }
    /* Some terminals put a third colon before the milliseconds. */
    bool has_ms = *at == ':' && strspn(at + 1, "0123456789") == 3;
    stamp->time_us = take_fraction(&at, has_ms ? ":" : ".,", &stamp->resolution_us) +
                     ((clock[0] * 60 + clock[1]) * 60 + clock[2]) * SECOND_US;
    stamp->kind = has_date && date[0] > 1900 ? PNL_STAMP_DATE : PNL_STAMP_TIME_OF_DAY;
    if (stamp->kind == PNL_STAMP_DATE) {
        struct tm day = {
            .tm_year = (int)date[0] - 1900, .tm_mon = (int)date[1] - 1, .tm_mday = (int)date[2]};
        stamp->time_us += timegm(&day) * SECOND_US;
        skip_zone(&at);
    }
    return (size_t)(at - text);
}

/*
 * Takes a unit, and any exponent, which a spreadsheet gives small times. Returns the power of ten
 * to divide by.
 */
static int64_t take_scale(const char **at)
{
    static const struct {
        const char *name;
        int64_t places;
    } units[] = {{"s", 0}, {"ms", 3}, {"us", 6}, {"\xC2\xB5s", 6}};
    int64_t places = 0;
    if (tolower((unsigned char)**at) == 'e' && (*at)[1] == '-' &&
        isdigit((unsigned char)(*at)[2])) {
        *at += 2;
        take_digits(at, 2, &places);
    }
    const char *unit = *at + (**at == ' ');
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        size_t length = strlen(units[i].name);
        if (strncasecmp(unit, units[i].name, length) == 0 &&
            !isalnum((unsigned char)unit[length])) {
            *at = unit + length;
            return places + units[i].places;
        }
    }
    return places;
}

size_t pnl_parse_stamp(const char *text, struct pnl_stamp *stamp)
{
    size_t length = parse_clock(text, stamp);
    const char *at = text + (*text == '-' || *text == '+');
    int64_t whole = 0;
    if (length > 0 || take_digits(&at, 12, &whole) == 0) {
        return length;
    }
    const char *whole_end = at;
    stamp->time_us = whole * SECOND_US + take_fraction(&at, ".", &stamp->resolution_us);
    for (int64_t places = take_scale(&at); places > 0; places--) {
        stamp->time_us /= 10;
        stamp->resolution_us = (stamp->resolution_us + 9) / 10;
    }
    stamp->time_us = *text == '-' ? -stamp->time_us : stamp->time_us;
    stamp->kind = at == whole_end ? PNL_STAMP_NUMBER : PNL_STAMP_SPAN;
    return (size_t)(at - text);
}
