#include "oracles/calendar.h"

enum { FOUR_YEAR_DAYS = 1461, CENTURY_DAYS = 25 * FOUR_YEAR_DAYS, FIRST_WEEKDAY = 6 };

int pnl_from_bcd(uint8_t byte)
{
    return byte >> 4 > 9 || (byte & 15) > 9 ? -1 : (byte >> 4) * 10 + (byte & 15);
}

uint8_t pnl_to_bcd(int64_t value)
{
    return (uint8_t)(value / 10 % 10 * 16 + value % 10);
}

static int days_in_month(int year, int month)
{
    static const int days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return days[month - 1] + (month == 2 && year % 4 == 0);
}

static bool within(int value, int least, int most)
{
    return value >= least && value <= most;
}

bool pnl_date_is_valid(const struct pnl_date *date)
{
    return within(date->year, 0, 99) && within(date->month, 1, 12) &&
           within(date->day, 1, days_in_month(date->year, date->month)) &&
           within(date->hour, 0, 23) && within(date->minute, 0, 59) && within(date->second, 0, 59);
}

int64_t pnl_date_to_seconds(const struct pnl_date *date)
{
    int64_t days = date->year * 365 + (date->year + 3) / 4 + date->day - 1;
    for (int month = 1; month < date->month; month++) {
        days += days_in_month(date->year, month);
    }
    return ((days * 24 + date->hour) * 60 + date->minute) * 60 + date->second;
}

struct pnl_date pnl_date_from_seconds(int64_t seconds)
{
    int64_t century = (int64_t)CENTURY_DAYS * PNL_DAY_SECONDS;
    seconds = (seconds % century + century) % century;
    int days = (int)(seconds / PNL_DAY_SECONDS);
    int of_day = (int)(seconds % PNL_DAY_SECONDS);
    struct pnl_date date = {.year = days / FOUR_YEAR_DAYS * 4,
                            .month = 1,
                            .hour = of_day / 3600,
                            .minute = of_day / 60 % 60,
                            .second = of_day % 60};
    days %= FOUR_YEAR_DAYS;
    while (days >= days_in_month(date.year, date.month)) {
        days -= days_in_month(date.year, date.month);
        date.year += date.month / 12;
        date.month = date.month % 12 + 1;
    }
    date.day = days + 1;
    return date;
}

int pnl_weekday(int64_t seconds)
{
    return (int)((seconds + (int64_t)FIRST_WEEKDAY * PNL_DAY_SECONDS) / PNL_DAY_SECONDS % 7);
}
