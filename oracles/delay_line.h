/* A delay line holds bytes back until their time comes, and sends them in order. To make an empty
 * one, zero it and set its outlet. */
#ifndef PNL_ORACLES_DELAY_LINE_H
#define PNL_ORACLES_DELAY_LINE_H

#include "oracles/oracle.h"

struct pnl_delay_line {
    struct pnl_outlet outlet;
    struct pnl_buffer bytes;
    struct pnl_buffer stops;
};

void pnl_delay_line_add(struct pnl_delay_line *line, const uint8_t *bytes, size_t length);
/* Bytes that are added from now on wait until `until_us`. */
void pnl_delay_line_stop(struct pnl_delay_line *line, int64_t until_us);
/* Returns when the last held byte can go, or a time in the past if nothing is held. */
int64_t pnl_delay_line_clear_us(const struct pnl_delay_line *line);
/* Sends the bytes that are due. Returns when the next ones will be due, or PNL_NEVER. */
int64_t pnl_delay_line_release(struct pnl_delay_line *line, int64_t now_us);
void pnl_delay_line_free(struct pnl_delay_line *line);

#endif
