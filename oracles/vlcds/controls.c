/* This file implements the commands that name a control (3.3 to 3.24). */
#include "oracles/vlcds/model.h"

#include <string.h>

enum { UNDISPUTED_SAMPLE = 250 };

static const enum vl_kind kinds[VL_COMMAND_COUNT] = {
    [VL_SET_LABEL] = VL_LABEL,       [VL_SET_NUMBER] = VL_NUMBER,
    [VL_SET_EDIT] = VL_EDIT,         [VL_GET_EDIT] = VL_EDIT,
    [VL_GET_KEYBOARD] = VL_EDIT,     [VL_SET_PROGRESS] = VL_PROGRESS,
    [VL_SET_CHECKBOX] = VL_CHECKBOX, [VL_GET_CHECKBOX] = VL_CHECKBOX,
    [VL_SET_DIAL] = VL_DIAL,         [VL_SET_BAR] = VL_BAR,
    [VL_SET_WATER] = VL_WATER,       [VL_SET_THERMOMETER] = VL_THERMOMETER,
    [VL_SET_BATTERY] = VL_BATTERY,   [VL_WAVE_PLOT] = VL_WAVEFORM,
    [VL_WAVE_CLEAR] = VL_WAVEFORM,   [VL_WAVE_ADD] = VL_WAVEFORM,
    [VL_WAVE_REFRESH] = VL_WAVEFORM, [VL_SET_SLIDER] = VL_SLIDER,
    [VL_GET_SLIDER] = VL_SLIDER,     [VL_BUTTON_TOUCHED] = VL_BUTTON,
    [VL_KEYBOARD_ENTERED] = VL_EDIT, [VL_CHECKBOX_CHANGED] = VL_CHECKBOX,
    [VL_SLIDER_MOVED] = VL_SLIDER,
};

struct vl_address pnl_vl_address_of(const struct pnl_message *message)
{
    return (struct vl_address){kinds[vl_id_of(message->command)],
                               (uint8_t)pnl_message_value(message, VL_PAGE, 0),
                               (uint8_t)pnl_message_value(message, VL_CONTROL, 0)};
}

void pnl_vl_send(struct vl_model *model, enum pnl_vl_command id, const uint8_t fields[5],
                 const struct vl_text *text)
{
    uint8_t bytes[VL_HEAD_LENGTH + VL_MOST_TEXT] = {pnl_vl_commands[id].opcode};
    memcpy(bytes + 1, fields, VL_HEAD_LENGTH - 1);
    if (text) {
        memcpy(bytes + VL_HEAD_LENGTH, text->bytes, text->length);
    }
    pnl_core_send(&model->core, bytes, VL_HEAD_LENGTH + (text ? text->length : 0));
}

/* `widget` is NULL for a read that fails. */
static void answer(struct vl_model *model, struct vl_widget *widget)
{
    const struct pnl_message *request = model->core.message;
    struct vl_address address = pnl_vl_address_of(request);
    uint8_t fields[] = {address.id, address.page, widget ? VL_OK : VL_FAILED, VL_FILLER, 0};
    const struct vl_text *text = NULL;
    if (widget && address.kind == VL_EDIT) {
        text = widget->is_entered ? &widget->text : NULL;
        fields[VL_STATUS] = text ? VL_OK : VL_INVALID;
        fields[VL_VALUE] = (uint8_t)(text ? text->length : 0);
        widget->is_entered &= PNL_SETTING(model, VL_SET_ENTER_LASTS) != VL_ENTER_LASTS_ONCE;
    } else if (widget && address.kind == VL_CHECKBOX) {
        fields[VL_VALUE] = widget->value ? VL_CHECKED : VL_UNCHECKED;
    } else if (widget) {
        fields[VL_VALUE] = (uint8_t)widget->value;
    }
    pnl_vl_send(model, vl_id_of(request->command->reply), fields, text);
}

static void add_sample(struct vl_model *model, struct vl_widget *widget)
{
    struct vl_trace *trace = &widget->wave->added[vl_value(model, VL_DATA) - 1];
    uint8_t sample = (uint8_t)vl_value(model, VL_DATA + 1);
    if (sample > UNDISPUTED_SAMPLE) {
        PNL_REPORT(model, VL_HOST_WAVE_DISPUTED, vl_offset(model, VL_DATA + 1),
                   "the manual ends a sample's range at 255 in one place and 250 in another");
    }
    if ((int)trace->count > widget->first.box.right - widget->first.box.left) {
        memmove(trace->samples, trace->samples + 1, --trace->count);
    }
    trace->samples[trace->count++] = sample;
}

static void plot(struct vl_wave *wave, uint32_t channels)
{
    for (size_t i = 0; i < VL_CHANNELS; i++) {
        if (channels >> i & 1) {
            wave->plotted[i] = wave->added[i];
        }
    }
}

static void write_to(struct vl_model *model, struct vl_widget *widget)
{
    switch (vl_id_of(model->core.message->command)) {
    case VL_SET_LABEL:
    case VL_SET_EDIT:
        widget->text = pnl_vl_take_text(model);
        widget->is_entered = false;
        break;
    case VL_SET_CHECKBOX:
        widget->value = vl_value(model, VL_DATA) == VL_CHECKED;
        break;
    case VL_WAVE_ADD:
        add_sample(model, widget);
        return;
    case VL_WAVE_PLOT:
        add_sample(model, widget);
        plot(widget->wave, vl_value(model, VL_DATA));
        break;
    case VL_WAVE_REFRESH:
        plot(widget->wave, vl_value(model, VL_DATA));
        break;
    case VL_WAVE_CLEAR:
        widget->wave->added[0].count = 0;
        widget->wave->added[1].count = 0;
        plot(widget->wave, 3);
        break;
    default:
        widget->value = vl_value(model, VL_DATA);
    }
    widget->is_known =
        model->page_rule == VL_PAGE_SHOWN && widget->first.address.page == model->page;
    pnl_vl_draw_widget(model, widget);
}

static void report_missing(struct vl_model *model, struct vl_address address)
{
    if (!model->layout) {
        PNL_REPORT(model, VL_HOST_FULL, PNL_NO_OFFSET, "the oracle has no room for this control");
        return;
    }
    struct vl_address swapped = {address.kind, address.id, address.page};
    PNL_REPORT(model, VL_HOST_CONTROL, vl_offset(model, VL_CONTROL), "page %u has no %s %u%s",
               address.page, pnl_vl_kinds[address.kind].name, address.id,
               pnl_vl_find(model, swapped) ? "; the control comes first, and then the page" : "");
}

/* Returns the control that the command names. If the command cannot act on it, reports that and
 * returns NULL. */
static struct vl_widget *usable_widget(struct vl_model *model)
{
    struct vl_address address = pnl_vl_address_of(model->core.message);
    struct vl_widget *widget = pnl_vl_widget(model, address);
    if (!widget) {
        report_missing(model, address);
    } else if (widget->first.is_transparent) {
        PNL_REPORT(model, VL_HOST_TRANSPARENT, vl_offset(model, VL_CONTROL),
                   "label %u has a transparent background, and cannot be changed", address.id);
    } else if (model->core.message->command == &pnl_vl_commands[VL_GET_KEYBOARD] &&
               !widget->first.has_keyboard) {
        PNL_REPORT(model, VL_HOST_KEYBOARD, vl_offset(model, VL_CONTROL),
                   "edit %u has no keyboard; read it with get_edit", address.id);
    } else if (vl_drops_hidden_pages(model) && address.page != model->page &&
               (PNL_IS_SIMULATOR(model) || model->page_rule != 0)) {
        PNL_REPORT(model, VL_HOST_HIDDEN, vl_offset(model, VL_PAGE), "page %u is not shown",
                   address.page);
    } else {
        return widget;
    }
    return NULL;
}

enum pnl_due pnl_vl_use_control(struct vl_model *model)
{
    struct vl_widget *widget = usable_widget(model);
    if (model->core.message->command->reply) {
        answer(model, widget);
        return widget ? PNL_REPLY_DUE : PNL_ANYTHING_MAY_COME;
    }
    if (widget) {
        write_to(model, widget);
    }
    return PNL_NOTHING_DUE;
}
