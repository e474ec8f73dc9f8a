/* This file handles the host's writes, and carries out those that neither draw nor name a
 * control. */
#include "oracles/vlcds/model.h"

#include <string.h>

/* What one of the drivers waits after power-on. */
#define RESET_WAIT_US (500 * PNL_MS)
/* A message's time is in whole seconds, and the panel's clock may be slow. */
#define MESSAGE_SLACK_US (2 * PNL_SECOND)

struct vl_text pnl_vl_take_text(struct vl_model *model)
{
    const struct pnl_message *message = model->core.message;
    size_t field = pnl_command_field_count(message->command) - 1;
    struct vl_text text = {pnl_message_items(message, field), {0}};
    memcpy(text.bytes, message->bytes + vl_offset(model, field), text.length);
    struct pnl_character character = {0};
    for (size_t at = 0; at < text.length && message->sender == PNL_HOST;) {
        size_t length = pnl_read_character(text.bytes + at, text.length - at, &character);
        if (length == 0 || text.bytes[at] == 0) {
            PNL_REPORT(
                model, VL_HOST_ENCODING, vl_offset(model, field) + at, "%02X %s", text.bytes[at],
                length == 0
                    ? "starts no character of GB2312; it may be UTF-8, or one that only GBK has"
                    : "is taken for a character: text ends with its transaction");
            break;
        }
        at += length;
    }
    return text;
}

bool pnl_vl_check_either(struct vl_model *model, size_t rule, size_t field, uint32_t one,
                         uint32_t other)
{
    const struct pnl_command *command = model->core.message->command;
    uint32_t value = vl_value(model, field);
    if (value != one && value != other) {
        PNL_REPORT(model, rule, vl_offset(model, field),
                   command->fields[field].flags & PNL_HEX
                       ? "%s has %s=0x%02X; it takes 0x%02X or 0x%02X"
                       : "%s has %s=%u; it takes %u or %u",
                   command->name, command->fields[field].name, value, one, other);
    }
    return value == one || value == other;
}

static bool set_page(struct vl_model *model)
{
    uint8_t page = (uint8_t)vl_value(model, 0);
    if (page == VL_NO_PAGE || (model->layout && !model->layout->pages[page].exists)) {
        PNL_REPORT(model, VL_HOST_PAGE, vl_offset(model, 0), "there is no page %u", page);
        return false;
    }
    bool was_covered = model->box.is_shown;
    pnl_vl_show_page(model, page);
    model->page_rule = was_covered ? 0 : model->layout ? VL_PAGE_SHOWN : VL_PAGE_EXISTS;
    return true;
}

static bool show_message(struct vl_model *model)
{
    if (!pnl_vl_check_either(model, VL_HOST_VALUE, 0, 24, 32)) {
        return false;
    }
    model->box = (struct vl_message_box){true, (int)vl_value(model, 0),
                                         PNL_NOW(model) + vl_value(model, 1) * PNL_SECOND,
                                         pnl_vl_take_text(model)};
    int64_t time_us = model->box.ends_us - PNL_NOW(model);
    model->may_redraw_until_us =
        pnl_later(model->may_redraw_until_us, model->box.ends_us + time_us / 10 + MESSAGE_SLACK_US);
    model->pressed = 0;
    pnl_vl_doubt(model);
    return true;
}

static void calibrate(struct vl_model *model)
{
    if (PNL_IS_SIMULATOR(model)) {
        model->crosses_left = PNL_SETTING(model, VL_SET_CROSSES);
        model->pressed = 0;
    } else {
        pnl_vl_doubt(model);
        model->is_rebooting = true;
        model->may_calibrate = true;
    }
}

static enum pnl_due answer_connect(struct vl_model *model)
{
    uint8_t bytes[VL_HEAD_LENGTH];
    memset(bytes, (int)PNL_SETTING(model, VL_SET_CONNECT_REPLY), sizeof bytes);
    pnl_core_send(&model->core, bytes, sizeof bytes);
    model->is_rebooting = !PNL_IS_SIMULATOR(model);
    model->may_go_on = true;
    return PNL_ANYTHING_MAY_COME;
}

static enum pnl_due refuse(struct vl_model *model)
{
    model->is_out_of_sync = true;
    pnl_vl_doubt(model);
    return PNL_ANYTHING_MAY_COME;
}

/* The manual gives a gauge no byte order, so a value that fits the other way round may be right. */
static bool check_byte_order(struct vl_model *model)
{
    const struct pnl_command *command = model->core.message->command;
    enum pnl_vl_command id = vl_id_of(command);
    uint32_t value = id >= VL_SET_BAR && id <= VL_SET_BATTERY ? vl_value(model, VL_DATA) : 0;
    if (value == 0 || value % 256 != 0 || value / 256 > command->fields[VL_DATA].most) {
        return true;
    }
    PNL_REPORT(model, VL_HOST_GAUGE_ORDER, vl_offset(model, VL_DATA),
               "%s has value=%u; if %u was meant, send the high byte first", command->name, value,
               value / 256);
    return false;
}

static enum pnl_due carry_out(struct vl_model *model)
{
    enum pnl_vl_command id = vl_id_of(model->core.message->command);
    if ((id == VL_SET_CHECKBOX &&
         !pnl_vl_check_either(model, VL_HOST_VALUE, VL_DATA, VL_UNCHECKED, VL_CHECKED)) ||
        !check_byte_order(model) || !pnl_core_check_ranges(&model->core, VL_HOST_VALUE)) {
        return refuse(model);
    }
    if (id >= VL_SET_LABEL && id <= VL_GET_SLIDER) {
        return pnl_vl_use_control(model);
    }
    switch (id) {
    case VL_SET_PAGE:
        return set_page(model) ? PNL_NOTHING_DUE : refuse(model);
    case VL_GET_PAGE:
        pnl_vl_send(model, VL_PAGE_ID,
                    (uint8_t[]){VL_FILLER, model->page, VL_OK, VL_FILLER, VL_FILLER}, NULL);
        return PNL_REPLY_DUE;
    case VL_CONNECT:
        return answer_connect(model);
    case VL_MESSAGE:
        return show_message(model) ? PNL_NOTHING_DUE : refuse(model);
    case VL_RESET:
        pnl_vl_reset(model);
        break;
    case VL_BACKLIGHT:
        model->backlight = vl_value(model, 0);
        model->last_level = model->backlight > 0 ? model->backlight : model->last_level;
        break;
    case VL_CALIBRATE:
    case VL_CALIBRATE_LONG:
        calibrate(model);
        break;
    case VL_TOUCH_TEST:
        model->is_touch_tested = vl_value(model, 0) != 0;
        break;
    case VL_TOUCH_ENABLE:
        model->is_touch_on = vl_value(model, 0) != 0;
        model->is_touch_confirmed = false;
        model->pressed = 0;
        break;
    default:
        return pnl_vl_draw(model) ? PNL_NOTHING_DUE : refuse(model);
    }
    return PNL_NOTHING_DUE;
}

/* The manual gives no speeds, and a panel may lose what comes while it is busy. */
static int64_t pause_us(const struct vl_model *model, const struct pnl_message *message)
{
    const struct pnl_settings *settings = &model->core.setup.settings;
    enum pnl_vl_command id =
        message->damage == PNL_INTACT ? vl_id_of(message->command) : VL_COMMAND_COUNT;
    if (id == VL_RESET) {
        return pnl_scaled(RESET_WAIT_US, settings->time_scale);
    }
    bool redraws = id == VL_SET_PAGE || (id >= VL_CONNECT && id <= VL_CUT_PICTURE) ||
                   id == VL_FILL || id == VL_MESSAGE;
    return pnl_settings_time_us(settings, redraws ? VL_SET_REDRAW_MS : VL_SET_PAUSE_MS);
}

/* The look of pages, controls and messages is the panel's own, so only plain drawing is compared.
 */
static void follow_screen(struct vl_model *model, const struct pnl_message *message)
{
    if (message->damage != PNL_INTACT || model->is_out_of_sync || model->is_rebooting ||
        model->may_calibrate || model->may_have_keyboard || model->is_down ||
        PNL_NOW(model) < model->may_redraw_until_us) {
        model->is_screen_known = false;
        return;
    }
    switch (vl_id_of(message->command)) {
    case VL_CLEAR_SCREEN:
        model->is_screen_known = true;
        break;
    case VL_PICTURE:
    case VL_CUT_PICTURE:
    case VL_TEXT:
    case VL_BOX:
    case VL_FILL:
    case VL_LINE:
    case VL_BACKLIGHT:
        break;
    default:
        model->is_screen_known &= message->command->reply != NULL;
    }
}

enum pnl_due pnl_vl_request(void *opaque, const struct pnl_message *message,
                            struct pnl_span arrival)
{
    struct vl_model *model = opaque;
    bool was_rebooting = model->is_rebooting;
    pnl_vl_begin(model, message, arrival);
    if (PNL_NOW(model) < model->boots_until_us) {
        if (message->damage == PNL_INTACT && !message->command->reply) {
            PNL_REPORT(model, VL_HOST_BOOTING, PNL_NO_OFFSET,
                       "this is lost, as the panel is restarting; send get_page until it answers");
        }
        return PNL_NOTHING_DUE;
    }
    if (message->damage != PNL_INTACT) {
        pnl_vl_report_damage(model);
    }
    enum pnl_due due = message->damage == PNL_INTACT ? carry_out(model) : refuse(model);
    follow_screen(model, message);
    if (!PNL_IS_SIMULATOR(model)) {
        pnl_vl_follow_request(model);
    }
    if (due != PNL_REPLY_DUE) {
        model->ready_us = arrival.most_us + pause_us(model, message);
        model->may_be_busy = true;
    }
    if (was_rebooting || model->may_calibrate || model->is_out_of_sync) {
        pnl_vl_doubt(model);
        model->is_touch_on = model->is_touch_on || !PNL_IS_SIMULATOR(model);
    }
    return was_rebooting ? PNL_ANYTHING_MAY_COME : due;
}
