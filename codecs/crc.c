#include "codecs/crc.h"

/* Each table entry is the result of eight shifts with the polynomial 0xA001, for one value of the
 * low byte. */
#define STEP(low)                                                                                  \
    (uint16_t)((low) << 6 ^ (low) << 7 ^ (0x6996 >> (((low) ^ (low) >> 4) & 15) & 1) * 0xC001)
#define STEPS_4(low) STEP(low), STEP((low) + 1), STEP((low) + 2), STEP((low) + 3)
#define STEPS_16(low) STEPS_4(low), STEPS_4((low) + 4), STEPS_4((low) + 8), STEPS_4((low) + 12)
#define STEPS_64(low)                                                                              \
    STEPS_16(low), STEPS_16((low) + 16), STEPS_16((low) + 32), STEPS_16((low) + 48)

uint16_t pnl_crc16_after(uint16_t crc, uint8_t byte)
{
    static const uint16_t steps[] = {STEPS_64(0), STEPS_64(64), STEPS_64(128), STEPS_64(192)};
    return (uint16_t)(crc >> 8 ^ steps[(crc ^ byte) & 0xFF]);
}

uint16_t pnl_crc16(const uint8_t *bytes, size_t length)
{
    uint16_t crc = PNL_CRC16_START;
    for (size_t i = 0; i < length; i++) {
        crc = pnl_crc16_after(crc, bytes[i]);
    }
    return crc;
}

bool pnl_ends_in_crc16(const uint8_t *bytes, size_t length)
{
    return length >= 2 && pnl_crc16(bytes, length) == 0;
}
