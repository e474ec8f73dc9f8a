/* This file keeps the HMI's RAM and its list of objects, and changes the page. */
#include "oracles/hmi/hmi.h"

#include <stdlib.h>
#include <string.h>

enum { DECLARED_LIMIT = 20000 };

void pnl_hmi_free(struct hmi *hmi)
{
    pnl_storage_reset(&hmi->ram, hmi->ram.background);
    pnl_storage_reset(&hmi->frame.ram, hmi->ram.background);
    for (size_t i = 0; i < HMI_CURVES; i++) {
        free(hmi->curves[i].samples);
        free(hmi->frame.curves[i].samples);
    }
    pnl_buffer_free(&hmi->declared);
}

void pnl_hmi_restart(struct hmi *hmi)
{
    for (size_t i = 0; i < HMI_CURVES; i++) {
        hmi->curves[i].total = 0;
    }
    hmi->touch = (struct hmi_touch){0};
    hmi->soft_queue.count = 0;
    hmi->keyboard.is_open = false;
    hmi->slides.is_running = false;
}

void pnl_hmi_store(struct hmi *hmi, struct pnl_storage *storage, uint32_t address,
                   struct pnl_word word)
{
    if (storage == &hmi->ram && address < HMI_RAM_WORDS &&
        hmi->animated_vps[address / 8] >> address % 8 & 1) {
        word.origin = PNL_UNKNOWN;
    }
    if (pnl_storage_set(storage, address, word)) {
        return;
    }
    /* Emptying the memory, and saying so, is better than judging by contents that are now wrong. */
    pnl_storage_reset(storage, hmi_is_simulator(hmi) ? storage->background
                                                     : (struct pnl_word){0, PNL_UNKNOWN});
    pnl_core_report(hmi->core, hmi->firmware->storage_full_rule, PNL_NO_OFFSET,
                    "the oracle has no room for more, and has emptied this memory");
}

static bool knows_own_writes(const struct hmi *hmi)
{
    return hmi_is_simulator(hmi) && !hmi->serves_monitor;
}

void pnl_hmi_put_word(struct hmi *hmi, uint32_t vp, uint16_t value)
{
    if (vp < hmi->ram_words) {
        uint8_t origin = knows_own_writes(hmi) ? hmi->firmware->own_write_rule : PNL_UNKNOWN;
        origin = hmi->tracking.origin != PNL_UNKNOWN ? hmi->tracking.origin : origin;
        pnl_hmi_store(hmi, &hmi->ram, vp, (struct pnl_word){value, origin});
    }
}

static void mark_animated(struct hmi *hmi, uint32_t vp)
{
    if (vp < HMI_RAM_WORDS && !knows_own_writes(hmi)) {
        hmi->animated_vps[vp / 8] |= (uint8_t)(1U << vp % 8);
        pnl_hmi_put_word(hmi, vp, 0);
    }
}

static void load_object(struct hmi *hmi, const struct pnl_object *object)
{
    if (uv_is_control(object)) {
        return;
    }
    uint32_t pp = uv_has(object, UV_F_PP) ? uv_field(object, UV_F_PP) : UV_NO_PP;
    size_t words = pp != UV_NO_PP ? pnl_uv_parameter_words(object->kind) : 0;
    for (size_t i = 0; i < words; i++) {
        pnl_hmi_put_word(hmi, pp + (uint32_t)i,
                         (uint16_t)pnl_load(object->bytes + UV_FIRST_PARAMETER + 2 * i, 2));
    }
    if (uv_kind_of(object) == UV_ANIMATED_ICON) {
        mark_animated(hmi, uv_field(object, UV_F_VP) + 1);
    }
    for (uint32_t i = 0; uv_kind_of(object) == UV_BITWISE_ICON && i < 2; i++) {
        if (pnl_hmi_bit_look(object, i) == HMI_BIT_ANIMATED) {
            mark_animated(hmi, uv_field(object, UV_F_AUX_VP) + i);
        }
    }
}

void pnl_hmi_load_objects(struct hmi *hmi)
{
    for (size_t i = 0; i < hmi->objects.count; i++) {
        load_object(hmi, &hmi->objects.list[i]);
    }
}

static bool has_room(const struct hmi *hmi, const struct pnl_object *object,
                     struct pnl_error *error)
{
    const struct hmi_project *project = hmi_project_of(&hmi->core->setup.settings);
    uint32_t slots = project ? project->page_slots : HMI_MANY_SLOTS;
    struct pnl_objects page = pnl_hmi_objects_on(hmi->objects, uv_field(object, UV_F_PAGE));
    uint32_t used = 0;
    for (size_t i = 0; i < page.count; i++) {
        used += !uv_is_control(&page.list[i]);
    }
    return (uv_is_control(object) || used < slots ||
            PNL_FAIL(error, "a page has room for %u display variables", slots)) &&
           (hmi->objects.count < DECLARED_LIMIT ||
            PNL_FAIL(error, "nothing can be added to %d objects", DECLARED_LIMIT));
}

bool pnl_hmi_add_object(struct hmi *hmi, const struct pnl_object *object, struct pnl_error *error)
{
    struct pnl_buffer *own = &hmi->declared;
    size_t count = hmi->objects.count;
    if (!has_room(hmi, object, error)) {
        return false;
    }
    if ((own->length == 0 && !pnl_buffer_add(own, hmi->objects.list, count * sizeof *object)) ||
        !pnl_buffer_add(own, object, sizeof *object)) {
        return PNL_NO_MEMORY(error);
    }
    struct pnl_object *list = own->data;
    size_t at = count;
    while (at > 0 && pnl_hmi_order(&list[at - 1], object) > 0) {
        at--;
    }
    memmove(list + at + 1, list + at, (count - at) * sizeof *list);
    list[at] = *object;
    hmi->objects = (struct pnl_objects){list, count + 1};
    /* The list may have moved in memory, so the pointer into it is no longer valid. */
    hmi->touch.held.control = NULL;
    load_object(hmi, object);
    if (hmi_is_simulator(hmi)) {
        pnl_hmi_refresh(hmi);
    }
    return true;
}

void pnl_hmi_show(struct hmi *hmi, uint32_t page)
{
    hmi->firmware->set_page(hmi->core, page);
    if (hmi->keyboard.is_open && hmi->keyboard.over != page) {
        pnl_hmi_close_keyboard(hmi);
    }
}

void pnl_hmi_jump(struct hmi *hmi, uint32_t page)
{
    hmi->slides.is_running = false;
    pnl_hmi_show(hmi, page);
}

bool pnl_hmi_may_leave(const struct hmi *hmi, uint32_t page)
{
    struct pnl_objects objects = pnl_hmi_objects_on(hmi->objects, page);
    for (size_t i = 0; i < objects.count; i++) {
        if (uv_kind_of(&objects.list[i]) == UV_IMAGE_ANIMATION) {
            return true;
        }
    }
    return false;
}

bool pnl_hmi_stays_on_page(const struct hmi *hmi)
{
    return pnl_project_has_picture(hmi->core->setup.settings.project, hmi_page(hmi)) &&
           !pnl_hmi_may_leave(hmi, hmi_page(hmi));
}

bool pnl_hmi_touch_is_hazardous(const struct pnl_settings *settings)
{
    const struct hmi_project *project = hmi_project_of(settings);
    bool is_hazardous = !project;
    for (size_t i = 0; project && i < project->objects.count; i++) {
        const struct pnl_object *object = &project->objects.list[i];
        is_hazardous |= uv_kind_of(object) == UV_RTC_INPUT;
        for (enum uv_field when = UV_F_PRESS_OP; when <= UV_F_RELEASE_OP; when += HMI_COPY_FIELDS) {
            is_hazardous |= pnl_hmi_copying(object, when).operation == HMI_COPY_TO_REGISTERS;
        }
    }
    return is_hazardous;
}
