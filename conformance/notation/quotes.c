#include "conformance/notation/quotes.h"

#include "support/quotes.h"

#include <ctype.h>

bool pnl_unquote(struct pnl_buffer *out, const char *text, const char *charset,
                 struct pnl_error *error)
{
    bool ok = true;
    pnl_buffer_add(out, "", 0);
    while (ok && *text != '\0' && *text != '#') {
        if (!pnl_starts_with_quote(text)) {
            char lower = (char)tolower((unsigned char)*text++);
            pnl_buffer_add(out, &lower, 1);
            continue;
        }
        struct pnl_buffer bytes = {0};
        ok = pnl_read_quoted(&text, charset, &bytes, error);
        pnl_buffer_printf(out, "%s", bytes.length == 0 ? PNL_NO_ITEMS : "");
        for (size_t i = 0; i < bytes.length; i++) {
            pnl_buffer_printf(out, "%s" PNL_QUOTED_MARK "%02x", i == 0 ? "" : ",",
                              ((uint8_t *)bytes.data)[i]);
        }
        out->failed |= bytes.failed;
        pnl_buffer_free(&bytes);
    }
    return ok && (!out->failed || PNL_NO_MEMORY(error));
}
