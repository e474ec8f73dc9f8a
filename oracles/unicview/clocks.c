/* This file has the registers that change with time: four timers, the run time and the RTC. */
#include "oracles/unicview/model.h"

#include "oracles/calendar.h"

#define TIMER_STEP_US (4 * PNL_MS)

enum { WHOLE_RTC = 0x7F, LAST_RUN_SECOND = 10000 * 3600 - 1, MOST_CANDIDATES = 70000 };

struct pnl_clock *pnl_uv_clock_of(struct uv_model *model, const struct uv_register *row)
{
    switch (row->address) {
    case UV_RUN_TIME:
        return &model->run_time;
    case UV_RTC:
        return &model->rtc;
    case UV_TIMER_0:
        return &model->timers[0];
    case UV_TIMER_1:
    case UV_TIMER_2:
    case UV_TIMER_3:
        return &model->timers[row->address - UV_TIMER_1 + 1];
    default:
        return NULL;
    }
}

static bool is_timer(const struct uv_register *row)
{
    return row->address >= UV_TIMER_0;
}

static int64_t step_us(const struct uv_register *row)
{
    return is_timer(row) ? TIMER_STEP_US : PNL_SECOND;
}

/* Rounds down, below zero too. */
static int64_t steps_in(const struct uv_register *row, int64_t reading_us)
{
    return (reading_us - (reading_us < 0 ? step_us(row) - 1 : 0)) / step_us(row);
}

static void show_rtc(int64_t seconds, int weekday_shift, uint8_t *bytes)
{
    struct pnl_date date = pnl_date_from_seconds(seconds);
    const int parts[HMI_RTC_LENGTH] = {
        date.year, date.month,  date.day,    (pnl_weekday(seconds) + weekday_shift + 7) % 7,
        date.hour, date.minute, date.second,
    };
    for (size_t i = 0; i < HMI_RTC_LENGTH; i++) {
        bytes[i] = pnl_to_bcd(parts[i]);
    }
}

/* The run time is assumed to stop at the end of its range. */
static void show(const struct uv_model *model, const struct uv_register *row, int64_t steps,
                 uint8_t *bytes)
{
    if (is_timer(row)) {
        pnl_store(bytes, row->length, (uint32_t)pnl_earlier(pnl_later(-steps, 0), row->most));
    } else if (row->address == UV_RTC) {
        show_rtc(steps, model->weekday_shift, bytes);
    } else {
        int64_t seconds = pnl_earlier(pnl_later(steps, 0), LAST_RUN_SECOND);
        bytes[0] = pnl_to_bcd(seconds / 360000);
        bytes[1] = pnl_to_bcd(seconds / 3600);
        bytes[2] = pnl_to_bcd(seconds / 60 % 60);
        bytes[3] = pnl_to_bcd(seconds % 60);
    }
}

void pnl_uv_clock_bytes(struct uv_model *model, const struct uv_register *row, uint8_t *bytes)
{
    int64_t reading_us = pnl_clock_now(pnl_uv_clock_of(model, row), PNL_NOW(model));
    show(model, row, steps_in(row, reading_us), bytes);
}

/* The inverse of show(). False if no time looks like these bytes. */
static bool read_steps(const struct uv_register *row, const uint8_t *bytes, int64_t *steps)
{
    if (is_timer(row)) {
        *steps = -(int64_t)pnl_load(bytes, row->length);
        return true;
    }
    int parts[HMI_RTC_LENGTH] = {0};
    for (size_t i = 0; i < row->length; i++) {
        parts[i] = pnl_from_bcd(bytes[i]);
        if (parts[i] < 0) {
            return false;
        }
    }
    if (row->address == UV_RUN_TIME) {
        *steps = ((parts[0] * 100 + parts[1]) * INT64_C(60) + parts[2]) * 60 + parts[3];
        return parts[2] < 60 && parts[3] < 60;
    }
    struct pnl_date date = {parts[HMI_YEAR], parts[HMI_MONTH],  parts[HMI_DAY],
                            parts[HMI_HOUR], parts[HMI_MINUTE], parts[HMI_SECOND]};
    if (!pnl_date_is_valid(&date) || parts[HMI_WEEKDAY] > 7) {
        return false;
    }
    *steps = pnl_date_to_seconds(&date);
    return true;
}

static void anchor(struct uv_model *model, const struct uv_register *row, int64_t steps,
                   struct pnl_span at)
{
    struct pnl_span reading = {steps * step_us(row), (steps + 1) * step_us(row) - 1};
    *pnl_uv_clock_of(model, row) = (struct pnl_clock){true, reading, at};
}

static int weekday_shift(const uint8_t *bytes, int64_t seconds)
{
    return (bytes[HMI_WEEKDAY] + 7 - pnl_weekday(seconds)) % 7;
}

void pnl_uv_start_timer(struct uv_model *model, const struct uv_register *row, bool is_whole)
{
    anchor(model, row, -(int64_t)pnl_uv_get(model, row->address, row->length), uv_execution(model));
    pnl_uv_clock_of(model, row)->is_known = is_whole || PNL_IS_SIMULATOR(model);
}

/* Whether this frame carries the command and all seven bytes, the one way that 6.9 shows. */
static bool is_set_in_one_frame(const struct uv_model *model)
{
    return pnl_message_value(model->core.message, UV_ADDRESS, 0) +
               pnl_message_items(model->core.message, UV_WRITTEN) >=
           UV_RTC + HMI_RTC_LENGTH;
}

void pnl_uv_set_rtc(struct uv_model *model)
{
    const struct uv_register *row = pnl_uv_register_at(UV_RTC);
    uint8_t staged = model->rtc_staged;
    uint8_t bytes[HMI_RTC_LENGTH] = {0};
    model->rtc_staged = 0;
    if (PNL_IS_SIMULATOR(model)) {
        pnl_uv_clock_bytes(model, row, bytes);
    } else {
        model->rtc.is_known = false;
        if (staged != WHOLE_RTC) {
            return;
        }
    }
    for (size_t i = 0; i < HMI_RTC_LENGTH; i++) {
        bytes[i] = staged >> i & 1 ? model->registers[UV_RTC + i].value : bytes[i];
    }
    int64_t seconds = 0;
    if (!read_steps(row, bytes, &seconds)) {
        PNL_REPORT(model, UV_HOST_RTC_VALUE, PNL_NO_OFFSET,
                   "%02X-%02X-%02X, weekday %02X, %02X:%02X:%02X is no date and time in BCD",
                   bytes[HMI_YEAR], bytes[HMI_MONTH], bytes[HMI_DAY], bytes[HMI_WEEKDAY],
                   bytes[HMI_HOUR], bytes[HMI_MINUTE], bytes[HMI_SECOND]);
        model->registers[UV_RTC].may_be_wild = true;
        return;
    }
    anchor(model, row, seconds, uv_execution(model));
    model->weekday_shift = weekday_shift(bytes, seconds);
    if (!PNL_IS_SIMULATOR(model)) {
        model->rtc.is_known = is_set_in_one_frame(model);
        /* A panel may keep a wrong weekday, or work out the right one. */
        model->weekday_shift = model->weekday_shift == 0 ? 0 : -1;
    }
}

static bool looks_like(const struct uv_model *model, const struct uv_reading *reading,
                       int64_t steps)
{
    uint8_t bytes[HMI_RTC_LENGTH];
    show(model, reading->row, steps, bytes);
    for (size_t i = 0; i < reading->count; i++) {
        uint8_t value = reading->values[i];
        bool is_weekday = reading->row->address == UV_RTC && reading->first + i == HMI_WEEKDAY;
        /* The manual numbers seven days "0 - 7", so Sunday may be either. */
        bool fits = is_weekday ? value <= 7 && (model->weekday_shift < 0 ||
                                                value % 7 == bytes[reading->first + i])
                               : value == bytes[reading->first + i];
        if (!fits) {
            return false;
        }
    }
    return true;
}

static void report_reading(struct uv_model *model, const struct uv_reading *reading,
                           enum uv_rule rule, const char *complaint)
{
    struct pnl_buffer seen = {0};
    pnl_buffer_hex(&seen, reading->values, reading->count);
    PNL_REPORT(model, rule, uv_offset_of(model, reading->values),
               "register %02zX (%s) reads %s; %s", reading->row->address + reading->first,
               reading->row->name, pnl_buffer_text(&seen), complaint);
    pnl_buffer_free(&seen);
}

static enum uv_rule rule_of(const struct uv_register *row)
{
    return is_timer(row) ? UV_TIMER_COUNTS
                         : (row->address == UV_RTC ? UV_RTC_RUNS : UV_RUN_TIME_COUNTS);
}

/* A timer may be off by a step (6.1). The others may be set, and refreshed, a cycle late. */
static void check_against_anchor(struct uv_model *model, const struct uv_reading *reading)
{
    const struct uv_register *row = reading->row;
    struct pnl_clock *clock = pnl_uv_clock_of(model, row);
    int64_t slack_us = is_timer(row) ? 2 * TIMER_STEP_US : 2 * UV_LONGEST_CYCLE_US;
    struct pnl_span bounds =
        pnl_clock_bounds(clock, model->core.when, &model->core.setup.settings, slack_us);
    int64_t ends[2] = {steps_in(row, bounds.least_us), steps_in(row, bounds.most_us)};
    for (int64_t steps = ends[0]; steps <= ends[1]; steps++) {
        if (steps - ends[0] > MOST_CANDIDATES || looks_like(model, reading, steps)) {
            return;
        }
    }
    struct pnl_buffer complaint = {0};
    for (size_t i = 0; i < 2; i++) {
        uint8_t bytes[HMI_RTC_LENGTH];
        show(model, row, ends[i], bytes);
        pnl_buffer_printf(&complaint, i == 0 ? "by now it should be between " : " and ");
        pnl_buffer_hex(&complaint, bytes + reading->first, reading->count);
    }
    report_reading(model, reading, rule_of(row), pnl_buffer_text(&complaint));
    pnl_buffer_free(&complaint);
    clock->is_known = false;
}

static void learn_clock(struct uv_model *model, const struct uv_reading *reading)
{
    const struct uv_register *row = reading->row;
    int64_t steps = 0;
    if (reading->count < row->length) {
        return;
    }
    if (read_steps(row, reading->values, &steps)) {
        anchor(model, row, steps, model->core.when);
        if (row->address == UV_RTC) {
            model->weekday_shift = weekday_shift(reading->values, steps);
        }
    } else if (!model->registers[row->address].may_be_wild) {
        report_reading(model, reading, row->address == UV_RTC ? UV_RTC_IS_SET : rule_of(row),
                       "that is no time in BCD");
    }
}

void pnl_uv_check_clock(struct uv_model *model, const struct uv_reading *reading)
{
    /* Just after a write, the RTC's registers may show the old time or the written bytes. */
    bool is_unsettled = model->rtc_staged != 0 || !pnl_uv_has_settled(model, UV_RTC_COMMAND);
    if (reading->row->address == UV_RTC && is_unsettled) {
        return;
    }
    if (pnl_uv_clock_of(model, reading->row)->is_known) {
        check_against_anchor(model, reading);
    } else {
        learn_clock(model, reading);
    }
}
