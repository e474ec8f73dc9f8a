/* This file handles power-on, reset, and the passing of time. */
#include "oracles/ezlcd/model.h"

#include <stdlib.h>
#include <string.h>

/* After a reset, a monitor knows the documented startup values. Otherwise it only assumes them. */
static void start_afresh(struct ez_model *model, bool has_started)
{
    bool is_simulator = PNL_IS_SIMULATOR(model);
    pnl_ez_reset_pen(&model->pen, is_simulator ? PNL_EXACT : PNL_UNSEEN,
                     is_simulator ? PNL_EXACT : PNL_LIKELY);
    pnl_ez_reset_display(&model->display, has_started ? PNL_EXACT : PNL_LIKELY);
    pnl_ez_empty_cache(model);
    pnl_buffer_free(&model->finds);
    memset(model->pins, 0, model->pins_end * sizeof *model->pins);
    model->pins_end = 0;
    for (size_t i = 0; i < EZ_HANDLES; i++) {
        model->handles[i] =
            (struct ez_handle){.state = is_simulator ? EZ_CLOSED : EZ_HANDLE_UNSEEN};
    }
    model->touch = (struct ez_touch){
        .protocol = pnl_ez_first_touch_protocol(&model->core.setup.settings),
        .held = -1,
        .next_report_us = PNL_NOW(model) + PNL_SECOND / PNL_SETTING(model, EZ_SETTING_TOUCH_HZ),
    };
    if (!model->are_buttons_fresh) {
        model->buttons[0] =
            (struct ez_button){.state = is_simulator ? EZ_DELETED : EZ_BUTTON_UNSEEN};
        pnl_repeat_first(model->buttons, sizeof *model->buttons, EZ_BUTTONS);
        model->are_buttons_fresh = true;
    }
}

void *pnl_ez_create(const struct pnl_oracle_setup *setup)
{
    struct ez_model *model = pnl_core_create(sizeof *model, setup);
    if (!model) {
        return NULL;
    }
    model->are_buttons_fresh = PNL_IS_SIMULATOR(model);
    start_afresh(model, PNL_IS_SIMULATOR(model));
    if (!PNL_IS_SIMULATOR(model)) {
        return model;
    }
    model->rtc = (struct pnl_clock){true, pnl_instant(0), pnl_instant(setup->start_us)};
    if (setup->settings.project && !pnl_ez_card_fill(&model->card, setup->settings.project)) {
        pnl_ez_destroy(model);
        return NULL;
    }
    model->project_size = model->card.used;
    return model;
}

void pnl_ez_destroy(void *opaque)
{
    struct ez_model *model = opaque;
    pnl_ez_reset_display(&model->display, PNL_EXACT);
    pnl_ez_empty_cache(model);
    free(model->cache);
    pnl_ez_card_erase(&model->card);
    pnl_buffer_free(&model->finds);
    pnl_storage_reset(&model->raw, (struct pnl_word){0});
    pnl_buffer_free(&model->request.tail);
    pnl_buffer_free(&model->reply.tail);
    pnl_buffer_free(&model->answer);
    free(model);
}

void pnl_ez_forget(void *opaque)
{
    struct ez_model *model = opaque;
    /* Losing track of the state does not end a calibration. */
    uint32_t crosses_left = model->touch.crosses_left;
    start_afresh(model, false);
    model->touch.crosses_left = crosses_left;
    pnl_ez_card_erase(&model->card);
    model->rtc.is_known = false;
}

static void boot(struct ez_model *model, bool announces)
{
    start_afresh(model, true);
    model->touch.is_since_start = true;
    model->extra_resets = (uint8_t)(model->is_booting ? model->extra_resets + 1 : 0);
    model->is_booting = true;
    model->is_rebooting = true;
    model->boots_until_us = PNL_NOW(model) + PNL_SETTING(model, EZ_SETTING_BOOT_MS) * PNL_MS;
    model->announces_boot = announces && PNL_SETTING(model, EZ_SETTING_READY) == EZ_READY_IS_SENT;
}

void pnl_ez_reset(struct ez_model *model)
{
    boot(model, true);
    if (!PNL_IS_SIMULATOR(model)) {
        /* What was written to a file that was still open may be lost. */
        pnl_ez_card_erase(&model->card);
    }
}

/* The manual does not say what a power cut leaves of a file that was not closed. */
static void forget_unclosed_files(struct ez_model *model)
{
    for (size_t i = 0; i < pnl_ez_entry_count(&model->card); i++) {
        struct ez_entry *entry = pnl_ez_entry_at(&model->card, i);
        bool is_file = !entry->is_folder && !entry->is_gone;
        if (is_file &&
            (model->may_be_closing || entry->is_unseen || pnl_ez_is_in_use(model, entry))) {
            pnl_ez_entry_disown(entry);
        }
    }
}

/* The SD card and the battery-backed clock outlast a power cut. */
void pnl_ez_power_cycle(void *opaque, struct pnl_span when)
{
    struct ez_model *model = opaque;
    pnl_core_begin(&model->core, NULL, when);
    if (!PNL_IS_SIMULATOR(model)) {
        forget_unclosed_files(model);
    }
    model->core.link_settings.mode = model->core.link_settings.start_mode;
    model->previous = NULL;
    model->is_booting = false;
    model->is_out_of_sync = false;
    model->may_await_pixels = false;
    model->may_be_closing = false;
    boot(model, PNL_SETTING(model, EZ_SETTING_POWER_READY) == EZ_POWER_READY_IS_SENT);
}

void pnl_ez_finish(void *opaque)
{
    struct ez_model *model = opaque;
    if (model->is_booting && model->announces_boot) {
        pnl_core_send(&model->core, &pnl_ez_commands[EZ_READY].opcode, 1);
    }
    model->is_booting = false;
}

int64_t pnl_ez_advance(void *opaque, int64_t now_us)
{
    struct ez_model *model = opaque;
    model->core.when.most_us = pnl_later(PNL_NOW(model), now_us);
    if (model->is_booting && PNL_NOW(model) < model->boots_until_us) {
        return model->boots_until_us;
    }
    pnl_ez_finish(model);
    return pnl_ez_report_touch(model);
}

void pnl_ez_begin(struct ez_model *model, const struct pnl_message *message, struct pnl_span when)
{
    pnl_core_begin(&model->core, message, when);
    if (PNL_IS_SIMULATOR(model)) {
        pnl_ez_advance(model, PNL_NOW(model));
    }
}
