/* These tests run the built-in UnicView cases against the oracle, and check that the cases are safe
 * to run on a real panel. */
#include "tests/unit/helpers.h"

#include "conformance/judge/judge.h"
#include "oracles/unicview/register_map.h"

#include <string.h>

static const char *const variants[] = {
    "",
    "crc=requests",
    "crc=both header=AABB",
    "crc=both",
    "variant=miniad",
    "scramble=1 version=10 cycle_ms=200 start_picture=300 blank_flash=0000 autosend=off",
    "discard=apply config_applies=reset calibration_end=reset write_ack=dgus2",
    "bad_read=zeros bad_value=store write_only_reads=zero gap_ms=50 bus=shared boot_ms=3000",
    "controls_act=press repeat_ms=300 waking_touch=acts refused_input=closes",
    "leading_zeros=on long_numbers=whole",
    "alignment=dgus rtc_battery=fitted",
};

static struct pnl_suite suite;

static void load(void)
{
    struct pnl_error error = {""};
    ck_assert_msg(pnl_suite_add_built_in(&suite, settings_with("").protocol, &error) &&
                      pnl_suite_check_ids(&suite, &error),
                  "%s", error.text);
}

static void unload(void)
{
    pnl_suite_free(&suite);
}

START_TEST(every_case_passes_with_no_undeclared_misuse)
{
    struct pnl_report report = run_on_oracle(&suite, variants[_i]);
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        if (can_run(pnl_suite_case(&suite, i), variants[_i], PNL_TARGET_ORACLE)) {
            assert_clean_pass(&report, pnl_report_result(&report, i));
        }
    }
    pnl_report_free(&report);
}
END_TEST

static const char *variant_for(const struct pnl_case *test)
{
    for (size_t i = 0; i < PNL_COUNT(variants); i++) {
        if (can_run(test, variants[i], PNL_TARGET_ORACLE)) {
            return variants[i];
        }
    }
    ck_abort_msg("%s runs under no variant", test->id);
    return "";
}

static size_t longest_event(const struct pnl_result *result)
{
    size_t longest = 0;
    for (size_t i = 0; i < pnl_transcript_count(&result->transcript); i++) {
        size_t length = pnl_transcript_event(&result->transcript, i)->length;
        longest = length > longest ? length : longest;
    }
    return longest;
}

static void assert_judge_is_content(void *context, const struct pnl_finding *finding)
{
    ck_assert_msg(finding->rule->binds == PNL_HOST, "%s: %s", (char *)context, finding->text);
}

static void assert_intact(void *context, const struct pnl_message *message, enum pnl_role role,
                          uint32_t tag)
{
    (void)context, (void)role, (void)tag;
    ck_assert_int_eq(message->damage, PNL_INTACT);
}

/* The oracle delivers each reply whole, so this replays the transcript in chunks to a new judge. */
static void judge_in_chunks(const struct pnl_result *result, const char *variant, size_t chunk)
{
    struct pnl_judge_setup setup = {settings_with(variant),
                                    {assert_judge_is_content, (char *)result->test->id},
                                    assert_intact,
                                    .byte_us = 0};
    struct pnl_judge *judge = pnl_judge_create(&setup);
    for (size_t i = 0; i < pnl_transcript_count(&result->transcript); i++) {
        const struct pnl_event *event = pnl_transcript_event(&result->transcript, i);
        const uint8_t *bytes = pnl_transcript_bytes(&result->transcript, event);
        for (size_t at = 0; at < event->length; at += chunk) {
            size_t length = event->length - at < chunk ? event->length - at : chunk;
            if (event->sender == PNL_HOST) {
                pnl_judge_host(judge, bytes + at, length, pnl_instant(event->time_us), 0);
            } else {
                pnl_judge_panel(judge, bytes + at, length, event->time_us);
            }
        }
    }
    pnl_judge_give_up(judge, result->start_us + result->duration_us);
    pnl_judge_destroy(judge);
}

/* A transcript has no touches, objects or power cuts, so a case with those cannot be replayed. */
static bool is_all_on_the_wire(const struct pnl_case *test)
{
    return !pnl_case_needs_touch_input(test) && !pnl_case_has_step(test, PNL_STEP_OBJECT) &&
           !pnl_case_has_step(test, PNL_STEP_SET) && !pnl_case_has_step(test, PNL_STEP_POWER);
}

START_TEST(every_case_passes_at_every_chunk_size)
{
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        struct pnl_case test = *pnl_suite_case(&suite, i);
        struct pnl_suite alone = {0};
        struct pnl_step *steps =
            pnl_arena_copy(&alone.arena, test.steps, test.step_count * sizeof *steps);
        const char *variant = variant_for(&test);
        test.steps = steps;
        pnl_buffer_add(&alone.cases, &test, sizeof test);
        struct pnl_report whole = run_on_oracle(&alone, variant);
        /* Drawing is slow, and what is drawn has no bearing on how frames are cut. */
        bool draws =
            pnl_case_has_step(&test, PNL_STEP_OBJECT) || strncmp(test.id, "project/", 8) == 0;
        size_t longest = draws ? 1 : longest_event(pnl_report_result(&whole, 0));
        for (uint32_t chunk = 1; chunk <= longest; chunk++) {
            for (size_t j = 0; j < test.step_count; j++) {
                steps[j].piece_length = chunk;
                steps[j].time_us = steps[j].kind == PNL_STEP_SEND ? 0 : steps[j].time_us;
            }
            struct pnl_report report = run_on_oracle(&alone, variant);
            assert_clean_pass(&report, pnl_report_result(&report, 0));
            pnl_report_free(&report);
            if (is_all_on_the_wire(&test)) {
                judge_in_chunks(pnl_report_result(&whole, 0), variant, chunk);
            }
        }
        pnl_report_free(&whole);
        pnl_suite_free(&alone);
    }
}
END_TEST

START_TEST(enough_cases_are_decidable_on_a_bare_live_link)
{
    size_t decidable = 0;
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        const struct pnl_case *test = pnl_suite_case(&suite, i);
        ck_assert_msg(*test->says && *pnl_section_title(test->protocol, test->section), "%s",
                      test->id);
        decidable += can_run(test, "", PNL_TARGET_DEVICE) && test->evidence == PNL_DOCUMENTED &&
                     pnl_case_has_step(test, PNL_STEP_EXPECT) &&
                     !pnl_case_has_step(test, PNL_STEP_STATE);
    }
    ck_assert_uint_ge(decidable, 100);
}
END_TEST

static void send_text(struct pnl_panel *panel, const char *text, int64_t now_us)
{
    struct pnl_buffer bytes = bytes_of(pnl_panel_link_settings(panel), PNL_HOST, text);
    pnl_panel_receive(panel, (struct pnl_input){bytes.data, bytes.length, PNL_MORE_MAY_COME},
                      pnl_instant(now_us));
    pnl_buffer_free(&bytes);
}

/* Dumps all RAM, every readable register, and the state that cannot be read over the link. */
static struct pnl_buffer *dump(struct pnl_panel *panel, int64_t now_us)
{
    struct pnl_buffer *output = pnl_panel_output(panel);
    const struct pnl_protocol *protocol = settings_with("").protocol;
    pnl_buffer_clear(output);
    for (uint8_t page = 0; page < 0x70; page++) {
        for (unsigned low = 0; low < 256; low += 64) {
            uint8_t read[] = {0x5A, 0xA5, 4, 0x83, page, (uint8_t)low, 64};
            pnl_panel_receive(panel, (struct pnl_input){read, sizeof read, PNL_MORE_MAY_COME},
                              pnl_instant(now_us));
        }
    }
    send_text(panel, "5AA5 0381 0002 5AA5 0381 031A 5AA5 0381 2007 5AA5 0381 4A05", now_us);
    for (size_t key = 0; key < protocol->state_key_count; key++) {
        pnl_panel_state(panel, (struct pnl_query){key, 0, 0}, now_us, output);
    }
    return output;
}

START_TEST(live_cases_put_back_what_they_changed)
{
    struct pnl_settings settings = settings_with("scramble=9");
    struct pnl_report report = run_on_oracle(&suite, "scramble=9");
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        const struct pnl_result *result = pnl_report_result(&report, i);
        if (!can_run(result->test, "scramble=9", PNL_TARGET_DEVICE)) {
            continue;
        }
        struct pnl_panel *used = pnl_panel_create(&settings, (struct pnl_finding_sink){0}, 0);
        struct pnl_panel *unused = pnl_panel_create(&settings, (struct pnl_finding_sink){0}, 0);
        for (size_t j = 0; j < pnl_transcript_count(&result->transcript); j++) {
            const struct pnl_event *event = pnl_transcript_event(&result->transcript, j);
            struct pnl_input input = {pnl_transcript_bytes(&result->transcript, event),
                                      event->sender == PNL_HOST ? event->length : 0,
                                      PNL_MORE_MAY_COME};
            pnl_panel_receive(used, input, pnl_instant(event->time_us));
        }
        int64_t end_us = result->start_us + result->duration_us;
        const struct pnl_buffer *after = dump(used, end_us);
        const struct pnl_buffer *before = dump(unused, end_us);
        ck_assert_uint_gt(before->length, 0xE000);
        ck_assert_msg(after->length == before->length &&
                          memcmp(after->data, before->data, before->length) == 0,
                      "%s leaves the panel changed", result->test->id);
        pnl_panel_destroy(used);
        pnl_panel_destroy(unused);
    }
    pnl_report_free(&report);
}
END_TEST

static void mark_registers(const struct pnl_result *result, uint8_t *accessed)
{
    struct pnl_settings settings = settings_with("");
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    for (size_t i = 0; i < pnl_transcript_count(&result->transcript); i++) {
        const struct pnl_event *event = pnl_transcript_event(&result->transcript, i);
        struct pnl_message message;
        pnl_codec_decode(settings.protocol->codec, &link_settings, event->sender,
                         pnl_transcript_bytes(&result->transcript, event), event->length, &message);
        const char *name = message.damage == PNL_INTACT ? message.command->name : "";
        bool is_write = strcmp(name, "write_reg") == 0;
        if (!is_write && strcmp(name, "read_reg") != 0) {
            continue;
        }
        size_t count =
            is_write ? pnl_message_items(&message, 1) : pnl_message_value(&message, 1, 0);
        for (size_t j = 0; j < count && count < 16; j++) {
            accessed[(pnl_message_value(&message, 0, 0) + j) % UV_REGISTER_SPACE] |=
                is_write ? UV_WRITABLE : UV_READABLE;
        }
    }
}

START_TEST(every_register_and_every_host_rule_has_a_case)
{
    struct pnl_report report = run_on_oracle(&suite, "");
    const struct pnl_protocol *protocol = settings_with("").protocol;
    uint8_t accessed[UV_REGISTER_SPACE] = {0};
    pnl_rule_set broken = {0};
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        mark_registers(pnl_report_result(&report, i), accessed);
        broken = pnl_bits_or(broken, pnl_suite_case(&suite, i)->misuses);
    }
    for (uint32_t address = 0; address < UV_REGISTER_SPACE; address++) {
        const struct uv_register *row = pnl_uv_register_at(address);
        int wanted = row ? row->access & (UV_READABLE | UV_WRITABLE) : 0;
        ck_assert_msg((accessed[address] & wanted) == wanted, "register %02X", address);
    }
    /* No vector can break these rules, because the runner completes frames and waits out a
     * reset. */
    const char *out_of_reach = "frame/cut-short reset/too-soon emulator/storage-full";
    for (size_t i = 1; i < protocol->rule_count; i++) {
        const struct pnl_rule *rule = &protocol->rules[i];
        ck_assert_msg(rule->binds == PNL_PANEL || pnl_bits_has(broken, i) ||
                          strstr(out_of_reach, rule->id),
                      "%s", rule->id);
    }
    pnl_report_free(&report);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, load, unload);
    ADD_TABLE_TEST(tests, every_case_passes_with_no_undeclared_misuse, variants);
    tcase_add_test(tests, every_case_passes_at_every_chunk_size);
    tcase_add_test(tests, enough_cases_are_decidable_on_a_bare_live_link);
    tcase_add_test(tests, live_cases_put_back_what_they_changed);
    tcase_add_test(tests, every_register_and_every_host_rule_has_a_case);
}
