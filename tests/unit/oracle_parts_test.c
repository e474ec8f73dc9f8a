/* These tests check the calendar and the sparse storage that the oracles share. */
#include "tests/unit/helpers.h"

#include "oracles/calendar.h"
#include "oracles/storage.h"

#include <time.h>

START_TEST(every_day_of_the_century_agrees_with_the_c_library)
{
    const time_t year_2000 = 946684800;
    for (int64_t seconds = 0; seconds < INT64_C(36525) * PNL_DAY_SECONDS; seconds += 86399) {
        time_t moment = year_2000 + seconds;
        struct tm wanted;
        gmtime_r(&moment, &wanted);
        struct pnl_date date = pnl_date_from_seconds(seconds);
        bool agrees = date.year == wanted.tm_year - 100 && date.month == wanted.tm_mon + 1 &&
                      date.day == wanted.tm_mday && date.hour == wanted.tm_hour &&
                      date.minute == wanted.tm_min && date.second == wanted.tm_sec &&
                      pnl_weekday(seconds) == wanted.tm_wday && pnl_date_is_valid(&date) &&
                      pnl_date_to_seconds(&date) == seconds;
        ck_assert_msg(agrees, "second %ld", (long)seconds);
    }
    ck_assert_int_eq(pnl_date_from_seconds(INT64_C(36525) * PNL_DAY_SECONDS).year, 0);
}
END_TEST

START_TEST(storage_keeps_scattered_words_apart)
{
    struct pnl_storage storage = {.background = {0xFFFF, 1}};
    for (uint32_t i = 0; i < 1000; i++) {
        ck_assert(pnl_storage_set(&storage, i * 2654435761U, (struct pnl_word){(uint16_t)i, 2}));
    }
    for (uint32_t i = 0; i < 1000; i++) {
        ck_assert_uint_eq(pnl_storage_get(&storage, i * 2654435761U).value, i);
        ck_assert_uint_eq(pnl_storage_get(&storage, i * 2654435761U + 1).value, 0xFFFF);
    }
    pnl_storage_reset(&storage, (struct pnl_word){7, 1});
    ck_assert_uint_eq(pnl_storage_get(&storage, 0).value, 7);
}
END_TEST

START_TEST(storage_stops_at_its_limit)
{
    struct pnl_storage storage = {0};
    uint32_t address = 0;
    while (pnl_storage_set(&storage, address, (struct pnl_word){1, 1})) {
        address += 256;
    }
    ck_assert_uint_eq(address, PNL_STORAGE_LIMIT_WORDS);
    pnl_storage_reset(&storage, storage.background);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_day_of_the_century_agrees_with_the_c_library);
    tcase_add_test(tests, storage_keeps_scattered_words_apart);
    tcase_add_test(tests, storage_stops_at_its_limit);
}
