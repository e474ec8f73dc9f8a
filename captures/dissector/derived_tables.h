/*
 * These functions write, as members of a Lua table, the facts that a protocol has as C code and not
 * as a table. They find them by calling that code with each input, so there is no second copy to
 * maintain.
 */
#ifndef PNL_CAPTURES_DISSECTOR_DERIVED_TABLES_H
#define PNL_CAPTURES_DISSECTOR_DERIVED_TABLES_H

#include "oracles/protocol.h"

/* Writes `wire`, the initial link settings, and `settings`, the settings that change them. */
void pnl_lua_link(struct pnl_buffer *out, const struct pnl_settings *settings);
/* Writes `effects`, if the command changes the mode. It is indexed by the byte after the opcode. */
void pnl_lua_effects(struct pnl_buffer *out, const struct pnl_codec *codec,
                     const struct pnl_command *command);
/*
 * Writes `unasked`. For each mode, it gives the command that each byte from the panel starts when
 * no reply is awaited.
 */
void pnl_lua_unasked(struct pnl_buffer *out, const struct pnl_codec *codec);
/* Returns the command's index in the Lua table, or 0 for NULL. */
size_t pnl_lua_row(const struct pnl_codec *codec, const struct pnl_command *command);

#endif
