/* These functions print messages and patterns in the notation that vectors use. */
#ifndef PNL_CONFORMANCE_NOTATION_PRINT_H
#define PNL_CONFORMANCE_NOTATION_PRINT_H

#include "conformance/notation/pattern.h"

/* Prints an intact message, or the head of a long one, as in "write_vp vp=0x0010 words=1234". */
void pnl_print_message(struct pnl_buffer *out, const struct pnl_codec *codec,
                       const struct pnl_message *message);
/* Does the same, but prints a wildcard for each value that has a byte flagged in `varies`. */
void pnl_print_message_with(struct pnl_buffer *out, const struct pnl_codec *codec,
                            const struct pnl_message *message, const bool *varies);
/* Prints a command with every field as a wildcard, as in "vp_data vp=? count=? words=...". */
void pnl_print_any(struct pnl_buffer *out, const struct pnl_command *command);
/* Prints a time, which must not be negative, as in "1.500000". */
void pnl_print_seconds(struct pnl_buffer *out, int64_t time_us);
/* Prints any message as a vector line: its direction mark, its name or damage, and its bytes. */
void pnl_print_line(struct pnl_buffer *out, const struct pnl_codec *codec,
                    const struct pnl_message *message);
/*
 * Names the part of the message that holds the byte at `offset`, such as "words[2]" or "byte
 * count". Prints nothing for noise.
 */
void pnl_print_field_at(struct pnl_buffer *out, const struct pnl_codec *codec,
                        const struct pnl_message *message, size_t offset);
/* Prints the field's range, as in "0x0000..0x6FFF". */
void pnl_print_field_range(struct pnl_buffer *out, const struct pnl_field *field);
/* Prints a value in hex and decimal, as in "0x04D2 (1234)". */
void pnl_print_value(struct pnl_buffer *out, size_t width, uint32_t value);
void pnl_print_cell(struct pnl_buffer *out, const struct pnl_cell *cell,
                    const struct pnl_bindings *bindings);
/* Prints hex, with ? for each digit that is not fixed. */
void pnl_print_pattern(struct pnl_buffer *out, const struct pnl_pattern *pattern);

#endif
