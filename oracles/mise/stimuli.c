/* This file makes the fuzzer's tests of the screen, the touch screen and the keypad. */
#include "oracles/stimuli.h"
#include "oracles/mise/model.h"

enum { KEYS = 16, MOST_ROUNDS = 4, TOP_LAYER = 0xFF, LEAST_INTERVAL = 8 };

/* Some colours are parts of a frame's header or tail. */
static uint32_t any_colour(struct pnl_stimuli *stimuli)
{
    static const uint16_t markers[] = {0xCC33, 0x33C3, 0xC33C, 0xAAAA};
    uint32_t way = pnl_any_below(stimuli, 8 * PNL_COUNT(markers));
    return way < PNL_COUNT(markers) ? markers[way] : pnl_any_below(stimuli, UINT16_MAX + 1);
}

/* Black is transparent on the top layer, and nothing but a picture makes the bottom one known. */
static void clear_screen(struct pnl_stimuli *stimuli)
{
    uint32_t foreground = any_colour(stimuli);
    PNL_SEND(stimuli, MISE_SET_PALETTE, foreground, any_colour(stimuli) | 0x0010);
    PNL_SEND(stimuli, MISE_CLEAR_SCREEN, 0);
    foreground = any_colour(stimuli);
    PNL_SEND(stimuli, MISE_SET_PALETTE, foreground, any_colour(stimuli));
}

static void add_point(struct pnl_stimulus *command, struct pnl_point point)
{
    command->items[command->item_count++] = (uint32_t)point.x;
    command->items[command->item_count++] = (uint32_t)point.y;
}

static size_t any_count(struct pnl_stimuli *stimuli, size_t most)
{
    return 1 + pnl_any_below(stimuli, pnl_one_in(stimuli->random, 4) ? most : 4);
}

/* Most segments are level or upright, because only those have exact pixels. */
static void draw_points(struct pnl_stimuli *stimuli)
{
    static const size_t rows[] = {MISE_ERASE_POINTS, MISE_DRAW_POINTS, MISE_DRAW_LINES,
                                  MISE_ERASE_LINES};
    struct pnl_stimulus command = {.row = rows[pnl_any_below(stimuli, PNL_COUNT(rows))]};
    struct pnl_point point = pnl_any_point_in(stimuli, pnl_whole_screen(stimuli));
    for (size_t left = 1 + any_count(stimuli, PNL_MOST_STIMULUS_ITEMS / 2 - 1); left > 0; left--) {
        add_point(&command, point);
        struct pnl_point next = pnl_any_point_in(stimuli, pnl_whole_screen(stimuli));
        uint32_t way = pnl_any_below(stimuli, 5);
        point = (struct pnl_point){way < 2 ? point.x : next.x, way > 2 ? point.y : next.y};
    }
    pnl_stimulate(stimuli, &command);
}

static void draw_boxes(struct pnl_stimuli *stimuli)
{
    struct pnl_stimulus command = {
        .row = MISE_DRAW_BOXES + pnl_any_below(stimuli, MISE_FILL_BOXES - MISE_DRAW_BOXES + 1)};
    for (size_t left = any_count(stimuli, PNL_MOST_STIMULUS_ITEMS / 4); left > 0; left--) {
        struct pnl_box box = pnl_any_box_in(stimuli, pnl_whole_screen(stimuli));
        add_point(&command, (struct pnl_point){box.left, box.top});
        add_point(&command, (struct pnl_point){box.right, box.bottom});
    }
    pnl_stimulate(stimuli, &command);
}

static void draw_circle(struct pnl_stimuli *stimuli)
{
    struct pnl_box screen = pnl_whole_screen(stimuli);
    int most = (int)pnl_earlier(pnl_earlier(screen.right, screen.bottom) / 2, UINT8_MAX);
    int radius = (int)pnl_any_below(stimuli, (uint32_t)most + 1);
    struct pnl_point centre = pnl_any_point_in(stimuli, pnl_box_grown(screen, -radius));
    PNL_SEND(stimuli, MISE_CIRCLE, pnl_any_below(stimuli, 2), (uint32_t)centre.x,
             (uint32_t)centre.y, (uint32_t)radius);
}

/* A cell is the same in every font if it is blank, or if both colours are the same (4.4.2). */
static void draw_solid_text(struct pnl_stimuli *stimuli)
{
    static const uint8_t fonts[] = {0x00, 0x20, 0x21, 0x22, 0x23};
    static const uint8_t modes[] = {0xC0, 0xC0, 0x40, 0x80, 0x00};
    struct pnl_point point = pnl_any_point_in(stimuli, pnl_whole_screen(stimuli));
    uint32_t font = fonts[pnl_any_below(stimuli, sizeof fonts)];
    uint32_t mode = modes[pnl_any_below(stimuli, sizeof modes)];
    uint32_t background = any_colour(stimuli);
    uint32_t foreground = pnl_one_in(stimuli->random, 2) ? background : any_colour(stimuli);
    uint32_t left = pnl_one_in(stimuli->random, 2) ? 0 : (uint32_t)point.x;
    struct pnl_stimulus command = {
        .row = MISE_TEXT,
        .values = {left, (uint32_t)point.y, font, mode, foreground, background},
        .item_count = any_count(stimuli, PNL_MOST_STIMULUS_ITEMS)};
    for (size_t i = 0; i < command.item_count; i++) {
        command.items[i] = pnl_one_in(stimuli->random, 2) ? ' ' : 'A' + pnl_any_below(stimuli, 26);
    }
    pnl_stimulate(stimuli, &command);
}

static void touch(struct pnl_stimuli *stimuli)
{
    struct pnl_box screen = pnl_whole_screen(stimuli);
    PNL_SEND(stimuli, pnl_one_in(stimuli->random, 4) ? MISE_TOUCH_OFF : MISE_TOUCH_ON, 0);
    for (uint32_t left = 1 + pnl_any_below(stimuli, 3); left > 0; left--) {
        bool drags = pnl_one_in(stimuli->random, 6);
        pnl_stimulate_at(stimuli, drags ? PNL_STIMULUS_PRESS : PNL_STIMULUS_TAP,
                         pnl_any_point_in(stimuli, screen));
        if (drags) {
            pnl_stimulate_at(stimuli, PNL_STIMULUS_PRESS, pnl_any_point_in(stimuli, screen));
            pnl_stimulate_with(stimuli, PNL_STIMULUS_RELEASE, 0);
        }
    }
}

/* The wait ends either well before the beep does, or well after it. */
static void beep(struct pnl_stimuli *stimuli)
{
    uint32_t steps = 80 + pnl_any_below(stimuli, 80);
    PNL_SEND(stimuli, MISE_BEEP, steps);
    pnl_stimulate_with(stimuli, PNL_STIMULUS_WAIT,
                       steps * (pnl_one_in(stimuli->random, 2) ? 5 : 15));
}

static void act(struct pnl_stimuli *stimuli)
{
    uint32_t way = pnl_any_below(stimuli, 24);
    if (way < 3) {
        draw_points(stimuli);
    } else if (way < 6) {
        draw_boxes(stimuli);
    } else if (way < 7) {
        draw_circle(stimuli);
    } else if (way < 9) {
        touch(stimuli);
    } else if (way < 10) {
        pnl_stimulate_with(stimuli, PNL_STIMULUS_KEY, pnl_any_below(stimuli, KEYS));
    } else if (way < 11) {
        beep(stimuli);
    } else if (way < 12) {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND, MISE_BACKLIGHT_OFF, MISE_BACKLIGHT);
    } else if (way < 15) {
        draw_solid_text(stimuli);
    } else {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND, MISE_SET_PALETTE,
                           MISE_CUT_PICTURE_SHORT);
    }
}

void pnl_mise_stimulate(struct pnl_stimuli *stimuli)
{
    /* A show of no loops stops one that an earlier sequence left running (4.9.4). */
    if (!stimuli->is_powered_on) {
        pnl_stimulate(stimuli, &(struct pnl_stimulus){.row = MISE_SLIDE_SHOW,
                                                      .values = {TOP_LAYER, 0, LEAST_INTERVAL},
                                                      .item_count = 1});
    }
    uint32_t gap = pnl_any_below(stimuli, 8);
    PNL_SEND(stimuli, MISE_SET_SPACING, gap, pnl_any_below(stimuli, 8));
    for (uint32_t round = 0, rounds = 1 + pnl_any_below(stimuli, MOST_ROUNDS); round < rounds;
         round++) {
        clear_screen(stimuli);
        if (round == 0) {
            pnl_stimulate_rows(stimuli, PNL_STIMULUS_READY, MISE_SET_PALETTE, MISE_BACKLIGHT);
        }
        for (uint32_t left = 1 + pnl_any_below(stimuli, 5); left > 0; left--) {
            act(stimuli);
        }
        pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    }
}
