#include "codecs/codec.h"

static bool has_opcode(const struct pnl_command *command, enum pnl_side sender, uint8_t opcode)
{
    return command->opcode == opcode && command->sender == sender &&
           command->opcode_kind == PNL_HAS_OPCODE;
}

/* Returns the index of the first row with this opcode, or the table's length if there is none. */
static size_t first_row(const struct pnl_codec *codec, enum pnl_side sender, uint8_t opcode)
{
    pnl_shared_place *place = &codec->index->places[sender][opcode];
    size_t row = *place;
    if (row > 0) {
        return row - 1;
    }
    while (row < codec->command_count && !has_opcode(&codec->commands[row], sender, opcode)) {
        row++;
    }
    *place = (uint16_t)(row + 1);
    return row;
}

const struct pnl_command *pnl_codec_command(const struct pnl_codec *codec, enum pnl_side sender,
                                            uint8_t opcode)
{
    size_t row = first_row(codec, sender, opcode);
    return row < codec->command_count ? &codec->commands[row] : NULL;
}

void pnl_codec_classify(const struct pnl_codec *codec, const uint8_t *body,
                        struct pnl_message *message)
{
    message->command = NULL;
    message->damage = PNL_BAD_SHAPE;
    if (message->body_length == 0) {
        return;
    }
    for (size_t i = first_row(codec, message->sender, body[0]); i < codec->command_count; i++) {
        const struct pnl_command *command = &codec->commands[i];
        if (has_opcode(command, message->sender, body[0]) &&
            pnl_command_fits(command, body, message->body_length, message->mode)) {
            message->command = command;
            message->damage = PNL_INTACT;
            return;
        }
    }
    message->command = pnl_codec_command(codec, message->sender, body[0]);
    message->damage = message->command ? PNL_BAD_SHAPE : PNL_UNKNOWN_COMMAND;
}

static void start(struct pnl_message *message, const struct pnl_link_settings *link_settings,
                  enum pnl_side sender)
{
    message->sender = sender;
    message->mode = link_settings->mode;
    message->is_continuation = false;
    message->owed = 0;
}

bool pnl_codec_encode(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const uint8_t *body, size_t length,
                      struct pnl_message *message)
{
    start(message, link_settings, sender);
    if (codec->wrap ? !codec->wrap(link_settings, body, length, message)
                    : length > PNL_MAX_MESSAGE) {
        return false;
    }
    if (!codec->wrap) {
        message->length = length;
        message->body_offset = 0;
        message->body_length = length;
        pnl_copy(message->bytes, body, length);
    }
    pnl_codec_classify(codec, body, message);
    return true;
}

bool pnl_codec_scan(const struct pnl_codec *codec, const struct pnl_scan *scan,
                    const uint8_t *bytes, size_t length, struct pnl_message *message)
{
    start(message, scan->link_settings, scan->sender);
    if (length == 0 ||
        !codec->scan(scan, bytes, length < PNL_MAX_MESSAGE ? length : PNL_MAX_MESSAGE, message)) {
        return false;
    }
    pnl_copy(message->bytes, bytes, message->length);
    return true;
}

bool pnl_codec_decode(const struct pnl_codec *codec, const struct pnl_link_settings *link_settings,
                      enum pnl_side sender, const uint8_t *bytes, size_t length,
                      struct pnl_message *message)
{
    struct pnl_scan scan = {
        .link_settings = link_settings, .sender = sender, .ending = PNL_END_OF_INPUT};
    return pnl_codec_scan(codec, &scan, bytes, length, message);
}

bool pnl_codec_is_unframed(const struct pnl_codec *codec)
{
    return codec->medium == PNL_STREAM && !codec->wrap;
}

bool pnl_codec_starts_intact(const struct pnl_codec *codec,
                             const struct pnl_link_settings *link_settings, enum pnl_side sender,
                             const uint8_t *bytes, size_t length)
{
    struct pnl_message message;
    return pnl_codec_decode(codec, link_settings, sender, bytes, length, &message) &&
           message.damage == PNL_INTACT;
}

void pnl_codec_follow(const struct pnl_codec *codec, const struct pnl_message *message,
                      struct pnl_link_settings *link_settings)
{
    if (codec->follow && message->sender == PNL_HOST && message->damage == PNL_INTACT &&
        !message->is_continuation) {
        codec->follow(message, link_settings);
    }
}

bool pnl_answers_by_table(const struct pnl_message *request, const struct pnl_message *reply)
{
    return request->damage == PNL_INTACT && request->owed == 0 && reply->damage == PNL_INTACT &&
           pnl_command_answers(request->command, reply->command);
}
