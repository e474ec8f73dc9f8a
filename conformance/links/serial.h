/* This link reaches the other side through a serial port or a pty. */
#ifndef PNL_CONFORMANCE_LINKS_SERIAL_H
#define PNL_CONFORMANCE_LINKS_SERIAL_H

#include "conformance/links/link.h"

/* Opens a serial port or a pty in raw mode, and locks it against other processes. */
struct pnl_link *pnl_device_open(const char *path, const struct pnl_line *line,
                                 struct pnl_error *error);
bool pnl_make_raw(int fd, const struct pnl_line *line);

#endif
