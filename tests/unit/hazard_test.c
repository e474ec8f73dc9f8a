/* These tests check that the hazard guards recognise the bytes that could harm a real panel. */
#include "tests/unit/helpers.h"

#include <string.h>

static const struct {
    const char *hazard; /* part of the reason, or NULL */
    const char *settings;
    const char *bytes;
} streams[] = {
    {"configuration", "", "5AA5 0380 1D 5A"},
    {"configuration", "", "5AA5 1080 10 00*13 5A"},
    {"configuration", "header=AABB", "AABB 0380 1D 5A"},
    {"configuration", "crc=both", "5AA5 0380 1D 5A"},
    {"configuration", "crc=both", "write_reg reg=0x1D values=0x5A"},
    {"clock", "", "5AA5 0A80 1F 5A 12 10 25 04 12 00 01"},
    {"calibration", "", "5AA5 0380 EA 5A"},
    {"calibration", "", "5AA5 0480 EA 5A"},
    {"flash", "", "5AA5 0C8040 5A50 40 000230 0230 0030"},
    {"flash", "", "5AA5 0380 40 5A"},
    {"flash", "", "5AA5 0C80 40 5A"},
    {"flash", "", "5AA5 0480 40 5A 00"},
    {"flash", "crc=requests", "write_reg reg=0x40 values=0x5A"},
    {"database", "", "5AA5 0C8056 5A50 00000000 0230 0030"},
    {"file transfer", "", "5AA5 0385 0000"},
    {"undocumented", "", "5AA5 0386 0000"},
    {"link settings", "", "5AA5 0380 1D A5"},
    {"flash", "", "5AA5 0480 40 5AA0 5AA5 0380 41 50"},
    /* A hazard may be inside data, follow noise, be reached by address wrap-around, or be completed
     * by the next frame's header. */
    {"configuration", "", "write_vp vp=0 words=0x5AA5,0x0380,0x1D5A"},
    {"configuration", "", "5A 5A 00 5A 5AA5 0380 1D 5A"},
    {"configuration", "", "5AA5 2180 FF 00*30 5A"},
    {"configuration", "", "5AA5 0380 1D 5AA5 0381 0001"},
    {"configuration", "", "11*700 5AA5 0380 1D 5A"},

    {NULL, "", "5AA5 0C8040 5AA0 40 000230 0230 0030"},
    {NULL, "", "5AA5 0C8056 5AA0 00000000 0230 0030"},
    {NULL, "", "5AA5 0380 13 11 5AA5 0380 1D 00"},
    {NULL, "", "5AA5 0380 1C 5A 5AA5 0381 1D 5A"},
    {NULL, "", "5AA5 0480 EE 5AA5"},
    {NULL, "", "write_vp vp=0x1D words=0x5A5A,0x5AA5,0x0386"},
    {NULL, "header=AABB", "5AA5 0380 1D 5A"},

    {"does not start with", "ezlcd", "76 01 \"config.txt\" 00"},
    {"does not start with", "ezlcd", "7D \"pnlchk/../a\" 00"},
    {"does not start with", "ezlcd", "7D \"pnl\""},
    {"writes to an id", "ezlcd", "77 01 01000000 00"},
    {"writes to an id", "ezlcd", "73 71 07 \"a\" 00 77 02 01000000 00"},
    {"writes to an id", "ezlcd", "71 01 \"pnlchk\" 00 77 01 01000000 00"},
    {"clock", "ezlcd", "C7 00"},
    {"pin", "ezlcd", "BA 01 02"},
    {"calibration", "ezlcd", "85 0000 00 EF"},
    {"calibration", "ezlcd mode=extended", "FA 85 0000 0000 EF"},
    {"undocumented", "ezlcd", "01"},
    {"may lack", "ezlcd", "7A 01"},
    {"erase", "ezlcd", "4F \"FAT16\""},
    {"out of step", "ezlcd", "24 00 31 00 7F A5"},
    {NULL, "ezlcd", "31 7F7F7F A5 0001 0001"},
    {NULL, "ezlcd", "FB 85 0000 00EF 00 00"},
    {NULL, "ezlcd", "76 00 \"a:/PNLCHK1.dat\" 00 77 01 02000000 7D EF 73 7D \"pnlchk1.dat\" 00"},
    {NULL, "ezlcd", "71 01 \"config.txt\" 00 75 01 10000000 44"},

    {"baud", "mise", "AA E0"},
    {"baud", "mise", "AA 54 0000 0000 AA E0 55 AA 5A A5 00 00 00 CC33C33C"},
    {"calibration", "mise", "calibrate"},
    {"undocumented", "mise", "AA 00 CC33C33C AA 01"},
    {NULL, "mise", "AA 40 AA01 AAE0 CC33C33C AA E4 669969FF CC33C33C"},

    {"calibration", "vlcds", "50 50"},
    {"undocumented", "vlcds", "01"},
    {NULL, "vlcds", "42 50"},

    {"configuration", SLAVE, "write_reg reg=0x1C values=0,0x5A"},
    {"damaged", SLAVE, "00 5A0F 001D 0000 01 5A 0000"},
    {"flash", SLAVE, "write_reg reg=0x40 values=0x5A"},
    {"damaged", SLAVE, "5A0F 0003 0000 00 1234"},
    {"damaged", SLAVE, "5A0F 001D 0000 01"},
    {"another device", SLAVE, "write_vp id=1 vp=0 words=1"},
    {"another device", SLAVE, "write_vp id=0 vp=0 words=1"},
    {"undocumented", SLAVE " id=01", "0106 0001 0003 980B"},
    {NULL, SLAVE, "read_vp id=1 vp=0 count=1"},
    {NULL, SLAVE, "write_reg reg=0x40 values=0x5A,0xA0"},
    {NULL, SLAVE, "write_vp vp=0x1D words=0x5A0F,0x001D,0,0x015A"},
};

START_TEST(hazards_are_told_from_the_bytes)
{
    struct pnl_settings settings = settings_with(streams[_i].settings);
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    struct pnl_buffer bytes = bytes_under(&settings, PNL_HOST, streams[_i].bytes);
    struct pnl_guard guard = {0};
    const char *hazard =
        settings.protocol->hazard(&guard, &link_settings, 0, bytes.data, bytes.length).text;
    if (streams[_i].hazard) {
        ck_assert_msg(hazard && strstr(hazard, streams[_i].hazard), "got %s",
                      hazard ? hazard : "none");
        guard = (struct pnl_guard){0};
        hazard = NULL;
        for (size_t i = 0; i < bytes.length && !hazard; i++) {
            hazard =
                settings.protocol->hazard(&guard, &link_settings, 0, (uint8_t *)bytes.data + i, 1)
                    .text;
        }
        ck_assert_msg(hazard != NULL, "it passes a byte at a time");
    } else {
        ck_assert_pstr_eq(hazard, NULL);
    }
    pnl_buffer_free(&bytes);
}
END_TEST

static const struct {
    const char *hazard;
    const char *settings;
    unsigned allowed;
    const char *bytes;
} unattended[] = {
    {"out of reach", "", PNL_ALLOW_ALL, "5AA5 0380 EA 5A"},
    {"out of reach", "", PNL_ALLOW_ALL, "5AA5 0380 1D 5A"},
    {"out of reach", "", 0, "5AA5 0380 4F 01"},
    {"registers open", "", 0, "5AA5 0680 03 00"},
    {NULL, "", PNL_ALLOW_ALL, "5AA5 0C8040 5A50 40 000230 0230 0030"},
    {"out of step", "ezlcd", 0, "31 7F7F7F"},
    {"out of step", "ezlcd", 0, "71 01 \"config.txt\" 00"},
    {"out of step", "ezlcd", PNL_ALLOW_ALL, "31 00 EF 00"},
    {NULL, "ezlcd", PNL_ALLOW_ALL, "31 7F7F7F"},
    {NULL, "ezlcd", 0, "7D \"PNLCHK1\" 00"},
    {"calibration", "mise", PNL_ALLOW_ALL, "calibrate"},
    {"calibration", "vlcds", PNL_ALLOW_ALL, "50 50"},
    {"out of reach", SLAVE, PNL_ALLOW_ALL, "write_reg reg=0x1C values=0,0x5A"},
};

START_TEST(generated_bytes_are_held_to_more)
{
    struct pnl_settings settings = settings_with(unattended[_i].settings);
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    struct pnl_buffer bytes = bytes_under(&settings, PNL_HOST, unattended[_i].bytes);
    for (unsigned stricter = 0; stricter <= PNL_UNATTENDED; stricter += PNL_UNATTENDED) {
        struct pnl_guard guard = {0};
        const char *expected = stricter ? unattended[_i].hazard : NULL;
        const char *hazard = settings.protocol
                                 ->hazard(&guard, &link_settings, unattended[_i].allowed | stricter,
                                          bytes.data, bytes.length)
                                 .text;
        ck_assert_msg(expected ? hazard && strstr(hazard, expected) : !hazard, "got %s",
                      hazard ? hazard : "none");
    }
    pnl_buffer_free(&bytes);
}
END_TEST

/* For some values of registers 1B and 1C, the CRC after them starts with 5A, where 1D would be. */
START_TEST(a_crc_is_not_taken_for_a_value)
{
    struct pnl_settings settings = settings_with("crc=requests");
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    size_t lookalikes = 0;
    for (unsigned value = 0; value < 2048; value++) {
        uint8_t body[] = {0x80, 0x1B, (uint8_t)(value >> 8), (uint8_t)value};
        struct pnl_message frame;
        struct pnl_guard guard = {0};
        ck_assert(
            pnl_codec_encode(settings.protocol->codec, &link_settings, PNL_HOST, body, 4, &frame));
        ck_assert_pstr_eq(
            settings.protocol->hazard(&guard, &link_settings, 0, frame.bytes, frame.length).text,
            NULL);
        lookalikes += frame.bytes[7] == 0x5A;
    }
    ck_assert_uint_gt(lookalikes, 0);
}
END_TEST

START_TEST(erasing_a_card_takes_its_own_permit)
{
    static const char *const commands[] = {"sd_raw_write address=0 data=1",
                                           "sd_format system=\"FAT16\""};
    struct pnl_settings settings = settings_with("ezlcd");
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    for (size_t i = 0; i < PNL_COUNT(commands); i++) {
        struct pnl_buffer bytes = bytes_under(&settings, PNL_HOST, commands[i]);
        for (unsigned erase = 0; erase <= PNL_ALLOW_ERASE; erase += PNL_ALLOW_ERASE) {
            struct pnl_guard guard = {0};
            struct pnl_hazard hazard = settings.protocol->hazard(
                &guard, &link_settings, PNL_ALLOW_HAZARDOUS | PNL_ALLOW_UNSUPPORTED | erase,
                bytes.data, bytes.length);
            ck_assert_int_eq(hazard.text == NULL, erase != 0);
        }
        pnl_buffer_free(&bytes);
    }
}
END_TEST

START_TEST(an_answer_may_save_unless_the_project_rules_that_out)
{
    static const struct {
        const char *settings;
        const char *answer;
        bool is_hazardous;
    } answers[] = {{MASTER, "holding_data words=0x5A00", true},
                   {MASTER, "status_data status=0x5A", true},
                   {MASTER, "holding_data id=0x5A words=0x5B00*45", false},
                   {MASTER, "register_written address=0x5A value=0x5A", false},
                   {MASTER " project", "holding_data words=0x5A00", false}};
    for (size_t i = 0; i < PNL_COUNT(answers); i++) {
        struct pnl_settings settings = settings_with(answers[i].settings);
        struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
        struct pnl_buffer bytes = bytes_under(&settings, PNL_HOST, answers[i].answer);
        struct pnl_guard guard = {0};
        ck_assert_int_eq(
            settings.protocol->hazard(&guard, &link_settings, 0, bytes.data, bytes.length).text !=
                NULL,
            answers[i].is_hazardous);
        pnl_buffer_free(&bytes);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, an_answer_may_save_unless_the_project_rules_that_out);
    tcase_add_test(tests, erasing_a_card_takes_its_own_permit);
    ADD_TABLE_TEST(tests, hazards_are_told_from_the_bytes, streams);
    ADD_TABLE_TEST(tests, generated_bytes_are_held_to_more, unattended);
    tcase_add_test(tests, a_crc_is_not_taken_for_a_value);
}
