/* This generates the Wireshark dissector: the command tables as Lua, then the engine in lua/. */
#ifndef PNL_CAPTURES_DISSECTOR_DISSECTOR_H
#define PNL_CAPTURES_DISSECTOR_DISSECTOR_H

#include "oracles/protocol.h"

/* The dissector covers every protocol. `initial` gives the defaults of its preferences. */
void pnl_write_dissector(struct pnl_buffer *out, const struct pnl_settings *initial);

#endif
