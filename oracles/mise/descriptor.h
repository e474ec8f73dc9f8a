/* This header declares the protocol descriptor of the MIS-E. */
#ifndef PNL_ORACLES_MISE_DESCRIPTOR_H
#define PNL_ORACLES_MISE_DESCRIPTOR_H

#include "oracles/protocol.h"

extern const struct pnl_protocol pnl_mise_protocol;

#endif
