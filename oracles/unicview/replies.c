/* Judges what a panel sends. */
#include "oracles/unicview/model.h"

#include <string.h>

static void close_span(int64_t *end_us, int64_t now_us)
{
    if (*end_us == PNL_NEVER) {
        *end_us = now_us;
    }
}

void pnl_uv_confirm_commands(struct uv_model *model, int64_t now_us)
{
    for (uint64_t left = model->changed_blocks; left != 0; left &= left - 1) {
        struct uv_cell *block = uv_first_block(model, left);
        for (size_t i = 0; i < UV_BLOCK_LENGTH; i++) {
            close_span(&block[i].changed_by_us, now_us);
        }
    }
    for (size_t i = 0; i < UV_TIMERS; i++) {
        close_span(&model->timers[i].at.most_us, now_us);
    }
    close_span(&model->rtc.at.most_us, now_us);
    close_span(&model->run_time.at.most_us, now_us);
}

static void check_slider(struct uv_model *model, uint32_t vp, uint16_t value, size_t offset)
{
    struct hmi_gesture *gesture = &model->hmi.tracking.gesture;
    if (!gesture->has_slid || vp != uv_field(gesture->control, UV_F_VP)) {
        return;
    }
    gesture->has_slid = false;
    if (!pnl_hmi_may_have_slid_to(&model->hmi, value)) {
        PNL_REPORT(model, UV_TOUCH_ACTS, offset,
                   "VP %04X reads %04X after its slider was held at %d %d", vp, value,
                   gesture->point.x, gesture->point.y);
    }
}

static void take_words(struct uv_model *model, bool checks)
{
    const struct pnl_message *reply = model->core.message;
    uint32_t first = pnl_message_value(reply, UV_ADDRESS, 0);
    for (uint32_t i = 0; i < pnl_message_items(reply, UV_READ); i++) {
        struct pnl_word held = pnl_storage_get(&model->hmi.ram, first + i);
        uint16_t value = (uint16_t)pnl_message_value(reply, UV_READ, i);
        if (held.origin != PNL_UNKNOWN && held.value == value) {
            continue;
        }
        if (held.origin == PNL_UNKNOWN && checks) {
            check_slider(model, first + i, value, pnl_message_offset(reply, UV_READ, i));
        }
        if (held.origin != PNL_UNKNOWN && checks) {
            PNL_REPORT(model, held.origin, pnl_message_offset(reply, UV_READ, i),
                       "VP %04X reads %04X; it should hold %04X", first + i, value, held.value);
            checks = false;
        }
        pnl_hmi_store(&model->hmi, &model->hmi.ram, first + i,
                      (struct pnl_word){value, UV_VP_STABLE});
    }
}

static void report_wrong_echo(struct uv_model *model, const struct pnl_message *request)
{
    const uint8_t *asked = pnl_message_body(request);
    const uint8_t *repeated = pnl_message_body(model->core.message);
    size_t same = 0;
    while (same + 1 < request->body_length && asked[same] == repeated[same]) {
        same++;
    }
    PNL_REPORT(model, UV_REPLY_ECHO, UV_BODY_OFFSET + same,
               "the answer to %s has %02X where the request has %02X", request->command->name,
               repeated[same], asked[same]);
}

void pnl_uv_reply(void *opaque, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, reply, when);
    if (reply->damage != PNL_INTACT) {
        pnl_uv_report_damage(model);
        return;
    }
    if (!pnl_uv_codec.answers(request, reply)) {
        report_wrong_echo(model, request);
        return;
    }
    pnl_uv_confirm_commands(model, when.most_us);
    /* The manual does not say what a read shows in the middle of a transfer. */
    if (model->is_out_of_sync &&
        when.least_us - model->waits.transfer.most_us < UV_TRANSFER_WAIT_US) {
        pnl_uv_forget(model);
    } else if (model->hmi.tracking.gesture.is_open) {
        /* A touch may act at any moment until its gesture has ended, so this shows nothing. */
    } else if (reply->command == &pnl_uv_commands[UV_VP_DATA]) {
        take_words(model, !model->may_reset_itself);
    } else if (!model->may_reset_itself) {
        pnl_uv_check_registers(model, pnl_message_value(reply, UV_ADDRESS, 0),
                               reply->bytes + pnl_message_offset(reply, UV_READ, 0),
                               pnl_message_items(reply, UV_READ));
    }
    model->is_out_of_sync = false;
    model->may_pass_bytes_on = model->is_touch_active;
    model->last_reply = *reply;
}

void pnl_uv_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, request, pnl_instant(now_us));
    if (model->may_reset_itself) {
        model->is_rebooting = true;
        return;
    }
    PNL_REPORT(model, model->is_out_of_sync ? UV_REPLY_AFTER_NOISE : UV_REPLY_MISSING,
               PNL_NO_OFFSET, "%s got no answer%s", request->command->name,
               model->is_out_of_sync ? " after input that the manual does not allow" : "");
}

static bool take_upload(struct uv_model *model)
{
    const struct pnl_message *message = model->core.message;
    struct uv_cell mode = model->active[HMI_R2_MODE];
    bool is_enabled =
        PNL_SETTING(model, UV_SET_AUTOSEND) == UV_AUTOSEND_ON ||
        (mode.origin != PNL_UNKNOWN ? mode.value & HMI_R2_AUTOSEND : model->mirror_was_edited);
    size_t end = pnl_message_value(message, UV_ADDRESS, 0) + pnl_message_items(message, UV_READ);
    if (!is_enabled || end > model->hmi.ram_words) {
        return false;
    }
    if (!model->uploads.is_collecting && message->length == model->last_reply.length &&
        memcmp(message->bytes, model->last_reply.bytes, message->length) == 0) {
        PNL_REPORT(model, UV_REPLY_REPEATED, PNL_NO_OFFSET, "the last reply came again");
    }
    if (model->uploads.is_collecting) {
        model->uploads.count++;
        model->uploads.last = *message;
        return true;
    }
    /* Somebody has touched the screen unseen, and may have opened a keyboard. */
    model->hmi.tracking.is_clear = false;
    take_words(model, false);
    /* The control may also have changed the picture and started a sound. */
    pnl_uv_set(model, UV_PICTURE, 2, 0, UV_NO_RULE);
    pnl_uv_set(model, UV_AUDIO_STATUS, 1, 0, UV_NO_RULE);
    return true;
}

/* A touch status control sends bytes of RAM as they are (8.2.3). */
static bool may_be_raw_bytes(const struct uv_model *model, const struct pnl_message *message)
{
    for (size_t i = 0; i < model->hmi.objects.count; i++) {
        if (uv_kind_of(&model->hmi.objects.list[i]) == UV_TOUCH_STATUS_CONTROL) {
            return true;
        }
    }
    return !model->core.setup.settings.project && message->damage == PNL_NOISE;
}

bool pnl_uv_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, message, pnl_instant(now_us));
    if (model->may_pass_bytes_on && may_be_raw_bytes(model, message)) {
        if (pnl_message_is(message, &pnl_uv_commands[UV_VP_DATA])) {
            take_upload(model);
        }
        return true;
    }
    bool was_rebooting = model->is_rebooting;
    if (was_rebooting) {
        /*
         * A line may glitch during a restart. A sound frame ends the restart, unless it may have
         * been sent before the restart began.
         */
        model->is_rebooting = message->damage != PNL_INTACT ||
                              now_us - model->waits.upheaval_us < UV_LONGEST_CYCLE_US;
        if (message->damage != PNL_INTACT) {
            return true;
        }
    }
    if (pnl_message_is(message, &pnl_uv_commands[UV_VP_DATA])) {
        bool is_upload = take_upload(model);
        /*
         * It may be a late answer to a poll, and older than a write that the model has taken since.
         */
        for (uint32_t i = 0; was_rebooting && i < pnl_message_items(message, UV_READ); i++) {
            pnl_hmi_store(&model->hmi, &model->hmi.ram,
                          pnl_message_value(message, UV_ADDRESS, 0) + i,
                          (struct pnl_word){0, PNL_UNKNOWN});
        }
        return is_upload;
    }
    if (pnl_message_is(message, &pnl_uv_commands[UV_WRITE_ACK]) &&
        pnl_message_value(message, 0, 0) == UV_ACK_TEXT) {
        if (PNL_SETTING(model, UV_SET_WRITE_ACK) != UV_ACK_DGUS2) {
            PNL_REPORT(model, UV_REPLY_ACK, PNL_NO_OFFSET,
                       "a write was acknowledged as on DGUS II; write_ack=dgus2 accepts that");
        }
        return true;
    }
    if (message->length == 1 && message->bytes[0] == model->core.link_settings.header >> 8) {
        PNL_REPORT(model, UV_REPLY_STRAY_BYTE, 0, "a stray %02X came", message->bytes[0]);
        return true;
    }
    return false;
}

void pnl_uv_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct uv_model *model = opaque;
    pnl_uv_begin(model, message, pnl_instant(now_us));
    if (message->damage != PNL_INTACT) {
        pnl_uv_report_damage(model);
        return;
    }
    bool is_upload = message->command == &pnl_uv_commands[UV_VP_DATA] &&
                     PNL_SETTING(model, UV_SET_AUTOSEND) != UV_AUTOSEND_ON;
    PNL_REPORT(model, is_upload ? UV_UPLOAD_DISABLED : UV_REPLY_UNASKED, PNL_NO_OFFSET,
               "%s came, and nothing had asked for it", message->command->name);
}
