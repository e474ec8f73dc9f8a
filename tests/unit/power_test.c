/* These tests check what a power cut keeps and loses, in each simulator and each monitor. */
#include "tests/unit/helpers.h"

#include "conformance/judge/judge.h"
#include "conformance/notation/object.h"
#include "oracles/i2c.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define READ_VP "> read_vp vp=0x10 count=1;"
#define VP_IS(value) READ_VP "< vp_data vp=0x10 words=" #value ";"
#define WRITE_VP "> write_vp vp=0x10 words=7;"
#define SET(reg, ...) "> write_reg reg=" #reg " values=" #__VA_ARGS__ ";"
#define READS(reg, count, ...)                                                                     \
    "> read_reg reg=" #reg " count=" #count "; < reg_data reg=" #reg " values=" #__VA_ARGS__ ";"
#define FENCE READS(0, 1, 0x71)
#define FLASH(direction) SET(0x40, 0x5A, direction, 0x40, 0, 0, 0, 0, 0x10, 0, 1)
#define DATABASE(direction) SET(0x56, 0x5A, direction, 0, 0, 0, 0, 0, 0x10, 0, 1)
#define SET_RTC SET(0x1F, 0x5A, 0x24, 0x02, 0x28, 3, 0x23, 0x59, 0x00) FENCE "250;"
#define SAVE SET(0x1D, 0x5A) "250;" FENCE
#define CUT "power; 1000; found;"
#define SLAVE_VP_IS(value) READ_VP "< vp_data words=" #value ";"
#define HANDSHAKE "> handshake; < AA 10;"
#define PING "> ping; < pong;"
#define WRITTEN                                                                                    \
    "> 73; > sd_file_create id=1 path=\"a.x\"; < 3F 01; > 77 01 02000000 0A0B; < written;"
#define OPEN "> 73; > sd_file_open id=1 path=\"a.x\";"
#define NOON "> C6 0C 00 00 01 01 00; < rtc_set;"
#define POLL "< read_holding id=1 address=0x10 count=2;"

/*
 * In a script, > is what the host sends, < is what the panel sends, and a number lets that many
 * milliseconds pass. "power" is the power cut, and "found" says that the panel answers again.
 * "is KEY INDEX VALUE" checks a simulator's state, and "set KEY INDEX VALUE" changes it.
 */
static const struct {
    const char *settings;
    const char *script;
} simulations[] = {
    /* RAM and registers are volatile; flash, the database and the configuration are not (4.4). */
    {"", WRITE_VP SET(1, 5) SET(3, 0, 9) CUT VP_IS(0) READS(1, 1, 0x3F) READS(3, 2, 0, 0)},
    {"", WRITE_VP FLASH(0x50) "250;" CUT FLASH(0xA0) "250;" VP_IS(7)},
    {"", WRITE_VP DATABASE(0x50) "250;" CUT DATABASE(0xA0) "250;" VP_IS(7)},
    {"", SET(0x16, 9) SAVE SET(0x16, 8) CUT READS(0x16, 1, 9)},
    {"config_applies=reset", SET(0x11, 3) SAVE "is baud 0 115200;" CUT "is baud 0 9600;"},
    {"", "5000;" CUT READS(0x0C, 4, 0, 0, 0, 1)},
    {"", SET_RTC CUT READS(0x20, 7, 0x24, 0x02, 0x28, 3, 0x23, 0x59, 0x01)},
    {"rtc_battery=none", SET_RTC CUT READS(0x20, 3, 0, 1, 1)},
    {"", SET(0xEA, 0x5A) "is calibration 0 3;" CUT "is calibration 0 0;"},
    {"",
     "object set_value page=0 area=0,0,9,9 vp=0x10 value=4 auto_send=0xFD;" CUT "tap;" VP_IS(4)},
    /* It is deaf while it boots, and half a frame is lost. */
    {"", "power; 299;" READ_VP "1;" VP_IS(0)},
    {"", "> 5AA5 0582 0010;" CUT VP_IS(0)},

    {SLAVE, WRITE_VP "< vp_written vp=0x10 count=1; power; 5;" READ_VP "1000;" SLAVE_VP_IS(0)},

    /* The master starts from what was saved to its RAM initialisation memory (10.1). */
    {MASTER, "set vp 0x5005 0x0102; set vp 0x100 7; set vp 0x5004 0x5A00; 10; set vp 0x100 8;"
             "set vp 0x300 9;" CUT "is vp 0x100 7; is vp 0x300 0;"},
    {MASTER, "set vp 0x5002 96; 10; is baud 0 9600;" CUT "is baud 0 115200;"},
    {MASTER, "set vp 0x5002 96; set vp 0x5001 0x5A00; 10;" CUT "is baud 0 9600;"},
    {MASTER " project", "0;" POLL "power; 0;" POLL},

    {"mise", "> touch_on; > backlight brightness=5; > AA 41 02 03 CC33C33C; is brightness 0 5;" CUT
             "is touch 0 0; is brightness 0 100; is spacing_x 0 0;"},
    {"mise baud_applies=power-on", "> configure display=0 rate=3 options=0; is baud 0 115200;" CUT
                                   "is baud 0 9600;" CUT "is baud 0 9600;"},
    {"mise boot_ms=50", "60;" HANDSHAKE "power; 49; > handshake; 1;" HANDSHAKE},

    {"ezlcd", WRITTEN "> 73;" CUT OPEN "< 3F 01;"},
    {"ezlcd", NOON "power; 2000; > get_rtc_epoch; < epoch seconds=946728002;"},
    {"ezlcd", "> set_mode_extended;" CUT "> 5F 00;" PING},
    {"ezlcd boot_ms=50", "power; 49; > ping; 1;" PING},
    {"ezlcd power_ready=on", CUT "< ready;"},

    {"vlcds start_page=1",
     "> set_page page=2; > get_page;" CUT "> get_page; < page_id status=0x6F page=1;"},
};

static const struct {
    const char *rules;
    const char *settings;
    const char *script;
} conversations[] = {
    /* RAM may start from a project's image, unless R2 is known to say otherwise. */
    {"", "", WRITE_VP CUT VP_IS(3)},
    {"vp/cleared ", "", CUT FENCE "250;" READS(0x12, 1, 0x0B) WRITE_VP CUT VP_IS(7)},
    {"", "", WRITE_VP FLASH(0x50) "250;" CUT FLASH(0xA0) "250;" VP_IS(7)},
    {"vp/transferred ", "", WRITE_VP FLASH(0x50) "250;" CUT FLASH(0xA0) "250;" VP_IS(0)},
    {"vp/transferred ", "", WRITE_VP DATABASE(0x50) "250;" CUT DATABASE(0xA0) "250;" VP_IS(0)},
    {"config/reloaded ", "", SET(0x16, 9) SAVE CUT FENCE "250;" READS(0x16, 1, 8)},
    {"", "", CUT READS(0x0C, 4, 0, 0, 0, 1)},
    {"run-time/counts ", "", CUT READS(0x0C, 4, 0, 0, 0, 9)},
    {"", "", SET_RTC CUT READS(0x20, 7, 0, 1, 1, 6, 0, 0, 0)},
    {"rtc/runs ", "rtc_battery=fitted", SET_RTC CUT READS(0x20, 7, 0, 1, 1, 6, 0, 0, 0)},
    {"", "rtc_battery=fitted", SET_RTC CUT READS(0x20, 7, 0x24, 0x02, 0x28, 3, 0x23, 0x59, 0x01)},
    /* A write that the cut may have interrupted leaves its destination unknown. */
    {"", "", WRITE_VP FLASH(0x50) "100;" CUT FLASH(0xA0) "250;" VP_IS(0)},
    {"", "", SET(0x16, 9) SET(0x1D, 0x5A) CUT FENCE "250;" READS(0x16, 1, 8)},
    /* Silence and glitches are allowed only until the panel is found. */
    {"", "", "power; < 00 FF;" READ_VP},
    {"reply/missing ", "", CUT READ_VP},

    {"", SLAVE, SLAVE_VP_IS(7) CUT SLAVE_VP_IS(0)},
    {"vp/stable ", SLAVE, CUT SLAVE_VP_IS(7) SLAVE_VP_IS(0)},

    /* The first request after a cut does not have to wait for the answer to the one before. */
    {"", MASTER " project", POLL "power;" POLL},

    {"touch/off ", "mise", "> touch_on;" HANDSHAKE CUT HANDSHAKE "< touched x=1 y=1;"},
    {"", "mise", CUT "> touch_on;" HANDSHAKE "< touched x=1 y=1;"},

    {"file/outcome ", "ezlcd", WRITTEN "> 73;" PING CUT OPEN "< 3F 00;"},
    {"", "ezlcd", WRITTEN "> 73;" CUT OPEN "< 3F 00;"},
    {"", "ezlcd", WRITTEN CUT OPEN "< 3F 00;"},
    {"rtc/runs ", "ezlcd",
     NOON "power;" PING PING "> get_rtc; < rtc hour=0 minute=0 second=0 month=1 day=1 year=0;"},
    {"", "ezlcd", "power; < ready;" PING},

    {"", "vlcds",
     "> get_page; < page_id status=0x6F page=2;" CUT "> get_page; < page_id status=0x6F page=0;"},
};

struct simulation {
    struct pnl_settings settings;
    struct pnl_i2c_port port;
    int64_t now_us;
};

static void use_state(struct simulation *run, char *line)
{
    const struct pnl_protocol *protocol = run->settings.protocol;
    bool sets = strcmp(pnl_next_word(&line), "set") == 0;
    const char *name = pnl_next_word(&line);
    struct pnl_query query = {0, (uint32_t)strtoul(line, &line, 0), 1};
    uint32_t value = (uint32_t)strtoul(line, NULL, 0);
    while (strcmp(protocol->state_keys[query.key].name, name) != 0) {
        ck_assert_uint_lt(++query.key, protocol->state_key_count);
    }
    if (sets) {
        pnl_panel_set(run->port.panel, query.key, query.index, value, run->now_us);
        return;
    }
    struct pnl_buffer values = {0};
    ck_assert(pnl_panel_state(run->port.panel, query, run->now_us, &values));
    ck_assert_uint_eq(*(const uint32_t *)values.data, value);
    pnl_buffer_free(&values);
}

static void exchange(struct simulation *run, const char *line)
{
    struct pnl_panel *panel = run->port.panel;
    struct pnl_buffer *output = pnl_panel_output(panel);
    struct pnl_buffer bytes =
        bytes_in(run->settings.protocol->codec, pnl_panel_link_settings(panel),
                 *line == '>' ? PNL_HOST : PNL_PANEL, line + 1);
    if (*line == '>') {
        pnl_panel_receive(panel, (struct pnl_input){.bytes = bytes.data, .length = bytes.length},
                          pnl_instant(run->now_us));
    } else {
        ck_assert_msg(output->length == bytes.length &&
                          memcmp(output->data, bytes.data, bytes.length) == 0,
                      "the panel did not send just %s", line);
        pnl_buffer_clear(output);
    }
    pnl_buffer_free(&bytes);
}

static void simulate(struct simulation *run, char *line)
{
    const struct pnl_protocol *protocol = run->settings.protocol;
    struct pnl_panel *panel = run->port.panel;
    struct pnl_error error = {""};
    struct pnl_object object;
    if (*line == '>' || *line == '<') {
        exchange(run, line);
    } else if (strcmp(line, "power") == 0 && protocol->codec->medium == PNL_I2C) {
        pnl_i2c_power_cycle(&run->port, run->now_us);
    } else if (strcmp(line, "power") == 0) {
        pnl_panel_power_cycle(panel, run->now_us);
    } else if (strcmp(line, "tap") == 0) {
        pnl_panel_press(panel, 1, 1, run->now_us);
        pnl_panel_release(panel, run->now_us);
    } else if (*line == 'o') {
        ck_assert_msg(
            pnl_parse_object(protocol->objects->table, line + strlen("object"), &object, &error) &&
                pnl_panel_declare(panel, &object, run->now_us, &error),
            "%s", error.text);
    } else if (*line == 'i' || *line == 's') {
        use_state(run, line);
    } else {
        run->now_us += strtol(line, NULL, 10) * PNL_MS;
        pnl_panel_advance(panel, run->now_us);
    }
}

START_TEST(a_simulator_keeps_only_what_is_non_volatile)
{
    struct simulation run = {.settings = settings_with(simulations[_i].settings)};
    char script[2048];
    char *rest = script;
    run.port.settings = &run.settings;
    run.port.panel = pnl_panel_create(&run.settings, (struct pnl_finding_sink){0}, 0);
    snprintf(script, sizeof script, "%s", simulations[_i].script);
    for (char *line = NULL; (line = pnl_next_token(&rest, ";"));) {
        simulate(&run, pnl_trim(line));
    }
    ck_assert_uint_eq(pnl_panel_output(run.port.panel)->length, 0);
    pnl_panel_destroy(run.port.panel);
}
END_TEST

static void note_rule(void *context, const struct pnl_finding *finding)
{
    pnl_buffer_printf(context, "%s ", finding->rule->id);
}

static void monitor(struct pnl_judge *judge, const struct pnl_protocol *protocol, const char *line,
                    int64_t *now_us)
{
    struct pnl_link_settings link_settings = *pnl_judge_link_settings(judge);
    *now_us += protocol->codec->medium == PNL_RTU ? 2 * PNL_MS : 0;
    if (protocol->oracle->serving) {
        protocol->oracle->serving->quiet(pnl_judge_model(judge), *now_us);
    }
    if (*line == '>' || *line == '<') {
        struct pnl_buffer bytes = bytes_in(protocol->codec, &link_settings,
                                           *line == '>' ? PNL_HOST : PNL_PANEL, line + 1);
        if (*line == '>') {
            pnl_judge_host(judge, bytes.data, bytes.length, pnl_instant(*now_us), 0);
        } else {
            pnl_judge_panel(judge, bytes.data, bytes.length, *now_us);
        }
        pnl_buffer_free(&bytes);
    } else if (strcmp(line, "power") == 0) {
        protocol->oracle->power_cycle(pnl_judge_model(judge), pnl_instant(*now_us));
    } else if (strcmp(line, "found") == 0) {
        pnl_judge_resume(judge, &link_settings, *now_us);
    } else {
        *now_us += strtol(line, NULL, 10) * PNL_MS;
    }
}

START_TEST(a_monitor_holds_a_panel_only_to_what_is_non_volatile)
{
    struct pnl_buffer rules = {0};
    struct pnl_judge_setup setup = {.settings = settings_with(conversations[_i].settings),
                                    .findings = {note_rule, &rules}};
    struct pnl_judge *judge = pnl_judge_create(&setup);
    int64_t now_us = 0;
    char script[2048];
    char *rest = script;
    snprintf(script, sizeof script, "%s", conversations[_i].script);
    for (char *line = NULL; (line = pnl_next_token(&rest, ";"));) {
        monitor(judge, setup.settings.protocol, pnl_trim(line), &now_us);
    }
    pnl_judge_give_up(judge, now_us);
    ck_assert_str_eq(pnl_buffer_text(&rules), conversations[_i].rules);
    pnl_judge_destroy(judge);
    pnl_buffer_free(&rules);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_simulator_keeps_only_what_is_non_volatile, simulations);
    ADD_TABLE_TEST(tests, a_monitor_holds_a_panel_only_to_what_is_non_volatile, conversations);
}
