/* This file steps the animated icons (8.3.2, 8.3.5) and the image animations (8.3.9). */
#include "oracles/hmi/display/display.h"

#define FRAME_STEP_US (8 * PNL_MS)

/*
 * Writes are collected first, so that variables which share a status word move one frame a cycle.
 */
struct moves {
    size_t count;
    struct {
        uint32_t vp;
        uint16_t value;
    } list[2 * HMI_MANY_SLOTS];
};

static void plan(struct moves *moves, uint32_t vp, uint32_t value)
{
    if (moves->count < PNL_COUNT(moves->list)) {
        moves->list[moves->count].vp = vp;
        moves->list[moves->count++].value = (uint16_t)value;
    }
}

static void plan_frame(const struct hmi *hmi, struct moves *moves, uint32_t vp, uint32_t first,
                       uint32_t last)
{
    plan(moves, vp, hmi_word(hmi, vp) % (last >= first ? last - first + 1 : 1) + 1);
}

static void plan_icons(const struct hmi *hmi, struct moves *moves,
                       const struct pnl_object *variable)
{
    uint32_t vp = uv_field(variable, UV_F_VP);
    if (uv_kind_of(variable) == UV_ANIMATED_ICON) {
        bool is_stopped = hmi_word(hmi, vp) == uv_field(variable, UV_F_STOP_VALUE);
        if (!is_stopped && hmi_word(hmi, vp) == uv_field(variable, UV_F_START_VALUE)) {
            plan_frame(hmi, moves, vp + 1, uv_field(variable, UV_F_FIRST_ICON),
                       uv_field(variable, UV_F_LAST_ICON));
        } else if (uv_field(variable, UV_F_RESTART) != 0 && hmi_word(hmi, vp + 1) != 0) {
            plan(moves, vp + 1, 0);
        }
    }
    for (unsigned bit = 0; bit < 2; bit++) {
        if (pnl_hmi_bit_look(variable, bit) == HMI_BIT_ANIMATED) {
            plan_frame(hmi, moves, uv_field(variable, UV_F_AUX_VP) + bit,
                       pnl_uv_item(variable, UV_F_ICONS0 + bit, 0),
                       pnl_uv_item(variable, UV_F_ICONS0 + bit, 1));
        }
    }
}

static void start_slides(struct hmi *hmi, const struct pnl_object *variable)
{
    int64_t frame_us = pnl_later(uv_field(variable, UV_F_FRAME_TIME), 1) * FRAME_STEP_US;
    hmi->slides = (struct hmi_slides){true, uv_field(variable, UV_F_FIRST_PAGE),
                                      uv_field(variable, UV_F_LAST_PAGE), frame_us, hmi_now(hmi)};
    pnl_hmi_show(hmi, hmi->slides.first);
}

/* The last picture stays, unless it has an animation itself, which makes a loop. */
static void move_slides(struct hmi *hmi)
{
    struct hmi_slides *slides = &hmi->slides;
    int64_t page = slides->first + (hmi_now(hmi) - slides->start_us) / slides->frame_us;
    int64_t last = pnl_later(slides->first, slides->last);
    /* However short its time, the last picture is shown for a cycle. */
    slides->is_running = page <= last || hmi_page(hmi) != last;
    pnl_hmi_show(hmi, (uint32_t)pnl_earlier(page, last));
}

bool pnl_hmi_animate(struct hmi *hmi)
{
    struct pnl_image none = {0};
    struct hmi_view view = pnl_hmi_view(hmi, &none);
    struct moves moves;
    moves.count = 0;
    view.ram = &hmi->ram;
    if (hmi->slides.is_running) {
        move_slides(hmi);
    }
    struct pnl_objects page = pnl_hmi_objects_on(hmi->objects, hmi_page(hmi));
    for (size_t i = 0; i < page.count; i++) {
        enum uv_kind kind = uv_kind_of(&page.list[i]);
        if (kind == UV_IMAGE_ANIMATION && !hmi->slides.is_running) {
            struct pnl_object variable = pnl_hmi_as_set(&view, &page.list[i]);
            start_slides(hmi, &variable);
        } else if (kind == UV_ANIMATED_ICON || kind == UV_BITWISE_ICON) {
            struct pnl_object variable = pnl_hmi_as_set(&view, &page.list[i]);
            plan_icons(hmi, &moves, &variable);
        }
    }
    for (size_t i = 0; i < moves.count; i++) {
        pnl_hmi_put_word(hmi, moves.list[i].vp, moves.list[i].value);
    }
    return moves.count > 0 || hmi->slides.is_running;
}
