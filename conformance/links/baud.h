/* This sets a serial port to any baud rate, including those that termios has no constant for. */
#ifndef PNL_CONFORMANCE_LINKS_BAUD_H
#define PNL_CONFORMANCE_LINKS_BAUD_H

#include "support/error.h"

#include <stdint.h>

/* Waits until pending output has gone, sets the rate, and checks that the driver is within 2%. */
bool pnl_set_baud(int fd, uint32_t baud, struct pnl_error *error);

#endif
