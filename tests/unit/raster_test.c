/* These tests check the raster: shapes, text, and the reading of picture files. */
#include "tests/unit/helpers.h"

#include "oracles/raster/font.h"

static const struct pnl_brush white = {0xFFFFFF, PNL_OPAQUE, PNL_EXACT};

static struct pnl_image blank(int width, int height)
{
    struct pnl_image raster;
    struct pnl_error error;
    ck_assert(pnl_image_create(&raster, width, height, &error));
    return raster;
}

/* In `rows`, a white pixel is '#' and a black one '.'. If the manual does not fix them, they are
 * '+' and ','. Frees the raster. */
static void assert_shows(struct pnl_image *raster, const char *rows)
{
    struct pnl_buffer text = {0};
    for (size_t i = 0; i < pnl_pixel_count(raster); i++) {
        uint32_t pixel = raster->pixels[i];
        const char *marks = pnl_certainty_of(pixel) == PNL_UNFIXED ? ",+" : ".#";
        pnl_buffer_printf(&text, "%c%s", marks[(pixel & PNL_RGB_MASK) != 0],
                          (i + 1) % (size_t)raster->width == 0 ? " " : "");
    }
    ck_assert_str_eq(pnl_buffer_text(&text), rows);
    pnl_buffer_free(&text);
    pnl_image_free(raster);
}

START_TEST(a_box_is_clipped_and_exact)
{
    struct pnl_image raster = blank(5, 4);
    pnl_outline(&raster, (struct pnl_box){-PNL_FAR, 1, 3, PNL_FAR}, &white);
    assert_shows(&raster, "..... ####. ...#. ...#. ");
}
END_TEST

START_TEST(a_slanted_line_is_unfixed_nearby_however_far_its_ends_are)
{
    struct pnl_image raster = blank(9, 3);
    pnl_line(&raster, (struct pnl_point){PNL_FAR, PNL_FAR}, (struct pnl_point){-PNL_FAR, -PNL_FAR},
             &white);
    assert_shows(&raster, "+,,,,.... ,+,,,,... ,,+,,,,.. ");
}
END_TEST

START_TEST(only_the_rim_of_a_huge_disc_is_unfixed)
{
    struct pnl_image raster = blank(9, 1);
    pnl_round(&raster, &(struct pnl_round){{-65531, 0}, 65535, true, 0, PNL_FULL_TURN}, &white);
    assert_shows(&raster, "##+++,,.. ");
}
END_TEST

START_TEST(a_raster_with_no_pixels_takes_any_drawing)
{
    struct pnl_image raster = {.width = 20, .height = 20};
    struct pnl_image picture = blank(4, 4);
    struct pnl_point point = {3, 5};
    pnl_line(&raster, point, (struct pnl_point){9, 9}, &white);
    pnl_round(&raster, &(struct pnl_round){point, 8, true, 0, PNL_FULL_TURN}, &white);
    pnl_blit(&raster, point, &picture, pnl_box_of(&picture), &white, PNL_NO_KEY);
    pnl_missing_picture(&raster, pnl_box_of(&raster), "a");
    ck_assert(pnl_flood(&raster, point, &white));
    ck_assert(pnl_magnify(&raster, point, pnl_box_of(&picture), 2));
    ck_assert(pnl_box_is_inside(pnl_box_at(point, 17, 15), &raster));
    pnl_blit(&picture, (struct pnl_point){0, 0}, &raster, pnl_box_of(&raster), &white, PNL_NO_KEY);
    assert_shows(&picture, ".... .... .... .... ");
}
END_TEST

START_TEST(a_pie_goes_clockwise_from_the_top)
{
    static const struct {
        uint32_t begin, sweep;
        const char *quarters; /* from the top right, clockwise */
    } pies[] = {{0, 0x1000, "#..."}, {0x1000, 0x2000, ".##."}, {0x3000, 0x3000, "##.#"}};
    static const struct pnl_point middles[] = {{30, 10}, {30, 30}, {10, 30}, {10, 10}};
    for (size_t i = 0; i < PNL_COUNT(pies); i++) {
        struct pnl_image raster = blank(41, 41);
        pnl_round(&raster, &(struct pnl_round){{20, 20}, 20, true, pies[i].begin, pies[i].sweep},
                  &white);
        for (size_t j = 0; j < 4; j++) {
            ck_assert_uint_eq(*pnl_pixel_at(&raster, middles[j].x, middles[j].y),
                              pies[i].quarters[j] == '#' ? 0xFFFFFF : 0);
        }
        pnl_image_free(&raster);
    }
}
END_TEST

START_TEST(a_blend_is_only_likely_and_paints_corners_once)
{
    struct pnl_image raster = blank(3, 3);
    pnl_outline(&raster, pnl_box_of(&raster), &(struct pnl_brush){0xFF0000, 128, PNL_EXACT});
    ck_assert_uint_eq(raster.pixels[0], pnl_doubted(0x800000, PNL_LIKELY));
    ck_assert_uint_eq(raster.pixels[1], raster.pixels[0]);
    ck_assert_uint_eq(raster.pixels[4], 0);
    pnl_image_free(&raster);
}
END_TEST

START_TEST(turned_text_is_the_same_glyph)
{
    struct pnl_image north = blank(8, 16);
    struct pnl_image east = blank(16, 8);
    struct pnl_character letter = {'F', 8, 16, PNL_NORTH, .ink = &white};
    ck_assert_int_eq(pnl_character(&north, (struct pnl_point){0, 0}, &letter).x, 8);
    letter.direction = PNL_EAST;
    ck_assert_int_eq(pnl_character(&east, (struct pnl_point){15, 0}, &letter).y, 8);
    for (int i = 0; i < 8 * 16; i++) {
        bool has_ink = (uint8_t)pnl_glyphs['F'][2 + 2 * (i / 8)] >> (7 - i % 8) & 1;
        ck_assert_uint_eq(north.pixels[i], pnl_doubted(has_ink ? 0xFFFFFF : 0, PNL_UNFIXED));
        ck_assert_uint_eq(*pnl_pixel_at(&east, 15 - i / 8, i % 8), north.pixels[i]);
    }
    pnl_image_free(&north);
    pnl_image_free(&east);
}
END_TEST

/* The numeral one, U+4E00, in each character set. */
static const uint8_t ones[PNL_CHARSETS][2] = {
    {0xD2, 0xBB}, {0xD2, 0xBB}, {0xA4, 0x40}, {0x88, 0xEA}};

START_TEST(a_pair_of_bytes_is_drawn_as_its_character)
{
    struct pnl_image cell = blank(16, 16);
    struct pnl_character one = {pnl_pair_code((enum pnl_charset)_i, ones[_i]), 16, 16,
                                .ink = &white};
    ck_assert_uint_eq(one.code, 0x4E00);
    pnl_character(&cell, (struct pnl_point){0, 0}, &one);
    int long_strokes = 0;
    int inked_rows = 0;
    for (int y = 0; y < 16; y++) {
        int inked = 0;
        for (int x = 0; x < 16; x++) {
            inked += (*pnl_pixel_at(&cell, x, y) & PNL_RGB_MASK) != 0;
        }
        long_strokes += inked >= 13;
        inked_rows += inked != 0;
    }
    ck_assert_int_eq(long_strokes, 1);
    ck_assert_int_le(inked_rows, 2);
    pnl_image_free(&cell);
}
END_TEST

/* Each is 2x2: red and green above blue and white. */
#define HEAD(offset, height, depth, compression)                                                   \
    "424D 00*8 " offset "000000 28000000 02000000 " height " 0100 " depth "00 " compression        \
    "000000 00*20 "
static const struct {
    const char *bytes;
    const char *error;
} bitmaps[] = {
    {HEAD("36", "02000000", "18", "00") "FF0000 FFFFFF 0000 0000FF 00FF00 0000", NULL},
    {HEAD("36", "FEFFFFFF", "20", "00") "0000FF00 00FF0000 FF000000 FFFFFF00", NULL},
    {HEAD("36", "02000000", "10", "00") "1F00 FF7F 007C E003", NULL},
    {HEAD("42", "02000000", "10", "03") "00F80000 E0070000 1F000000 1F00 FFFF 00F8 E007", NULL},
    {HEAD("46", "02000000", "04", "00") "0000FF00 00FF0000 FF000000 FFFFFF00 23000000 01000000",
     NULL},
    {HEAD("36", "02000000", "18", "00") "FF0000 FFFFFF 0000", "cut off"},
    {HEAD("36", "02000000", "08", "01") "00*20", "RLE"},
    {HEAD("36", "00000080", "18", "00") "00*20", "1 to 4096 pixels"},
    {HEAD("36", "02000000", "07", "00") "00*20", "7 bits"},
    {"424D 00*10", "cut off"},
    {"89504E47 0D0A1A0A 00*30", "damaged PNG"},
    /* A PNG whose red is 80, with a gamma that a panel would not apply. */
    {"89504E470D0A1A0A0000000D49484452 00000002000000020802000000FDD49A "
     "730000000467414D41000186A031E896 5F0000001249444154789C6368606060 "
     "F8CF0022800000197B057CC4975BF900 00000049454E44AE426082",
     NULL},
    {"FFD8 FFE0 0010", "JPEG"},
    {"474946383961", "not a PNG, JPEG or BMP"},
};

START_TEST(picture_files_are_read_or_refused_with_a_cause)
{
    uint32_t wanted[] = {bitmaps[_i].bytes[0] == '8' ? 0x800000 : 0xFF0000, 0x00FF00, 0x0000FF,
                         0xFFFFFF};
    struct pnl_settings settings = settings_with("");
    struct pnl_buffer file = bytes_under(&settings, PNL_HOST, bitmaps[_i].bytes);
    struct pnl_image image;
    struct pnl_error error = {""};
    if (pnl_image_decode(&image, file.data, file.length, &error)) {
        ck_assert_ptr_null(bitmaps[_i].error);
        ck_assert_uint_eq(pnl_pixel_count(&image), 4);
        for (size_t i = 0; i < PNL_COUNT(wanted); i++) {
            ck_assert_uint_eq(image.pixels[i], wanted[i]);
        }
    } else {
        ck_assert_msg(bitmaps[_i].error && strstr(error.text, bitmaps[_i].error), "%s", error.text);
    }
    pnl_image_free(&image);
    pnl_buffer_free(&file);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_box_is_clipped_and_exact);
    tcase_add_test(tests, a_slanted_line_is_unfixed_nearby_however_far_its_ends_are);
    tcase_add_test(tests, only_the_rim_of_a_huge_disc_is_unfixed);
    tcase_add_test(tests, a_raster_with_no_pixels_takes_any_drawing);
    tcase_add_test(tests, a_pie_goes_clockwise_from_the_top);
    tcase_add_test(tests, a_blend_is_only_likely_and_paints_corners_once);
    tcase_add_test(tests, turned_text_is_the_same_glyph);
    ADD_TABLE_TEST(tests, a_pair_of_bytes_is_drawn_as_its_character, ones);
    ADD_TABLE_TEST(tests, picture_files_are_read_or_refused_with_a_cause, bitmaps);
}
