/* This writes the HTML report: one page, with no script and no external files. */
#ifndef PNL_REPORTS_HTML_HTML_H
#define PNL_REPORTS_HTML_HTML_H

#include "conformance/profiles/profile.h"

/* An exhibit is one input of the page. It has either a report or a profile. */
struct pnl_exhibit {
    const struct pnl_report *report;
    const char *path; /* of the file that the report was read from, or NULL */
    const struct pnl_profile *profile;
};

void pnl_write_html(struct pnl_buffer *out, const struct pnl_exhibit *exhibits, size_t count);
/*
 * Finds one of a finding's pictures. It looks from the folder of `result_path`, which may be NULL,
 * and then from the working folder.
 */
bool pnl_find_picture(struct pnl_buffer *path, const char *result_path,
                      const struct pnl_stored_finding *finding, size_t kind);

#endif
