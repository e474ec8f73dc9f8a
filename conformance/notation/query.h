/* This parses the name of a piece of panel state, as `state`, `set` and `show` lines give it. */
#ifndef PNL_CONFORMANCE_NOTATION_QUERY_H
#define PNL_CONFORMANCE_NOTATION_QUERY_H

#include "oracles/protocol.h"

/* Parses "KEY" or "KEY[N]". It modifies `text`. */
bool pnl_parse_query(const struct pnl_protocol *protocol, char *text, struct pnl_query *query,
                     struct pnl_error *error);

#endif
