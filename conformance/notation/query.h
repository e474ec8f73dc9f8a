/* A state key as a person writes it. */
#ifndef PNL_CONFORMANCE_NOTATION_QUERY_H
#define PNL_CONFORMANCE_NOTATION_QUERY_H

#include "oracles/protocol.h"

/* Reads "KEY" or "KEY[N]", and cuts `text` up. */
bool pnl_parse_query(const struct pnl_protocol *protocol, char *text, struct pnl_query *query,
                     struct pnl_error *error);

#endif
