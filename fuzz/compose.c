#include "fuzz/compose.h"

#include <string.h>

enum { BORROW_TRIES = 6, MARGIN = 4, FACTOR_LIMIT = 9 };

/*
 * Looks in `source` for a command with a field of the same name, and puts it in `draft`. Returns
 * the field's index, or PNL_MAX_FIELDS.
 */
static size_t borrow(struct pnl_generator *generator, const struct pnl_sequence *source,
                     const struct pnl_field *field, struct pnl_draft *draft)
{
    const struct pnl_codec *codec = pnl_generator_codec(generator);
    for (size_t i = 0; i < BORROW_TRIES && pnl_sequence_count(source) > 0; i++) {
        const struct pnl_fuzz_step *step =
            pnl_sequence_step(source, pnl_pick(generator, pnl_sequence_count(source)));
        size_t index = step->kind == PNL_FUZZ_COMMAND
                           ? pnl_field_named(&codec->commands[step->detail], field->name)
                           : PNL_MAX_FIELDS;
        if (index < PNL_MAX_FIELDS &&
            pnl_field_has_items(&codec->commands[step->detail].fields[index]) ==
                pnl_field_has_items(field)) {
            pnl_draft_of(draft, step, codec);
            return index;
        }
    }
    return PNL_MAX_FIELDS;
}

static const struct pnl_sequence *examples_of(const struct pnl_generator *generator,
                                              const struct pnl_command *command)
{
    return &generator->examples[command - pnl_generator_codec(generator)->commands];
}

static uint32_t into_range(const struct pnl_field *field, uint32_t value)
{
    value &= pnl_width_mask(field->width);
    return value >= field->least && value <= field->most
               ? value
               : field->least + (uint32_t)(value % ((uint64_t)field->most - field->least + 1));
}

static uint32_t fresh_value(struct pnl_generator *generator, const struct pnl_field *field)
{
    const uint32_t *settings = generator->settings.values;
    if (generator->keeps_on_screen && field->width == 2 && !(field->flags & PNL_HEX) &&
        !pnl_chance(generator, 8)) {
        uint32_t side = settings[field->name[0] == 'x' ? PNL_SET_WIDTH : PNL_SET_HEIGHT];
        return pnl_pick(generator, 1 + side / (pnl_chance(generator, 2) ? 1 : 4));
    }
    switch (pnl_pick(generator, 10)) {
    case 0:
        return field->least + pnl_pick(generator, 2);
    case 1:
        return field->most - (pnl_chance(generator, 2) ? 0 : pnl_pick(generator, MARGIN));
    case 2:
        return (1U << pnl_pick(generator, (uint64_t)8 * field->width)) - pnl_pick(generator, 3);
    case 3:
    case 4:
    case 5:
        return pnl_pick(generator, 16);
    case 6:
        return pnl_pick(generator, settings[PNL_SET_HEIGHT]);
    case 7:
        return pnl_pick(generator, settings[PNL_SET_WIDTH] + MARGIN);
    default:
        return pnl_pick(generator, UINT64_C(1) << 32);
    }
}

static uint32_t choose_value(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                             const struct pnl_command *command, const struct pnl_field *field)
{
    struct pnl_draft donor;
    uint32_t way = pnl_pick(generator, 8);
    size_t index = way < 4   ? borrow(generator, sequence, field, &donor)
                   : way < 6 ? borrow(generator, examples_of(generator, command), field, &donor)
                             : PNL_MAX_FIELDS;
    uint32_t value = index < PNL_MAX_FIELDS ? donor.values[index] : fresh_value(generator, field);
    if (index < PNL_MAX_FIELDS && pnl_chance(generator, 3)) {
        /* Use a neighbour, or flip one bit to find firmware that ignores an address bit. */
        value = pnl_chance(generator, 2)
                    ? value + pnl_pick(generator, 2 * MARGIN + 1) - MARGIN
                    : value ^ 1U << pnl_pick(generator, (uint64_t)8 * field->width);
    }
    return into_range(field, field->kind == PNL_FIELD_FACTOR ? value % FACTOR_LIMIT : value);
}

static size_t choose_length(struct pnl_generator *generator, const struct pnl_draft *draft)
{
    const struct pnl_field *tail = pnl_command_tail(draft->command);
    size_t product = SIZE_MAX;
    size_t most = pnl_most_items(draft->command);
    for (const struct pnl_field *field = draft->command->fields; field < tail; field++) {
        if (field->kind == PNL_FIELD_FACTOR) {
            product = (product == SIZE_MAX ? 1 : product) *
                      (draft->values[field - draft->command->fields] % PNL_MAX_STEP_BYTES);
        }
    }
    size_t group = tail->group > 0 ? tail->group : 1;
    size_t length = group * (1 + pnl_pick(generator, 4));
    uint32_t way = pnl_pick(generator, 32);
    if (way == 0) {
        length = most - pnl_pick(generator, most < 16 ? most : 16);
    } else if (way == 1) {
        length = pnl_pick(generator, most + 1);
    } else if (way < 4) {
        length = (1U << pnl_pick(generator, 7)) + pnl_pick(generator, 3) - 1;
    }
    length = product != SIZE_MAX ? product : length - length % group;
    return length < most ? length : most - most % group;
}

/* Data that looks like a frame catches a parser that searches for headers. */
static void embed_frame(struct pnl_generator *generator, struct pnl_draft *draft)
{
    const struct pnl_protocol *protocol = generator->settings.protocol;
    const struct pnl_field *tail = pnl_command_tail(draft->command);
    struct pnl_link_settings link_settings = protocol->link_settings(&generator->settings);
    struct pnl_message frame = {0};
    pnl_codec_encode(protocol->codec, &link_settings, PNL_HOST, protocol->fences[0].bytes,
                     protocol->fences[0].length, &frame);
    size_t at = pnl_chance(generator, 2) ? 0 : pnl_pick(generator, frame.length + 1);
    for (size_t i = pnl_pick(generator, draft->item_count);
         i < draft->item_count && at < frame.length; i++, at += tail->width) {
        draft->items[i] = pnl_load_as(frame.bytes + at, pnl_field_form(tail, PNL_FUZZ_MODE));
    }
}

static void choose_items(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                         struct pnl_draft *draft)
{
    const struct pnl_field *tail = pnl_command_tail(draft->command);
    bool is_text = tail->flags & PNL_TEXT;
    struct pnl_draft donor;
    const struct pnl_sequence *source =
        pnl_chance(generator, 2) ? sequence : examples_of(generator, draft->command);
    /* Text is often a file name, which matters only if it is used again. */
    if (pnl_pick(generator, 4) < (is_text ? 3U : 1U) &&
        borrow(generator, source, tail, &donor) < PNL_MAX_FIELDS) {
        draft->item_count = donor.item_count;
        memcpy(draft->items, donor.items, donor.item_count * sizeof *donor.items);
    } else {
        uint32_t style = pnl_pick(generator, 4);
        uint32_t first = fresh_value(generator, tail);
        draft->item_count = choose_length(generator, draft);
        for (uint32_t i = 0; i < draft->item_count; i++) {
            draft->items[i] = is_text && style > 0 ? ' ' + pnl_pick(generator, '~' - ' ' + 1)
                              : style == 1         ? first + i
                                                   : fresh_value(generator, tail);
        }
        if (draft->item_count > 0 && pnl_chance(generator, 8)) {
            embed_frame(generator, draft);
        }
    }
    for (size_t i = 0; i < draft->item_count; i++) {
        draft->items[i] = into_range(tail, draft->items[i]);
        draft->items[i] += tail->kind == PNL_FIELD_STRING && draft->items[i] == 0;
    }
}

static void choose_all(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                       const struct pnl_command *command, struct pnl_draft *draft)
{
    draft->command = command;
    draft->item_count = 0;
    for (size_t i = 0; i < PNL_MAX_FIELDS; i++) {
        const struct pnl_field *field = &command->fields[i];
        draft->values[i] = field->name && pnl_field_is_free(field)
                               ? choose_value(generator, sequence, command, field)
                               : 0;
    }
    if (pnl_command_tail(command)) {
        choose_items(generator, sequence, draft);
    }
}

bool pnl_compose(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                 const struct pnl_command *command, struct pnl_fuzz_step *step)
{
    const struct pnl_sequence *examples = examples_of(generator, command);
    if (pnl_sequence_count(examples) > 0 && pnl_chance(generator, 3)) {
        *step = *pnl_sequence_step(examples, pnl_pick(generator, pnl_sequence_count(examples)));
        return pnl_chance(generator, 2) || pnl_vary(generator, sequence, step);
    }
    struct pnl_draft draft;
    choose_all(generator, sequence, command, &draft);
    return pnl_draft_finish(&draft, pnl_generator_codec(generator), step);
}

bool pnl_vary(struct pnl_generator *generator, const struct pnl_sequence *sequence,
              struct pnl_fuzz_step *step)
{
    struct pnl_draft draft;
    pnl_draft_of(&draft, step, pnl_generator_codec(generator));
    size_t count = pnl_command_field_count(draft.command);
    if (count == 0) {
        return true;
    }
    size_t index = pnl_pick(generator, count);
    const struct pnl_field *field = &draft.command->fields[index];
    const struct pnl_field *tail = pnl_command_tail(draft.command);
    if (pnl_field_is_free(field)) {
        draft.values[index] = choose_value(generator, sequence, draft.command, field);
    }
    if (field == tail && draft.item_count > 0 && pnl_chance(generator, 2)) {
        draft.items[pnl_pick(generator, draft.item_count)] =
            into_range(tail, fresh_value(generator, tail));
    } else if (tail && field->kind != PNL_FIELD_SCALAR) {
        choose_items(generator, sequence, &draft);
    }
    return pnl_draft_finish(&draft, pnl_generator_codec(generator), step);
}

/*
 * Chooses the read that the table pairs with this write. Otherwise any query will do, but one with
 * a field in common is likelier.
 */
static const struct pnl_command *choose_query(struct pnl_generator *generator,
                                              const struct pnl_command *write)
{
    const struct pnl_codec *codec = pnl_generator_codec(generator);
    const struct pnl_command *chosen = NULL;
    uint32_t total = 0;
    for (size_t i = 0; i < codec->command_count; i++) {
        const struct pnl_command *query = &codec->commands[i];
        if (query->restored_by == write) {
            return query;
        }
        if (query->reply && pnl_generator_may_use(generator, query)) {
            const char *name = query->fields[0].name;
            uint32_t weight = name && pnl_field_named(write, name) < PNL_MAX_FIELDS ? 16 : 1;
            total += weight;
            chosen = pnl_pick(generator, total) < weight ? query : chosen;
        }
    }
    return chosen;
}

bool pnl_compose_read_back(struct pnl_generator *generator, const struct pnl_sequence *sequence,
                           const struct pnl_fuzz_step *written, struct pnl_fuzz_step *step)
{
    const struct pnl_codec *codec = pnl_generator_codec(generator);
    struct pnl_draft write;
    struct pnl_draft read;
    pnl_draft_of(&write, written, codec);
    const struct pnl_command *query = choose_query(generator, write.command);
    if (!query) {
        return false;
    }
    choose_all(generator, sequence, query, &read);
    for (size_t i = 0; i < pnl_command_field_count(query); i++) {
        size_t index = pnl_field_named(write.command, query->fields[i].name);
        if (index < PNL_MAX_FIELDS && write.command->fields[index].kind == PNL_FIELD_SCALAR) {
            read.values[i] = into_range(&query->fields[i], write.values[index]);
        }
    }
    if (query->restored_by == write.command) {
        /* Such a read has an address and a count. */
        uint32_t margin = pnl_chance(generator, 2) ? 0 : 1 + pnl_pick(generator, MARGIN);
        read.values[0] -= read.values[0] >= margin ? margin : 0;
        read.values[1] = (uint32_t)pnl_earlier((int64_t)write.item_count + 2 * (int64_t)margin,
                                               query->fields[1].most);
    }
    return pnl_draft_finish(&read, codec, step);
}
