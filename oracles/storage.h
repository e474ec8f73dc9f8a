/* A storage is a sparse memory of words. Each word also records why its value is known. A zeroed
 * struct is an empty storage. */
#ifndef PNL_ORACLES_STORAGE_H
#define PNL_ORACLES_STORAGE_H

#include "support/buffer.h"

enum { PNL_UNKNOWN = 0, PNL_STORAGE_LIMIT_WORDS = 16 << 20 };

struct pnl_word {
    uint16_t value;
    uint8_t origin; /* the rule that a different value would break, or PNL_UNKNOWN */
};

struct pnl_storage {
    struct pnl_word background; /* what an untouched word holds */
    struct pnl_buffer pages;
};

struct pnl_word pnl_storage_get(const struct pnl_storage *storage, uint32_t address);
/* Returns the first address from `address` on whose page is allocated, or UINT32_MAX if there is
 * none. Other pages hold only the background. */
uint32_t pnl_storage_next(const struct pnl_storage *storage, uint32_t address);
/* Appends the low byte of each of `count` words. False if memory runs out. */
bool pnl_storage_add_bytes(struct pnl_buffer *out, const struct pnl_storage *storage,
                           uint32_t address, size_t count);
/* False when memory, or PNL_STORAGE_LIMIT_WORDS, has run out. */
bool pnl_storage_set(struct pnl_storage *storage, uint32_t address, struct pnl_word word);
/* False if memory runs out, and then `to` lacks some pages. */
bool pnl_storage_copy(struct pnl_storage *to, const struct pnl_storage *from);
/* Frees every page. */
void pnl_storage_reset(struct pnl_storage *storage, struct pnl_word background);

#endif
