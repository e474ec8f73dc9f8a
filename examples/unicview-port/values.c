/* The numbers that controls and display variables keep in a VP: a word, a byte or a bit (8.2.2). */
#include "firmware.h"

enum { HIGH_BYTE = 0x01, LOW_BYTE = 0x02, FIRST_BIT = 0x10, LAST_BIT = 0x1F };

typedef struct {
    unsigned shift;
    unsigned mask;
} Field;

static Field field_of(uint8_t mode)
{
    if (mode == HIGH_BYTE || mode == LOW_BYTE) {
        return (Field){mode == HIGH_BYTE ? 8 : 0, 0xFF};
    }
    if (mode >= FIRST_BIT && mode <= LAST_BIT) {
        return (Field){(unsigned)mode - FIRST_BIT, 1};
    }
    return (Field){0, 0xFFFF};
}

/* Assumed: limits such as 0 and 40000, which are in order only if unsigned, are unsigned. */
Range range_at(const uint8_t *bytes)
{
    Range range = {to_signed(word_at(bytes)), to_signed(word_at(&bytes[2]))};
    if (range.min >= 0 && range.max < 0) {
        range.max = word_at(&bytes[2]);
    }
    return range;
}

int32_t vp_value(size_t vp, uint8_t mode, Range range)
{
    Field field = field_of(mode);
    uint16_t bits = (uint16_t)((unsigned)vp_word(vp) >> field.shift & field.mask);
    return range.max > INT16_MAX ? bits : to_signed(bits);
}

void vp_set_value(size_t vp, uint8_t mode, int32_t value)
{
    Field field = field_of(mode);
    unsigned others = vp_word(vp) & ~(field.mask << field.shift);
    uint8_t bytes[2];
    put_word(bytes, (uint16_t)(others | ((unsigned)value & field.mask) << field.shift));
    vp_write(vp, bytes, 1);
}

int32_t scale(int32_t value, Range from, Range to)
{
    if (from.max == from.min) {
        return to.min;
    }
    int32_t held =
        from.min < from.max ? clamp(value, from.min, from.max) : clamp(value, from.max, from.min);
    return to.min +
           (int32_t)((int64_t)(held - from.min) * (to.max - to.min) / (from.max - from.min));
}
