/* The terminal report prints each case as it finishes, under the manual's section headings. */
#ifndef PNL_REPORTS_TERMINAL_H
#define PNL_REPORTS_TERMINAL_H

#include "conformance/runner/run.h"

#include <stdio.h>

struct pnl_terminal {
    struct pnl_run_observer observer;
    FILE *stream;
    const struct pnl_report *report;
    size_t total;
    bool is_interactive;
    bool has_colour;
    const struct pnl_case *previous;
};

bool pnl_stream_has_colour(FILE *stream);
void pnl_terminal_init(struct pnl_terminal *terminal, FILE *stream, const struct pnl_report *report,
                       size_t total);
void pnl_terminal_summary(struct pnl_terminal *terminal);
/* Prints the differences from the report's reference. `notes` must be whole, printable lines. */
void pnl_terminal_divergences(struct pnl_terminal *terminal, const char *notes);

#endif
