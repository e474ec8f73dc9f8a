/* Text in quotes, which is the one part of a message whose letter case matters. */
#ifndef PNL_CONFORMANCE_NOTATION_QUOTES_H
#define PNL_CONFORMANCE_NOTATION_QUOTES_H

#include "support/buffer.h"

/* What stands for "" afterwards. */
#define PNL_NO_ITEMS "\"\""
/* Each quoted byte is this and two hex digits. Nothing else keeps a capital. */
#define PNL_QUOTED_MARK "0X"

/*
 * Appends a message as the parsers take it: in lower case, without its comment, and with quoted
 * text as a list of bytes in `charset`, or in ASCII if that is NULL.
 */
bool pnl_unquote(struct pnl_buffer *out, const char *text, const char *charset,
                 struct pnl_error *error);

#endif
