/* The report for people: one web page, with no script and nothing outside it. */
#ifndef PNL_REPORTS_HTML_HTML_H
#define PNL_REPORTS_HTML_HTML_H

#include "conformance/profiles/profile.h"

/* Has either a report or a profile. */
struct pnl_exhibit {
    const struct pnl_report *report;
    const char *path; /* of the file that the report was read from, or NULL */
    const struct pnl_profile *profile;
};

void pnl_write_html(struct pnl_buffer *out, const struct pnl_exhibit *exhibits, size_t count);
/* Looks beside the result, whose path may be NULL, and then from the working folder. */
bool pnl_find_picture(struct pnl_buffer *path, const char *result_path,
                      const struct pnl_stored_finding *finding, size_t kind);

#endif
