/* Checks how the objects share RAM (8.1). */
#include "oracles/hmi/project/lint.h"

#include <stdlib.h>
#include <string.h>

struct claim {
    uint32_t first;
    uint32_t end;
    bool is_pp;
    const struct pnl_object *object;
};

/*
 * Returns the VPs that the record implies. Shapes and QR codes may use more, as their data decides.
 */
static uint32_t words_at_vp(const struct pnl_object *object)
{
    uint32_t columns = uv_field(object, UV_F_COLUMNS);
    uint32_t cell_words = uv_field(object, UV_F_CELL_WORDS);
    switch (uv_kind_of(object)) {
    case UV_TEXT_INPUT:
        return uv_field(object, UV_F_WORDS);
    case UV_TEXT_DISPLAY:
    case UV_HEX_DISPLAY:
        return (uv_field(object, UV_F_LENGTH) + 1) / 2;
    case UV_TABLE_DISPLAY:
        return cell_words > 0 ? columns * uv_field(object, UV_F_ROWS) * cell_words
                              : (columns + 1) / 2;
    case UV_ANIMATED_ICON:
    case UV_GRAPHICS:
        return 2;
    default:
        return hmi_form_words(pnl_hmi_number_form(object));
    }
}

static bool is_in_ram(struct hmi_lint *lint, struct claim claim)
{
    uint32_t size = lint->is_mini ? HMI_MINIAD_RAM_WORDS : HMI_RAM_WORDS;
    if (claim.end > size) {
        pnl_hmi_blame_object(lint, HMI_LINT_RAM_RANGE, claim.object,
                             "reaches %s %04X; RAM ends at %04X", claim.is_pp ? "PP" : "VP",
                             claim.end - 1, size - 1);
    }
    return claim.end <= size;
}

static void add_claim(struct hmi_lint *lint, struct pnl_buffer *claims, struct claim claim)
{
    if (is_in_ram(lint, claim) && claim.end > claim.first) {
        pnl_buffer_add(claims, &claim, sizeof claim);
    }
}

/* A touch status control exists to copy other objects' VPs, so it claims none itself (8.2.3). */
static void check_copies(struct hmi_lint *lint, const struct pnl_object *object)
{
    for (enum uv_field when = UV_F_PRESS_OP; when <= UV_F_RELEASE_OP; when += HMI_COPY_FIELDS) {
        struct hmi_copying copying = pnl_hmi_copying(object, when);
        uint32_t words = (copying.bytes + 1) / 2;
        if (copying.operation == HMI_COPY_NOTHING || words == 0) {
            continue;
        }
        is_in_ram(lint, (struct claim){copying.from, copying.from + words, false, object});
        if (copying.operation == HMI_COPY_TO_RAM) {
            is_in_ram(lint, (struct claim){copying.to, copying.to + words, false, object});
        }
    }
}

static void add_claims(struct hmi_lint *lint, struct pnl_buffer *claims,
                       const struct pnl_object *object)
{
    uint32_t vp = uv_field(object, UV_F_VP);
    uint32_t pp = uv_field(object, UV_F_PP);
    uint32_t aux = uv_field(object, UV_F_AUX_VP);
    if (uv_has(object, UV_F_VP)) {
        add_claim(lint, claims, (struct claim){vp, vp + words_at_vp(object), false, object});
    }
    if (uv_field(object, UV_F_STATUS) == HMI_TEXT_STATUS_ON) {
        uint32_t status = (uint16_t)(vp - 1);
        add_claim(lint, claims, (struct claim){status, status + 1, false, object});
    }
    if (uv_has(object, UV_F_PP) && pp != UV_NO_PP) {
        add_claim(lint, claims,
                  (struct claim){pp, pp + pnl_uv_parameter_words(object->kind), true, object});
    }
    if (pnl_hmi_bit_look(object, 0) == HMI_BIT_ANIMATED ||
        pnl_hmi_bit_look(object, 1) == HMI_BIT_ANIMATED) {
        add_claim(lint, claims, (struct claim){aux, aux + 2, false, object});
    }
}

/* At one address the longest claim comes first, so that later claims are compared with it. */
static int by_address(const void *first, const void *second)
{
    const struct claim *left = first;
    const struct claim *right = second;
    int order = (int)left->first - (int)right->first;
    order = order != 0 ? order : right->is_pp - left->is_pp;
    order = order != 0 ? order : (int)right->end - (int)left->end;
    return order != 0 ? order : (left->object > right->object) - (left->object < right->object);
}

static bool is_deliberate(const struct claim *claim, const struct claim *held)
{
    if (claim->is_pp && held->is_pp) {
        return claim->object->kind == held->object->kind &&
               memcmp(claim->object->bytes, held->object->bytes, UV_SLOT) == 0;
    }
    /* A PP is there to be changed, and a control is one way to do that. */
    if (held->is_pp) {
        return uv_is_control(claim->object) && claim->end <= held->end;
    }
    bool is_low_half = uv_is_control(claim->object) && uv_has(held->object, UV_F_DIGITS) &&
                       claim->end == held->end;
    return claim->first == held->first || is_low_half;
}

static void report(struct hmi_lint *lint, const struct claim *claim, const struct claim *held)
{
    /* Projects in the field give one PP to variables that differ, so that is only suspect. */
    bool is_astride = claim->is_pp && held->is_pp && claim->first != held->first;
    pnl_hmi_blame_object(
        lint, is_astride ? HMI_LINT_PP_COLLISION : HMI_LINT_VP_COLLISION, claim->object,
        "has %s %04X to %04X, which runs into %s %04X to %04X of the %s on page %u",
        claim->is_pp ? "PP" : "VP", claim->first, claim->end - 1, held->is_pp ? "PP" : "VP",
        held->first, held->end - 1, held->object->kind->name, uv_field(held->object, UV_F_PAGE));
}

bool pnl_hmi_lint_memory(struct hmi_lint *lint)
{
    struct pnl_buffer list = {0};
    for (size_t i = 0; i < lint->project->objects.count; i++) {
        add_claims(lint, &list, &lint->project->objects.list[i]);
        check_copies(lint, &lint->project->objects.list[i]);
    }
    struct claim *claims = list.data;
    size_t count = PNL_BUFFER_COUNT(&list, struct claim);
    if (count > 0) {
        qsort(claims, count, sizeof *claims, by_address);
    }
    /* These are the VP claim and the PP claim that reach furthest so far. */
    const struct claim *held[2] = {NULL, NULL};
    for (size_t i = 0; i < count; i++) {
        const struct claim *claim = &claims[i];
        bool repeats =
            i > 0 && !claim->is_pp && !claim[-1].is_pp && claim[-1].first == claim->first;
        for (size_t sort = 2; sort-- > 0 && !repeats;) {
            if (held[sort] && claim->first < held[sort]->end && !is_deliberate(claim, held[sort])) {
                report(lint, claim, held[sort]);
                break;
            }
        }
        if (!held[claim->is_pp] || claim->end > held[claim->is_pp]->end) {
            held[claim->is_pp] = claim;
        }
    }
    bool had_memory = !list.failed;
    pnl_buffer_free(&list);
    return had_memory;
}
