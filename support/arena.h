/* An arena is a group of allocations that are freed together. A zeroed struct is an empty arena. */
#ifndef PNL_SUPPORT_ARENA_H
#define PNL_SUPPORT_ARENA_H

#include "support/buffer.h"

struct pnl_arena {
    struct pnl_arena_block *newest;
    size_t size;
    bool failed; /* stays set once a copy has returned NULL */
};

/* The copy is followed by a zero byte. */
void *pnl_arena_copy(struct pnl_arena *arena, const void *bytes, size_t length);
char *pnl_arena_text(struct pnl_arena *arena, const char *text);
/* Moves the buffer's contents into the arena and frees the buffer. */
void *pnl_arena_take(struct pnl_arena *arena, struct pnl_buffer *buffer);
void pnl_arena_free(struct pnl_arena *arena);

#endif
