/* These tests give the judge traffic from panels that are wrong, or only look wrong, and check
 * which rules it reports. */
#include "tests/unit/helpers.h"

#include "conformance/judge/judge.h"
#include "conformance/notation/object.h"
#include "oracles/i2c.h"
#include "oracles/modbus/master.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define READ_VP "> read_vp vp=0x10 count=1;"
#define VP_IS(value) "< vp_data vp=0x10 words=" #value ";"
#define FENCE "> read_reg reg=0 count=1; < reg_data reg=0 values=0x71;"
#define SET(reg, ...) "> write_reg reg=" #reg " values=" #__VA_ARGS__ ";"
#define READS(reg, count, ...)                                                                     \
    "> read_reg reg=" #reg " count=" #count "; < reg_data reg=" #reg " values=" #__VA_ARGS__ ";"
#define CYCLE FENCE "250;"
#define SAVE SET(0x1D, 0x5A) "250;" FENCE
#define RESET SET(0xEE, 0x5A, 0xA5) "900;" FENCE
#define FLASH(direction) SET(0x40, 0x5A, direction, 0x40, 0, 0, 0, 0, 0x10, 0, 1) "250;"
#define SET_RTC SET(0x1F, 0x5A, 0x24, 0x02, 0x28, 3, 0x23, 0x59, 0x59) FENCE "2000;"

#define PING "> ping; < pong;"
#define MADE "> 73; > sd_file_create id=1 path=\"a.x\"; < 3F 01; > 77 01 02000000 0A0B; < written;"
#define OPENED MADE "> 73; > sd_file_open id=1 path=\"A:/A.X\"; < 3F 01;"
#define OUTPUT "> gpio_config pin=1 flags=2; < pin_ok; > gpio_write pin=1 function=1 ms=0;"
#define NOON "> C6 0C 00 00 01 01 00; < rtc_set;"
#define HANDSHAKE "> handshake; < AA 10;"

#define PAGE_IS(page) "> get_page; < page_id status=0x6F page=" #page ";"
#define SLIDER_IS(status, value) "> 68 07 00; < 68 07 00 " #status " FF " #value ";"
#define SLAVE_VP_IS(value) READ_VP "< vp_data words=" #value ";"
#define POLL "< read_holding id=1 address=0x10 count=2;"
#define FILLED POLL "> holding_data id=1 words=1,2; 300; *;"

#define TAP(x, y, sent) "=; +" #x " " #y "; 100; " sent "; -; 450; =;"
#define ON_BUTTONS READS(0x12, 3, 0x0F, 0x5A, 0) "^; 900;" FENCE SET(3, 0, 1) SET(0x0B, 0xFF) CYCLE
#define BUTTON_5 "^; < ready; > B4; > B7 05 01 FF*6 000A 000A 0028 0028; > B2 01;" PING
#define ON_PAGE(page) "> reset;" PAGE_IS(0) "> set_page page=" #page ";" PAGE_IS(page)
#define ENTERED                                                                                    \
    ON_PAGE(1)                                                                                     \
    "> set_edit control=1 page=1 text=\"\";" TAP(50, 95, "< 62 03 01 55 30 31")                    \
        TAP(320, 155, "< 62 0A 01 55 34 01") "> 75 01 01;"
#define ANIMATED "$animated_icon vp=0x0100;"
#define SETS_VP "$set_value area=0,0,29,29 vp=0x0150 value=7; ^; 900;" TAP(15, 15, "") "300; *;"

/*
 * A number lets that many milliseconds pass, @N shows picture N, * is a round of polling, ! is a
 * tap, and ? excuses the replies that are due. The rest come from a control channel: ^ cuts the
 * power, +X Y presses, - releases, #N is a key, = lets the panel settle, and $ adds an object.
 */
static const struct {
    const char *rules;
    const char *settings;
    const char *script;
} conversations[] = {
    /* A value is unknown until it is written or read, and must be consistent from then on. */
    {"", "", READ_VP VP_IS(77) READ_VP VP_IS(77)},
    {"vp/stable ", "", READ_VP VP_IS(77) READ_VP VP_IS(78)},
    {"vp/holds-write ", "", "> write_vp vp=0x10 words=1;" READ_VP VP_IS(256)},
    {"", "", READ_VP "> write_vp vp=0x10 words=1;" VP_IS(9) READ_VP VP_IS(1)},
    {"register/stable ", "", FENCE READS(0, 1, 0x72)},

    /* Uploads and other messages that are not replies. */
    {"", "", READ_VP "< vp_data vp=0x2001 words=5;" VP_IS(1)},
    {"", "", "> write_vp vp=0x10 words=1;" FENCE VP_IS(2) READ_VP VP_IS(2)},
    {"upload/disabled ", "autosend=off", VP_IS(2)},
    {"", "autosend=off", SET(0x12, 0x0F) SAVE VP_IS(2)},

    {"reply/unasked ", "", "< reg_data reg=0 values=1;"},
    {"reply/unasked ", "", "< vp_data vp=0x7000 words=1;"},
    {"reply/repeated ", "", READ_VP VP_IS(1) VP_IS(1)},
    {"reply/stray-byte ", "", READ_VP "< 5A;" VP_IS(1)},
    {"reply/frame ", "", READ_VP "< 5A 00;" VP_IS(1)},
    {"reply/acknowledgement ", "", "> write_vp vp=0 words=1; < 5AA5 0382 4F4B;"},
    {"", "write_ack=dgus2", "> write_vp vp=0 words=1; < 5AA5 0382 4F4B;"},

    /* Raw bytes that a touch control sends do not excuse a missing reply. */
    {"", "", "!; < 01 02;" READ_VP VP_IS(1)},
    {"reply/missing ", "", "!; < 01 02;" READ_VP},

    /* An excused reply is not read as an event, whatever its bytes are. */
    {"", "ezlcd", PING "> get_rtc_epoch; ?; < 2E EA 4B 6D 38;" PING},
    {"reset/unasked ", "ezlcd", PING "> get_rtc_epoch; ?;" PING "< EA;"},

    /* Writing half of the reset key may already reset the panel. */
    {"", "", SET(0xEE, 0x5A) READ_VP},
    {"reply/missing ", "", SET(0xEE, 0) READ_VP},

    /* The form and time of a reply. */
    {"reply/missing ", "", READ_VP FENCE},
    {"reply/missing ", "", READ_VP},
    {"reply/late ", "", READ_VP "501;" VP_IS(1)},
    {"", "reply_ms=600", READ_VP "501;" VP_IS(1)},
    {"reply/echo ", "", "> read_reg reg=1 count=1; < reg_data reg=2 values=0;"},
    {"reply/frame ", "", READ_VP "< 5AA5 0683 0010 01 04;"},
    {"reply/frame ", "", READ_VP "< 5AA5 0683 0010 02 04D2;"},
    {"reply/crc ", "crc=both", READ_VP "< 5AA5 0883 0010 01 04D2 0000;"},
    {"frame/noise reply/after-noise ", "", "> 00;" READ_VP},
    {"vp/range ", "", "> read_vp vp=0x7000 count=1; < 12 34;" FENCE},

    {"vp/range frame/noise vp/range ", "",
     "> 5AA5 0483 7000 01 00 5AA5 0381 0001 5AA5 0483 7000 01; < vp_data vp=0x7000 words=0;"
     "< reg_data reg=0 values=1; < vp_data vp=0x7000 words=0;"},
    {"", "", SET(0x1D, 0x5A) VP_IS(2) "250;" VP_IS(3) FENCE},

    /* A register write has one cycle to show. */
    {"", "", SET(0x16, 5) READS(0x16, 1, 4)},
    {"register/holds-write ", "", SET(0x16, 5) CYCLE READS(0x16, 1, 4)},
    {"register/holds-write ", "", READS(0x12, 1, 0x0F) SET(1, 5) CYCLE READS(0x1E, 1, 4)},
    {"", "", READS(0x12, 1, 0x2F) SET(1, 5) CYCLE READS(0x1E, 1, 4)},
    {"register/in-range ", "", READS(1, 1, 0x41)},
    {"config/value ", "", SET(0x16, 0x60) SAVE READS(1, 1, 0x60)},
    {"register/in-range ", "", READS(0x6E, 1, 3)},
    {"register/value ", "", SET(1, 0x99) CYCLE READS(1, 1, 0x99)},
    {"picture/exists ", "", READS(3, 2, 0, 7) SET(3, 0, 1) CYCLE READS(3, 2, 0, 7)},
    {"picture/exists ", "", READS(3, 2, 0, 7) SET(3, 0, 1) CYCLE READS(3, 2, 1, 0)},
    {"register/holds-write ", "unicview project",
     READS(3, 2, 0, 7) SET(3, 0, 1) CYCLE READS(3, 2, 1, 0)},

    {"", "", READS(3, 2, 0, 7) READS(3, 2, 0, 8)},
    {"touch/latch ", "", READS(5, 6, 0x5A, 2, 0, 1, 0, 1) READS(5, 6, 0x5A, 2, 0, 2, 0, 1)},
    {"", "", READS(5, 6, 0, 2, 0, 1, 0, 1) READS(5, 6, 0x5A, 2, 0, 2, 0, 1)},
    {"trigger/clears ", "", SET(0x60, 0x5A) CYCLE READS(0x60, 1, 0x5A)},
    {"media/stops ", "", SET(0x50, 0x5C) CYCLE READS(0x55, 1, 1)},
    {"config/reloaded ", "",
     SET(0x16, 5) SAVE SET(0x16, 6) SET(0x1D, 0xA5) CYCLE READS(0x16, 1, 6)},

    /* A clock's value is judged against an interval. */
    {"", "", SET(0x4C, 200) FENCE "400;" READS(0x4C, 1, 101)},
    {"timer/counts ", "", SET(0x4C, 200) FENCE "400;" READS(0x4C, 1, 105)},
    {"timer/counts ", "", SET(0x4C, 200) FENCE "400;" READS(0x4C, 1, 95)},
    {"", "", SET(0x4C, 200) "400;" READS(0x4C, 1, 200)},
    {"", "", READS(0x0C, 4, 0, 0x09, 0x59, 0x59) "2000;" READS(0x0C, 4, 0, 0x10, 0, 1)},
    {"run-time/counts ", "", READS(0x0C, 4, 0, 0, 0, 9) "2000;" READS(0x0C, 4, 0, 0, 0, 9)},
    {"run-time/counts ", "", READS(0x0C, 4, 0, 0, 0, 0x0A)},
    {"", "", SET_RTC READS(0x20, 7, 0x24, 0x02, 0x29, 4, 0, 0, 1)},
    {"rtc/runs ", "", SET_RTC READS(0x20, 7, 0x24, 0x03, 0x01, 4, 0, 0, 1)},
    {"rtc/runs ", "", SET_RTC READS(0x23, 1, 3)},
    {"rtc/is-set ", "", READS(0x20, 7, 0, 0, 0, 0, 0, 0, 0)},

    /* What survives a reset or a transfer to flash. */
    {"vp/transferred ", "",
     "> write_vp vp=0x10 words=1;" FLASH(0x50) RESET FLASH(0xA0) READ_VP VP_IS(2)},
    {"", "", "> write_vp vp=0x10 words=1;" FLASH(0xA0) READ_VP VP_IS(2)},
    {"", "", "> write_vp vp=0x10 words=1;" RESET READ_VP VP_IS(2)},
    {"vp/cleared ", "", SET(0x12, 0x0B) SAVE RESET READ_VP VP_IS(2)},
    {"", "", SET(0xEE, 0x5A, 0xA5) READ_VP "< 00 FF; 900;" FENCE},

    /* The host's waits, which depend on what is known of the cycle. */
    {"register/too-soon ", "", SET(1, 1) "70;" SET(1, 2)},
    {"", "", SET(1, 1) "80;" SET(1, 2)},
    {"register/too-soon ", "", READS(0x12, 1, 0x0C) SET(1, 1) "150;" SET(1, 2)},
    {"frame/cut-short ", "gap_ms=20", "> 5AA5 0882 2000; 30;" FENCE},
    {"frame/crc-as-data ", "", "> 5AA5 0782 0010 04D2 DF46;"},
    {"frame/crc ", "crc=requests", "> 5AA5 0582 0010 04D2;"},
    {"", "bus=shared", "> AABB 0381 0001;" FENCE},

    /* The length of an ezLCD reply depends on its request. The length of a command depends on the
     * mode that earlier commands have set. */
    {"", "ezlcd", "> 49 7B 01 FD F9 83; < 3D; < 3D 38383838; < 83*12; < 83 \"1.8\" 00; < 38"},
    {"", "ezlcd", "> 83 FB 85 0000 0083 49; < 38 3E"},
    {"", "ezlcd", "> 75 01 58020000 83; < 81 38 00; < 3C 3E*600; < 38"},
    {"", "ezlcd", "> 44; 2400; < written"},
    {"reply/missing ", "ezlcd", "> 7B 01 83; < 38"},
    {"reply/form ", "ezlcd", "> ping; < 06"},
    {"reply/form ", "ezlcd", "> 75 01 58020000; < 3C 00*599"},
    {"reply/form ", "ezlcd", "> get_rtc; < 2E 18 00 00 01 01 00"},
    {"reply/unasked ", "ezlcd", PING "< 38"},
    {"reset/unasked ", "ezlcd", PING "< ready"},
    {"", "ezlcd", "> reset; < 00 FF; < ready;" PING},
    {"command/unsupported reply/after-trouble ", "ezlcd", "> sd_size"},
    {"stream/command reply/after-trouble ", "ezlcd", "> 01; > ping"},
    {"reply/after-trouble ", "ezlcd", "> 9F 0001 0001 01 000000 FFFFFF; > ping"},
    {"", "ezlcd", OPENED "> 75 01 03000000; < 3C 0A 0B 00"},
    {"file/contents ", "ezlcd", OPENED "> 75 01 03000000; < 3C 0A 0B FF"},
    {"file/contents ", "ezlcd", OPENED "> 74 01; < 3D 00000002"},
    {"file/outcome ", "ezlcd", OPENED "> sd_file_delete path=\"a.x\"; < ok"},
    {"file/outcome ", "ezlcd", MADE "> 73; > sd_file_open id=1 path=\"a.x\"; < 3F 00"},
    {"", "ezlcd", "> sd_file_create id=1 path=\"a.x\"; < 3F 00"},
    {"", "ezlcd", MADE "> 73; > 79 \"*.x\" 00; < 3A \"b.x\\nA.X\\n\" 00"},
    {"file/listed ", "ezlcd", MADE "> 73; > 79 \"*.x\" 00; < 3A \"b.x\" 00"},
    {"cache/outcome ", "ezlcd", "> 66 00 \"a.bmp\" 00; < 3A 07; > 65; < error"},
    {"gpio/outcome ", "ezlcd", OUTPUT "< bad_config"},
    {"gpio/level ", "ezlcd", OUTPUT "< pin_ok; > BB 01 00; < 34 00"},
    {"", "ezlcd", NOON "5000; > get_rtc; < 2E 0C 00 05 01 01 00; > C9; < epoch seconds=946728005"},
    {"rtc/runs ", "ezlcd", NOON "5000; > get_rtc; < 2E 0C 00 00 01 01 00"},
    {"rtc/century ", "ezlcd", NOON "> C9; < epoch seconds=946731600"},
    /* An event may already be on its way when the command that disables it is sent. */
    {"", "ezlcd", "> B2 00 83; < 41 38"},
    {"touch/off ", "ezlcd", "> B2 00 83; < 38 41"},
    {"touch/off ", "ezlcd", OPENED "< 41"},
    {"touch/form ", "ezlcd", "> B2 01 83; < 38 FF"},

    {"", "mise", "> handshake; < AA 00 4F 4B 10 CC33C33C;" HANDSHAKE},
    {"", "mise", "> handshake; < AA 73 CC33 C33C CC33C33C; < AA 10"},
    {"reply/missing ", "mise", "> handshake"},
    {"reply/missing ", "mise handshake=framed", "> handshake; < AA 71 01 CC33C33C"},
    {"frame/noise reply/after-trouble ", "mise", "> 00; > handshake"},
    {"reply/unasked ", "mise", HANDSHAKE "< AA 10"},
    {"reply/frame ", "mise", "< AA 71 10 CC33C33C"},
    {"calibration/unasked ", "mise", "< AA F0"},
    {"", "mise", "> calibrate; < AA F0"},
    {"touch/off ", "mise", "> touch_off;" HANDSHAKE "< touched x=1 y=1"},

    {"", "vlcds", "> 70 00;" PAGE_IS(0) "> 5F 07 00 09;" SLIDER_IS(65, 00) SLIDER_IS(6F, 09)},
    {"page/exists ", "vlcds", "> 70 00;" PAGE_IS(255)},
    {"page/shown ", "vlcds project", "> 70 00;" PAGE_IS(1)},
    {"", "vlcds project", "> 70 00; < 62 0A 00 44 35 01;" PAGE_IS(1)},
    {"", "vlcds project", "> 70 00; > 43 0000;" PAGE_IS(255)},
    {"control/holds ", "vlcds project", "> 70 00; > 5F 07 00 09;" SLIDER_IS(6F, 08)},
    {"", "vlcds project", "> 70 00; > 5F 07 00 09; < 67 07 00 55 FF 08;" SLIDER_IS(6F, 08)},
    {"", "vlcds project", "> 70 01; > 5F 07 00 09;" SLIDER_IS(65, 00) "> 70 00;" SLIDER_IS(6F, 08)},
    {"control/exists ", "vlcds", "> 70 00;" PAGE_IS(0) "> 5F 07 00 09;" SLIDER_IS(6F, 00)},
    {"", "vlcds project", "> 70 01; > 75 01 01; < 75 01 01 65 FF 00"},
    {"", "vlcds project", "> 48; < 62 62 62 62 62 62;" PAGE_IS(0)},
    {"control/reads ", "vlcds project", "> 70 00;" SLIDER_IS(65, 00)},
    {"reply/form ", "vlcds", SLIDER_IS(6F, 65)},
    {"reply/form ", "vlcds", SLIDER_IS(6E, 00)},
    {"reply/form ", "vlcds", "> 71; < 71 FF 00 6F 00 FF"},
    {"reply/form ", "vlcds", "< 60 05 00 6F FF 54"},
    {"reply/echo ", "vlcds", "> 68 07 00; < 68 00 07 6F FF 00"},
    {"reply/missing ", "vlcds", "> 71"},
    {"reply/doubtful ", "vlcds", "> 68 07 00"},
    {"reply/unasked ", "vlcds", PAGE_IS(0) "< 71 FF 00 6F FF FF"},
    {"", "vlcds", "> 48; < 4F 4B 00 00 00 00 00 00;" PAGE_IS(0)},
    {"", "vlcds", "> 75 01 01; < 75 01 01 6E FF 07 31 62 62 62 62 62 62;" PAGE_IS(0)},
    {"edit/enter-first ", "vlcds", "> reset;" PAGE_IS(0) "> 75 01 01; < 75 01 01 6F FF 00"},
    {"", "vlcds", "> reset;" PAGE_IS(0) "< 62 0A 01 55 34 01; > 75 01 01; < 75 01 01 6F FF 00"},
    {"upload/control ", "vlcds project", "< 62 0A 00 44 35 02"},
    {"upload/control ", "vlcds project", "< 67 09 00 55 FF 08"},
    {"", "vlcds", "> 51 00; < 67 07 00 55 FF 08"},
    {"upload/touch-off ", "vlcds", "> 51 00;" PAGE_IS(0) "< 67 07 00 55 FF 08"},

    {"", SLAVE, SLAVE_VP_IS(77) SLAVE_VP_IS(77)},
    {"vp/holds-write ", SLAVE,
     "> write_vp vp=0x10 words=1; < vp_written vp=0x10 count=1;" SLAVE_VP_IS(2)},
    {"register/stable ", SLAVE,
     "> read_reg reg=0 count=1; < reg_data values=1,0; > read_reg reg=0 count=1; < reg_data "
     "values=2,0"},
    {"reply/missing ", SLAVE, "> write_vp vp=0 words=1"},
    {"frame/crc reply/after-trouble ", SLAVE, "> 5A03 0000 0002 0000;" READ_VP},
    {"register/value reply/after-trouble ", SLAVE,
     "> write_reg reg=1 values=0x80; < exception function=0x8F code=3"},
    {"read/count reply/after-trouble ", SLAVE,
     "> read_vp vp=0 count=0;" READ_VP "< exception function=0x83 code=3"},
    {"reply/refused ", SLAVE, READ_VP "< exception function=0x83 code=2"},
    {"vp/range ", SLAVE, "> read_vp vp=0x7000 count=1; < exception function=0x83 code=2"},
    {"reply/echo ", SLAVE, READ_VP "< vp_data id=1 words=0"},
    {"reply/echo ", SLAVE, READ_VP "< vp_data words=0,0"},
    {"reply/echo ", SLAVE, "> write_vp vp=1 words=1; < vp_written vp=1 count=2"},
    {"reply/crc ", SLAVE, READ_VP "< 5A 03 02 0000 0000"},
    {"reply/frame ", SLAVE, READ_VP "< 5A 03 02 00"},
    {"frame/crc reply/unasked ", SLAVE, "> 5A03 0000 0002 0000; < vp_data words=0,0"},
    {"reply/unasked ", SLAVE " bus=shared", "> read_vp id=1 vp=0 count=1; < vp_data words=0"},

    {"", MASTER, POLL "> holding_data id=1 words=1,2"},
    {"request/crc ", MASTER, "< 01 03 0010 0002 0000"},
    {"request/frame ", MASTER, "< read_holding address=0 count=0"},
    {"request/frame ", MASTER, "< write_coils address=0 count=8 values=1,2"},
    {"request/listed ", MASTER " project", "< read_holding id=1 address=0x10 count=4"},
    {"request/listed ", MASTER " project", "< read_holding id=14 address=0 count=1"},
    {"", MASTER " project", "< read_coils id=5 address=0x13 count=9"},
    {"request/listed ", MASTER " project", "< read_coils id=5 address=0x13 count=8"},
    {"", MASTER " project", "< read_holding id=16 address=0 count=1"},
    {"request/picture ", MASTER " project", "@0; 300; *; < read_holding id=16 address=0 count=1"},
    {"request/waits answer/missing ", MASTER " project", POLL "200;" POLL},
    {"answer/missing ", MASTER " project", POLL "400;" POLL},
    {"", MASTER " project", FILLED "< write_registers id=2 address=0x20 words=1,2"},
    {"request/data ", MASTER " project", FILLED "< write_registers id=2 address=0x20 words=2,1"},
    /* A change takes a cycle, and an answer near the timeout may or may not count. */
    {"", MASTER " project",
     POLL "> holding_data id=1 words=1,2; < write_registers id=2 address=0x20 words=0,0"},
    {"", MASTER " project",
     POLL
     "480; > holding_data id=1 words=1,2; 300; *; < write_registers id=2 address=0x20 words=0,0"},
    /* An animation counts its frames in the word after its VP, and in no other. */
    {"", MASTER " project", ANIMATED FILLED "< write_registers id=2 address=0x20 words=1,3"},
    {"request/data ", MASTER " project",
     ANIMATED FILLED "< write_registers id=2 address=0x20 words=3,2"},
    {"request/packing ", MASTER, "< write_coil address=0 value=1"},

    /* A touch whose place is known must have its effect, unless it is on the edge of a control. */
    {"", "unicview project",
     ON_BUTTONS TAP(30, 27, "") "> 5AA5 0483 1900 01; < 5AA5 0683 1900 01 1234"},
    {"touch/acts ", "unicview project",
     ON_BUTTONS TAP(30, 27, "") "> 5AA5 0483 1900 01; < 5AA5 0683 1900 01 0000"},
    {"", "unicview project",
     ON_BUTTONS TAP(4, 27, "") "> 5AA5 0483 1900 01; < 5AA5 0683 1900 01 0000"},
    {"", "unicview project", ON_BUTTONS TAP(390, 135, "") READS(3, 2, 0, 0)},
    {"touch/acts ", "unicview project", ON_BUTTONS TAP(390, 135, "") READS(3, 2, 0, 1)},
    {"", "unicview project", ON_BUTTONS TAP(330, 27, "< vp_data vp=0x1905 words=0x42")},
    {"upload/follows ", "unicview project", ON_BUTTONS TAP(330, 27, "")},
    {"upload/follows ", "unicview project",
     ON_BUTTONS TAP(330, 27, "< vp_data vp=0x1906 words=0x42")},
    {"upload/unasked ", "unicview project",
     ON_BUTTONS TAP(30, 27, "< vp_data vp=0x1900 words=0x1234")},
    {"", "ezlcd", BUTTON_5 TAP(30, 30, "< 45 85")},
    {"touch/events ", "ezlcd", BUTTON_5 TAP(30, 30, "< 45")},
    {"touch/events ", "ezlcd", BUTTON_5 TAP(60, 30, "< 45")},
    {"", "ezlcd", BUTTON_5 TAP(50, 30, "< 45 85")},
    {"touch/form ", "ezlcd", BUTTON_5 TAP(30, 30, "< 45 86")},
    {"", "mise", "> touch_on;" HANDSHAKE TAP(300, 20, "< touched x=300 y=20")},
    {"touch/reported ", "mise", "> touch_on;" HANDSHAKE TAP(300, 20, "< touched x=44 y=20")},
    {"touch/reported ", "mise", "> touch_on;" HANDSHAKE TAP(300, 20, "")},
    {"", "mise", HANDSHAKE TAP(300, 20, "")},
    {"", "mise", HANDSHAKE "#5; < AA 71 05 CC33C33C; ="},
    {"key/reported ", "mise", HANDSHAKE "#5; < AA 71 06 CC33C33C; ="},
    {"key/reported ", "mise", HANDSHAKE "#5; ="},
    {"", "vlcds project", ON_PAGE(0) TAP(30, 110, "< 60 05 00 6F FF 53")},
    {"upload/touch ", "vlcds project", ON_PAGE(0) TAP(30, 110, "")},
    {"upload/touch ", "vlcds project",
     ON_PAGE(0) TAP(30, 110, "< 60 05 00 6F FF 53 60 06 00 6F FF 53")},
    {"", "vlcds project", ENTERED "< 75 01 01 6F FF 01 31"},
    {"edit/entered ", "vlcds project", ENTERED "< 75 01 01 6F FF 01 32"},
    {"", MASTER " project", SETS_VP "< write_register id=13 address=0x301 value=7"},
    {"touch/acts ", MASTER " project", SETS_VP "< write_register id=13 address=0x301 value=0"},
};

static void note_rule(void *context, const struct pnl_finding *finding)
{
    pnl_buffer_printf(context, "%s ", finding->rule->id);
}

static void use_control(struct pnl_judge *judge, const struct pnl_protocol *protocol, char *line,
                        int64_t now_us)
{
    const struct pnl_oracle *oracle = protocol->oracle;
    void *model = pnl_judge_model(judge);
    if (*line == '^') {
        pnl_judge_power_cycle(judge, pnl_instant(now_us));
    } else if (*line == '=') {
        oracle->predictor->settle(model, true, now_us);
    } else if (*line == '$') {
        /* A page without a picture may not exist, and the master's test project has none. */
        static const struct pnl_project_file picture;
        ((struct pnl_project *)((struct pnl_core *)model)->setup.settings.project)->pictures[0] =
            &picture;
        struct pnl_object object;
        struct pnl_error error;
        ck_assert_msg(pnl_parse_object(protocol->objects->table, line + 1, &object, &error) &&
                          oracle->declare(model, &object, now_us, &error),
                      "%s", error.text);
    } else {
        enum pnl_touch_kind kind = *line == '+' ? PNL_PRESS : *line == '-' ? PNL_RELEASE : PNL_KEY;
        uint16_t first = (uint16_t)strtol(line + 1, &line, 10);
        uint16_t second = (uint16_t)strtol(line, NULL, 10);
        oracle->predictor->expect(
            model, (struct pnl_touch_event){kind, first, second, (uint8_t)first}, now_us);
    }
}

static void play(struct pnl_judge *judge, const struct pnl_protocol *protocol, char *script,
                 size_t chunk)
{
    const struct pnl_codec *codec = protocol->codec;
    int64_t now_us = 0;
    for (char *line = NULL; (line = pnl_next_token(&script, ";"));) {
        line = pnl_trim(line);
        now_us += codec->medium == PNL_RTU ? 2 * PNL_MS : 0;
        if (protocol->oracle->serving) {
            protocol->oracle->serving->quiet(pnl_judge_model(judge), now_us);
        }
        for (int i = 0; *line == '*' && i < 30; i++) {
            pnl_judge_panel(judge, (const uint8_t *)"\x08\x05\x00\xAC\xFF\x00\x4C\x82", 8, now_us);
            pnl_judge_host(judge, (const uint8_t *)"\x08\x05\x00\xAC\xFF\x00\x4C\x82", 8,
                           pnl_instant(now_us), 0);
        }
        if (*line && strchr("^+-#=$", *line)) {
            use_control(judge, protocol, line, now_us);
            continue;
        }
        if (*line == '!') {
            pnl_judge_touched(judge, false, now_us);
        } else if (*line == '?') {
            pnl_judge_excuse_replies(judge);
        } else if (*line == '@') {
            protocol->oracle->set(pnl_judge_model(judge), MB_KEY_PICTURE, 0,
                                  (uint32_t)strtol(line + 1, NULL, 10), now_us);
            continue;
        }
        if (*line != '>' && *line != '<') {
            now_us += strtol(line, NULL, 10) * PNL_MS;
            continue;
        }
        enum pnl_side sender = *line == '>' ? PNL_HOST : PNL_PANEL;
        struct pnl_buffer bytes = bytes_in(codec, pnl_judge_link_settings(judge), sender, line + 1);
        size_t most = codec->medium == PNL_I2C && sender == PNL_HOST ? bytes.length : chunk;
        for (size_t at = 0; at < bytes.length; at += most) {
            const uint8_t *piece = (uint8_t *)bytes.data + at;
            size_t length = bytes.length - at < most ? bytes.length - at : most;
            if (sender == PNL_HOST) {
                pnl_judge_host(judge, piece, length, pnl_instant(now_us), 0);
            } else {
                pnl_judge_panel(judge, piece, length, now_us);
            }
        }
        pnl_buffer_free(&bytes);
    }
    pnl_judge_give_up(judge, now_us);
}

static void assert_rules(struct pnl_settings settings, const char *script, size_t chunk,
                         const char *expected)
{
    struct pnl_buffer rules = {0};
    struct pnl_judge_setup setup = {.settings = settings, .findings = {note_rule, &rules}};
    struct pnl_judge *judge = pnl_judge_create(&setup);
    char copy[2048];
    snprintf(copy, sizeof copy, "%s", script);
    play(judge, settings.protocol, copy, chunk);
    ck_assert_str_eq(pnl_buffer_text(&rules), expected);
    pnl_judge_destroy(judge);
    pnl_buffer_free(&rules);
}

START_TEST(the_right_rules_are_reported_at_every_chunk_size)
{
    for (size_t chunk = 1; chunk <= 16; chunk++) {
        assert_rules(settings_with(conversations[_i].settings), conversations[_i].script, chunk,
                     conversations[_i].rules);
    }
}
END_TEST

START_TEST(every_rule_for_a_panel_has_a_conversation_that_breaks_it)
{
    for (size_t index = 0; pnl_protocol_at(index); index++) {
        const struct pnl_protocol *protocol = pnl_protocol_at(index);
        /* The first I2C rules are checked by the link, not the judge. The Modbus slave shares its
         * first rules with UnicView. */
        size_t first = protocol->codec->medium == PNL_I2C   ? PNL_I2C_RULES_END
                       : strcmp(protocol->name, SLAVE) == 0 ? UV_SHARED_RULES_END
                                                            : 1;
        for (size_t i = first; i < protocol->rule_count; i++) {
            bool is_covered = protocol->rules[i].binds == PNL_HOST;
            for (size_t j = 0; j < PNL_COUNT(conversations); j++) {
                is_covered |= strstr(conversations[j].rules, protocol->rules[i].id) != NULL &&
                              settings_with(conversations[j].settings).protocol == protocol;
            }
            ck_assert_msg(is_covered, "%s %s", protocol->name, protocol->rules[i].id);
        }
    }
}
END_TEST

START_TEST(a_time_scale_admits_a_slow_clock_but_not_a_fast_one)
{
    struct pnl_settings settings = settings_with("");
    settings.time_scale = 4;
    assert_rules(settings, SET(0x4C, 200) FENCE "400;" READS(0x4C, 1, 175), 99, "");
    assert_rules(settings, SET(0x4C, 200) FENCE "400;" READS(0x4C, 1, 185), 99, "timer/counts ");
    assert_rules(settings, SET(0x4C, 200) FENCE "400;" READS(0x4C, 1, 90), 99, "timer/counts ");
}
END_TEST

START_TEST(a_register_that_was_put_back_is_not_read_within_a_cycle)
{
    static const uint8_t read[] = {0x5A, 0xA5, 3, 0x81, 0x16, 1};
    struct pnl_judge_setup setup = {.settings = settings_with("")};
    struct pnl_judge *judge = pnl_judge_create(&setup);
    char script[] = "10;" SET(0x16, 9);
    play(judge, setup.settings.protocol, script, 99);
    ck_assert_int_lt(pnl_judge_ready_us(judge, read, sizeof read, (pnl_rule_set){0}), 0);
    pnl_judge_forget(judge);
    ck_assert_int_gt(pnl_judge_ready_us(judge, read, sizeof read, (pnl_rule_set){0}), 210 * PNL_MS);
    pnl_judge_destroy(judge);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_register_that_was_put_back_is_not_read_within_a_cycle);
    ADD_TABLE_TEST(tests, the_right_rules_are_reported_at_every_chunk_size, conversations);
    tcase_add_test(tests, every_rule_for_a_panel_has_a_conversation_that_breaks_it);
    tcase_add_test(tests, a_time_scale_admits_a_slow_clock_but_not_a_fast_one);
}
