/* Messages and patterns as text, in the notation that vectors use. */
#ifndef PNL_CONFORMANCE_NOTATION_PRINT_H
#define PNL_CONFORMANCE_NOTATION_PRINT_H

#include "conformance/notation/pattern.h"

/* "write_vp vp=0x0010 words=1234", for an intact message, or the head of a long one. */
void pnl_print_message(struct pnl_buffer *out, const struct pnl_codec *codec,
                       const struct pnl_message *message);
/* The same with a wildcard for each value that has a byte whose flag is set. */
void pnl_print_message_with(struct pnl_buffer *out, const struct pnl_codec *codec,
                            const struct pnl_message *message, const bool *varies);
/* "vp_data vp=? count=? words=..." */
void pnl_print_any(struct pnl_buffer *out, const struct pnl_command *command);
/* "1.500000", for a time that is not negative. */
void pnl_print_seconds(struct pnl_buffer *out, int64_t time_us);
/* A line that a vector could hold, for any message: its mark, its name or fault, and its bytes. */
void pnl_print_line(struct pnl_buffer *out, const struct pnl_codec *codec,
                    const struct pnl_message *message);
/* "words[2]" or "byte count": what the byte at `offset` is part of. Nothing for noise. */
void pnl_print_field_at(struct pnl_buffer *out, const struct pnl_codec *codec,
                        const struct pnl_message *message, size_t offset);
/* "0x0000..0x6FFF" */
void pnl_print_field_range(struct pnl_buffer *out, const struct pnl_field *field);
/* "0x04D2 (1234)" */
void pnl_print_value(struct pnl_buffer *out, size_t width, uint32_t value);
void pnl_print_cell(struct pnl_buffer *out, const struct pnl_cell *cell,
                    const struct pnl_bindings *bindings);
/* Hex, with ? for each digit that is not fixed. */
void pnl_print_pattern(struct pnl_buffer *out, const struct pnl_pattern *pattern);

#endif
