/* This turns quoted text into bytes. It is the only part of a message whose letter case matters. */
#ifndef PNL_CONFORMANCE_NOTATION_QUOTES_H
#define PNL_CONFORMANCE_NOTATION_QUOTES_H

#include "support/buffer.h"

/* pnl_unquote leaves this in place of an empty string. */
#define PNL_NO_ITEMS "\"\""
/*
 * pnl_unquote writes each quoted byte as this and two hex digits. Its output has no other capital
 * letter, so a parser can tell which bytes were quoted.
 */
#define PNL_QUOTED_MARK "0X"

/*
 * Appends a message as the parsers take it: in lower case, without its comment, and with quoted
 * text as a list of bytes in `charset`, or in ASCII if that is NULL.
 */
bool pnl_unquote(struct pnl_buffer *out, const char *text, const char *charset,
                 struct pnl_error *error);

#endif
