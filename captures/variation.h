/* Asks the judge which bytes of a reply another sound panel might give differently. */
#ifndef PNL_CAPTURES_VARIATION_H
#define PNL_CAPTURES_VARIATION_H

#include "conformance/judge/judge.h"

struct pnl_sent {
    struct pnl_message message;
    struct pnl_link_settings link_settings; /* that it went on */
    int64_t time_us;
};

/* What the host has sent, ending in the request. */
struct pnl_history {
    const struct pnl_settings *settings;
    const struct pnl_sent *sent;
    size_t count;
    bool is_timed;
};

enum pnl_expectation { PNL_EXPECTS_NOTHING, PNL_EXPECTS_REPLY, PNL_EXPECTS_ANYTHING };

enum pnl_expectation pnl_history_expects(struct pnl_history history);
/*
 * Sets a flag for each byte of the reply that may vary. Returns a documented rule that the reply
 * itself breaks, or NULL.
 */
const struct pnl_rule *pnl_find_variation(struct pnl_history history,
                                          const struct pnl_message *reply,
                                          bool varies[PNL_MAX_MESSAGE]);

#endif
