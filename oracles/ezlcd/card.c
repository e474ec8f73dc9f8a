#include "oracles/ezlcd/card.h"

#include "support/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

char *pnl_ez_plain_path(char *path)
{
    path += strncasecmp(path, "A:", 2) == 0 ? 2 : 0;
    path += strspn(path, "/");
    for (size_t length = strlen(path); length > 0 && path[length - 1] == '/'; length--) {
        path[length - 1] = '\0';
    }
    return path;
}

/* Going back only to the last star keeps this from taking exponential time. */
bool pnl_ez_name_matches(const char *pattern, const char *name)
{
    const char *after_star = NULL;
    const char *retry = name;
    /* As in DOS, this also matches a name with no dot. */
    if (strcmp(pattern, "*.*") == 0) {
        return true;
    }
    while (*name != '\0') {
        if (*pattern == '*') {
            after_star = ++pattern;
            retry = name;
        } else if (*pattern == '?' ||
                   tolower((unsigned char)*pattern) == tolower((unsigned char)*name)) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++retry;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

bool pnl_ez_is_vendor_picture(const char *name)
{
    return pnl_ez_name_matches("*.ezp", name) || pnl_ez_name_matches("*.ezh", name);
}

size_t pnl_ez_entry_count(const struct ez_card *card)
{
    return PNL_BUFFER_COUNT(&card->entries, void *);
}

struct ez_entry *pnl_ez_entry_at(const struct ez_card *card, size_t index)
{
    return ((void **)card->entries.data)[index];
}

struct ez_entry *pnl_ez_entry_find(const struct ez_card *card, const char *path)
{
    for (size_t i = 0; i < pnl_ez_entry_count(card); i++) {
        if (strcasecmp(pnl_ez_entry_at(card, i)->path, path) == 0) {
            return pnl_ez_entry_at(card, i);
        }
    }
    return NULL;
}

const char *pnl_ez_name_in(const struct ez_entry *entry, const char *folder)
{
    const char *slash = strrchr(entry->path, '/');
    size_t length = slash ? (size_t)(slash - entry->path) : 0;
    if (length != strlen(folder) || strncasecmp(entry->path, folder, length) != 0) {
        return NULL;
    }
    return slash ? slash + 1 : entry->path;
}

const struct pnl_buffer *pnl_ez_contents(const struct ez_entry *entry)
{
    return entry->borrowed ? entry->borrowed : &entry->own;
}

void pnl_ez_entry_remove(struct ez_card *card, struct ez_entry *entry)
{
    card->used -= pnl_ez_contents(entry)->length;
    pnl_buffer_free(&entry->own);
    *entry = (struct ez_entry){.path = entry->path, .is_gone = true};
}

void pnl_ez_entry_disown(struct ez_entry *entry)
{
    entry->path[0] = '\\';
    entry->is_unseen = true;
}

static struct ez_entry *spare_entry(struct ez_card *card)
{
    size_t count = pnl_ez_entry_count(card);
    for (size_t i = 0; count == EZ_ENTRY_LIMIT && i < count; i++) {
        if (pnl_ez_entry_at(card, i)->is_gone) {
            return pnl_ez_entry_at(card, i);
        }
    }
    void *entry = count < EZ_ENTRY_LIMIT ? pnl_allocate(sizeof(struct ez_entry)) : NULL;
    if (entry && !pnl_buffer_add(&card->entries, &entry, sizeof entry)) {
        free(entry);
        return NULL;
    }
    return entry;
}

static struct ez_entry *renew(struct ez_card *card, struct ez_entry *entry, const char *path,
                              bool is_folder)
{
    char *copy = pnl_allocate(strlen(path) + 1);
    entry = entry || !copy ? entry : spare_entry(card);
    if (!entry || !copy) {
        free(copy);
        return NULL;
    }
    memcpy(copy, path, strlen(path) + 1);
    pnl_ez_entry_remove(card, entry);
    free(entry->path);
    *entry = (struct ez_entry){.path = copy, .is_folder = is_folder};
    return entry;
}

struct ez_entry *pnl_ez_entry_make(struct ez_card *card, const char *path, bool is_folder)
{
    return renew(card, pnl_ez_entry_find(card, path), path, is_folder);
}

bool pnl_ez_entry_write(struct ez_card *card, struct ez_entry *entry, size_t position,
                        const uint8_t *bytes, size_t length)
{
    if (entry->borrowed &&
        !pnl_buffer_add(&entry->own, entry->borrowed->data, entry->borrowed->length)) {
        return false;
    }
    entry->borrowed = NULL;
    size_t inside = entry->own.length - position < length ? entry->own.length - position : length;
    if (length > inside && !pnl_buffer_add(&entry->own, bytes + inside, length - inside)) {
        return false;
    }
    if (inside > 0) {
        memcpy((uint8_t *)entry->own.data + position, bytes, inside);
    }
    card->used += length - inside;
    return true;
}

bool pnl_ez_card_fill(struct ez_card *card, const struct pnl_project *project)
{
    for (size_t i = 0; i < pnl_project_count(project); i++) {
        const struct pnl_project_file *file = pnl_project_file(project, i);
        struct ez_entry *entry = renew(card, NULL, file->path, file->is_folder);
        if (!entry) {
            return false;
        }
        entry->borrowed = &file->contents;
        card->used += file->contents.length;
    }
    return true;
}

void pnl_ez_card_erase(struct ez_card *card)
{
    for (size_t i = 0; i < pnl_ez_entry_count(card); i++) {
        struct ez_entry *entry = pnl_ez_entry_at(card, i);
        pnl_buffer_free(&entry->own);
        free(entry->path);
        free(entry);
    }
    pnl_buffer_free(&card->entries);
    card->used = 0;
}
