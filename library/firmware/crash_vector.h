/*
 * When the firmware crashes or hangs under libFuzzer, this saves the input in hand as a vector.
 * libFuzzer's own file holds the packed sequence, which only the fuzzer can read.
 */
#ifndef PNL_LIBRARY_FIRMWARE_CRASH_VECTOR_H
#define PNL_LIBRARY_FIRMWARE_CRASH_VECTOR_H

#include "fuzz/rig.h"

#define PNL_IN_PROCESS_ORIGIN "fuzzing the firmware in-process"

/* `timeout_seconds` is libFuzzer's. The rig and the folder must last until the program ends. */
void pnl_crash_vector_init(struct pnl_rig *rig, const char *folder, long timeout_seconds);
/* Call this before each input. It returns the name that a finding of the input gets. */
const char *pnl_crash_vector_begin_input(const uint8_t *data, size_t size);

#endif
