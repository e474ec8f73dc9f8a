/* A buffer is a growable array of bytes, text or structs. A zeroed struct is an empty buffer.
 *
 * A failed allocation sets `failed`, which stays set and makes later appends do nothing. So a
 * series of appends needs only one check, at the end. */
#ifndef PNL_SUPPORT_BUFFER_H
#define PNL_SUPPORT_BUFFER_H

#include "support/error.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct pnl_buffer {
    void *data; /* followed by a zero byte that `length` does not count */
    size_t length;
    size_t capacity;
    bool failed;
};

#define PNL_BUFFER_COUNT(buffer, type) ((buffer)->length / sizeof(type))

/* Both make room for `extra` more bytes and a terminator. They return where the bytes go, or
 * NULL. */
char *pnl_buffer_grow(struct pnl_buffer *buffer, size_t extra);
static inline char *pnl_buffer_room(struct pnl_buffer *buffer, size_t extra)
{
    return buffer->data && !buffer->failed && extra < buffer->capacity - buffer->length
               ? (char *)buffer->data + buffer->length
               : pnl_buffer_grow(buffer, extra);
}

/* This is inline because decoding a capture spends most of its time appending a few characters. */
static inline bool pnl_buffer_add(struct pnl_buffer *buffer, const void *bytes, size_t length)
{
    char *end = pnl_buffer_room(buffer, length);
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

static inline void pnl_buffer_add_text(struct pnl_buffer *buffer, const char *text)
{
    pnl_buffer_add(buffer, text, strlen(text));
}

void pnl_buffer_printf(struct pnl_buffer *buffer, const char *format, ...) PNL_PRINTF(2, 3);
/* These two are faster than printf, for bulk output. With a `width` of 2 bytes,
 * pnl_buffer_hex_number gives "0x005A". */
void pnl_buffer_decimal(struct pnl_buffer *buffer, uint32_t value, size_t least_digits);
void pnl_buffer_hex_number(struct pnl_buffer *buffer, uint32_t value, size_t width);
/* Appends "5A A5 03". */
void pnl_buffer_hex(struct pnl_buffer *buffer, const uint8_t *bytes, size_t length);
/* Returns the contents as a string, never NULL. */
const char *pnl_buffer_text(const struct pnl_buffer *buffer);
void pnl_buffer_drop_front(struct pnl_buffer *buffer, size_t length);
void pnl_buffer_clear(struct pnl_buffer *buffer);
void pnl_buffer_free(struct pnl_buffer *buffer);

/* Fills any array with copies of its first item. */
void pnl_repeat_first(void *items, size_t size, size_t count);

#endif
