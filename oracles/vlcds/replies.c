/* This file checks what a panel sends. */
#include "oracles/vlcds/model.h"

static bool is_certainly_shown(const struct vl_model *model, struct vl_address address)
{
    return model->page_rule == VL_PAGE_SHOWN && model->page == address.page;
}

static void take_page(struct vl_model *model)
{
    uint8_t page = (uint8_t)vl_value(model, VL_PAGE);
    bool has_failed = vl_value(model, VL_STATUS) != VL_OK;
    if (model->page_rule != 0 && (has_failed || page != model->page)) {
        PNL_REPORT(model, model->page_rule, vl_offset(model, has_failed ? VL_STATUS : VL_PAGE),
                   has_failed ? "the read failed, though page %u should be shown%s"
                              : "the panel should show page %u%s",
                   model->page,
                   model->page_rule == VL_PAGE_EXISTS ? "; its project may lack it" : "");
    }
    if (has_failed || page != model->page) {
        pnl_vl_doubt(model);
    }
    if (!has_failed && page != VL_NO_PAGE && !model->box.is_shown && !model->may_calibrate) {
        model->page = page;
        model->page_rule = VL_PAGE_SHOWN;
    }
}

/* Reads the value of a check box or a slider. Returns false if the byte is not a valid one. */
static bool read_value(struct vl_model *model, enum vl_kind kind, uint32_t *value)
{
    *value = vl_value(model, VL_VALUE);
    if (kind == VL_CHECKBOX) {
        *value = *value == VL_CHECKED;
        return pnl_vl_check_either(model, VL_REPLY_FORM, VL_VALUE, VL_UNCHECKED, VL_CHECKED);
    }
    if (*value > pnl_vl_kinds[kind].most) {
        PNL_REPORT(model, VL_REPLY_FORM, vl_offset(model, VL_VALUE),
                   "the slider is at %u; its range ends at 100", *value);
    }
    return *value <= pnl_vl_kinds[kind].most;
}

static void take_value(struct vl_model *model, struct vl_address address, bool checks)
{
    struct vl_widget *widget = pnl_vl_widget(model, address);
    uint32_t value = 0;
    if (!read_value(model, address.kind, &value) || !widget) {
        return;
    }
    bool may_be_held = address.kind == VL_SLIDER && model->is_down;
    if (checks && widget->is_known && !may_be_held && value != widget->value) {
        PNL_REPORT(model, model->layout ? VL_VALUE_HOLDS : VL_CONTROL_EXISTS,
                   vl_offset(model, VL_VALUE), "%s %u reads %u; it should hold %u",
                   pnl_vl_kinds[address.kind].name, address.id, value, widget->value);
    }
    widget->value = value;
    widget->is_known = is_certainly_shown(model, address);
    pnl_vl_draw_widget(model, widget);
}

static void take_reading(struct vl_model *model, const struct pnl_message *request)
{
    struct vl_address address = pnl_vl_address_of(request);
    const struct vl_widget *widget = pnl_vl_find(model, address);
    uint32_t status = vl_value(model, VL_STATUS);
    /* Before Enter, an edit box may give either refusal. */
    bool must_read =
        model->layout && widget && is_certainly_shown(model, address) && address.kind != VL_EDIT;
    if (status == VL_FAILED && must_read) {
        PNL_REPORT(model, VL_CONTROL_READS, vl_offset(model, VL_STATUS),
                   "the read failed, though the layout has %s %u on the page shown",
                   pnl_vl_kinds[address.kind].name, address.id);
    } else if (status == VL_OK && address.kind != VL_EDIT) {
        take_value(model, address, true);
    } else if (status == VL_OK && model->awaits_enter) {
        PNL_REPORT(model, VL_ENTER_FIRST, vl_offset(model, VL_STATUS),
                   "the text was given, though nobody has pressed Enter since the reset");
    }
}

void pnl_vl_reply(void *opaque, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, reply, when);
    model->may_go_on = false;
    if (reply->damage != PNL_INTACT) {
        pnl_vl_report_damage(model);
        return;
    }
    if (!pnl_vl_codec.answers(request, reply)) {
        size_t same = 0;
        while (same + 1 < request->length && request->bytes[same] == reply->bytes[same]) {
            same++;
        }
        PNL_REPORT(model, VL_REPLY_ECHO, same,
                   "the answer to %s has %02X where the request has %02X", request->command->name,
                   reply->bytes[same], request->bytes[same]);
        return;
    }
    bool is_refusal = reply->command != request->command->reply;
    model->is_out_of_sync = false;
    model->is_touch_confirmed = true;
    model->may_be_busy = false;
    /* Drivers read no text after a refusal, though its format has room for some. */
    model->may_go_on = is_refusal && vl_value(model, VL_VALUE) > 0;
    model->is_rebooting = model->may_go_on;
    if (!pnl_vl_check_either(model, VL_REPLY_FORM, VL_STATUS, is_refusal ? VL_INVALID : VL_OK,
                             VL_FAILED)) {
        return;
    }
    /* A touch may change the page at any moment until its gesture has ended. */
    if (reply->command == &pnl_vl_commands[VL_PAGE_ID] && !model->tracking.gesture.is_open) {
        take_page(model);
    } else if (reply->command != &pnl_vl_commands[VL_PAGE_ID]) {
        pnl_vl_check_entered(model, request);
        take_reading(model, request);
    }
}

void pnl_vl_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, request, pnl_instant(now_us));
    bool is_certain = request->command == &pnl_vl_commands[VL_GET_PAGE] ||
                      (model->layout && is_certainly_shown(model, pnl_vl_address_of(request)));
    is_certain &= !model->is_out_of_sync && !model->box.is_shown && !model->may_calibrate;
    PNL_REPORT(model, is_certain ? VL_REPLY_MISSING : VL_REPLY_DOUBTFUL, PNL_NO_OFFSET,
               "%s got no answer%s", request->command->name,
               model->may_be_busy ? "; if the panel was still busy, raise pause_ms and redraw_ms"
                                  : "");
}

void pnl_vl_check_button(struct vl_model *model, const struct vl_control *button)
{
    uint32_t key = vl_value(model, VL_KEY_TYPE);
    uint32_t value = vl_value(model, VL_VALUE);
    pnl_vl_check_either(model, VL_REPLY_FORM, VL_STATUS, VL_PRESSED, VL_RELEASED);
    if (button && (key != button->key || (key != VL_KEY_ID && value != button->value))) {
        PNL_REPORT(model, VL_UPLOAD_CONTROL,
                   vl_offset(model, key != button->key ? VL_KEY_TYPE : VL_VALUE),
                   "button %u has type=0x%02X value=0x%02X in the layout", button->address.id,
                   button->key, button->value);
    }
}

/* `button` is NULL if the layout does not have it. */
static void take_button(struct vl_model *model, const struct vl_control *button)
{
    uint32_t key = vl_value(model, VL_KEY_TYPE);
    pnl_vl_check_button(model, button);
    if (button && vl_value(model, VL_STATUS) == VL_RELEASED) {
        pnl_vl_work_button(model, button);
    }
    if (key == VL_KEY_PAGE || key == VL_KEY_BACK) {
        pnl_vl_doubt(model);
    }
}

static void note_touch(struct vl_model *model)
{
    model->is_screen_known = false;
    model->may_have_keyboard = true;
    model->tracking = (struct vl_tracking){0};
}

static void take_upload(struct vl_model *model)
{
    struct vl_address address = pnl_vl_address_of(model->core.message);
    const struct vl_widget *widget = model->layout ? pnl_vl_find(model, address) : NULL;
    note_touch(model);
    model->awaits_enter &= vl_value(model, VL_KEY_TYPE) != VL_KEY_ENTER;
    if (!model->is_touch_on && model->is_touch_confirmed) {
        PNL_REPORT(model, VL_TOUCH_IS_OFF, PNL_NO_OFFSET, "%s came after touch_enable on=0",
                   model->core.message->command->name);
    }
    /* The manual contradicts itself on which control's id a keyboard upload carries. */
    if (model->layout && !widget && address.kind != VL_EDIT) {
        PNL_REPORT(model, VL_UPLOAD_CONTROL, vl_offset(model, VL_CONTROL),
                   "the layout has no %s %u on page %u", pnl_vl_kinds[address.kind].name,
                   address.id, address.page);
    }
    if (address.kind == VL_CHECKBOX || address.kind == VL_SLIDER) {
        take_value(model, address, false);
    } else if (address.kind == VL_BUTTON && pnl_core_check_ranges(&model->core, VL_REPLY_FORM)) {
        take_button(model, widget ? &widget->first : NULL);
    }
}

bool pnl_vl_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, message, pnl_instant(now_us));
    /* Bytes whose form the manual does not give may look like anything, until the panel is in sync
     * again. */
    if (model->is_rebooting) {
        model->is_rebooting = !pnl_message_is(message, &pnl_vl_commands[VL_PAGE_ID]);
        model->awaits_enter &= !message->command || !message->command->is_upload;
        return false;
    }
    if (!message->command || !message->command->is_upload) {
        return message->damage == PNL_NOISE && model->may_go_on;
    }
    if (message->damage == PNL_INTACT && model->tracking.gesture.is_open) {
        pnl_vl_check_predicted_upload(model);
    } else if (message->damage == PNL_INTACT) {
        take_upload(model);
    }
    return message->damage == PNL_INTACT;
}

void pnl_vl_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct vl_model *model = opaque;
    pnl_vl_begin(model, message, pnl_instant(now_us));
    if (model->is_rebooting) {
        return;
    }
    if (message->damage == PNL_INTACT) {
        PNL_REPORT(model, VL_REPLY_UNASKED, PNL_NO_OFFSET, "%s came, and nothing had asked for it",
                   message->command->name);
    } else {
        pnl_vl_report_damage(model);
    }
}

/* A slider is uploaded only once it is let go (3.25), and may read anywhere until then. */
void pnl_vl_touched(void *opaque, bool is_down, int64_t now_us)
{
    struct vl_model *model = opaque;
    (void)now_us;
    model->is_down = is_down;
    note_touch(model);
    for (size_t i = 0; i < vl_widget_count(model); i++) {
        struct vl_widget *widget = vl_widget_at(model, i);
        widget->is_known &= widget->first.address.kind != VL_SLIDER || !model->is_touch_on;
    }
}
