/* These tests check that the built-in cases pass, cover the command tables, and can fail. Standard
 * UnicView is tested in corpus_test.c. */
#include "tests/unit/helpers.h"

#include <string.h>

enum { MOST_VARIANTS = 8 };

static const struct {
    const char *variants[MOST_VARIANTS]; /* a case runs under the first that suits it */
    const char *rules_out_of_reach;
} families[] = {
    {{"ezlcd", "ezlcd card=absent", "ezlcd card_kib=1",
      "ezlcd cache_kib=1 mode=extended firmware=1.3.2", "ezlcd touch=xy frame_52=back",
      "ezlcd button_pin=2 alternate_pin=3 create_existing=fails",
      "ezlcd boot_ms=500 bitmap_height=low-first", "ezlcd ready=off boot_ms=500"},
     ""},
    {{"mise", "mise handshake=framed inner_tail=data",
      "mise text_background=off wrap=edge baud_applies=power-on"},
     "boot/too-soon"},
    {{"vlcds", "vlcds hidden_pages=dropped crosses=0",
      "vlcds start_page=0 enter_lasts=once crosses=2",
      "vlcds waking_touch=ignored connect_reply=6F", "vlcds boot_ms=1000"},
     "i2c/address i2c/read-past-end i2c/long-read i2c/unread i2c/bridge reset/too-soon "
     "emulator/controls-full"},
    {{SLAVE, SLAVE " bad_value=store bad_request=ignore broadcast=ignored",
      SLAVE " bus=shared config_applies=reset", SLAVE " id=01 rtc_battery=fitted"},
     "emulator/storage-full picture/absent"},
    {{MASTER, MASTER " byte_order=low-first curve_channel=number outside_range=skipped",
      MASTER " gap_ms=100", MASTER " id=2C poll_ms=200"},
     ""},
};

static struct pnl_suite suite;

static const struct pnl_protocol *load(int family)
{
    const struct pnl_protocol *protocol = settings_with(families[family].variants[0]).protocol;
    struct pnl_error error = {""};
    ck_assert_msg(pnl_suite_add_built_in(&suite, protocol, &error) &&
                      pnl_suite_check_ids(&suite, &error),
                  "%s", error.text);
    return protocol;
}

static void unload(void)
{
    pnl_suite_free(&suite);
}

/* Runs under the case's own protocol descriptor, which may be an altered copy. */
static struct pnl_report run_alone(const struct pnl_case *test, int family)
{
    struct pnl_suite alone = {0};
    struct pnl_report report = {0};
    pnl_buffer_add(&alone.cases, test, sizeof *test);
    size_t next = 0;
    do {
        struct pnl_run_options options = {.settings =
                                              settings_with(families[family].variants[next++])};
        options.settings.protocol = test->protocol;
        pnl_report_free(&report);
        report = (struct pnl_report){.target = "oracle"};
        pnl_run(&alone, &options, &report);
    } while (pnl_report_tally(&report, PNL_SKIP) > 0 && next < MOST_VARIANTS &&
             families[family].variants[next]);
    ck_assert_uint_eq(pnl_report_count(&report), 1);
    ((struct pnl_result *)report.results.data)->test = test;
    pnl_suite_free(&alone);
    return report;
}

static void assert_passes(const struct pnl_case *test, int family)
{
    struct pnl_report report = run_alone(test, family);
    assert_clean_pass(&report, pnl_report_result(&report, 0));
    pnl_report_free(&report);
}

START_TEST(every_case_passes_whole_and_a_byte_at_a_time)
{
    load(_i);
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        struct pnl_case test = *pnl_suite_case(&suite, i);
        struct pnl_step *steps =
            pnl_arena_copy(&suite.arena, test.steps, test.step_count * sizeof *steps);
        ck_assert_msg(*test.says && *pnl_section_title(test.protocol, test.section), "%s", test.id);
        assert_passes(&test, _i);
        /* An I2C transaction cannot be split. On Modbus RTU, the case's own pauses separate its
         * frames. */
        enum pnl_medium medium = test.protocol->codec->medium;
        for (size_t j = 0; j < test.step_count && medium != PNL_I2C; j++) {
            if (steps[j].kind == PNL_STEP_SEND &&
                (medium != PNL_RTU || steps[j].piece_length == 0)) {
                steps[j].piece_length = 1;
                steps[j].time_us = 0;
            }
        }
        test.steps = steps;
        assert_passes(&test, _i);
    }
}
END_TEST

/* This panel records which commands it is sent, and can ignore one of them. */
static struct {
    struct pnl_protocol protocol;
    struct pnl_oracle oracle;
    enum pnl_due (*request)(void *model, const struct pnl_message *message, struct pnl_span when);
    const struct pnl_command *ignored;
    bool was_sent[UINT8_MAX];
} spy;

static enum pnl_due spy_on(void *model, const struct pnl_message *message, struct pnl_span when)
{
    if (message->damage == PNL_INTACT) {
        spy.was_sent[message->command - spy.protocol.codec->commands] = true;
    }
    bool is_ignored = spy.ignored && pnl_message_is(message, spy.ignored);
    return is_ignored ? PNL_NOTHING_DUE : spy.request(model, message, when);
}

static enum pnl_verdict run_spied_on(size_t index, int family, const struct pnl_command *ignored)
{
    struct pnl_case test = *pnl_suite_case(&suite, index);
    spy.protocol = *test.protocol;
    spy.oracle = *test.protocol->oracle;
    spy.request = spy.oracle.request;
    spy.oracle.request = spy_on;
    spy.protocol.oracle = &spy.oracle;
    spy.ignored = ignored;
    memset(spy.was_sent, 0, sizeof spy.was_sent);
    test.protocol = &spy.protocol;
    struct pnl_report report = run_alone(&test, family);
    enum pnl_verdict verdict = pnl_report_result(&report, 0)->verdict;
    pnl_report_free(&report);
    return verdict;
}

static bool is_named_in_a_case(const struct pnl_command *command)
{
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        const struct pnl_case *test = pnl_suite_case(&suite, i);
        for (size_t j = 0; j < test->step_count; j++) {
            bool counts =
                test->steps[j].kind == PNL_STEP_SEND || test->steps[j].kind == PNL_STEP_EXPECT;
            for (const struct pnl_template *line = test->steps[j].message; counts && line;
                 line = line->next) {
                if (line->command == command) {
                    return true;
                }
            }
        }
    }
    return false;
}

/* The judge's oracle ignores the command as well, so only a case's own lines can notice. */
START_TEST(for_every_command_some_case_fails_a_panel_that_ignores_it)
{
    const struct pnl_codec *codec = load(_i)->codec;
    bool is_noticed[UINT8_MAX] = {false};
    bool is_sent[UINT8_MAX] = {false};
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        bool was_sent[UINT8_MAX];
        run_spied_on(i, _i, NULL);
        memcpy(was_sent, spy.was_sent, sizeof was_sent);
        for (size_t row = 0; row < codec->command_count; row++) {
            /* If the panel ignores the fence command, no case can run at all. */
            bool is_fence = codec->commands[row].opcode == spy.protocol.fences[0].bytes[0];
            is_sent[row] |= was_sent[row];
            if (was_sent[row] && !is_noticed[row]) {
                enum pnl_verdict verdict = run_spied_on(i, _i, &codec->commands[row]);
                is_noticed[row] = is_fence || verdict == PNL_FAILED || verdict == PNL_QUIRK;
            }
        }
    }
    for (size_t row = 0; row < codec->command_count; row++) {
        const struct pnl_command *command = &codec->commands[row];
        /* Of two rows with the same bytes, only the first is ever decoded. */
        bool is_alias = !is_sent[row] && is_named_in_a_case(command);
        ck_assert_msg(is_noticed[row] || is_alias || command->sender == PNL_PANEL ||
                          command->opcode_kind == PNL_UNKNOWN_OPCODE,
                      "no case notices if %s is ignored", command->name);
    }
}
END_TEST

START_TEST(every_reply_row_and_every_host_rule_has_a_case)
{
    const struct pnl_protocol *protocol = load(_i);
    pnl_rule_set broken = {0};
    for (size_t row = 0; row < protocol->codec->command_count; row++) {
        const struct pnl_command *command = &protocol->codec->commands[row];
        ck_assert_msg(command->sender == PNL_HOST || is_named_in_a_case(command),
                      "no case expects %s", command->name);
    }
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        broken = pnl_bits_or(broken, pnl_suite_case(&suite, i)->misuses);
    }
    for (size_t i = 1; i < protocol->rule_count; i++) {
        const struct pnl_rule *rule = &protocol->rules[i];
        ck_assert_msg(rule->binds == PNL_PANEL || pnl_bits_has(broken, i) ||
                          strstr(families[_i].rules_out_of_reach, rule->id),
                      "no case breaks %s", rule->id);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, NULL, unload);
    ADD_TABLE_TEST(tests, every_case_passes_whole_and_a_byte_at_a_time, families);
    ADD_TABLE_TEST(tests, for_every_command_some_case_fails_a_panel_that_ignores_it, families);
    ADD_TABLE_TEST(tests, every_reply_row_and_every_host_rule_has_a_case, families);
}
