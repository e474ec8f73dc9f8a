/*
 * This target checks the reader of results and profiles. A file must be refused with an error that
 * names it, or else render as HTML and compare equal to itself.
 */
#include "tests/fuzz/target.h"

#include "characterise/diff/contrast.h"
#include "reports/document.h"
#include "reports/html/html.h"

static void use(const struct pnl_document *document)
{
    const struct pnl_report *report = &document->result.report;
    struct pnl_exhibit exhibit = {.report = report};
    struct pnl_contrast contrast = {0};
    struct pnl_buffer page = {0};
    if (document->is_result) {
        pnl_contrast_results(&contrast, (const struct pnl_report *const[]){report, report},
                             (const char *const[]){"A", "B"});
    } else {
        exhibit = (struct pnl_exhibit){.profile = &document->profile};
        pnl_contrast_profiles(&contrast,
                              (const struct pnl_profile[]){document->profile, document->profile});
    }
    fuzz_require(pnl_contrast_count(&contrast) == 0, "nothing differs from itself");
    pnl_write_html(&page, &exhibit, 1);
    fuzz_require(!page.failed && !strstr(page.data, "<script"), "text does not become markup");
    pnl_buffer_free(&page);
    pnl_contrast_free(&contrast);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct pnl_document document = {0};
    struct pnl_error error;
    if (pnl_document_parse(&document, "x", data, size, &error)) {
        use(&document);
    } else {
        fuzz_require(strncmp(error.text, "x:", 2) == 0, "a refusal names the file");
    }
    pnl_document_free(&document);
    return 0;
}
