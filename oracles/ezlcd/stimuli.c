/* This file makes the fuzzer's tests of the screen and the touch buttons. */
#include "oracles/stimuli.h"
#include "oracles/ezlcd/model.h"

enum { MOST_ROUNDS = 4, MOST_BUTTONS = 4, LONG_TOUCH_MS = 500 };

static void set_any_colour(struct pnl_stimuli *stimuli, size_t row)
{
    PNL_SEND(stimuli, row, pnl_any_below(stimuli, PNL_RGB_MASK + 1));
}

static void move_to(struct pnl_stimuli *stimuli, struct pnl_point point)
{
    PNL_SEND(stimuli, EZ_SET_XHYH, (uint32_t)point.x, (uint32_t)point.y);
}

static void clear_screen(struct pnl_stimuli *stimuli)
{
    set_any_colour(stimuli, EZ_SET_COLOR_RGB);
    PNL_SEND(stimuli, EZ_CLS, 0);
    set_any_colour(stimuli, EZ_SET_COLOR_RGB);
    move_to(stimuli, pnl_any_point_in(stimuli, pnl_whole_screen(stimuli)));
}

/* A shape that leaves the screen makes all of it uncertain, so this one stays inside. */
static void draw_round(struct pnl_stimuli *stimuli)
{
    struct pnl_box screen = pnl_whole_screen(stimuli);
    uint32_t radius =
        pnl_any_below(stimuli, (uint32_t)pnl_earlier(screen.right, screen.bottom) / 2 + 1);
    uint32_t begin = pnl_any_below(stimuli, PNL_FULL_TURN);
    uint32_t end = pnl_any_below(stimuli, PNL_FULL_TURN);
    move_to(stimuli, pnl_any_point_in(stimuli, pnl_box_grown(screen, -(int)radius)));
    size_t row = EZ_CIRCLE_RH + pnl_any_below(stimuli, EZ_PIEH - EZ_CIRCLE_RH + 1);
    PNL_SEND(stimuli, row, radius, begin, end);
}

static void act(struct pnl_stimuli *stimuli)
{
    uint32_t way = pnl_any_below(stimuli, 16);
    if (way < 3) {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND, EZ_SET_COLOR_RGB,
                           EZ_RESTORE_POSITION);
    } else if (way < 10) {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND, EZ_PLOT, EZ_REPLACE_COLOR);
    } else if (way < 12) {
        draw_round(stimuli);
    } else if (way < 14) {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND, EZ_PUT_BITMAP_RGB, EZ_SD_PUT_ICON);
    } else {
        pnl_stimulate_rows(stimuli, PNL_STIMULUS_ANY_COMMAND, EZ_SET_DRAW_FRAME, EZ_LIGHT_BRIGHT);
    }
}

/* Each button gets a strip of the screen, so that no two overlap. */
static struct pnl_box define_button(struct pnl_stimuli *stimuli, uint32_t number, int strip,
                                    int strips)
{
    struct pnl_box room = pnl_whole_screen(stimuli);
    int width = (room.right + 1) / strips;
    room.left = strip * width;
    room.right = (int)pnl_later(room.left, room.left + width - 1);
    struct pnl_box zone = pnl_one_in(stimuli->random, 4) ? room : pnl_any_box_in(stimuli, room);
    size_t row = EZ_BUTTON_DEF_EXT + pnl_any_below(stimuli, 3);
    uint32_t none = row == EZ_BUTTON_DEF ? UINT8_MAX : UINT16_MAX;
    if (row != EZ_BUTTON_DEF_EXT) {
        zone = pnl_box_overlap(
            zone, pnl_box_at((struct pnl_point){zone.left, zone.top}, UINT8_MAX, UINT8_MAX));
    }
    PNL_SEND(stimuli, row, number, EZ_UP, none, none, none, (uint32_t)zone.left, (uint32_t)zone.top,
             (uint32_t)(zone.right - zone.left + 1), (uint32_t)(zone.bottom - zone.top + 1));
    return zone;
}

static void touch_buttons(struct pnl_stimuli *stimuli)
{
    static const uint8_t protocols[] = {EZ_TOUCH_EZBUTTON, EZ_TOUCH_EZBUTTON, EZ_TOUCH_EZBUTTON,
                                        EZ_TOUCH_CUBUTTON, EZ_TOUCH_XY,       EZ_TOUCH_NONE};
    struct pnl_box zones[MOST_BUTTONS] = {{0}};
    uint32_t count = 1 + pnl_any_below(stimuli, MOST_BUTTONS);
    uint32_t first = pnl_any_below(stimuli, EZ_BUTTONS);
    uint32_t step = 1U << pnl_any_below(stimuli, 5);
    PNL_SEND(stimuli, EZ_BUTTONS_DELETE_ALL, 0);
    for (uint32_t i = 0; i < count; i++) {
        zones[i] = define_button(stimuli, (first + i * step) % EZ_BUTTONS, (int)i, (int)count);
    }
    PNL_SEND(stimuli, EZ_TOUCH_PROTOCOL, protocols[pnl_any_below(stimuli, sizeof protocols)]);
    for (uint32_t left = 2 + pnl_any_below(stimuli, 5); left > 0; left--) {
        uint32_t index = pnl_any_below(stimuli, count);
        if (pnl_one_in(stimuli->random, 8)) {
            PNL_SEND(stimuli, EZ_BUTTON_STATE, (first + index * step) % EZ_BUTTONS, EZ_DELETED);
        }
        bool holds = pnl_one_in(stimuli->random, 3);
        pnl_stimulate_at(stimuli, holds ? PNL_STIMULUS_PRESS : PNL_STIMULUS_TAP,
                         pnl_aim_at(stimuli, zones[index]));
        if (holds) {
            pnl_stimulate_with(stimuli, PNL_STIMULUS_WAIT, LONG_TOUCH_MS);
            pnl_stimulate_with(stimuli, PNL_STIMULUS_RELEASE, 0);
        }
    }
}

void pnl_ez_stimulate(struct pnl_stimuli *stimuli)
{
    if (!stimuli->is_powered_on) {
        PNL_SEND(stimuli, EZ_RESET, 0);
    }
    PNL_SEND(stimuli, EZ_SET_ALPHA, PNL_OPAQUE);
    set_any_colour(stimuli, EZ_SET_BG_COLOR_RGB);
    for (uint32_t round = 0, rounds = 1 + pnl_any_below(stimuli, MOST_ROUNDS); round < rounds;
         round++) {
        clear_screen(stimuli);
        if (round == 0) {
            pnl_stimulate_rows(stimuli, PNL_STIMULUS_READY, EZ_SET_COLOR_RGB, EZ_TOUCH_PROTOCOL);
        }
        if (stimuli->can_touch && pnl_one_in(stimuli->random, 5)) {
            touch_buttons(stimuli);
        }
        for (uint32_t left = 1 + pnl_any_below(stimuli, 5); left > 0; left--) {
            act(stimuli);
        }
        pnl_stimulate_with(stimuli, PNL_STIMULUS_CHECK, 0);
    }
}
