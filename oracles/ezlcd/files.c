/* This file implements the two file ids, and the commands that work on a file. */
#include "oracles/ezlcd/model.h"

static size_t chosen_id(struct ez_model *model)
{
    uint32_t given = ez_value(model, 0);
    size_t id = given <= 1 ? 1 : EZ_HANDLES;
    if (given != id) {
        pnl_ez_fault(model, EZ_HOST_FILE_ID, 0, "id %u is taken as %zu", given, id);
    }
    return id;
}

bool pnl_ez_is_in_use(const struct ez_model *model, const struct ez_entry *entry)
{
    return entry && (model->handles[0].entry == entry || model->handles[1].entry == entry);
}

/* The manual does not say what two ids on one file see of each other's writes. */
static struct ez_entry *take_entry(struct ez_model *model, const struct ez_path *path, bool creates)
{
    if (!path->is_valid || (!PNL_IS_SIMULATOR(model) && pnl_ez_is_in_use(model, path->entry))) {
        pnl_ez_forget(model);
        return NULL;
    }
    if (path->entry && !creates) {
        return path->entry;
    }
    struct ez_entry *entry = pnl_ez_entry_make(&model->card, path->text, false);
    if (entry) {
        entry->is_unseen = !creates;
    }
    return entry;
}

static bool may_open(const struct ez_model *model, const struct ez_path *path, bool creates)
{
    if (!creates) {
        return pnl_ez_is_file(path);
    }
    bool may_replace = pnl_ez_is_file(path) && !pnl_ez_is_in_use(model, path->entry) &&
                       PNL_SETTING(model, EZ_SETTING_CREATE_EXISTING) != EZ_CREATE_FAILS;
    return pnl_ez_can_be_made(model, path) && (!path->entry || may_replace);
}

void pnl_ez_open_file(struct ez_model *model)
{
    bool creates = ez_command(model) == EZ_SD_FILE_CREATE;
    size_t id = chosen_id(model);
    struct ez_handle *handle = &model->handles[id - 1];
    struct ez_path path;
    pnl_ez_read_path(model, &path, false);
    /* Only for SD_FILE_CREATE does the manual say that an id in use is closed first. */
    bool was_free = handle->state == EZ_CLOSED;
    if (!creates && !was_free && handle->entry && !PNL_IS_SIMULATOR(model)) {
        handle->entry->is_unseen = true;
    }
    *handle = (struct ez_handle){
        .state = creates || was_free || PNL_IS_SIMULATOR(model) ? EZ_CLOSED : EZ_HANDLE_UNSEEN};
    bool works = may_open(model, &path, creates);
    struct ez_entry *entry =
        PNL_IS_SIMULATOR(model) && works ? take_entry(model, &path, creates) : NULL;
    pnl_ez_succeeds(model, true, EZ_NO_RULE, "");
    uint32_t said = pnl_ez_answer_value(model, 0, entry ? (uint32_t)id : 0, EZ_NO_RULE);
    if (!PNL_IS_SIMULATOR(model)) {
        bool is_certain = !creates && was_free && path.presence != EZ_UNSURE &&
                          !pnl_ez_is_in_use(model, path.entry);
        if (is_certain && works != (said != 0)) {
            PNL_REPORT(model, EZ_FILE_OUTCOME, 1, "%s %s", path.text,
                       works ? "exists, and was not opened" : "is no file, and was opened");
        } else if (said != 0 && said != id && said != ez_value(model, 0)) {
            PNL_REPORT(model, EZ_FILE_OUTCOME, 1, "id %zu was asked for, and %u came", id, said);
        }
        entry = said != 0 ? take_entry(model, &path, creates) : NULL;
    }
    if (said != 0) {
        *handle = (struct ez_handle){creates ? EZ_CREATED : EZ_OPENED, entry, 0, true};
    }
    model->touch.is_blocked = true;
}

void pnl_ez_close_files(struct ez_model *model)
{
    size_t id = ez_command(model) == EZ_SD_FILE_CLOSE ? chosen_id(model) : 0;
    model->touch.is_blocked = false;
    model->touch.is_confirmed = false;
    for (size_t i = 0; i < EZ_HANDLES; i++) {
        struct ez_handle *handle = &model->handles[i];
        if (id == 0 || id == i + 1) {
            model->may_be_closing |= handle->entry != NULL;
            *handle = (struct ez_handle){.state = EZ_CLOSED};
        }
        model->touch.is_blocked |= handle->state >= EZ_OPENED;
    }
}

static bool is_seen(const struct ez_handle *handle)
{
    return handle->entry && !handle->entry->is_unseen;
}

static void read_file(struct ez_model *model, struct ez_handle *handle)
{
    size_t count = ez_value(model, 1);
    if (!is_seen(handle) || !handle->is_position_known) {
        handle->is_position_known = false;
        return;
    }
    const struct pnl_buffer *file = pnl_ez_contents(handle->entry);
    size_t left = file->length - handle->position;
    pnl_ez_answer_bytes(model, pnl_buffer_text(file) + handle->position,
                        count < left ? count : left, count, EZ_FILE_CONTENTS);
    handle->position += count < left ? count : left;
    /* The file index stops at the last byte. The manual does not say whether that is read again. */
    if (count > 0 && handle->position == file->length && file->length > 0) {
        handle->position--;
        handle->is_position_known = PNL_IS_SIMULATOR(model);
    }
}

static void write_file(struct ez_model *model, struct ez_handle *handle)
{
    const struct pnl_buffer *data = &model->request.tail;
    bool is_kept =
        is_seen(handle) && handle->is_position_known &&
        pnl_ez_entry_write(&model->card, handle->entry, handle->position, data->data, data->length);
    if (is_kept || !PNL_IS_SIMULATOR(model)) {
        handle->position += data->length;
    }
    if (!is_kept && handle->entry && !PNL_IS_SIMULATOR(model)) {
        handle->entry->is_unseen = true;
    }
}

static int64_t size_of(const struct ez_handle *handle)
{
    return handle->entry ? (int64_t)pnl_ez_contents(handle->entry)->length : 0;
}

static int64_t sought(const struct ez_model *model, const struct ez_handle *handle)
{
    if (ez_command(model) == EZ_SD_FILE_REWIND) {
        return 0;
    }
    const int64_t origins[] = {0, (int64_t)handle->position, size_of(handle)};
    return model->is_in_range ? origins[ez_value(model, 2)] + ez_number(model, 1) : -1;
}

/* Returns true if the command can succeed on this file, which must be open. */
static bool is_possible(struct ez_model *model, const struct ez_handle *handle)
{
    switch (ez_command(model)) {
    case EZ_SD_FILE_READ:
        return pnl_ez_fits_reply(model, 1);
    case EZ_SD_FILE_WRITE:
        return !model->request.is_too_long &&
               (int64_t)(handle->position + model->request.tail.length) - size_of(handle) <=
                   (int64_t)pnl_ez_free_space(model);
    case EZ_SD_FILE_REWIND:
    case EZ_SD_FILE_SEEK:
        return sought(model, handle) >= 0 && sought(model, handle) <= size_of(handle);
    default:
        return true;
    }
}

void pnl_ez_use_file(struct ez_model *model)
{
    enum pnl_ez_command id = ez_command(model);
    struct ez_handle *handle = &model->handles[chosen_id(model) - 1];
    bool needs_open = id == EZ_SD_FILE_READ || id == EZ_SD_FILE_GET_SIZE;
    bool is_usable = handle->state == EZ_OPENED || (handle->state == EZ_CREATED && !needs_open);
    if (!is_usable && handle->state != EZ_HANDLE_UNSEEN) {
        pnl_ez_fault(model, EZ_HOST_NOT_OPEN, 0, "%s",
                     handle->state == EZ_CLOSED ? "no file is open under this id"
                                                : "the file was created, not opened");
    }
    bool works = is_usable && is_possible(model, handle);
    /* Few outcomes are certain. A card may be full or locked, and a real panel may allow reading a
     * file that was opened by creating it. */
    bool is_certain = handle->state == EZ_CLOSED ||
                      (works && (id == EZ_SD_FILE_TELL || id == EZ_SD_FILE_GET_SIZE ||
                                 (id == EZ_SD_FILE_READ && ez_value(model, 1) > 0)));
    if (!pnl_ez_succeeds(model, works, ez_if(is_certain, EZ_FILE_OUTCOME),
                         works ? "the file is open" : "no file is open under this id")) {
        if (!PNL_IS_SIMULATOR(model) && handle->entry) {
            handle->entry->is_unseen |= id == EZ_SD_FILE_WRITE;
            handle->is_position_known = false;
        }
        return;
    }
    if (id == EZ_SD_FILE_READ) {
        read_file(model, handle);
    } else if (id == EZ_SD_FILE_WRITE) {
        write_file(model, handle);
    } else if (id == EZ_SD_FILE_GET_SIZE) {
        pnl_ez_answer_value(model, 0, (uint32_t)size_of(handle),
                            ez_if(is_seen(handle), EZ_FILE_CONTENTS));
    } else if (id == EZ_SD_FILE_TELL) {
        pnl_ez_answer_value(model, 0, (uint32_t)handle->position,
                            ez_if(handle->is_position_known, EZ_FILE_CONTENTS));
    } else {
        handle->position = (size_t)sought(model, handle);
        handle->is_position_known = PNL_IS_SIMULATOR(model);
    }
}

void pnl_ez_delete_file(struct ez_model *model)
{
    struct ez_path path;
    pnl_ez_read_path(model, &path, false);
    bool is_open = pnl_ez_is_in_use(model, path.entry);
    bool works = pnl_ez_is_file(&path) && !is_open;
    bool is_certain = is_open || path.presence == EZ_ABSENT;
    if (!pnl_ez_succeeds(model, works, ez_if(is_certain, EZ_FILE_OUTCOME),
                         is_open ? "the file is open" : "there is no such file")) {
        return;
    }
    if (is_open) {
        pnl_ez_forget(model);
        return;
    }
    struct ez_entry *entry = path.entry || !path.is_valid
                                 ? path.entry
                                 : pnl_ez_entry_make(&model->card, path.text, false);
    if (entry) {
        pnl_ez_entry_remove(&model->card, entry);
    }
}
