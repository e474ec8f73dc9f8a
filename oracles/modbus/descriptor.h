/* These are the descriptors of the two Modbus firmwares of a UnicView panel (10.1, 10.2). */
#ifndef PNL_ORACLES_MODBUS_DESCRIPTOR_H
#define PNL_ORACLES_MODBUS_DESCRIPTOR_H

#include "oracles/protocol.h"

extern const struct pnl_protocol pnl_mb_slave_protocol;
extern const struct pnl_protocol pnl_mb_master_protocol;

#endif
