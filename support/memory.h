/*
 * All allocation. A failure is also remembered for the thread, since a text cut short or a step
 * left out somewhere could otherwise end up as a wrong verdict.
 */
#ifndef PNL_SUPPORT_MEMORY_H
#define PNL_SUPPORT_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

/* Zeroed. Both are undone by free(). */
void *pnl_allocate(size_t size);
void *pnl_reallocate(void *block, size_t size);

/* For a failure inside another library. */
void pnl_note_lack_of_memory(void);
bool pnl_memory_has_run_out(void);
void pnl_forget_lack_of_memory(void);

#endif
