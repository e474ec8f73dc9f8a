/* These tests check the calendar, the sparse storage and the bit sets that oracles share. */
#include "tests/unit/helpers.h"

#include "oracles/calendar.h"
#include "oracles/storage.h"

#include <string.h>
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

START_TEST(a_bit_set_keeps_its_words_apart)
{
    static const size_t members[] = {0, 63, 64, PNL_BIT_SET_SIZE - 1};
    struct pnl_bit_set set = {0};
    ck_assert(!pnl_bits_any(set));
    for (size_t i = 0; i < PNL_COUNT(members); i++) {
        ck_assert(!pnl_bits_has(set, members[i]));
        pnl_bits_add(&set, members[i]);
    }
    for (size_t i = 0; i < PNL_COUNT(members); i++) {
        ck_assert_uint_eq(pnl_bits_next(set, i > 0 ? members[i - 1] + 1 : 0), members[i]);
    }
    ck_assert_uint_eq(pnl_bits_next(set, PNL_BIT_SET_SIZE), PNL_BIT_SET_SIZE);
    ck_assert(!pnl_bits_any(pnl_bits_and(set, pnl_bits_not(set))));
    ck_assert(!pnl_bits_any(pnl_bits_not(pnl_bits_or(set, pnl_bits_not(set)))));
}
END_TEST

enum { HIGH = 70 };

/* UnicView, with one more rule and one more setting at position HIGH of its tables. */
static const struct pnl_protocol *large_protocol(void)
{
    static struct pnl_rule rules[HIGH + 1];
    static struct pnl_setting settings[HIGH + 1 - PNL_COMMON_SETTINGS];
    static struct pnl_protocol protocol;
    protocol = *settings_with("").protocol;
    for (size_t i = 0; i < PNL_COUNT(rules); i++) {
        rules[i] = protocol.rules[i < protocol.rule_count ? i : 1];
    }
    for (size_t i = 0; i < PNL_COUNT(settings); i++) {
        settings[i] = protocol.settings[i < protocol.setting_count ? i : 0];
    }
    rules[HIGH].id = "high/rule";
    settings[HIGH - PNL_COMMON_SETTINGS] = (struct pnl_setting){.name = "high", .most = 9};
    protocol.rules = rules;
    protocol.rule_count = PNL_COUNT(rules);
    protocol.settings = settings;
    protocol.setting_count = PNL_COUNT(settings);
    return &protocol;
}

START_TEST(a_rule_or_setting_past_64_is_not_taken_for_an_earlier_one)
{
    static const char text[] = "case a\n misuse high/rule\n > read_vp vp=0 count=1\n";
    const struct pnl_protocol *protocol = large_protocol();
    struct pnl_error error = {""};
    struct pnl_settings settings;
    struct pnl_suite suite = {0};
    ck_assert_msg(pnl_suite_parse(&suite, "t.vec", text, strlen(text), protocol, &error), "%s",
                  error.text);
    ck_assert_uint_eq(pnl_bits_next(pnl_suite_case(&suite, 0)->misuses, 0), HIGH);
    pnl_settings_init(&settings, protocol);
    pnl_bits_add(&settings.accepted_rules, HIGH);
    ck_assert(pnl_rule_is_accepted(&settings, &protocol->rules[HIGH]));
    ck_assert(!pnl_rule_is_accepted(&settings, &protocol->rules[HIGH - 64]));
    ck_assert(pnl_settings_assign(&settings, "high=3", &error));
    pnl_settings_adopt(&settings, HIGH, 5);
    pnl_settings_adopt(&settings, HIGH - 64, 5);
    ck_assert_uint_eq(settings.values[HIGH], 3);
    ck_assert_uint_eq(settings.values[HIGH - 64], 5);
    pnl_suite_free(&suite);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_day_of_the_century_agrees_with_the_c_library);
    tcase_add_test(tests, storage_keeps_scattered_words_apart);
    tcase_add_test(tests, storage_stops_at_its_limit);
    tcase_add_test(tests, a_bit_set_keeps_its_words_apart);
    tcase_add_test(tests, a_rule_or_setting_past_64_is_not_taken_for_an_earlier_one);
}
