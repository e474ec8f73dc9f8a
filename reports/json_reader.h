/* This reads a JSON result, as json.c writes it, back into a report. */
#ifndef PNL_REPORTS_JSON_READER_H
#define PNL_REPORTS_JSON_READER_H

#include "conformance/judge/result.h"

enum { PNL_RESULT_VERSION = 1, PNL_RESULT_LIMIT_MIB = 64 };

/* Start with it all zero. It must not be moved, because `report` may point at `reference`. */
struct pnl_saved_result {
    struct pnl_report report;
    struct pnl_report reference;
};

/* Takes UTF-8. Every text in the result is printable. The caller frees it, even after a failure. */
bool pnl_saved_result_parse(struct pnl_saved_result *saved, const char *name, const char *text,
                            struct pnl_error *error);
void pnl_saved_result_free(struct pnl_saved_result *saved);

#endif
