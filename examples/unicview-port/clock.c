/* The timer tick, the run time and the real-time clock (6.1, 6.9). */
#include "firmware.h"

#include <string.h>

enum { YEAR, MONTH, DAY, WEEKDAY, HOUR, MINUTE, SECOND };
enum { SECOND_MS = 1000, NOT_DECIMAL = 0xFF };

static const uint32_t max_run_seconds = UINT32_C(10000) * 3600 - 1;

/* Weekdays count from Sunday as 0. Table 6.1 also allows 7, taken here as Sunday again. */
static const uint8_t lowest[RTC_SIZE] = {0, 1, 1, 0, 0, 0, 0};
static const uint8_t highest[RTC_SIZE] = {99, 12, 31, 7, 23, 59, 59};

/* In binary, from Saturday 1 January 2000. A reset leaves it running, as a battery would (3.3). */
#define FIRST_DATE 0, 1, 1, 6, 0, 0, 0
static uint8_t rtc[RTC_SIZE] = {FIRST_DATE};
static uint32_t rtc_spare_ms;

static struct {
    uint32_t timer_spare_ms;
    uint32_t run_spare_ms;
    uint32_t run_seconds;
    uint8_t staged[RTC_SIZE];
    bool is_staged[RTC_SIZE];
} since_reset;

static uint8_t to_bcd(uint32_t value)
{
    return (uint8_t)(value / 10 * 16 + value % 10);
}

static uint8_t from_bcd(uint8_t bcd)
{
    return (uint8_t)(bcd % 16 > 9 ? NOT_DECIMAL : bcd / 16 * 10 + bcd % 16);
}

/* From 2000 to 2099 every fourth year is a leap year. */
static uint8_t days_in_month(const uint8_t date[RTC_SIZE])
{
    static const uint8_t days[] = {31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    return date[MONTH] == 2 && date[YEAR] % 4 == 0 ? 29 : days[date[MONTH] - 1];
}

/* Returns whether the field rolled over. */
static bool increment(size_t field)
{
    bool rolls_over = rtc[field] >= (field == DAY ? days_in_month(rtc) : highest[field]);
    rtc[field] = rolls_over ? lowest[field] : (uint8_t)(rtc[field] + 1);
    return rolls_over;
}

static void tick_rtc(void)
{
    if (increment(SECOND) && increment(MINUTE) && increment(HOUR)) {
        rtc[WEEKDAY] = (uint8_t)((rtc[WEEKDAY] + 1) % 7);
        if (increment(DAY) && increment(MONTH)) {
            increment(YEAR);
        }
    }
}

/* Carries the leftover in *spare_ms, so that many short steps add up like one long one. */
static uint32_t whole_periods(uint32_t *spare_ms, uint32_t elapsed_ms, uint32_t period_ms)
{
    uint32_t leftover_ms = *spare_ms + elapsed_ms % period_ms;
    *spare_ms = leftover_ms % period_ms;
    return elapsed_ms / period_ms + leftover_ms / period_ms;
}

void clock_advance(uint32_t elapsed_ms)
{
    registers_count_down(whole_periods(&since_reset.timer_spare_ms, elapsed_ms, TIMER_TICK_MS));
    since_reset.run_seconds += whole_periods(&since_reset.run_spare_ms, elapsed_ms, SECOND_MS);
    if (since_reset.run_seconds > max_run_seconds) {
        since_reset.run_seconds = max_run_seconds;
    }
    for (uint32_t left = whole_periods(&rtc_spare_ms, elapsed_ms, SECOND_MS); left > 0; left--) {
        tick_rtc();
    }
}

void clock_reset(void)
{
    memset(&since_reset, 0, sizeof since_reset);
}

void clock_erase(void)
{
    memcpy(rtc, (const uint8_t[RTC_SIZE]){FIRST_DATE}, sizeof rtc);
    rtc_spare_ms = 0;
}

void clock_get_run_time(uint8_t bcd[RUN_TIME_SIZE])
{
    uint32_t hours = since_reset.run_seconds / 3600;
    bcd[0] = to_bcd(hours / 100);
    bcd[1] = to_bcd(hours % 100);
    bcd[2] = to_bcd(since_reset.run_seconds / 60 % 60);
    bcd[3] = to_bcd(since_reset.run_seconds % 60);
}

void clock_get_rtc(uint8_t bcd[RTC_SIZE])
{
    for (size_t field = 0; field < RTC_SIZE; field++) {
        bcd[field] = to_bcd(rtc[field]);
    }
}

void clock_stage_rtc(size_t field, uint8_t bcd)
{
    since_reset.staged[field] = from_bcd(bcd);
    since_reset.is_staged[field] = true;
}

/* Fields that were not written keep their value. An impossible date or time changes nothing. */
void clock_commit_rtc(void)
{
    uint8_t wanted[RTC_SIZE];
    bool in_range = true;
    for (size_t field = 0; field < RTC_SIZE; field++) {
        wanted[field] = since_reset.is_staged[field] ? since_reset.staged[field] : rtc[field];
        since_reset.is_staged[field] = false;
        in_range = in_range && wanted[field] >= lowest[field] && wanted[field] <= highest[field];
    }
    if (in_range && wanted[DAY] <= days_in_month(wanted)) {
        memcpy(rtc, wanted, sizeof rtc);
        rtc_spare_ms = 0;
    }
}
