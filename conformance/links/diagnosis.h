/*
 * A diagnosis names a fault in the wiring or the line settings, as opposed to either side's
 * firmware, and says how to cure it.
 */
#ifndef PNL_CONFORMANCE_LINKS_DIAGNOSIS_H
#define PNL_CONFORMANCE_LINKS_DIAGNOSIS_H

#include "conformance/links/link.h"
#include "conformance/links/transcript.h"

struct pnl_diagnosis {
    /*
     * The rule is documented if the cause is certain. It binds the side whose bytes show the fault.
     */
    struct pnl_rule rule;
    struct pnl_error text;
    int64_t time_us;
};

/* Checks the first bytes from `side` for an echo, an inverted line, or nothing but garbage. */
bool pnl_diagnose_line(const struct pnl_settings *settings, const struct pnl_transcript *transcript,
                       enum pnl_side side, struct pnl_diagnosis *diagnosis);
void pnl_describe_echo(enum pnl_side side, struct pnl_diagnosis *diagnosis);
/* Gives the diagnosis for a panel that has sent nothing at all. */
void pnl_describe_silence(const struct pnl_protocol *protocol, struct pnl_diagnosis *diagnosis);
/* Appends what to try when the panel is silent. `line` is NULL if its settings are unknown. */
void pnl_add_silence_advice(struct pnl_buffer *text, const struct pnl_protocol *protocol,
                            const struct pnl_line *line);

#endif
