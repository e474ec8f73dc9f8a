#ifndef PNL_CODECS_CRC_H
#define PNL_CODECS_CRC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* CRC-16/MODBUS. It goes on the wire low byte first. */
uint16_t pnl_crc16(const uint8_t *bytes, size_t length);
/* Whether the last two bytes are the CRC of those before them. */
bool pnl_ends_in_crc16(const uint8_t *bytes, size_t length);

#endif
