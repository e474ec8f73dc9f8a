/* This file reports why a frame from either side is damaged. */
#include "oracles/mise/model.h"

#include <string.h>

static const char *shape_hint(const struct pnl_message *message)
{
    const struct pnl_command *command = message->command;
    if (command->fields[0].kind != PNL_FIELD_FIXED &&
        memchr(pnl_message_body(message), MISE_HEADER, message->body_length) &&
        message->body_length > pnl_command_head_length(command, 0)) {
        return "; it holds AA, so a tail may be missing before that";
    }
    if (command->fields[0].kind == PNL_FIELD_FIXED &&
        message->body_length == pnl_command_head_length(command, 0)) {
        return "; its first four are no key that the manual lists";
    }
    if (command == &pnl_mise_commands[MISE_SET_PALETTE] && message->body_length == 1) {
        return "; if CC 33 C3 3C was meant as data, it has ended the frame (see inner_tail)";
    }
    return "";
}

void pnl_mise_report_damage(struct mise_model *model)
{
    static const enum mise_rule host_rules[] = {
        [PNL_NOISE] = MISE_HOST_NOISE,
        [PNL_CUT_SHORT] = MISE_HOST_CUT_SHORT,
        [PNL_UNKNOWN_COMMAND] = MISE_HOST_COMMAND,
        [PNL_BAD_SHAPE] = MISE_HOST_SHAPE,
        [PNL_TOO_LONG] = MISE_HOST_TOO_LONG,
    };
    const struct pnl_message *message = model->core.message;
    enum mise_rule rule =
        message->sender == PNL_HOST ? host_rules[message->damage] : MISE_REPLY_FRAME;
    if (message->damage == PNL_NOISE) {
        bool has_tail = pnl_mise_find_tail(message->bytes, message->length, 0) < message->length;
        PNL_REPORT(model, rule, 0, "%zu byte%s outside any frame; %s", message->length,
                   message->length == 1 ? "" : "s",
                   has_tail ? "this has a tail, but no header AA" : "a frame starts with AA");
    } else if (message->damage == PNL_CUT_SHORT) {
        PNL_REPORT(model, rule, PNL_NO_OFFSET, "the tail CC 33 C3 3C is missing");
    } else if (message->damage == PNL_TOO_LONG) {
        PNL_REPORT(model, rule, 2 + MISE_MOST_DATA,
                   "the data goes on past the limit of %d bytes; split it over several frames",
                   MISE_MOST_DATA);
    } else if (message->damage == PNL_UNKNOWN_COMMAND) {
        PNL_REPORT(model, rule, 1, "a host sends no command %02X", message->bytes[1]);
    } else if (!message->command) {
        PNL_REPORT(model, rule, 1, "the frame has no command");
    } else {
        PNL_REPORT(model, rule, 1, "command %02X does not take this data of %zu byte%s%s",
                   message->command->opcode, message->body_length - 1,
                   message->body_length == 2 ? "" : "s", shape_hint(message));
    }
}
