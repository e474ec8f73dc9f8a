#include "fuzz/sequence_case.h"

#include "conformance/notation/print.h"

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

struct pnl_case pnl_sequence_case(const struct pnl_sequence *sequence,
                                  const struct pnl_protocol *protocol, struct pnl_arena *arena)
{
    static const struct pnl_claim as_oracle = {.kind = PNL_CLAIM_AS_ORACLE};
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
