/* The objects that a panel has, and the page that it is on. */
#include "oracles/unicview/model.h"

#include <string.h>

enum { DECLARED_LIMIT = 20000 };

void pnl_uv_put_word(struct uv_model *model, uint32_t vp, uint16_t value)
{
    if (vp < uv_ram_words(model)) {
        uint8_t origin = PNL_IS_SIMULATOR(model) ? UV_VP_STABLE : PNL_UNKNOWN;
        pnl_uv_store(model, &model->ram, vp, (struct pnl_word){value, origin});
    }
}

static void mark_restless(struct uv_model *model, uint32_t vp)
{
    if (vp < UV_RAM_WORDS && !PNL_IS_SIMULATOR(model)) {
        model->restless[vp / 8] |= (uint8_t)(1U << vp % 8);
        pnl_uv_put_word(model, vp, 0);
    }
}

static void load_object(struct uv_model *model, const struct pnl_object *object)
{
    if (uv_is_control(object)) {
        return;
    }
    uint32_t pp = uv_has(object, UV_F_PP) ? uv_field(object, UV_F_PP) : UV_NO_PP;
    size_t words = pp != UV_NO_PP ? pnl_uv_parameter_words(object->kind) : 0;
    for (size_t i = 0; i < words; i++) {
        pnl_uv_put_word(model, pp + (uint32_t)i,
                        (uint16_t)pnl_load(object->bytes + UV_FIRST_PARAMETER + 2 * i, 2));
    }
    if (uv_kind_of(object) == UV_ANIMATED_ICON) {
        mark_restless(model, uv_field(object, UV_F_VP) + 1);
    }
    for (uint32_t i = 0; uv_kind_of(object) == UV_BITWISE_ICON && i < 2; i++) {
        if (pnl_uv_bit_look(object, i) == UV_BIT_ANIMATED) {
            mark_restless(model, uv_field(object, UV_F_AUX_VP) + i);
        }
    }
}

void pnl_uv_load_objects(struct uv_model *model)
{
    for (size_t i = 0; i < model->objects.count; i++) {
        load_object(model, &model->objects.list[i]);
    }
}

static bool has_room(const struct uv_model *model, const struct pnl_object *object,
                     struct pnl_error *error)
{
    const struct uv_project *project = uv_project_of(&model->core.setup.settings);
    uint32_t slots = project ? project->page_slots : UV_MANY_SLOTS;
    struct pnl_objects page = pnl_uv_page(model->objects, uv_field(object, UV_F_PAGE));
    uint32_t used = 0;
    for (size_t i = 0; i < page.count; i++) {
        used += !uv_is_control(&page.list[i]);
    }
    return (uv_is_control(object) || used < slots ||
            PNL_FAIL(error, "a page has room for %u display variables", slots)) &&
           (model->objects.count < DECLARED_LIMIT ||
            PNL_FAIL(error, "nothing can be added to %d objects", DECLARED_LIMIT));
}

bool pnl_uv_declare(void *opaque, const struct pnl_object *object, int64_t now_us,
                    struct pnl_error *error)
{
    struct uv_model *model = opaque;
    struct pnl_buffer *own = &model->declared;
    size_t count = model->objects.count;
    pnl_uv_begin(model, NULL, pnl_instant(now_us));
    if (!has_room(model, object, error)) {
        return false;
    }
    if ((own->length == 0 && !pnl_buffer_add(own, model->objects.list, count * sizeof *object)) ||
        !pnl_buffer_add(own, object, sizeof *object)) {
        return PNL_NO_MEMORY(error);
    }
    struct pnl_object *list = own->data;
    size_t at = count;
    while (at > 0 && pnl_uv_order(&list[at - 1], object) > 0) {
        at--;
    }
    memmove(list + at + 1, list + at, (count - at) * sizeof *list);
    list[at] = *object;
    model->objects = (struct pnl_objects){list, count + 1};
    /* The list has moved. */
    model->touch.held.control = NULL;
    load_object(model, object);
    if (PNL_IS_SIMULATOR(model)) {
        pnl_uv_refresh(model);
    }
    return true;
}

void pnl_uv_show(struct uv_model *model, uint32_t page)
{
    pnl_uv_set(model, UV_PICTURE, 2, page, UV_REGISTER_STABLE);
    if (model->keyboard.is_open && model->keyboard.over != page) {
        pnl_uv_close_keyboard(model);
    }
}

void pnl_uv_jump(struct uv_model *model, uint32_t page)
{
    model->slides.is_running = false;
    pnl_uv_show(model, page);
}

bool pnl_uv_may_leave(const struct uv_model *model, uint32_t page)
{
    struct pnl_objects objects = pnl_uv_page(model->objects, page);
    for (size_t i = 0; i < objects.count; i++) {
        if (uv_kind_of(&objects.list[i]) == UV_IMAGE_ANIMATION) {
            return true;
        }
    }
    return false;
}
