/* This file implements the three touch protocols, and calibration. */
#include "oracles/ezlcd/model.h"

#define CALIBRATION_FILE "TouchCalibration.bin"

enum { MOST_BUTTON_HZ = 20, LONGEST_CATCH_UP = 64, SEVEN_BITS = 0x7F };

static int64_t period_us(const struct ez_model *model)
{
    uint32_t rate = PNL_SETTING(model, EZ_SETTING_TOUCH_HZ);
    return PNL_SECOND /
           (model->touch.protocol == EZ_TOUCH_XY ? rate : pnl_earlier(rate, MOST_BUTTON_HZ));
}

static void choose_protocol(struct ez_model *model)
{
    struct ez_touch *touch = &model->touch;
    uint32_t protocol = ez_value(model, 0);
    touch->is_confirmed = false;
    touch->is_protocol_known = protocol <= EZ_TOUCH_CUBUTTON || protocol == EZ_TOUCH_XY;
    if (!touch->is_protocol_known && model->is_in_range) {
        pnl_ez_fault(model, EZ_HOST_VALUE, 0, "the protocols are 00, 01, 02 and 40, not %02X",
                     protocol);
    }
    touch->protocol = touch->is_protocol_known ? (uint8_t)protocol : EZ_TOUCH_NONE;
    touch->next_report_us = PNL_NOW(model) + period_us(model);
    pnl_codec_follow(&pnl_ez_codec, &model->request.head, &model->core.link_settings);
}

void pnl_ez_use_touch(struct ez_model *model)
{
    if (ez_command(model) == EZ_TOUCH_PROTOCOL) {
        choose_protocol(model);
        return;
    }
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_ez_forget(model);
        model->is_out_of_sync = true;
    }
    model->touch.crosses_left = PNL_SETTING(model, EZ_SETTING_CROSSES);
    model->touch.announces_calibration = ez_command(model) == EZ_CALIBRATE_TOUCH;
}

static bool reacts(const struct ez_model *model, int button)
{
    return button >= 0 &&
           (model->buttons[button].state == EZ_UP || model->buttons[button].state == EZ_DOWN);
}

static bool is_reporting(const struct ez_model *model, uint8_t protocol)
{
    const struct ez_touch *touch = &model->touch;
    return touch->protocol == protocol && !touch->is_blocked && touch->crosses_left == 0 &&
           !model->is_booting;
}

static void send_event(struct ez_model *model, enum pnl_ez_command event, int value)
{
    const struct pnl_command *row = &pnl_ez_commands[event];
    uint8_t bytes[] = {row->opcode, value & SEVEN_BITS, value >> 7 & SEVEN_BITS};
    if (row->opcode_kind == PNL_NO_OPCODE) {
        bytes[0] = (uint8_t)(row->fields[0].least + (uint32_t)value);
    }
    pnl_core_send(&model->core, bytes, pnl_command_head_length(row, 0));
}

static void send_report(struct ez_model *model)
{
    const struct ez_touch *touch = &model->touch;
    if (is_reporting(model, EZ_TOUCH_CUBUTTON)) {
        bool is_held = reacts(model, touch->held);
        send_event(model, is_held ? EZ_BUTTON_DOWN : EZ_NO_BUTTON, is_held ? touch->held : 0);
    } else if (is_reporting(model, EZ_TOUCH_XY) && touch->is_pressed) {
        send_event(model, EZ_TOUCH_X, touch->point.x);
        send_event(model, EZ_TOUCH_Y, touch->point.y);
    } else if (is_reporting(model, EZ_TOUCH_XY)) {
        send_event(model, EZ_PEN_UP, 0);
    }
}

int64_t pnl_ez_report_touch(struct ez_model *model)
{
    struct ez_touch *touch = &model->touch;
    if (touch->protocol != EZ_TOUCH_CUBUTTON && touch->protocol != EZ_TOUCH_XY) {
        return PNL_NEVER;
    }
    touch->next_report_us =
        pnl_later(touch->next_report_us, PNL_NOW(model) - LONGEST_CATCH_UP * period_us(model));
    for (; touch->next_report_us <= PNL_NOW(model); touch->next_report_us += period_us(model)) {
        send_report(model);
    }
    return touch->next_report_us;
}

/* A change is reported at once, so that no tap falls between two reports. */
static void report_change(struct ez_model *model, enum pnl_ez_command event, int button)
{
    if (is_reporting(model, EZ_TOUCH_EZBUTTON) && reacts(model, button)) {
        send_event(model, event, button);
    }
    send_report(model);
    model->touch.next_report_us = PNL_NOW(model) + period_us(model);
}

void pnl_ez_press(void *opaque, uint16_t x, uint16_t y, int64_t now_us)
{
    struct ez_model *model = opaque;
    struct ez_touch *touch = &model->touch;
    pnl_ez_begin(model, NULL, pnl_instant(now_us));
    int before = touch->held;
    touch->is_pressed = true;
    touch->point = (struct pnl_point){x, y};
    touch->held = -1;
    for (int i = EZ_BUTTONS - 1; i >= 0 && !touch->is_blocked && touch->crosses_left == 0; i--) {
        if (reacts(model, i) && pnl_box_holds(model->buttons[i].zone, touch->point)) {
            touch->held = i;
        }
    }
    if (before >= 0 && before != touch->held && is_reporting(model, EZ_TOUCH_EZBUTTON)) {
        report_change(model, EZ_BUTTON_UP, before);
    }
    report_change(model, EZ_BUTTON_DOWN, before != touch->held ? touch->held : -1);
}

static void finish_calibration(struct ez_model *model)
{
    const struct ez_entry *file = pnl_ez_entry_find(&model->card, CALIBRATION_FILE);
    if (pnl_ez_has_card(model) && (!file || file->is_gone)) {
        pnl_ez_entry_make(&model->card, CALIBRATION_FILE, false);
    }
    if (model->touch.announces_calibration) {
        send_event(model, EZ_CALIBRATED, 0);
    }
}

void pnl_ez_release(void *opaque, int64_t now_us)
{
    struct ez_model *model = opaque;
    struct ez_touch *touch = &model->touch;
    pnl_ez_begin(model, NULL, pnl_instant(now_us));
    int before = touch->held;
    if (!touch->is_pressed) {
        return;
    }
    touch->is_pressed = false;
    touch->held = -1;
    if (touch->crosses_left == 0) {
        report_change(model, EZ_BUTTON_UP, before);
    } else if (--touch->crosses_left == 0) {
        finish_calibration(model);
    }
}

static bool belongs_to(enum pnl_ez_command event, uint8_t protocol)
{
    switch (protocol) {
    case EZ_TOUCH_EZBUTTON:
        return event == EZ_BUTTON_DOWN || event == EZ_BUTTON_UP;
    case EZ_TOUCH_CUBUTTON:
        return event == EZ_BUTTON_DOWN || event == EZ_NO_BUTTON;
    default:
        return event >= EZ_TOUCH_X;
    }
}

static bool may_have_buttons(const struct ez_model *model)
{
    for (size_t i = 0; i < EZ_BUTTONS; i++) {
        if (model->buttons[i].state != EZ_DELETED) {
            return true;
        }
    }
    return false;
}

void pnl_ez_check_event(struct ez_model *model)
{
    const struct ez_touch *touch = &model->touch;
    const struct pnl_message *message = model->core.message;
    enum pnl_ez_command event = ez_id_of(message->command);
    if (!touch->is_confirmed || model->is_out_of_sync) {
        return;
    }
    if (touch->is_protocol_known && touch->protocol == EZ_TOUCH_NONE) {
        PNL_REPORT(model, EZ_TOUCH_IS_OFF, 0, "%02X came with the touch protocol none",
                   message->bytes[0]);
    } else if (touch->is_protocol_known && !belongs_to(event, touch->protocol)) {
        PNL_REPORT(model, EZ_TOUCH_FORM, 0, "%02X is no event of touch protocol %02X",
                   message->bytes[0], touch->protocol);
    } else if (touch->is_blocked && (event == EZ_BUTTON_DOWN || event == EZ_TOUCH_X)) {
        PNL_REPORT(model, EZ_TOUCH_IS_OFF, 0, "a touch came while a file keeps the screen off");
    } else if (event == EZ_BUTTON_DOWN &&
               model->buttons[message->bytes[0] % EZ_BUTTONS].state == EZ_DELETED) {
        /* Only older manuals say which button a code names. */
        PNL_REPORT(model, may_have_buttons(model) ? EZ_TOUCH_FORM : EZ_TOUCH_IS_OFF, 0,
                   "button %d was deleted", message->bytes[0] % EZ_BUTTONS);
    } else {
        pnl_core_check_ranges(&model->core, EZ_TOUCH_FORM);
    }
}
