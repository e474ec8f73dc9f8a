#include "fuzz/trial_case.h"

#include "conformance/notation/print.h"

static struct pnl_cell cell_of(const uint8_t *bytes, uint8_t width, uint8_t flags)
{
    return (struct pnl_cell){width, flags, .mask = pnl_width_mask(width),
                             .value = pnl_load_as(bytes, pnl_form_of(width, flags, PNL_MOVE_MODE))};
}

static struct pnl_template *template_of(const struct pnl_move *move, const struct pnl_codec *codec,
                                        struct pnl_arena *arena)
{
    struct pnl_cell cells[PNL_MAX_MOVE];
    struct pnl_template template = {.is_open_ended = move->kind == PNL_MOVE_AWAIT,
                                    .slave_id = PNL_USUAL_ID};
    size_t plain = move->length;
    if (move->kind == PNL_MOVE_COMMAND) {
        template.command = &codec->commands[move->detail];
        template.is_body = true;
        plain = pnl_command_field_offset(template.command, 0, PNL_MOVE_MODE);
    }
    for (size_t at = 0, index = 0; at < move->length; at += cells[template.count++].width) {
        const struct pnl_field *field = at < plain ? NULL : &template.command->fields[index];
        cells[template.count] =
            cell_of(move->bytes + at, field ? field->width : 1, field ? field->flags : 0);
        index += field && !pnl_field_has_items(field);
    }
    template.cells = pnl_arena_copy(arena, cells, template.count * sizeof *cells);
    return pnl_arena_copy(arena, &template, sizeof template);
}

static bool is_split(const struct pnl_move *move, const struct pnl_codec *codec)
{
    return move->kind <= PNL_MOVE_BYTES && move->piece_length > 0 && codec->medium == PNL_STREAM;
}

/* A panel that asks is no good without its requests, and no other has any. */
static bool has_meaning(const struct pnl_move *move, const struct pnl_codec *codec)
{
    switch (move->kind) {
    case PNL_MOVE_AWAIT:
        return codec->asker == PNL_PANEL && move->length > 0;
    case PNL_MOVE_BYTES:
        return move->length > 0;
    default:
        return move->kind != PNL_MOVE_OWN;
    }
}

static bool is_ignored(const struct pnl_move *move)
{
    return move->kind == PNL_MOVE_AWAIT && move->detail != 0;
}

struct pnl_case pnl_trial_case(const struct pnl_trial *trial, const struct pnl_protocol *protocol,
                               struct pnl_arena *arena)
{
    static const struct pnl_claim as_oracle = {.kind = PNL_CLAIM_AS_ORACLE};
    const struct pnl_codec *codec = protocol->codec;
    struct pnl_buffer steps = {0};
    for (size_t i = 0; i < pnl_trial_count(trial); i++) {
        const struct pnl_move *move = pnl_trial_move(trial, i);
        struct pnl_step step = {move->kind == PNL_MOVE_AWAIT ? PNL_STEP_EXPECT : PNL_STEP_SEND,
                                .line = (unsigned)i + 1,
                                .piece_length = is_split(move, codec) ? move->piece_length : 0};
        if (!has_meaning(move, codec)) {
            continue;
        }
        if (move->kind == PNL_MOVE_WAIT) {
            step.kind = PNL_STEP_WAIT;
            step.time_us = move->detail * PNL_WAIT_STEP_US;
        } else if (move->kind == PNL_MOVE_LOOK) {
            step.kind = codec->asker == PNL_PANEL ? PNL_STEP_ROUND : PNL_STEP_SCREEN;
            step.claim = &as_oracle;
        } else {
            step.message = template_of(move, codec, arena);
        }
        pnl_buffer_add(&steps, &step, sizeof step);
        if (is_ignored(move)) {
            step = (struct pnl_step){PNL_STEP_IGNORE, .line = step.line};
            pnl_buffer_add(&steps, &step, sizeof step);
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

static void print_command(struct pnl_buffer *out, const struct pnl_move *move,
                          const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    struct pnl_message message = pnl_move_message(move, codec);
    /* The printer takes a slave's id from the first byte. */
    message.bytes[0] = (uint8_t)(settings->protocol->wire(settings).header >> 8);
    pnl_print_message(out, codec, &message);
}

void pnl_print_trial(struct pnl_buffer *out, const struct pnl_trial *trial,
                     const struct pnl_settings *settings)
{
    const struct pnl_codec *codec = settings->protocol->codec;
    pnl_buffer_printf(out, "  judged\n");
    for (size_t i = 0; i < pnl_trial_count(trial); i++) {
        const struct pnl_move *move = pnl_trial_move(trial, i);
        if (!has_meaning(move, codec)) {
            continue;
        }
        if (is_split(move, codec)) {
            pnl_buffer_printf(out, "  split %u every 0us\n", move->piece_length);
        }
        if (move->kind == PNL_MOVE_WAIT) {
            pnl_buffer_printf(out, "  wait %ldms",
                              (long)(move->detail * PNL_WAIT_STEP_US / PNL_MS));
        } else if (move->kind == PNL_MOVE_LOOK) {
            pnl_buffer_printf(out, codec->asker == PNL_PANEL ? "  round" : "  screen");
        } else if (move->kind == PNL_MOVE_COMMAND) {
            pnl_buffer_printf(out, "  > ");
            print_command(out, move, settings);
        } else {
            pnl_buffer_printf(out, move->kind == PNL_MOVE_AWAIT ? "  < " : "  > ");
            pnl_buffer_hex(out, move->bytes, move->length);
        }
        pnl_buffer_printf(out, "%s%s\n", move->kind == PNL_MOVE_AWAIT ? " ..." : "",
                          is_ignored(move) ? "\n  ignore" : "");
    }
}
