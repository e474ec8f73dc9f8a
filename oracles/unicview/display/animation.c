/* What moves by itself in each cycle: icons (8.3.2, 8.3.5) and runs of pictures (8.3.9). */
#include "oracles/unicview/display/display.h"

#define FRAME_STEP_US (8 * PNL_MS)

/* Variables that share a status word still move one frame a cycle. */
struct moves {
    size_t count;
    struct {
        uint32_t vp;
        uint16_t value;
    } list[2 * UV_MANY_SLOTS];
};

static void plan(struct moves *moves, uint32_t vp, uint32_t value)
{
    if (moves->count < PNL_COUNT(moves->list)) {
        moves->list[moves->count].vp = vp;
        moves->list[moves->count++].value = (uint16_t)value;
    }
}

static void plan_frame(const struct uv_model *model, struct moves *moves, uint32_t vp,
                       uint32_t first, uint32_t last)
{
    plan(moves, vp, uv_word(model, vp) % (last >= first ? last - first + 1 : 1) + 1);
}

static void plan_icons(const struct uv_model *model, struct moves *moves,
                       const struct pnl_object *variable)
{
    uint32_t vp = uv_field(variable, UV_F_VP);
    if (uv_kind_of(variable) == UV_ANIMATED_ICON) {
        bool is_stopped = uv_word(model, vp) == uv_field(variable, UV_F_STOP_VALUE);
        if (!is_stopped && uv_word(model, vp) == uv_field(variable, UV_F_START_VALUE)) {
            plan_frame(model, moves, vp + 1, uv_field(variable, UV_F_FIRST_ICON),
                       uv_field(variable, UV_F_LAST_ICON));
        } else if (uv_field(variable, UV_F_RESTART) != 0 && uv_word(model, vp + 1) != 0) {
            plan(moves, vp + 1, 0);
        }
    }
    for (unsigned bit = 0; bit < 2; bit++) {
        if (pnl_uv_bit_look(variable, bit) == UV_BIT_ANIMATED) {
            plan_frame(model, moves, uv_field(variable, UV_F_AUX_VP) + bit,
                       pnl_uv_item(variable, UV_F_ICONS0 + bit, 0),
                       pnl_uv_item(variable, UV_F_ICONS0 + bit, 1));
        }
    }
}

static void start_slides(struct uv_model *model, const struct pnl_object *variable)
{
    int64_t frame_us = pnl_later(uv_field(variable, UV_F_FRAME_TIME), 1) * FRAME_STEP_US;
    model->slides =
        (struct uv_slides){true, uv_field(variable, UV_F_FIRST_PAGE),
                           uv_field(variable, UV_F_LAST_PAGE), frame_us, PNL_NOW(model)};
    pnl_uv_show(model, model->slides.first);
}

/* The last picture stays, unless it has an animation itself, which makes a loop. */
static void move_slides(struct uv_model *model)
{
    struct uv_slides *slides = &model->slides;
    int64_t page = slides->first + (PNL_NOW(model) - slides->start_us) / slides->frame_us;
    int64_t last = pnl_later(slides->first, slides->last);
    /* However short its time, the last picture is shown for a cycle. */
    slides->is_running = page <= last || uv_picture(model) != last;
    pnl_uv_show(model, (uint32_t)pnl_earlier(page, last));
}

bool pnl_uv_animate(struct uv_model *model)
{
    struct pnl_image none = {0};
    struct uv_view view = pnl_uv_view(model, &none);
    struct moves moves;
    moves.count = 0;
    view.ram = &model->ram;
    if (model->slides.is_running) {
        move_slides(model);
    }
    struct pnl_objects page = pnl_uv_page(model->objects, uv_picture(model));
    for (size_t i = 0; i < page.count; i++) {
        enum uv_kind kind = uv_kind_of(&page.list[i]);
        if (kind == UV_IMAGE_ANIMATION && !model->slides.is_running) {
            struct pnl_object variable = pnl_uv_as_set(&view, &page.list[i]);
            start_slides(model, &variable);
        } else if (kind == UV_ANIMATED_ICON || kind == UV_BITWISE_ICON) {
            struct pnl_object variable = pnl_uv_as_set(&view, &page.list[i]);
            plan_icons(model, &moves, &variable);
        }
    }
    for (size_t i = 0; i < moves.count; i++) {
        pnl_uv_put_word(model, moves.list[i].vp, moves.list[i].value);
    }
    return moves.count > 0 || model->slides.is_running;
}
