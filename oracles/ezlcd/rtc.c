/* This file implements the battery-backed clock, as a date or as seconds since 1970. */
#include "oracles/ezlcd/model.h"

#include "oracles/calendar.h"

#define EPOCH_OF_2000 INT64_C(946684800)
#define CENTURY_SECONDS (INT64_C(36525) * PNL_DAY_SECONDS)
#define SLACK_US (400 * PNL_MS)

enum { HOUR, MINUTE, SECOND, MONTH, DAY, YEAR, DATE_FIELDS };

static bool is_epoch(const struct ez_model *model)
{
    return ez_command(model) == EZ_GET_RTC_EPOCH || ez_command(model) == EZ_SET_RTC_EPOCH;
}

/* Seconds since 2000 from a request or a reply, or -1 if the clock cannot hold them. */
static int64_t seconds_in(const struct ez_model *model, const struct pnl_message *message)
{
    if (is_epoch(model)) {
        int64_t seconds = pnl_message_value(message, 0, 0) - EPOCH_OF_2000;
        return seconds >= 0 && seconds < CENTURY_SECONDS ? seconds : -1;
    }
    const uint8_t *bytes = message->bytes + 1;
    struct pnl_date date = {bytes[YEAR], bytes[MONTH],  bytes[DAY],
                            bytes[HOUR], bytes[MINUTE], bytes[SECOND]};
    return pnl_date_is_valid(&date) ? pnl_date_to_seconds(&date) : -1;
}

/* Neither setting nor reading the clock shows how far into its second it is. */
static void learn(struct ez_model *model, int64_t seconds)
{
    model->rtc = (struct pnl_clock){seconds >= 0,
                                    {seconds * PNL_SECOND, (seconds + 1) * PNL_SECOND},
                                    PNL_IS_SIMULATOR(model) ? pnl_instant(PNL_NOW(model))
                                                            : model->core.when};
    model->is_rtc_from_epoch = is_epoch(model);
}

static void send_time(struct ez_model *model)
{
    int64_t seconds = pnl_clock_now(&model->rtc, PNL_NOW(model)) / PNL_SECOND % CENTURY_SECONDS;
    struct pnl_date date = pnl_date_from_seconds(seconds);
    const int values[DATE_FIELDS] = {date.hour,  date.minute, date.second,
                                     date.month, date.day,    date.year};
    pnl_ez_succeeds(model, true, EZ_NO_RULE, "");
    if (is_epoch(model)) {
        pnl_ez_answer_value(model, 0, (uint32_t)(seconds + EPOCH_OF_2000), EZ_NO_RULE);
    }
    for (size_t i = 0; i < DATE_FIELDS && !is_epoch(model); i++) {
        pnl_ez_answer_value(model, i, (uint32_t)values[i], EZ_NO_RULE);
    }
}

static void check_time(struct ez_model *model)
{
    int64_t seconds = seconds_in(model, &model->reply.head);
    struct pnl_span bounds =
        pnl_clock_bounds(&model->rtc, model->core.when, &model->core.setup.settings, SLACK_US);
    bool can_tell = model->rtc.is_known && bounds.most_us < CENTURY_SECONDS * PNL_SECOND;
    if (can_tell && seconds >= 0 && (seconds + 1) * PNL_SECOND > bounds.least_us &&
        seconds * PNL_SECOND <= bounds.most_us) {
        return;
    }
    if (can_tell) {
        struct pnl_date due = pnl_date_from_seconds((bounds.least_us + SLACK_US) / PNL_SECOND);
        PNL_REPORT(model,
                   is_epoch(model) == model->is_rtc_from_epoch ? EZ_RTC_RUNS : EZ_RTC_CENTURY,
                   PNL_NO_OFFSET, "the clock should show about 20%02d-%02d-%02d %02d:%02d:%02d",
                   due.year, due.month, due.day, due.hour, due.minute, due.second);
    }
    learn(model, seconds);
}

void pnl_ez_use_rtc(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    if (id == EZ_GET_RTC || id == EZ_GET_RTC_EPOCH) {
        (PNL_IS_SIMULATOR(model) ? send_time : check_time)(model);
        return;
    }
    int64_t seconds = seconds_in(model, &model->request.head);
    if (seconds < 0 && model->is_in_range && !is_epoch(model)) {
        pnl_ez_fault(model, EZ_HOST_DAY, DAY, "that month has no day %u", ez_value(model, DAY));
    }
    if (pnl_ez_succeeds(model, seconds >= 0, EZ_NO_RULE, "")) {
        learn(model, seconds);
    } else if (!PNL_IS_SIMULATOR(model)) {
        model->rtc.is_known = false;
    }
}
