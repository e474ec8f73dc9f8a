/* These tests run the live fuzzer against oracles, in simulated time. */
#include "tests/unit/helpers.h"

#include "fuzz/campaign.h"
#include "fuzz/draft.h"
#include "fuzz/shrink.h"
#include "support/random.h"

#include <string.h>

enum { COMMANDS = 2500 };

/* Each row has the settings that the fuzzer is given, and those of the actual panel, which differs
 * where the manual is silent. */
static const struct {
    const char *told;
    const char *actual;
} panels[] = {
    {"unicview", "unicview scramble=5 bad_read=zeros bad_value=store write_only_reads=zero "
                 "gap_ms=50 boot_ms=3000 blank_flash=0000 cycle_ms=200"},
    {"unicview crc=both header=AABB variant=miniad", NULL},
    {SLAVE, SLAVE " scramble=5 bad_value=store bad_request=ignore broadcast=ignored"},
    {MASTER " project", MASTER " project poll_ms=200 outside_range=skipped"},
    {"ezlcd", "ezlcd card=absent boot_ms=500"},
    {"ezlcd", "ezlcd card_kib=1 cache_kib=1 mode=extended create_existing=fails"},
    {"mise", "mise inner_tail=data boot_ms=500 frame_us=2000 pixel_ns=100"},
    {"vlcds", "vlcds boot_ms=1000 start_page=0 connect_reply=6F queue=1"},
    {"vlcds project", "vlcds project hidden_pages=dropped"},
};

static struct pnl_settings actual_settings;
static struct pnl_link_ops spying_ops;
static bool (*plain_write)(struct pnl_link *, const uint8_t *, size_t, int64_t);
static uint64_t sent_hash;

static bool spy_on_write(struct pnl_link *link, const uint8_t *bytes, size_t length,
                         int64_t deadline_us)
{
    for (size_t i = 0; i < length; i++) {
        sent_hash = pnl_mix(sent_hash + bytes[i] + 1);
    }
    return plain_write(link, bytes, length, deadline_us);
}

static struct pnl_link *open_actual(const struct pnl_settings *told, struct pnl_error *error)
{
    struct pnl_target target = {.kind = PNL_TARGET_SIMULATED};
    struct pnl_link *link =
        pnl_target_open(&target, &actual_settings, (struct pnl_finding_sink){0}, error);
    (void)told;
    spying_ops = *link->ops;
    plain_write = spying_ops.write;
    spying_ops.write = spy_on_write;
    link->ops = &spying_ops;
    return link;
}

/* Uses a small screen, because drawing would otherwise take most of the time. */
static struct pnl_settings small_screened(const char *assignments)
{
    struct pnl_settings settings = settings_with(assignments);
    settings.values[PNL_SET_WIDTH] = 64;
    settings.values[PNL_SET_HEIGHT] = 48;
    return settings;
}

static void refuse_failure(void *context, const struct pnl_result *result, const char *text)
{
    (void)context;
    ck_assert_msg(!result, "%.2000s", text);
}

static struct pnl_fuzz_tally fuzz_sound_panel(const char *told, const char *actual, uint32_t seed,
                                              unsigned allowed)
{
    actual_settings = small_screened(actual);
    struct pnl_campaign campaign = {
        {small_screened(told),
         {PNL_TARGET_SIMULATED, .line = {PNL_DEFAULT_BAUD, 8, 'N', 1}, .open = open_actual},
         .allowed = allowed},
        seed,
        COMMANDS,
        .origin = "",
        .found = refuse_failure};
    struct pnl_report report = {0};
    sent_hash = 0;
    pnl_fuzz(&campaign, &report);
    ck_assert_str_eq(report.stop.text, "");
    ck_assert_uint_ge(campaign.tally.commands, COMMANDS);
    pnl_report_free(&report);
    pnl_suite_free(&campaign.findings);
    return campaign.tally;
}

START_TEST(a_sound_panel_raises_nothing_and_a_seed_repeats)
{
    const char *told = panels[_i].told;
    struct pnl_fuzz_tally tally = fuzz_sound_panel(told, told, 1, 0);
    uint64_t first_hash = sent_hash;
    ck_assert_uint_eq(tally.quirks, 0);
    ck_assert_uint_gt(tally.exchanges, tally.sequences);
    fuzz_sound_panel(told, told, 1, 0);
    ck_assert_uint_eq(sent_hash, first_hash);
    fuzz_sound_panel(told, told, 2, PNL_ALLOW_ALL);
    ck_assert_uint_ne(sent_hash, first_hash);
}
END_TEST

START_TEST(what_the_manual_leaves_open_fails_no_panel)
{
    for (unsigned allowed = 0; panels[_i].actual && allowed <= PNL_ALLOW_ALL;
         allowed += PNL_ALLOW_ALL) {
        fuzz_sound_panel(panels[_i].told, panels[_i].actual, 3, allowed);
    }
}
END_TEST

/* Imitates a panel that fails a read of an address, 0x1234 or higher, at which three or more words
 * were written. */
static enum pnl_attempt fails_on_read_back(void *context, const struct pnl_sequence *sequence)
{
    struct pnl_draft draft;
    uint32_t spoilt = 0;
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        pnl_draft_of(&draft, pnl_sequence_step(sequence, i), context);
        if (draft.command->reply && spoilt != 0 && draft.values[0] == spoilt) {
            return PNL_STILL_FAILS;
        }
        spoilt = draft.item_count >= 3 && draft.values[0] >= 0x1234 ? draft.values[0] : spoilt;
    }
    return PNL_NO_LONGER_FAILS;
}

static struct pnl_sequence sequence_of(const struct pnl_settings *settings, const char *text)
{
    struct pnl_suite suite = {0};
    struct pnl_sequence sequence = {0};
    struct pnl_error error = {""};
    ck_assert_msg(pnl_suite_parse(&suite, "t.vec", text, strlen(text), settings->protocol, &error),
                  "%s", error.text);
    pnl_sequence_from_case(&sequence, pnl_suite_case(&suite, 0), settings);
    pnl_suite_free(&suite);
    return sequence;
}

START_TEST(shrinking_drops_commands_and_then_finds_the_edge)
{
    struct pnl_settings settings = settings_with("");
    const struct pnl_codec *codec = settings.protocol->codec;
    struct pnl_sequence sequence =
        sequence_of(&settings, "case a\n> read_reg reg=1 count=4\n"
                               "> write_vp vp=0x5678 words=900+7*40\n"
                               "> write_vp vp=7 words=8\n> read_vp vp=7 count=2\n"
                               "> read_vp vp=0x5678 count=90\n> write_reg reg=1 values=3\n");
    struct pnl_sequence least = sequence_of(&settings, "case a\n> write_vp vp=0x1234 words=1,1,1\n"
                                                       "> read_vp vp=0x1234 count=1\n");
    pnl_shrink(&(struct pnl_shrinker){codec, fails_on_read_back, (void *)codec}, &sequence);
    uint8_t packed[2][64];
    size_t length = pnl_sequence_pack(&least, packed[0], sizeof packed[0]);
    ck_assert_uint_eq(pnl_sequence_count(&sequence), 2);
    ck_assert_uint_eq(pnl_sequence_pack(&sequence, packed[1], sizeof packed[1]), length);
    ck_assert_mem_eq(packed[0], packed[1], length);
    pnl_sequence_free(&sequence);
    pnl_sequence_free(&least);
}
END_TEST

START_TEST(a_stored_input_keeps_its_meaning_beside_the_steps_of_a_control)
{
    /* The first byte of a step gives its kind, modulo 6. So these are a wait and a screen check. */
    static const uint8_t stored[] = {8, 25, 0, 0, 10, 0, 0, 0};
    const struct pnl_codec *codec = settings_with("").protocol->codec;
    struct pnl_fuzz_step touch = pnl_fuzz_touch_step(PNL_FUZZ_TOUCH, (struct pnl_point){300, 20});
    struct pnl_sequence sequence = {0};
    uint8_t packed[64];
    pnl_sequence_unpack_all(&sequence, codec, stored, sizeof stored);
    pnl_sequence_add(&sequence, &touch);
    size_t length = pnl_sequence_pack(&sequence, packed, sizeof packed);
    pnl_sequence_unpack_all(&sequence, codec, packed, length);
    ck_assert_uint_eq(pnl_sequence_count(&sequence), 3);
    ck_assert_uint_eq(pnl_sequence_step(&sequence, 0)->kind, PNL_FUZZ_WAIT);
    ck_assert_uint_eq(pnl_sequence_step(&sequence, 1)->kind, PNL_FUZZ_SCREEN);
    ck_assert_mem_eq(pnl_sequence_step(&sequence, 2), &touch, sizeof touch);
    pnl_sequence_unpack(&sequence, codec, packed, length);
    ck_assert_uint_eq(pnl_sequence_step(&sequence, 2)->kind, PNL_FUZZ_CUSTOM);
    pnl_sequence_free(&sequence);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_sound_panel_raises_nothing_and_a_seed_repeats, panels);
    ADD_TABLE_TEST(tests, what_the_manual_leaves_open_fails_no_panel, panels);
    tcase_add_test(tests, shrinking_drops_commands_and_then_finds_the_edge);
    tcase_add_test(tests, a_stored_input_keeps_its_meaning_beside_the_steps_of_a_control);
}
