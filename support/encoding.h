/* These functions convert text between encodings. Every text file from a user becomes UTF-8
 * here. */
#ifndef PNL_SUPPORT_ENCODING_H
#define PNL_SUPPORT_ENCODING_H

#include "support/buffer.h"

/*
 * Reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as
 * Windows-1252. Lines end in \n afterwards and unusual spaces are plain ones. Fails on binary
 * data; `name` is for the message.
 */
bool pnl_decode_text(const char *name, const void *bytes, size_t length, struct pnl_buffer *text,
                     struct pnl_error *error);
/* The same, but a file that is not Unicode is first tried as `charset`, unless that is NULL. */
bool pnl_decode_text_in(const char *charset, const char *name, const void *bytes, size_t length,
                        struct pnl_buffer *text, struct pnl_error *error);
/* Returns true if the text is Unicode, so that decoding it needs no guess at a code page. */
bool pnl_is_unicode(const void *bytes, size_t length);
/* `from` and `to` are iconv's names for encodings. On bad input, `out` holds the text before it. */
bool pnl_transcode(const char *from, const char *to, const void *bytes, size_t length,
                   struct pnl_buffer *out);

#endif
