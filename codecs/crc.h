/* These functions compute the CRC-16 that Modbus and UnicView use. */
#ifndef PNL_CODECS_CRC_H
#define PNL_CODECS_CRC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* CRC-16/MODBUS. It goes on the wire low byte first. */
uint16_t pnl_crc16(const uint8_t *bytes, size_t length);
/* The same, a byte at a time. The result is 0 after a frame that ends in its own CRC. */
enum { PNL_CRC16_START = 0xFFFF };
uint16_t pnl_crc16_after(uint16_t crc, uint8_t byte);
/* Whether the last two bytes are the CRC of those before them. */
bool pnl_ends_in_crc16(const uint8_t *bytes, size_t length);

#endif
