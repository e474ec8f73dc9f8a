/* This file checks the reports of a touch or a key whose place is known (4.12.4, 4.14). */
#include "oracles/mise/model.h"

void pnl_mise_expect(void *opaque, struct pnl_touch_event event, int64_t now_us)
{
    struct mise_model *model = opaque;
    struct mise_expected *expected = &model->expected;
    struct pnl_point point = {event.x, event.y};
    bool is_listening = !model->is_rebooting && !model->is_out_of_sync && model->crosses_left == 0;
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    if (event.kind == PNL_KEY) {
        expected->has_key = true;
        expected->key = event.key;
        expected->is_key_due = is_listening;
    } else if (event.kind == PNL_PRESS) {
        expected->former_point = expected->is_down ? expected->point : point;
        expected->point = point;
        expected->is_touch_due |=
            !expected->is_down && is_listening && model->is_touch_known && model->is_touch_on;
        expected->has_touch = true;
    }
    expected->is_down = event.kind == PNL_KEY ? expected->is_down : event.kind == PNL_PRESS;
    /* A touch or a key may click. */
    model->known_keys &= ~(1U << MISE_KNOWS_BUZZER);
}

static bool is_at(struct pnl_point one, struct pnl_point other)
{
    return one.x == other.x && one.y == other.y;
}

/* The manual does not say how often a touch that is held is reported. */
void pnl_mise_check_report(struct mise_model *model)
{
    struct mise_expected *expected = &model->expected;
    enum pnl_mise_command id = mise_id_of(model->core.message->command);
    if (id == MISE_TOUCHED && expected->has_touch) {
        struct pnl_point point = mise_point(model, 0);
        if (!is_at(point, expected->point) && !is_at(point, expected->former_point)) {
            PNL_REPORT(model, MISE_TOUCH_REPORTED,
                       mise_offset(model, point.x == expected->point.x, 0),
                       "a touch at %d %d is reported at %d %d", expected->point.x,
                       expected->point.y, point.x, point.y);
        }
        expected->is_touch_due = false;
    } else if (id == MISE_KEY_PRESSED && expected->has_key) {
        if (mise_value(model, 0) != expected->key) {
            PNL_REPORT(model, MISE_KEY_REPORTED, mise_offset(model, 0, 0),
                       "key %u is reported as %u", expected->key, mise_value(model, 0));
        }
        expected->is_key_due = false;
    }
}

/* A panel may report a touch only when it ends. */
bool pnl_mise_settle(void *opaque, bool is_overdue, int64_t now_us)
{
    struct mise_model *model = opaque;
    struct mise_expected *expected = &model->expected;
    pnl_mise_begin(model, NULL, pnl_instant(now_us));
    bool lacks_touch = expected->is_touch_due && !expected->is_down;
    if ((lacks_touch || expected->is_key_due) && !is_overdue) {
        return false;
    }
    if (lacks_touch) {
        pnl_core_blame_panel(&model->core, MISE_TOUCH_REPORTED, "a touch at %d %d was not reported",
                             expected->point.x, expected->point.y);
    }
    if (expected->is_key_due) {
        pnl_core_blame_panel(&model->core, MISE_KEY_REPORTED, "key %u was not reported",
                             expected->key);
    }
    expected->has_key = expected->is_key_due = false;
    if (!expected->is_down) {
        *expected = (struct mise_expected){0};
    }
    return true;
}

void pnl_mise_follow_request(struct mise_model *model, bool is_carried_out)
{
    const struct pnl_message *message = model->core.message;
    if (!is_carried_out) {
        model->known_keys = 0;
        model->expected.is_touch_due = false;
        return;
    }
    switch (mise_id_of(message->command)) {
    case MISE_SET_SPACING:
        model->known_keys |= 1U << MISE_KNOWS_SPACING;
        break;
    case MISE_BACKLIGHT:
        model->known_keys |= 1U << MISE_KNOWS_BACKLIGHT | 1U << MISE_KNOWS_BRIGHTNESS;
        break;
    case MISE_BACKLIGHT_ON:
    case MISE_BACKLIGHT_OFF:
        /* The manual does not say whether the brightness is kept. */
        model->known_keys |= 1U << MISE_KNOWS_BACKLIGHT;
        model->known_keys &= ~(1U << MISE_KNOWS_BRIGHTNESS);
        break;
    case MISE_BEEP:
        /* Nor does it say what a beep does to one that is still sounding. */
        model->known_keys |= 1U << MISE_KNOWS_BUZZER;
        model->known_keys &= ~((unsigned)model->may_be_beeping << MISE_KNOWS_BUZZER);
        model->may_be_beeping = true;
        model->beep_us = mise_value(model, 0) * (10 * PNL_MS);
        model->beep_began_by_us = PNL_NEVER;
        break;
    case MISE_TOUCH_OFF:
    case MISE_CALIBRATE:
        model->expected.is_touch_due = false;
        break;
    default:
        break;
    }
}
