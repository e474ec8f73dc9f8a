#include "support/memory.h"

#include <stdlib.h>

static _Thread_local bool has_run_out;

static void *checked(void *block)
{
    has_run_out |= !block;
    return block;
}

void *pnl_allocate(size_t size)
{
    return checked(calloc(1, size));
}

void *pnl_reallocate(void *block, size_t size)
{
    return checked(realloc(block, size));
}

void pnl_note_lack_of_memory(void)
{
    has_run_out = true;
}

bool pnl_memory_has_run_out(void)
{
    return has_run_out;
}

void pnl_forget_lack_of_memory(void)
{
    has_run_out = false;
}
