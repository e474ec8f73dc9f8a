/* What `diff` and `report` take: a JSON result or a profile, told apart by its contents. */
#ifndef PNL_REPORTS_DOCUMENT_H
#define PNL_REPORTS_DOCUMENT_H

#include "conformance/profiles/profile.h"
#include "reports/json_reader.h"

/* All zero is empty. */
struct pnl_document {
    bool is_result;
    struct pnl_saved_result result;
    struct pnl_profile profile;
};

/* The caller frees the document in any case. `name` must last as long. */
bool pnl_document_parse(struct pnl_document *document, const char *name, const void *bytes,
                        size_t length, struct pnl_error *error);
/* Takes a path, "-", or the name of a stock profile. */
bool pnl_document_read(struct pnl_document *document, const char *name, struct pnl_error *error);
void pnl_document_free(struct pnl_document *document);

#endif
