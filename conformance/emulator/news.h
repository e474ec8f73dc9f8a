/* What the view's page has not seen yet, as JSON. */
#ifndef PNL_CONFORMANCE_EMULATOR_NEWS_H
#define PNL_CONFORMANCE_EMULATOR_NEWS_H

#include "conformance/emulator/stage.h"

struct pnl_news_mark {
    uint32_t screen;   /* its version now */
    uint32_t messages; /* how many of each the page has had */
    uint32_t findings;
};

void pnl_write_news(struct pnl_buffer *out, const struct pnl_stage *stage,
                    struct pnl_news_mark mark);

#endif
