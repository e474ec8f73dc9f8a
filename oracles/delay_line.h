/* Bytes that go out in order, each no sooner than its time. All zero but its outlet is empty. */
#ifndef PNL_ORACLES_DELAY_LINE_H
#define PNL_ORACLES_DELAY_LINE_H

#include "oracles/oracle.h"

struct pnl_delay_line {
    struct pnl_outlet outlet;
    struct pnl_buffer bytes;
    struct pnl_buffer stops;
};

void pnl_delay_line_add(struct pnl_delay_line *line, const uint8_t *bytes, size_t length);
/* What is added from now on waits until this time. */
void pnl_delay_line_stop(struct pnl_delay_line *line, int64_t until_us);
/* When the last of what it holds can go; long ago if it holds nothing back. */
int64_t pnl_delay_line_clear_us(const struct pnl_delay_line *line);
/* Sends what is due, and returns when more will be, or PNL_NEVER. */
int64_t pnl_delay_line_release(struct pnl_delay_line *line, int64_t now_us);
void pnl_delay_line_free(struct pnl_delay_line *line);

#endif
