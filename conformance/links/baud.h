#ifndef PNL_CONFORMANCE_LINKS_BAUD_H
#define PNL_CONFORMANCE_LINKS_BAUD_H

#include "support/error.h"

#include <stdint.h>

/* Sets any rate, once what was written has gone out, and checks that the driver came within 2%. */
bool pnl_set_baud(int fd, uint32_t baud, struct pnl_error *error);

#endif
