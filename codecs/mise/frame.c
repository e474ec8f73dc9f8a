/* A MIS-E frame (2.2) is a header, a command, up to 250 bytes of data, and a tail. It has no length
 * field. */
#include "codecs/mise/mise.h"

#define ROW(name) (&pnl_mise_commands[MISE_##name])
#define TAIL UINT32_C(0xCC33C33C)

enum {
    FIRST_DATA = 2,
    BARE_LENGTH = 2, /* the length of the replies that the manual shows with no tail */
    LONGEST_FRAME = FIRST_DATA + MISE_MOST_DATA + MISE_TAIL_LENGTH,
};

size_t pnl_mise_find_tail(const uint8_t *bytes, size_t length, size_t from)
{
    for (size_t i = from; i + MISE_TAIL_LENGTH <= length; i++) {
        if (bytes[i] == TAIL >> 24 && pnl_load(bytes + i, MISE_TAIL_LENGTH) == TAIL) {
            return i;
        }
    }
    return length;
}

static size_t find_header(const uint8_t *bytes, size_t length, size_t from)
{
    while (from < length && bytes[from] != MISE_HEADER) {
        from++;
    }
    return from;
}

static bool hand_over_bare(struct pnl_message *message, const struct pnl_command *command)
{
    message->damage = PNL_INTACT;
    message->command = command;
    message->length = BARE_LENGTH;
    message->body_offset = 1;
    message->body_length = 1;
    return true;
}

static void read_frame(const uint8_t *bytes, size_t tail_at, struct pnl_message *message)
{
    message->length = tail_at + MISE_TAIL_LENGTH;
    message->body_offset = 1;
    message->body_length = tail_at - 1;
    pnl_codec_classify(&pnl_mise_codec, bytes + 1, message);
    if (message->length > LONGEST_FRAME) {
        message->damage = PNL_TOO_LONG;
    } else if (message->damage == PNL_UNKNOWN_COMMAND && message->sender == PNL_PANEL) {
        message->command = ROW(VERSION);
        message->damage = PNL_INTACT;
    }
}

/* Returns the offset of the tail if the command has a fixed length, or else 0. */
static size_t fixed_end(const struct pnl_scan *scan, uint8_t opcode)
{
    const struct pnl_command *command = pnl_codec_command(&pnl_mise_codec, scan->sender, opcode);
    bool counts = scan->link_settings->mode & MISE_MODE_TAIL_IS_DATA || scan->sender == PNL_PANEL;
    return counts && command && !pnl_command_tail(command)
               ? 1 + pnl_command_head_length(command, scan->link_settings->mode)
               : 0;
}

/* A frame that lost its tail runs on into the next frame. A monitor splits it where that one
 * starts. */
static void restart_inside(const uint8_t *bytes, size_t tail_at, struct pnl_message *message)
{
    for (size_t at = find_header(bytes, tail_at, 1); at < tail_at;
         at = find_header(bytes, tail_at, at + 1)) {
        struct pnl_message inner = {.sender = message->sender, .body_length = tail_at - at - 1};
        pnl_codec_classify(&pnl_mise_codec, bytes + at + 1, &inner);
        if (inner.damage == PNL_INTACT) {
            pnl_message_set_aside(message, PNL_CUT_SHORT, at);
            return;
        }
    }
}

static bool scan_to_tail(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                         struct pnl_message *message)
{
    bool is_last = scan->ending == PNL_END_OF_INPUT;
    size_t tail_at = pnl_mise_find_tail(bytes, length, 1);
    if (tail_at == length) {
        return length == PNL_MAX_MESSAGE
                   ? pnl_message_set_aside(message, PNL_TOO_LONG, length)
                   : is_last && pnl_message_set_aside(message, PNL_CUT_SHORT, length);
    }
    read_frame(bytes, tail_at, message);
    size_t end = fixed_end(scan, bytes[1]);
    if (message->damage != PNL_INTACT && tail_at < end) {
        if (length < end + MISE_TAIL_LENGTH && !is_last) {
            return false;
        }
        if (end < length && pnl_mise_find_tail(bytes, length, end) == end) {
            tail_at = end;
            read_frame(bytes, tail_at, message);
        }
    }
    if (message->damage != PNL_INTACT && scan->restarts_inside_damage) {
        restart_inside(bytes, tail_at, message);
    }
    return true;
}

static bool scan_frame(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                       struct pnl_message *message)
{
    size_t header_at = find_header(bytes, length, 0);
    if (header_at > 0) {
        bool is_over =
            header_at < length || length == PNL_MAX_MESSAGE || scan->ending != PNL_MORE_MAY_COME;
        return is_over && pnl_message_set_aside(message, PNL_NOISE, header_at);
    }
    if (scan->sender == PNL_PANEL && length >= BARE_LENGTH) {
        const struct pnl_command *command = pnl_codec_command(&pnl_mise_codec, PNL_PANEL, bytes[1]);
        if (command == ROW(CALIBRATED)) {
            return hand_over_bare(message, command);
        }
        if (!command && !(scan->link_settings->mode & MISE_MODE_FRAMED_VERSION)) {
            return hand_over_bare(message, ROW(VERSION));
        }
    }
    return scan_to_tail(scan, bytes, length, message);
}

static bool wrap_body(const struct pnl_link_settings *link_settings, const uint8_t *body,
                      size_t length, struct pnl_message *message)
{
    if (length > 1 + MISE_MOST_DATA) {
        return false;
    }
    bool is_bare =
        message->sender == PNL_PANEL && length == 1 &&
        (body[0] == ROW(CALIBRATED)->opcode || !(link_settings->mode & MISE_MODE_FRAMED_VERSION));
    message->bytes[0] = MISE_HEADER;
    pnl_copy(message->bytes + 1, body, length);
    pnl_store(message->bytes + 1 + length, MISE_TAIL_LENGTH, TAIL);
    message->body_offset = 1;
    message->body_length = length;
    message->length = 1 + length + (is_bare ? 0 : MISE_TAIL_LENGTH);
    return true;
}

const struct pnl_codec pnl_mise_codec = {
    .commands = pnl_mise_commands,
    .command_count = MISE_COMMAND_COUNT,
    .index = &(struct pnl_opcode_index){{{0}}},
    .prefix_names = (const char *const[]){"header"},
    .suffix_name = "tail",
    .outline = {.kind = PNL_TAILED,
                .longest = LONGEST_FRAME,
                .other = ROW(VERSION),
                .header = MISE_HEADER,
                .tail = TAIL,
                .bare = ROW(CALIBRATED),
                .other_has_tail_mode = MISE_MODE_FRAMED_VERSION,
                .tail_is_data_mode = MISE_MODE_TAIL_IS_DATA},
    .padding = {{0xCC, 0x33, 0xC3, 0x3C}, MISE_TAIL_LENGTH, 1},
    /* The manual says GB2312. GBK is the superset of it that Chinese Windows saves files in. */
    .charset = "GBK",
    .scan = scan_frame,
    .wrap = wrap_body,
    .answers = pnl_answers_by_table,
};
