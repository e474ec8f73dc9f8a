#ifndef PNL_ORACLES_UNICVIEW_DESCRIPTOR_H
#define PNL_ORACLES_UNICVIEW_DESCRIPTOR_H

#include "oracles/protocol.h"

extern const struct pnl_protocol pnl_uv_protocol;

#endif
