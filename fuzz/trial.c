#include "fuzz/trial.h"

#include "conformance/notation/pattern.h"

#include <string.h>

enum { MOVE_HEAD = offsetof(struct pnl_move, bytes) };

size_t pnl_trial_count(const struct pnl_trial *trial)
{
    return PNL_BUFFER_COUNT(&trial->moves, struct pnl_move);
}

struct pnl_move *pnl_trial_move(const struct pnl_trial *trial, size_t index)
{
    return (struct pnl_move *)trial->moves.data + index;
}

size_t pnl_trial_sends(const struct pnl_trial *trial)
{
    size_t sends = 0;
    for (size_t i = 0; i < pnl_trial_count(trial); i++) {
        sends += pnl_trial_move(trial, i)->kind <= PNL_MOVE_BYTES;
    }
    return sends;
}

void pnl_trial_add(struct pnl_trial *trial, const struct pnl_move *move)
{
    pnl_buffer_add(&trial->moves, move, sizeof *move);
}

void pnl_trial_insert(struct pnl_trial *trial, size_t index, const struct pnl_move *move)
{
    struct pnl_move copy = *move;
    size_t after = pnl_trial_count(trial) - index;
    if (pnl_buffer_add(&trial->moves, &copy, sizeof copy)) {
        memmove(pnl_trial_move(trial, index + 1), pnl_trial_move(trial, index),
                after * sizeof copy);
        *pnl_trial_move(trial, index) = copy;
    }
}

void pnl_trial_remove(struct pnl_trial *trial, size_t index, size_t count)
{
    if (count > 0) {
        memmove(pnl_trial_move(trial, index), pnl_trial_move(trial, index + count),
                (pnl_trial_count(trial) - index - count) * sizeof(struct pnl_move));
        trial->moves.length -= count * sizeof(struct pnl_move);
    }
}

void pnl_trial_append(struct pnl_trial *trial, const struct pnl_trial *more)
{
    pnl_buffer_add(&trial->moves, more->moves.data, more->moves.length);
}

void pnl_trial_clear(struct pnl_trial *trial)
{
    pnl_buffer_clear(&trial->moves);
}

void pnl_trial_free(struct pnl_trial *trial)
{
    pnl_buffer_free(&trial->moves);
}

static bool fits_its_row(const struct pnl_move *move, const struct pnl_codec *codec)
{
    if (move->detail >= codec->command_count) {
        return false;
    }
    const struct pnl_command *command = &codec->commands[move->detail];
    return command->sender == PNL_HOST &&
           (command->opcode_kind == PNL_NO_OPCODE ||
            (command->opcode_kind == PNL_HAS_OPCODE && move->bytes[0] == command->opcode)) &&
           pnl_command_fits(command, move->bytes, move->length, PNL_MOVE_MODE);
}

void pnl_trial_unpack(struct pnl_trial *trial, const struct pnl_codec *codec, const uint8_t *bytes,
                      size_t length)
{
    pnl_trial_clear(trial);
    struct pnl_move *moves =
        (struct pnl_move *)pnl_buffer_room(&trial->moves, PNL_MAX_MOVES * sizeof *moves);
    size_t count = 0;
    for (size_t at = 0; moves && at + MOVE_HEAD <= length && count < PNL_MAX_MOVES; count++) {
        struct pnl_move *move = &moves[count];
        *move = (struct pnl_move){bytes[at] % PNL_MOVE_KINDS, bytes[at + 1], bytes[at + 2],
                                  .length = bytes[at + 3]};
        at += MOVE_HEAD;
        move->length = (uint8_t)(move->length < length - at ? move->length : length - at);
        memcpy(move->bytes, bytes + at, move->length);
        at += move->length;
        if (move->kind == PNL_MOVE_COMMAND && !fits_its_row(move, codec)) {
            move->kind = PNL_MOVE_BYTES;
        }
    }
    trial->moves.length = count * sizeof *moves;
}

size_t pnl_trial_pack(const struct pnl_trial *trial, uint8_t *bytes, size_t capacity)
{
    size_t length = 0;
    for (size_t i = 0; i < pnl_trial_count(trial); i++) {
        const struct pnl_move *move = pnl_trial_move(trial, i);
        size_t size = (size_t)MOVE_HEAD + move->length;
        if (length + size > capacity) {
            break;
        }
        memcpy(bytes + length, move, size);
        length += size;
    }
    return length;
}

bool pnl_move_of_bytes(struct pnl_move *move, const uint8_t *bytes, size_t length)
{
    if (length == 0 || length > PNL_MAX_MOVE) {
        return false;
    }
    *move = (struct pnl_move){PNL_MOVE_BYTES, .length = (uint8_t)length};
    memcpy(move->bytes, bytes, length);
    return true;
}

static void add_message(struct pnl_trial *trial, const struct pnl_template *template,
                        const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_wire wire = settings->protocol->wire(settings);
    struct pnl_pattern pattern;
    struct pnl_message message;
    struct pnl_move move;
    struct pnl_error ignored;

    wire.mode = PNL_MOVE_MODE;
    if (!pnl_pattern_make(&pattern, template, codec, &wire, PNL_HOST, NULL, &ignored) ||
        !pnl_move_of_bytes(&move, pattern.bytes, pattern.length) ||
        !pnl_codec_decode(codec, &wire, PNL_HOST, pattern.bytes, pattern.length, &message)) {
        return;
    }

    if (message.damage == PNL_INTACT && message.length == pattern.length && message.owed == 0) {
        move.kind = PNL_MOVE_COMMAND;
        move.detail = (uint8_t)(message.command - codec->commands);
        move.length = (uint8_t)message.body_length;
        memcpy(move.bytes, pnl_message_body(&message), move.length);
    }
    if (move.kind == PNL_MOVE_BYTES || fits_its_row(&move, codec)) {
        pnl_trial_add(trial, &move);
    }
}

void pnl_trial_from_case(struct pnl_trial *trial, const struct pnl_case *test,
                         const struct pnl_settings *settings)
{
    for (size_t i = 0; i < test->step_count && pnl_trial_count(trial) < PNL_MAX_MOVES; i++) {
        const struct pnl_step *step = &test->steps[i];
        if (step->kind == PNL_STEP_WAIT) {
            int64_t steps = (step->time_us + PNL_WAIT_STEP_US - 1) / PNL_WAIT_STEP_US;
            pnl_trial_add(trial, &(struct pnl_move){PNL_MOVE_WAIT, .detail = (uint8_t)pnl_earlier(
                                                                       steps, UINT8_MAX)});
        }
        for (const struct pnl_template *part = step->kind == PNL_STEP_SEND ? step->message : NULL;
             part; part = part->next) {
            add_message(trial, part, settings);
        }
    }
}

/* False if a value is too large for its field in this mode. */
static bool lay_out(const struct pnl_move *move, const struct pnl_command *command, uint8_t mode,
                    uint8_t *body, size_t *length)
{
    size_t from = pnl_command_field_offset(command, 0, mode);
    body[0] = move->bytes[0];
    *length = from;
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        struct pnl_form held = pnl_field_form(field, PNL_MOVE_MODE);
        struct pnl_form sent = pnl_field_form(field, mode);
        for (size_t end = pnl_field_has_items(field) ? move->length : from + held.width; from < end;
             from += held.width, *length += sent.width) {
            uint32_t value = pnl_load_as(move->bytes + from, held);
            if (value > pnl_width_mask(sent.width)) {
                return false;
            }
            pnl_store_as(body + *length, sent, value);
        }
    }
    return true;
}

bool pnl_move_render(const struct pnl_move *move, const struct pnl_codec *codec,
                     const struct pnl_wire *wire, struct pnl_message *message)
{
    if (move->kind == PNL_MOVE_BYTES) {
        *message = (struct pnl_message){PNL_HOST, PNL_NOISE, .length = move->length};
        memcpy(message->bytes, move->bytes, move->length);
        return move->length > 0;
    }
    uint8_t body[PNL_MAX_MOVE];
    size_t length = 0;
    return move->kind == PNL_MOVE_COMMAND &&
           lay_out(move, &codec->commands[move->detail], wire->mode, body, &length) &&
           pnl_codec_encode(codec, wire, PNL_HOST, body, length, message);
}

struct pnl_message pnl_move_message(const struct pnl_move *move, const struct pnl_codec *codec)
{
    struct pnl_message message = {.command = &codec->commands[move->detail],
                                  .mode = PNL_MOVE_MODE,
                                  .length = 1U + move->length,
                                  .body_offset = 1,
                                  .body_length = move->length};
    memcpy(message.bytes + 1, move->bytes, move->length);
    return message;
}

bool pnl_move_is_documented(const struct pnl_move *move, const struct pnl_codec *codec)
{
    if (move->kind != PNL_MOVE_COMMAND) {
        return true;
    }
    struct pnl_message message = pnl_move_message(move, codec);
    return pnl_message_standing(&message) == PNL_DOCUMENTED;
}

const struct pnl_field *pnl_bulk_count(const struct pnl_message *request)
{
    const struct pnl_command *row = request->command;
    bool reads_list = request->damage == PNL_INTACT && row->reply && pnl_command_tail(row->reply);
    size_t fields = reads_list ? pnl_command_field_count(row) : 0;
    return fields > 0 && row->fields[fields - 1].width == sizeof(uint32_t)
               ? &row->fields[fields - 1]
               : NULL;
}
