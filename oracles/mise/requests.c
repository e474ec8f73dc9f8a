/* This file handles the host's frames, and carries out those that draw nothing. */
#include "oracles/mise/model.h"

static const uint32_t baud_rates[] = {1200,  2400,  4800,  9600,   19200,  38400,  57600,  115200,
                                      28800, 76800, 62500, 125000, 250000, 230400, 345600, 691200};

static void configure(struct mise_model *model)
{
    model->saved_baud = baud_rates[mise_value(model, 2)];
    model->is_baud_pending = PNL_SETTING(model, MISE_SET_BAUD_APPLIES) != MISE_BAUD_APPLIES_NOW;
    if (!model->is_baud_pending) {
        model->core.link_settings.baud = model->saved_baud;
    }
    model->is_rebooting = true;
}

static void switch_touch(struct mise_model *model, bool is_on)
{
    model->is_touch_on = is_on;
    model->is_touch_known = true;
    model->is_touch_confirmed = false;
}

static void calibrate(struct mise_model *model)
{
    model->is_out_of_sync = true;
    if (model->is_touch_on || !(PNL_IS_SIMULATOR(model) || model->is_touch_known)) {
        model->crosses_left = MISE_CROSSES;
    } else {
        PNL_REPORT(model, MISE_HOST_CALIBRATION, PNL_NO_OFFSET,
                   "the touch screen is off, so nobody can finish this; send touch_on first");
    }
}

static struct pnl_brush brush_of(uint32_t colour)
{
    return (struct pnl_brush){pnl_from_rgb565(colour), PNL_OPAQUE, PNL_EXACT};
}

static bool carry_out(struct mise_model *model)
{
    enum pnl_mise_command id = mise_id_of(model->core.message->command);
    if (id >= MISE_TEXT_12 && id <= MISE_TEXT) {
        return pnl_mise_draw_text(model);
    }
    if (id >= MISE_ERASE_POINTS && id <= MISE_CLEAR_SCREEN) {
        return pnl_mise_draw_shape(model);
    }
    if (id >= MISE_PICTURE_BOTTOM && id <= MISE_SLIDE_SHOW) {
        return pnl_mise_draw_picture(model);
    }
    switch (id) {
    case MISE_SET_PALETTE:
        model->foreground = brush_of(mise_value(model, 0));
        model->background = brush_of(mise_value(model, 1));
        break;
    case MISE_SET_SPACING:
        model->spacing = mise_point(model, 0);
        break;
    case MISE_BACKLIGHT_OFF:
    case MISE_BACKLIGHT_ON:
    case MISE_BACKLIGHT:
        model->is_backlight_on = id != MISE_BACKLIGHT_OFF;
        model->brightness = id == MISE_BACKLIGHT ? mise_value(model, 0) : model->brightness;
        break;
    case MISE_CONFIGURE:
        configure(model);
        break;
    case MISE_TOUCH_ON:
    case MISE_TOUCH_OFF:
        switch_touch(model, id == MISE_TOUCH_ON);
        break;
    case MISE_CALIBRATE:
        calibrate(model);
        break;
    case MISE_BEEP:
        model->buzzer_ends_us = PNL_NOW(model) + mise_value(model, 0) * (10 * PNL_MS);
        break;
    default:
        break;
    }
    return true;
}

static void doubt_assumed_layers(struct mise_model *model)
{
    for (enum mise_layer layer = MISE_BOTTOM; layer < MISE_LAYERS; layer++) {
        if (model->is_assumed[layer] && !PNL_IS_SIMULATOR(model)) {
            pnl_doubt(&model->layers[layer], pnl_box_of(&model->layers[layer]), PNL_LIKELY);
        }
        model->is_assumed[layer] = false;
    }
}

/* Returns false if a real panel might interpret the frame differently. */
static bool take_frame(struct mise_model *model)
{
    const struct pnl_message *message = model->core.message;
    size_t tail_at = pnl_mise_find_tail(message->bytes, message->length, 0);
    bool holds_tail = tail_at + MISE_TAIL_LENGTH < message->length;
    if (holds_tail) {
        PNL_REPORT(model, MISE_HOST_INNER_TAIL, tail_at,
                   "the data holds CC 33 C3 3C, where a panel may end the frame");
    }
    if (PNL_IS_SIMULATOR(model) && !pnl_mise_fifo_admit(model)) {
        return false;
    }
    model->pixels_drawn = 0;
    bool is_done = pnl_core_check_ranges(&model->core, MISE_HOST_VALUE) && carry_out(model);
    doubt_assumed_layers(model);
    if (PNL_IS_SIMULATOR(model)) {
        pnl_mise_fifo_add(model);
    }
    return is_done && !holds_tail;
}

static bool is_booting(const struct mise_model *model)
{
    return PNL_IS_SIMULATOR(model) &&
           PNL_NOW(model) - model->powered_us < PNL_SETTING(model, MISE_SET_BOOT_MS) * PNL_MS;
}

enum pnl_due pnl_mise_request(void *opaque, const struct pnl_message *message,
                              struct pnl_span arrival)
{
    struct mise_model *model = opaque;
    bool is_handshake = pnl_message_is(message, &pnl_mise_commands[MISE_HANDSHAKE]);
    bool was_rebooting = model->is_rebooting;
    pnl_mise_begin(model, message, arrival);
    if (is_booting(model)) {
        if (message->damage == PNL_INTACT && !is_handshake) {
            PNL_REPORT(model, MISE_HOST_BOOTING, PNL_NO_OFFSET,
                       "this is lost, as the panel is starting; send handshakes until it answers");
        }
        return PNL_NOTHING_DUE;
    }
    bool is_clear = message->damage == PNL_INTACT && take_frame(model);
    if (message->damage != PNL_INTACT) {
        pnl_mise_report_damage(model);
    }
    if (PNL_IS_SIMULATOR(model)) {
        pnl_mise_advance(model, PNL_NOW(model));
        return PNL_NOTHING_DUE;
    }
    /* A frame that was sent before the answer came may have met a FIFO that was still full. */
    if (arrival.least_us >= model->answered_us) {
        model->unconfirmed = model->since_answered;
    }
    model->since_answered++;
    model->last_frame_us = arrival.most_us;
    bool may_be_lost = ++model->unconfirmed > MISE_FIFO_FRAMES || was_rebooting;
    model->is_out_of_sync |= may_be_lost || !is_clear;
    if (!is_handshake) {
        pnl_mise_follow_request(model, is_clear && !may_be_lost);
    }
    if (!is_handshake && (may_be_lost || !is_clear)) {
        pnl_doubt(&model->layers[MISE_TOP], pnl_box_of(&model->layers[MISE_TOP]), PNL_UNSEEN);
        model->foreground.certainty = PNL_UNSEEN;
        model->background.certainty = PNL_UNSEEN;
        model->is_touch_known = false;
    }
    if (was_rebooting || !is_clear) {
        return PNL_ANYTHING_MAY_COME;
    }
    return is_handshake ? PNL_REPLY_DUE : PNL_NOTHING_DUE;
}
