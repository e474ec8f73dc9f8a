/* This file has the commands for the card as a whole: its size, formatting, raw access, and screen
 * captures. */
#include "oracles/ezlcd/model.h"

#include <stdio.h>
#include <string.h>

enum { LAST_CAPTURE = 9999 };

static uint64_t capacity(const struct ez_model *model)
{
    return ((uint64_t)PNL_SETTING(model, EZ_SETTING_CARD_KIB) << 10) + model->project_size;
}

uint64_t pnl_ez_free_space(const struct ez_model *model)
{
    return capacity(model) > model->card.used ? capacity(model) - model->card.used : 0;
}

bool pnl_ez_fits_reply(struct ez_model *model, size_t field)
{
    bool fits = ez_value(model, field) <= EZ_DATA_LIMIT;
    if (!fits) {
        pnl_ez_fault(model, EZ_HOST_LIMIT, field,
                     "%u bytes are more than %d MiB; the count goes low byte first",
                     ez_value(model, field), EZ_DATA_LIMIT >> 20);
    }
    return fits;
}

static int next_capture(const struct ez_card *card)
{
    int highest = 0;
    for (size_t i = 0; i < pnl_ez_entry_count(card); i++) {
        const struct ez_entry *entry = pnl_ez_entry_at(card, i);
        const char *name = entry->is_gone ? NULL : pnl_ez_name_in(entry, EZ_CAPTURE_FOLDER);
        int number = name ? pnl_ez_capture_number(name, strlen(name)) : -1;
        highest = number > highest ? number : highest;
    }
    return highest + 1;
}

static bool save_screen(struct ez_model *model)
{
    const struct ez_entry *folder = pnl_ez_entry_find(&model->card, EZ_CAPTURE_FOLDER);
    struct pnl_image screen;
    struct pnl_buffer file = {0};
    int number = next_capture(&model->card);
    char path[EZ_PATH_LIMIT];
    if (!folder || folder->is_gone) {
        folder = pnl_ez_entry_make(&model->card, EZ_CAPTURE_FOLDER, true);
    }
    if (!folder || !folder->is_folder || number > LAST_CAPTURE ||
        !pnl_ez_screen(model, PNL_NOW(model), &screen)) {
        return false;
    }
    snprintf(path, sizeof path, EZ_CAPTURE_FOLDER "/Scr_%04d.bmp", number);
    pnl_encode_bmp(&file, &screen);
    bool fits = !file.failed && file.length <= pnl_ez_free_space(model);
    struct ez_entry *entry = fits ? pnl_ez_entry_make(&model->card, path, false) : NULL;
    bool ok = entry && pnl_ez_entry_write(&model->card, entry, 0, file.data, file.length);
    pnl_buffer_free(&file);
    pnl_image_free(&screen);
    return ok;
}

static bool format(struct ez_model *model)
{
    const char *system = pnl_buffer_text(&model->request.tail);
    if (strcmp(system, "FAT12") != 0 && strcmp(system, "FAT16") != 0 &&
        strcmp(system, "FAT32") != 0) {
        pnl_ez_fault(model, EZ_HOST_VALUE, 0, "the systems are FAT12, FAT16 and FAT32");
        return false;
    }
    for (size_t i = 0; i < EZ_HANDLES; i++) {
        model->handles[i] = (struct ez_handle){.state = EZ_CLOSED};
    }
    pnl_ez_card_erase(&model->card);
    return true;
}

/* Raw access uses a separate memory, because the model does not lay its files out as FAT. */
static bool access_raw(struct ez_model *model, struct pnl_buffer *read)
{
    enum { ADDRESS = 1, COUNT };
    const uint8_t *written = model->request.tail.data;
    uint32_t address = ez_value(model, ADDRESS);
    uint32_t count = ez_value(model, COUNT);
    bool ok = pnl_ez_fits_reply(model, COUNT) && !model->request.is_too_long &&
              (uint64_t)address + count <= capacity(model);
    if (ez_command(model) == EZ_SD_RAW_READ) {
        return ok && pnl_storage_add_bytes(read, &model->raw, address, count);
    }
    for (uint32_t i = 0; ok && i < count; i++) {
        ok = pnl_storage_set(&model->raw, address + i, (struct pnl_word){written[i], 0});
    }
    return ok;
}

static uint64_t amount_asked(const struct ez_model *model)
{
    enum { FREE = 1, USED = 2 };
    uint32_t what = ez_command(model) == EZ_SD_SPACE_INFO ? ez_value(model, 0) : 0;
    return what == FREE   ? pnl_ez_free_space(model)
           : what == USED ? capacity(model) - pnl_ez_free_space(model)
                          : capacity(model);
}

/* A new screen capture may reuse the name of one that was deleted. */
static void watch(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    if (id == EZ_SD_FORMAT || id == EZ_SD_RAW_WRITE) {
        pnl_ez_forget(model);
    }
    for (size_t i = 0; id == EZ_SD_SCREEN_CAPTURE && i < pnl_ez_entry_count(&model->card); i++) {
        struct ez_entry *entry = pnl_ez_entry_at(&model->card, i);
        if (strncasecmp(entry->path, EZ_CAPTURE_FOLDER, strlen(EZ_CAPTURE_FOLDER)) == 0) {
            pnl_ez_entry_disown(entry);
        }
    }
}

void pnl_ez_use_volume(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    struct pnl_buffer read = {0};
    if (!PNL_IS_SIMULATOR(model)) {
        watch(model);
        return;
    }
    bool works = pnl_ez_has_card(model);
    if (works && id == EZ_SD_SCREEN_CAPTURE) {
        works = save_screen(model);
    } else if (works && id == EZ_SD_FORMAT) {
        works = format(model);
    } else if (works && (id == EZ_SD_RAW_READ || id == EZ_SD_RAW_WRITE)) {
        works = access_raw(model, &read);
    }
    pnl_ez_succeeds(model, works, EZ_NO_RULE, "");
    if (works && id == EZ_SD_RAW_READ) {
        pnl_ez_answer_bytes(model, read.data, read.length, read.length, EZ_NO_RULE);
    } else if (works && (id == EZ_SD_SIZE || id == EZ_SD_SPACE_INFO)) {
        pnl_ez_answer_value(model, 0, (uint32_t)amount_asked(model), EZ_NO_RULE);
    }
    pnl_buffer_free(&read);
}
