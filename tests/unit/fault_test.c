/* These tests check the fault catalogue: its format, each kind of fault, and that the built-in
 * suite catches every fault. */
#include "tests/unit/helpers.h"

#include "emulator/faults/faults.h"
#include "support/text.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *protocol;
    size_t least_faults;
    size_t least_kinds;
} families[] = {
    {"unicview", 15, 10}, {"ezlcd", 15, 10}, {"mise", 15, 10},
    {"vlcds", 15, 10},    {SLAVE, 8, 6},     {MASTER, 8, 6},
};

static const struct pnl_catalogue *catalogue_of(const struct pnl_protocol *protocol)
{
    struct pnl_error error = {""};
    const struct pnl_catalogue *catalogue = pnl_catalogue_of(protocol, &error);
    ck_assert_msg(catalogue, "%s", error.text);
    return catalogue;
}

static struct pnl_suite built_in(const struct pnl_protocol *protocol)
{
    struct pnl_suite suite = {0};
    struct pnl_error error = {""};
    ck_assert_msg(pnl_suite_add_built_in(&suite, protocol, &error), "%s", error.text);
    return suite;
}

START_TEST(each_protocol_has_many_faults_of_many_kinds)
{
    const struct pnl_protocol *protocol = settings_with(families[_i].protocol).protocol;
    const struct pnl_catalogue *catalogue = catalogue_of(protocol);
    size_t kinds = 0;
    for (size_t i = 0; i < catalogue->count; i++) {
        struct pnl_error error;
        size_t first = 0;
        while (strcmp(catalogue->faults[first].kind, catalogue->faults[i].kind) != 0) {
            first++;
        }
        kinds += first == i;
        ck_assert_ptr_eq(pnl_fault_find(protocol, catalogue->faults[i].name, &error),
                         &catalogue->faults[i]);
    }
    ck_assert_uint_ge(catalogue->count, families[_i].least_faults);
    ck_assert_uint_ge(kinds, families[_i].least_kinds);
}
END_TEST

/* Returns PNL_SKIP if the runner cannot find the panel. `fault` may be NULL. */
static enum pnl_verdict verdict_of(const struct pnl_case *test, const struct pnl_fault *fault,
                                   enum pnl_target_kind target, bool has_project)
{
    struct pnl_run_options options = {
        .settings = settings_with(test->protocol->name),
        .target = {.kind = target, .line = {PNL_DEFAULT_BAUD, 8, 'N', 1}}};
    struct pnl_report report = {.target = "oracle"};
    struct pnl_suite alone = {0};
    struct pnl_error error;
    size_t asset = 0;
    options.settings.fault = fault ? &fault->hook : NULL;
    if (has_project && pnl_asset_find(test->protocol, PNL_TEST_PROJECT, &asset, &error)) {
        options.assets = 1U << asset;
    }
    pnl_buffer_add(&alone.cases, test, sizeof *test);
    pnl_run(&alone, &options, &report);
    enum pnl_verdict verdict = pnl_report_result(&report, 0)->verdict;
    pnl_report_free(&report);
    pnl_suite_free(&alone);
    return verdict;
}

static const struct pnl_case *case_named(const struct pnl_suite *suite, const char *id)
{
    for (size_t i = 0; i < pnl_suite_count(suite); i++) {
        if (strcmp(pnl_suite_case(suite, i)->id, id) == 0) {
            return pnl_suite_case(suite, i);
        }
    }
    ck_abort_msg("there is no case %s", id);
    return NULL;
}

static void assert_caught(const struct pnl_suite *suite, const struct pnl_fault *fault,
                          enum pnl_target_kind target)
{
    const struct pnl_case *test = case_named(suite, fault->caught_by);
    bool has_project = target != PNL_TARGET_ORACLE && fault->visibility == PNL_SHOWS_WITH_PROJECT;
    enum pnl_verdict due = fault->visibility == PNL_SHOWS_AS_QUIRK ? PNL_QUIRK : PNL_FAILED;
    enum pnl_verdict faulty = verdict_of(test, fault, target, has_project);
    enum pnl_verdict sound = verdict_of(test, NULL, target, has_project);
    ck_assert_msg(faulty == due && (sound == PNL_PASS || sound == PNL_UNVERIFIED),
                  "%s, target %d: %s with %s, and %s without", test->id, target,
                  pnl_verdict_name(faulty), fault->name, pnl_verdict_name(sound));
}

/* Running the whole suite for each fault would take minutes, so each fault names a case that
 * catches it. */
START_TEST(the_suite_catches_every_fault_where_it_is_said_to_show)
{
    const struct pnl_protocol *protocol = settings_with(families[_i].protocol).protocol;
    const struct pnl_catalogue *catalogue = catalogue_of(protocol);
    struct pnl_suite suite = built_in(protocol);
    for (const struct pnl_fault *fault = catalogue->faults;
         fault < catalogue->faults + catalogue->count; fault++) {
        if (!fault->caught_by) {
            const struct pnl_case *first = pnl_suite_case(&suite, 0);
            ck_assert_msg(verdict_of(first, fault, PNL_TARGET_ORACLE, false) == PNL_SKIP &&
                              verdict_of(first, NULL, PNL_TARGET_ORACLE, false) == PNL_PASS,
                          "%s needs 'caught-by'", fault->name);
            continue;
        }
        assert_caught(&suite, fault, PNL_TARGET_ORACLE);
        if (fault->visibility <= PNL_SHOWS_WITH_PROJECT) {
            assert_caught(&suite, fault, PNL_TARGET_SIMULATED);
        }
    }
    pnl_suite_free(&suite);
}
END_TEST

static bool parse(struct pnl_catalogue *catalogue, const struct pnl_protocol *protocol,
                  const char *steps, struct pnl_error *error)
{
    char text[512];
    snprintf(text, sizeof text, "fault f\nkind k\nshows wire\nsays s\n%s\n", steps);
    for (char *end = NULL; (end = strchr(text, ';'));) {
        *end = '\n';
    }
    return pnl_catalogue_parse(catalogue, protocol, "f.txt", text, strlen(text), error);
}

/* Otherwise the fault injector itself might fail a case, which would seem to have caught a
 * fault. */
START_TEST(a_fault_that_never_strikes_changes_no_verdict)
{
    const struct pnl_protocol *protocol = settings_with(families[_i].protocol).protocol;
    const struct pnl_catalogue *real = catalogue_of(protocol);
    struct pnl_catalogue idle = {0};
    struct pnl_error error = {""};
    struct pnl_suite suite = built_in(protocol);
    ck_assert_msg(parse(&idle, protocol, "on host panel;if 0;drop", &error), "%s", error.text);
    for (size_t i = 0; i < pnl_suite_count(&suite); i++) {
        const struct pnl_case *test = pnl_suite_case(&suite, i);
        bool is_chosen = i % 8 == 0;
        for (size_t j = 0; j < real->count; j++) {
            const char *id = real->faults[j].caught_by;
            is_chosen |= id && strcmp(id, test->id) == 0;
        }
        ck_assert_msg(!is_chosen || !can_run(test, protocol->name, PNL_TARGET_ORACLE) ||
                          verdict_of(test, idle.faults, PNL_TARGET_ORACLE, false) == PNL_PASS,
                      "%s", test->id);
    }
    pnl_arena_free(&idle.arena);
    pnl_suite_free(&suite);
}
END_TEST

static const struct {
    const char *steps;
    const char *message;
} mistakes[] = {
    {"", "f needs 'kind', 'shows', 'says', and 'on' or 'clock'"},
    {"drop", "f.txt:5: 'drop' needs an 'on'"},
    {"on", "'on' needs a command"},
    {"on write_pv", "no command 'write_pv'"},
    {"on write_vp;explode", "f.txt:6: unknown step 'explode'"},
    {"on write_vp;drop it", "'it' is too much"},
    {"on write_vp read_vp;if count", "write_vp has no field 'count'"},
    {"on host;flip vp", "a class of messages has no field 'vp'"},
    {"on write_vp;then read_reg reg=0 count=1;set vp = 1", "read_reg has no field 'vp'"},
    {"on write_vp;become vp_data", "goes the same way"},
    {"on write_vp;set vp 1", "'=' is missing"},
    {"on write_vp;set @ms = 1", "'set' takes a field"},
    {"on write_vp;let vp = 1", "'let' takes a $variable"},
    {"on write_vp;if vp +", "a value is missing"},
    {"on write_vp;if vp ** 2", "'**' is not an operator"},
    {"on write_vp;if words[x]", "'x' is not a number"},
    {"on write_vp;if @weather", "there is no @weather"},
    {"on write_vp;if $a + $b + $c + $d + $e + $f + $g", "at most 6 variables"},
    {"on write_vp;if 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1", "at most 8 values"},
    {"clock 0", "'clock' takes a percentage"},
    {"clock 50;shows dimly", "'shows' takes"},
    {"clock 50;fault f", "there is a fault f already"},
};

START_TEST(a_mistake_in_a_catalogue_is_named)
{
    struct pnl_catalogue catalogue = {0};
    struct pnl_error error = {""};
    ck_assert(!parse(&catalogue, settings_with("").protocol, mistakes[_i].steps, &error));
    ck_assert_msg(strstr(error.text, mistakes[_i].message), "%s", error.text);
    pnl_arena_free(&catalogue.arena);
}
END_TEST

#define WRITE "write_vp vp=1 words=0x0102,0x0304;"
#define READ "read_vp vp=1 count=2;"
#define HAS(words) "vp_data vp=1 words=" words ";"

/* The host's messages come one second apart, and the output is taken just after the last. */
static const struct {
    const char *settings;
    const char *steps;
    const char *sent;
    const char *answered;
} effects[] = {
    {"", "on write_vp;set words = words + 1 * 2", WRITE READ, HAS("0x0206,0x060A")},
    {"", "on write_vp;set words = 9 where @index == 1", WRITE READ, HAS("0x0102,9")},
    {"", "on write_vp;swap words[0] words[-1]", WRITE READ, HAS("0x0304,0x0102")},
    {"", "on write_vp;if words[2] >= 0;drop", WRITE READ, HAS("0x0102,0x0304")},
    {"", "on write_vp;if words == 0x0304;resize @index", WRITE READ, HAS("0x0102,0")},
    {"", "on write_vp;holds 02 03;drop", WRITE READ, HAS("0,0")},
    {"", "on write_vp;holds 03 02;drop", WRITE READ, HAS("0x0102,0x0304")},
    {"", "on write_vp;then write_vp vp=2 words=7", WRITE READ, HAS("0x0102,7")},
    {"crc=both", "on vp_data;flip words", WRITE READ, HAS("0x0201,0x0403")},
    {"crc=both", "on vp_data;resize 3", WRITE READ, HAS("0x0102,0x0304,0")},
    {"", "on vp_data;set @byte[2] = 0", READ, "5A A5 00 83 00 01 02 00 00 00 00"},
    {"", "on vp_data;repeat", READ, HAS("0,0") HAS("0,0")},
    {"", "on vp_data;stale", READ WRITE READ, HAS("0,0") HAS("0,0")},
    {"", "on vp_data;delay 1500", READ WRITE READ, HAS("0,0")},
    {"", "on vp_data;if words[0] == 0;delay 2500", READ WRITE READ, ""},
    {"", "on read_reg;hang 1500", "read_reg reg=0 count=1;" WRITE READ, HAS("0,0")},
    {"", "on write_vp;hang", WRITE READ READ, ""},
    {"", "on read_reg;restart", WRITE "read_reg reg=0 count=1;" READ, HAS("0,0")},
    {"", "on host;let $n = $n + 1;if $n == 2;drop", READ WRITE READ, HAS("0,0") HAS("0,0")},
    {"", "clock 50", "write_reg reg=0x4C values=200;read_reg reg=0x4C count=1",
     "reg_data reg=0x4C values=75"},
    {"crc=requests", "on bad-checksum;mend", "5A A5 06 83 00 01 02 00 00", HAS("0,0")},
    {"ezlcd", "on sd_inserted;become ping", "sd_inserted", "pong"},
    {"ezlcd", "on sd_file_write;drop", "sd_file_write id=1 data=0x83*600;ping", "pong"},
};

static void count_finding(void *context, const struct pnl_finding *finding)
{
    (void)finding;
    ++*(size_t *)context;
}

/* Appends what the panel has sent to `heard`, and returns how often the host was blamed. */
static size_t play(const struct pnl_settings *settings, const char *script,
                   struct pnl_buffer *heard)
{
    size_t findings = 0;
    struct pnl_panel *panel =
        pnl_panel_create(settings, (struct pnl_finding_sink){count_finding, &findings}, 0);
    char text[256];
    char *cursor = text;
    int64_t now_us = 0;
    snprintf(text, sizeof text, "%s", script);
    for (const char *line = NULL; (line = pnl_next_token(&cursor, ";")); now_us += PNL_SECOND) {
        struct pnl_buffer bytes = bytes_under(settings, PNL_HOST, line);
        pnl_panel_receive(panel, (struct pnl_input){bytes.data, bytes.length, PNL_MORE_MAY_COME},
                          pnl_instant(now_us));
        pnl_panel_advance(panel, now_us);
        pnl_buffer_free(&bytes);
    }
    pnl_buffer_hex(heard, pnl_panel_output(panel)->data, pnl_panel_output(panel)->length);
    pnl_panel_destroy(panel);
    return findings;
}

START_TEST(each_step_has_its_effect_and_the_host_gets_no_blame_for_it)
{
    struct pnl_settings sound = settings_with(effects[_i].settings);
    struct pnl_settings faulty = sound;
    struct pnl_catalogue catalogue = {0};
    struct pnl_error error = {""};
    struct pnl_buffer heard = {0};
    struct pnl_buffer unused = {0};
    struct pnl_buffer due = {0};
    char text[256];
    char *cursor = text;
    ck_assert_msg(parse(&catalogue, sound.protocol, effects[_i].steps, &error), "%s", error.text);
    faulty.fault = &catalogue.faults[0].hook;
    size_t blamed = play(&faulty, effects[_i].sent, &heard);
    ck_assert_uint_eq(blamed, play(&sound, effects[_i].sent, &unused));
    snprintf(text, sizeof text, "%s", effects[_i].answered);
    for (const char *line = NULL; (line = pnl_next_token(&cursor, ";"));) {
        struct pnl_buffer bytes = bytes_under(&sound, PNL_PANEL, line);
        pnl_buffer_printf(&due, "%s", due.length > 0 ? " " : "");
        pnl_buffer_hex(&due, bytes.data, bytes.length);
        pnl_buffer_free(&bytes);
    }
    ck_assert_str_eq(pnl_buffer_text(&heard), pnl_buffer_text(&due));
    pnl_buffer_free(&heard);
    pnl_buffer_free(&unused);
    pnl_buffer_free(&due);
    pnl_arena_free(&catalogue.arena);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, each_protocol_has_many_faults_of_many_kinds, families);
    ADD_TABLE_TEST(tests, the_suite_catches_every_fault_where_it_is_said_to_show, families);
    ADD_TABLE_TEST(tests, a_fault_that_never_strikes_changes_no_verdict, families);
    ADD_TABLE_TEST(tests, a_mistake_in_a_catalogue_is_named, mistakes);
    ADD_TABLE_TEST(tests, each_step_has_its_effect_and_the_host_gets_no_blame_for_it, effects);
}
