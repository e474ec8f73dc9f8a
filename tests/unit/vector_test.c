/* These tests check the reading of .vec files, and how each kind of line affects a verdict. */
#include "tests/unit/helpers.h"

#include <iconv.h>
#include <string.h>

#define CASE "protocol unicview\ncase a\n"
#define STORED CASE "> write_vp vp=16 words=1234,7\n> read_vp vp=16 count=2\n"

#define MISE "protocol mise\ncase a\n"
#define VLCDS "protocol vlcds\ncase a\n"
#define ASKING "protocol " MASTER "\ncase a\n"

static const struct {
    const char *text;
    const char *error;
} mistakes[] = {
    {"", "t.vec:1: the file has no case"},
    {"case a\n", "t.vec:1: name the protocol first"},
    {"protocol unicveiw\n", "t.vec:1: unknown protocol 'unicveiw'; did you mean 'unicview'?"},
    {"format 2\n", "t.vec:1: this panelcheck reads format 1"},
    {"protocol unicview\n> 00\n", "t.vec:2: '>' belongs in a case"},
    {"protocol unicview\ncase a*\n", "t.vec:2: a case needs an id"},
    {"protocol unicview\ncase a b\n", "t.vec:2: unexpected 'b'"},
    {CASE "says nothing\ncase b\n", "t.vec:2: case a has no steps"},
    {CASE "silence\ncase a\nsilence\n", "t.vec:4: case a is already at t.vec:2"},
    {CASE "wiat 1s\n", "t.vec:3: unknown keyword 'wiat'; did you mean 'wait'?"},
    {CASE "5A A5\n", "t.vec:3: unknown keyword '5a'"},
    {CASE ">\n", "t.vec:3: a message is missing"},
    {CASE "> 5A A5 OA\n", "t.vec:3: 'oa' is not a byte"},
    {CASE "> 5A A\n", "t.vec:3: 'a' is not a byte"},
    {CASE "> 5AA\n", "t.vec:3: '5aa' has an odd number"},
    {CASE "> \"abc\n", "t.vec:3: the closing quote is missing"},
    {CASE "> \"a\\q\"\n", "t.vec:3: in quotes, a backslash"},
    {CASE "> \"ab\"*2\n", "t.vec:3: after text in quotes"},
    {CASE "> \"\xC3\xA9\"\n", "is not in ASCII"},

    {CASE "> 5A ...\n", "t.vec:3: what is sent cannot end in ..."},
    {CASE "key 0\n", "t.vec:3: unicview has no keypad"},
    {CASE "silence\nsetup\n", "t.vec:4: a file has one setup"},
    {"protocol mise\nsetup\n> handshake\ncase a\n+ 00\n", "t.vec:5: '+' must follow"},
    {"protocol mise\nsetup\n> handshake\ncase a\n", "t.vec:4: case a has no steps"},
    {"protocol mise\ncase a\nwait 1s\nrepeat 2\n",
     "t.vec:4: write 'repeat TIMES' after a '>' line"},
    {"protocol mise\ncase a\n> 00\nsilence\nrepeat 2049\n",
     "t.vec:5: a case can have at most 4096"},
    {"protocol mise\ncase a\nkey 16\n", "t.vec:3: give a key from 0 to 15"},
    {"protocol mise\ncase a\npixel 1 2 #FF0000\n",
     "t.vec:3: end with a colour as RRGGBB, with no #"},
    {"protocol mise\ncase a\npixel 1 2 F800\n", "t.vec:3: a colour takes 6 hex digits"},
    {"protocol mise\ncase a\narea 5 5 4 9 FF0000\n", "t.vec:3: give LEFT TOP RIGHT BOTTOM"},
    {"protocol mise\ncase a\nneeds screen 5000 1\n", "t.vec:3: write 'screen WIDTH HEIGHT'"},
    {CASE "> 5A ??\n", "t.vec:3: what is sent cannot have a wildcard"},
    {CASE "> 00*4097\n", "t.vec:3: a message can have at most 4096 bytes"},
    {CASE "> 00*0\n", "t.vec:3: '0' is not a number of repeats"},
    {CASE "> write_pv vp=0\n", "t.vec:3: unknown command 'write_pv'; did you mean 'write_vp'?"},
    {CASE "> write_vp vp=0\n", "t.vec:3: write_vp needs words="},
    {CASE "> write_vp vp=0 word=1\n", "t.vec:3: unknown field 'word'; did you mean 'words'?"},
    {CASE "> write_vp vp=0 vp=1\n", "t.vec:3: vp is given twice"},
    {CASE "> write_vp vp=0,1 words=1\n", "t.vec:3: vp takes one value"},
    {CASE "> write_vp vp=0 words=1 2\n", "t.vec:3: '2' is not FIELD=VALUE"},
    {CASE "> write_vp vp=0 words=1,,2\n", "t.vec:3: words: a value is missing"},
    {CASE "> write_vp vp=0010 words=1\n", "t.vec:3: vp: '0010' could be hex or decimal"},
    {CASE "> write_vp vp=6FFF words=1\n", "t.vec:3: vp: '6fff' is not a number"},
    {CASE "> write_vp vp=0 words=65536\n", "t.vec:3: words: 65536 does not fit in 2 bytes"},
    {CASE "> write_vp vp=0 words=-32769\n", "t.vec:3: words: -32769 does not fit"},
    {CASE "> write_vp vp=0 words=0x10000\n", "t.vec:3: words: 0x10000 does not fit"},
    {CASE "> write_vp vp=0 words=0*127\n", "t.vec:3: the message is too long for one frame"},
    {CASE "> write_vp vp=0 words=$x\n", "t.vec:3: words: no '<' line has remembered $x"},
    {CASE "< $x\n> write_vp vp=0 words=$x\n", "t.vec:4: words: $x holds 1 value(s) of 1 byte(s)"},
    {CASE "< read_vp vp=0 count=1\n", "t.vec:3: read_vp is sent by the host, not the panel"},
    {CASE "< 05..01\n", "t.vec:3: the range from 05 runs backwards"},
    {CASE "+ 00\n", "t.vec:3: '+' must follow"},
    {CASE "> 00\n| 00\n", "t.vec:4: '|' must follow"},
    {CASE "wait 200\n", "t.vec:3: '200' is not a time"},
    {CASE "wait -1s\n", "t.vec:3: '-1s' is not a time"},
    {CASE "wait 3601s\n", "t.vec:3: a time can be at most one hour"},
    {CASE "silence\nsplit 1\n", "t.vec:4: no '>' line follows this split"},
    {CASE "split 0\n", "t.vec:3: write 'split BYTES'"},
    {CASE "touch 1\n", "t.vec:3: give X and Y"},
    {CASE "keep write_vp vp=0 words=1\n", "t.vec:3: keep takes a read"},
    {CASE "needs crc=on\n", "t.vec:3: crc takes off, requests or both, not 'on'"},
    {CASE "needs asset film\n", "t.vec:3: unknown asset 'film'"},
    {CASE "misuse reply/missing\n", "t.vec:3: unknown host rule"},
    {CASE "state curve8=1\n", "t.vec:3: unknown state 'curve8'"},
    {CASE "evidence sure\n", "t.vec:3: evidence is documented, related or assumed"},
    {CASE "state backlight[0]=1\n", "t.vec:3: backlight takes no index"},
    {CASE "set backlight=1\n", "t.vec:3: backlight cannot be set"},
    {CASE "round\n", "t.vec:3: this line is not for unicview, where the host sends the requests"},
    {CASE "> read_vp id=1 vp=0 count=1\n", "t.vec:3: unknown field 'id'"},
    {VLCDS "split 1\n", "t.vec:3: a transaction cannot be split"},
    {VLCDS "> 00*200\n+ 00*56\n", "t.vec:4: a transaction can have at most 255 bytes"},
    {VLCDS "state label=1\n", "t.vec:3: write label[N], with N up to 0xFF"},
    {ASKING "> holding_data words=1\n", "t.vec:3: a '>' line answers the '<' line before it"},
    {ASKING "round\nignore\n", "t.vec:4: ignore must follow"},
    {ASKING "round\nignore soon\n", "t.vec:4: 'soon' is not a time"},
    {ASKING "undo 00\n", "t.vec:3: this line is not for unicview-modbus-master"},
    {ASKING "< read_status id=256\n", "t.vec:3: id takes one number"},
    {ASKING "set vp[0x6FFF]=1,2\n", "t.vec:3: here vp takes from 1 to 1 values"},
    {ASKING "set vp[0]=?\n", "t.vec:3: what is sent cannot have a wildcard"},
    {CASE "\n\x01\x02", "t.vec:4: binary data"},
};

static bool parse(struct pnl_suite *suite, const void *bytes, size_t length,
                  struct pnl_error *error)
{
    return pnl_suite_parse(suite, "t.vec", bytes, length, NULL, error) &&
           pnl_suite_check_ids(suite, error);
}

static void assert_refused(const char *text, size_t length, const char *message)
{
    struct pnl_suite suite = {0};
    struct pnl_error error = {""};
    ck_assert(!parse(&suite, text, length, &error));
    ck_assert_msg(strstr(error.text, message), "got: %s", error.text);
    pnl_suite_free(&suite);
}

START_TEST(a_mistake_is_refused_with_its_line_and_cause)
{
    assert_refused(mistakes[_i].text, strlen(mistakes[_i].text), mistakes[_i].error);
}
END_TEST

static const struct {
    const char *piece;
    size_t repeats;
    const char *error;
} excesses[] = {
    {"x", 8193, "t.vec:3: a line can have at most 8192 bytes"},
    {"silence\n", 4097, "t.vec:4099: a case can have at most 4096 steps"},
    {"> 00*4096\n", 4000, "expand to more than 128 MiB"},
    {"says a long sentence that goes on\n", 300, "at most 8192 bytes"},
};

START_TEST(input_past_a_limit_is_refused)
{
    struct pnl_buffer text = {0};
    pnl_buffer_printf(&text, CASE);
    for (size_t i = 0; i < excesses[_i].repeats; i++) {
        pnl_buffer_printf(&text, "%s", excesses[_i].piece);
    }
    assert_refused(text.data, text.length, excesses[_i].error);
    pnl_buffer_free(&text);
}
END_TEST

static const struct {
    enum pnl_verdict verdict;
    const char *said; /* part of the main finding or the reason */
    const char *text;
} outcomes[] = {
    {PNL_PASS, "", STORED "< 5a,a5,0x08,0X83 0010 02 04?2 ????"},
    {PNL_PASS, "", STORED "< vp_data words = 1000..2000, 1|7  vp = 0x10"},
    {PNL_PASS, "", STORED "< 5A A5 08\n< 83 00 10 02 04 D2 00 07"},
    {PNL_PASS, "",
     STORED "> read_vp vp=17 count=1\n< 5AA50883001002 04D2 0007 5AA50683001101 0007"},
    {PNL_PASS, "", STORED "< vp_data vp=16 words=$a,8\n| vp_data vp=16 words=?,$a"},
    {PNL_FAILED, "words[1] is 0x0007, expected 0x0008", STORED "< vp_data vp=16 words=1234,8"},
    {PNL_FAILED, "words[1] is 0x0007, expected 0x04D2 (1234) as before",
     STORED "< vp_data vp=16 words=$a,$a"},
    {PNL_FAILED, "expected 0x0000..0x0006|0x0008", STORED "< vp_data vp=16 words=?,0..6|8"},
    {PNL_FAILED, "expected 0b00000000????0???", STORED "< vp_data vp=16 words=0b????0???,?"},
    {PNL_FAILED, "byte count is 0x08, expected 0x06", STORED "< vp_data vp=16 words=1234"},
    {PNL_FAILED, "goes on after", STORED "< 5A A5 08 83"},
    {PNL_FAILED, "stops short", STORED "< 5AA50883001002 04D2 0007 00"},
    {PNL_FAILED, "should have been silent", STORED "silence"},
    {PNL_FAILED, "no reply came", CASE "> write_vp vp=0 words=1\n< 5A A5 03 82 4F 4B"},
    {PNL_FAILED, "picture is 0x0000, expected 0x0005", CASE "state picture=5"},
    {PNL_FAILED, "curve0 is none, expected 5", CASE "state curve0=5"},
    {PNL_FAILED, "did not report vp/range", CASE "misuse vp/range\nsilence"},
    {PNL_QUIRK, "words[0]", STORED "< vp_data vp=16 words=1,7\nevidence assumed"},
    {PNL_UNVERIFIED, "no reply shows", CASE "> write_vp vp=0 words=1\nsilence"},
    {PNL_UNVERIFIED, "no reply shows", STORED "given vp_data vp=16 words=?,7"},
    {PNL_UNVERIFIED, "no reply shows", CASE "> 5A A5 FF 82 00"},
    {PNL_SKIP, "needs what line 5 asks", STORED "given vp_data vp=16 words=?,8\n< 00"},
    {PNL_SKIP, "needs crc=requests|both", CASE "needs crc=requests|both\nsilence"},
    {PNL_SKIP, "outside a screen", CASE "touch 480 0"},
    {PNL_PASS, "", MISE "key 1\n> handshake\n< AA ...\nsilence"},
    {PNL_FAILED, "no reply came", MISE "key 1\n< version bytes=..."},
    {PNL_PASS, "",
     "protocol ezlcd\ncase a\n> 7E A5 00000000 00040000 83\n< data bytes=0,...\n< pong"},
    {PNL_FAILED, "this is no version", "protocol ezlcd\ncase a\n> ping\n< version text=..."},
    {PNL_SKIP, "needs what line 4 asks", "protocol ezlcd\ncase a\n> 7B 01\ngiven number value=?"},
    {PNL_SKIP, "outside a screen", MISE "pixel 800 0 000000"},
    {PNL_PASS, "", MISE "needs screen 801 1\npixel 800 0 080808"},
    {PNL_FAILED, "pixel 0 0 is 000000, expected 000900", MISE "pixel 0 0 000900"},
    {PNL_FAILED, "no pixel from 0 0 to 9 9 is FFFFFF", MISE "ink 0 0 9 9 FFFFFF"},
    {PNL_FAILED, "should have been silent", MISE "key 1\nsilence all"},
    {PNL_UNVERIFIED, "no reply shows", MISE "key 1\nsilence"},
    {PNL_UNVERIFIED, "no reply shows", MISE "ask Is it on?"},
    {PNL_FAILED, "value is 0x08000000 (134217728), expected 0x00000040 (64)",
     "protocol ezlcd\ncase a\n> sd_space_info what=0\n+ ping\n< number value=64"},
    {PNL_SKIP, "has no value",
     STORED "< vp_data vp=16 words=$a,8\n| vp_data vp=16 words=?,7\n> write_vp vp=0 words=$a"},
};

START_TEST(each_kind_of_line_can_decide_a_case)
{
    struct pnl_suite suite = {0};
    struct pnl_error error = {""};
    ck_assert_msg(parse(&suite, outcomes[_i].text, strlen(outcomes[_i].text), &error), "%s",
                  error.text);
    struct pnl_report report = run_on_oracle(&suite, pnl_suite_case(&suite, 0)->protocol->name);
    const struct pnl_result *result = pnl_report_result(&report, 0);
    const struct pnl_stored_finding *headline = pnl_result_headline(result);
    const char *said = *result->reason || !headline ? result->reason : headline->text;
    ck_assert_msg(result->verdict == outcomes[_i].verdict && strstr(said, outcomes[_i].said),
                  "%s: %s", pnl_verdict_name(result->verdict), said);
    pnl_report_free(&report);
    pnl_suite_free(&suite);
}
END_TEST

#define BOM "\xEF\xBB\xBF"
#define SAVED(end)                                                                                 \
    "PROTOCOL UnicView" end "Case A" end "\tsays 5 \xC2\xB0 C#1 # note" end                        \
    "> Read_VP\xC2\xA0VP=0X10 Count=1 " end "< 5a A5 06 83 00 10 01 00 00"

static const struct {
    const char *encoding;
    const char *text;
} savings[] = {
    {"UTF-8", SAVED("\n")},          {"UTF-8", BOM SAVED("\r\n") "\r\n\x1A"},
    {"UTF-8", SAVED("\r")},          {"UTF-8", SAVED("\r\r\n")},
    {"UTF-16LE", BOM SAVED("\r\n")}, {"UTF-16BE", BOM SAVED("\n")},
    {"UTF-16LE", SAVED("\n")},       {"UTF-16BE", SAVED("\n")},
    {"UTF-32LE", BOM SAVED("\n")},   {"UTF-32BE", BOM SAVED("\n")},
    {"WINDOWS-1252", SAVED("\r\n")},
};

START_TEST(a_file_reads_the_same_however_it_was_saved)
{
    char saved[1024];
    char *input = (char *)savings[_i].text;
    char *output = saved;
    size_t left = strlen(input);
    size_t room = sizeof saved;
    iconv_t converter = iconv_open(savings[_i].encoding, "UTF-8");
    ck_assert_uint_eq(iconv(converter, &input, &left, &output, &room), 0);
    iconv_close(converter);

    struct pnl_suite suite = {0};
    struct pnl_error error = {""};
    ck_assert_msg(parse(&suite, saved, sizeof saved - room, &error), "%s", error.text);
    const struct pnl_case *test = pnl_suite_case(&suite, 0);
    ck_assert_str_eq(test->id, "a");
    ck_assert_str_eq(test->says, "5 \xC2\xB0 C#1");
    ck_assert_uint_eq(test->steps[1].line, 5);
    struct pnl_report report = run_on_oracle(&suite, "");
    assert_clean_pass(&report, pnl_report_result(&report, 0));
    pnl_report_free(&report);
    pnl_suite_free(&suite);
}
END_TEST

START_TEST(cut_off_utf16_is_refused)
{
    assert_refused("\xFF\xFE#\0\n\0#", 7, "t.vec:2: damaged or cut-off UTF-16LE");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_mistake_is_refused_with_its_line_and_cause, mistakes);
    ADD_TABLE_TEST(tests, input_past_a_limit_is_refused, excesses);
    ADD_TABLE_TEST(tests, each_kind_of_line_can_decide_a_case, outcomes);
    ADD_TABLE_TEST(tests, a_file_reads_the_same_however_it_was_saved, savings);
    tcase_add_test(tests, cut_off_utf16_is_refused);
}
