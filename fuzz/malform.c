/*
 * This file makes malformed input: a value out of range, a body of the wrong shape, a damaged
 * frame, or a frame for another slave.
 */
#include "fuzz/compose.h"

#include <string.h>

enum { MOST_EXTRA = 4 };

static bool leave_range(struct pnl_generator *generator, struct pnl_fuzz_step *step)
{
    struct pnl_draft draft;
    pnl_draft_of(&draft, step, pnl_generator_codec(generator));
    size_t count = pnl_command_field_count(draft.command);
    size_t first = pnl_pick(generator, PNL_MAX_FIELDS);
    for (size_t i = 0; i < count; i++) {
        size_t index = (first + i) % count;
        const struct pnl_field *field = &draft.command->fields[index];
        uint32_t top = pnl_width_mask(field->width);
        if (field->kind == PNL_FIELD_SCALAR && (field->least > 0 || field->most < top)) {
            bool is_below = field->most == top || (field->least > 0 && pnl_chance(generator, 3));
            draft.values[index] = is_below                   ? field->least - 1
                                  : pnl_chance(generator, 2) ? field->most + 1
                                                             : top;
            return pnl_draft_finish(&draft, pnl_generator_codec(generator), step);
        }
    }
    return false;
}

/* `bytes` has room for PNL_MAX_MESSAGE. Returns the new length. */
static size_t mangle(struct pnl_generator *generator, uint8_t *bytes, size_t length)
{
    size_t at = pnl_pick(generator, pnl_chance(generator, 2) && length > 4 ? 4 : length);
    size_t extra = length + MOST_EXTRA <= PNL_MAX_MESSAGE ? 1 + pnl_pick(generator, MOST_EXTRA) : 0;
    switch (pnl_pick(generator, 7)) {
    case 0:
        return length > 1 ? length - 1 : length;
    case 1:
        return at + 1;
    case 2:
        memmove(bytes + at, bytes + at + 1, length - at - 1);
        return length - 1;
    case 3:
        /* A false start: the first bytes come twice. */
        memmove(bytes + extra, bytes, length);
        return extra <= length ? length + extra : length;
    case 4:
        at = pnl_chance(generator, 2) ? 0 : length;
        memmove(bytes + at + extra, bytes + at, length - at);
        for (size_t i = 0; i < extra; i++) {
            bytes[at + i] = (uint8_t)pnl_pick(generator, 256);
        }
        return length + extra;
    case 5:
        bytes[at] =
            (uint8_t)(pnl_chance(generator, 2) ? bytes[at] + 1U : pnl_pick(generator, 2) - 1);
        return length;
    default:
        bytes[pnl_chance(generator, 4) ? length - 1 : at] ^= (uint8_t)(1 << pnl_pick(generator, 8));
        return length;
    }
}

bool pnl_malform(struct pnl_generator *generator, struct pnl_fuzz_step *step)
{
    const struct pnl_protocol *protocol = generator->settings.protocol;
    struct pnl_link_settings link_settings = protocol->link_settings(&generator->settings);
    struct pnl_message message;
    uint32_t way = step->kind == PNL_FUZZ_COMMAND ? pnl_pick(generator, 4) : 3;
    if (way == 0 && leave_range(generator, step)) {
        return true;
    }
    bool is_for_another =
        way == 2 && protocol->codec->medium == PNL_RTU && pnl_chance(generator, 2);
    link_settings.header ^= (uint16_t)(is_for_another ? 0x100U << pnl_pick(generator, 8) : 0);
    if (!pnl_fuzz_step_render(step, protocol->codec, &link_settings, &message)) {
        return false;
    }

    if (way == 1) {
        uint8_t body[PNL_MAX_MESSAGE];
        memcpy(body, pnl_message_body(&message), message.body_length);
        size_t length = mangle(generator, body, message.body_length);
        if (length == 0 ||
            !pnl_codec_encode(protocol->codec, &link_settings, PNL_HOST, body, length, &message)) {
            return false;
        }
    } else if (!is_for_another) {
        message.length = mangle(generator, message.bytes, message.length);
    }
    return pnl_fuzz_step_of_bytes(step, message.bytes, message.length);
}
