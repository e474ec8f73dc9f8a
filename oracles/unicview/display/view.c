/* Where a variable gets its values and pictures from. */
#include "oracles/unicview/display/display.h"

#include <string.h>

enum { SCREENS_A_FRAME = 200 };

struct uv_view pnl_uv_view(struct uv_model *model, struct pnl_image *raster)
{
    return (struct uv_view){model, PNL_IS_ACTING(model) ? &model->frame.ram : &model->ram, raster,
                            .pixels_left = SCREENS_A_FRAME * (int64_t)pnl_pixel_count(raster)};
}

void pnl_uv_end_view(struct uv_view *view)
{
    pnl_buffer_free(&view->text);
    pnl_buffer_free(&view->icons);
}

uint16_t pnl_uv_view_word(struct uv_view *view, uint32_t vp)
{
    if (vp >= uv_ram_words(view->model)) {
        return 0;
    }
    struct pnl_word word = pnl_storage_get(view->ram, vp);
    view->is_unsure |= word.origin == PNL_UNKNOWN;
    return word.value;
}

void pnl_uv_view_bytes(struct uv_view *view, uint32_t vp, uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        bytes[i] = (uint8_t)(pnl_uv_view_word(view, vp + (uint32_t)i / 2) >> (i % 2 == 0 ? 8 : 0));
    }
}

int64_t pnl_uv_view_number(struct uv_view *view, uint32_t vp, struct uv_number_form form)
{
    uint16_t words[UV_NUMBER_WORDS] = {0};
    for (uint32_t i = 0; i < uv_form_words(form); i++) {
        words[i] = pnl_uv_view_word(view, vp + i);
    }
    return pnl_uv_read_number(form, words);
}

struct pnl_object pnl_uv_as_set(struct uv_view *view, const struct pnl_object *variable)
{
    struct pnl_object set = *variable;
    if (uv_field(variable, UV_F_PP) != UV_NO_PP) {
        pnl_uv_view_bytes(view, uv_field(variable, UV_F_PP), set.bytes + UV_FIRST_PARAMETER,
                          2 * (size_t)pnl_uv_parameter_words(variable->kind));
    }
    return set;
}

struct pnl_brush pnl_uv_brush(uint32_t rgb565)
{
    return (struct pnl_brush){pnl_from_rgb565(rgb565), PNL_OPAQUE, PNL_EXACT};
}

bool pnl_uv_afford(struct uv_view *view, struct pnl_box box)
{
    box = pnl_clip(box, view->raster);
    view->pixels_left -=
        1 + pnl_later(box.right - box.left + 1, 0) * pnl_later(box.bottom - box.top + 1, 0);
    return view->pixels_left >= 0;
}

/* Keeps the latest few, the newest first, as decoding costs more than the rest of a frame. */
static const struct pnl_image *decoded(struct uv_view *view, uint32_t number)
{
    enum { DECODING_COST = 10 };
    const struct pnl_project *project = view->model->core.setup.settings.project;
    struct uv_decoded *kept = view->model->decoded;
    size_t at = 0;
    while (at + 1 < UV_DECODED_PICTURES && !(kept[at].image.pixels && kept[at].number == number)) {
        at++;
    }
    struct uv_decoded found = kept[at];
    if (!found.image.pixels || found.number != number) {
        pnl_image_free(&found.image);
        found.number = number;
        pnl_project_picture(project, number, &found.image);
        pnl_reduce_to_rgb565(&found.image);
        view->pixels_left -= DECODING_COST * (int64_t)pnl_pixel_count(&found.image);
    }
    memmove(kept + 1, kept, at * sizeof *kept);
    kept[0] = found;
    return &kept[0].image;
}

bool pnl_uv_paste(struct uv_view *view, uint32_t picture, struct pnl_box part,
                  struct pnl_point shift)
{
    struct pnl_brush brush = pnl_uv_brush(0);
    if (!pnl_project_has_picture(view->model->core.setup.settings.project, picture)) {
        view->is_unsure = true;
        return false;
    }
    if (view->raster->pixels) {
        pnl_blit(view->raster, (struct pnl_point){part.left + shift.x, part.top + shift.y},
                 decoded(view, picture), part, &brush, PNL_NO_KEY);
    }
    return true;
}
