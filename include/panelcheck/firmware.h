/*
 * Fuzzes a panel's firmware against the oracle, in one process and in simulated time. Define these
 * five functions, and link with panelcheck_add_firmware_fuzzer(); see docs/fuzzing.md.
 */
#ifndef PANELCHECK_FIRMWARE_H
#define PANELCHECK_FIRMWARE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * The protocol, and then any settings, as in "unicview crc=both header=AABB". "project=DIR" stands
 * for --project.
 */
const char *pnl_firmware_settings(void);

/* Power-on. Called before each input, so it should forget all that an earlier one did. */
void pnl_firmware_reset(void);

/* Bytes from the host. On I2C, each call is one write transaction. */
void pnl_firmware_receive(const uint8_t *bytes, size_t length);

/* Hands over up to `capacity` bytes that are waiting for the host, and returns how many. */
size_t pnl_firmware_transmit(uint8_t *bytes, size_t capacity);

/* This much time has passed, never more than 16 ms. Run the timers and the main loop here. */
void pnl_firmware_advance(uint32_t microseconds);

#ifdef __cplusplus
}
#endif

#endif
