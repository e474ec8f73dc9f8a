#include "support/arena.h"

#include "support/memory.h"

#include <stdlib.h>
#include <string.h>

struct pnl_arena_block {
    struct pnl_arena_block *older;
    max_align_t contents[];
};

void *pnl_arena_copy(struct pnl_arena *arena, const void *bytes, size_t length)
{
    struct pnl_arena_block *block = pnl_allocate(sizeof *block + length + 1);
    if (!block) {
        arena->failed = true;
        return NULL;
    }
    block->older = arena->newest;
    arena->newest = block;
    arena->size += sizeof *block + length;
    if (length > 0) {
        memcpy(block->contents, bytes, length);
    }
    return block->contents;
}

char *pnl_arena_text(struct pnl_arena *arena, const char *text)
{
    return pnl_arena_copy(arena, text, strlen(text));
}

void *pnl_arena_take(struct pnl_arena *arena, struct pnl_buffer *buffer)
{
    void *copy = buffer->failed ? NULL : pnl_arena_copy(arena, buffer->data, buffer->length);
    arena->failed |= !copy;
    pnl_buffer_free(buffer);
    return copy;
}

void pnl_arena_free(struct pnl_arena *arena)
{
    while (arena->newest) {
        struct pnl_arena_block *block = arena->newest;
        arena->newest = block->older;
        free(block);
    }
    *arena = (struct pnl_arena){0};
}
