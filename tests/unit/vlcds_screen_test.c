/* These tests check which pixels of a vLcds screen the judge holds a panel to. */
#include "tests/unit/helpers.h"

#include "conformance/judge/judge.h"
#include "oracles/raster/raster.h"
#include "support/text.h"

#include <stdio.h>
#include <stdlib.h>

#define CLEAR "clear_screen color=0;"
#define FILL "fill x=10 y=20 width=30 height=40 color=1;"
#define BOX "box x=10 y=20 width=30 height=40 color=1;"
#define LINE "line x1=10 y1=20 x2=50 y2=20 color=1;"
#define TEXT(text) "text x=10 y=20 backing=1 font=32 picture=0 bg=1 fg=2 text=" text ";"
#define MESSAGE "message font=24 seconds=5 text=\"A\";"

/* In a script, +N lets N seconds pass, ! is a tap, and / starts a new case. */
static const struct {
    const char *script;
    struct pnl_point point;
    enum pnl_certainty certainty;
} pixels[] = {
    {FILL, {100, 100}, PNL_UNSEEN},
    {CLEAR, {479, 319}, PNL_EXACT},
    {CLEAR "backlight level=5;get_page", {0, 0}, PNL_EXACT},
    {CLEAR "/", {0, 0}, PNL_UNSEEN},

    {CLEAR FILL, {39, 59}, PNL_EXACT},
    {CLEAR FILL, {40, 59}, PNL_LIKELY},
    {CLEAR FILL, {39, 60}, PNL_LIKELY},
    {CLEAR FILL, {41, 61}, PNL_EXACT},
    {CLEAR BOX, {10, 20}, PNL_EXACT},
    {CLEAR BOX, {39, 30}, PNL_LIKELY},
    {CLEAR BOX, {38, 58}, PNL_EXACT},
    {CLEAR LINE, {49, 20}, PNL_EXACT},
    {CLEAR LINE, {50, 20}, PNL_LIKELY},
    {CLEAR "fill x=470 y=0 width=11 height=1 color=1", {0, 1}, PNL_LIKELY},
    {CLEAR "fill x=10 y=10 width=0 height=5 color=1", {200, 10}, PNL_LIKELY},

    {CLEAR TEXT("\"A \""), {10, 20}, PNL_UNFIXED},
    {CLEAR TEXT("\"A \""), {30, 20}, PNL_UNSEEN},
    {CLEAR TEXT("\"A \""), {400, 51}, PNL_UNSEEN},
    {CLEAR TEXT("\"A \""), {10, 52}, PNL_EXACT},
    {CLEAR TEXT("0x41*15"), {0, 52}, PNL_UNSEEN},

    {CLEAR "picture x=5 y=5 picture=1", {44, 34}, PNL_EXACT},
    {CLEAR "picture x=450 y=5 picture=1", {0, 6}, PNL_LIKELY},
    {CLEAR "picture x=5 y=5 picture=9", {0, 0}, PNL_UNSEEN},
    {CLEAR "cut_picture x=0 y=0 width=9 height=9 picture=2", {8, 8}, PNL_EXACT},
    {CLEAR "cut_picture x=50 y=50 width=9 height=9 picture=2", {8, 8}, PNL_LIKELY},

    /* A control, a keyboard or a message may be drawn in any way. */
    {CLEAR "set_page page=0", {470, 230}, PNL_UNSEEN},
    {CLEAR "set_slider control=7 page=0 value=1", {470, 230}, PNL_UNSEEN},
    {CLEAR "!", {0, 0}, PNL_UNSEEN},
    {"!;/;" CLEAR, {0, 0}, PNL_UNSEEN},
    {"!;set_page page=0;" CLEAR, {0, 0}, PNL_EXACT},
    {MESSAGE "/;+6;" CLEAR "+9", {0, 0}, PNL_UNSEEN},
    {MESSAGE "+9;" CLEAR, {0, 0}, PNL_EXACT},
    {"43 00;" CLEAR, {0, 0}, PNL_UNSEEN},
};

START_TEST(a_pixel_is_as_certain_as_the_manual_makes_it)
{
    struct pnl_judge_setup setup = {.settings = settings_with("vlcds project")};
    struct pnl_judge *judge = pnl_judge_create(&setup);
    struct pnl_image screen = {0};
    char text[256];
    char *cursor = text;
    int64_t now_us = 0;
    snprintf(text, sizeof text, "%s", pixels[_i].script);
    for (const char *line = NULL; (line = pnl_next_token(&cursor, ";"));) {
        if (*line == '+') {
            now_us += strtol(line, NULL, 10) * PNL_SECOND;
        } else if (*line == '!') {
            pnl_judge_touched(judge, false, now_us);
        } else if (*line == '/') {
            pnl_judge_forget(judge);
        } else {
            struct pnl_buffer bytes = bytes_under(&setup.settings, PNL_HOST, line);
            pnl_judge_host(judge, bytes.data, bytes.length, pnl_instant(now_us), 0);
            pnl_buffer_free(&bytes);
        }
    }
    ck_assert(pnl_judge_screen(judge, now_us, &screen));
    struct pnl_point point = pixels[_i].point;
    ck_assert_int_eq(pnl_certainty_of(*pnl_pixel_at(&screen, point.x, point.y)),
                     pixels[_i].certainty);
    pnl_image_free(&screen);
    pnl_judge_destroy(judge);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TABLE_TEST(tests, a_pixel_is_as_certain_as_the_manual_makes_it, pixels);
}
