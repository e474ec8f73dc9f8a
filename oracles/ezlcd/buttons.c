/* This file implements the 64 touch buttons. */
#include "oracles/ezlcd/model.h"

#define NO_ICON UINT32_MAX

static void enter(struct ez_model *model, struct ez_button *button, enum ez_button_state state)
{
    if (button->state == EZ_BUTTON_UNSEEN && state != EZ_DELETED) {
        /* The button may exist, and its icon may be drawn anywhere. */
        pnl_ez_stroke(model, button->zone, PNL_UNSEEN);
        return;
    }
    /* The manual promises that BUTTON_STATE draws only if the state changes. */
    bool is_promised = ez_command(model) != EZ_BUTTON_STATE || button->state != state;
    button->state = state;
    if (state >= EZ_UP && state <= EZ_DISABLED && button->icons[state - EZ_UP] != NO_ICON) {
        struct ez_place place = {button->corner, is_promised ? PNL_EXACT : PNL_LIKELY};
        pnl_ez_draw_icon(model, button->icons[state - EZ_UP], &place);
        pnl_ez_move(model, model->pen.place.point, PNL_LIKELY);
    }
}

static void define(struct ez_model *model)
{
    enum { BUTTON, STATE, FIRST_ICON, X = FIRST_ICON + 3, Y, WIDTH, HEIGHT };
    struct ez_button *button = &model->buttons[ez_value(model, BUTTON)];

    *button = (struct ez_button){.corner = ez_point(model, X)};
    for (size_t i = 0; i < PNL_COUNT(button->icons); i++) {
        uint32_t icon = ez_value(model, FIRST_ICON + i);
        /* In the two-byte forms, both 255 and FFFF mean no icon. No icon has either number. */
        button->icons[i] = icon == UINT16_MAX || icon == UINT8_MAX ? NO_ICON : icon;
    }
    struct pnl_point corner = button->corner;
    if (button->icons[0] != NO_ICON) {
        struct pnl_box icon = pnl_ez_draw_icon(model, button->icons[0], NULL);
        corner.x += (icon.right + 1 - ez_number(model, WIDTH)) / 2;
        corner.y += (icon.bottom + 1 - ez_number(model, HEIGHT)) / 2;
    }
    button->zone = pnl_box_at(corner, ez_number(model, WIDTH), ez_number(model, HEIGHT));
    enter(model, button, ez_value(model, STATE));
}

static void change(struct ez_model *model)
{
    struct ez_button *button = &model->buttons[ez_value(model, 0)];
    if (button->state != EZ_DELETED) {
        enter(model, button, ez_value(model, 1));
    } else if (ez_value(model, 1) != EZ_DELETED) {
        pnl_ez_fault(model, EZ_HOST_BUTTON, 0, "button %u is not defined", ez_value(model, 0));
        pnl_ez_stroke(model, button->zone, PNL_LIKELY);
    }
}

void pnl_ez_use_buttons(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    model->touch.is_confirmed = false;
    model->are_buttons_fresh = false;
    if (id == EZ_BUTTONS_ALL_UP || id == EZ_BUTTONS_DELETE_ALL) {
        bool has_doubted = false;
        for (size_t i = 0; i < EZ_BUTTONS; i++) {
            struct ez_button *button = &model->buttons[i];
            bool is_unseen = button->state == EZ_BUTTON_UNSEEN;
            if (id == EZ_BUTTONS_DELETE_ALL) {
                button->state = EZ_DELETED;
            } else if (button->state != EZ_DELETED && !(is_unseen && has_doubted)) {
                enter(model, button, EZ_UP);
                has_doubted = is_unseen;
            }
        }
    } else if (model->is_in_range) {
        (id == EZ_BUTTON_STATE ? change : define)(model);
    }
}
