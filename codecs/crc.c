#include "codecs/crc.h"

uint16_t pnl_crc16(const uint8_t *bytes, size_t length)
{
    uint32_t crc = 0xFFFF;
    for (size_t i = 0; i < length; i++) {
        /* Eight shifts by the polynomial 0xA001, folded into one step. */
        uint32_t low = (crc ^ bytes[i]) & 0xFF;
        uint32_t parity = (0x6996U >> ((low ^ low >> 4) & 15)) & 1;
        crc = crc >> 8 ^ low << 6 ^ low << 7 ^ parity * 0xC001;
    }
    return (uint16_t)crc;
}

bool pnl_ends_in_crc16(const uint8_t *bytes, size_t length)
{
    return length >= 2 && pnl_crc16(bytes, length) == 0;
}
