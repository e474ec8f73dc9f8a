/* Copies between RAM and the database (6.6) or the flash libraries (6.7). */
#include "oracles/unicview/model.h"

enum {
    LIBRARY_WORDS = 0x20000,
    FLASH_WORDS = 0x80 * LIBRARY_WORDS,
    DATABASE_WORDS = 0x1E000000,
    MINIAD_LIBRARY = 0x78,
    /* What the smallest image memory has beyond its first 64 MB (4.4.5.1). */
    DATABASE_WORDS_ON_EVERY_PANEL = (836 - 256) * 0x10000,
};

struct transfer {
    struct pnl_storage *storage;
    uint32_t address;
    uint32_t vp;
    uint32_t length;
    bool is_to_ram;
};

/* Checks the parameter registers from `address` up to `end`. */
static bool has_parameters(struct uv_model *model, uint32_t address, uint32_t end)
{
    while (address < end) {
        const struct uv_register *row = pnl_uv_register_at(address);
        uint32_t value = pnl_uv_get(model, address, row->length);
        if (!pnl_uv_knows(model, address, row->length)) {
            return false;
        }
        if (!pnl_uv_register_allows(row, value)) {
            PNL_REPORT(model, UV_HOST_TRANSFER_VALUE, PNL_NO_OFFSET,
                       "a transfer starts with %X in register %02X (%s), which is out of range",
                       value, address, row->name);
            return false;
        }
        address += row->length;
    }
    return true;
}

static bool stays_inside(struct uv_model *model, const struct transfer *transfer, uint32_t size)
{
    bool leaves_ram = transfer->vp + transfer->length > model->hmi.ram_words;
    if (!leaves_ram && transfer->address + transfer->length <= size) {
        return true;
    }
    PNL_REPORT(model, UV_HOST_TRANSFER_VALUE, PNL_NO_OFFSET,
               "a transfer of %u words runs past the end of %s", transfer->length,
               leaves_ram ? "RAM" : (size == FLASH_WORDS ? "flash" : "the database"));
    return false;
}

static bool plan_flash(struct uv_model *model, struct transfer *transfer)
{
    if (!has_parameters(model, UV_FLASH_DIRECTION, UV_FLASH_ADDRESS)) {
        return false;
    }
    uint32_t library = pnl_uv_get(model, UV_FLASH_LIBRARY, 1);
    *transfer = (struct transfer){&model->flash, library * LIBRARY_WORDS, 0, model->hmi.ram_words,
                                  pnl_uv_get(model, UV_FLASH_DIRECTION, 1) == UV_TO_RAM};
    if (uv_is_mini(model) && library != MINIAD_LIBRARY) {
        PNL_REPORT(model, UV_HOST_UNSUPPORTED, PNL_NO_OFFSET,
                   "MiniAD can use only library 78, not %02X", library);
        return false;
    }
    if (uv_is_mini(model) && !transfer->is_to_ram) {
        return true;
    }
    if (!has_parameters(model, UV_FLASH_ADDRESS, UV_TIMER_0)) {
        return false;
    }
    uint32_t offset = pnl_uv_get(model, UV_FLASH_ADDRESS, 3);
    transfer->address += offset;
    transfer->vp = pnl_uv_get(model, UV_FLASH_VP, 2);
    transfer->length = pnl_uv_get(model, UV_FLASH_LENGTH, 2);
    if (!stays_inside(model, transfer, FLASH_WORDS)) {
        return false;
    }
    if (transfer->length > 0 && offset + transfer->length <= LIBRARY_WORDS) {
        return true;
    }
    PNL_REPORT(model, UV_HOST_TRANSFER_DISPUTED, PNL_NO_OFFSET, "%s",
               transfer->length == 0 ? "6.7 allows a length of 0, and 6.1 does not"
                                     : "this reaches past sub-address 01FFFF, where 6.1 ends");
    return PNL_IS_SIMULATOR(model);
}

static bool plan_database(struct uv_model *model, struct transfer *transfer)
{
    if (uv_is_mini(model)) {
        PNL_REPORT(model, UV_HOST_UNSUPPORTED, PNL_NO_OFFSET, "MiniAD has no database");
        return false;
    }
    if (!has_parameters(model, UV_DATABASE_DIRECTION, UV_VIDEO_APPLY)) {
        return false;
    }
    *transfer = (struct transfer){&model->database, pnl_uv_get(model, UV_DATABASE_ADDRESS, 4),
                                  pnl_uv_get(model, UV_DATABASE_VP, 2),
                                  pnl_uv_get(model, UV_DATABASE_LENGTH, 2),
                                  pnl_uv_get(model, UV_DATABASE_DIRECTION, 1) == UV_TO_RAM};
    return stays_inside(model, transfer, DATABASE_WORDS) &&
           (PNL_IS_SIMULATOR(model) ||
            transfer->address + transfer->length <= DATABASE_WORDS_ON_EVERY_PANEL);
}

static void copy(struct uv_model *model, const struct transfer *transfer)
{
    struct pnl_storage *from = transfer->is_to_ram ? transfer->storage : &model->hmi.ram;
    struct pnl_storage *to = transfer->is_to_ram ? &model->hmi.ram : transfer->storage;
    uint32_t source = transfer->is_to_ram ? transfer->address : transfer->vp;
    uint32_t destination = transfer->is_to_ram ? transfer->vp : transfer->address;
    model->last_stored =
        (struct uv_stored){transfer->is_to_ram ? NULL : to, destination, transfer->length};
    for (uint32_t i = 0; i < transfer->length; i++) {
        struct pnl_word word = pnl_storage_get(from, source + i);
        word.origin = word.origin == PNL_UNKNOWN ? PNL_UNKNOWN : UV_VP_TRANSFERRED;
        pnl_hmi_store(&model->hmi, to, destination + i, word);
    }
}

void pnl_uv_transfer(struct uv_model *model, enum uv_address trigger, bool was_faulted)
{
    struct transfer transfer;
    model->waits.transfer = model->core.when;
    if (!was_faulted && (trigger == UV_FLASH_START ? plan_flash(model, &transfer)
                                                   : plan_database(model, &transfer))) {
        copy(model, &transfer);
    } else if (!PNL_IS_SIMULATOR(model)) {
        pnl_uv_forget(model);
    }
}
