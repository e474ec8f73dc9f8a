/* A Wireshark dissector: the command tables as Lua, followed by the engine in lua/. */
#ifndef PNL_CAPTURES_DISSECTOR_DISSECTOR_H
#define PNL_CAPTURES_DISSECTOR_DISSECTOR_H

#include "oracles/protocol.h"

/* Covers every protocol. `initial` is what the preferences start as. */
void pnl_write_dissector(struct pnl_buffer *out, const struct pnl_settings *initial);

#endif
