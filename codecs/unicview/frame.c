/*
 * This file defines UnicView's codec, with its framing and its CRC (Development Guide, 7.1
 * and 7.5). The CRC covers the body, and the byte count includes it.
 */
#include "codecs/unicview/unicview.h"

#include "codecs/crc.h"

/* Long noise is reported in pieces, each short enough that a header after it can still be seen. */
enum { LONGEST_NOISE = PNL_MAX_MESSAGE - 2 };

static size_t crc_length(const struct pnl_link_settings *link_settings, enum pnl_side sender)
{
    return link_settings->has_checksum[sender] ? UV_CRC_LENGTH : 0;
}

size_t pnl_uv_body_limit(const struct pnl_link_settings *link_settings, enum pnl_side sender)
{
    return UINT8_MAX - crc_length(link_settings, sender);
}

size_t pnl_uv_find_header(const struct pnl_link_settings *link_settings, const uint8_t *bytes,
                          size_t length, size_t from)
{
    for (size_t i = from; i + 1 < length; i++) {
        if ((bytes[i] << 8 | bytes[i + 1]) == link_settings->header) {
            return i;
        }
    }
    return length;
}

static bool scan_noise(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                       size_t header_at, struct pnl_message *message)
{
    if (length == PNL_MAX_MESSAGE || header_at < length || scan->ending == PNL_END_OF_INPUT) {
        return pnl_message_set_aside(message, PNL_NOISE,
                                     header_at < LONGEST_NOISE ? header_at : LONGEST_NOISE);
    }
    bool may_start_header = bytes[length - 1] == scan->link_settings->header >> 8;
    return scan->ending == PNL_LINE_IDLE &&
           pnl_message_set_aside(message, PNL_NOISE, length - (may_start_header ? 1 : 0));
}

static void read_whole_frame(const struct pnl_scan *scan, const uint8_t *bytes,
                             struct pnl_message *message)
{
    size_t count = bytes[UV_COUNT_OFFSET];
    size_t crc = crc_length(scan->link_settings, scan->sender);
    message->length = UV_BODY_OFFSET + count;
    message->body_offset = UV_BODY_OFFSET;
    message->body_length = count < crc ? 0 : count - crc;
    pnl_codec_classify(&pnl_uv_codec, bytes + UV_BODY_OFFSET, message);
    if (crc > 0 && !pnl_ends_in_crc16(bytes + UV_BODY_OFFSET, count)) {
        message->damage = PNL_BAD_CHECKSUM;
    }
}

static bool scan_frame(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                       struct pnl_message *message)
{
    size_t header_at = pnl_uv_find_header(scan->link_settings, bytes, length, 0);
    if (header_at > 0) {
        return scan_noise(scan, bytes, length, header_at, message);
    }
    bool is_whole =
        length > UV_COUNT_OFFSET && length >= (size_t)UV_BODY_OFFSET + bytes[UV_COUNT_OFFSET];
    bool is_last = scan->ending == PNL_END_OF_INPUT;
    if (is_whole) {
        read_whole_frame(scan, bytes, message);
    } else {
        pnl_message_set_aside(message, PNL_CUT_SHORT, length);
    }
    if (!scan->restarts_inside_damage || message->damage == PNL_INTACT) {
        return is_whole || is_last;
    }
    /* A frame with an unknown opcode is bad already. Waiting for its rest would only delay the next
     * good frame. */
    bool is_doomed = length > UV_BODY_OFFSET &&
                     !pnl_codec_command(&pnl_uv_codec, scan->sender, bytes[UV_BODY_OFFSET]);
    if (!is_whole && !is_last && !is_doomed) {
        return false;
    }
    /* The next header may straddle the end of a damaged frame. */
    size_t end = message->length;
    if (!is_last && end == length && bytes[end - 1] == scan->link_settings->header >> 8 &&
        pnl_uv_find_header(scan->link_settings, bytes, end, 1) == end) {
        return false;
    }
    size_t inner_at = pnl_uv_find_header(scan->link_settings, bytes, length, 1);
    return inner_at < end ? pnl_message_set_aside(message, PNL_CUT_SHORT, inner_at)
                          : is_whole || is_last;
}

static bool wrap_body(const struct pnl_link_settings *link_settings, const uint8_t *body,
                      size_t length, struct pnl_message *message)
{
    if (length > pnl_uv_body_limit(link_settings, message->sender)) {
        return false;
    }
    size_t crc = crc_length(link_settings, message->sender);
    pnl_store(message->bytes, 2, link_settings->header);
    message->bytes[UV_COUNT_OFFSET] = (uint8_t)(length + crc);
    pnl_copy(message->bytes + UV_BODY_OFFSET, body, length);
    if (crc > 0) {
        uint16_t value = pnl_crc16(body, length);
        message->bytes[UV_BODY_OFFSET + length] = (uint8_t)value;
        message->bytes[UV_BODY_OFFSET + length + 1] = (uint8_t)(value >> 8);
    }
    message->body_offset = UV_BODY_OFFSET;
    message->body_length = length;
    message->length = UV_BODY_OFFSET + length + crc;
    return true;
}

static bool answers(const struct pnl_message *request, const struct pnl_message *reply)
{
    return pnl_answers_by_table(request, reply) &&
           pnl_message_value(reply, UV_ADDRESS, 0) == pnl_message_value(request, UV_ADDRESS, 0) &&
           pnl_message_value(reply, UV_COUNT, 0) == pnl_message_value(request, UV_COUNT, 0);
}

const struct pnl_codec pnl_uv_codec = {
    .commands = pnl_uv_commands,
    .command_count = UV_COMMAND_COUNT,
    .index = &(struct pnl_opcode_index){{{0}}},
    .prefix_names = (const char *const[]){"header", "header", "byte count"},
    .suffix_name = "CRC",
    .outline = {.kind = PNL_COUNTED},
    .padding = {{0x00}, 1, PNL_MAX_MESSAGE},
    .scan = scan_frame,
    .wrap = wrap_body,
    .answers = answers,
};
