/* This header declares the protocol descriptor of the vLcds. */
#ifndef PNL_ORACLES_VLCDS_DESCRIPTOR_H
#define PNL_ORACLES_VLCDS_DESCRIPTOR_H

#include "oracles/protocol.h"

extern const struct pnl_protocol pnl_vl_protocol;

#endif
