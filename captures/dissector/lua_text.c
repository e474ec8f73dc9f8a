#include "captures/dissector/lua_text.h"

#include <inttypes.h>
#include <string.h>

void pnl_lua_bytes(struct pnl_buffer *out, const char *key, const uint8_t *bytes, size_t length)
{
    pnl_buffer_printf(out, "%s=\"", key);
    for (size_t i = 0; i < length; i++) {
        bool is_plain = bytes[i] >= ' ' && bytes[i] < 0x7F && !strchr("\"\\", bytes[i]);
        pnl_buffer_printf(out, is_plain ? "%c" : "\\x%02X", bytes[i]);
    }
    pnl_buffer_printf(out, "\", ");
}

void pnl_lua_string(struct pnl_buffer *out, const char *key, const char *text)
{
    if (text) {
        pnl_lua_bytes(out, key, (const uint8_t *)text, strlen(text));
    }
}

void pnl_lua_flag(struct pnl_buffer *out, const char *key, bool is_set)
{
    if (is_set) {
        pnl_buffer_printf(out, "%s=true, ", key);
    }
}

void pnl_lua_number(struct pnl_buffer *out, const char *key, uint64_t value)
{
    pnl_buffer_printf(out, "%s=%" PRIu64 ", ", key, value);
}
