/* This file reassembles the host's commands, and passes each to the code that carries it out. */
#include "oracles/ezlcd/model.h"

#include <stdarg.h>
#include <stdio.h>

static void set_mode(struct ez_model *model)
{
    pnl_codec_follow(&pnl_ez_codec, &model->request.head, &model->core.link_settings);
    if (ez_command(model) == EZ_RESET) {
        pnl_ez_reset(model);
    }
}

static void identify(struct ez_model *model)
{
    static const char serial[EZ_SERIAL_LENGTH + 1] = "PANELCHECK01";
    static const char version[] = "emulated";
    pnl_ez_succeeds(model, true, EZ_NO_RULE, "");
    if (ez_command(model) == EZ_GET_SERIAL) {
        pnl_ez_answer_bytes(model, serial, EZ_SERIAL_LENGTH, EZ_SERIAL_LENGTH, EZ_NO_RULE);
    } else if (ez_command(model) == EZ_GET_VERSION) {
        pnl_ez_answer_bytes(model, version, sizeof version, sizeof version, EZ_NO_RULE);
    }
}

/* Each row covers the commands from `first` up to the next row's, in the command table's order. */
static const struct {
    enum pnl_ez_command first;
    void (*carry_out)(struct ez_model *model);
} handlers[] = {
    {EZ_SET_COLOR_RGB, pnl_ez_set_colour},
    {EZ_SET_XHYH, pnl_ez_set_position},
    {EZ_CLS, pnl_ez_draw_area},
    {EZ_PLOT, pnl_ez_draw_straight},
    {EZ_CIRCLE_RH, pnl_ez_draw_round},
    {EZ_SET_EDIT_RECT, pnl_ez_draw_area},
    {EZ_SELECT_FONT, pnl_ez_text},
    {EZ_PUT_BITMAP_RGB, pnl_ez_put_bitmap},
    {EZ_PUT_SF_ICON, pnl_ez_put_picture},
    {EZ_CACHE_GET_FREE_SPACE, pnl_ez_use_cache},
    {EZ_SET_DRAW_FRAME, pnl_ez_use_frames},
    {EZ_BUTTON_DEF_EXT, pnl_ez_use_buttons},
    {EZ_TOUCH_PROTOCOL, pnl_ez_use_touch},
    {EZ_SD_INSERTED, pnl_ez_use_volume},
    {EZ_SD_FILE_OPEN, pnl_ez_open_file},
    {EZ_SD_FILE_CLOSE, pnl_ez_close_files},
    {EZ_SD_FILE_READ, pnl_ez_use_file},
    {EZ_SD_FILE_DELETE, pnl_ez_delete_file},
    {EZ_SD_FILE_LIST, pnl_ez_list},
    {EZ_SD_FOLDER_CREATE, pnl_ez_change_folder},
    {EZ_SD_SCREEN_CAPTURE, pnl_ez_use_volume},
    {EZ_GPIO_CONFIG, pnl_ez_use_pin},
    {EZ_GET_RTC, pnl_ez_use_rtc},
    {EZ_PING, identify},
    {EZ_SHOW_SETTINGS, pnl_ez_draw_area},
    {EZ_SET_MODE_EXTENDED, set_mode},
    {EZ_SET_COLOR, pnl_ez_set_colour},
    {EZ_SET_XY, pnl_ez_set_position},
    {EZ_PLOT_XY, pnl_ez_draw_straight},
    {EZ_CIRCLE_R, pnl_ez_draw_round},
    {EZ_PUT_BITMAP, pnl_ez_put_bitmap},
};

void pnl_ez_carry_out(struct ez_model *model)
{
    size_t row = PNL_COUNT(handlers) - 1;
    while (handlers[row].first > ez_command(model)) {
        row--;
    }
    handlers[row].carry_out(model);
    if (model->answer.length > 0) {
        pnl_core_send(&model->core, model->answer.data, model->answer.length);
    }
    pnl_buffer_free(&model->answer);
}

bool pnl_ez_gather(struct ez_whole *whole, const struct pnl_message *piece)
{
    const struct pnl_field *tail = pnl_command_tail(piece->command);
    if (!piece->is_continuation) {
        whole->head = *piece;
        whole->is_too_long = false;
        pnl_buffer_clear(&whole->tail);
    }
    if (tail) {
        size_t field = (size_t)(tail - piece->command->fields);
        size_t length = pnl_message_items(piece, field) * tail->width;
        whole->is_too_long =
            whole->is_too_long || whole->tail.length + length > EZ_DATA_LIMIT ||
            !pnl_buffer_add(&whole->tail, piece->bytes + pnl_message_offset(piece, field, 0),
                            length);
    }
    return piece->owed == 0;
}

void pnl_ez_fault(struct ez_model *model, enum ez_rule rule, size_t field, const char *format, ...)
{
    const struct pnl_message *request = &model->request.head;
    const struct pnl_message *in_hand = model->core.message;
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    model->core.message = request;
    PNL_REPORT(model, rule,
               field < pnl_command_field_count(request->command)
                   ? pnl_message_offset(request, field, 0)
                   : PNL_NO_OFFSET,
               "%s: %s", request->command->name, text);
    model->core.message = in_hand;
}

static void report_lost_step(struct ez_model *model)
{
    const struct pnl_message *message = model->core.message;
    const struct pnl_command *before = model->previous;
    bool is_wide = message->mode & PNL_MODE_WIDE;
    char hint[160] = "";
    if (before && pnl_command_depends_on_mode(before)) {
        snprintf(hint, sizeof hint,
                 "; the %s before it is a byte %s in the %s mode that is in force", before->name,
                 is_wide ? "longer" : "shorter", is_wide ? "extended" : "standard");
    } else if (before) {
        snprintf(hint, sizeof hint, "; it follows %s, which may have been sent too long",
                 before->name);
    }
    PNL_REPORT(model, message->bytes[0] == 0 ? EZ_HOST_ZERO : EZ_HOST_COMMAND, 0,
               "%02X starts no command%s%s", message->bytes[0],
               message->command ? " unless A5 follows" : "", hint);
}

static enum pnl_due take_damaged(struct ez_model *model)
{
    const struct pnl_message *message = model->core.message;
    if (message->damage == PNL_CUT_SHORT) {
        const struct pnl_field *tail = pnl_command_tail(message->command);
        bool lacks_zero = tail && tail->kind == PNL_FIELD_STRING;
        PNL_REPORT(
            model, EZ_HOST_CUT_SHORT, PNL_NO_OFFSET, "%s stops short%s", message->command->name,
            lacks_zero ? "; its text must end in 00" : ", and would swallow what comes next");
        /* Padding may complete this command unseen. Forgetting the state does not reset a layer's
         * frame, so it must be marked as uncertain here. */
        if (!PNL_IS_SIMULATOR(model) && ez_id_of(message->command) == EZ_SET_FG_DISP_FRAME) {
            model->display.layers[EZ_BACK].frame_certainty = PNL_LIKELY;
            model->display.layers[EZ_FRONT].frame_certainty = PNL_LIKELY;
        }
    } else {
        report_lost_step(model);
    }
    model->previous = NULL;
    return PNL_ANYTHING_MAY_COME;
}

static enum pnl_due take_whole(struct ez_model *model)
{
    const struct pnl_message *head = &model->request.head;
    model->core.message = head;
    model->previous = head->command;
    model->is_in_range = pnl_core_check_ranges(&model->core, EZ_HOST_VALUE);
    model->is_out_of_sync |=
        pnl_message_evidence_limit(head) != PNL_DOCUMENTED || !model->is_in_range;
    if (head->command->is_unsupported) {
        pnl_ez_fault(model, EZ_HOST_UNSUPPORTED, PNL_MAX_FIELDS,
                     "a panel may lack this, and take its arguments for commands");
    }
    if (model->request.is_too_long) {
        pnl_ez_fault(model, EZ_HOST_LIMIT, PNL_MAX_FIELDS, "only the first %d MiB are kept",
                     EZ_DATA_LIMIT >> 20);
    }
    pnl_ez_follow_request(model);
    if (PNL_IS_SIMULATOR(model) || !head->command->reply) {
        pnl_ez_carry_out(model);
    }
    if (!PNL_IS_SIMULATOR(model) && (!model->is_in_range || model->request.is_too_long)) {
        pnl_ez_forget(model);
    }
    return head->command->reply ? PNL_REPLY_DUE : PNL_NOTHING_DUE;
}

enum pnl_due pnl_ez_request(void *opaque, const struct pnl_message *message,
                            struct pnl_span arrival)
{
    struct ez_model *model = opaque;
    pnl_ez_begin(model, message, arrival);
    bool is_intact = message->damage == PNL_INTACT;
    if (is_intact && !pnl_ez_gather(&model->request, message)) {
        return PNL_NOTHING_DUE;
    }
    bool was_booting = model->is_booting;
    if (was_booting && PNL_IS_SIMULATOR(model)) {
        if (is_intact && ez_command(model) != EZ_PING) {
            pnl_ez_fault(model, EZ_HOST_BOOTING, PNL_MAX_FIELDS,
                         "this is lost, as the panel is restarting; wait for EA");
        }
        return PNL_NOTHING_DUE;
    }
    enum pnl_due due = is_intact ? take_whole(model) : take_damaged(model);
    if (PNL_IS_SIMULATOR(model)) {
        pnl_ez_advance(model, PNL_NOW(model));
    } else if (was_booting || !is_intact) {
        model->is_out_of_sync = true;
        /* A ping is one byte and changes nothing, whether it is heard or lost. */
        if (!is_intact || ez_command(model) != EZ_PING) {
            pnl_ez_forget(model);
        }
    }
    return was_booting ? PNL_ANYTHING_MAY_COME : due;
}
