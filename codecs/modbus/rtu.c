/* This file splits a stream into RTU frames without using the gaps between them. A frame ends at
 * the length that its function code gives. If that fails, it ends at the first place where a CRC
 * fits or a good frame starts. */
#include "codecs/modbus/modbus.h"

#include "codecs/crc.h"

enum { FRAMING = 1 + MB_CRC_LENGTH, SHORTEST_FRAME = FRAMING + 1, EXCEPTION_LENGTH = FRAMING + 2 };

const char *const pnl_mb_prefix_names[] = {"id"};

static bool is_exception(const struct pnl_codec *codec, enum pnl_side sender, uint8_t function)
{
    return sender != codec->asker && function & MB_EXCEPTION_BIT;
}

/* Returns 0 for an unknown function code, and more than `length` if more bytes are needed to
 * tell. */
static size_t frame_length(const struct pnl_codec *codec, enum pnl_side sender,
                           const uint8_t *bytes, size_t length)
{
    if (length <= MB_FUNCTION_AT || is_exception(codec, sender, bytes[MB_FUNCTION_AT])) {
        return EXCEPTION_LENGTH;
    }
    const struct pnl_command *command = pnl_codec_command(codec, sender, bytes[MB_FUNCTION_AT]);
    if (!command) {
        return 0;
    }
    /* A list always comes straight after its byte count. */
    size_t head = pnl_command_head_length(command, 0);
    return FRAMING + head + (pnl_command_tail(command) && head < length ? bytes[head] : 0U);
}

static bool take(const struct pnl_codec *codec, const uint8_t *bytes, size_t length, bool has_crc,
                 struct pnl_message *message)
{
    message->length = length;
    message->body_offset = MB_FUNCTION_AT;
    message->body_length = length - FRAMING;
    pnl_codec_classify(codec, bytes + MB_FUNCTION_AT, message);
    if (is_exception(codec, message->sender, bytes[MB_FUNCTION_AT])) {
        message->command = &codec->commands[codec->command_count - 1];
        message->damage = length == EXCEPTION_LENGTH ? PNL_INTACT : PNL_BAD_SHAPE;
    }
    if (length > MB_LONGEST_FRAME || !has_crc) {
        message->damage = length > MB_LONGEST_FRAME ? PNL_TOO_LONG : PNL_BAD_CHECKSUM;
    }
    return true;
}

/* For a slave panel, only its own id starts a frame. A master panel may address any id. */
static bool may_start_frame(const struct pnl_codec *codec, const struct pnl_scan *scan, uint8_t id)
{
    return codec->asker == PNL_PANEL || id == scan->link_settings->header >> 8;
}

static bool scan_damage(const struct pnl_codec *codec, const struct pnl_scan *scan,
                        const uint8_t *bytes, size_t length, struct pnl_message *message)
{
    bool is_last = scan->ending == PNL_END_OF_INPUT || length == PNL_MAX_MESSAGE;
    bool may_grow = !is_last && scan->ending != PNL_LINE_IDLE;
    size_t whole = frame_length(codec, scan->sender, bytes, length);
    bool is_whole = whole > 0 && whole <= length;
    size_t end = is_whole ? whole : length;
    enum pnl_damage fragment =
        whole > 0 && may_start_frame(codec, scan, bytes[MB_ID_AT]) ? PNL_CUT_SHORT : PNL_NOISE;
    /* On a shared bus this may be another slave's reply, whose data must not be searched for
     * frames. */
    size_t foreign = may_start_frame(codec, scan, bytes[MB_ID_AT])
                         ? 0
                         : frame_length(codec, PNL_PANEL, bytes, length);
    if (foreign > length && may_grow) {
        return false;
    }
    if (foreign > 0 && foreign <= length && pnl_ends_in_crc16(bytes, foreign)) {
        return take(codec, bytes, foreign, true, message);
    }
    uint16_t crc = PNL_CRC16_START;
    for (size_t at = 1; at <= end; at++) {
        crc = pnl_crc16_after(crc, bytes[at - 1]);
        if (at >= SHORTEST_FRAME && crc == 0) {
            return take(codec, bytes, at, true, message);
        }
        size_t inner = at < end && may_start_frame(codec, scan, bytes[at])
                           ? frame_length(codec, scan->sender, bytes + at, length - at)
                           : 0;
        if (inner > length - at && may_grow) {
            return false;
        }
        if (inner > 0 && inner <= length - at && pnl_ends_in_crc16(bytes + at, inner)) {
            return pnl_message_set_aside(message, fragment, at);
        }
    }
    if (is_whole) {
        return take(codec, bytes, whole, crc == 0, message);
    }
    return (is_last || (whole == 0 && !may_grow)) &&
           pnl_message_set_aside(message, fragment, length);
}

bool pnl_mb_scan(const struct pnl_codec *codec, const struct pnl_scan *scan, const uint8_t *bytes,
                 size_t length, struct pnl_message *message)
{
    size_t whole = frame_length(codec, scan->sender, bytes, length);
    if (whole > length && scan->ending == PNL_MORE_MAY_COME && length < PNL_MAX_MESSAGE) {
        return false;
    }
    return whole > 0 && whole <= length && pnl_ends_in_crc16(bytes, whole)
               ? take(codec, bytes, whole, true, message)
               : scan_damage(codec, scan, bytes, length, message);
}

bool pnl_mb_wrap(const struct pnl_link_settings *link_settings, const uint8_t *body, size_t length,
                 struct pnl_message *message)
{
    if (length + FRAMING > MB_LONGEST_FRAME) {
        return false;
    }
    message->bytes[MB_ID_AT] = (uint8_t)(link_settings->header >> 8);
    pnl_copy(message->bytes + MB_FUNCTION_AT, body, length);
    pnl_store_as(message->bytes + 1 + length, (struct pnl_form){MB_CRC_LENGTH, true},
                 pnl_crc16(message->bytes, 1 + length));
    message->body_offset = MB_FUNCTION_AT;
    message->body_length = length;
    message->length = length + FRAMING;
    return true;
}

size_t pnl_mb_read_size(const struct pnl_message *request)
{
    size_t count = pnl_load(request->bytes + MB_COUNT_AT, 2);
    return request->bytes[MB_FUNCTION_AT] <= MB_INPUTS ? (count + 7) / 8 : 2 * count;
}

size_t pnl_mb_mismatch(const struct pnl_message *request, const struct pnl_message *reply)
{
    uint8_t function = request->bytes[MB_FUNCTION_AT];
    if (request->bytes[MB_ID_AT] != reply->bytes[MB_ID_AT]) {
        return MB_ID_AT;
    }
    if (function != (reply->bytes[MB_FUNCTION_AT] & ~MB_EXCEPTION_BIT)) {
        return MB_FUNCTION_AT;
    }
    if (function != reply->bytes[MB_FUNCTION_AT] || request->body_length == 1) {
        return SIZE_MAX;
    }
    if (function <= MB_INPUT_REGISTERS) {
        return reply->bytes[MB_READ_SIZE_AT] == pnl_mb_read_size(request) ? SIZE_MAX
                                                                          : MB_READ_SIZE_AT;
    }
    for (size_t at = MB_ADDRESS_AT; at < MB_SIZE_AT; at++) {
        if (request->bytes[at] != reply->bytes[at]) {
            return at;
        }
    }
    return SIZE_MAX;
}

bool pnl_mb_answers(const struct pnl_message *request, const struct pnl_message *reply)
{
    return pnl_answers_by_table(request, reply) && pnl_mb_mismatch(request, reply) == SIZE_MAX;
}
