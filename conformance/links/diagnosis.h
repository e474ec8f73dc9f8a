/* Faults of the line rather than of either side's firmware, each with its remedy. */
#ifndef PNL_CONFORMANCE_LINKS_DIAGNOSIS_H
#define PNL_CONFORMANCE_LINKS_DIAGNOSIS_H

#include "conformance/links/link.h"
#include "conformance/links/transcript.h"

struct pnl_diagnosis {
    struct pnl_rule
        rule; /* documented if the cause is certain; it binds the side whose bytes show it */
    struct pnl_error text;
    int64_t time_us;
};

/* Looks at the start of what came from one side for an echo, an inverted line, or only garble. */
bool pnl_diagnose_line(const struct pnl_settings *settings, const struct pnl_transcript *transcript,
                       enum pnl_side side, struct pnl_diagnosis *diagnosis);
void pnl_describe_echo(enum pnl_side side, struct pnl_diagnosis *diagnosis);
/* For a panel that has sent nothing at all. */
void pnl_describe_silence(const struct pnl_protocol *protocol, struct pnl_diagnosis *diagnosis);
/* Appends what to try then. `line` is NULL if its settings are not known. */
void pnl_add_silence_advice(struct pnl_buffer *text, const struct pnl_protocol *protocol,
                            const struct pnl_line *line);

#endif
