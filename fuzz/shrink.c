#include "fuzz/shrink.h"

#include "fuzz/draft.h"

#include <string.h>

struct search {
    const struct pnl_shrinker *shrinker;
    struct pnl_sequence *best;
    struct pnl_sequence candidate;
    size_t gains;
    bool is_over;
};

static struct pnl_sequence *fresh_candidate(struct search *search)
{
    pnl_sequence_clear(&search->candidate);
    pnl_sequence_append(&search->candidate, search->best);
    search->is_over |= search->candidate.steps.failed;
    return search->is_over ? NULL : &search->candidate;
}

static bool adopt_if_failing(struct search *search)
{
    const struct pnl_shrinker *shrinker = search->shrinker;
    enum pnl_attempt attempt = shrinker->attempt(shrinker->context, &search->candidate);
    search->is_over = attempt == PNL_NO_MORE_ATTEMPTS;
    if (attempt == PNL_STILL_FAILS) {
        struct pnl_sequence former = *search->best;
        *search->best = search->candidate;
        search->candidate = former;
        search->gains++;
    }
    return attempt == PNL_STILL_FAILS;
}

static bool try_step(struct search *search, size_t index, const struct pnl_fuzz_step *step)
{
    if (!fresh_candidate(search)) {
        return false;
    }
    *pnl_sequence_step(&search->candidate, index) = *step;
    return adopt_if_failing(search);
}

/* If the panel sends the requests, each answer is dropped together with its request. */
static void drop_steps(struct search *search)
{
    bool asks = search->shrinker->codec->asker == PNL_PANEL;
    for (size_t run = (pnl_sequence_count(search->best) + 1) / 2; run > 0; run /= 2) {
        for (size_t at = 0; at < pnl_sequence_count(search->best) && fresh_candidate(search);) {
            size_t count = pnl_sequence_count(search->best);
            size_t end = at + run < count ? at + run : count;
            end += asks && pnl_sequence_is_tied(search->best, end);
            pnl_sequence_remove(&search->candidate, at, end - at);
            at = adopt_if_failing(search) ? at : end;
        }
    }
}

static bool try_draft(struct search *search, size_t index, const struct pnl_draft *draft)
{
    struct pnl_fuzz_step step;
    if (!pnl_draft_finish(draft, search->shrinker->codec, &step)) {
        return false;
    }
    step.piece_length = pnl_sequence_step(search->best, index)->piece_length;
    return try_step(search, index, &step);
}

static struct pnl_draft draft_at(const struct search *search, size_t index)
{
    struct pnl_draft draft;
    pnl_draft_of(&draft, pnl_sequence_step(search->best, index), search->shrinker->codec);
    return draft;
}

static void simplify_items(struct search *search, size_t index)
{
    struct pnl_draft draft = draft_at(search, index);
    const struct pnl_field *tail = pnl_command_tail(draft.command);
    size_t group = tail->group > 0 ? tail->group : 1;
    for (size_t cut = draft.item_count / group; cut > 0; cut /= 2) {
        for (bool is_shorter = true; is_shorter && draft.item_count >= cut * group;) {
            draft.item_count -= cut * group;
            is_shorter = try_draft(search, index, &draft);
            draft = draft_at(search, index);
        }
    }
    for (size_t run = draft.item_count; run > 0 && !(tail->flags & PNL_TEXT); run /= 4) {
        for (size_t at = 0; at < draft.item_count; at += run) {
            bool changes = false;
            for (size_t i = at; i < at + run && i < draft.item_count; i++) {
                changes |= draft.items[i] > tail->least + 1;
                draft.items[i] =
                    draft.items[i] > tail->least + 1 ? tail->least + 1 : draft.items[i];
            }
            if (changes && !try_draft(search, index, &draft)) {
                draft = draft_at(search, index);
            }
        }
    }
}

/* A write and its read-back use the same address, so the value changes in every step at once. */
static bool try_value_everywhere(struct search *search, const char *name, uint32_t from,
                                 uint32_t to)
{
    bool changes = false;
    for (size_t i = 0; i < pnl_sequence_count(search->best) && (i > 0 || fresh_candidate(search));
         i++) {
        struct pnl_fuzz_step *step = pnl_sequence_step(&search->candidate, i);
        struct pnl_draft draft;
        if (step->kind != PNL_FUZZ_COMMAND) {
            continue;
        }
        pnl_draft_of(&draft, step, search->shrinker->codec);
        size_t field = pnl_field_named(draft.command, name);
        if (field < PNL_MAX_FIELDS && draft.command->fields[field].kind == PNL_FIELD_SCALAR &&
            draft.values[field] == from) {
            uint8_t piece_length = step->piece_length;
            draft.values[field] = to;
            changes |= pnl_draft_finish(&draft, search->shrinker->codec, step);
            step->piece_length = piece_length;
        }
    }
    return changes && adopt_if_failing(search);
}

/* A binary search finds the lowest value that still fails. */
static void lower_value(struct search *search, size_t index, size_t field_index)
{
    struct pnl_draft draft = draft_at(search, index);
    const struct pnl_field *field = &draft.command->fields[field_index];
    uint32_t failing = draft.values[field_index];
    uint32_t low = field->least;
    for (bool is_first = true; low < failing && !search->is_over; is_first = false) {
        uint32_t value = is_first ? low : low + (failing - low) / 2;
        if (try_value_everywhere(search, field->name, failing, value)) {
            failing = value;
        } else if (is_first && !try_value_everywhere(search, field->name, failing, failing - 1)) {
            return;
        } else {
            failing -= is_first;
            low = value + 1;
        }
    }
}

static void simplify_bytes(struct search *search, size_t index)
{
    for (size_t cut = pnl_sequence_step(search->best, index)->length / 2U; cut > 0; cut /= 2) {
        for (bool is_shorter = true; is_shorter;) {
            struct pnl_fuzz_step step = *pnl_sequence_step(search->best, index);
            step.length = (uint8_t)(step.length > cut ? step.length - cut : 0);
            is_shorter = step.length > 0 && try_step(search, index, &step);
        }
    }
}

static void simplify(struct search *search, size_t index)
{
    struct pnl_fuzz_step step = *pnl_sequence_step(search->best, index);
    if (step.piece_length > 0) {
        step.piece_length = 0;
        try_step(search, index, &step);
    }
    if (step.kind == PNL_FUZZ_BYTES) {
        simplify_bytes(search, index);
    }
    const struct pnl_command *command =
        step.kind == PNL_FUZZ_COMMAND ? &search->shrinker->codec->commands[step.detail] : NULL;
    for (size_t i = command ? pnl_command_field_count(command) : 0; i-- > 0;) {
        if (pnl_field_has_items(&command->fields[i])) {
            simplify_items(search, index);
        } else if (command->fields[i].kind == PNL_FIELD_SCALAR) {
            lower_value(search, index, i);
        }
    }
}

void pnl_shrink(const struct pnl_shrinker *shrinker, struct pnl_sequence *sequence)
{
    struct search search = {shrinker, sequence, .gains = 1};
    while (search.gains > 0 && !search.is_over) {
        drop_steps(&search);
        search.gains = 0;
        for (size_t i = pnl_sequence_count(sequence); i-- > 0 && !search.is_over;) {
            simplify(&search, i);
        }
    }
    pnl_sequence_free(&search.candidate);
}
