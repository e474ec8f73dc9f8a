/* An intake splits the host's bytes into messages as a panel does: it trusts the length field, and
 * applies the inter-byte timeout. */
#ifndef PNL_ORACLES_INTAKE_H
#define PNL_ORACLES_INTAKE_H

#include "codecs/decoder.h"
#include "oracles/protocol.h"

struct pnl_intake {
    struct pnl_decoder decoder;
    int64_t gap_us;
    struct pnl_span arrival; /* of the last byte of the message just returned */
};

void pnl_intake_init(struct pnl_intake *intake, const struct pnl_settings *settings);
/* Like pnl_decoder_next, for input that came during `arrival`. */
bool pnl_intake_next(struct pnl_intake *intake, const struct pnl_link_settings *link_settings,
                     struct pnl_input *input, struct pnl_span arrival, struct pnl_message *message);

#endif
