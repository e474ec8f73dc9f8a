/* These tests check the UnicView project records against bytes that were packed from the offset
 * tables in chapter 8 of the manual. */
#include "tests/unit/helpers.h"

#include "conformance/notation/object.h"

#include <string.h>

/* Neighbouring fields have different values, so that a wrong offset cannot go unnoticed. */
static const struct {
    const char *text;
    const char *hex;
} samples[] = {
    {"basic_touch page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "code=0x4161",
     "0102030405060708 090A0B0C0D0E4161"},
    {"set_value page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD vp=0x2122 mode=0x1B value=0x2425",
     "0102030405060708 090A0B0C0D0EFD05 FE21221B24250000 0000000000000000"},
    {"touch_status page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD press_op=1 press_from=0x1213 press_to=0x1415 press_bytes=0x16 hold_op=2 "
     "hold_from=0x1A1B hold_to=0x1C1D hold_bytes=0x1F release_op=3 release_from=0x2223 "
     "release_to=0x2425 release_bytes=0x27",
     "0102030405060708 090A0B0C0D0EFD08 FE01121314150016 FE021A1B1C1D001F FE03222324250027 "
     "0000000000000000"},
    {"numeric_input page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD vp=0x1112 mode=4 digits=9 decimals=3 at=0x1617,0x1819 color=0x1A1B "
     "font=0x1C font_width=0x1D cursor_color=0x1E show=0x1F external=0x21 keyboard=0x2223 "
     "keyboard_area=0x2425,0x2627,0x2829,0x2A2B keyboard_at=0x2C2D,0x2E2F limited=0xFF "
     "min=0x32333435 max=0x36373839",
     "0102030405060708 090A0B0C0D0EFD00 FE11120409031617 18191A1B1C1D1E1F FE21222324252627 "
     "28292A2B2C2D2E2F FEFF323334353637 3839000000000000"},
    {"text_input page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD vp=0x1112 words=0x13 edits=1 font=0x15 font_width=0x16 font_height=0x17 "
     "cursor_color=0x18 color=0x191A at=0x1B1C,0x1D1E status=0x55 end=0x2122,0x2324 "
     "external=0x25 keyboard=0x2627 keyboard_area=0x2829,0x2A2B,0x2C2D,0x2E2F "
     "keyboard_at=0x3132,0x3334 hide=0",
     "0102030405060708 090A0B0C0D0EFD06 FE11121301151617 18191A1B1C1D1E55 FE21222324252627 "
     "28292A2B2C2D2E2F FE31323334000000 0000000000000000"},
    {"text_input page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD vp=0x1112 words=0x13 edits=0 font=0x15 font_width=0x16 font_height=0x17 "
     "cursor_color=0x18 color=0x191A at=0x1B1C,0x1D1E status=0x55 end=0x2122,0x2324 "
     "external=0x25 keyboard=0x2627 keyboard_area=0x2829,0x2A2B,0x2C2D,0x2E2F "
     "keyboard_at=0x3132,0x3334 hide=1",
     "0102030405060708 090A0B0C0D0EFD06 FE11121300151617 18191A1B1C1D1E55 FE21222324252627 "
     "28292A2B2C2D2E2F FE31323334010000 0000000000000000"},
    {"incremental_input page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD vp=0x1112 mode=2 up=0x14 loop=0x15 step=0x1617 min=0x1819 max=0x1A1B "
     "once=1",
     "0102030405060708 090A0B0C0D0EFD02 FE11120214151617 18191A1B01000000"},
    {"slider_input page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFE vp=0x1112 mode=0x21 track=0x1415,0x1617,0x1819,0x1A1B min=0x1C1D "
     "max=0x1E1F",
     "0102030405060708 090A0B0C0D0EFE03 FE11122114151617 18191A1B1C1D1E1F"},
    {"rtc_input page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD at=0x1415,0x1617 color=0x1819 font=0x1A font_width=0x1B cursor_color=0x1C "
     "external=0x1D keyboard=0x1E1F keyboard_area=0x2122,0x2324,0x2526,0x2728 "
     "keyboard_at=0x292A,0x2B2C",
     "0102030405060708 090A0B0C0D0EFD04 FE00000014151617 18191A1B1C1D1E1F FE21222324252627 "
     "28292A2B2C000000"},
    {"popup page=0x0102 area=0x0304,0x0506,0x0708,0x090A jump=0x0B0C effect=0x0D0E "
     "auto_send=0xFD vp=0x1112 mode=0x13 keyboard=0x1415 "
     "keyboard_area=0x1617,0x1819,0x1A1B,0x1C1D keyboard_at=0x1E1F,0x2122",
     "0102030405060708 090A0B0C0D0EFD01 FE11121314151617 18191A1B1C1D1E1F FE21220000000000 "
     "0000000000000000"},
    {"dynamic_icon pp=0x0102 vp=0x0304 at=0x0105,0x0106 min=0x0708 max=0x090A min_icon=0x0B0C "
     "max_icon=0x0D0E library=0x2F opaque=0x10",
     "5A00010200080304 010501060708090A 0B0C0D0E2F100000 0000000000000000"},
    {"animated_icon pp=0x0102 vp=0x0304 at=0x0105,0x0106 restart=1 stop_value=0x0708 "
     "start_value=0x090A stop_icon=0x0B0C first_icon=0x0D0E last_icon=0x0F10 library=0x31 "
     "opaque=0x12",
     "5A010102000A0304 0105010600010708 090A0B0C0D0E0F10 3112000000000000"},
    {"slider_display pp=0x0102 vp=0x0304 min=0x0506 max=0x0708 from=0x0109 to=0x010A "
     "icon=0x0B0C across=0x010D offset=0x0E vertical=0x0F library=0x30 opaque=0x11 mode=2",
     "5A02010200090304 050607080109010A 0B0C010D0E0F3011 0200000000000000"},
    {"rotating_icon pp=0x0102 vp=0x0304 icon=0x0506 pivot=0x0107,0x0108 at=0x0109,0x010A "
     "min=0x0B0C max=0x0D0E min_angle=0x010F max_angle=0x0210 mode=2 library=0x31 opaque=0x12",
     "5A050102000C0304 0506010701080109 010A0B0C0D0E010F 0210023112000000"},
    {"bitwise_icon pp=0x0102 vp=0x0304 aux_vp=0x0506 bits=0x8708 style=7 layout=3 opaque=0x09 "
     "library=0x2A icons0=0x0B0C,0x0D0E icons1=0x0F10,0x1112 at=0x0113,0x0114 spacing=0x0115",
     "5A060102000C0304 050687080703092A 0B0C0D0E0F101112 0113011401150000"},
    {"numeric_art pp=0x0102 vp=0x0304 at=0x0105,0x0106 icon=0x0708 library=0x29 opaque=0x0A "
     "digits=11 decimals=3 mode=6 align=1",
     "5A03010200070304 010501060708290A 0B03060100000000 0000000000000000"},
    {"numeric_display pp=0x0102 vp=0x0304 at=0x0105,0x0106 color=0xF708 font=0x29 "
     "font_width=0x0A align=2 digits=12 decimals=3 mode=6 unit_length=11 unit=\"abcdefghijk\"",
     "5A100102000D0304 01050106F708290A 020C03060B616263 6465666768696A6B"},
    {"text_display pp=0x0102 vp=0x0304 at=0x0105,0x0106 color=0xF708 "
     "area=0x0009,0x000A,0x010B,0x010C length=0x007B font=0x2D wide_font=0x2E font_width=0x0F "
     "font_height=0x1E encoding=0x83 spacing=0x11 line_spacing=0x12",
     "5A110102000D0304 01050106F7080009 000A010B010C007B 2D2E0F1E83111200"},
    {"image_animation pp=0x0102 first_page=0x0103 last_page=0x0204 frame_time=0x85",
     "5A04010200040000 0103020485000000 0000000000000000 0000000000000000"},
    {"hex_display pp=0x0102 vp=0x0304 at=0x0105,0x0106 color=0xF708 length=0x0F font=0x29 "
     "font_width=0x0A separators=\"abcdefghijklmno\"",
     "5A130102000D0304 01050106F7080F29 0A61626364656667 68696A6B6C6D6E6F"},
    {"rtc_display pp=0x0102 at=0x0103,0x0104 color=0xF506 font=0x27 font_width=0x09 "
     "format=\"Y-M/D W,H:Q.Sabc\"",
     "5A120102000D0000 01030104F5062709 592D4D2F4420572C 483A512E53616263"},
    {"analog_clock pp=0x0102 at=0x0103,0x0104 hour_icon=0x0506 hour_pivot=0x0107,0x0108 "
     "minute_icon=0x090A minute_pivot=0x010B,0x010C second_icon=0x0D0E "
     "second_pivot=0x010F,0x0110 library=0x31",
     "5A120102000D0001 0103010405060107 0108090A010B010C 0D0E010F01103100"},
    {"table_display pp=0x0102 vp=0x0304 columns=0x15 rows=0x16 first_column=7 first_row=8 "
     "cell_words=9 format=0xE2 area=0x000A,0x000B,0x010C,0x010D border_color=0xFE0F "
     "color=0xE011 font=0x32 wide_font=0x33 font_width=0x14 font_height=0x28 column_header=1 "
     "row_header=0",
     "5A220102000C0304 1516070809E2000A 000B010C010DFE0F E011323314280100"},
    {"trend_curve pp=0x0102 area=0x0003,0x0004,0x0105,0x0106 origin_y=0x0107 "
     "origin_value=0x0809 color=0xFA0B zoom=0x0C0D channel=7 step=0x0E",
     "5A200102000A0000 0003000401050106 01070809FA0B0C0D 070E000000000000"},
    {"graphics pp=0x0102 vp=0x0304 area=0x0005,0x0006,0x0107,0x0108 dashed=0x5A "
     "dashes=9,10,11,12",
     "5A21010200080304 0005000601070108 5A090A0B0C000000 0000000000000000"},
    {"qr_code pp=0x0102 vp=0x0304 at=0x0105,0x0106 pixel_size=7",
     "5A25010200040304 0105010600070000 0000000000000000 0000000000000000"},
};

static struct pnl_object parse(const char *text)
{
    struct pnl_object object;
    struct pnl_error error = {""};
    ck_assert_msg(
        pnl_parse_object(settings_with("").protocol->objects->table, text, &object, &error),
        "%s: %s", text, error.text);
    return object;
}

START_TEST(a_record_has_its_bytes_and_prints_back)
{
    struct pnl_settings settings = settings_with("");
    struct pnl_object object = parse(samples[_i].text);
    struct pnl_buffer expected = bytes_under(&settings, PNL_HOST, samples[_i].hex);
    struct pnl_buffer text = {0};
    ck_assert_uint_eq(object.kind->length, expected.length);
    ck_assert_mem_eq(object.bytes, expected.data, expected.length);
    pnl_print_object(&text, settings.protocol->objects->table, &object);
    ck_assert_mem_eq(parse(text.data).bytes, expected.data, expected.length);
    pnl_buffer_free(&expected);
    pnl_buffer_free(&text);
}
END_TEST

START_TEST(every_record_has_a_sample)
{
    const struct pnl_record_table *table = settings_with("").protocol->objects->table;
    for (size_t row = 0; row < table->count; row++) {
        bool has_sample = false;
        for (size_t i = 0; i < PNL_COUNT(samples); i++) {
            has_sample |= pnl_record_named(table, samples[i].text) == &table->records[row];
        }
        ck_assert_msg(has_sample, "%s", table->records[row].name);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_record_has_its_bytes_and_prints_back, samples);
    tcase_add_test(tests, every_record_has_a_sample);
}
