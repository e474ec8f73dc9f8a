/*
 * This is how a state key and its values are written in `show`, `state` and `set` lines:
 * backlight=64, vp[0x0010]=1,2, text[0x0100]="Hi" and curve0=none.
 */
#ifndef PNL_CONFORMANCE_NOTATION_STATE_VALUES_H
#define PNL_CONFORMANCE_NOTATION_STATE_VALUES_H

#include "oracles/protocol.h"

/* Appends KEY or KEY[INDEX]. */
void pnl_print_state_key(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                         struct pnl_query query);
/* Appends what `show` takes: the key, and *COUNT for more than one value of a memory. */
void pnl_print_state_query(struct pnl_buffer *out, const struct pnl_protocol *protocol,
                           struct pnl_query query);
/* `values` holds uint32_t. */
void pnl_print_state_values(struct pnl_buffer *out, const struct pnl_state_key *key,
                            const struct pnl_buffer *values);
/* Appends uint32_t values. Wildcards and ranges are an error here. */
bool pnl_parse_state_values(const struct pnl_protocol *protocol, struct pnl_query query,
                            const char *text, struct pnl_buffer *values, struct pnl_error *error);

#endif
