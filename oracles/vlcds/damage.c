/* This file reports what is wrong with a message, from either side, that fits no row of the command
 * table. */
#include "oracles/vlcds/model.h"

static void report_shape(struct vl_model *model, size_t rule)
{
    const struct pnl_message *message = model->core.message;
    const struct pnl_command *command = message->command;
    const struct pnl_field *text = pnl_command_tail(command);
    size_t head = pnl_command_head_length(command, 0);
    if (message->length < head || (!text && message->length > head)) {
        PNL_REPORT(model, rule, head, "%s has %s%zu bytes, not %zu%s", command->name,
                   text ? "at least " : "", head, message->length,
                   message->length > head ? "; each command needs a transaction of its own" : "");
    } else if (text && message->length - head > text->most_items) {
        PNL_REPORT(model, rule, head + text->most_items, "%s has %zu bytes of text; it takes %u",
                   command->name, message->length - head, text->most_items);
    } else if (pnl_core_check_ranges(&model->core, rule)) {
        PNL_REPORT(model, rule, PNL_NO_OFFSET, "this does not fit %s", command->name);
    }
}

void pnl_vl_report_damage(struct vl_model *model)
{
    const struct pnl_message *message = model->core.message;
    bool is_host = message->sender == PNL_HOST;
    if (message->damage == PNL_BAD_SHAPE) {
        report_shape(model, is_host ? VL_HOST_SHAPE : VL_REPLY_FORM);
    } else if (message->damage == PNL_CUT_SHORT) {
        PNL_REPORT(model, VL_REPLY_FORM, PNL_NO_OFFSET, "the message stops after %zu bytes",
                   message->length);
    } else {
        PNL_REPORT(model, is_host ? VL_HOST_COMMAND : VL_REPLY_FORM, 0,
                   "no message of a %s starts with %02X", pnl_side_name(message->sender),
                   message->bytes[0]);
    }
}
