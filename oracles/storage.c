#include "oracles/storage.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

enum { PAGE_WORDS = 256 };

/* Kept in order of `number`. */
struct page {
    uint32_t number;
    struct pnl_word *words;
};

/* Returns the page's words, or NULL. Sets `position` to where the page is, or would be inserted. */
static struct pnl_word *find(const struct pnl_storage *storage, uint32_t number, size_t *position)
{
    const struct page *pages = storage->pages.data;
    size_t count = PNL_BUFFER_COUNT(&storage->pages, struct page);
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = (low + high) / 2;
        if (pages[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    *position = low;
    return low < count && pages[low].number == number ? pages[low].words : NULL;
}

struct pnl_word pnl_storage_get(const struct pnl_storage *storage, uint32_t address)
{
    size_t position = 0;
    const struct pnl_word *words = find(storage, address / PAGE_WORDS, &position);
    return words ? words[address % PAGE_WORDS] : storage->background;
}

uint32_t pnl_storage_next(const struct pnl_storage *storage, uint32_t address)
{
    size_t position = 0;
    if (find(storage, address / PAGE_WORDS, &position)) {
        return address;
    }
    return position < PNL_BUFFER_COUNT(&storage->pages, struct page)
               ? ((const struct page *)storage->pages.data)[position].number * PAGE_WORDS
               : UINT32_MAX;
}

bool pnl_storage_add_bytes(struct pnl_buffer *out, const struct pnl_storage *storage,
                           uint32_t address, size_t count)
{
    pnl_buffer_room(out, count);
    while (count > 0 && !out->failed) {
        size_t position = 0;
        size_t first = address % PAGE_WORDS;
        size_t length = count < PAGE_WORDS - first ? count : PAGE_WORDS - first;
        const struct pnl_word *words = find(storage, address / PAGE_WORDS, &position);
        uint8_t bytes[PAGE_WORDS];
        memset(bytes, (uint8_t)storage->background.value, length);
        for (size_t i = 0; words && i < length; i++) {
            bytes[i] = (uint8_t)words[first + i].value;
        }
        pnl_buffer_add(out, bytes, length);
        address += (uint32_t)length;
        count -= length;
    }
    return !out->failed;
}

static struct pnl_word *insert(struct pnl_storage *storage, uint32_t number, size_t position)
{
    size_t count = PNL_BUFFER_COUNT(&storage->pages, struct page);
    if (count >= PNL_STORAGE_LIMIT_WORDS / PAGE_WORDS) {
        return NULL;
    }
    struct page page = {number, pnl_reallocate(NULL, PAGE_WORDS * sizeof *page.words)};
    if (!page.words || !pnl_buffer_add(&storage->pages, &page, sizeof page)) {
        free(page.words);
        return NULL;
    }
    page.words[0] = storage->background;
    pnl_repeat_first(page.words, sizeof *page.words, PAGE_WORDS);
    struct page *pages = storage->pages.data;
    memmove(pages + position + 1, pages + position, (count - position) * sizeof page);
    pages[position] = page;
    return page.words;
}

bool pnl_storage_set(struct pnl_storage *storage, uint32_t address, struct pnl_word word)
{
    size_t position = 0;
    struct pnl_word *words = find(storage, address / PAGE_WORDS, &position);
    if (!words) {
        if (word.value == storage->background.value && word.origin == storage->background.origin) {
            return true;
        }
        words = insert(storage, address / PAGE_WORDS, position);
    }
    if (words) {
        words[address % PAGE_WORDS] = word;
    }
    return words != NULL;
}

bool pnl_storage_copy(struct pnl_storage *to, const struct pnl_storage *from)
{
    const struct page *pages = from->pages.data;
    pnl_storage_reset(to, from->background);
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&from->pages, struct page); i++) {
        struct pnl_word *words = insert(to, pages[i].number, i);
        if (!words) {
            return false;
        }
        memcpy(words, pages[i].words, PAGE_WORDS * sizeof *words);
    }
    return true;
}

void pnl_storage_reset(struct pnl_storage *storage, struct pnl_word background)
{
    struct page *pages = storage->pages.data;
    for (size_t i = 0; i < PNL_BUFFER_COUNT(&storage->pages, struct page); i++) {
        free(pages[i].words);
    }
    pnl_buffer_free(&storage->pages);
    storage->background = background;
}
