#include "support/buffer.h"

#include "support/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

char *pnl_buffer_grow(struct pnl_buffer *buffer, size_t extra)
{
    size_t needed = buffer->length + extra + 1;
    size_t capacity = needed + needed / 2 + 32;
    void *data = buffer->failed || extra > SIZE_MAX / 4 - buffer->length
                     ? NULL
                     : pnl_reallocate(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return NULL;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return (char *)data + buffer->length;
}

void pnl_buffer_printf(struct pnl_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = pnl_buffer_room(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (!end) {
        return;
    }
    va_start(arguments, format);
    vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->length += (size_t)length;
}

static const char digits[] = "0123456789ABCDEF";

void pnl_buffer_decimal(struct pnl_buffer *buffer, uint32_t value, size_t least_digits)
{
    size_t length = 1;
    for (uint64_t limit = 10; value >= limit || length < least_digits; limit *= 10) {
        length++;
    }
    char *end = pnl_buffer_room(buffer, length);
    if (!end) {
        return;
    }
    buffer->length += length;
    for (end[length] = '\0'; length > 0; value /= 10) {
        end[--length] = (char)('0' + value % 10);
    }
}

void pnl_buffer_hex_number(struct pnl_buffer *buffer, uint32_t value, size_t width)
{
    char *end = pnl_buffer_room(buffer, 2 + 2 * width);
    if (!end) {
        return;
    }
    end[0] = '0';
    end[1] = 'x';
    for (size_t i = 2 + 2 * width; i > 2; value >>= 4) {
        end[--i] = digits[value & 15];
    }
    buffer->length += 2 + 2 * width;
    end[2 + 2 * width] = '\0';
}

void pnl_buffer_hex(struct pnl_buffer *buffer, const uint8_t *bytes, size_t length)
{
    char *end = length > 0 ? pnl_buffer_room(buffer, 3 * length) : NULL;
    for (size_t i = 0; end && i < length; i++) {
        end[3 * i] = digits[bytes[i] >> 4];
        end[3 * i + 1] = digits[bytes[i] & 15];
        end[3 * i + 2] = i + 1 < length ? ' ' : '\0';
    }
    buffer->length += end ? 3 * length - 1 : 0;
}

const char *pnl_buffer_text(const struct pnl_buffer *buffer)
{
    return buffer->data ? buffer->data : "";
}

void pnl_buffer_drop_front(struct pnl_buffer *buffer, size_t length)
{
    if (length > 0) {
        buffer->length -= length;
        memmove(buffer->data, (char *)buffer->data + length, buffer->length + 1);
    }
}

void pnl_buffer_clear(struct pnl_buffer *buffer)
{
    pnl_buffer_drop_front(buffer, buffer->length);
}

void pnl_buffer_free(struct pnl_buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct pnl_buffer){0};
}

void pnl_repeat_first(void *items, size_t size, size_t count)
{
    for (size_t done = 1; done < count; done *= 2) {
        memcpy((char *)items + done * size, items,
               (count - done < done ? count - done : done) * size);
    }
}
