/* The VP RAM (4.4.3) and its transfers to and from the database (6.6) and flash (6.7). */
#include "firmware.h"

#include <string.h>

enum { MAX_TRANSFER_WORDS = 0x6FFF, WORD_SIZE = 2 };
enum { FROM_RAM = 0x50, TO_RAM = 0xA0 };
enum { FIRST_USER_LIBRARY = 0x40, LAST_USER_LIBRARY = 0x7F };
enum { LIBRARY_WORDS = 0x20000, DATABASE_WORDS = 0x1E000000 };
enum { PAGE_WORDS = 256, POOL_PAGES = 256, ERASED = 0xFF };

/* High byte first, as on the wire. */
static uint8_t vp_ram[VP_COUNT * WORD_SIZE];

/*
 * The database and the flash libraries after it form one address space, far too large to hold.
 * A page gets memory when it is first written; the others read as erased.
 */
typedef struct {
    uint32_t number;
    uint8_t bytes[PAGE_WORDS * WORD_SIZE];
} Page;

static Page pool[POOL_PAGES];
static size_t pages_used;

void vp_clear(void)
{
    memset(vp_ram, 0, sizeof vp_ram);
}

void storage_erase(void)
{
    pages_used = 0;
}

void vp_write(size_t vp, const uint8_t *bytes, size_t words)
{
    if (range_fits(vp, words, VP_COUNT)) {
        memcpy(&vp_ram[vp * WORD_SIZE], bytes, words * WORD_SIZE);
        display_invalidate();
    }
}

bool vp_read(size_t vp, uint8_t *bytes, size_t words)
{
    if (!range_fits(vp, words, VP_COUNT)) {
        return false;
    }
    size_t offset = vp * WORD_SIZE;
#ifdef PLANTED_BUG
    /* 15 bits hold any VP but not its byte offset, so a read of 0x6FFF returns 0x2FFF's word. */
    offset &= 0x7FFF;
#endif
    memcpy(bytes, &vp_ram[offset], words * WORD_SIZE);
    return true;
}

uint16_t vp_word(size_t vp)
{
    return vp < VP_COUNT ? word_at(&vp_ram[vp * WORD_SIZE]) : 0;
}

static Page *find_page(uint32_t number)
{
    for (size_t i = 0; i < pages_used; i++) {
        if (pool[i].number == number) {
            return &pool[i];
        }
    }
    return NULL;
}

/* Takes all the pages or none, so that a full pool never leaves half a transfer behind. */
static bool reserve_pages(uint32_t first, uint32_t last)
{
    size_t used_before = pages_used;
    for (uint32_t number = first; number <= last; number++) {
        if (find_page(number) != NULL) {
            continue;
        }
        if (pages_used == POOL_PAGES) {
            pages_used = used_before;
            return false;
        }
        Page *page = &pool[pages_used++];
        page->number = number;
        memset(page->bytes, ERASED, sizeof page->bytes);
    }
    return true;
}

static void run_transfer(uint32_t region_start, uint32_t region_words, Transfer transfer)
{
    bool storing = transfer.direction == FROM_RAM;
    if ((!storing && transfer.direction != TO_RAM) || transfer.words > MAX_TRANSFER_WORDS ||
        !range_fits(transfer.vp, transfer.words, VP_COUNT) ||
        !range_fits(transfer.address, transfer.words, region_words)) {
        return;
    }
    uint32_t first = region_start + transfer.address;
    uint32_t last = first + (uint32_t)transfer.words - 1;
    if (storing && !reserve_pages(first / PAGE_WORDS, last / PAGE_WORDS)) {
        return;
    }
    uint8_t *ram = &vp_ram[transfer.vp * WORD_SIZE];
    for (uint32_t address = first; address <= last; address++, ram += WORD_SIZE) {
        Page *page = find_page(address / PAGE_WORDS);
        size_t offset = (size_t)(address % PAGE_WORDS) * WORD_SIZE;
        if (page == NULL) {
            memset(ram, ERASED, WORD_SIZE);
        } else if (storing) {
            memcpy(&page->bytes[offset], ram, WORD_SIZE);
        } else {
            memcpy(ram, &page->bytes[offset], WORD_SIZE);
        }
    }
    display_invalidate();
}

void flash_transfer(uint8_t library, Transfer transfer)
{
    if (library >= FIRST_USER_LIBRARY && library <= LAST_USER_LIBRARY) {
        run_transfer(DATABASE_WORDS + (uint32_t)library * LIBRARY_WORDS, LIBRARY_WORDS, transfer);
    }
}

void database_transfer(Transfer transfer)
{
    run_transfer(0, DATABASE_WORDS, transfer);
}
