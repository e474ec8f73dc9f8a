#include "support/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Returns where `extra` more bytes and a terminator can go, or NULL. */
static char *reserve(struct pnl_buffer *buffer, size_t extra)
{
    if (buffer->failed || extra > SIZE_MAX / 4 - buffer->length) {
        buffer->failed = true;
        return NULL;
    }
    size_t needed = buffer->length + extra + 1;
    if (needed > buffer->capacity) {
        size_t capacity = needed + needed / 2 + 32;
        void *data = realloc(buffer->data, capacity);
        if (!data) {
            buffer->failed = true;
            return NULL;
        }
        buffer->data = data;
        buffer->capacity = capacity;
    }
    return (char *)buffer->data + buffer->length;
}

bool pnl_buffer_add(struct pnl_buffer *buffer, const void *bytes, size_t length)
{
    char *end = reserve(buffer, length);
    if (!end) {
        return false;
    }
    if (length > 0) {
        memcpy(end, bytes, length);
    }
    end[length] = '\0';
    buffer->length += length;
    return true;
}

void pnl_buffer_printf(struct pnl_buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = reserve(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (!end) {
        return;
    }
    va_start(arguments, format);
    vsnprintf(end, (size_t)length + 1, format, arguments);
    va_end(arguments);
    buffer->length += (size_t)length;
}

void pnl_buffer_add_text(struct pnl_buffer *buffer, const char *text)
{
    pnl_buffer_add(buffer, text, strlen(text));
}

static const char digits[] = "0123456789ABCDEF";

void pnl_buffer_number(struct pnl_buffer *buffer, uint64_t value, bool is_hex, int least_digits)
{
    char text[24];
    char *start = text + sizeof text;
    for (; start > text && (value > 0 || least_digits > 0); least_digits--) {
        *--start = digits[is_hex ? value % 16 : value % 10];
        value = is_hex ? value / 16 : value / 10;
    }
    pnl_buffer_add(buffer, start, (size_t)(text + sizeof text - start));
}

void pnl_buffer_hex(struct pnl_buffer *buffer, const uint8_t *bytes, size_t length)
{
    char *end = length > 0 ? reserve(buffer, 3 * length) : NULL;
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
