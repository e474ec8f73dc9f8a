#include "reports/document.h"

#include "support/encoding.h"
#include "support/file.h"

bool pnl_document_parse(struct pnl_document *document, const char *name, const void *bytes,
                        size_t length, struct pnl_error *error)
{
    struct pnl_buffer decoded = {0};
    bool ok = pnl_decode_text(name, bytes, length, &decoded, error);
    const char *text = pnl_buffer_text(&decoded);
    document->is_result = text[strspn(text, " \t\n")] == '{';
    ok = ok &&
         (document->is_result ? pnl_saved_result_parse(&document->result, name, text, error)
                              : pnl_profile_parse(&document->profile, name, bytes, length, error));
    pnl_buffer_free(&decoded);
    return ok;
}

bool pnl_document_read(struct pnl_document *document, const char *name, struct pnl_error *error)
{
    if (!strpbrk(name, "./") && strcmp(name, "-") != 0 && !pnl_is_file(name)) {
        return pnl_stock_profile_read(&document->profile, name, error);
    }
    struct pnl_buffer contents = {0};
    bool ok =
        pnl_read_file(name, PNL_RESULT_LIMIT_MIB, &contents, error) &&
        pnl_document_parse(document, name, pnl_buffer_text(&contents), contents.length, error);
    pnl_buffer_free(&contents);
    return ok;
}

void pnl_document_free(struct pnl_document *document)
{
    pnl_saved_result_free(&document->result);
    pnl_profile_free(&document->profile);
}
