/* This lists the serial ports of this machine from sysfs, without opening any of them. */
#ifndef PNL_CONFORMANCE_LINKS_PORTS_H
#define PNL_CONFORMANCE_LINKS_PORTS_H

#include "support/buffer.h"

/* A string is empty if it is not known. `product` and `serial` come from the device itself. */
struct pnl_port {
    char path[280];
    char usb_id[16]; /* "0403:6001" */
    char product[128];
    char serial[128];
};

/* Appends a pnl_port for each serial port, sorted by name. */
bool pnl_list_ports(struct pnl_buffer *ports, struct pnl_error *error);
/* Appends to `error` what to do about a device that could not be opened with this errno. */
void pnl_add_access_advice(struct pnl_error *error, const char *path, int cause);

#endif
