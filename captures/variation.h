/*
 * This asks the judge which bytes of a reply could differ on another correct panel. `convert` turns
 * those bytes into wildcards.
 */
#ifndef PNL_CAPTURES_VARIATION_H
#define PNL_CAPTURES_VARIATION_H

#include "conformance/judge/judge.h"

struct pnl_sent {
    struct pnl_message message;
    struct pnl_link_settings link_settings; /* those in force when it was sent */
    int64_t time_us;
};

/* The messages that the host has sent. The last is the request in question. */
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
