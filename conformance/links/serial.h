#ifndef PNL_CONFORMANCE_LINKS_SERIAL_H
#define PNL_CONFORMANCE_LINKS_SERIAL_H

#include "conformance/links/link.h"

/* Opens a serial port or a pty, raw and for this process alone. */
struct pnl_link *pnl_device_open(const char *path, const struct pnl_line *line,
                                 struct pnl_error *error);
bool pnl_make_raw(int fd, const struct pnl_line *line);

#endif
