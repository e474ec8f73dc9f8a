/* This file checks what a panel sends. */
#include "oracles/ezlcd/model.h"

static enum ez_rule unless_out_of_sync(const struct ez_model *model, enum ez_rule rule)
{
    return model->is_out_of_sync ? EZ_REPLY_AFTER_TROUBLE : rule;
}

static void lose_track(struct ez_model *model)
{
    pnl_ez_forget(model);
    model->is_out_of_sync = true;
}

void pnl_ez_reply(void *opaque, const struct pnl_message *request, const struct pnl_message *reply,
                  struct pnl_span when)
{
    struct ez_model *model = opaque;
    pnl_ez_begin(model, reply, when);
    if (!pnl_ez_codec.answers(request, reply)) {
        bool is_cut = reply->damage == PNL_CUT_SHORT;
        PNL_REPORT(model, unless_out_of_sync(model, EZ_REPLY_FORM), is_cut ? PNL_NO_OFFSET : 0,
                   is_cut ? "the answer to %s stops short" : "this is no answer to %s",
                   request->command->name);
        lose_track(model);
        return;
    }
    if (!pnl_ez_gather(&model->reply, reply)) {
        return;
    }
    model->core.message = &model->reply.head;
    /* A panel is not blamed for how it handles an unsupported command, or for what follows from
     * that. */
    if (request->command->is_unsupported) {
        pnl_ez_forget(model);
    }
    if (pnl_core_check_ranges(&model->core, unless_out_of_sync(model, EZ_REPLY_FORM))) {
        pnl_ez_carry_out(model);
    }
    model->is_out_of_sync = model->touch.crosses_left > 0;
    model->is_rebooting = false;
    model->may_await_pixels = false;
    model->may_be_closing = false;
    model->touch.is_confirmed = true;
}

void pnl_ez_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us)
{
    struct ez_model *model = opaque;
    pnl_ez_begin(model, request, pnl_instant(now_us));
    model->is_out_of_sync |= pnl_ez_may_be_timing(model, request);
    PNL_REPORT(model, unless_out_of_sync(model, EZ_REPLY_MISSING), PNL_NO_OFFSET,
               "%s got no answer%s", request->command->name,
               model->may_await_pixels
                   ? "; the panel may read a bitmap's height the other way round (bitmap_height)"
                   : "");
    lose_track(model);
}

bool pnl_ez_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct ez_model *model = opaque;
    pnl_ez_begin(model, message, pnl_instant(now_us));
    enum pnl_ez_command id =
        message->damage == PNL_INTACT ? ez_id_of(message->command) : EZ_COMMAND_COUNT;
    if (model->is_booting) {
        /* A line may glitch during a restart. */
        model->is_booting = id != EZ_READY && id != EZ_PONG;
        return id != EZ_PONG;
    }
    if (id == EZ_READY) {
        /* After bad input, this byte may instead be part of an answer of unknown length. */
        if (model->extra_resets > 0) {
            model->extra_resets--;
        } else if (!model->is_out_of_sync) {
            PNL_REPORT(model, EZ_RESTARTED, 0, "the panel says that it has started again");
        }
        model->core.link_settings.mode = model->core.link_settings.start_mode;
        model->is_rebooting = true;
        model->touch.crosses_left = 0;
        lose_track(model);
        return true;
    }
    if (id == EZ_CALIBRATED && model->touch.crosses_left > 0) {
        model->touch.crosses_left = 0;
        pnl_ez_forget(model);
        return true;
    }
    bool is_event = id >= EZ_BUTTON_DOWN && id <= EZ_PEN_UP;
    if (is_event) {
        pnl_ez_check_event(model);
        pnl_ez_count_event(model);
    }
    return is_event;
}

void pnl_ez_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct ez_model *model = opaque;
    pnl_ez_begin(model, message, pnl_instant(now_us));
    PNL_REPORT(model, EZ_REPLY_UNASKED, 0, "%02X came, and nothing had asked for it",
               message->bytes[0]);
}
