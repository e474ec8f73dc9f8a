#include "characterise/diff/turn.h"

#include "conformance/notation/print.h"

size_t pnl_content_offset(const struct pnl_message *message)
{
    return message->damage == PNL_INTACT ? message->body_offset : 0;
}

size_t pnl_content_length(const struct pnl_message *message)
{
    return message->damage == PNL_INTACT ? message->body_length : message->length;
}

bool pnl_same_content(const struct pnl_message *one, const struct pnl_message *other)
{
    return one->damage == other->damage && pnl_content_length(one) == pnl_content_length(other) &&
           memcmp(one->bytes + pnl_content_offset(one), other->bytes + pnl_content_offset(other),
                  pnl_content_length(one)) == 0;
}

/* Flags the bytes of the whole message that depend on a clock. Returns false if there are none. */
static bool flag_clocks(const struct pnl_turn *turn, bool varies[PNL_MAX_MESSAGE])
{
    memset(varies, false, PNL_MAX_MESSAGE);
    memcpy(varies + pnl_content_offset(&turn->message), turn->is_clock,
           pnl_content_length(&turn->message));
    return memchr(varies, true, PNL_MAX_MESSAGE) != NULL;
}

void pnl_describe_turn(struct pnl_buffer *out, const struct pnl_codec *codec,
                       const struct pnl_turn *turn)
{
    const struct pnl_message *message = &turn->message;
    bool varies[PNL_MAX_MESSAGE];
    if (message->damage != PNL_INTACT) {
        pnl_buffer_printf(out, "(%s)", pnl_damage_name(message->damage));
    } else if (message->is_continuation) {
        pnl_buffer_printf(out, "(more of %s)", message->command->name);
    } else {
        pnl_print_message_with(out, codec, message, flag_clocks(turn, varies) ? varies : NULL);
    }
}

void pnl_spell_turn(struct pnl_buffer *out, const struct pnl_turn *turn)
{
    bool varies[PNL_MAX_MESSAGE];
    flag_clocks(turn, varies);
    for (size_t at = 0; at < turn->message.length; at++) {
        pnl_buffer_add_text(out, at > 0 ? " " : "");
        pnl_buffer_printf(out, varies[at] ? "??" : "%02X", turn->message.bytes[at]);
    }
}
