/* This file keeps the master firmware's memories, and acts on its general settings. */
#include "oracles/modbus/master.h"

#include <stdlib.h>
#include <string.h>

enum { BAUD_STEP = 100, MOST_BAUD_CODE = 9999 };

static uint16_t image_word(const struct pnl_settings *settings, size_t vp)
{
    return pnl_hmi_image_word(hmi_project_of(settings), vp);
}

bool pnl_mb_prepare_project(struct pnl_project *project, struct pnl_error *error)
{
    if (!pnl_hmi_prepare_project(project, error)) {
        return false;
    }
    const struct pnl_project_file *image =
        ((const struct hmi_project *)project->prepared)->libraries[HMI_RAM_LIBRARY];
    if (!image) {
        return PNL_FAIL(error, "%.300s: there is no RAM image, 22*.bin", project->name);
    }
    return image->contents.length >= (size_t)2 * MB_FIRST_FUNCTION ||
           PNL_FAIL(error,
                    "%.300s/%.200s: the image ends at VP %04zX, before the Modbus settings at "
                    "5000",
                    project->name, image->path, image->contents.length / 2);
}

static void set_line(struct pnl_link_settings *link_settings, uint16_t baud_code, uint16_t framing)
{
    if (baud_code > 0 && baud_code <= MOST_BAUD_CODE) {
        link_settings->baud = (uint32_t)baud_code * BAUD_STEP;
        link_settings->framing = pnl_mb_framing((uint32_t)framing >> 8);
    }
}

static bool image_lets_replies_save(const struct pnl_settings *settings)
{
    for (uint32_t place = MB_FIRST_FUNCTION;
         (place = pnl_hmi_next_image_word(hmi_project_of(settings), place)) < MB_RAM_END;
         place += MB_FUNCTION_WORDS) {
        uint16_t words[MB_FUNCTION_WORDS];
        place -= (place - MB_FIRST_FUNCTION) % MB_FUNCTION_WORDS;
        for (size_t i = 0; i < MB_FUNCTION_WORDS; i++) {
            words[i] = image_word(settings, place + i);
        }
        struct mb_function function = pnl_mb_read_function(words, 0);
        if (words[0] >> 8 == UV_GO && mb_reads(function.code) && !mb_feeds_curves(&function) &&
            function.vp + (function.length + 1) / 2 > MB_ENABLE) {
            return true;
        }
    }
    return false;
}

struct pnl_link_settings pnl_mb_master_link_settings(const struct pnl_settings *settings)
{
    struct pnl_link_settings link_settings = {
        settings->baud, .header = (uint16_t)(settings->values[MB_SET_USUAL_ID] << 8),
        .has_checksum = {true, true}};
    set_line(&link_settings, image_word(settings, MB_BAUD), image_word(settings, MB_FRAMING));
    link_settings.mode =
        !settings->project || image_lets_replies_save(settings) ? MB_MODE_MAY_SAVE : 0;
    return link_settings;
}

void pnl_mb_store(struct mb_master *model, uint32_t vp, uint16_t value, size_t origin)
{
    bool is_status = vp >= MB_FIRST_FUNCTION && vp % MB_FUNCTION_WORDS == MB_STATUS_WORD;
    struct pnl_word old = pnl_storage_get(&model->hmi->ram, vp);
    bool may_differ = old.value != value || (old.origin == PNL_UNKNOWN && origin != PNL_UNKNOWN);
    if (may_differ && !is_status) {
        *(vp >= MB_ENABLE ? &model->table_change : &model->data_change) =
            (struct mb_change){PNL_NOW(model), model->requests};
        model->is_table_changed |= vp >= MB_ENABLE;
        model->hmi->tracking.is_settled = false;
    }
    pnl_hmi_store(model->hmi, &model->hmi->ram, vp,
                  (struct pnl_word){value, is_status ? PNL_UNKNOWN : (uint8_t)origin});
}

/* The high byte of `commands` saves these VPs, and its low byte loads them. */
static void save_or_load(struct mb_master *model, uint32_t commands, uint32_t first, uint32_t last)
{
    uint16_t word = mb_word(model, commands);
    bool saves = word >> 8 == UV_GO;
    bool loads = (word & 0xFF) == UV_GO;
    if (!saves && !loads) {
        return;
    }
    word &= (uint16_t)((saves ? 0 : 0xFF00) | (loads ? 0 : 0x00FF));
    model->saved_us = saves ? PNL_NOW(model) : model->saved_us;
    pnl_mb_store(model, commands, word, PNL_UNKNOWN);
    for (uint32_t vp = first; vp <= last && vp < MB_RAM_END; vp++) {
        if (saves) {
            pnl_storage_set(&model->saved, vp, (struct pnl_word){mb_word(model, vp), PNL_UNKNOWN});
        } else {
            pnl_mb_store(model, vp, pnl_storage_get(&model->saved, vp).value, PNL_UNKNOWN);
        }
    }
    pnl_mb_store(model, commands, word, PNL_UNKNOWN);
}

void pnl_mb_obey_settings(struct mb_master *model)
{
    uint16_t range = mb_word(model, MB_RANGE);
    save_or_load(model, MB_SETTINGS_COMMANDS, MB_ENABLE, MB_RAM_END - 1);
    save_or_load(model, MB_RANGE_COMMANDS, range & 0xFF00U, (range & 0xFFU) << 8);
    if (PNL_IS_SIMULATOR(model)) {
        set_line(&model->core.link_settings, mb_word(model, MB_BAUD), mb_word(model, MB_FRAMING));
    }
}

static void load_saved(struct mb_master *model)
{
    pnl_storage_copy(&model->hmi->ram, &model->saved);
    pnl_hmi_load_objects(model->hmi);
    model->is_table_changed = true;
}

static void load_image(struct mb_master *model)
{
    static const struct pnl_word blank = {0, PNL_UNKNOWN};
    const struct pnl_settings *settings = &model->core.setup.settings;
    pnl_storage_reset(&model->saved, blank);
    for (uint32_t vp = 0; (vp = pnl_hmi_next_image_word(hmi_project_of(settings), vp)) < MB_RAM_END;
         vp++) {
        pnl_storage_set(&model->saved, vp,
                        (struct pnl_word){image_word(settings, vp), PNL_UNKNOWN});
    }
    load_saved(model);
}

bool pnl_mb_any_control_reaches_table(struct pnl_objects objects)
{
    for (size_t i = 0; i < objects.count; i++) {
        const struct pnl_object *object = &objects.list[i];
        if (uv_kind_of(object) == UV_TOUCH_STATUS_CONTROL ||
            (uv_is_control(object) &&
             uv_field(object, UV_F_VP) + uv_field(object, UV_F_WORDS) + HMI_NUMBER_WORDS >
                 MB_ENABLE)) {
            return true;
        }
    }
    return false;
}

/* A monitor does not know what a touch did to RAM, so every word becomes a guess. */
void pnl_mb_master_touched(void *opaque, bool is_down, int64_t now_us)
{
    struct mb_master *model = opaque;
    pnl_core_begin(&model->core, NULL, pnl_instant(now_us));
    for (uint32_t vp = 0; (vp = pnl_storage_next(&model->hmi->ram, vp)) < MB_ENABLE; vp++) {
        struct pnl_word word = pnl_storage_get(&model->hmi->ram, vp);
        if (word.origin != PNL_UNKNOWN) {
            pnl_mb_store(model, vp, word.value, PNL_UNKNOWN);
        }
    }
    model->is_touched = is_down;
    model->knows_picture = false;
    model->knows_table &= !pnl_mb_any_control_reaches_table(model->hmi->objects);
    model->is_down = is_down;
    model->hmi->tracking = (struct hmi_tracking){0};
}

void pnl_mb_master_forget(void *opaque)
{
    struct mb_master *model = opaque;
    load_image(model);
    model->knows_table = model->core.setup.settings.project != NULL;
    model->knows_picture = false;
    model->hmi->tracking = (struct hmi_tracking){0};
    model->exchange.is_open = false;
    memset(model->was_heard, 0, sizeof model->was_heard);
}

/* RAM starts again from the RAM initialisation memory, with all that was saved there (10.1). */
void pnl_mb_master_power_cycle(void *opaque, struct pnl_span when)
{
    struct mb_master *model = opaque;
    const struct pnl_settings *settings = &model->core.setup.settings;
    pnl_core_begin(&model->core, NULL, when);
    pnl_mb_obey_settings(model);
    bool may_be_saving =
        when.least_us - model->saved_us < pnl_scaled(UV_TRANSFER_WAIT_US, settings->time_scale);
    pnl_uv_power_cycle(model->panel, when);
    load_saved(model);
    model->core.link_settings = pnl_mb_master_link_settings(settings);
    set_line(&model->core.link_settings, mb_word(model, MB_BAUD), mb_word(model, MB_FRAMING));
    model->exchange.is_open = false;
    model->unanswered.damage = PNL_NOISE;
    model->next_place = 0;
    model->next_us = -PNL_NEVER;
    model->knows_table &= settings->project && !may_be_saving;
    model->knows_picture = false;
    model->hmi->tracking = (struct hmi_tracking){.is_clear = pnl_hmi_stays_on_page(model->hmi)};
    /* A request that was sent before the cut may still be on its way. */
    model->table_change = (struct mb_change){when.most_us, model->requests};
    memset(model->was_heard, 0, sizeof model->was_heard);
}

static void discard(void *context, const uint8_t *bytes, size_t length)
{
    (void)context, (void)bytes, (void)length;
}

void *pnl_mb_master_create(const struct pnl_oracle_setup *setup)
{
    struct mb_master *model = pnl_core_create(sizeof *model, setup);
    struct pnl_oracle_setup inner = {pnl_mb_panel_settings(&setup->settings, HMI_SETTINGS_END),
                                     .outlet = {discard, NULL}, .start_us = setup->start_us};
    inner.settings.values[UV_SET_START_PICTURE] = setup->settings.values[MB_SET_START_PICTURE];
    /* The manual gives no boot time, and this firmware has no setting for one. */
    inner.settings.values[UV_SET_BOOT_MS] = 0;
    struct uv_model *panel = model ? pnl_uv_create(&inner) : NULL;
    if (!panel) {
        free(model);
        return NULL;
    }
    model->panel = panel;
    model->hmi = &panel->hmi;
    model->hmi->serves_monitor = !PNL_IS_SIMULATOR(model);
    model->unanswered.damage = PNL_NOISE;
    model->next_us = -PNL_NEVER;
    model->quiet_us = -PNL_NEVER;
    model->saved_us = -PNL_NEVER;
    model->table_change = model->data_change = (struct mb_change){-2 * PNL_NEVER, -PNL_NEVER};
    pnl_mb_master_forget(model);
    return model;
}

void pnl_mb_master_destroy(void *opaque)
{
    struct mb_master *model = opaque;
    pnl_storage_reset(&model->saved, model->saved.background);
    pnl_buffer_free(&model->functions);
    pnl_uv_destroy(model->panel);
    free(model);
}
