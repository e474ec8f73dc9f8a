/*
 * A document is an input of `diff` or `report`: a JSON result or a profile. Its contents tell
 * which.
 */
#ifndef PNL_REPORTS_DOCUMENT_H
#define PNL_REPORTS_DOCUMENT_H

#include "conformance/profiles/profile.h"
#include "reports/json_reader.h"

/* All zero is an empty document. */
struct pnl_document {
    bool is_result;
    struct pnl_saved_result result;
    struct pnl_profile profile;
};

/* The caller frees the document, even after a failure. `name` must outlive it. */
bool pnl_document_parse(struct pnl_document *document, const char *name, const void *bytes,
                        size_t length, struct pnl_error *error);
/* Takes a path, "-", or the name of a stock profile. */
bool pnl_document_read(struct pnl_document *document, const char *name, struct pnl_error *error);
void pnl_document_free(struct pnl_document *document);

#endif
