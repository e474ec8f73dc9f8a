/* These tests check the UnicView codec: encoding, decoding, splitting a stream, and the CRC. */
#include "tests/unit/helpers.h"

#include "codecs/crc.h"
#include "codecs/decoder.h"
#include "conformance/notation/print.h"

/* The examples are from the manuals. The frames with a CRC are from the vendor's driver. */
static const struct {
    const char *settings;
    enum pnl_side sender;
    const char *text;
    const char *bytes;
} examples[] = {
    {"", PNL_HOST, "write_reg reg=0x01 values=0x03", "5AA5 0380 01 03"},
    {"", PNL_HOST, "write_reg reg=0x03 values=0x00,0x01", "5AA5 0480 03 0001"},
    {"", PNL_HOST, "read_reg reg=0x03 count=2", "5AA5 0381 03 02"},
    {"", PNL_PANEL, "reg_data reg=0x01 count=1 values=0x3F", "5AA5 0481 01 01 3F"},
    {"", PNL_HOST, "write_vp vp=0x0010 words=1234", "5AA5 0582 0010 04D2"},
    {"", PNL_HOST, "read_vp vp=0x0000 count=4", "5AA5 0483 0000 04"},
    {"", PNL_PANEL, "vp_data vp=0x0000 count=4 words=34,113,6,49",
     "5AA5 0C83 0000 04 0022 0071 0006 0031"},
    {"", PNL_HOST, "write_curve channels=0x0A words=50,114,159,4,23,54,147,26",
     "5AA5 1284 0A 0032 0072 009F 0004 0017 0036 0093 001A"},
    {"crc=requests", PNL_HOST, "write_vp vp=0x0010 words=1234", "5AA5 0782 0010 04D2 DF46"},
    {"crc=both", PNL_HOST, "write_reg reg=0x03 values=0x00,0x01", "5AA5 0680 03 0001 1824"},
    {"crc=both", PNL_HOST, "read_vp vp=0x0010 count=1", "5AA5 0683 0010 01 E5A0"},
    {"crc=requests", PNL_PANEL, "vp_data vp=0x0010 count=1 words=1234", "5AA5 0683 0010 01 04D2"},
    {"header=AABB", PNL_HOST, "read_reg reg=0x01 count=1", "AABB 0381 01 01"},
    {"", PNL_PANEL, "write_ack text=0x4F4B", "5AA5 0382 4F4B"},
    {"ezlcd", PNL_HOST, "set_colorh color=0x07E0", "84 E0 07"},
    {"ezlcd", PNL_HOST, "set_xhy x=160 y=117", "85 00A0 75"},
    {"ezlcd mode=extended", PNL_HOST, "line_to_xhy x=319 y=489", "88 013F 01E9"},
    {"ezlcd", PNL_HOST, "set_xhyh x=-1 y=-32768", "33 FFFF 8000"},
    {"ezlcd", PNL_HOST, "print_string text=\"L#\\\"\\xE9\"", "2D 4C 23 22 E9 00"},
    {"ezlcd", PNL_HOST, "print_string text=\"\"", "2D 00"},
    {"ezlcd", PNL_HOST, "sd_file_seek id=1 offset=-23 whence=1", "7C 01 E9FFFFFF 01"},
    {"ezlcd", PNL_HOST, "sd_file_write id=2 count=2 data=0x0A,0x0B", "77 02 02000000 0A0B"},
    {"ezlcd", PNL_HOST, "sd_raw_read address=512 count=1", "7E A5 00020000 01000000"},
    {"ezlcd bitmap_height=low-first", PNL_HOST,
     "put_bitmap_rgb width=1 height=1 opaque=1 key=0x000000 pixels=0x102030",
     "9F 0001 0100 01 000000 102030"},
    {"ezlcd", PNL_PANEL, "touch_x low=72 high=1", "81 48 01"},
    {"ezlcd touch=ezbutton", PNL_PANEL, "button_up code=0x81", "81"},
    {"mise", PNL_HOST, "draw_lines points=40,50,120,112,177,58",
     "AA 56 0028 0032 0078 0070 00B1 003A CC33C33C"},
    {"mise", PNL_HOST,
     "cut_picture_short layer=0xFF picture=5 left=10 top=150 right=100 bottom=310 x=100 y=100",
     "AA 9B FF 05 000A 0096 0064 0136 0064 0064 CC33C33C"},
    {"mise", PNL_HOST, "touch_off", "AA E4 66996900 CC33C33C"},
    {"mise inner_tail=data", PNL_HOST, "set_palette fg=0xCC33 bg=0xC33C",
     "AA 40 CC33C33C CC33C33C"},
    {"mise", PNL_PANEL, "key_pressed key=15", "AA 71 0F CC33C33C"},
    {"mise", PNL_PANEL, "calibrated", "AA F0"},
    {"vlcds", PNL_HOST, "reset", "4A 52 65 73 65 74"},
    {"vlcds", PNL_HOST, "set_number control=1 page=2 value=258", "6E 01 02 0102"},
    {"vlcds", PNL_PANEL, "edit_text control=1 page=2 length=2 text=\"Hi\"",
     "75 01 02 6F FF 02 4869"},
    {"vlcds", PNL_PANEL, "edit_refused control=1 page=2 status=0x6E length=9", "75 01 02 6E FF 09"},
    {SLAVE, PNL_HOST, "write_reg id=0x5A reg=0x0003 quantity=0 size=2 values=0x00,0x01",
     "5A 0F 0003 0000 02 0001 A820"},
    {SLAVE, PNL_HOST, "write_curve id=0x5A channels=0x01 count=2 size=4 words=16382,8192",
     "5A 10 FF01 0002 04 3FFE 2000 2796"},
    {SLAVE " id=01", PNL_PANEL, "vp_written id=0x5A vp=0x0000 count=2", "5A 10 0000 0002 4CE3"},
    {MASTER, PNL_HOST, "exception id=0x01 function=0x83 code=2", "01 83 02 C0F1"},
};

START_TEST(examples_encode_and_decode)
{
    struct pnl_settings settings = settings_with(examples[_i].settings);
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    struct pnl_buffer golden = bytes_under(&settings, examples[_i].sender, examples[_i].bytes);
    struct pnl_buffer encoded = bytes_under(&settings, examples[_i].sender, examples[_i].text);
    ck_assert_uint_eq(encoded.length, golden.length);
    ck_assert_mem_eq(encoded.data, golden.data, golden.length);

    struct pnl_message message;
    struct pnl_buffer text = {0};
    ck_assert(pnl_codec_decode(settings.protocol->codec, &link_settings, examples[_i].sender,
                               golden.data, golden.length, &message));
    ck_assert_int_eq(message.damage, PNL_INTACT);
    pnl_print_message(&text, settings.protocol->codec, &message);
    ck_assert_str_eq(pnl_buffer_text(&text), examples[_i].text);
    pnl_buffer_free(&text);
    pnl_buffer_free(&encoded);
    pnl_buffer_free(&golden);
}
END_TEST

/* In `pieces`, each piece is its length and then a letter for its state, which is one of: intact,
 * noise, cut short, bad CRC, unknown, bad shape, too long. */
static const struct {
    const char *settings;
    bool restarts;
    const char *bytes;
    const char *pieces;
} streams[] = {
    {"", false, "00 FF 5AA5038100 01 12", "2n 6i 1n "},
    {"", false, "5A 5AA5038100 01", "1n 6i "},
    {"", false, "5AA5 0782 0000 5AA5 0381 5AA5038100 01", "10i 6i "},
    {"", false, "5AA5 00 5AA5 0185 5AA5 0281 00", "3s 4u 5s "},
    {"", false, "5AA5 0882 2000 0300 5AA5038100 01", "11s 3n "},
    {"", true, "5AA5 0882 2000 0300 5AA5038100 01", "8c 6i "},
    {"", true, "5AA5 5AA5038100 01", "2c 6i "},
    {"", true, "5AA5 0482 2000 5AA5038100 01", "6c 6i "},
    {"", false, "5AA5 0682 2000", "6c "},
    {"", false, "5AA5", "2c "},
    {"", false, "11*600 5AA5038100 01", "258n 258n 84n 6i "},
    {"", false, "11*257 5AA5038100 01", "257n 6i "},
    {"", false, "5AA5 FF82 0000 77*252", "258i "},
    {"crc=both", false, "5AA5 0683 0010 01 A0E5 5AA5 0683 0010 01 E5A0", "9k 9i "},
    {"crc=both", false, "5AA5 0183", "4k "},
    {"header=5A5A", false, "5A5A 0381 5A01 5A", "6i 1n "},
    {"ezlcd", false, "85 000102 FB 85 00010203 FA 85 000102", "4i 1i 5i 1i 4i "},
    {"ezlcd", false, "01 00 7E 83 83", "1u 1u 1s 1i 1i "},
    {"ezlcd", false, "2D 41*258 00 83", "260i 1i "},
    {"ezlcd", false, "2D 41*259 00 83", "259i 2i 1i "},
    {"ezlcd", false, "9F 0064 0002 01 000000 83*600 83", "258i 258i 93i 1i "},
    {"ezlcd", false, "77 01 FFFFFFFF 83*300", "259i 47c "},
    {"ezlcd", false, "33 0001", "3c "},
    {"mise", false, "00 CC33C33C AA00 CC33C33C", "5n 6i "},
    {"mise", false, "AA54 41*250 CC33C33C AA54 41*251 CC33C33C", "256i 257l "},
    {"mise", false, "AA54 41*300 CC33C33C AA00 CC33C33C", "260l 46n 6i "},
    {"mise", false, "AA40 CC33C33C CC33C33C", "6s 4n "},
    {"mise inner_tail=data", false, "AA40 CC33C33C AA52 CC33C33C", "6s 6i "},
    {"mise", false, "AA40 0000 FFFF AA52 CC33C33C", "12s "},
    {"mise", true, "AA40 0000 FFFF AA52 CC33C33C", "6c 6i "},
    {"mise", false, "AA CC33C33C AA01 CC33C33C AA00 CC33", "5s 6u 4c "},
    {"vlcds", false, "70 01 71", "3s "},
    {SLAVE, false, "5A03 0000 0002 C920 5A03 0000 0002 20C9 5A03 0000 0002 C920", "8i 8k 8i "},
    {SLAVE, false, "00 FF 5A03 0000 0002 C920 5A03 00 5A03 0000 0002 C920", "2n 8i 3c 8i "},
    {SLAVE, false, "0106 0001 0003 980B 5A03 0000 0002 C920", "8u 8i "},
    {SLAVE, false, "5A10 0000 0040 80 5A03 0000 0002 C920", "7c 8i "},
    {SLAVE, false, "write_vp vp=0 words=0x5A03,0,2,0xC920", "17i "},
    {SLAVE, false, "5B03 08 5A03 0000 0002 C920 F505", "13s "},
    {SLAVE, false, "write_vp vp=0 count=3 words=1,2", "13s "},
    {SLAVE, false, "5A10 0000 007C F8 11*250", "257l "},
};

START_TEST(streams_are_cut_the_same_at_every_chunk_size)
{
    struct pnl_settings settings = settings_with(streams[_i].settings);
    struct pnl_buffer bytes = bytes_under(&settings, PNL_HOST, streams[_i].bytes);
    for (size_t chunk = 1; chunk <= bytes.length; chunk++) {
        struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
        struct pnl_decoder decoder = {settings.protocol->codec, PNL_HOST, streams[_i].restarts,
                                      .held = 0};
        struct pnl_buffer pieces = {0};
        for (size_t at = 0; at < bytes.length + chunk; at += chunk) {
            struct pnl_input input = {.ending = PNL_END_OF_INPUT};
            struct pnl_message message;
            if (at < bytes.length) {
                input = (struct pnl_input){(uint8_t *)bytes.data + at,
                                           bytes.length - at < chunk ? bytes.length - at : chunk,
                                           PNL_MORE_MAY_COME};
            }
            while (pnl_decoder_follow(&decoder, &link_settings, &input, &message)) {
                pnl_buffer_printf(&pieces, "%zu%c ", message.length, "inckusl"[message.damage]);
            }
        }
        ck_assert_str_eq(pnl_buffer_text(&pieces), streams[_i].pieces);
        pnl_buffer_free(&pieces);
    }
    pnl_buffer_free(&bytes);
}
END_TEST

START_TEST(the_crc_is_modbus)
{
    ck_assert_uint_eq(pnl_crc16((const uint8_t *)"123456789", 9), 0x4B37);
    /* The first example of 10.2. */
    ck_assert(pnl_ends_in_crc16((const uint8_t *)"\x5A\x03\x00\x00\x00\x02\xC9\x20", 8));
    ck_assert(!pnl_ends_in_crc16((const uint8_t *)"\x5A\x03\x00\x00\x00\x02\x20\xC9", 8));
}
END_TEST

START_TEST(a_body_past_the_byte_count_is_refused)
{
    struct pnl_settings settings = settings_with("crc=requests");
    struct pnl_link_settings link_settings = settings.protocol->link_settings(&settings);
    const struct pnl_codec *codec = settings.protocol->codec;
    uint8_t body[256] = {0x80};
    struct pnl_message message;
    ck_assert(pnl_codec_encode(codec, &link_settings, PNL_HOST, body, 253, &message));
    ck_assert(!pnl_codec_encode(codec, &link_settings, PNL_HOST, body, 254, &message));
    ck_assert(pnl_codec_encode(codec, &link_settings, PNL_PANEL, body, 255, &message));
    ck_assert(!pnl_codec_encode(codec, &link_settings, PNL_PANEL, body, 256, &message));
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, examples_encode_and_decode, examples);
    ADD_TABLE_TEST(tests, streams_are_cut_the_same_at_every_chunk_size, streams);
    tcase_add_test(tests, the_crc_is_modbus);
    tcase_add_test(tests, a_body_past_the_byte_count_is_refused);
}
