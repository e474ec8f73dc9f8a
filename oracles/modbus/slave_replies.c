/* Judges what the slave firmware sends. The panel inside judges the values. */
#include "oracles/modbus/slave.h"

#include <string.h>

static void report_damage(struct mb_slave *model)
{
    pnl_mb_report_damage(&model->core, MB_REPLY_FRAME, MB_REPLY_CRC);
}

static void pass_values_on(struct mb_slave *model, const struct pnl_message *request)
{
    const struct pnl_message *reply = model->core.message;
    struct pnl_message asked;
    struct pnl_message answer;
    uint8_t body[PNL_MAX_MESSAGE];
    pnl_mb_translate(request, &asked);
    memcpy(body, pnl_message_body(&asked), asked.body_length);
    memcpy(body + asked.body_length, reply->bytes + MB_READ_AT, reply->bytes[MB_READ_SIZE_AT]);
    if (pnl_codec_encode(&pnl_uv_codec, &model->panel->core.link_settings, PNL_PANEL, body,
                         asked.body_length + reply->bytes[MB_READ_SIZE_AT], &answer)) {
        pnl_uv_reply(model->panel, &asked, &answer, model->core.when);
    }
}

void pnl_mb_slave_reply(void *opaque, const struct pnl_message *request,
                        const struct pnl_message *reply, struct pnl_span when)
{
    struct mb_slave *model = opaque;
    bool is_read = request->bytes[MB_FUNCTION_AT] <= MB_INPUT_REGISTERS;
    pnl_core_begin(&model->core, reply, when);
    bool may_be_earlier = model->has_open_request;
    model->may_owe_reply = may_be_earlier || (model->panel->is_out_of_sync &&
                                              reply->command != request->command->reply);
    model->has_open_request = false;
    if (reply->damage != PNL_INTACT) {
        report_damage(model);
    } else if (!pnl_mb_answers(request, reply)) {
        pnl_mb_report_mismatch(&model->core, MB_REPLY_ECHO, request);
    } else if (reply->command != request->command->reply) {
        PNL_REPORT(model,
                   model->panel->is_out_of_sync || model->is_refusable ? MB_REPLY_AFTER_TROUBLE
                                                                       : MB_REPLY_REFUSED,
                   MB_FUNCTION_AT, "%s got exception %u", request->command->name,
                   pnl_message_value(reply, 1, 0));
        pnl_uv_forget(model->panel);
    } else if (may_be_earlier) {
        pnl_uv_forget(model->panel);
    } else if (is_read) {
        pass_values_on(model, request);
    } else {
        pnl_uv_confirm_commands(model->panel, when.most_us);
    }
    model->core.message = NULL;
}

void pnl_mb_slave_unanswered(void *opaque, const struct pnl_message *request, int64_t now_us)
{
    struct mb_slave *model = opaque;
    pnl_core_begin(&model->core, request, pnl_instant(now_us));
    if (model->panel->may_reset_itself) {
        model->panel->is_rebooting = true;
    } else {
        PNL_REPORT(model,
                   model->panel->is_out_of_sync || model->is_refusable ? MB_REPLY_AFTER_TROUBLE
                                                                       : MB_REPLY_MISSING,
                   PNL_NO_OFFSET, "%s got no answer", request->command->name);
    }
    model->core.message = NULL;
}

/* A slave volunteers nothing, but a line may glitch during a restart. */
bool pnl_mb_slave_volunteered(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct uv_model *panel = ((struct mb_slave *)opaque)->panel;
    bool is_read =
        message->damage == PNL_INTACT && message->bytes[MB_FUNCTION_AT] <= MB_INPUT_REGISTERS;
    panel->is_rebooting &= !is_read || now_us - panel->waits.upheaval_us < UV_LONGEST_CYCLE_US;
    return panel->is_rebooting && message->damage != PNL_INTACT;
}

void pnl_mb_slave_unexpected(void *opaque, const struct pnl_message *message, int64_t now_us)
{
    struct mb_slave *model = opaque;
    pnl_core_begin(&model->core, message, pnl_instant(now_us));
    if (message->damage == PNL_INTACT) {
        PNL_REPORT(model, model->may_owe_reply ? MB_REPLY_AFTER_TROUBLE : MB_REPLY_UNASKED,
                   PNL_NO_OFFSET, "%s came%s", message->command->name,
                   model->was_damaged ? " in answer to a damaged frame"
                                      : ", and nothing had asked this slave for it");
    } else {
        report_damage(model);
    }
    model->core.message = NULL;
}
