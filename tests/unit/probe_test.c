/* These tests probe simulated panels whose settings are hidden from the probe. */
#include "tests/unit/helpers.h"

#include "characterise/probe/probe.h"
#include "characterise/probe/questions.h"
#include "conformance/vectors/projects.h"
#include "emulator/faults/faults.h"
#include "support/random.h"
#include "support/text.h"

#include <stdlib.h>

#define SHARED                                                                                     \
    "version=10|71|A5 cycle_ms=80|120|160|200 bad_value=ignore|store discard=restore|apply "       \
    "write_only_reads=stored|zero config_applies=save|reset boot_ms=50..3000 "                     \
    "start_picture=0..300 "

/* These are the settings that show on the link, with the values to choose from. I2C panels are
 * tested in tests/cli/probe.sh. */
static const struct {
    const char *protocol;
    const char *visible;
} families[] = {
    {"unicview", SHARED
     "gap_ms=0|5..1200 noise_loses=0|1..4 burst_frames=0|3..200 variant=ad|miniad "
     "header=5AA5|5AA5|A55A|AABB crc=off|off|requests|both autosend=on|off "
     "write_ack=none|dgus2 bad_read=ignore|zeros longest_read=124|16..124 triggers=clear|stay"},
    {SLAVE, SHARED "gap_ms=0|40..1200 noise_loses=0|1..4 id=5A|5A|01|17|F7 "
                   "bad_request=exception|ignore broadcast=acts|ignored"},
    {MASTER, "poll_ms=5..200 byte_order=high-first|low-first"},
    {"ezlcd", "gap_ms=0|5..1200 noise_loses=0|1..4 burst_frames=0|3..200 mode=standard|extended "
              "ready=on|off card=present|absent pins=1..200 card_kib=100..2000000 "
              "cache_kib=0..9000 boot_ms=0|50..2500"},
    {"mise", "gap_ms=0|5..1200 noise_loses=0|1..4 burst_frames=0|3..200 handshake=bare|framed "
             "inner_tail=ends|data version=1..111"},
    {"vlcds", "noise_loses=0|1..4 connect_reply=48|55|A0 boot_ms=0|50..3000 start_page=0|1|2|255 "
              "hidden_pages=kept|dropped"},
};

/* No experiment can find the setting `hidden` while another has one of the values in `by`. */
static const struct {
    const char *hidden;
    const char *by;
} masks[] = {
    {"triggers", "write_only_reads=zero"},
    {"card_kib", "card=absent"},
    {"inner_tail", "noise_loses=1 noise_loses=2 noise_loses=3 noise_loses=4"},
    {"config_applies", "crc=requests crc=both header=A55A header=AABB id=01 id=17 id=F7"},
};

static struct pnl_settings hidden;
static struct pnl_panel *hidden_panel;
static void (*at_close)(struct pnl_panel *panel, int64_t now_us);
static const struct pnl_link_ops *oracle_ops;

static void close_hidden(struct pnl_link *link)
{
    if (at_close) {
        at_close(hidden_panel, link->ops->now_us(link));
    }
    oracle_ops->close(link);
}

static struct pnl_link *open_hidden(const struct pnl_settings *believed, struct pnl_error *error)
{
    static struct pnl_link_ops ops;
    (void)believed;
    struct pnl_link *link = pnl_oracle_link_open(&hidden, (struct pnl_finding_sink){0}, error);
    ck_assert_ptr_nonnull(link);
    oracle_ops = link->ops;
    ops = *oracle_ops;
    ops.close = close_hidden;
    link->ops = &ops;
    hidden_panel = pnl_oracle_link_panel(link);
    link->control = NULL;
    link->sends_at_once = false;
    return link;
}

static struct pnl_run_options options_for(const struct pnl_protocol *protocol)
{
    struct pnl_run_options options = {.settings = settings_with(protocol->name),
                                      .target = {PNL_TARGET_SIMULATED,
                                                 .line = {PNL_DEFAULT_BAUD, 8, 'N', 1},
                                                 .open = open_hidden},
                                      .avoids_captures = true};
    struct pnl_error ignored;
    size_t asset = 0;
    if (hidden.project && pnl_asset_find(protocol, PNL_TEST_PROJECT, &asset, &ignored)) {
        options.assets = 1U << asset;
    }
    return options;
}

/* Writes the profile and reads it back, as a user would. Returns false if the probe had to stop. */
static bool probe_hidden(struct pnl_profile *profile, unsigned allowed, bool is_thorough,
                         struct pnl_error *stop)
{
    struct pnl_probe probe = {options_for(hidden.protocol), .repeats = 2,
                              .is_thorough = is_thorough};
    struct pnl_profile found = {0};
    struct pnl_buffer text = {0};
    struct pnl_error error;
    probe.options.allowed = allowed;
    pnl_profile_put(&found, (struct pnl_profile_entry){PNL_PART_PROFILE, "protocol",
                                                       hidden.protocol->name, "", 0});
    bool is_complete = pnl_probe(&probe, &found, stop);
    pnl_profile_write(&text, &found);
    ck_assert_msg(pnl_profile_parse(profile, "found.ini", text.data, text.length, &error), "%s",
                  error.text);
    ck_assert_uint_eq(pnl_profile_count(profile), pnl_profile_count(&found));
    pnl_profile_free(&found);
    pnl_buffer_free(&text);
    return is_complete;
}

static struct pnl_report run_hidden(const struct pnl_suite *suite,
                                    const struct pnl_profile *profile)
{
    struct pnl_run_options options = options_for(hidden.protocol);
    struct pnl_report report = {.target = "hidden", .is_strict = true};
    options.profile = profile;
    pnl_profile_apply(profile, PNL_FOR_JUDGE, &options.settings);
    pnl_run(suite, &options, &report);
    return report;
}

static void draw_settings(size_t family, struct pnl_random *random, struct pnl_buffer *drawn)
{
    char *copy = strdup(families[family].visible);
    char *rest = copy;
    pnl_buffer_printf(drawn, " ");
    for (char *word = NULL; (word = pnl_next_word(&rest));) {
        const char *key = strsep(&word, "=");
        const char *choice = "";
        for (uint64_t seen = 1; word; seen++) {
            const char *next = strsep(&word, "|");
            choice = pnl_random_below(random, seen) == 0 ? next : choice;
        }
        const char *dots = strstr(choice, "..");
        unsigned long least = strtoul(choice, NULL, 10);
        if (dots) {
            pnl_buffer_printf(
                drawn, "%s=%lu ", key,
                least + pnl_random_below(random, strtoul(dots + 2, NULL, 10) - least + 1));
        } else {
            pnl_buffer_printf(drawn, "%s=%s ", key, choice);
        }
    }
    free(copy);
}

static bool is_masked(const char *key, const char *drawn)
{
    bool is_found = false;
    for (size_t i = 0; i < PNL_COUNT(masks); i++) {
        char *copy = strdup(masks[i].by);
        char *rest = copy;
        for (const char *word = NULL;
             strcmp(masks[i].hidden, key) == 0 && (word = pnl_next_word(&rest));) {
            is_found |= strstr(drawn, word) != NULL;
        }
        free(copy);
    }
    return is_found;
}

static void assert_recovered(const struct pnl_profile *profile, const char *drawn)
{
    struct pnl_settings found = settings_with(hidden.protocol->name);
    pnl_profile_apply(profile, PNL_FOR_TWIN, &found);
    for (size_t i = 0; i < pnl_setting_count(hidden.protocol); i++) {
        const struct pnl_setting *setting = pnl_setting_at(hidden.protocol, i);
        const struct pnl_profile_entry *open =
            pnl_profile_find(profile, PNL_PART_OPEN, setting->name);
        bool is_time = strstr(setting->name, "_ms") && !setting->choices[0] && hidden.values[i] > 0;
        int64_t slack = is_time ? hidden.values[i] / 10 + 15 : 0;
        if (pnl_bits_has(found.given, i)) {
            ck_assert_msg(llabs((int64_t)found.values[i] - hidden.values[i]) <= slack,
                          "%s is %u:%s", setting->name, found.values[i], drawn);
        } else {
            ck_assert_msg(!pnl_bits_has(hidden.given, i) ||
                              (open && is_masked(setting->name, drawn)),
                          "%s: %s:%s", setting->name, open ? open->value : "not found", drawn);
        }
    }
}

static void assert_quirks_accepted(const struct pnl_profile *profile, const char *drawn)
{
    struct pnl_suite suite = {0};
    struct pnl_error error;
    ck_assert(pnl_suite_add_built_in(&suite, hidden.protocol, &error));
    struct pnl_report report = run_hidden(&suite, profile);
    ck_assert_msg(pnl_report_is_complete(&report), "%s:%s", report.stop.text, drawn);
    for (size_t i = 0; i < pnl_report_count(&report); i++) {
        const struct pnl_result *result = pnl_report_result(&report, i);
        /* A panel that loses commands may fail documented cases too, which no profile excuses. */
        bool may_fail = hidden.values[PNL_SET_BURST_FRAMES] > 0 ||
                        hidden.values[PNL_SET_GAP_MS] > 0 ||
                        hidden.values[PNL_SET_NOISE_LOSES] > 0 || strstr(drawn, "longest_read");
        bool is_let_off = may_fail && result->test->evidence == PNL_DOCUMENTED;
        ck_assert_msg(is_let_off || !pnl_report_objects_to(&report, result), "%s: %s:%s",
                      result->test->id, pnl_result_headline(result)->text, drawn);
    }
    pnl_report_free(&report);
    pnl_suite_free(&suite);
}

static void hide(const char *protocol, const char *assignments)
{
    struct pnl_error error;
    struct pnl_error words;
    bool needs_project = strcmp(protocol, MASTER) == 0 || strcmp(protocol, "vlcds") == 0;
    pnl_error_set(&words, "%s%s", protocol, needs_project ? " project" : "");
    hidden = settings_with(words.text);
    pnl_error_set(&words, "%s", assignments);
    char *rest = words.text;
    for (const char *word = NULL; (word = pnl_next_word(&rest));) {
        ck_assert_msg(pnl_settings_assign(&hidden, word, &error), "%s", error.text);
    }
}

static uint32_t draws(void)
{
    const char *text = getenv("PANELCHECK_PROBE_DRAWS");
    uint32_t count = 3;
    ck_assert(!text || pnl_parse_number(text, &count));
    return count;
}

START_TEST(the_settings_of_a_random_panel_are_recovered)
{
    for (uint64_t seed = 1; seed <= draws(); seed++) {
        struct pnl_random random = {seed};
        struct pnl_buffer drawn = {0};
        struct pnl_profile profile = {0};
        struct pnl_error stop;
        draw_settings((size_t)_i, &random, &drawn);
        hide(families[_i].protocol, drawn.data);
        ck_assert_msg(probe_hidden(&profile, PNL_ALLOW_HAZARDOUS, true, &stop), "%s:%s", stop.text,
                      (char *)drawn.data);
        assert_recovered(&profile, drawn.data);
        assert_quirks_accepted(&profile, drawn.data);
        pnl_profile_free(&profile);
        pnl_buffer_free(&drawn);
    }
}
END_TEST

START_TEST(the_profile_of_a_faulty_panel_excuses_no_fault)
{
    struct pnl_error error;
    const struct pnl_protocol *protocol = settings_with(families[_i].protocol).protocol;
    const struct pnl_catalogue *catalogue = pnl_catalogue_of(protocol, &error);
    size_t checked = 0;
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct pnl_fault *fault = &catalogue->faults[i];
        struct pnl_profile profile = {0};
        struct pnl_suite suite = {0};
        char *id = (char *)fault->caught_by;
        if (fault->visibility > PNL_SHOWS_WITH_PROJECT || !id) {
            continue;
        }
        hide(protocol->name, "");
        hidden.fault = &fault->hook;
        probe_hidden(&profile, 0, false, &error);
        ck_assert(pnl_suite_add_built_in(&suite, protocol, &error) &&
                  pnl_suite_select(&suite, &id, 1, &error));
        struct pnl_report report = run_hidden(&suite, &profile);
        const struct pnl_result *result = pnl_report_result(&report, 0);
        bool needs_capture = pnl_case_has_step(result->test, PNL_STEP_SCREEN);
        checked += !needs_capture;
        ck_assert_msg(needs_capture || result->verdict == PNL_FAILED, "%s: %s %s", fault->name,
                      pnl_verdict_name(result->verdict), result->reason);
        pnl_report_free(&report);
        pnl_suite_free(&suite);
        pnl_profile_free(&profile);
    }
    ck_assert_uint_gt(checked, 4);
}
END_TEST

static struct pnl_buffer left_state;

static void describe_state(struct pnl_panel *panel, int64_t now_us, struct pnl_buffer *out)
{
    const struct pnl_protocol *protocol = hidden.protocol;
    struct pnl_image screen = {0};
    pnl_buffer_clear(out);
    for (size_t key = 0; key < protocol->state_key_count; key++) {
        struct pnl_buffer values = {0};
        uint64_t hash = 0;
        pnl_panel_state(panel, (struct pnl_query){key, 0, protocol->state_keys[key].last_index + 1},
                        now_us, &values);
        for (size_t i = 0; i < values.length; i++) {
            hash = pnl_mix(hash + ((const uint8_t *)values.data)[i]);
        }
        pnl_buffer_printf(out, "%s=%04X ", protocol->state_keys[key].name,
                          (unsigned)(uint16_t)hash);
        pnl_buffer_free(&values);
    }
    ck_assert(pnl_panel_screen(panel, now_us, &screen));
    uint64_t hash = 0;
    for (size_t i = 0; i < pnl_pixel_count(&screen); i++) {
        hash = pnl_mix(hash + screen.pixels[i]);
    }
    pnl_buffer_printf(out, "screen=%04X", (unsigned)(uint16_t)hash);
    pnl_image_free(&screen);
}

static void compare_with_untouched(struct pnl_panel *panel, int64_t now_us)
{
    struct pnl_panel *untouched = pnl_panel_create(&hidden, (struct pnl_finding_sink){0}, 0);
    struct pnl_buffer expected = {0};
    describe_state(panel, now_us + PNL_SECOND, &left_state);
    describe_state(untouched, now_us + PNL_SECOND, &expected);
    ck_assert_str_eq(pnl_buffer_text(&left_state), pnl_buffer_text(&expected));
    pnl_buffer_free(&expected);
    pnl_panel_destroy(untouched);
}

/* Measuring an ezLCD's mode sets Y, which a new panel has at that value already. */
static const char *const used_panels[][2] = {
    {"unicview", "scramble=7"},
    {"unicview", "scramble=8 variant=miniad bad_value=store"},
    {SLAVE, "scramble=9 bad_value=store"},
    {"ezlcd", ""},
    {"mise", "inner_tail=data"},
    {"vlcds", "start_page=1"}};

START_TEST(a_plain_probe_leaves_the_panel_as_it_was)
{
    struct pnl_profile profile = {0};
    struct pnl_error stop;
    hide(used_panels[_i][0], used_panels[_i][1]);
    at_close = compare_with_untouched;
    ck_assert_msg(probe_hidden(&profile, 0, false, &stop), "%s", stop.text);
    at_close = NULL;
    ck_assert_uint_gt(left_state.length, 0);
    pnl_buffer_free(&left_state);
    pnl_profile_free(&profile);
}
END_TEST

static bool is_ours(const struct pnl_questionnaire *form, const char *key)
{
    const struct pnl_excuse *excuses = form->excuses.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&form->excuses, *excuses); i++) {
        for (size_t j = 0; j < excuses[i].keys.count && !excuses[i].reason; j++) {
            if (strcmp(excuses[i].keys.list[j], key) == 0) {
                return true;
            }
        }
    }
    for (size_t i = 0; i < pnl_question_count(form); i++) {
        if (pnl_question_at(form, i)->breaks &&
            strcmp(pnl_question_at(form, i)->breaks, key) == 0) {
            return true;
        }
    }
    return false;
}

START_TEST(every_setting_and_doubtful_rule_is_answered_or_said_to_be_open)
{
    struct pnl_profile profile = {0};
    struct pnl_questionnaire form = {0};
    struct pnl_error error;
    hide(families[_i].protocol, "");
    const struct pnl_protocol *protocol = hidden.protocol;
    ck_assert_msg(probe_hidden(&profile, 0, false, &error) &&
                      pnl_questionnaire_read(&form, protocol, &error),
                  "%s", error.text);
    for (size_t i = 0; i < pnl_setting_count(protocol); i++) {
        const char *name = pnl_setting_at(protocol, i)->name;
        ck_assert_msg(pnl_profile_has(&profile, name) || is_ours(&form, name), "%s", name);
    }
    for (size_t i = 1; i < protocol->rule_count; i++) {
        const struct pnl_rule *rule = &protocol->rules[i];
        ck_assert_msg(rule->binds == PNL_HOST || rule->evidence == PNL_DOCUMENTED ||
                          pnl_profile_has(&profile, rule->id) || is_ours(&form, rule->id),
                      "%s", rule->id);
    }
    for (size_t i = 0; i < pnl_profile_count(&profile); i++) {
        const struct pnl_profile_entry *entry = pnl_profile_entry(&profile, i);
        ck_assert_msg(entry->part != PNL_PART_RULES && entry->part != PNL_PART_CASES &&
                          !strstr(entry->value, "unstable"),
                      "%s = %s", entry->key, entry->value);
    }
    pnl_questionnaire_free(&form);
    pnl_profile_free(&profile);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, the_settings_of_a_random_panel_are_recovered, families);
    ADD_TABLE_TEST(tests, the_profile_of_a_faulty_panel_excuses_no_fault, families);
    ADD_TABLE_TEST(tests, a_plain_probe_leaves_the_panel_as_it_was, used_panels);
    ADD_TABLE_TEST(tests, every_setting_and_doubtful_rule_is_answered_or_said_to_be_open, families);
}
