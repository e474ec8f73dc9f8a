/* These functions convert between quoted text with escapes and bytes in a panel's character set. */
#ifndef PNL_SUPPORT_QUOTES_H
#define PNL_SUPPORT_QUOTES_H

#include "support/buffer.h"

bool pnl_starts_with_quote(const char *text);
/* Moves `at` from the opening quote to just after the closing one. A NULL `charset` means ASCII. */
bool pnl_read_quoted(const char **at, const char *charset, struct pnl_buffer *bytes,
                     struct pnl_error *error);
/* Appends one byte as it would be written inside quotes. */
void pnl_print_quoted_byte(struct pnl_buffer *out, uint8_t byte);

#endif
