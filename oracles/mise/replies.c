/* This file checks what a panel sends. */
#include "oracles/mise/model.h"

void pnl_mise_reply(void *opaque, const struct pnl_message *request,
                    const struct pnl_message *reply, struct pnl_span when)
{
    struct mise_model *model = opaque;
    (void)request;
    pnl_mise_begin(model, reply, when);
    if (reply->damage != PNL_INTACT) {
        pnl_mise_report_damage(model);
        return;
    }
    model->may_go_on = !(reply->mode & MISE_MODE_FRAMED_VERSION);
    model->is_out_of_sync = model->crosses_left > 0;
    model->is_touch_confirmed = true;
    model->since_answered = 0;
    model->beep_began_by_us = pnl_earlier(model->beep_began_by_us, when.most_us);
    model->answered_us = when.most_us;
}

void pnl_mise_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, request, pnl_instant(now_us));
    PNL_REPORT(model, model->is_out_of_sync ? MISE_REPLY_AFTER_TROUBLE : MISE_REPLY_MISSING,
               PNL_NO_OFFSET, "the handshake got no answer");
}

bool pnl_mise_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, message, pnl_instant(now_us));
    /* The manual gives no length for a version, and no tail for AA F0, so more bytes may follow
     * either. */
    if (message->damage != PNL_INTACT) {
        return model->is_rebooting || (message->damage == PNL_NOISE && model->may_go_on);
    }
    enum pnl_mise_command id = mise_id_of(message->command);
    model->may_go_on = id == MISE_VERSION || id == MISE_CALIBRATED;
    model->is_rebooting &= id != MISE_VERSION;
    if (id == MISE_TOUCHED && model->is_touch_known && model->is_touch_confirmed &&
        !model->is_touch_on) {
        PNL_REPORT(model, MISE_TOUCH_IS_OFF, PNL_NO_OFFSET, "a touch came after touch_off");
    } else if (id == MISE_CALIBRATED && model->crosses_left == 0) {
        PNL_REPORT(model, MISE_CALIBRATED_UNASKED, PNL_NO_OFFSET,
                   "nothing had started calibration");
    }
    pnl_mise_check_report(model);
    if (id == MISE_CALIBRATED) {
        pnl_mise_forget(model);
    }
    pnl_core_check_ranges(&model->core, MISE_REPLY_FRAME);
    return id != MISE_VERSION;
}

void pnl_mise_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct mise_model *model = opaque;
    pnl_mise_begin(model, message, pnl_instant(now_us));
    if (message->damage == PNL_INTACT) {
        PNL_REPORT(model, MISE_REPLY_UNASKED, PNL_NO_OFFSET,
                   "this reads as a version, and no handshake had asked for one");
    } else {
        pnl_mise_report_damage(model);
    }
}
