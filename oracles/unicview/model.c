/* This file starts, resets and power-cycles the model, and gives access to its registers. */
#include "oracles/unicview/model.h"

#include <stdlib.h>
#include <string.h>

static const struct pnl_word unknown_word = {0, PNL_UNKNOWN};

struct pnl_clock pnl_uv_clock_showing(int64_t seconds, int64_t now_us)
{
    return (struct pnl_clock){true, pnl_instant(seconds * PNL_SECOND), pnl_instant(now_us)};
}

static void load_ram(struct uv_model *model)
{
    const struct hmi_project *project = hmi_project_of(&model->core.setup.settings);
    bool has_image = project && project->libraries[HMI_RAM_LIBRARY] &&
                     model->active[HMI_R2_MODE].value & HMI_R2_RAM_INIT;
    pnl_storage_reset(&model->hmi.ram, (struct pnl_word){0, UV_VP_CLEARED});
    for (uint32_t vp = 0;
         has_image && (vp = pnl_hmi_next_image_word(project, vp)) < model->hmi.ram_words; vp++) {
        pnl_hmi_put_word(&model->hmi, vp, pnl_hmi_image_word(project, vp));
    }
    pnl_hmi_load_objects(&model->hmi);
}

static void power_on(struct uv_model *model)
{
    pnl_uv_set(model, 0, 1, 0, UV_REGISTER_STABLE);
    pnl_repeat_first(model->registers, sizeof *model->registers, UV_REGISTER_SPACE);
    model->changed_blocks = UINT64_MAX;
    pnl_uv_config_load(model);
    bool sleeps = model->active[HMI_R2_MODE].value & HMI_R2_BACKLIGHT_SLEEPS;
    model->registers[UV_BACKLIGHT].value =
        sleeps ? model->active[HMI_R6_AWAKE_LEVEL].value : HMI_FULL_BACKLIGHT;
    model->registers[UV_VERSION].value = (uint8_t)PNL_SETTING(model, UV_SET_VERSION);
    model->registers[UV_TOUCH_ENABLE].value = 0xFF;
    pnl_uv_set(model, UV_PICTURE, 2, PNL_SETTING(model, UV_SET_START_PICTURE), UV_REGISTER_STABLE);
    load_ram(model);
    for (size_t i = 0; i < UV_TIMERS; i++) {
        model->timers[i] = pnl_uv_clock_showing(0, PNL_NOW(model));
    }
    model->run_time = pnl_uv_clock_showing(0, PNL_NOW(model));
    model->is_asleep = false;
    model->last_touch_us = PNL_NOW(model);
    model->crosses_left = 0;
    model->soft_control = 0;
    pnl_hmi_restart(&model->hmi);
    model->hmi.next_cycle_us = PNL_NOW(model) + pnl_uv_cycle(model).least_us;
    pnl_uv_media_power_on(model);
    pnl_hmi_refresh(&model->hmi);
}

static uint32_t next_random(uint32_t *seed)
{
    *seed = *seed * 1664525U + 1013904223U;
    return *seed >> 8;
}

static void scramble(struct uv_model *model, uint32_t seed)
{
    for (uint32_t vp = 0; vp < model->hmi.ram_words; vp++) {
        pnl_hmi_store(&model->hmi, &model->hmi.ram, vp,
                      (struct pnl_word){(uint16_t)next_random(&seed), UV_VP_STABLE});
    }
    pnl_hmi_load_objects(&model->hmi);
    pnl_uv_set(model, UV_BACKLIGHT, 1, next_random(&seed) & HMI_FULL_BACKLIGHT, UV_REGISTER_STABLE);
    pnl_uv_set(model, UV_PICTURE, 2, next_random(&seed), UV_REGISTER_STABLE);
    model->run_time = pnl_uv_clock_showing(next_random(&seed), PNL_NOW(model));
    model->rtc = pnl_uv_clock_showing((int64_t)next_random(&seed) * 187, PNL_NOW(model));
}

void *pnl_uv_create(const struct pnl_oracle_setup *setup)
{
    struct uv_model *model = pnl_core_create(sizeof *model, setup);
    if (!model) {
        return NULL;
    }
    model->hmi.core = &model->core;
    model->hmi.firmware = &pnl_uv_hmi_firmware;
    model->hmi.ram_words = uv_is_mini(model) ? HMI_MINIAD_RAM_WORDS : HMI_RAM_WORDS;
    model->waits.transfer = pnl_instant(-PNL_NEVER);
    model->waits.upheaval_us = -PNL_NEVER;
    model->boots_until_us = -PNL_NEVER;
    if (setup->settings.project) {
        model->hmi.objects = hmi_project_of(&setup->settings)->objects;
    }
    if (!PNL_IS_SIMULATOR(model)) {
        model->registers[0].changed_by_us = -PNL_NEVER;
        pnl_repeat_first(model->registers, sizeof *model->registers, UV_REGISTER_SPACE);
        pnl_hmi_load_objects(&model->hmi);
        pnl_uv_forget(model);
        return model;
    }
    struct pnl_word blank = {(uint16_t)PNL_SETTING(model, UV_SET_BLANK_FLASH), UV_VP_TRANSFERRED};
    model->flash.background = blank;
    model->database.background = blank;
    model->rtc = pnl_uv_clock_showing(0, setup->start_us);
    pnl_uv_config_from_settings(model);
    power_on(model);
    if (PNL_SETTING(model, UV_SET_SCRAMBLE) != 0) {
        scramble(model, PNL_SETTING(model, UV_SET_SCRAMBLE));
    }
    return model;
}

void pnl_uv_destroy(void *opaque)
{
    struct uv_model *model = opaque;
    pnl_hmi_free(&model->hmi);
    pnl_storage_reset(&model->flash, unknown_word);
    pnl_storage_reset(&model->database, unknown_word);
    free(model);
}

static void forget_volatile(struct uv_model *model)
{
    for (; model->changed_blocks != 0; model->changed_blocks &= model->changed_blocks - 1) {
        struct uv_cell *block = uv_first_block(model, model->changed_blocks);
        for (size_t i = 0; i < UV_BLOCK_LENGTH; i++) {
            block[i].origin = PNL_UNKNOWN;
            block[i].changed_by_us = -PNL_NEVER;
        }
    }
    for (size_t i = 0; i < UV_TIMERS; i++) {
        model->timers[i].is_known = false;
    }
    pnl_storage_reset(&model->hmi.ram, unknown_word);
    model->run_time.is_known = false;
    model->former_picture = -1;
    model->rtc_staged = 0;
    model->last_reply.length = 0;
    model->hmi.tracking = (struct hmi_tracking){0};
    model->hmi.keyboard.is_open = false;
    model->uploads.is_collecting = false;
    model->known_curves = model->cleared_curves = 0;
}

void pnl_uv_forget(void *opaque)
{
    struct uv_model *model = opaque;
    forget_volatile(model);
    model->waits.forgotten_us = model->core.when.least_us;
    pnl_storage_reset(&model->flash, unknown_word);
    pnl_storage_reset(&model->database, unknown_word);
    for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
        model->saved[i].origin = PNL_UNKNOWN;
    }
    model->mirror_matches_saved = 0;
    model->rtc.is_known = false;
    model->weekday_shift = -1;
}

void pnl_uv_reset(struct uv_model *model)
{
    model->waits.upheaval_us = PNL_NOW(model);
    model->rtc_staged = 0;
    if (PNL_IS_SIMULATOR(model)) {
        power_on(model);
        model->boots_until_us = PNL_NOW(model) + PNL_SETTING(model, UV_SET_BOOT_MS) * PNL_MS;
        model->hmi.next_cycle_us = pnl_later(model->hmi.next_cycle_us, model->boots_until_us);
        model->last_touch_us = model->boots_until_us;
        return;
    }
    forget_volatile(model);
    pnl_uv_config_load(model);
    struct uv_cell mode = model->saved[HMI_R2_MODE];
    if (mode.origin != PNL_UNKNOWN && !(mode.value & HMI_R2_RAM_INIT)) {
        model->hmi.ram.background = (struct pnl_word){0, UV_VP_CLEARED};
        pnl_hmi_load_objects(&model->hmi);
    }
    model->hmi.tracking.is_clear =
        !pnl_hmi_may_leave(&model->hmi, PNL_SETTING(model, UV_SET_START_PICTURE));
    model->is_rebooting = true;
    model->may_reset_itself = false;
}

static bool is_within(const struct uv_model *model, struct pnl_span since, int64_t wait_us)
{
    return pnl_elapsed(since, model->core.when, model->core.setup.settings.time_scale).least_us <
           wait_us;
}

static bool may_be_cut_short(const struct uv_model *model, enum uv_address trigger)
{
    return model->waits.was_written[trigger] &&
           is_within(model, model->waits.written[trigger], UV_LONGEST_CYCLE_US);
}

/* The manual does not say what becomes of a write that is still going on when the power fails. */
static void forget_unfinished_writes(struct uv_model *model)
{
    struct uv_stored stored = model->last_stored;
    if (stored.storage && is_within(model, model->waits.transfer, UV_TRANSFER_WAIT_US)) {
        for (uint32_t i = 0; i < stored.length; i++) {
            pnl_hmi_store(&model->hmi, stored.storage, stored.address + i, unknown_word);
        }
    }
    if (may_be_cut_short(model, UV_CONFIG_COMMAND)) {
        for (size_t i = 0; i < HMI_CONFIG_LENGTH; i++) {
            model->saved[i].origin = PNL_UNKNOWN;
            model->active[i].origin = PNL_UNKNOWN;
        }
    }
    model->rtc.is_known &= !may_be_cut_short(model, UV_RTC_COMMAND);
}

/* The configuration, flash and the database are non-volatile (4.4). The RTC needs its battery. */
void pnl_uv_power_cycle(void *opaque, struct pnl_span when)
{
    struct uv_model *model = opaque;
    uint32_t battery = PNL_SETTING(model, UV_SET_RTC_BATTERY);
    pnl_uv_begin(model, NULL, when);
    if (!PNL_IS_SIMULATOR(model)) {
        forget_unfinished_writes(model);
        model->rtc.is_known &= battery == UV_BATTERY_FITTED;
        model->weekday_shift = model->rtc.is_known ? model->weekday_shift : -1;
    } else if (battery == UV_BATTERY_NONE) {
        model->rtc = pnl_uv_clock_showing(0, PNL_NOW(model));
        model->weekday_shift = 0;
    }
    memset(model->waits.was_written, 0, sizeof model->waits.was_written);
    model->waits.transfer = pnl_instant(-PNL_NEVER);
    model->crosses_left = 0;
    model->is_out_of_sync = false;
    model->last_frame_held_header = false;
    model->is_touch_active &= model->hmi.touch.is_down;
    pnl_uv_reset(model);
    if (!PNL_IS_SIMULATOR(model)) {
        /* It counts from power-on (6.1), which is over by the time of the first reply. */
        model->run_time = (struct pnl_clock){true, pnl_instant(0), {when.least_us, PNL_NEVER}};
    }
}

void pnl_uv_begin(struct uv_model *model, const struct pnl_message *message, struct pnl_span when)
{
    if (PNL_IS_SIMULATOR(model)) {
        pnl_hmi_run_cycles(&model->hmi, pnl_uv_cycle(model).least_us, when.most_us);
    }
    pnl_core_begin(&model->core, message, when);
    if (PNL_IS_SIMULATOR(model)) {
        pnl_uv_touch_advance(model);
        pnl_uv_media_advance(model);
    } else if (model->is_touch_active) {
        pnl_uv_forget(model);
        model->is_touch_active =
            model->hmi.touch.is_down || when.least_us < model->touch_active_until_us;
    }
}

/* A MiniAD's mirror lacks its last byte. */
static uint32_t absent_register(const struct uv_model *model)
{
    return uv_is_mini(model) ? UV_MIRROR + HMI_RC_MODE : UINT32_MAX;
}

const struct uv_register *pnl_uv_row(const struct uv_model *model, uint32_t address)
{
    return address == absent_register(model) ? NULL : pnl_uv_register_at(address);
}

size_t pnl_uv_row_run(const struct uv_model *model, uint32_t address, size_t most)
{
    uint32_t end = pnl_uv_register_end(address);
    if (end - 1 == absent_register(model) && address < end - 1) {
        end--;
    }
    return end - address < most ? end - address : most;
}

void pnl_uv_set(struct uv_model *model, uint32_t address, size_t length, uint32_t value,
                enum uv_rule origin)
{
    for (size_t i = length; i > 0; i--, value >>= 8) {
        *uv_cell_to_change(model, address + (uint32_t)i - 1) = (struct uv_cell){
            .value = (uint8_t)value,
            .origin = (uint8_t)origin,
            .is_best_guess = origin != UV_NO_RULE,
            .changed_by_us = uv_execution(model).most_us,
        };
    }
}

uint32_t pnl_uv_get(const struct uv_model *model, uint32_t address, size_t length)
{
    uint32_t value = 0;
    for (size_t i = 0; i < length; i++) {
        value = value << 8 | model->registers[address + i].value;
    }
    return value;
}

bool pnl_uv_knows(const struct uv_model *model, uint32_t address, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        if (model->registers[address + i].origin == PNL_UNKNOWN) {
            return PNL_IS_SIMULATOR(model);
        }
    }
    return true;
}
