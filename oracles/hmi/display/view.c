/* This file gives a display variable its values from RAM, and its pictures from the project. */
#include "oracles/hmi/display/display.h"

#include <string.h>

enum { SCREENS_A_FRAME = 200 };

struct hmi_view pnl_hmi_view(struct hmi *hmi, struct pnl_image *raster)
{
    return (struct hmi_view){hmi, hmi_is_simulator(hmi) ? &hmi->frame.ram : &hmi->ram, raster,
                             .pixels_left = SCREENS_A_FRAME * (int64_t)pnl_pixel_count(raster)};
}

void pnl_hmi_end_view(struct hmi_view *view)
{
    pnl_buffer_free(&view->text);
    pnl_buffer_free(&view->icons);
}

uint16_t pnl_hmi_view_word(struct hmi_view *view, uint32_t vp)
{
    if (vp >= view->hmi->ram_words) {
        return 0;
    }
    struct pnl_word word = pnl_storage_get(view->ram, vp);
    view->is_unsure |= word.origin == PNL_UNKNOWN;
    return word.value;
}

void pnl_hmi_view_bytes(struct hmi_view *view, uint32_t vp, uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        bytes[i] = (uint8_t)(pnl_hmi_view_word(view, vp + (uint32_t)i / 2) >> (i % 2 == 0 ? 8 : 0));
    }
}

int64_t pnl_hmi_view_number(struct hmi_view *view, uint32_t vp, struct hmi_number_form form)
{
    uint16_t words[HMI_NUMBER_WORDS] = {0};
    for (uint32_t i = 0; i < hmi_form_words(form); i++) {
        words[i] = pnl_hmi_view_word(view, vp + i);
    }
    return pnl_hmi_read_number(form, words);
}

struct pnl_object pnl_hmi_as_set(struct hmi_view *view, const struct pnl_object *variable)
{
    struct pnl_object set = *variable;
    if (uv_field(variable, UV_F_PP) != UV_NO_PP) {
        pnl_hmi_view_bytes(view, uv_field(variable, UV_F_PP), set.bytes + UV_FIRST_PARAMETER,
                           2 * (size_t)pnl_uv_parameter_words(variable->kind));
    }
    return set;
}

struct pnl_brush pnl_hmi_brush(uint32_t rgb565)
{
    return (struct pnl_brush){pnl_from_rgb565(rgb565), PNL_OPAQUE, PNL_EXACT};
}

bool pnl_hmi_afford(struct hmi_view *view, struct pnl_box box)
{
    box = pnl_clip(box, view->raster);
    view->pixels_left -=
        1 + pnl_later(box.right - box.left + 1, 0) * pnl_later(box.bottom - box.top + 1, 0);
    return view->pixels_left >= 0;
}

static const struct pnl_image *decoded(struct hmi_view *view, uint32_t number)
{
    enum { DECODING_COST = 10 };
    const struct pnl_project *project = view->hmi->core->setup.settings.project;
    const struct pnl_project_file *file = project->pictures[number];
    view->pixels_left -=
        file->decoded.pixels ? 0 : (int64_t)DECODING_COST * file->width * file->height;
    return pnl_project_picture(project, number);
}

bool pnl_hmi_paste(struct hmi_view *view, uint32_t picture, struct pnl_box part,
                   struct pnl_point shift)
{
    struct pnl_brush brush = pnl_hmi_brush(0);
    if (!pnl_project_has_picture(view->hmi->core->setup.settings.project, picture)) {
        view->is_unsure = true;
        return false;
    }
    const struct pnl_image *image = view->raster->pixels ? decoded(view, picture) : NULL;
    if (image) {
        pnl_blit(view->raster, (struct pnl_point){part.left + shift.x, part.top + shift.y}, image,
                 part, &brush, PNL_NO_KEY);
    }
    return true;
}
