/* A rule is something that a panel or a host must do. A finding reports that one was broken. */
#ifndef PNL_ORACLES_FINDING_H
#define PNL_ORACLES_FINDING_H

#include "codecs/message.h"

struct pnl_rule {
    const char *id;
    enum pnl_side binds;
    enum pnl_evidence evidence;
    const char *section;
    const char *text;
};

#define PNL_NO_OFFSET SIZE_MAX

/* A finding is valid only during the call that delivers it. */
struct pnl_finding {
    const struct pnl_rule *rule;
    const struct pnl_message *message;
    size_t offset; /* of the offending byte, or PNL_NO_OFFSET */
    int64_t time_us;
    const char *text;
};

struct pnl_finding_sink {
    void (*report)(void *context, const struct pnl_finding *finding); /* may be NULL */
    void *context;
};

#endif
