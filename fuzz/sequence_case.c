#include "fuzz/sequence_case.h"

#include "conformance/notation/object.h"
#include "conformance/notation/print.h"

static const struct pnl_claim as_oracle = {.kind = PNL_CLAIM_AS_ORACLE};

static const struct {
    enum pnl_step_kind kind;
    const char *keyword;
} control_steps[PNL_FUZZ_KINDS] = {
    [PNL_FUZZ_TOUCH] = {PNL_STEP_TOUCH, "touch"},
    [PNL_FUZZ_PRESS] = {PNL_STEP_PRESS, "press"},
    [PNL_FUZZ_RELEASE] = {PNL_STEP_RELEASE, "release"},
    [PNL_FUZZ_KEY] = {PNL_STEP_KEY, "key"},
    [PNL_FUZZ_POWER] = {PNL_STEP_POWER, "power"},
    [PNL_FUZZ_PIXELS] = {PNL_STEP_SCREEN, "screen"},
    [PNL_FUZZ_STATE] = {PNL_STEP_KNOWN_STATE, "state"},
    [PNL_FUZZ_OBJECT] = {PNL_STEP_OBJECT, "object "},
};

static struct pnl_cell cell_of(const uint8_t *bytes, uint8_t width, uint8_t flags)
{
    return (struct pnl_cell){width, flags, .mask = pnl_width_mask(width),
                             .value = pnl_load_as(bytes, pnl_form_of(width, flags, PNL_FUZZ_MODE))};
}

static struct pnl_template *template_of(const struct pnl_fuzz_step *step,
                                        const struct pnl_codec *codec, struct pnl_arena *arena)
{
    struct pnl_cell cells[PNL_MAX_STEP_BYTES];
    struct pnl_template template = {.is_open_ended = step->kind == PNL_FUZZ_AWAIT,
                                    .slave_id = PNL_USUAL_ID};
    size_t plain = step->length;
    if (step->kind == PNL_FUZZ_COMMAND) {
        template.command = &codec->commands[step->detail];
        template.is_body = true;
        plain = pnl_command_field_offset(template.command, 0, PNL_FUZZ_MODE);
    }
    for (size_t at = 0, index = 0; at < step->length; at += cells[template.count++].width) {
        const struct pnl_field *field = at < plain ? NULL : &template.command->fields[index];
        cells[template.count] =
            cell_of(step->bytes + at, field ? field->width : 1, field ? field->flags : 0);
        index += field && !pnl_field_has_items(field);
    }
    template.cells = pnl_arena_copy(arena, cells, template.count * sizeof *cells);
    return pnl_arena_copy(arena, &template, sizeof template);
}

static bool is_split(const struct pnl_fuzz_step *step, const struct pnl_codec *codec)
{
    return step->kind <= PNL_FUZZ_BYTES && step->piece_length > 0 && codec->medium == PNL_STREAM;
}

/* Whether the step does anything in a case. Only a panel that sends requests can be awaited. */
static bool has_meaning(const struct pnl_fuzz_step *step, const struct pnl_codec *codec)
{
    switch (step->kind) {
    case PNL_FUZZ_AWAIT:
        return codec->asker == PNL_PANEL && step->length > 0;
    case PNL_FUZZ_BYTES:
        return step->length > 0;
    default:
        return step->kind != PNL_FUZZ_CUSTOM;
    }
}

static bool is_ignored(const struct pnl_fuzz_step *step)
{
    return step->kind == PNL_FUZZ_AWAIT && step->detail != 0;
}

static bool has_point(const struct pnl_fuzz_step *step)
{
    return step->kind == PNL_FUZZ_TOUCH || step->kind == PNL_FUZZ_PRESS;
}

static void make_control_step(struct pnl_step *made, const struct pnl_fuzz_step *step,
                              const struct pnl_protocol *protocol, struct pnl_arena *arena)
{
    struct pnl_object object;
    made->kind = control_steps[step->kind].kind;
    made->key = step->kind == PNL_FUZZ_KEY ? step->detail : 0;
    made->point = has_point(step) ? pnl_fuzz_step_point(step) : made->point;
    made->claim = step->kind == PNL_FUZZ_PIXELS ? &as_oracle : NULL;
    if (step->kind == PNL_FUZZ_OBJECT && pnl_fuzz_step_object(step, protocol, &object)) {
        made->object = pnl_arena_copy(arena, &object, sizeof object);
    }
}

struct pnl_case pnl_sequence_case(const struct pnl_sequence *sequence,
                                  const struct pnl_protocol *protocol, struct pnl_arena *arena)
{
    const struct pnl_codec *codec = protocol->codec;
    struct pnl_buffer steps = {0};
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(sequence, i);
        struct pnl_step made = {step->kind == PNL_FUZZ_AWAIT ? PNL_STEP_EXPECT : PNL_STEP_SEND,
                                .line = (unsigned)i + 1,
                                .piece_length = is_split(step, codec) ? step->piece_length : 0};
        if (!has_meaning(step, codec)) {
            continue;
        }
        if (step->kind == PNL_FUZZ_WAIT) {
            made.kind = PNL_STEP_WAIT;
            made.time_us = step->detail * PNL_WAIT_STEP_US;
        } else if (step->kind == PNL_FUZZ_SCREEN) {
            made.kind = codec->asker == PNL_PANEL ? PNL_STEP_ROUND : PNL_STEP_SCREEN;
            made.claim = &as_oracle;
        } else if (control_steps[step->kind].keyword) {
            make_control_step(&made, step, protocol, arena);
        } else {
            made.message = template_of(step, codec, arena);
        }
        pnl_buffer_add(&steps, &made, sizeof made);
        if (is_ignored(step)) {
            made = (struct pnl_step){PNL_STEP_IGNORE, .line = made.line};
            pnl_buffer_add(&steps, &made, sizeof made);
        }
    }
    struct pnl_case test = {protocol,
                            "fuzz",
                            "",
                            .section = "",
                            .says = "",
                            .is_judged = true,
                            .step_count = PNL_BUFFER_COUNT(&steps, struct pnl_step)};
    test.steps = pnl_arena_take(arena, &steps);
    test.step_count = arena->failed ? 0 : test.step_count;
    return test;
}

static void print_command(struct pnl_buffer *out, const struct pnl_fuzz_step *step,
                          const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_message message = pnl_fuzz_step_message(step, codec);
    /* The printer takes a slave's id from the first byte. */
    message.bytes[0] = (uint8_t)(settings->protocol->link_settings(settings).header >> 8);
    pnl_print_message(out, codec, &message);
}

static void print_control_step(struct pnl_buffer *out, const struct pnl_fuzz_step *step,
                               const struct pnl_protocol *protocol)
{
    struct pnl_object object;
    pnl_buffer_printf(out, "  %s", control_steps[step->kind].keyword);
    if (has_point(step)) {
        pnl_buffer_printf(out, " %d %d", pnl_fuzz_step_point(step).x, pnl_fuzz_step_point(step).y);
    } else if (step->kind == PNL_FUZZ_KEY) {
        pnl_buffer_printf(out, " %u", step->detail);
    } else if (step->kind == PNL_FUZZ_OBJECT && pnl_fuzz_step_object(step, protocol, &object)) {
        pnl_print_object(out, protocol->objects->table, &object);
    }
}

void pnl_print_sequence(struct pnl_buffer *out, const struct pnl_sequence *sequence,
                        const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    pnl_buffer_printf(out, "  judged\n");
    for (size_t i = 0; i < pnl_sequence_count(sequence); i++) {
        const struct pnl_fuzz_step *step = pnl_sequence_step(sequence, i);
        if (!has_meaning(step, codec)) {
            continue;
        }
        if (is_split(step, codec)) {
            pnl_buffer_printf(out, "  split %u every 0us\n", step->piece_length);
        }
        if (step->kind == PNL_FUZZ_WAIT) {
            pnl_buffer_printf(out, "  wait %ldms",
                              (long)(step->detail * PNL_WAIT_STEP_US / PNL_MS));
        } else if (step->kind == PNL_FUZZ_SCREEN) {
            pnl_buffer_printf(out, codec->asker == PNL_PANEL ? "  round" : "  screen");
        } else if (control_steps[step->kind].keyword) {
            print_control_step(out, step, settings->protocol);
        } else if (step->kind == PNL_FUZZ_COMMAND) {
            pnl_buffer_printf(out, "  > ");
            print_command(out, step, settings);
        } else {
            pnl_buffer_printf(out, step->kind == PNL_FUZZ_AWAIT ? "  < " : "  > ");
            pnl_buffer_hex(out, step->bytes, step->length);
        }
        pnl_buffer_printf(out, "%s%s\n", step->kind == PNL_FUZZ_AWAIT ? " ..." : "",
                          is_ignored(step) ? "\n  ignore" : "");
    }
}
