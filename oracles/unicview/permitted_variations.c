/*
 * This file has UnicView's permitted variations, such as uploads of VPs that the host never uses.
 */
#include "oracles/unicview/model.h"

/*
 * An object is taken to use this many VPs. Few use more, and those show the rest only if told to.
 */
enum { OBJECT_REACH = 0x400, TRIES = 16, WORD_VALUES = 0x10000 };

static bool is_untouched(const struct uv_model *model, uint32_t vp)
{
    return pnl_storage_get(&model->hmi.ram, vp).origin == UV_VP_CLEARED;
}

static bool is_near_object(const struct uv_model *model, uint32_t vp)
{
    for (size_t i = 0; i < model->hmi.objects.count; i++) {
        const struct pnl_object *object = &model->hmi.objects.list[i];
        if (uv_has(object, UV_F_VP) && vp - uv_field(object, UV_F_VP) < OBJECT_REACH) {
            return true;
        }
    }
    return false;
}

/* How many VPs the request reads, from `first` on. */
static uint32_t words_read(const struct pnl_message *request, uint32_t *first)
{
    if (!pnl_message_is(request, &pnl_uv_commands[UV_READ_VP])) {
        return 0;
    }
    *first = pnl_message_value(request, UV_ADDRESS, 0);
    return pnl_message_value(request, UV_COUNT, 0);
}

static bool is_awake(const struct uv_model *model)
{
    return PNL_NOW(model) >= model->boots_until_us && model->crosses_left == 0;
}

static void touch(void *opaque, struct pnl_touch_wish *wish)
{
    struct uv_model *model = opaque;
    uint32_t first = 0;
    uint32_t count = words_read(wish->request, &first);
    pnl_uv_begin(model, NULL, pnl_instant(wish->now_us));
    if (!is_awake(model) || !(model->active[HMI_R2_MODE].value & HMI_R2_AUTOSEND) ||
        model->registers[UV_TOUCH_ENABLE].value == 0) {
        return;
    }
    for (int i = 0; i < TRIES; i++) {
        uint32_t vp = pnl_random_below(&wish->random, model->hmi.ram_words);
        if (vp - first >= count && is_untouched(model, vp) && !is_near_object(model, vp)) {
            uint8_t body[6] = {pnl_uv_commands[UV_VP_DATA].opcode, 0, 0, 1};
            uint16_t value = pnl_wished_value(wish, WORD_VALUES);
            pnl_hmi_put_word(&model->hmi, vp, value);
            pnl_store(body + 1, 2, vp);
            pnl_store(body + 4, 2, value);
            pnl_core_send(&model->core, body, sizeof body);
            return;
        }
    }
}

/*
 * Gives arbitrary values to unwritten VPs that the request reads. That is not done if a project
 * says what RAM starts with, or if the host has reset the panel and so knows that RAM is clear.
 */
size_t pnl_uv_widen(void *opaque, const struct pnl_message *request, uint64_t seed)
{
    struct uv_model *model = opaque;
    uint32_t first = 0;
    uint32_t count = words_read(request, &first);
    size_t widened = 0;
    if (model->core.setup.settings.project || model->hmi.objects.count > 0 ||
        model->waits.upheaval_us != -PNL_NEVER) {
        return 0;
    }
    for (uint32_t vp = first; vp < first + count && vp < model->hmi.ram_words; vp++) {
        struct pnl_touch_wish wish = {.random = {pnl_mix(seed + vp)}, .is_wide = true};
        if (is_untouched(model, vp)) {
            pnl_hmi_put_word(&model->hmi, vp, pnl_wished_value(&wish, WORD_VALUES));
            widened++;
        }
    }
    return widened;
}

static bool stray_byte(const struct pnl_link_settings *link_settings, uint8_t *byte)
{
    *byte = (uint8_t)(link_settings->header >> 8);
    return *byte != (uint8_t)link_settings->header;
}

static int64_t boots_until_us(const void *opaque)
{
    return ((const struct uv_model *)opaque)->boots_until_us;
}

const struct pnl_permitted_variations pnl_uv_permitted_variations = {
    .touch = touch,
    .touch_can_be_wide = true,
    .widen = pnl_uv_widen,
    .stray_byte = stray_byte,
    .may_pause = true,
    .boots_until_us = boots_until_us,
    .boot_setting = UV_SET_BOOT_MS,
};
