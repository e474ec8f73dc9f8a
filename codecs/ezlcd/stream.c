/* An ezLCD stream has no framing. The length of a request follows from its opcode, the mode and its
 * count fields. The length of a reply also depends on the request that it answers. */
#include "codecs/ezlcd/ezlcd.h"

#define ROW(name) (&pnl_ez_commands[EZ_##name])

/* Each piece leaves one byte in the decoder, so that if the input ends there, the command can still
 * be reported as cut short. */
enum { LONGEST_PIECE = PNL_MAX_MESSAGE - 1 };

static bool is_between(uint8_t byte, const struct pnl_command *event)
{
    return byte >= event->fields[0].least && byte <= event->fields[0].most;
}

static const struct pnl_command *awaited_reply(const struct pnl_scan *scan, uint8_t lead)
{
    if (!scan->awaited || scan->awaited->damage != PNL_INTACT) {
        return NULL;
    }
    const struct pnl_command *request = scan->awaited->command;
    const struct pnl_command *reply = request->reply;
    /* A version is ASCII, so a high byte before it is an event. A serial number can be anything. */
    if (reply == ROW(SERIAL) || (reply == ROW(VERSION) && is_between(lead, reply))) {
        return reply;
    }
    if (reply && reply->opcode_kind == PNL_HAS_OPCODE && reply->opcode == lead) {
        return reply;
    }
    for (size_t i = 0; i < PNL_MAX_REFUSALS && request->refusals[i]; i++) {
        if (request->refusals[i]->opcode == lead) {
            return request->refusals[i];
        }
    }
    return NULL;
}

/* Returns the message that `lead` starts when no request is waiting for it. Returns NULL if the
 * message could have several lengths. */
static const struct pnl_command *unasked(uint8_t lead, uint8_t mode)
{
    const struct pnl_command *row = pnl_codec_command(&pnl_ez_codec, PNL_PANEL, lead);
    if (is_between(lead, ROW(BUTTON_DOWN))) {
        return ROW(BUTTON_DOWN);
    }
    if (is_between(lead, ROW(BUTTON_UP)) && (mode & EZ_MODE_EZBUTTON || !row)) {
        return ROW(BUTTON_UP);
    }
    if (row == ROW(PIN_OK)) {
        return ROW(CALIBRATED);
    }
    bool is_ambiguous =
        row == ROW(OK) || row == ROW(CARD_PRESENT) || row == ROW(DATA) || row == ROW(RTC);
    return is_ambiguous ? NULL : row;
}

static const struct pnl_command *command_at(const struct pnl_scan *scan, uint8_t lead)
{
    if (scan->open.command) {
        return scan->open.command;
    }
    if (scan->sender == PNL_HOST) {
        return pnl_codec_command(&pnl_ez_codec, PNL_HOST, lead);
    }
    const struct pnl_command *reply = awaited_reply(scan, lead);
    return reply ? reply : unasked(lead, scan->link_settings->mode);
}

/* Returns how many bytes follow a complete head, or PNL_UNTIL_ZERO. */
static uint64_t tail_length(const struct pnl_scan *scan, const struct pnl_command *command,
                            const uint8_t *bytes)
{
    const struct pnl_field *tail = pnl_command_tail(command);
    if (scan->open.command) {
        return scan->open.owed;
    }
    if (!tail || tail->kind == PNL_FIELD_STRING) {
        return tail ? PNL_UNTIL_ZERO : 0;
    }
    if (command == ROW(DATA)) {
        size_t count = pnl_command_field_count(scan->awaited->command) - 1;
        return pnl_message_value(scan->awaited, count, 0);
    }
    return tail->most_items > 0
               ? tail->most_items
               : pnl_command_announced(command, bytes, scan->link_settings->mode) * tail->width;
}

static bool hand_over(struct pnl_message *message, enum pnl_damage damage, size_t length)
{
    message->damage = damage;
    message->length = length;
    message->body_offset = 0;
    message->body_length = length;
    return true;
}

static bool hand_over_whole(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                            struct pnl_message *message)
{
    bool fits = message->is_continuation ||
                pnl_command_fits(message->command, bytes, length, scan->link_settings->mode);
    return hand_over(message, fits ? PNL_INTACT : PNL_BAD_SHAPE, length);
}

static bool scan_stream(const struct pnl_scan *scan, const uint8_t *bytes, size_t length,
                        struct pnl_message *message)
{
    const struct pnl_command *command = command_at(scan, bytes[0]);
    message->command = command;
    message->is_continuation = scan->open.command != NULL;
    if (!command) {
        return hand_over(message, PNL_UNKNOWN_COMMAND, 1);
    }
    /* 7E and 7F are commands only if their key byte follows. Otherwise the next bytes are not their
     * arguments. */
    const struct pnl_field *key = &command->fields[0];
    if (key->kind == PNL_FIELD_FIXED && !message->is_continuation && length > 1 &&
        bytes[1] != key->least) {
        return hand_over(message, PNL_BAD_SHAPE, 1);
    }
    size_t head =
        message->is_continuation ? 0 : pnl_command_head_length(command, scan->link_settings->mode);
    uint64_t tail = length < head ? 0 : tail_length(scan, command, bytes);
    for (size_t end = head; tail == PNL_UNTIL_ZERO && end < length; end++) {
        tail = bytes[end] == 0 ? end + 1 - head : tail;
    }
    if (length >= head && tail <= length - head) {
        return hand_over_whole(scan, bytes, head + (size_t)tail, message);
    }
    if (length == PNL_MAX_MESSAGE) {
        size_t width = pnl_command_tail(command)->width;
        size_t taken = (LONGEST_PIECE - head) / width * width;
        message->owed = tail == PNL_UNTIL_ZERO ? tail : tail - taken;
        return hand_over(message, PNL_INTACT, head + taken);
    }
    return scan->ending == PNL_END_OF_INPUT && hand_over(message, PNL_CUT_SHORT, length);
}

static void follow(const struct pnl_message *request, struct pnl_link_settings *link_settings)
{
    if (request->command == ROW(SET_MODE_EXTENDED)) {
        link_settings->mode |= PNL_MODE_WIDE;
    } else if (request->command == ROW(RESET)) {
        link_settings->mode = link_settings->start_mode;
    } else if (request->command == ROW(TOUCH_PROTOCOL)) {
        link_settings->mode &= (uint8_t)~EZ_MODE_EZBUTTON;
        if (pnl_message_value(request, 0, 0) == EZ_TOUCH_EZBUTTON) {
            link_settings->mode |= EZ_MODE_EZBUTTON;
        }
    }
}

const struct pnl_codec pnl_ez_codec = {
    .commands = pnl_ez_commands,
    .command_count = EZ_COMMAND_COUNT,
    .index = &(struct pnl_opcode_index){{{0}}},
    /* Zeros end a string, and make a count that is still to come small. */
    .padding = {{0x00}, 1, PNL_MAX_MESSAGE},
    .scan = scan_stream,
    .answers = pnl_answers_by_table,
    .follow = follow,

};
