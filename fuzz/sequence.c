#include "fuzz/sequence.h"

#include "conformance/notation/object.h"
#include "conformance/notation/pattern.h"

#include <string.h>

enum { STEP_HEAD = offsetof(struct pnl_fuzz_step, bytes) };

/*
 * Stored corpora give a step's kind modulo this number, so it must not change. A later kind is
 * packed as a PNL_FUZZ_CUSTOM step whose bytes are the mark, the kind, and then its own.
 */
enum { PACKED_KINDS = 6 };
static const uint8_t mark[] = {'c', 't', 'r', 'l'};
enum { MARKED_HEAD = sizeof mark + 1 };
_Static_assert(PNL_FUZZ_CUSTOM + 1 == PACKED_KINDS, "new kinds go after PNL_FUZZ_CUSTOM");

size_t pnl_sequence_count(const struct pnl_sequence *sequence)
{
    return PNL_BUFFER_COUNT(&sequence->steps, struct pnl_fuzz_step);
}

struct pnl_fuzz_step *pnl_sequence_step(const struct pnl_sequence *sequence, size_t index)
{
    return (struct pnl_fuzz_step *)sequence->steps.data + index;
}

size_t pnl_sequence_sends(const struct pnl_sequence *sequence)
{
    size_t sends = 0;
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        sends += pnl_sequence_step(sequence, i)->kind <= PNL_FUZZ_BYTES;
    }
    return sends;
}

bool pnl_sequence_has(const struct pnl_sequence *sequence, enum pnl_fuzz_step_kind kind)
{
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        if (pnl_sequence_step(sequence, i)->kind == kind) {
            return true;
        }
    }
    return false;
}

bool pnl_sequence_uses_control(const struct pnl_sequence *sequence)
{
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        if (pnl_sequence_step(sequence, i)->kind > PNL_FUZZ_CUSTOM) {
            return true;
        }
    }
    return false;
}

bool pnl_sequence_is_tied(const struct pnl_sequence *sequence, size_t index)
{
    return index > 0 && index < pnl_sequence_count(sequence) &&
           pnl_sequence_step(sequence, index - 1)->kind == PNL_FUZZ_AWAIT;
}

void pnl_sequence_trim(struct pnl_sequence *sequence, size_t most)
{
    if (pnl_sequence_count(sequence) > most) {
        pnl_sequence_remove(sequence, most, pnl_sequence_count(sequence) - most);
    }
}

void pnl_sequence_add(struct pnl_sequence *sequence, const struct pnl_fuzz_step *step)
{
    pnl_buffer_add(&sequence->steps, step, sizeof *step);
}

void pnl_sequence_insert(struct pnl_sequence *sequence, size_t index,
                         const struct pnl_fuzz_step *step)
{
    struct pnl_fuzz_step copy = *step;
    size_t after = pnl_sequence_count(sequence) - index;
    if (pnl_buffer_add(&sequence->steps, &copy, sizeof copy)) {
        memmove(pnl_sequence_step(sequence, index + 1), pnl_sequence_step(sequence, index),
                after * sizeof copy);
        *pnl_sequence_step(sequence, index) = copy;
    }
}

void pnl_sequence_remove(struct pnl_sequence *sequence, size_t index, size_t count)
{
    if (count > 0) {
        memmove(pnl_sequence_step(sequence, index), pnl_sequence_step(sequence, index + count),
                (pnl_sequence_count(sequence) - index - count) * sizeof(struct pnl_fuzz_step));
        sequence->steps.length -= count * sizeof(struct pnl_fuzz_step);
    }
}

void pnl_sequence_append(struct pnl_sequence *sequence, const struct pnl_sequence *more)
{
    pnl_buffer_add(&sequence->steps, more->steps.data, more->steps.length);
}

void pnl_sequence_clear(struct pnl_sequence *sequence)
{
    pnl_buffer_clear(&sequence->steps);
}

void pnl_sequence_free(struct pnl_sequence *sequence)
{
    pnl_buffer_free(&sequence->steps);
}

static bool fits_its_row(const struct pnl_fuzz_step *step, const struct pnl_codec *codec)
{
    if (step->detail >= codec->command_count) {
        return false;
    }
    const struct pnl_command *command = &codec->commands[step->detail];
    return command->sender == PNL_HOST &&
           (command->opcode_kind == PNL_NO_OPCODE ||
            (command->opcode_kind == PNL_HAS_OPCODE && step->bytes[0] == command->opcode)) &&
           pnl_command_fits(command, step->bytes, step->length, PNL_FUZZ_MODE);
}

static bool unmark(struct pnl_fuzz_step *step)
{
    uint8_t kind = step->bytes[sizeof mark];
    if (step->kind != PNL_FUZZ_CUSTOM || step->length < MARKED_HEAD ||
        memcmp(step->bytes, mark, sizeof mark) != 0 || kind < PACKED_KINDS ||
        kind >= PNL_FUZZ_KINDS) {
        return false;
    }
    step->kind = kind;
    step->length -= MARKED_HEAD;
    memmove(step->bytes, step->bytes + MARKED_HEAD, step->length);
    memset(step->bytes + step->length, 0, MARKED_HEAD);
    return true;
}

static void unpack(struct pnl_sequence *sequence, const struct pnl_codec *codec,
                   const uint8_t *bytes, size_t length, bool reads_marks)
{
    size_t most = PNL_MAX_SEQUENCE_STEPS;
    pnl_sequence_clear(sequence);
    struct pnl_fuzz_step *steps = (struct pnl_fuzz_step *)pnl_buffer_room(
        &sequence->steps, (reads_marks ? PNL_MAX_SCREEN_STEPS : most) * sizeof *steps);
    size_t count = 0;
    for (size_t at = 0; steps && at + STEP_HEAD <= length && count < most; count++) {
        struct pnl_fuzz_step *step = &steps[count];
        *step = (struct pnl_fuzz_step){bytes[at] % PACKED_KINDS, bytes[at + 1], bytes[at + 2],
                                       .length = bytes[at + 3]};
        at += STEP_HEAD;
        step->length = (uint8_t)(step->length < length - at ? step->length : length - at);
        memcpy(step->bytes, bytes + at, step->length);
        at += step->length;
        if (step->kind == PNL_FUZZ_COMMAND && !fits_its_row(step, codec)) {
            step->kind = PNL_FUZZ_BYTES;
        }
        most = reads_marks && unmark(step) ? PNL_MAX_SCREEN_STEPS : most;
    }
    sequence->steps.length = count * sizeof *steps;
}

void pnl_sequence_unpack(struct pnl_sequence *sequence, const struct pnl_codec *codec,
                         const uint8_t *bytes, size_t length)
{
    unpack(sequence, codec, bytes, length, false);
}

void pnl_sequence_unpack_all(struct pnl_sequence *sequence, const struct pnl_codec *codec,
                             const uint8_t *bytes, size_t length)
{
    unpack(sequence, codec, bytes, length, true);
}

static struct pnl_fuzz_step marked(const struct pnl_fuzz_step *step)
{
    struct pnl_fuzz_step custom = {PNL_FUZZ_CUSTOM, step->detail,
                                   .length = (uint8_t)(MARKED_HEAD + step->length)};
    memcpy(custom.bytes, mark, sizeof mark);
    custom.bytes[sizeof mark] = step->kind;
    memcpy(custom.bytes + MARKED_HEAD, step->bytes, step->length);
    return custom;
}

size_t pnl_sequence_pack(const struct pnl_sequence *sequence, uint8_t *bytes, size_t capacity)
{
    size_t length = 0;
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(sequence, i);
        struct pnl_fuzz_step custom;
        if (step->kind >= PACKED_KINDS) {
            custom = marked(step);
            step = &custom;
        }
        size_t size = (size_t)STEP_HEAD + step->length;
        if (length + size > capacity) {
            break;
        }
        memcpy(bytes + length, step, size);
        length += size;
    }
    return length;
}

bool pnl_fuzz_step_of_bytes(struct pnl_fuzz_step *step, const uint8_t *bytes, size_t length)
{
    if (length == 0 || length > PNL_MAX_STEP_BYTES) {
        return false;
    }
    *step = (struct pnl_fuzz_step){PNL_FUZZ_BYTES, .length = (uint8_t)length};
    memcpy(step->bytes, bytes, length);
    return true;
}

static void add_message(struct pnl_sequence *sequence, const struct pnl_template *template,
                        const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_link_settings link_settings = settings->protocol->link_settings(settings);
    struct pnl_pattern pattern;
    struct pnl_message message;
    struct pnl_fuzz_step step;
    struct pnl_error ignored;

    link_settings.mode = PNL_FUZZ_MODE;
    if (!pnl_pattern_make(&pattern, template, codec, &link_settings, PNL_HOST, NULL, &ignored) ||
        !pnl_fuzz_step_of_bytes(&step, pattern.bytes, pattern.length) ||
        !pnl_codec_decode(codec, &link_settings, PNL_HOST, pattern.bytes, pattern.length,
                          &message)) {
        return;
    }

    if (message.damage == PNL_INTACT && message.length == pattern.length && message.owed == 0) {
        step.kind = PNL_FUZZ_COMMAND;
        step.detail = (uint8_t)(message.command - codec->commands);
        step.length = (uint8_t)message.body_length;
        memcpy(step.bytes, pnl_message_body(&message), step.length);
    }
    if (step.kind == PNL_FUZZ_BYTES || fits_its_row(&step, codec)) {
        pnl_sequence_add(sequence, &step);
    }
}

void pnl_sequence_from_case(struct pnl_sequence *sequence, const struct pnl_case *test,
                            const struct pnl_settings *settings)
{
    for (size_t i = 0;
         i < test->step_count && pnl_sequence_count(sequence) < PNL_MAX_SEQUENCE_STEPS; i++) {
        const struct pnl_step *step = &test->steps[i];
        if (step->kind == PNL_STEP_WAIT) {
            int64_t steps = (step->time_us + PNL_WAIT_STEP_US - 1) / PNL_WAIT_STEP_US;
            pnl_sequence_add(sequence,
                             &(struct pnl_fuzz_step){
                                 PNL_FUZZ_WAIT, .detail = (uint8_t)pnl_earlier(steps, UINT8_MAX)});
        }
        for (const struct pnl_template *part = step->kind == PNL_STEP_SEND ? step->message : NULL;
             part; part = part->next) {
            add_message(sequence, part, settings);
        }
    }
}

/* False if a value is too large for its field in this mode. */
static bool lay_out(const struct pnl_fuzz_step *step, const struct pnl_command *command,
                    uint8_t mode, uint8_t *body, size_t *length)
{
    size_t from = pnl_command_field_offset(command, 0, mode);
    body[0] = step->bytes[0];
    *length = from;
    for (size_t i = 0; i < pnl_command_field_count(command); i++) {
        const struct pnl_field *field = &command->fields[i];
        struct pnl_form held = pnl_field_form(field, PNL_FUZZ_MODE);
        struct pnl_form sent = pnl_field_form(field, mode);
        for (size_t end = pnl_field_has_items(field) ? step->length : from + held.width; from < end;
             from += held.width, *length += sent.width) {
            uint32_t value = pnl_load_as(step->bytes + from, held);
            if (value > pnl_width_mask(sent.width)) {
                return false;
            }
            pnl_store_as(body + *length, sent, value);
        }
    }
    return true;
}

bool pnl_fuzz_step_render(const struct pnl_fuzz_step *step, const struct pnl_codec *codec,
                          const struct pnl_link_settings *link_settings,
                          struct pnl_message *message)
{
    if (step->kind == PNL_FUZZ_BYTES) {
        *message = (struct pnl_message){PNL_HOST, PNL_NOISE, .length = step->length};
        memcpy(message->bytes, step->bytes, step->length);
        return step->length > 0;
    }
    uint8_t body[PNL_MAX_STEP_BYTES];
    size_t length = 0;
    return step->kind == PNL_FUZZ_COMMAND &&
           lay_out(step, &codec->commands[step->detail], link_settings->mode, body, &length) &&
           pnl_codec_encode(codec, link_settings, PNL_HOST, body, length, message);
}

struct pnl_message pnl_fuzz_step_message(const struct pnl_fuzz_step *step,
                                         const struct pnl_codec *codec)
{
    struct pnl_message message = {.command = &codec->commands[step->detail],
                                  .mode = PNL_FUZZ_MODE,
                                  .length = 1U + step->length,
                                  .body_offset = 1,
                                  .body_length = step->length};
    memcpy(message.bytes + 1, step->bytes, step->length);
    return message;
}

bool pnl_fuzz_step_is_documented(const struct pnl_fuzz_step *step, const struct pnl_codec *codec)
{
    if (step->kind != PNL_FUZZ_COMMAND) {
        return true;
    }
    struct pnl_message message = pnl_fuzz_step_message(step, codec);
    return pnl_message_evidence_limit(&message) == PNL_DOCUMENTED;
}

size_t pnl_first_hazard(const struct pnl_sequence *sequence, const struct pnl_settings *settings)
{
    const struct pnl_protocol *protocol = settings->protocol;
    struct pnl_link_settings link_settings = protocol->link_settings(settings);
    struct pnl_guard guard = {0};
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        struct pnl_message message;
        if (pnl_fuzz_step_render(pnl_sequence_step(sequence, i), protocol->codec, &link_settings,
                                 &message) &&
            protocol->hazard(&guard, &link_settings, PNL_UNATTENDED, message.bytes, message.length)
                .text) {
            return i;
        }
    }
    return SIZE_MAX;
}

struct pnl_fuzz_step pnl_fuzz_touch_step(enum pnl_fuzz_step_kind kind, struct pnl_point point)
{
    struct pnl_fuzz_step step = {(uint8_t)kind, .length = 4};
    pnl_store(step.bytes, 2, (uint16_t)point.x);
    pnl_store(step.bytes + 2, 2, (uint16_t)point.y);
    return step;
}

struct pnl_point pnl_fuzz_step_point(const struct pnl_fuzz_step *step)
{
    return (struct pnl_point){(int)pnl_load(step->bytes, 2), (int)pnl_load(step->bytes + 2, 2)};
}

struct pnl_fuzz_step pnl_fuzz_object_step(const struct pnl_object *object,
                                          const struct pnl_protocol *protocol)
{
    struct pnl_fuzz_step step = {PNL_FUZZ_OBJECT,
                                 (uint8_t)(object->kind - protocol->objects->table->records),
                                 .length = sizeof object->bytes};
    memcpy(step.bytes, object->bytes, sizeof object->bytes);
    return step;
}

/* Only the fields are copied, because a vector could not show any other byte. */
bool pnl_fuzz_step_object(const struct pnl_fuzz_step *step, const struct pnl_protocol *protocol,
                          struct pnl_object *object)
{
    const struct pnl_record_table *table = protocol->objects ? protocol->objects->table : NULL;
    struct pnl_object held;
    struct pnl_error ignored;
    if (!table || step->detail >= table->count) {
        return false;
    }
    pnl_object_init(object, &table->records[step->detail]);
    held = *object;
    memcpy(held.bytes, step->bytes, sizeof held.bytes);
    for (const struct pnl_record_field *field = held.kind->fields; field->width > 0; field++) {
        for (size_t i = 0; i < field->count; i++) {
            pnl_object_store(object, field, i, pnl_object_load(&held, field, i));
        }
    }
    return pnl_check_object(table, object, &ignored);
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
