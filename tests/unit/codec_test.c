#include "tests/unit/helpers.h"

#include "codecs/crc.h"
#include "codecs/decoder.h"
#include "conformance/notation/print.h"

/* From chapter 7; the frames with a CRC are those of the vendor's driver. */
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
};

START_TEST(examples_encode_and_decode)
{
    struct pnl_settings settings = settings_with(examples[_i].settings);
    struct pnl_wire wire = settings.protocol->wire(&settings);
    struct pnl_buffer golden = bytes_of(&wire, examples[_i].sender, examples[_i].bytes);
    struct pnl_buffer encoded = bytes_of(&wire, examples[_i].sender, examples[_i].text);
    ck_assert_uint_eq(encoded.length, golden.length);
    ck_assert_mem_eq(encoded.data, golden.data, golden.length);

    struct pnl_message message;
    struct pnl_buffer text = {0};
    ck_assert(pnl_codec_decode(settings.protocol->codec, &wire, examples[_i].sender, golden.data,
                               golden.length, &message));
    ck_assert_int_eq(message.damage, PNL_INTACT);
    pnl_print_message(&text, &message);
    ck_assert_str_eq(pnl_buffer_text(&text), examples[_i].text);
    pnl_buffer_free(&text);
    pnl_buffer_free(&encoded);
    pnl_buffer_free(&golden);
}
END_TEST

/* Each piece is a length, then: intact, noise, cut short, bad CRC, unknown command, bad shape. */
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
};

START_TEST(streams_are_cut_the_same_at_every_chunk_size)
{
    struct pnl_settings settings = settings_with(streams[_i].settings);
    struct pnl_wire wire = settings.protocol->wire(&settings);
    struct pnl_buffer bytes = bytes_of(&wire, PNL_HOST, streams[_i].bytes);
    for (size_t chunk = 1; chunk <= bytes.length; chunk++) {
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
            while (pnl_decoder_next(&decoder, &wire, &input, &message)) {
                pnl_buffer_printf(&pieces, "%zu%c ", message.length, "inckus"[message.damage]);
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
    struct pnl_wire wire = settings.protocol->wire(&settings);
    const struct pnl_codec *codec = settings.protocol->codec;
    uint8_t body[256] = {0x80};
    struct pnl_message message;
    ck_assert(pnl_codec_encode(codec, &wire, PNL_HOST, body, 253, &message));
    ck_assert(!pnl_codec_encode(codec, &wire, PNL_HOST, body, 254, &message));
    ck_assert(pnl_codec_encode(codec, &wire, PNL_PANEL, body, 255, &message));
    ck_assert(!pnl_codec_encode(codec, &wire, PNL_PANEL, body, 256, &message));
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, examples_encode_and_decode, examples);
    ADD_TABLE_TEST(tests, streams_are_cut_the_same_at_every_chunk_size, streams);
    tcase_add_test(tests, the_crc_is_modbus);
    tcase_add_test(tests, a_body_past_the_byte_count_is_refused);
}
