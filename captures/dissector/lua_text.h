/* These functions each write one member of a Lua table constructor, followed by a comma. */
#ifndef PNL_CAPTURES_DISSECTOR_LUA_TEXT_H
#define PNL_CAPTURES_DISSECTOR_LUA_TEXT_H

#include "support/buffer.h"

void pnl_lua_bytes(struct pnl_buffer *out, const char *key, const uint8_t *bytes, size_t length);
/* These two leave out a member that would be NULL or false. */
void pnl_lua_string(struct pnl_buffer *out, const char *key, const char *text);
void pnl_lua_flag(struct pnl_buffer *out, const char *key, bool is_set);
void pnl_lua_number(struct pnl_buffer *out, const char *key, uint64_t value);

#endif
