/* A pnl_line holds the baud rate and the framing of a serial line. */
#ifndef PNL_CONFORMANCE_LINKS_LINE_H
#define PNL_CONFORMANCE_LINKS_LINE_H

#include "codecs/codec.h"
#include "support/error.h"

enum { PNL_LEAST_BAUD = 50, PNL_MOST_BAUD = 12000000 };

struct pnl_line {
    uint32_t baud;
    int data_bits;
    char parity; /* N, E or O */
    int stop_bits;
};

/* Parses "8N1" and the like. */
bool pnl_line_parse(struct pnl_line *line, const char *framing, struct pnl_error *error);
int64_t pnl_line_byte_us(const struct pnl_line *line);
enum pnl_framing pnl_line_framing(const struct pnl_line *line);
/* Sets the rate. Also sets the framing, unless that is PNL_FRAMING_AS_GIVEN. */
void pnl_line_adopt(struct pnl_line *line, uint32_t baud, enum pnl_framing framing);

#endif
