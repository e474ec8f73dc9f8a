/* This file resolves the paths in commands. They are looked up only among the card's entries, and
 * never reach the real file system. */
#include "oracles/ezlcd/model.h"

#include <stdio.h>
#include <string.h>

bool pnl_ez_has_card(const struct ez_model *model)
{
    return !PNL_IS_SIMULATOR(model) || PNL_SETTING(model, EZ_SETTING_CARD) != EZ_CARD_IS_ABSENT;
}

static bool keeps_to_manual(struct ez_model *model, bool may_have_wildcards)
{
    const struct pnl_buffer *text = &model->request.tail;
    size_t field = pnl_command_field_count(model->request.head.command) - 1;
    if (text->length >= EZ_PATH_LIMIT) {
        pnl_ez_fault(model, EZ_HOST_PATH, field,
                     "the path has %zu bytes with its zero; the limit is %d", text->length + 1,
                     EZ_PATH_LIMIT);
    } else if (strchr(pnl_buffer_text(text), '\\')) {
        pnl_ez_fault(model, EZ_HOST_PATH, field, "the path has a backslash; write /");
    } else if (!may_have_wildcards && strpbrk(pnl_buffer_text(text), "*?")) {
        pnl_ez_fault(model, EZ_HOST_PATH, field, "this path cannot have a wildcard");
    } else {
        return true;
    }
    return false;
}

/* Some names are invalid on FAT, or have a special meaning there. The manual mentions neither
 * kind. */
static bool is_plain(const char *path)
{
    for (const char *at = path; *at; at++) {
        bool ends_part = at[1] == '/' || at[1] == '\0';
        if ((unsigned char)*at < ' ' || strchr("\"<>:|", *at) ||
            (ends_part && strchr(". /", *at))) {
            return false;
        }
    }
    return true;
}

/* The manual shows only these spellings: one slash for the root, a slash after the drive, and a
 * trailing slash only on a folder. */
static bool is_spelt_as_shown(const struct ez_model *model, const char *plain, bool is_search)
{
    const char *given = pnl_buffer_text(&model->request.tail);
    given += strncasecmp(given, "A:/", 3) == 0 ? 3 : given[0] == '/';
    const struct ez_entry *entry = pnl_ez_entry_find(&model->card, plain);
    bool may_be_folder = is_search && !strpbrk(plain, "*?") && (!entry || entry->is_folder);
    size_t length = strlen(plain);
    return strncmp(given, plain, length) == 0 &&
           (given[length] == '\0' || (may_be_folder && strcmp(given + length, "/") == 0));
}

void pnl_ez_read_path(struct ez_model *model, struct ez_path *path, bool may_have_wildcards)
{
    char copy[EZ_PATH_LIMIT];
    snprintf(copy, sizeof copy, "%s", pnl_buffer_text(&model->request.tail));
    snprintf(path->text, sizeof path->text, "%s", pnl_ez_plain_path(copy));
    const char *slash = strrchr(path->text, '/');
    snprintf(path->folder, sizeof path->folder, "%.*s", slash ? (int)(slash - path->text) : 0,
             path->text);
    path->name = slash ? slash + 1 : path->text;
    path->is_valid =
        keeps_to_manual(model, may_have_wildcards) && is_plain(path->text) &&
        pnl_ez_has_card(model) &&
        (PNL_IS_SIMULATOR(model) || is_spelt_as_shown(model, path->text, may_have_wildcards));
    /* On a real card, such a path may be another name for a file that the model knows. */
    if (!path->is_valid && !PNL_IS_SIMULATOR(model)) {
        pnl_ez_forget(model);
    }
    struct ez_entry *entry = path->is_valid ? pnl_ez_entry_find(&model->card, path->text) : NULL;
    path->entry = entry && !entry->is_gone ? entry : NULL;
    if (path->entry || (path->is_valid && path->text[0] == '\0')) {
        path->presence = EZ_PRESENT;
    } else {
        path->presence = entry || PNL_IS_SIMULATOR(model) ? EZ_ABSENT : EZ_UNSURE;
    }
}

bool pnl_ez_is_file(const struct ez_path *path)
{
    return path->entry && !path->entry->is_folder;
}

bool pnl_ez_folder_exists(const struct ez_model *model, const char *folder)
{
    const struct ez_entry *entry = pnl_ez_entry_find(&model->card, folder);
    return folder[0] == '\0' || (entry && entry->is_folder);
}

bool pnl_ez_can_be_made(const struct ez_model *model, const struct ez_path *path)
{
    return path->is_valid && path->name[0] != '\0' && pnl_ez_folder_exists(model, path->folder);
}
