/*
 * What a descriptor or codec has as code rather than as a table. It is found by calling that code
 * with each input, so that there is no second copy to keep in step, and written as Lua members.
 */
#ifndef PNL_CAPTURES_DISSECTOR_DERIVED_TABLES_H
#define PNL_CAPTURES_DISSECTOR_DERIVED_TABLES_H

#include "oracles/protocol.h"

/* `link_settings`, and the `settings` that change how its bytes are read. */
void pnl_lua_link(struct pnl_buffer *out, const struct pnl_settings *settings);
/* `effects` on the mode, if it has any, by the byte after the opcode. */
void pnl_lua_effects(struct pnl_buffer *out, const struct pnl_codec *codec,
                     const struct pnl_command *command);
/* `unasked`: by mode, the row that each byte from the panel starts when no reply is awaited. */
void pnl_lua_unasked(struct pnl_buffer *out, const struct pnl_codec *codec);
/* A row's index in Lua, or 0 for NULL. */
size_t pnl_lua_row(const struct pnl_codec *codec, const struct pnl_command *command);

#endif
