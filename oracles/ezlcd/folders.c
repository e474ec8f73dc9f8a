/* This file implements the commands that list, search, create and remove folders. */
#include "oracles/ezlcd/model.h"

#include <string.h>

struct search {
    const char *folder;
    const char *pattern;
};

static const char *match(const struct search *search, const struct ez_entry *entry)
{
    const char *name = pnl_ez_name_in(entry, search->folder);
    return name && pnl_ez_name_matches(search->pattern, name) ? name : NULL;
}

/* Each name ends in a line feed. */
static void collect(const struct ez_card *card, const struct search *search, struct pnl_buffer *out)
{
    for (size_t i = 0; i < pnl_ez_entry_count(card); i++) {
        const struct ez_entry *entry = pnl_ez_entry_at(card, i);
        const char *name = entry->is_gone ? NULL : match(search, entry);
        if (name) {
            pnl_buffer_printf(out, "%s%s\n", name, entry->is_folder ? "/" : "");
        }
    }
}

static bool is_listed(const char *list, const char *name)
{
    for (const char *at = list; *at; at += strspn(at, "/\r\n")) {
        size_t length = strcspn(at, "/\r\n");
        if (length == strlen(name) && strncasecmp(at, name, length) == 0) {
            return true;
        }
        at += length;
    }
    return false;
}

/* Checks only closed files, and only names on which DOS wildcards and simpler ones agree. */
static void check_list(struct ez_model *model, const struct search *search)
{
    for (size_t i = 0; i < pnl_ez_entry_count(&model->card) && !model->reply.is_too_long; i++) {
        const struct ez_entry *entry = pnl_ez_entry_at(&model->card, i);
        const char *name = match(search, entry);
        bool is_open = pnl_ez_is_in_use(model, entry);
        if (name && !is_open && (entry->is_gone || (strchr(name, '.') && !entry->is_unseen)) &&
            is_listed(pnl_buffer_text(&model->reply.tail), name) == entry->is_gone) {
            PNL_REPORT(model, EZ_FILE_LISTED, PNL_NO_OFFSET, "the list %s",
                       entry->is_gone ? "has a file that was deleted"
                                      : "lacks a file that was made");
            return;
        }
    }
}

static void answer_next_find(struct ez_model *model)
{
    const char *names = pnl_buffer_text(&model->finds);
    size_t length = strcspn(names, "\n");
    if (pnl_ez_succeeds(model, length > 0, EZ_NO_RULE, "") && PNL_IS_SIMULATOR(model)) {
        pnl_ez_answer_bytes(model, names, length, length + 1, EZ_NO_RULE);
        pnl_buffer_drop_front(&model->finds, length + 1);
    }
}

void pnl_ez_list(struct ez_model *model)
{
    if (ez_command(model) == EZ_SD_FIND_NEXT) {
        answer_next_find(model);
        return;
    }
    struct ez_path path;
    struct pnl_buffer names = {0};
    pnl_ez_read_path(model, &path, true);
    bool is_folder = path.presence == EZ_PRESENT && !pnl_ez_is_file(&path);
    struct search search = {is_folder ? path.text : path.folder, is_folder ? "*" : path.name};
    bool works = path.is_valid && pnl_ez_folder_exists(model, search.folder) &&
                 (path.presence == EZ_PRESENT || strpbrk(path.name, "*?"));
    if (works && PNL_IS_SIMULATOR(model)) {
        collect(&model->card, &search, &names);
    }
    if (ez_command(model) == EZ_SD_FIND_FIRST) {
        pnl_buffer_free(&model->finds);
        model->finds = names;
        answer_next_find(model);
        return;
    }
    if (pnl_ez_succeeds(model, works, EZ_NO_RULE, "")) {
        size_t length = names.length > 0 ? names.length - 1 : 0;
        pnl_ez_answer_bytes(model, names.data, length, length + 1, EZ_NO_RULE);
    }
    /* A name that a monitor does not know as a file may be a folder. An error reply has no list to
     * check. */
    if (!PNL_IS_SIMULATOR(model) && works) {
        check_list(model, &search);
    }
    pnl_buffer_free(&names);
}

void pnl_ez_change_folder(struct ez_model *model)
{
    struct ez_path path;
    pnl_ez_read_path(model, &path, false);
    if (!PNL_IS_SIMULATOR(model)) {
        return;
    }
    if (ez_command(model) == EZ_SD_FOLDER_CREATE) {
        pnl_ez_succeeds(model,
                        pnl_ez_can_be_made(model, &path) && !path.entry &&
                            pnl_ez_entry_make(&model->card, path.text, true),
                        EZ_NO_RULE, "");
        return;
    }
    struct pnl_buffer names = {0};
    collect(&model->card, &(struct search){path.text, "*"}, &names);
    if (pnl_ez_succeeds(model, path.entry && path.entry->is_folder && names.length == 0, EZ_NO_RULE,
                        "")) {
        pnl_ez_entry_remove(&model->card, path.entry);
    }
    pnl_buffer_free(&names);
}
