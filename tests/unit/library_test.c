/* These tests check the parts of the public library that examples/host-driver does not use. */
#include "tests/unit/helpers.h"

#include <panelcheck/panelcheck.h>
#include <stdio.h>
#include <string.h>

#define OPTIONS(...) ((const char *[]){__VA_ARGS__, NULL})
#define SEND(sim, ...)                                                                             \
    pnl_sim_write(sim, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void assert_refused(pnl_status status, pnl_status expected, const char *cause)
{
    ck_assert_int_eq(status, expected);
    ck_assert_msg(strstr(pnl_last_error(), cause), "%s", pnl_last_error());
}

static const struct {
    const char *protocol;
    const char *option;
    const char *cause;
} bad_panels[] = {
    {"unicveiw", NULL, "did you mean 'unicview'"},
    {NULL, NULL, "name a protocol"},
    {"mise", "crc=both", "unknown setting 'crc'"},
    {"mise", "profile=miniad", "is for unicview"},
    {"ezlcd", "project=no such folder", "no such folder"},
    {MASTER, NULL, "needs project=DIR"},
};

#if PNL_VERSION_MAJOR == 0 && PNL_VERSION_MINOR < 2
#error "the version macros must work in #if, and exist from 0.2.0 on"
#endif

/* pnl_version() returns CMake's project version, which the package and the program also show. */
START_TEST(the_header_and_the_build_have_one_version)
{
    char numbers[40];
    snprintf(numbers, sizeof numbers, "%d.%d.%d", PNL_VERSION_MAJOR, PNL_VERSION_MINOR,
             PNL_VERSION_PATCH);
    ck_assert_str_eq(PNL_VERSION_STRING, numbers);
    ck_assert_str_eq(pnl_version(), numbers);
}
END_TEST

START_TEST(a_panel_that_cannot_be_made_says_why)
{
    ck_assert_ptr_null(pnl_sim_create(bad_panels[_i].protocol, OPTIONS(bad_panels[_i].option)));
    ck_assert_msg(strstr(pnl_last_error(), bad_panels[_i].cause), "%s", pnl_last_error());
}
END_TEST

START_TEST(bad_arguments_change_nothing)
{
    pnl_sim *sim = pnl_sim_create("unicview", NULL);
    uint32_t values[2] = {1, 0x10000};
    const char *text = NULL;
    size_t count = 0;
    assert_refused(pnl_sim_set(sim, "vp[1]", values, 2), PNL_ERROR_ARGUMENT, "up to 65535");
    assert_refused(pnl_sim_get(sim, "pictur", values, 1, NULL), PNL_ERROR_ARGUMENT,
                   "did you mean 'picture'");
    assert_refused(pnl_sim_get_text(sim, "picture", &text), PNL_ERROR_ARGUMENT, "no text");
    assert_refused(pnl_sim_get_text(sim, "text[5]", &text), PNL_ERROR_ABSENT, "nothing for");
    assert_refused(pnl_sim_press(sim, pnl_sim_width(sim), 0), PNL_ERROR_ARGUMENT, "outside");
    assert_refused(pnl_sim_key(sim, 0), PNL_ERROR_ARGUMENT, "no key");
    assert_refused(pnl_sim_add_object(sim, "slider"), PNL_ERROR_ARGUMENT, "unknown object");
    assert_refused(pnl_sim_i2c_write(sim, 0x77, NULL, 0), PNL_ERROR_ARGUMENT, "does not use I2C");
    assert_refused(pnl_sim_advance(sim, UINT64_MAX), PNL_ERROR_ARGUMENT, "a day");
    assert_refused(pnl_sim_save_png(sim, "no such folder/x.png"), PNL_ERROR_FILE, "cannot write");
    ck_assert_int_eq(pnl_sim_get(sim, "VP[0x1]", values, 2, &count), PNL_OK);
    ck_assert(count == 2 && values[0] == 0 && values[1] == 0 && pnl_sim_now_us(sim) == 0);
    ck_assert_ptr_null(pnl_sim_finding_rule(sim, 0));
    pnl_sim_destroy(sim);
}
END_TEST

START_TEST(a_profile_is_followed_and_a_setting_outranks_it)
{
    uint8_t reply[16];
    pnl_sim *sim = pnl_sim_create(NULL, OPTIONS("header=AABB", "profile=dgus2"));
    SEND(sim, 0xAA, 0xBB, 0x05, 0x82, 0x00, 0x10, 0x04, 0xD2);
    ck_assert_uint_eq(pnl_sim_read(sim, reply, sizeof reply), 6);
    ck_assert_mem_eq(reply, "\xAA\xBB\x03\x82OK", 6);
    pnl_sim_destroy(sim);
}
END_TEST

START_TEST(noise_and_half_a_frame_are_found)
{
    pnl_sim *sim = pnl_sim_create("unicview", NULL);
    SEND(sim, 0x01, 0x02);
    ck_assert_uint_eq(pnl_sim_finding_count(sim), 0);
    pnl_sim_advance(sim, 100000);
    ck_assert_uint_eq(pnl_sim_finding_count(sim), 1);
    SEND(sim, 0x5A, 0xA5, 0x05, 0x82);
    pnl_sim_finish(sim);
    ck_assert_uint_eq(pnl_sim_finding_count(sim), 2);
    pnl_sim_destroy(sim);
}
END_TEST

START_TEST(a_reply_that_takes_time_comes_once_that_has_passed)
{
    uint8_t reply[16];
    pnl_sim *sim = pnl_sim_create("mise", OPTIONS("frame_us=5000"));
    SEND(sim, 0xAA, 0x5F, 0xCC, 0x33, 0xC3, 0x3C, 0xAA, 0x00, 0xCC, 0x33, 0xC3, 0x3C);
    ck_assert_uint_eq(pnl_sim_read(sim, reply, sizeof reply), 0);
    pnl_sim_advance(sim, 20000);
    ck_assert_uint_eq(pnl_sim_read(sim, reply, sizeof reply), 2);
    ck_assert_int_eq(pnl_sim_key(sim, 3), PNL_OK);
    ck_assert_uint_eq(pnl_sim_read(sim, reply, sizeof reply), 7);
    ck_assert_mem_eq(reply, "\xAA\x71\x03", 3);
    pnl_sim_destroy(sim);
}
END_TEST

START_TEST(a_panel_on_i2c_is_read_after_int)
{
    uint8_t reply[6];
    pnl_sim *sim = pnl_sim_create("vlcds", OPTIONS("start_page=3"));
    assert_refused(SEND(sim, 0x71), PNL_ERROR_ARGUMENT, "is on I2C");
    assert_refused(pnl_sim_i2c_write(sim, 0x3C, (uint8_t[]){0x71}, 1), PNL_ERROR_ABSENT,
                   "address 3C");
    ck_assert(!pnl_sim_int_is_low(sim));
    ck_assert_int_eq(pnl_sim_i2c_write(sim, 0x77, (uint8_t[]){0x71}, 1), PNL_OK);
    ck_assert(pnl_sim_int_is_low(sim));
    ck_assert_int_eq(pnl_sim_i2c_read(sim, 0x77, reply, sizeof reply), PNL_OK);
    ck_assert_mem_eq(reply, "\x71\xFF\x03\x6F\xFF\xFF", 6);
    ck_assert(!pnl_sim_int_is_low(sim));
    pnl_sim_destroy(sim);
}
END_TEST

START_TEST(a_modbus_master_goes_on_asking_through_a_long_wait)
{
    uint8_t requests[4096];
    pnl_sim *sim =
        pnl_sim_create(MASTER, OPTIONS("project=" PNL_SOURCE "/corpus/" MASTER "/project"));
    ck_assert_msg(sim, "%s", pnl_last_error());
    pnl_sim_advance(sim, 10000000);
    ck_assert_uint_gt(pnl_sim_read(sim, requests, sizeof requests), 80);
    pnl_sim_destroy(sim);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_header_and_the_build_have_one_version);
    ADD_TABLE_TEST(tests, a_panel_that_cannot_be_made_says_why, bad_panels);
    tcase_add_test(tests, bad_arguments_change_nothing);
    tcase_add_test(tests, a_profile_is_followed_and_a_setting_outranks_it);
    tcase_add_test(tests, noise_and_half_a_frame_are_found);
    tcase_add_test(tests, a_reply_that_takes_time_comes_once_that_has_passed);
    tcase_add_test(tests, a_panel_on_i2c_is_read_after_int);
    tcase_add_test(tests, a_modbus_master_goes_on_asking_through_a_long_wait);
}
