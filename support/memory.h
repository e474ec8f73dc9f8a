/* All memory is allocated through these functions. A failure is also recorded for the thread,
 * because a truncated text or a skipped step could otherwise lead to a wrong verdict. */
#ifndef PNL_SUPPORT_MEMORY_H
#define PNL_SUPPORT_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* pnl_allocate returns zeroed memory. Release a block from either function with free(). */
void *pnl_allocate(size_t size);
void *pnl_reallocate(void *block, size_t size);

/* Records an allocation failure that happened inside another library. */
void pnl_note_lack_of_memory(void);
bool pnl_memory_has_run_out(void);
void pnl_forget_lack_of_memory(void);

#endif
