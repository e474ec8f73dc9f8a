/*
 * This file checks the events of a touch whose place is known. The manual says when events come.
 * Their codes are from older manuals, so a wrong code is only a quirk.
 */
#include "oracles/ezlcd/model.h"

enum { NO_BUTTON = -1, UNSURE = -2, SEVEN_BITS = 7 };

/* The zone of a button with an icon depends on the icon's size, which may not be known. */
static int button_at(const struct ez_model *model, struct pnl_point point)
{
    int found = NO_BUTTON;
    for (int i = 0; i < EZ_BUTTONS; i++) {
        const struct ez_button *button = &model->buttons[i];
        if (button->state == EZ_DELETED) {
            continue;
        }
        if (button->state == EZ_BUTTON_UNSEEN || button->icons[0] != UINT32_MAX ||
            button->zone.left < 0 || button->zone.top < 0) {
            return UNSURE;
        }
        if (!pnl_box_holds(pnl_box_grown(button->zone, PNL_TOUCH_EDGE), point)) {
            continue;
        }
        if (found != NO_BUTTON || button->state != EZ_UP ||
            !pnl_box_holds(pnl_box_grown(button->zone, -PNL_TOUCH_EDGE), point)) {
            return UNSURE;
        }
        found = i;
    }
    return found;
}

static bool is_reporting(const struct ez_model *model)
{
    const struct ez_touch *touch = &model->touch;
    return touch->is_since_start && touch->is_protocol_known && touch->is_confirmed &&
           touch->protocol != EZ_TOUCH_NONE && !touch->is_blocked && touch->crosses_left == 0 &&
           !model->is_out_of_sync && !model->is_rebooting;
}

void pnl_ez_expect(void *opaque, struct pnl_touch_event event, int64_t now_us)
{
    struct ez_model *model = opaque;
    struct ez_gesture *events = &model->touch.events;
    struct pnl_point point = {event.x, event.y};
    pnl_ez_begin(model, NULL, pnl_instant(now_us));
    if (event.kind == PNL_PRESS && !model->touch.is_pressed) {
        int button = model->touch.protocol == EZ_TOUCH_XY ? NO_BUTTON : button_at(model, point);
        *events = (struct ez_gesture){is_reporting(model) && button != UNSURE, point, button,
                                      .pressed_us = now_us};
    } else if (event.kind == PNL_PRESS) {
        events->is_predicted = false;
    } else if (event.kind == PNL_RELEASE) {
        events->held_us = now_us - events->pressed_us;
    }
    model->touch.is_pressed = event.kind == PNL_PRESS;
}

static void check_coordinate(struct ez_model *model, char axis, int touched)
{
    const uint8_t *bytes = model->core.message->bytes;
    int reported = bytes[1] | bytes[2] << SEVEN_BITS;
    if (reported != touched) {
        PNL_REPORT(model, EZ_TOUCH_FORM, 1, "a touch at %c=%d is reported at %d", axis, touched,
                   reported);
    }
}

void pnl_ez_count_event(struct ez_model *model)
{
    struct ez_gesture *events = &model->touch.events;
    const struct pnl_message *message = model->core.message;
    enum pnl_ez_command event = ez_id_of(message->command);
    bool names_button = event == EZ_BUTTON_DOWN || event == EZ_BUTTON_UP;
    if (!events->is_predicted || event == EZ_NO_BUTTON || event == EZ_PEN_UP) {
        return;
    }
    events->count++;
    if (model->touch.protocol == EZ_TOUCH_XY) {
        if (!names_button) {
            check_coordinate(model, event == EZ_TOUCH_X ? 'x' : 'y',
                             event == EZ_TOUCH_X ? events->point.x : events->point.y);
        }
    } else if (events->button == NO_BUTTON && names_button) {
        PNL_REPORT(model,
                   model->touch.protocol == EZ_TOUCH_EZBUTTON ? EZ_TOUCH_EVENTS : EZ_TOUCH_FORM, 0,
                   "%02X came for a touch at %d %d, where there is no button", message->bytes[0],
                   events->point.x, events->point.y);
    } else if (names_button && message->bytes[0] % EZ_BUTTONS != events->button) {
        PNL_REPORT(model, EZ_TOUCH_FORM, 0, "%02X came for a touch on button %d", message->bytes[0],
                   events->button);
    }
}

/* The other two protocols may report only five times a second, and so miss a short touch. */
bool pnl_ez_settle(void *opaque, bool is_overdue, int64_t now_us)
{
    enum { DOWN_AND_UP = 2 };
    struct ez_model *model = opaque;
    struct ez_gesture *events = &model->touch.events;
    pnl_ez_begin(model, NULL, pnl_instant(now_us));
    if (!events->is_predicted || model->touch.is_pressed) {
        return true;
    }
    bool is_once_each = model->touch.protocol == EZ_TOUCH_EZBUTTON;
    bool has_target = model->touch.protocol == EZ_TOUCH_XY || events->button != NO_BUTTON;
    size_t due = !has_target ? 0 : is_once_each ? DOWN_AND_UP : events->held_us > 400 * PNL_MS;
    if (events->count < due && !is_overdue) {
        return false;
    }
    if (events->count < due || (is_once_each && has_target && events->count > due)) {
        pnl_core_blame_panel(&model->core, is_once_each ? EZ_TOUCH_EVENTS : EZ_TOUCH_FORM,
                             "a touch at %d %d gave %zu events, and %s", events->point.x,
                             events->point.y, events->count,
                             is_once_each ? "a button gives 2" : "some were due");
    }
    events->is_predicted = false;
    return true;
}

void pnl_ez_follow_request(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    /* Any command but a fence may change what the touch that is held does. */
    model->touch.events.is_predicted &= id == EZ_PING || id == EZ_SD_INSERTED;
    model->display.is_light_known |= id == EZ_LIGHT_ON || id == EZ_LIGHT_OFF;
    model->display.is_brightness_known |= id == EZ_LIGHT_BRIGHT;
    /* The manual does not say how the two settings of the backlight affect each other. */
    model->display.is_light_known &= id != EZ_LIGHT_BRIGHT;
    model->display.is_brightness_known &= id != EZ_LIGHT_ON && id != EZ_LIGHT_OFF;
}
