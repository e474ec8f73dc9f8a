/* This file finds where vLcds messages end. A request ends with its I2C transaction. A message from
 * the panel ends after six bytes and any text. */
#include "codecs/vlcds/vlcds.h"

static void take(const uint8_t *bytes, size_t length, struct pnl_message *message)
{
    message->length = length;
    message->body_offset = 0;
    message->body_length = length;
    pnl_codec_classify(&pnl_vl_codec, bytes, message);
}

static bool scan_noise(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                       struct pnl_message *message)
{
    size_t end = 1;
    while (end < length && end < VL_HEAD_LENGTH &&
           !pnl_codec_command(&pnl_vl_codec, PNL_PANEL, bytes[end])) {
        end++;
    }
    return (end < length || end == VL_HEAD_LENGTH || scan->ending == PNL_END_OF_INPUT) &&
           pnl_message_set_aside(message, PNL_NOISE, end);
}

static bool scan_message(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                         struct pnl_message *message)
{
    bool is_last = scan->ending == PNL_END_OF_INPUT;
    if (scan->sender == PNL_HOST) {
        take(bytes, length, message);
        return is_last || length == PNL_MAX_MESSAGE;
    }
    const struct pnl_command *command = pnl_codec_command(&pnl_vl_codec, PNL_PANEL, bytes[0]);
    if (!command) {
        return scan_noise(scan, bytes, length, message);
    }
    bool has_text = length >= VL_HEAD_LENGTH && pnl_command_tail(command) &&
                    bytes[1 + VL_STATUS] == VL_OK && bytes[1 + VL_VALUE] <= VL_MOST_TEXT;
    size_t whole = VL_HEAD_LENGTH + (has_text ? bytes[1 + VL_VALUE] : 0U);
    if (length < whole) {
        return is_last && pnl_message_set_aside(message, PNL_CUT_SHORT, length);
    }
    take(bytes, whole, message);
    return true;
}

static bool answers(const struct pnl_message *request, const struct pnl_message *reply)
{
    return pnl_answers_by_table(request, reply) &&
           (request->length == 1 ||
            pnl_load(request->bytes + 1, 2) == pnl_load(reply->bytes + 1, 2));
}

const struct pnl_codec pnl_vl_codec = {
    .medium = PNL_I2C,
    .commands = pnl_vl_commands,
    .command_count = VL_COMMAND_COUNT,
    .index = &(struct pnl_opcode_index){{{0}}},
    .outline = {PNL_TRANSACTIONS, .head_length = VL_HEAD_LENGTH, .gate = VL_STATUS},
    .charset = "GBK",
    .scan = scan_message,
    .answers = answers,
};
