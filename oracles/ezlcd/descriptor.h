/* This header declares the protocol descriptor of the ezLCD-5x. */
#ifndef PNL_ORACLES_EZLCD_DESCRIPTOR_H
#define PNL_ORACLES_EZLCD_DESCRIPTOR_H

#include "oracles/protocol.h"

extern const struct pnl_protocol pnl_ez_protocol;

#endif
