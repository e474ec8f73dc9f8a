/*
 * These are the lines of the control channel that a scenario does not have: hello, pixels, advance,
 * project and assets. docs/control.md describes them.
 */
#ifndef PNL_EMULATOR_CONTROL_LINES_H
#define PNL_EMULATOR_CONTROL_LINES_H

#include "emulator/server.h"

struct pnl_control_answer {
    struct pnl_error text;   /* The value, or why the line failed. */
    struct pnl_buffer bytes; /* What follows the answer's line. The caller frees it. */
};

/* Whether the text starts with one of these lines. */
bool pnl_is_control_line(const char *text);
/* Runs such a line, and cuts it up as it does so. */
bool pnl_run_control_line(struct pnl_server *server, char *line, struct pnl_control_answer *answer);

#endif
